//! The region that is visible from a point, by the rotational sweep in O(n log n).
//!
//! Between two stops of the ray one wall is nearest, and the eye sees a triangle. Which wall is
//! decided exactly; only the points where a ray lands on it are rounded. Ties: sight lines of no
//! width are left out, so the region is the closure of its inside.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use super::sweep;
use crate::file::InputError;
use crate::geometry::{Bounds, Point, Segment, Side, close_pairs, edges, orientation};
use crate::map::FreeSpace;

/// An arc of the outline has a corner every half degree.
const ARC_STEP: f64 = TAU / 720.0;

/// All that an eye sees which looks all round.
///
/// ```
/// use nxtpath::{Point, Region};
///
/// let screen = [Point::new(1.0, -5.0), Point::new(1.0, 5.0)];
/// let region = Region::among_segments(&[screen], Point::new(0.0, 0.0), Some(2.0))?;
/// assert_eq!(format!("{:.2}", region.area()), "10.11"); // the whole disc has 12.57
/// # Ok::<(), nxtpath::InputError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    outline: Vec<Point>,
    area: f64,
}

impl Region {
    /// What is visible from `eye`, and no further away than `range`. The eye may be on a wall or
    /// a corner. An open plane is cut to a box round the obstacles, the eye and its range.
    ///
    /// # Errors
    /// If the eye is not in the free space, or the range is not above zero.
    pub fn new(space: &FreeSpace, eye: Point, range: Option<f64>) -> Result<Self, InputError> {
        check_range(range)?;
        let Some(position) = space.locate(eye) else {
            let cause = format!("the point {eye} is not in the free space");
            return Err(InputError::new(cause, "look from the floor, outside every obstacle"));
        };
        let mut walls: Vec<Segment> = space.edges().collect();
        if space.is_open() {
            walls.extend(edges(&space.frame(&reach(eye, range)).ring()));
        }
        // From a point on a wall, some rays start into the solid and meet a wall from behind.
        let eye = position.point;
        // The far face of a thin wall is as near as the one that is seen.
        walls.retain(|&wall| !(space.mesh().is_thin(wall) && wall.side_of(eye) == Side::Right));
        Ok(Self::swept(&walls, eye, range, |wall| wall.side_of(eye) == Side::Left))
    }

    /// The same among bare segments, which may touch but not cross. A segment in line with the eye
    /// hides nothing. The region is cut to a box round the segments, the eye and its range.
    ///
    /// # Errors
    /// If two segments cross, a coordinate is out of range, or the range is not above zero.
    pub fn among_segments(
        segments: &[[Point; 2]],
        eye: Point,
        range: Option<f64>,
    ) -> Result<Self, InputError> {
        check_range(range)?;
        let ends = segments.as_flattened();
        if let Some(point) = ends.iter().chain([&eye]).find(|point| !point.in_range()) {
            let cause = format!("the point {point} is not finite, or is larger than 1e12");
            return Err(InputError::new(cause, "scale the coordinates down"));
        }
        let mut walls: Vec<Segment> =
            segments.iter().map(|[from, to]| Segment::new(from.flushed(), to.flushed())).collect();
        let crossing = close_pairs(&walls, 0.0, |a, b| match walls[a].crosses(walls[b]) {
            true => ControlFlow::Break((a.min(b), a.max(b))),
            false => ControlFlow::Continue(()),
        });
        if let ControlFlow::Break((a, b)) = crossing {
            let cause = format!("the segments at index {a} and {b} cross");
            return Err(InputError::new(cause, "split both where they cross"));
        }
        let bounds = ends.iter().chain(&reach(eye, range)).fold(Bounds::at(eye), |b, &p| b.with(p));
        let margin = if bounds.extent() > 0.0 { bounds.extent() / 8.0 } else { 1.0 };
        walls.extend(edges(&bounds.padded(margin).ring()));
        Ok(Self::swept(&walls, eye.flushed(), range, |_| true))
    }

    /// The corners, counter-clockwise. An arc at the end of the range is drawn as short chords.
    pub fn outline(&self) -> &[Point] {
        &self.outline
    }

    /// The area, with true arcs.
    pub fn area(&self) -> f64 {
        self.area
    }

