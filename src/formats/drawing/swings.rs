//! Door swings: a thin quarter circle that is hinged at a gap in a wall.
//!
//! The symbol is taken out. Where the doorway has jambs, the lines between them are cut too.

use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Contour, Figure, Role};
use crate::formats::{Guess, Remarks};
use crate::geometry::{Bounds, Point, Segment, chain_length, legs};

/// In metres.
const DOOR_WIDTHS: RangeInclusive<f64> = 0.4..=1.6;
const WALL_DEPTHS: RangeInclusive<f64> = 0.04..=0.65;
const DEEPEST_SILL: f64 = 0.4;
const THICKEST_LINE: f64 = 0.06;
const FLATNESS: f64 = 0.004;
/// The least brightness of a swing that is filled.
const PALE: u8 = 180;
/// In degrees: how far a door is drawn open, and the least bend that ends an arc.
const SWEEPS: RangeInclusive<f64> = 58.0..=115.0;
const CORNER: f64 = 40.0;
/// As shares of a door's width: how far from round its arc may be, and what counts as one place.
const ROUNDNESS: f64 = 0.05;
const NEAR: f64 = 0.2;
/// More lines than this at a door are a knot of detail, which is left as it is.
const MAX_LINES: usize = 3000;

/// One line or curve of a figure, flattened.
struct Stroke {
    figure: usize,
    contour: usize,
    points: Vec<Point>,
}

struct Swing {
    hinge: Point,
    ends: [Point; 2],
    strokes: Range<usize>,
}

struct Plan<'a> {
    figures: &'a [Figure],
    strokes: Vec<Stroke>,
    /// The strokes of each contour.
    contours: Vec<Range<usize>>,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    metre: f64,
}

pub(super) fn open_doors(figures: &mut Vec<Figure>, metre: f64, remarks: &mut Remarks) {
    if !figures.iter().any(|figure| is_thin_line(figure, metre)) {
        return;
    }
    let mut plan = Plan::of(figures, metre);
    let swings: Vec<Swing> = plan.contours.iter().flat_map(|all| plan.arcs(all.clone())).collect();
    if swings.is_empty() {
        return;
    }
    plan.build_index();
    let arcs: HashSet<usize> = swings.iter().flat_map(|swing| swing.strokes.clone()).collect();
    let ends = swings.iter().enumerate().flat_map(|(index, swing)| {
        swing.ends.map(|end| GeomWithData::new(<[f64; 2]>::from(end), index))
    });
    let ends = RTree::bulk_load(ends.collect());
    let (mut symbols, mut doorways, mut count) = (HashSet::new(), Vec::new(), 0);
    for swing in &swings {
        let partner = |shut: Point| {
            let near = ends.locate_within_distance(shut.into(), (NEAR * swing.width()).powi(2));
            let beyond = shut + (shut - swing.hinge);
            let mut hinges = near.take(MAX_LINES).map(|end| swings[end.data].hinge);
            hinges.find(|hinge| hinge.distance(beyond) < 0.6 * swing.width())
        };
        // Where two rooms' tints meet in a doorway, their edges are no wall.
        let reading = |end: usize| {
            let door = |tints| plan.door(swing, end, partner(swing.ends[end]), &arcs, tints);
            door(true).or_else(|| door(false))
        };
        let doors = [0, 1].into_iter().filter_map(reading);
        if let Some((symbol, doorway)) = doors.min_by_key(|door| door.1.is_some()) {
            count += 1;
            symbols.extend(symbol);
            let offset = figures[plan.strokes[swing.strokes.start].figure].offset;
            doorways.extend(
                doorway.map(|ring| Figure { role: Role::Door, ..Figure::filled(&ring, offset) }),
            );
        }
    }
    let Plan { strokes, contours, .. } = plan;
    // From the last, so that the places of earlier contours hold.
    for all in contours.into_iter().rev().filter(|all| all.clone().any(|k| symbols.contains(&k))) {
        let Stroke { figure, contour, .. } = strokes[all.start];
        let mut kept: Vec<Contour> = Vec::new();
        for (part, _) in
            figures[figure].contours[contour].parts().zip(all).filter(|(_, k)| !symbols.contains(k))
        {
            match kept.last_mut() {
                Some(last) if last.end() == part.start => last.append(&part, false),
                _ => kept.push(part),
            }
        }
        figures[figure].contours.splice(contour..=contour, kept);
    }
    if count > 0 {
        figures.retain(|figure| !figure.contours.is_empty());
        figures.extend(doorways);
        remarks.guess(Guess::Swings, format!("door swings, read as open doors: {count}"));
    }
}

fn is_pale(figure: &Figure) -> bool {
    figure.look.fill.is_some_and(|colour| colour.brightness() >= PALE)
}

fn is_tint(figure: &Figure) -> bool {
    is_pale(figure) && (figure.pen.is_none() || figure.look.is_plain)
}

/// Or a pale fill, with or without one.
fn is_thin_line(figure: &Figure, metre: f64) -> bool {
    figure.role == Role::Obstacle
        && (figure.fill.is_none() || is_pale(figure))
        && figure.pen_width() <= THICKEST_LINE * metre
}

