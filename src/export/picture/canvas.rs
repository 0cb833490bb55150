//! A map with a title, names, a scale bar and a legend, to draw on in the map's coordinates.

use std::collections::HashMap;
use std::fmt;

use super::names::{self, Spot};
use super::{Colour, Style, svg};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::{FreeSpace, Map, measure};

const MAP_WIDTH: f64 = 1000.0;
const MAP_HEIGHT: f64 = 760.0;
const MIN_WIDTH: f64 = 760.0;
const MARGIN: f64 = 40.0;
const HEADER: f64 = 72.0;
const TEXT: f64 = 16.0;
const SMALLEST_TEXT: f64 = 10.0;
const ROW: f64 = 28.0;
const KEY_WIDTH: f64 = 36.0;
/// A name that more obstacles share is that of a layer, and would only clutter.
const MAX_NAMESAKES: usize = 6;

#[derive(Clone, Copy)]
enum Key {
    Stroke(Style),
    Patch(Style),
    Dot(Style),
}

/// A map as an SVG picture with names, a scale bar and a legend. What is added later lies on top.
///
/// ```
/// use nxtpath::{FreeSpace, LayerKind, Map, Picture};
///
/// let map = Map::example("table-top").unwrap();
/// let space = FreeSpace::new(&map)?;
/// let mut picture = Picture::new(&map, &space, &[]);
/// picture.show(LayerKind::Trapezoids)?;
/// assert!(picture.finish("The table").contains(" trapezoids</text>"));
/// # Ok::<(), nxtpath::InputError>(())
/// ```
pub struct Picture<'a> {
    pub(super) map: &'a Map,
    pub(super) space: &'a FreeSpace,
    view: Bounds,
    /// Pixels to the map's unit.
    scale: f64,
    width: f64,
    drawing: String,
    labels: String,
    /// The pixels that labels already cover.
    taken: Vec<Bounds>,
    keys: Vec<(Key, String)>,
}

impl fmt::Debug for Picture<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture")
            .field("view", &self.view)
            .field("scale", &self.scale)
            .finish_non_exhaustive()
    }
}

impl<'a> Picture<'a> {
    /// Shows all of the map, whose free space is `space`, and has room for `also`.
    pub fn new(map: &'a Map, space: &'a FreeSpace, also: &[Point]) -> Self {
        let solids: Vec<Polygon> =
            map.obstacles.iter().flat_map(|obstacle| obstacle.shape.polygons(map.units)).collect();
        let mut points: Vec<Point> =
            map.places.iter().map(|&(_, at)| at).chain(also.iter().copied()).collect();
        points.extend(map.floor.iter().flat_map(Polygon::points));
        let view = Bounds::of(points.iter().copied())
            .filter(|_| !space.is_open())
            .unwrap_or_else(|| space.frame(&points));
        let scale = (MAP_WIDTH / view.width()).min(MAP_HEIGHT / view.height());
        let width = (view.width() * scale + 2.0 * MARGIN).max(MIN_WIDTH).ceil();
        let (drawing, labels, taken, keys) = Default::default();
        let mut picture = Self { map, space, view, scale, width, drawing, labels, taken, keys };

        let solid = Style::fill(Colour::SOLID);
        let frame = view.ring();
        // Obstacles may reach far outside the room.
        let [corner, opposite] = [view.min, view.max].map(|corner| picture.pixel(corner));
        picture.drawing += &svg::begin_clip(Bounds::at(corner).with(opposite).padded(1.0));
        solids.iter().for_each(|polygon| {
            picture.area(polygon.rings(), solid.outlined(Colour::SOLID, 0.6), "")
        });
        picture.drawing += svg::END_CLIP;
        map.floor.iter().for_each(|floor| picture.area([floor.outline()], solid, ""));
        if let [floor] = &map.floor[..]
            && !solids.is_empty()
        {
            picture.area([floor.outline()], Style::line(Colour::INK, 1.6), "");
        }
        picture.area(
            space.rings().chain(space.is_open().then_some(&frame[..])),
            Style::fill(Colour::FLOOR),
            "",
        );
        if !solids.is_empty() || map.floor.iter().any(|floor| !floor.holes().is_empty()) {
            picture.key(Key::Patch(solid.outlined(Colour::INK, 1.0)), "obstacle");
        }
        picture.outlines();
        picture
    }