    fn swept(
        walls: &[Segment],
        eye: Point,
        range: Option<f64>,
        is_lit: impl Fn(Segment) -> bool,
    ) -> Self {
        let mut changes = Vec::new();
        sweep(eye, walls, |stop| {
            let lit = |wall: Option<usize>| wall.filter(|&wall| is_lit(walls[wall]));
            if lit(stop.before) != lit(stop.after) {
                changes.push((stop.nearest, lit(stop.after)));
            }
        });
        let mut region = Self { outline: Vec::new(), area: 0.0 };
        for (index, &(first, wall)) in changes.iter().enumerate() {
            let last = changes[(index + 1) % changes.len()].0;
            match wall.map(|wall| [first, last].map(|ray| landing(eye, ray, walls[wall]))) {
                Some([from, to]) => region.add_wall(eye, Segment::new(from, to), range),
                None => region.outline.push(eye),
            }
        }
        region.outline.dedup();
        if region.outline.len() > 1 && region.outline.first() == region.outline.last() {
            region.outline.pop();
        }
        region
    }

    /// Adds the triangle between the eye and a stretch of wall, as far as it is within range.
    fn add_wall(&mut self, eye: Point, wall: Segment, range: Option<f64>) {
        let Some(range) = range else { return self.add_triangle(eye, wall) };
        let Some([enter, leave]) = wall.within(eye, range) else {
            return self.add_sector(eye, wall, range);
        };
        let near = Segment::new(wall.at(enter), wall.at(leave));
        if enter > 0.0 {
            self.add_sector(eye, Segment::new(wall.from, near.from), range);
            self.outline.pop();
        }
        self.add_triangle(eye, near);
        if leave < 1.0 {
            self.outline.pop();
            self.add_sector(eye, Segment::new(near.to, wall.to), range);
        }
    }

    fn add_triangle(&mut self, eye: Point, wall: Segment) {
        self.outline.extend([wall.from, wall.to]);
        self.area += orientation(eye, wall.from, wall.to) / 2.0;
    }

    fn add_sector(&mut self, eye: Point, wall: Segment, range: f64) {
        let (first, last) = (wall.from - eye, wall.to - eye);
        let angle = orientation(eye, wall.from, wall.to).abs().atan2(first.dot(last));
        let steps = (angle / ARC_STEP).ceil().max(1.0);
        let on_arc = |step: u32| {
            eye + Point::from_angle(first.angle() + angle * f64::from(step) / steps) * range
        };
        // An arc that goes on from the last one starts at its end, but for rounding.
        let goes_on = self.outline.last().is_some_and(|p| p.distance(on_arc(0)) < range * 1e-12);
        self.outline.extend((u32::from(goes_on)..=steps as u32).map(on_arc));
        self.area += angle * range * range / 2.0;
    }
}

impl Segment {
    /// The fractions between which the segment is within a disc.
    pub(crate) fn within(self, centre: Point, radius: f64) -> Option<[f64; 2]> {
        let length = self.length();
        let foot = (centre - self.from).dot(self.to - self.from) / length;
        let height = orientation(self.from, self.to, centre) / length;
        let half = ((radius - height) * (radius + height)).sqrt();
        let (enter, leave) = ((foot - half) / length, (foot + half) / length);
        (half > 0.0 && enter < 1.0 && leave > 0.0).then(|| [enter.max(0.0), leave.min(1.0)])
    }
}

pub(crate) fn check_range(range: Option<f64>) -> Result<(), InputError> {
    match range {
        Some(range) if !(range > 0.0 && range <= Point::LIMIT) => Err(InputError::new(
            format!("the range is {range}"),
            "give a length above 0 and up to 1e12, or none for sight without a limit",
        )),
        _ => Ok(()),
    }
}

/// Opposite corners of the box round all that is within range.
fn reach(eye: Point, range: Option<f64>) -> [Point; 2] {
    let Bounds { min, max } = Bounds::at(eye).padded(range.unwrap_or(0.0));
    [min, max]
}

/// Where the ray from the eye through a point meets a wall.
fn landing(eye: Point, through: Point, wall: Segment) -> Point {
    let [near, far] = [wall.from, wall.to].map(|end| orientation(eye, through, end).abs());
    if wall.side_of(through) == Side::On { through } else { wall.at(near / (near + far)) }
}