impl Swing {
    fn width(&self) -> f64 {
        self.hinge.distance(self.ends[0])
    }

    /// If the points lie on a part of a circle that has a door's size.
    fn through(points: &[Point], strokes: Range<usize>, metre: f64) -> Option<Self> {
        let ends = [*points.first()?, *points.last()?];
        let (chord, middle) = (ends[1] - ends[0], ends[0].lerp(ends[1], 0.5));
        let heights = points.iter().map(|&point| (point - middle).dot(chord.unit().left()));
        let height = heights.max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        let radius = (chord.dot(chord) / 4.0 + height * height) / (2.0 * height);
        let hinge = middle + chord.unit().left() * (height - radius);
        let sweep = 4.0 * (2.0 * height.abs() / chord.length()).atan().to_degrees();
        let is_on = |point: Point| (point.distance(hinge) / radius.abs() - 1.0).abs() <= ROUNDNESS;
        (DOOR_WIDTHS.contains(&(radius.abs() / metre))
            && SWEEPS.contains(&sweep)
            && legs(points).all(|leg| is_on(leg.from) && is_on(leg.from.lerp(leg.to, 0.5))))
        .then_some(Self { hinge, ends, strokes })
    }
}

impl<'a> Plan<'a> {
    fn of(figures: &'a [Figure], metre: f64) -> Self {
        let (mut strokes, mut contours) = (Vec::new(), Vec::new());
        let drawn = figures.iter().enumerate().filter(|(_, figure)| figure.role != Role::Door);
        for (figure, own) in drawn {
            for (contour, whole) in own.contours.iter().enumerate() {
                let first = strokes.len();
                strokes.extend(whole.transformed(own.transform).parts().map(|part| {
                    let ends = part.legs(FLATNESS * metre, 0.0).map(|leg| leg.chord.to);
                    Stroke {
                        figure,
                        contour,
                        points: [part.start].into_iter().chain(ends).collect(),
                    }
                }));
                contours.push(first..strokes.len());
            }
        }
        Self { figures, strokes, contours, index: RTree::new(), metre }
    }

    fn build_index(&mut self) {
        let boxed = |(index, stroke): (usize, &Stroke)| {
            let Bounds { min, max } = Bounds::of(stroke.points.iter().copied())?;
            Some(GeomWithData::new(Rectangle::from_corners(min.into(), max.into()), index))
        };
        self.index = RTree::bulk_load(self.strokes.iter().enumerate().filter_map(boxed).collect());
    }

    /// The runs of a contour's strokes, between corners and long lines, that could be swings.
    fn arcs(&self, contour: Range<usize>) -> Vec<Swing> {
        let is_line =
            |first: usize| is_thin_line(&self.figures[self.strokes[first].figure], self.metre);
        if contour.is_empty() || !is_line(contour.start) {
            return Vec::new();
        }
        let (mut swings, mut points, mut first) = (Vec::new(), Vec::<Point>::new(), contour.start);
        for index in contour.clone() {
            let stroke = &self.strokes[index].points;
            let is_break = |before: &[Point; 2], after: &[Point; 2]| {
                let (arriving, leaving) = (before[1] - before[0], after[1] - after[0]);
                arriving.unit().dot(leaving.unit()) < CORNER.to_radians().cos()
                    || arriving.length().max(leaving.length()) > DOOR_WIDTHS.start() * self.metre
            };
            if points.last_chunk().zip(stroke.first_chunk()).is_some_and(|(a, b)| is_break(a, b)) {
                swings.extend(Swing::through(&points, first..index, self.metre));
                (points, first) = (Vec::new(), index);
            }
            points.extend(&stroke[usize::from(!points.is_empty())..]);
        }
        swings.extend(Swing::through(&points, first..contour.end, self.metre));
        swings
    }

