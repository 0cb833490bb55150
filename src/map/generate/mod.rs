//! Random maps with exactly as many vertices as asked for. One seed gives one map.
//!
//! Each is in millimetres, with a start and a goal that the default robot can drive between.
//! Cost: O(vertices).

mod building;
mod polygon;
mod scatter;

use fastrand::Rng;

use super::{Location, Map, Units};
use crate::file::InputError;
use crate::geometry::{Point, Polygon};

const MAX_VERTICES: usize = 1_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum MapKind {
    /// Furnished rooms with doors between them
    Rooms,
    /// A maze with a few loops
    Maze,
    /// A field of separate obstacles
    Scatter,
    /// One polygon without holes
    Simple,
    /// One polygon without holes, all of whose edges are level or upright
    Orthogonal,
}

pub(crate) fn generate(kind: MapKind, vertices: usize, seed: u64) -> Result<Map, InputError> {
    let fewest = if kind == MapKind::Simple { 3 } else { 4 };
    if !(fewest..=MAX_VERTICES).contains(&vertices) {
        let help = format!("ask for {fewest} to {MAX_VERTICES}");
        return Err(InputError::new(format!("cannot make a map of {vertices} vertices"), help));
    }
    if kind == MapKind::Orthogonal && vertices % 2 == 1 {
        let cause = "an orthogonal polygon has an even number of vertices";
        return Err(InputError::new(cause, format!("ask for {}", vertices + 1)));
    }
    let rng = &mut Rng::with_seed(seed);
    let (mut map, [start, goal]) = match kind {
        MapKind::Rooms => building::rooms(vertices, rng),
        MapKind::Maze => building::maze(vertices, rng),
        MapKind::Scatter => scatter::scatter(vertices, rng),
        MapKind::Simple => polygon::simple(vertices, rng),
        MapKind::Orthogonal => polygon::orthogonal(vertices, rng),
    };
    let missing = vertices - map.vertex_count();
    let cut = if kind == MapKind::Simple { 150.0 } else { 30.0 };
    map.floor[0] = chamfered(map.floor[0].clone(), missing, cut, rng);
    map.units = Some(Units::Mm);
    map.places = vec![("start".to_owned(), start), ("goal".to_owned(), goal)];
    map.start = Some(Location::Named("start".to_owned()));
    map.goal = Some(Location::Named("goal".to_owned()));
    Ok(map)
}

/// A map with one floor polygon and no more vertices than asked for, and a start and a goal.
type Draft = (Map, [Point; 2]);

/// Adds `count` vertices by cutting corners off, `cut` along each edge.
fn chamfered(polygon: Polygon, count: usize, cut: f64, rng: &mut Rng) -> Polygon {
    if count == 0 {
        return polygon;
    }
    let corners = polygon.points().count();
    let mut chosen: Vec<bool> = (0..corners).map(|index| index < count).collect();
    shuffle(&mut chosen, rng);
    let mut rings = polygon.rings().map(|ring| {
        let mut result = Vec::new();
        for (index, &corner) in ring.iter().enumerate() {
            let towards = |offset: usize| {
                let p = corner + (ring[(index + offset) % ring.len()] - corner).unit() * cut;
                Point::new((p.x * 8.0).round(), (p.y * 8.0).round()) * 0.125
            };
            match chosen.pop() {
                Some(true) => result.extend([towards(ring.len() - 1), towards(1)]),
                _ => result.push(corner),
            }
        }
        result
    });
    let polygon = Polygon::new(rings.next().unwrap_or_default(), rings.collect());
    chamfered(polygon, count.saturating_sub(corners), cut / 4.0, rng)
}

/// The same on 32-bit and 64-bit machines, as a random `usize` is not.
fn below(count: usize, rng: &mut Rng) -> usize {
    rng.u32(..count as u32) as usize
}

fn shuffle<T>(items: &mut [T], rng: &mut Rng) {
    (1..items.len()).for_each(|last| items.swap(last, below(last + 1, rng)));
}

/// Columns and rows for about `cells` cells, in a block a little wider than it is high.
fn block(cells: usize) -> (usize, usize) {
    let rows = (cells * 3 / 4).isqrt().max(1);
    ((cells / rows).max(1), rows)
}

/// Where the lines of a grid lie along one axis.
struct Lines(Vec<f64>);

impl Lines {
    fn spaced(gaps: impl Iterator<Item = u32>) -> Self {
        let ends = gaps.scan(0.0, |at, gap| {
            *at += f64::from(gap);
            Some(*at)
        });
        Self([0.0].into_iter().chain(ends).collect())
    }

    fn at(&self, line: i32) -> f64 {
        self.0[line as usize]
    }

    fn middle(&self, cell: i32) -> f64 {
        (self.at(cell) + self.at(cell + 1)) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_is_valid_repeatable_and_of_the_size_asked_for() {
        use MapKind::*;
        for kind in [Rooms, Maze, Scatter, Simple, Orthogonal] {
            let sizes = (4..90).chain([500, 5000]).filter(|n| kind != Orthogonal || n % 2 == 0);
            for (vertices, seed) in sizes.flat_map(|n| (0..4).map(move |seed| (n, seed))) {
                let map = generate(kind, vertices, seed).unwrap();
                let case = format!("{kind:?} {vertices} {seed}");
                assert_eq!(map.vertex_count(), vertices, "{case}");
                assert_eq!(map.validate(), Ok(()), "{case}");
                assert_eq!(map, generate(kind, vertices, seed).unwrap(), "{case}");
                assert_eq!(map.floor.len(), 1, "{case}");
                if matches!(kind, Simple | Orthogonal) {
                    assert!(map.floor[0].holes().is_empty() && map.obstacles.is_empty(), "{case}");
                }
                let square = map.floor[0].edges().all(|e| e.from.x == e.to.x || e.from.y == e.to.y);
                assert!(square || kind != Orthogonal, "{case}");
            }
        }
        assert_eq!(generate(Simple, 3, 0).unwrap().vertex_count(), 3);
        assert_ne!(generate(Maze, 200, 1), generate(Maze, 200, 2));
        assert!(generate(Orthogonal, 9, 0).is_err() && generate(Maze, usize::MAX, 0).is_err());
    }
}
