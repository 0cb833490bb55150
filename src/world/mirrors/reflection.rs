//! The path of one echo: over a given sequence of mirrors, or from a corner.

use super::loudness::{Arrival, BOUNCE_DB, EDGE_DB, narrowness_loss_db};
use crate::geometry::{Point, Segment};
use crate::world::true_world::{Face, Height, TrueWorld};

pub(super) const MAX_BOUNCES: usize = 5;
/// Sound is no thin ray: a face still returns it when the ray misses its end by this share of the
/// range, which is half a degree. This also lets a corner that is nearly square echo.
pub(super) const OVERSHOOT: f64 = 0.0087;
/// A face that is met within this distance of a reflection only touches the mirror there.
const CONTACT_MM: f64 = 0.5;
/// Walls that meet at more than this angle stand for a curve.
const CURVE_DEG: f64 = 145.0;

/// A face, made ready for reflecting.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mirror {
    pub face: Face,
    /// The unit vector from its start to its end.
    pub along: Point,
    pub width: f64,
}

impl Mirror {
    pub fn new(face: Face) -> Self {
        let span = face.wall.face.to - face.wall.face.from;
        let width = span.length();
        Self { face, along: span * width.recip(), width }
    }

    #[inline]
    pub fn segment(&self) -> Segment {
        self.face.wall.face
    }

    /// How far `point` is in front of the mirror's line; negative behind it.
    #[inline]
    pub fn depth(&self, point: Point) -> f64 {
        self.along.cross(point - self.segment().from)
    }

    #[inline]
    pub fn image_of(&self, point: Point) -> Point {
        point - self.along.left() * (2.0 * self.depth(point))
    }

    /// Whether each has a part in front of the other, so that sound can pass between them.
    #[inline]
    pub fn faces(&self, other: &Self) -> bool {
        let sees = |one: &Self, Segment { from, to }| {
            (one.depth(from) > CONTACT_MM) | (one.depth(to) > CONTACT_MM)
        };
        sees(self, other.segment()) & sees(other, self.segment())
    }

    /// Whether sound that goes from `from` to `to` runs into its front.
    #[inline]
    fn blocks(&self, from: Point, to: Point) -> bool {
        let (before, after) = (self.depth(from), self.depth(to));
        if before <= 0.0 || after >= -CONTACT_MM {
            return false;
        }
        let crossing = from.lerp(to, before / (before - after));
        (0.0..=self.width).contains(&self.along.dot(crossing - self.segment().from))
    }
}

/// One ping, and the mirrors round it.
pub(super) struct Ping<'a> {
    pub world: &'a TrueWorld,
    pub mirrors: &'a [Mirror],
    pub origin: Point,
    /// The unit vector of the sensor's aim.
    pub facing: Point,
    pub gain_db: f64,
}