    /// A length of the map in pixels.
    pub(crate) fn pixels(&self, length: f64) -> f64 {
        length * self.scale
    }

    /// Whether `point` is on the map's part of the picture, or in the margin round it.
    #[cfg(any(feature = "link", feature = "emulator"))]
    pub(crate) fn shows(&self, point: Point) -> bool {
        self.view.padded(MARGIN / 2.0 / self.scale).contains(point)
    }

    /// A length as text, with the map's units.
    pub(crate) fn measure(&self, length: f64) -> String {
        measure(length, self.map.units)
    }

    fn pixel(&self, point: Point) -> Point {
        let x = self.width / 2.0 + (point.x - self.view.centre().x) * self.scale;
        Point::new(x, HEADER + (self.view.max.y - point.y) * self.scale)
    }

    fn key(&mut self, key: Key, legend: &str) {
        if !legend.is_empty() && self.keys.iter().all(|(_, known)| known != legend) {
            self.keys.push((key, legend.to_owned()));
        }
    }

    fn path(
        &mut self,
        chains: impl IntoIterator<Item: AsRef<[Point]>>,
        closed: bool,
        style: Style,
    ) {
        let pixels = |chain: &[Point]| {
            chain.iter().map(|&point| self.pixel(point)).collect::<Vec<_>>().into_iter()
        };
        let element =
            svg::path(chains.into_iter().map(|chain| pixels(chain.as_ref())), closed, style);
        self.drawing += &element;
    }

    /// Closed rings, filled together by the even-odd rule. A `legend` gets a key below the map.
    pub(crate) fn area(
        &mut self,
        rings: impl IntoIterator<Item: AsRef<[Point]>>,
        style: Style,
        legend: &str,
    ) {
        self.path(rings, true, style);
        self.key(if style.is_filled() { Key::Patch(style) } else { Key::Stroke(style) }, legend);
    }

    /// Open chains.
    pub(crate) fn lines(
        &mut self,
        chains: impl IntoIterator<Item: AsRef<[Point]>>,
        style: Style,
        legend: &str,
    ) {
        self.path(chains, false, style);
        self.key(Key::Stroke(style), legend);
    }

    /// Discs whose `radius` is in pixels.
    pub(crate) fn dots(&mut self, centres: &[Point], radius: f64, style: Style, legend: &str) {
        let element = svg::circles(centres.iter().map(|&centre| self.pixel(centre)), radius, style);
        self.drawing += &element;
        self.key(Key::Dot(style), legend);
    }

    /// Draws the walls, again if something has been painted over them.
    pub(crate) fn outlines(&mut self) {
        let width = if self.space.mesh().points().len() > 2000 { 0.6 } else { 1.6 };
        self.area(self.space.rings(), Style::line(Colour::INK, width), "");
    }

    /// Writes next to a point, where no other label is; with no room, it writes nothing.
    pub(crate) fn label(&mut self, at: Point, text: &str) {
        let half = Point::new(svg::text_width(text, TEXT) / 2.0, TEXT / 2.0);
        let (beside, above) = (half.x + 12.0, half.y + 11.0);
        for offset in [[0.0, -above], [0.0, above], [beside, 0.0], [-beside, 0.0]] {
            let mut centre = self.pixel(at) + offset.into();
            centre.x = centre.x.min(self.width - half.x).max(half.x);
            if self.claim(centre, half) {
                self.labels += &svg::label(centre, TEXT, Colour::FLOOR, false, text);
                return;
            }
        }
    }

    fn claim(&mut self, centre: Point, half: Point) -> bool {
        let wanted = Bounds { min: centre - half, max: centre + half };
        let vacant = !self.taken.iter().any(|taken| taken.overlaps(wanted));
        self.taken.extend(vacant.then_some(wanted));
        vacant
    }

