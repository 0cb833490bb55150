//! What SVG, PDF, DXF and GeoJSON have in common: filled and stroked figures, which become a map.

mod affine;
mod assemble;
mod contour;
mod cover;
mod doorway;
mod figure;
mod floors;
mod gaps;
mod ground;
mod join;
mod labels;
mod openings;
mod shapes;
mod snap;
mod stroke;
mod swings;
mod threading;

use std::collections::HashMap;
use std::rc::Rc;

pub(super) use affine::Affine;
pub(super) use contour::{Contour, Control, blend};
pub(crate) use doorway::Doorway;
pub(super) use doorway::{DEEPEST_DOORWAY, DOORWAY_WIDTHS, PALE_DOORWAY};
pub(super) use figure::{Clip, Figure, Look, Role};
pub(super) use i_overlay::core::fill_rule::FillRule;
pub(super) use labels::remove_labels;
pub(super) use openings::open;
use shapes::Shaper;
pub(super) use snap::Snap;
pub(super) use stroke::{Cap, Join, Pen};

use super::{Guess, ReadOptions, Remarks};
use crate::file::{InputError, Message, Setting, message};
use crate::geometry::Bounds;
use crate::map::validate::check_points;
use crate::map::{Length, Map, Units, limits};

/// How far a flattened curve may stand out: a share of the drawing's size, and at most so many mm.
const CURVE_TOLERANCE: (f64, f64) = (1e-4, 2.0);
/// The widest gap that is put down to rounding, in the same terms.
const HAIRLINE: (f64, f64) = (5e-5, 1.0);
/// Heights above the floor, in mm: what is lower is a rug, and what is higher is driven under.
pub(super) const IN_THE_WAY_MM: [f64; 2] = [20.0, 300.0];
/// In metres: the least size of a drawing at its true scale, and the size that others are taken to have.
const SMALLEST_ROOM: f64 = 1.5;
const USUAL_PLAN: f64 = 18.0;

/// Figures from the bottom up. One with neither fill nor pen is a line with no width of its own.
pub(super) struct Drawing<'a> {
    text: &'a str,
    options: &'a ReadOptions,
    units: Option<Units>,
    figures: Vec<Figure>,
    bounds: Option<Bounds>,
    points: usize,
    /// The thickness of lines with no width of their own.
    pub line_width: Option<Length>,
    /// The least gap, in the map's units, that the file's digits can tell from none.
    pub precision: f64,
    /// Whether the bottom filled figure may be taken as the floor, and how many others must lie
    /// on it.
    pub floor_from_bottom: Option<usize>,
}

impl<'a> Drawing<'a> {
    pub fn new(text: &'a str, units: Option<Units>, options: &'a ReadOptions) -> Self {
        let (figures, bounds, line_width, floor_from_bottom) = (Vec::new(), None, None, None);
        Self {
            text,
            options,
            units,
            figures,
            bounds,
            points: 0,
            line_width,
            precision: 0.0,
            floor_from_bottom,
        }
    }

    pub fn add(&mut self, mut figure: Figure) -> Result<(), InputError> {
        figure.name = figure.name.map(|name| limits::short_name(&name).to_owned());
        figure.order = self.figures.len();
        for point in figure.points() {
            check_points("a shape", &[point]).map_err(|error| self.place(&figure, error))?;
            self.bounds = Some(self.bounds.map_or(Bounds::at(point), |all| all.with(point)));
            self.points += 1;
        }
        self.figures.push(figure);
        limits::check_vertices(self.points)
    }

    /// Warns, with `advice`, if the drawing is too small or too large to be a room.
    pub fn warn_of_odd_size(&self, advice: Message, remarks: &mut Remarks) {
        if let Some((bounds, units)) = self.bounds.zip(self.units) {
            warn_of_odd_size(bounds, units, advice, remarks);
        }
    }

    /// Gives an error the line of a figure, in a file that has lines.
    fn place(&self, figure: &Figure, error: InputError) -> InputError {
        if self.text.is_empty() { error } else { error.at_offset(self.text, figure.offset) }
    }