impl Ping<'_> {
    /// The reading from sound that meets these mirrors in turn, if it is heard before `limit`.
    pub fn over(&self, sequence: &[u32], limit: f64) -> Option<f64> {
        let mirror = |bounce: usize| &self.mirrors[sequence[bounce] as usize];
        let bounces = sequence.len();
        let mut images = [self.origin; MAX_BOUNCES + 1];
        for bounce in 0..bounces {
            if mirror(bounce).depth(images[bounce]) <= 0.0 {
                return None;
            }
            images[bounce + 1] = mirror(bounce).image_of(images[bounce]);
        }
        let range = self.origin.distance(images[bounces]) / 2.0;
        if range >= limit {
            return None;
        }
        // Walking back from the sensor towards each image finds where the sound met its mirror.
        let overshoot = OVERSHOOT * range;
        let mut path = [self.origin; MAX_BOUNCES + 2];
        let mut at = self.origin;
        for bounce in (0..bounces).rev() {
            let (mirror, image) = (mirror(bounce), images[bounce + 1]);
            let (depth, image_depth) = (mirror.depth(at), mirror.depth(image));
            let min_depth = if bounce + 1 == bounces { 0.0 } else { -overshoot };
            if depth <= min_depth.max(image_depth) {
                return None;
            }
            let met = at.lerp(image, depth / (depth - image_depth));
            let offset = mirror.along.dot(met - mirror.segment().from);
            let goes_backwards = depth < 0.0 && met.distance(at) > overshoot;
            if goes_backwards || !(-overshoot..=mirror.width + overshoot).contains(&offset) {
                return None;
            }
            at = met;
            path[bounce + 1] =
                mirror.segment().from + mirror.along * offset.clamp(0.0, mirror.width);
        }
        let mut loss_db = BOUNCE_DB * (bounces - 1) as f64;
        for bounce in 0..bounces {
            loss_db +=
                narrowness_loss_db(mirror(bounce).width, self.origin.distance(path[bounce + 1]));
        }
        let out = self.bearing_deg(path[1]);
        let back = if bounces == 1 { out } else { self.bearing_deg(path[bounces]) };
        let arrival = Arrival { range, bearings_deg: [out, back], loss_db };
        let reading = arrival.heard(self.gain_db).filter(|&reading| reading < limit)?;
        self.is_open(&path[..bounces + 2], sequence).then_some(reading)
    }

    /// The reading from the corner at the start of a mirror, if it is heard before `limit`.
    pub fn at_corner(&self, index: u32, limit: f64) -> Option<f64> {
        let mirror = &self.mirrors[index as usize];
        let corner = mirror.segment().from;
        let range = self.origin.distance(corner);
        let loss_db = match Corner::at_start_of(mirror) {
            _ if range >= limit => return None,
            Corner::Inside => return None,
            Corner::Edge => EDGE_DB,
            Corner::Curve { radius } => {
                let sides = [mirror.face.wall.before - corner, mirror.along];
                if sides.iter().any(|side| side.dot(self.origin - corner) > 0.0) {
                    return None;
                }
                // A cylinder spreads the sound that a wall would keep together.
                10.0 * (1.0 + range / radius).log10()
            }
        };
        let arrival = Arrival { range, bearings_deg: [self.bearing_deg(corner); 2], loss_db };
        let reading = arrival.heard(self.gain_db).filter(|&reading| reading < limit)?;
        let before = mirror.face.wall.before;
        let is_behind = mirror.depth(self.origin) <= 0.0
            && (corner - before).cross(self.origin - before) <= 0.0;
        (!is_behind && self.is_open(&[self.origin, corner], &[index])).then_some(reading)
    }

    fn bearing_deg(&self, point: Point) -> f64 {
        point.seen_from(self.origin, self.facing).angle().to_degrees()
    }

    /// Whether nothing soaks up or blocks the sound on a path that starts at the sensor.
    fn is_open(&self, path: &[Point], sequence: &[u32]) -> bool {
        let face = |index: &u32| &self.mirrors[*index as usize].face;
        let mut reflections = sequence.iter().map(face).zip(&path[1..]);
        if reflections.any(|(face, &at)| face.may_be_soft && self.world.is_soft(at)) {
            return false;
        }
        // Only the top of the beam meets overhangs; the rest passes under them.
        let is_high = sequence.iter().any(|index| face(index).height == Height::Overhang);
        // After a single reflection the way back is the way out.
        let legs = if sequence.len() == 1 { 1 } else { path.len() - 1 };
        (0..legs).all(|leg| {
            // In a corner, the overshoot may put a reflection just behind the next mirror.
            let own = &sequence[leg.saturating_sub(2)..sequence.len().min(leg + 2)];
            !self.mirrors.iter().zip(0..).any(|(mirror, index)| {
                mirror.blocks(path[leg], path[leg + 1])
                    && (is_high || mirror.face.height != Height::Overhang)
                    && !own.contains(&index)
            })
        })
    }
}

/// How a corner scatters sound.
#[derive(Debug, Clone, Copy)]
pub(super) enum Corner {
    /// It does not: what it returns is a double reflection.
    Inside,
    Edge,
    /// A blunt outside corner, which stands for part of a cylinder.
    Curve {
        radius: f64,
    },
}

impl Corner {
    pub fn at_start_of(mirror: &Mirror) -> Self {
        let before = mirror.face.wall.before;
        if mirror.depth(before) >= 0.0 {
            return Self::Inside;
        }
        let back = before - mirror.segment().from;
        let opening_cosine = back.dot(mirror.along) / back.length();
        if opening_cosine >= CURVE_DEG.to_radians().cos() {
            return Self::Edge;
        }
        let half_opening_cosine = f64::midpoint(1.0, opening_cosine).max(0.0).sqrt();
        Self::Curve { radius: back.length().min(mirror.width) / (2.0 * half_opening_cosine) }
    }
}