    fn name_things(&mut self) {
        let map = self.map;
        for (name, at) in &map.places {
            self.dots(&[*at], 3.0, Style::fill(Colour::INK), "");
            self.label(*at, name);
        }
        let mut uses = HashMap::<_, usize>::new();
        map.obstacles.iter().for_each(|obstacle| *uses.entry(&obstacle.name).or_default() += 1);
        for obstacle in
            map.obstacles.iter().filter(|obstacle| uses[&obstacle.name] <= MAX_NAMESAKES)
        {
            let Some(name) = &obstacle.name else { continue };
            let largest = obstacle
                .shape
                .polygons(map.units)
                .into_iter()
                .max_by(|a, b| a.area().total_cmp(&b.area()));
            let spot = largest.and_then(|polygon| names::spot(&polygon, name, self.scale));
            let Some(Spot { centre, size, upright }) =
                spot.filter(|spot| self.view.contains(spot.centre))
            else {
                continue;
            };
            let (long, short) = (svg::text_width(name, size) / 2.0, size / 2.0);
            let centre = self.pixel(centre);
            if self.claim(
                centre,
                if upright { Point::new(short, long) } else { Point::new(long, short) },
            ) {
                self.labels += &svg::label(centre, size, Colour::SOLID, upright, name);
            }
        }
    }

    /// The bar and its text, and where they end.
    fn scale_bar(&self, y: f64) -> (String, f64) {
        let most = 160.0 / self.scale;
        let power = 10f64.powf(most.log10().floor());
        let length = [5.0, 2.0]
            .map(|step| step * power)
            .into_iter()
            .find(|&length| length <= most)
            .unwrap_or(power);
        let end = MARGIN + self.pixels(length);
        let bar =
            [[MARGIN, y - 5.0], [MARGIN, y + 3.0], [end, y + 3.0], [end, y - 5.0]].map(Point::from);
        let text = self.measure(length);
        let drawn = svg::path([bar.into_iter()].into_iter(), false, Style::line(Colour::INK, 2.0))
            + &svg::text(Point::new(end + 8.0, y + 5.0), TEXT, Colour::INK, &text);
        (drawn, end + 8.0 + svg::text_width(&text, TEXT))
    }

    /// The SVG document.
    pub fn finish(mut self, title: &str) -> String {
        self.name_things();
        let mut y = HEADER + self.pixels(self.view.height()) + MARGIN;
        let (mut footer, mut x) = self.scale_bar(y);
        x += ROW;
        for (key, legend) in &self.keys {
            let width = KEY_WIDTH + svg::text_width(legend, TEXT);
            if x + width > self.width - MARGIN {
                (x, y) = (MARGIN, y + ROW);
            }
            let (left, right) = (Point::new(x + 2.0, y), Point::new(x + 26.0, y));
            let patch =
                Bounds::at(left - Point::new(0.0, 7.0)).with(right + Point::new(0.0, 7.0)).ring();
            footer += &match *key {
                Key::Stroke(style) => {
                    svg::path([[left, right].into_iter()].into_iter(), false, style.in_legend())
                }
                Key::Patch(style) => svg::path([patch.into_iter()].into_iter(), true, style),
                Key::Dot(style) => svg::circles([left.lerp(right, 0.7)].into_iter(), 6.0, style),
            };
            footer += &svg::text(Point::new(x + KEY_WIDTH, y + 5.0), TEXT, Colour::INK, legend);
            x += width + TEXT;
        }
        let (width, height) = (self.width, (y + ROW).ceil());
        let size = ((width - 2.0 * MARGIN) / svg::text_width(title, 1.0))
            .clamp(SMALLEST_TEXT, 22.0)
            .floor();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
             fill-rule=\"evenodd\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}{}{}{footer}</svg>\n",
            svg::text(Point::new(MARGIN, 38.0), size, Colour::INK, title),
            self.drawing,
            self.labels,
        )
    }
}
