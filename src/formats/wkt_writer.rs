//! Writes a map's free space as well-known text.

use super::wkt::shared_edges;
use crate::file::{InputError, InputErrorKind};
use crate::geometry::{Point, Polygon, Segment};
use crate::map::{FreeSpace, Map};

impl Map {
    /// The free space as a WKT `POLYGON` or `MULTIPOLYGON`, which [`Map::from_wkt`] reads back
    /// exactly. WKT has no place for units, names or places. Where only a wall of no thickness
    /// parts two polygons, the result is a collection that has that wall as a line.
    ///
    /// # Errors
    /// If the map is invalid, has no floor, or has nothing free.
    pub fn to_wkt(&self) -> Result<String, InputError> {
        let space = FreeSpace::new(self)?;
        if space.is_open() {
            let cause = "WKT holds the free space, which has no end in a map with no floor";
            return Err(InputError::new(cause, "give the map a boundary, or write it as .json")
                .of_kind(InputErrorKind::Unsuitable));
        }
        match &space.parts()[..] {
            [] => Err(InputError::new("obstacles cover the whole floor", "write it as .json")
                .of_kind(InputErrorKind::Unsuitable)),
            [only] => Ok(format!("POLYGON {}\n", polygon(only))),
            several => {
                let floor = format!("MULTIPOLYGON {}", list(several.iter().map(polygon)));
                let line = |wall: &Segment| chain([wall.from, wall.to].iter());
                Ok(match &shared_edges(several)[..] {
                    [] => format!("{floor}\n"),
                    walls => format!(
                        "GEOMETRYCOLLECTION ({floor}, MULTILINESTRING {})\n",
                        list(walls.iter().map(line))
                    ),
                })
            }
        }
    }
}

fn polygon(polygon: &Polygon) -> String {
    list(polygon.rings().map(|ring| chain(ring.iter().chain(ring.first()))))
}

fn chain<'a>(points: impl Iterator<Item = &'a Point>) -> String {
    list(points.map(|Point { x, y }| format!("{x} {y}")))
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.collect::<Vec<_>>().join(", "))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::map::testing::{any_grid_map, half_step_point, seeded};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_free_space_reads_back(map in any_grid_map(), points in prop::collection::vec(half_step_point(), 30)) {
            let space = FreeSpace::new(&map).unwrap();
            if space.is_open() || space.parts().is_empty() {
                prop_assert!(map.to_wkt().is_err());
                return Ok(());
            }
            let again = FreeSpace::new(&Map::from_wkt(&map.to_wkt().unwrap()).unwrap()).unwrap();
            prop_assert!((again.area() - space.area()).abs() < 1e-9);
            let [walls, walls_again] = [&space, &again].map(|space| space.edges().map(Segment::length).sum::<f64>());
            prop_assert!((walls - walls_again).abs() < 1e-9);
            for point in points.into_iter().map(|point| point + Point::new(0.0137, 0.0291)) {
                prop_assert_eq!(again.contains(point), space.contains(point));
            }
        }
    }
}
