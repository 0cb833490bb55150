//! The ground that a piece of furniture, a door's leaf or a roof takes at a robot's height.

use nalgebra::{Rotation3, Vector3};

use super::home::{Piece, Sash};
use crate::geometry::{Point, Segment, convex_hull};

/// All in cm. A door whose box reaches further than this from its frame is drawn open.
const AJAR: f64 = 20.0;
const LEAF_THICKNESS: f64 = 6.0;
/// A shut door that is stretched for a thick wall has under this share of its depth outside it.
const OPEN_SHARE: f64 = 0.55;
/// A roof is at least so high and so wide.
const SMALLEST_ROOF: [f64; 2] = [50.0, 200.0];
const ROOFS: [&str; 7] = ["roof", "toit", "dach", "tetto", "tejado", "telhado", "techo"];

impl Piece<'_> {
    pub fn has_word(&self, words: &[&str]) -> bool {
        let own = format!("{} {}", self.item.name, self.catalogue).to_lowercase();
        words.iter().any(|word| own.contains(word))
    }

    /// A point of its own frame, in which its front is towards -y.
    fn placed(&self, at: Point) -> Point {
        self.centre + at.rotated(self.along)
    }

    /// A box in its own frame.
    pub fn ring(&self, middle: Point, size: Point) -> Vec<Point> {
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)];
        corners.map(|(x, y)| self.placed(middle + Point::new(x * size.x, y * size.y))).to_vec()
    }

    /// Whether it is a whole roof, with an attic under it.
    pub fn is_roof(&self) -> bool {
        let [bottom, top] = self.item.heights;
        self.tilt.is_none()
            && self.has_word(&ROOFS)
            && top - bottom >= SMALLEST_ROOF[0]
            && self.size.x.min(self.size.y) >= SMALLEST_ROOF[1]
    }

    /// Outlines that cover what it has between two heights.
    pub fn footprint(&self, [low, high]: [f64; 2]) -> Vec<Vec<Point>> {
        let [bottom, top] = self.item.heights;
        if let Some(tilt) = self.tilt {
            let middle = bottom.midpoint(top);
            let turn = Rotation3::from_euler_angles(-tilt.pitch, tilt.roll, 0.0);
            let slice = slice_of_box(tilt.size, turn, [low - middle, high - middle]);
            vec![slice.into_iter().map(|at| self.placed(at)).collect()]
        } else if self.is_roof() {
            // The file does not say which way the ridge runs, so the roof slopes down to all four sides.
            let eaves = self.size * ((high - bottom) / (top - bottom)).min(1.0) * 0.5;
            let strips = [-0.5, 0.5].map(|side| {
                let middle = (self.size - eaves) * side;
                [
                    self.ring(Point::new(middle.x, 0.0), Point::new(eaves.x, self.size.y)),
                    self.ring(Point::new(0.0, middle.y), Point::new(self.size.x, eaves.y)),
                ]
            });
            strips.concat()
        } else {
            vec![self.ring(Point::default(), self.size)]
        }
    }

    /// The part of a door that is in its wall: the y of its middle in its own frame, and its depth.
    pub fn frame(&self) -> (f64, f64) {
        let [back, depth] = self.in_wall.map(|share| share * self.size.y);
        (self.size.y / 2.0 - back - depth / 2.0, depth)
    }

    /// A line through the frame, from its back to its front.
    pub fn across_frame(&self) -> Segment {
        let (middle, depth) = self.frame();
        let [back, front] =
            [0.5, -0.5].map(|side| self.placed(Point::new(0.0, middle + side * depth)));
        Segment::new(back, front)
    }

    /// The leaves of a door that is drawn open. Each reaches as far as the door's box does.
    /// `wall` is the middle line and the thickness of a wall that the door stands in.
    pub fn open_leaves(&self, wall: Option<(Segment, f64)>) -> Vec<Vec<Point>> {
        let (mut middle, mut depth) = self.frame();
        // A door that states no frame has it where its wall is.
        if let Some((line, thickness)) = wall.filter(|_| self.in_wall[1] == 1.0) {
            middle = line.nearest_point(self.centre).seen_from(self.centre, self.along).y;
            depth = thickness;
        }
        let side = if middle >= 0.0 { -1.0 } else { 1.0 };
        let face = middle + side * depth / 2.0;
        let reach = self.size.y / 2.0 - side * face;
        if reach < AJAR || reach < OPEN_SHARE * self.size.y {
            return Vec::new();
        }
        let leaf = |sash: &Sash| {
            let mirror = if self.is_mirrored { -1.0 } else { 1.0 };
            let hinge = Point::new(mirror * (sash.hinge - 0.5) * self.size.x, face);
            let length = (sash.width * self.size.x).max(reach);
            let along_wall = (length * length - reach * reach).sqrt() * -hinge.x.signum();
            let tip = hinge + Point::new(along_wall, side * reach);
            let half = (tip - hinge).unit().left() * (LEAF_THICKNESS / 2.0);
            [hinge - half, tip - half, tip + half, hinge + half].map(|at| self.placed(at)).to_vec()
        };
        self.sashes.iter().map(leaf).collect()
    }
}

/// The outline, seen from above, of what a turned box has between two heights over its middle.
fn slice_of_box(size: Vector3<f64>, turn: Rotation3<f64>, [low, high]: [f64; 2]) -> Vec<Point> {
    let corner = |bits: u8| {
        let signs = [1, 2, 4].map(|bit| if bits & bit == 0 { -0.5 } else { 0.5 });
        turn * Vector3::from(signs).component_mul(&size)
    };
    let mut points: Vec<Vector3<f64>> =
        (0..8).map(corner).filter(|at| (low..=high).contains(&at.z)).collect();
    for (bits, bit) in (0..8).flat_map(|bits| [1, 2, 4].map(|bit| (bits, bit))) {
        let (from, to) = (corner(bits), corner(bits | bit));
        let shares = [low, high].map(|height| (height - from.z) / (to.z - from.z));
        points.extend(
            shares
                .into_iter()
                .filter(|share| (0.0..=1.0).contains(share))
                .map(|share| from.lerp(&to, share)),
        );
    }
    convex_hull(points.into_iter().map(|at| Point::new(at.x, at.y).flushed()).collect())
}