    /// Reads a swing as shut at one of its ends, where it may meet a door with another hinge.
    /// Gives the strokes of its symbol, and what must be cut to clear its doorway.
    fn door(
        &self,
        swing: &Swing,
        shut: usize,
        partner: Option<Point>,
        arcs: &HashSet<usize>,
        with_tints: bool,
    ) -> Option<(Vec<usize>, Option<[Point; 4]>)> {
        let (hinge, width, open) = (swing.hinge, swing.width(), swing.ends[1 - shut]);
        let (latch, near) = (partner.unwrap_or(swing.ends[shut]), NEAR * width);
        let Bounds { min, max } = Bounds::at(hinge).with(latch).padded(1.3 * width);
        let around =
            self.index.locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()));
        let around: Vec<usize> = around.map(|found| found.data).take(MAX_LINES + 1).collect();
        let leaves = [open, swing.ends[shut]].map(|end| self.leaf(swing, end, &around));
        let [has_leaf, has_sill] = leaves.each_ref().map(|leaf| !leaf.is_empty());
        let mut symbol: Vec<usize> =
            swing.strokes.clone().chain(leaves.into_iter().flatten()).collect();
        let own =
            &self.contours[self.contours.partition_point(|all| all.end <= swing.strokes.start)];
        let is_dot = |index: usize| chain_length(&self.strokes[index].points) <= near;
        let Stroke { figure, contour, .. } = self.strokes[own.start];
        if self.figures[figure].fill.is_some() && self.figures[figure].contours[contour].closed {
            // A filled swing is a whole sector, and no part of a larger shape.
            if own.len() > MAX_LINES
                || !own.clone().all(|index| symbol.contains(&index) || is_dot(index))
            {
                return None;
            }
            symbol.extend(own.clone().filter(|&index| is_dot(index)));
        }
        let others = around.iter().filter(|index| !arcs.contains(index) && !symbol.contains(index));
        let lines: Vec<(Segment, f64)> = others
            .map(|&index| &self.strokes[index])
            .filter(|stroke| with_tints || !is_tint(&self.figures[stroke.figure]))
            .flat_map(|stroke| {
                legs(&stroke.points).map(|leg| (leg, self.figures[stroke.figure].pen_width() / 2.0))
            })
            .collect();
        let is_touched =
            |at: Point| lines.iter().any(|(line, half)| line.distance_to_point(at) <= near + half);
        if around.len() > MAX_LINES
            || !is_touched(hinge)
            || !is_touched(latch)
            || (!has_leaf && is_touched(open) && !is_touched(hinge.lerp(open, 0.6)))
        {
            return None;
        }
        let (along, span) = ((latch - hinge).unit(), hinge.distance(latch));
        let inward = along.left() * -along.cross(open - hinge).signum();
        let at = |across: f64, depth: f64| hinge + along * across + inward * depth;
        let [first, second] = [hinge, latch].map(|end| jamb_depth(&lines, end, inward, near));
        let depth = first.min(second);
        // A sill is drawn along both faces of the wall.
        let is_deep = has_leaf && has_sill && depth <= DEEPEST_SILL * self.metre;
        let reach = (0.3 * width).max(if is_deep { 1.05 * depth } else { 0.0 });
        let is_crossed = |share: f64| {
            let probe = Segment::new(at(share * width, -0.1 * width), at(share * width, reach));
            lines.iter().any(|(line, _)| line.crosses(probe))
        };
        if ![0.3, 0.5, 0.7].into_iter().any(is_crossed) {
            return Some((symbol, None));
        }
        let (from, to) =
            (0.06 * width, if partner.is_some() { 1.1 * width } else { span - 0.06 * width });
        let (front, back) = (-0.12 * width, depth + THICKEST_LINE * self.metre);
        (has_leaf && WALL_DEPTHS.contains(&(depth / self.metre)))
            .then(|| (symbol, Some([at(from, front), at(to, front), at(to, back), at(from, back)])))
    }

    /// The strokes that draw the door itself, from its hinge to `end`: a line or a slim outline.
    fn leaf(&self, swing: &Swing, end: Point, around: &[usize]) -> Vec<usize> {
        let (radius, near) = (Segment::new(swing.hinge, end), NEAR * swing.width());
        let arc = &self.figures[self.strokes[swing.strokes.start].figure];
        let is_within = |index: usize| {
            self.strokes[index]
                .points
                .iter()
                .all(|&point| radius.distance_to_point(point) <= 0.6 * near)
        };
        let mut leaf = Vec::new();
        for &index in around.iter().filter(|&&index| is_within(index)) {
            let Stroke { figure, points, .. } = &self.strokes[index];
            let figure = &self.figures[*figure];
            let is_pen_alike =
                figure.look.stroke.is_some() && figure.pen_width() <= 3.0 * arc.pen_width();
            let is_alike = (figure.name == arc.name || is_pen_alike)
                && figure.pen_width() <= THICKEST_LINE * self.metre;
            if is_alike && points[0].distance(points[points.len() - 1]) >= radius.length() - near {
                let contour = &self.contours[self.contours.partition_point(|all| all.end <= index)];
                match contour.len() <= MAX_LINES && contour.clone().all(is_within) {
                    true => leaf.extend(contour.clone()),
                    false if is_thin_line(figure, self.metre) => leaf.push(index),
                    false => {}
                }
            }
        }
        leaf
    }
}

/// How far lines run unbroken into the wall from one side of a doorway.
fn jamb_depth(lines: &[(Segment, f64)], side: Point, inward: Point, near: f64) -> f64 {
    let is_jamb = |line: &Segment| {
        [line.from, line.to].iter().all(|&end| (end - side).cross(inward).abs() <= near)
            && (line.to - line.from).unit().cross(inward).abs() < 0.2
    };
    let depths = |line: Segment| {
        let [a, b] = [line.from, line.to].map(|end| (end - side).dot(inward));
        (a.min(b), a.max(b))
    };
    let mut spans: Vec<(f64, f64)> =
        lines.iter().map(|line| line.0).filter(is_jamb).map(depths).collect();
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    spans.into_iter().fold(
        0.0,
        |depth: f64, (from, to)| if from <= depth + near / 2.0 { depth.max(to) } else { depth },
    )
}
