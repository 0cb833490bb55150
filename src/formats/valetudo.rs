//! Reads the JSON map of a robot vacuum that runs Valetudo, in centimetres. Its y runs down the
//! screen, and so is negated.
//!
//! Only the cells that the vacuum lists as floor are floor. What it never saw is solid.

use super::json_tree::{Node, Tree, Value};
use super::picker::{Pick, Picker};
use super::places::room_places;
use super::raster::regions;
use super::{ReadOptions, Remarks};
use crate::file::{InputError, InputErrorKind, excerpt};
use crate::geometry::{Bounds, Point, Polygon};
use crate::map::grid::{Cell, Grid, polygons};
use crate::map::validate::check_shape;
use crate::map::{Map, Obstacle, Shape, Units, limits};

const NEWEST_VERSION: f64 = 2.0;
/// No cell's number is larger, so that sums of them cannot overflow.
const MAX_CELL: f64 = 1e8;

/// Cells side by side in one row, with y up.
#[derive(Clone, Copy)]
struct Run {
    first: Cell,
    count: i32,
}

struct Layer {
    is_floor: bool,
    /// Of a room.
    name: Option<String>,
    runs: Vec<Run>,
}

pub(super) fn is_valetudo(tree: &Tree) -> bool {
    tree.root.get("__class").and_then(Node::text) == Some("ValetudoMap")
        || ["pixelSize", "layers"].iter().all(|key| tree.root.get(key).is_some())
}

pub(super) fn read(
    tree: &Tree,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    check_version(tree)?;
    let size_node = required(tree, &tree.root, "pixelSize")?;
    let size = tree.number(size_node)?;
    if !(0.01..=1000.0).contains(&size) {
        return Err(tree.expected(size_node, "a cell's size in cm", "5"));
    }
    let mut layers = Vec::new();
    for node in tree.list(required(tree, &tree.root, "layers")?, "[{\"type\": \"floor\", ...}]")? {
        layers.push(layer(tree, node, remarks)?);
    }

    let (mut grid, origin) = floor_grid(&layers)?;
    let corner = |(x, y): Cell| Point::new((x + origin.0).into(), (y + origin.1).into()) * size;
    let floor = polygons(
        regions(&mut grid, options, "let the vacuum map the home first".into(), remarks)?,
        corner,
    );
    let mut map = Map { units: Some(Units::Cm), floor, ..Map::default() };
    let spots = add_entities(tree, &mut map, options, remarks)?;
    map.validate()?;
    map.mark_polygons_valid();

    let rooms = layers.iter().filter_map(|layer| {
        let middles = layer.runs.iter().flat_map(|run| {
            let (x, y) = (f64::from(run.first.0), f64::from(run.first.1));
            [0.25, 0.5, 0.75]
                .map(|share| Point::new(x + share * f64::from(run.count), y + 0.5) * size)
        });
        let samples: Vec<Point> = middles.collect();
        Some((layer.name.as_deref()?, Bounds::of(samples.iter().copied())?.centre(), samples))
    });
    map.places = room_places(&map, rooms)?;
    for (name, at) in spots {
        if map.places.iter().all(|(known, _)| !known.eq_ignore_ascii_case(name)) {
            map.places.push((name.to_owned(), at));
        }
    }
    remarks.note("y is that of Valetudo with a minus sign, and what the vacuum never saw is solid");
    Ok(map)
}

fn check_version(tree: &Tree) -> Result<(), InputError> {
    let Some(node) = tree.root.get("metaData").and_then(|data| data.get("version")) else {
        return Ok(());
    };
    match tree.number(node)? {
        version if version > NEWEST_VERSION => {
            let cause = format!(
                "it is a Valetudo map of version {version}, and {NEWEST_VERSION} is the newest that can be read"
            );
            let error = InputError::new(cause, "update nxtpath, or read a picture of the map");
            Err(tree.place(node, error.of_kind(InputErrorKind::NewerVersion)))
        }
        _ => Ok(()),
    }
}

fn required<'n>(tree: &Tree, node: &'n Node, key: &str) -> Result<&'n Node, InputError> {
    node.get(key).ok_or_else(|| {
        let cause = format!("the key {key:?} of a Valetudo map is missing");
        tree.place(node, InputError::new(cause, "export the map again"))
    })
}

/// The list under `key`, if there is one, in groups of `N` numbers.
fn groups<const N: usize>(
    tree: &Tree,
    node: &Node,
    key: &str,
) -> Result<Vec<[f64; N]>, InputError> {
    let Some(list) = node.get(key) else { return Ok(Vec::new()) };
    let numbers = tree.list(list, "[510, 620]")?.iter().map(|item| tree.number(item));
    let numbers: Vec<f64> = numbers.collect::<Result<_, _>>()?;
    match numbers.as_chunks() {
        (whole, []) => Ok(whole.to_vec()),
        _ => {
            let cause = format!("the numbers of {key:?} do not come in groups of {N}");
            Err(tree.place(list, InputError::new(cause, "export the map again")))
        }
    }
}

