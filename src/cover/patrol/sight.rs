//! What eyes and whole routes see of the floor, as exact cells.
//!
//! A limited range is a polygon inside the true disc, so what counts as seen is seen.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::cover::Limit;
use crate::cover::tiling::{Cone, Tiling};
use crate::geometry::{Bounds, Cell, Point, Segment, Side, edges, legs, orientation};
use crate::map::FreeSpace;

const DISC_SIDES: u32 = 32;
/// A disc of this share of the range lies within its polygon.
const WITHIN_POLYGON: f64 = 0.995;
/// A cell with less than this share of the floor's area is the rounding of a waypoint.
const MIN_SHARE: f64 = 1e-12;

/// A bounded free space, to look about in.
pub(super) struct Floor<'a> {
    pub space: &'a FreeSpace,
    pub tiling: Tiling,
    pub area: f64,
    pub extent: f64,
}

/// What is seen from one point.
pub(super) struct Eye {
    pub at: Point,
    range: f64,
    /// Empty without a range.
    disc: Vec<Segment>,
    pub views: Vec<(usize, Cone)>,
}

/// Some of the floor, by the tiles that it lies in.
#[derive(Clone, Default)]
pub(super) struct Patches(pub BTreeMap<usize, Vec<Cell>>);

/// For each tile, the segments that meet it and between which fractions.
pub(super) struct Crossings {
    segments: Vec<Segment>,
    of_tile: Vec<Vec<(usize, [f64; 2])>>,
}

/// The polygon that stands for a range.
fn disc(centre: Point, range: f64) -> Vec<Segment> {
    let ring: Vec<Point> = (0..if range.is_finite() { DISC_SIDES } else { 0 })
        .map(|k| Point::from_angle(TAU * f64::from(k) / f64::from(DISC_SIDES)))
        .map(|direction| (centre + direction * range).flushed())
        .collect();
    let mut sides: Vec<(Segment, u32)> = edges(&ring).zip(0..).collect();
    // Opposite sides first, which cuts what is outside into large cells rather than slivers.
    sides.sort_by_key(|(_, index)| index.reverse_bits());
    sides.into_iter().map(|(side, _)| side).collect()
}

/// Whether an eye at `from` would count `to` as within its range.
pub(super) fn in_range(from: Point, to: Point, range: f64) -> bool {
    let distance = from.distance(to);
    let in_polygon = || disc(from, range).iter().all(|side| side.side_of(to) != Side::Right);
    distance <= range * WITHIN_POLYGON || (distance <= range && in_polygon())
}

impl<'a> Floor<'a> {
    pub fn new(space: &'a FreeSpace) -> Self {
        let extent = space.bounds().map_or(0.0, Bounds::extent);
        Self { space, tiling: Tiling::of_triangles(space.mesh()), area: space.area(), extent }
    }

    pub fn whole(&self) -> Patches {
        Patches((0..self.tiling.len()).map(|tile| (tile, vec![self.tiling.cell(tile)])).collect())
    }

    /// An eye that is off the floor sees nothing.
    pub fn eye(&self, at: Point, range: f64) -> Eye {
        let mut eye = Eye { at, range, disc: disc(at, range), views: Vec::new() };
        if let Some(position) = self.space.locate(at) {
            eye.at = position.point;
            let holders = position.triangles().iter().map(|triangle| triangle.index());
            self.tiling.look(eye.at, holders, range, |tile, cone| eye.views.push((tile, cone)));
        }
        eye
    }

    /// Points along a leg, its end included but not its start, that see nearly all that it does.
    pub fn samples(&self, leg: Segment, range: f64, density: u32) -> impl Iterator<Item = Point> {
        let spacing = (range / 3.0).min(self.extent / 12.0);
        let count = (leg.length() / spacing).ceil().max(1.0) as u32 * density;
        (1..=count).map(move |step| leg.at(f64::from(step) / f64::from(count)))
    }

    /// Takes from `patches` what an eye sees.
    pub fn erase(&self, patches: &mut Patches, eye: &Eye) {
        let reach = Bounds::at(eye.at).padded(eye.range);
        for &(tile, cone) in &eye.views {
            let Some(cells) = patches.0.get_mut(&tile) else { continue };
            let sides = self.tiling.sides(eye.at, cone);
            if eye.disc.is_empty() {
                Cell::subtract(cells, &sides);
            } else {
                let is_near =
                    |cell: &mut Cell| Bounds::of(cell.corners()).is_some_and(|b| b.overlaps(reach));
                let mut near: Vec<Cell> = cells.extract_if(.., is_near).collect();
                Cell::subtract(&mut near, &[&sides[..], &eye.disc].concat());
                cells.append(&mut near);
            }
            if cells.is_empty() {
                patches.0.remove(&tile);
            }
        }
    }

    /// Drops the cells that are only rounding.
    pub fn sift(&self, patches: &mut Patches) {
        patches.0.retain(|_, cells| {
            cells.retain(|cell| cell.area() > MIN_SHARE * self.area);
            !cells.is_empty()
        });
    }