    pub fn finish(mut self, remarks: &mut Remarks) -> Result<Map, InputError> {
        let nothing = |remarks: &Remarks| {
            let skipped = remarks.skipped().map(|list| format!("; {list}")).unwrap_or_default();
            let help = message![
                "draw walls or shapes on a visible layer, and check ",
                Setting::Only,
                " and ",
                Setting::Ignore
            ];
            InputError::new(
                format!("there is nothing in it that is a floor or an obstacle{skipped}"),
                help,
            )
        };
        let bounds = self.bounds.ok_or_else(|| nothing(remarks))?;
        let widest = self.figures.iter().map(Figure::pen_width);
        let width = self.line_width(bounds, remarks)?;
        let bounds = bounds.padded(widest.fold(width, f64::max));
        let allowed = |(share, mm): (f64, f64)| {
            (bounds.extent() * share).min(self.units.map_or(f64::MAX, |u| mm / u.millimetres()))
        };
        let (tolerance, hairline) =
            (allowed(CURVE_TOLERANCE), allowed(HAIRLINE).max(self.precision));
        let mut shaper = Shaper { snap: Snap::within(bounds), tolerance, legs: 0, crossing: None };
        self.join_lines(width, hairline / 16.0, remarks);
        let metre = metre(bounds, self.units);
        if self.options.guesses(Guess::Swings) {
            swings::open_doors(&mut self.figures, metre, remarks);
        }
        let mut map = self.assemble(&mut shaper, metre, remarks)?;
        if map.floor.is_empty() && map.obstacles.is_empty() {
            return Err(nothing(remarks));
        }
        map.validate()?;
        map.mark_polygons_valid();
        gaps::close(&mut map, hairline, shaper.snap, remarks)?;
        Ok(map)
    }

    fn line_width(&self, bounds: Bounds, remarks: &mut Remarks) -> Result<f64, InputError> {
        Ok(match (self.line_width, self.units) {
            (Some(given), _) => given.in_units(self.units)?,
            (None, Some(units)) => units.millimetres().recip(),
            (None, None) => {
                let width = 10f64.powi(bounds.extent().max(1e-6).log10().floor() as i32 - 3);
                remarks.warn(message![
                    format!(
                        "it does not state its units, so lines are {width} thick: name them with "
                    ),
                    Setting::Units
                ]);
                width
            }
        })
    }

    /// Joins the lines that have no width, and makes walls of them. Those of the floor enclose it.
    fn join_lines(&mut self, width: f64, grain: f64, remarks: &mut Remarks) {
        let (mut groups, mut found) = (Vec::<Figure>::new(), HashMap::new());
        let masks = self.figures.iter().filter(|figure| figure.role == Role::Mask);
        let masks: Vec<usize> = masks.map(|mask| mask.order).collect();
        for line in self.figures.extract_if(.., |f| f.fill.is_none() && f.pen.is_none()) {
            let masks_beneath = masks.partition_point(|&order| order < line.order);
            let kind =
                (line.name.clone(), line.role, masks_beneath, line.clip.as_ref().map(Rc::as_ptr));
            let group = *found.entry(kind).or_insert(groups.len());
            if group == groups.len() {
                groups.push(Figure {
                    contours: Vec::new(),
                    transform: Affine::identity(),
                    ..line.clone()
                });
            }
            groups[group]
                .contours
                .extend(line.contours.iter().map(|c| c.transformed(line.transform)));
        }
        let mut open = 0;
        for mut group in groups {
            for chain in join::joined(std::mem::take(&mut group.contours), grain) {
                let mut figure = Figure { contours: Vec::new(), ..group.clone() };
                if figure.role == Role::Floor && !chain.closed {
                    figure.role = Role::Obstacle;
                    open += 1;
                }
                figure.pen = Some(Pen::wall(width));
                figure.contours.push(chain);
                self.figures.push(figure);
            }
        }
        if open > 0 {
            remarks
                .warn(format!("lines of the floor that close no outline, read as walls: {open}"));
        }
    }
}

/// Warns, with `advice`, if a plan is too small or too large to be a room.
pub(super) fn warn_of_odd_size(
    bounds: Bounds,
    units: Units,
    advice: Message,
    remarks: &mut Remarks,
) {
    let [wide, high] = [bounds.width(), bounds.height()].map(|v| v * units.millimetres() / 1e3);
    let fault = match wide.max(high) {
        ..SMALLEST_ROOM => "small for a room",
        500.0.. => "large for a building",
        _ => return,
    };
    remarks.warn(message![format!("it is {wide:.2} by {high:.2} m, which is {fault}: "), advice]);
}

/// The length of a metre, for guesses. A drawing with no true scale is taken to be a house.
pub(super) fn metre(bounds: Bounds, units: Option<Units>) -> f64 {
    let stated = units.map(|units| 1000.0 / units.millimetres());
    let is_true = |metre: &f64| bounds.extent() >= SMALLEST_ROOM * metre;
    stated.filter(is_true).unwrap_or(bounds.extent() / USUAL_PLAN)
}