/// A layer of an unknown type is solid.
fn layer(tree: &Tree, node: &Node, remarks: &mut Remarks) -> Result<Layer, InputError> {
    let kind = required(tree, node, "type")?.text().unwrap_or_default();
    if !["floor", "segment", "wall"].contains(&kind) {
        remarks.warn(format!("a layer of the unknown type {:?} is read as solid", excerpt(kind)));
    }
    let single = groups(tree, node, "pixels")?.into_iter().map(|[x, y]| [x, y, 1.0]);
    let mut runs = Vec::new();
    for numbers @ [x, y, count] in single.chain(groups(tree, node, "compressedPixels")?) {
        if count < 1.0 || numbers.iter().any(|value| value.fract() != 0.0 || value.abs() > MAX_CELL)
        {
            let cause =
                format!("a layer has {count} cells at {x},{y}, which is no place on a grid");
            return Err(tree.place(node, InputError::new(cause, "export the map again")));
        }
        runs.push(Run { first: (x as i32, -1 - y as i32), count: count as i32 });
    }
    let word = |key: &str| match &node.get("metaData")?.get(key)?.value {
        Value::Text(text) => {
            Some(limits::short_name(text.trim()).to_owned()).filter(|text| !text.is_empty())
        }
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let name = word("name").or_else(|| Some(format!("room {}", word("segmentId")?)));
    Ok(Layer {
        is_floor: kind == "floor" || kind == "segment",
        name: name.filter(|_| kind == "segment"),
        runs,
    })
}

/// The floor less the walls, and the cell at the grid's lower left corner.
fn floor_grid(layers: &[Layer]) -> Result<(Grid, Cell), InputError> {
    let runs = |is_floor: bool| {
        layers.iter().filter(move |layer| layer.is_floor == is_floor).flat_map(|layer| &layer.runs)
    };
    let corners = runs(true).flat_map(|&Run { first: (x, y), count }| {
        [Point::new(x.into(), y.into()), Point::new((x + count).into(), (y + 1).into())]
    });
    let bounds = Bounds::of(corners)
        .ok_or_else(|| InputError::new("it has no floor", "let the vacuum map the home first"))?;
    limits::check_pixels(bounds.width() as u64, bounds.height() as u64)?;
    // Runs may lie on each other, so their sum has a limit of its own.
    limits::check_pixels(runs(true).chain(runs(false)).map(|run| run.count as u64).sum(), 1)?;
    let origin = (bounds.min.x as i32, bounds.min.y as i32);
    let mut grid = Grid::blocked(bounds.width() as usize, bounds.height() as usize);
    for is_floor in [true, false] {
        for &Run { first: (x, y), count } in runs(is_floor) {
            (x..x + count).for_each(|x| grid.set((x - origin.0, y - origin.1), is_floor));
        }
    }
    Ok((grid, origin))
}

/// Adds the places that the user has closed to the vacuum, which often keep it from a staircase.
/// Returns where the vacuum and its dock stand.
fn add_entities(
    tree: &Tree,
    map: &mut Map,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<(&'static str, Point)>, InputError> {
    let (mut picker, mut spots) = (Picker::new(options), Vec::new());
    let entities = tree.root.get("entities").map(|list| tree.list(list, "[]")).transpose()?;
    for node in entities.unwrap_or_default() {
        let kind = node.get("type").and_then(Node::text).unwrap_or_default();
        let points: Vec<Point> = groups(tree, node, "points")?
            .into_iter()
            .map(|[x, y]| Point::new(x, -y).flushed())
            .collect();
        let shape = match kind {
            "no_go_area" => Shape::Polygon(Polygon::new(points, Vec::new())),
            "virtual_wall" => Shape::Wall { points, thickness: 0.0 },
            "robot_position" | "charger_location" => {
                let name = if kind == "robot_position" { "vacuum" } else { "dock" };
                spots.extend(points.first().map(|&at| (name, at)));
                continue;
            }
            "obstacle" => {
                remarks.skip("things that the vacuum's camera saw");
                continue;
            }
            _ => continue,
        };
        check_shape(&shape, &format!("a {kind}")).map_err(|error| tree.place(node, error))?;
        let tag = picker.tag("type", kind);
        if picker.pick(&[tag]) != Pick::Dropped {
            map.obstacles.push(Obstacle { name: Some(kind.to_owned()), ..Obstacle::new(shape) });
        }
    }
    picker.finish(remarks)?;
    Ok(spots)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::path::Path;

    use proptest::prelude::*;

    use super::*;
    use crate::formats::Reading;
    use crate::map::FreeSpace;
    use crate::map::testing::seeded;

    fn runs() -> impl Strategy<Value = Vec<[i32; 3]>> {
        prop::collection::vec([0..8, 0..8, 1..5], 1..16)
    }

    fn cells(runs: &[[i32; 3]]) -> HashSet<Cell> {
        runs.iter().flat_map(|&[x, y, count]| (x..x + count).map(move |x| (x, y))).collect()
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_cell_is_free_just_if_it_is_floor_and_no_wall(room in runs(), floor in runs(), walls in runs()) {
            let plain: Vec<i32> = cells(&floor).into_iter().flat_map(|(x, y)| [x, y]).collect();
            let text = format!(
                r#"{{"pixelSize": 5, "layers": [{{"type": "wall", "compressedPixels": {:?}}},
                    {{"type": "segment", "pixels": [], "compressedPixels": {:?}}}, {{"type": "floor", "pixels": {plain:?}}}]}}"#,
                walls.concat(),
                room.concat(),
            );
            let free = &(&cells(&room) | &cells(&floor)) - &cells(&walls);
            let reading = Reading::from_bytes(Path::new("a"), text.as_bytes(), &ReadOptions::default(), &|_| Ok(Vec::new()));
            prop_assert_eq!(reading.is_ok(), !free.is_empty());
            let Ok(reading) = reading else { return Ok(()) };
            let space = FreeSpace::new(&reading.map).unwrap();
            for (x, y) in (-1..13).flat_map(|x| (-1..9).map(move |y| (x, y))) {
                let middle = Point::new(f64::from(x) + 0.5, -f64::from(y) - 0.5) * 5.0;
                prop_assert_eq!(space.contains(middle), free.contains(&(x, y)));
            }
        }
    }
}
