//! What the user's points say about a drawing's fills: the one under a point is a room, whatever
//! its colour, and so are those that lie beside it in the same way. A point on bare paper between
//! walls shows that the floor is not painted there.

use super::floors::{Body, SMALLEST_MAIN_ROOM, THICKEST_WALL, WALL_REACH};
use crate::formats::colour::Colour;
use crate::geometry::{Bounds, Point, Polygon, Segment, convex_hull};

/// The share of its edge that must be lined for a fill to be a room. A bed in a corner has half.
const LINED: f64 = 0.6;
const PROBES: usize = 40;
/// A room with no point in it is at most this much darker than one with a point, unless it has a
/// strong colour.
const DARKER: u8 = 40;
/// Only the largest fills are tried.
const MAX_ROOMS: usize = 300;
/// A point is within a building if walls stand in so many of eight directions from it.
const WALLS_ROUND: usize = 6;

#[derive(Default)]
pub(super) struct Ground {
    /// The solid fills that turn out to be rooms.
    pub rooms: Vec<usize>,
    /// Whether no wall lines some of their edge, so that only they say where the floor ends.
    pub are_bare: bool,
    /// Floor that no fill shows.
    pub unpainted: Option<Polygon>,
}

struct Plan<'a> {
    bodies: &'a [Body<'a>],
    /// Whether each body is solid so far.
    is_solid: &'a [bool],
    metre: f64,
}

pub(super) fn ground(bodies: &[Body], is_solid: &[bool], points: &[Point], metre: f64) -> Ground {
    let plan = Plan { bodies, is_solid, metre };
    let tops: Vec<Option<usize>> =
        points.iter().map(|&point| plan.fill_under(point, bodies.len())).collect();
    let is_all_painted = tops.iter().all(|top| top.is_some_and(|top| is_solid[top]));
    let is_room = |&(top, point): &(usize, Point)| {
        let lies_on_another = plan
            .fill_under(point, top)
            .is_some_and(|beneath| tops.contains(&Some(beneath)) && is_solid[beneath]);
        let is_large = bodies[top].area >= SMALLEST_MAIN_ROOM * metre * metre;
        plan.may_be_room(top)
            && !lies_on_another
            && ((is_all_painted && is_large) || plan.lined_share(top, &[]) >= LINED)
    };
    let under_points = tops.iter().zip(points).filter_map(|(top, &point)| Some(((*top)?, point)));
    let (mut rooms, inner): (Vec<usize>, Vec<Point>) = under_points.filter(is_room).unzip();
    rooms.extend(plan.neighbours(&rooms, &inner));
    rooms.sort_unstable();
    rooms.dedup();

    let is_walled_in =
        |(top, &point): (&Option<usize>, &Point)| top.is_none() && plan.is_between_walls(point);
    let unpainted = tops.iter().zip(points).any(is_walled_in).then(|| {
        let corners =
            plan.solids().flat_map(|index| bodies[index].polygons.iter().flat_map(Polygon::points));
        Polygon::new(convex_hull(corners.collect()), Vec::new())
    });
    let are_bare =
        is_all_painted && rooms.iter().any(|&room| plan.lined_share(room, &rooms) < LINED);
    Ground { rooms, are_bare, unpainted }
}

impl Plan<'_> {
    fn solids(&self) -> impl Iterator<Item = usize> {
        (0..self.bodies.len()).filter(|&index| self.is_solid[index])
    }

    /// The topmost fill at a point, of those before `end`.
    fn fill_under(&self, point: Point, end: usize) -> Option<usize> {
        self.bodies[..end].iter().rposition(|body| body.is_fill() && body.covers(point))
    }

    /// Black is what a shape has when nobody gave it a colour.
    fn may_be_room(&self, index: usize) -> bool {
        let body = &self.bodies[index];
        self.is_solid[index]
            && body.is_fill()
            && body.figure.look.fill != Some(Colour::BLACK)
            && body.breadth() >= THICKEST_WALL * self.metre * 0.7
    }

    /// The share of a fill's edge that has something solid just beyond it, but for `rooms`.
    fn lined_share(&self, index: usize, rooms: &[usize]) -> f64 {
        let (body, reach) = (&self.bodies[index], WALL_REACH * self.metre);
        let is_near = |other: &usize| {
            let bounds = self.bodies[*other].bounds.zip(body.bounds);
            let is_its_outline = body.is_outlined && *other == index + 1;
            *other != index
                && !is_its_outline
                && !rooms.contains(other)
                && bounds.is_some_and(|(a, b)| a.overlaps(b.padded(reach)))
        };
        let near: Vec<&Body> =
            self.solids().filter(is_near).map(|other| &self.bodies[other]).collect();
        let is_lined = |&(at, out): &(Point, Point)| {
            let probe = Segment::new(at - out * (reach / 4.0), at + out * reach);
            near.iter().any(|other| other.covers(probe.to) || other.is_crossed_by(probe))
        };
        body.rim(PROBES).into_iter().filter(is_lined).count() as f64 / PROBES as f64
    }

    /// The other fills that are rooms as `rooms` are, each of which holds one of `points`.
    fn neighbours(&self, rooms: &[usize], points: &[Point]) -> Vec<usize> {
        let fill = |index: usize| self.bodies[index].figure.look.fill;
        let Some(darkest) =
            rooms.iter().filter_map(|&room| fill(room)).map(Colour::brightness).min()
        else {
            return Vec::new();
        };
        let is_alike = |&index: &usize| {
            let has_a_rooms_colour = fill(index).is_some_and(|colour| {
                colour.is_strong() || colour.brightness() >= darkest.saturating_sub(DARKER)
            });
            // What lies under a room is the building's slab, and shows as its walls.
            self.may_be_room(index)
                && has_a_rooms_colour
                && !points.iter().any(|&point| self.bodies[index].covers(point))
        };
        let mut others: Vec<usize> = self.solids().filter(is_alike).collect();
        others.sort_by(|&a, &b| self.bodies[b].area.total_cmp(&self.bodies[a].area));
        let mut found = rooms.to_vec();
        for index in others.into_iter().take(MAX_ROOMS) {
            let inner = self.bodies[index]
                .rim(4)
                .into_iter()
                .map(|(at, out)| at - out * (WALL_REACH * self.metre));
            let is_furniture =
                inner.filter(|&at| found.iter().any(|&room| self.bodies[room].covers(at))).count()
                    > 2;
            if !is_furniture && self.lined_share(index, &[]) >= LINED {
                found.push(index);
            }
        }
        found
    }

    fn is_between_walls(&self, point: Point) -> bool {
        let all =
            Bounds::of(self.bodies.iter().filter_map(|body| body.bounds).flat_map(Bounds::corners));
        let reach = 2.0 * all.map_or(0.0, |all| all.with(point).extent());
        // The odd angle keeps the rays off the corners of a square plan.
        let rays = (0..8).map(|k| {
            Segment::new(
                point,
                point + Point::from_angle(0.1 + f64::from(k) * std::f64::consts::FRAC_PI_4) * reach,
            )
        });
        rays.filter(|&ray| self.solids().any(|index| self.bodies[index].is_crossed_by(ray))).count()
            >= WALLS_ROUND
    }
}