    /// What no point of a route sees; if time runs out, more than that.
    pub fn unseen_from(&self, route: &[Point], range: f64, limit: Limit) -> Patches {
        let mut unseen = self.whole();
        let along = |density| legs(route).flat_map(move |leg| self.samples(leg, range, density));
        for at in
            route.iter().copied().chain(along(1)).chain(along(4).filter(|_| range.is_finite()))
        {
            if limit.is_over() {
                break;
            }
            self.erase(&mut unseen, &self.eye(at, range));
        }
        self.sift(&mut unseen);
        if range.is_infinite() && !limit.is_over() {
            self.erase_past_corners(&mut unseen, route, limit);
        }
        unseen
    }

    /// What a leg sees and its ends do not is seen along a line that grazes a reflex vertex.
    fn erase_past_corners(&self, unseen: &mut Patches, route: &[Point], limit: Limit) {
        let (mesh, crossings) = (self.space.mesh(), self.crossings(legs(route).collect()));
        for vertex in mesh.vertex_ids().filter(|&vertex| mesh.is_reflex(vertex)) {
            if limit.is_over() {
                break;
            }
            let at = mesh.point(vertex);
            let mut eye = Eye { at, range: f64::INFINITY, disc: Vec::new(), views: Vec::new() };
            let fan = mesh.fan(vertex).map(|edge| edge.triangle().index());
            self.tiling.look(at, fan, eye.range, |tile, cone| eye.views.push((tile, cone)));
            if !eye.views.iter().any(|(tile, _)| unseen.0.contains_key(tile)) {
                continue;
            }
            for (leg, stretch) in self.seen_stretches(&eye, &crossings) {
                let [p, q] = stretch.map(|fraction| leg.at(fraction));
                let beyond = match Segment::new(p, q).side_of(at) {
                    _ if leg.contains(at) => Vec::new(),
                    Side::Left => vec![Segment::new(p, at), Segment::new(at, q)],
                    Side::Right => vec![Segment::new(q, at), Segment::new(at, p)],
                    Side::On => continue,
                };
                for &(tile, cone) in &eye.views {
                    if let Some(cells) = unseen.0.get_mut(&tile) {
                        Cell::subtract(
                            cells,
                            &[&beyond, &self.tiling.sides(at, cone)[..]].concat(),
                        );
                    }
                }
            }
        }
        self.sift(unseen);
    }

    pub fn crossings(&self, segments: Vec<Segment>) -> Crossings {
        let boxed = |(index, segment): (usize, &Segment)| {
            GeomWithData::new(
                Rectangle::<[f64; 2]>::from_corners(segment.from.into(), segment.to.into()),
                index,
            )
        };
        let tree = RTree::bulk_load(segments.iter().enumerate().map(boxed).collect());
        let in_tile = |tile: usize| {
            let sides = self.tiling.cell(tile).lines();
            let corners: Vec<[f64; 2]> = self.tiling.corners(tile).map(Into::into).collect();
            let near = tree.locate_in_envelope_intersecting(AABB::from_points(&corners));
            near.filter_map(|item| {
                Some((item.data, clip(segments[item.data], [0.0, 1.0], &sides)?))
            })
            .collect()
        };
        let of_tile = (0..self.tiling.len()).map(in_tile).collect();
        Crossings { segments, of_tile }
    }

    /// The segments that an eye sees, whatever its range, and between which fractions.
    pub fn seen_stretches(&self, eye: &Eye, crossings: &Crossings) -> Vec<(Segment, [f64; 2])> {
        let mut seen = Vec::new();
        for &(tile, cone) in &eye.views {
            for &(index, stretch) in &crossings.of_tile[tile] {
                let sides = self.tiling.sides(eye.at, cone);
                seen.extend(
                    clip(crossings.segments[index], stretch, &sides).map(|part| (index, part)),
                );
            }
        }
        seen.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
        seen.dedup_by(|(index, next), (kept_index, kept)| {
            let joins = index == kept_index && next[0] <= kept[1] + 8.0 * f64::EPSILON;
            kept[1] = if joins { kept[1].max(next[1]) } else { kept[1] };
            joins
        });
        seen.into_iter().map(|(index, stretch)| (crossings.segments[index], stretch)).collect()
    }
}

impl Patches {
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.0.values().flatten()
    }

    pub fn remove(&mut self, other: &Self, limit: Limit) {
        for (tile, holes) in other.0.iter().take_while(|_| !limit.is_over()) {
            let Some(cells) = self.0.get_mut(tile) else { continue };
            holes.iter().for_each(|hole| Cell::subtract(cells, &hole.lines()));
        }
    }
}

/// What is on the left of all lines, of a stretch of a segment.
fn clip(segment: Segment, stretch: [f64; 2], lines: &[Segment]) -> Option<[f64; 2]> {
    lines.iter().try_fold(stretch, |[low, high], line| {
        let [near, far] = [segment.from, segment.to].map(|p| orientation(line.from, line.to, p));
        let kept = match (near >= 0.0, far >= 0.0) {
            (true, true) => [low, high],
            (true, false) => [low, high.min(near / (near - far))],
            (false, true) => [low.max(near / (near - far)), high],
            (false, false) => return None,
        };
        (kept[0] <= kept[1]).then_some(kept)
    })
}
