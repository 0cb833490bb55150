//! Which of a drawing's layers, colours and other names may be no wall.

use crate::formats::{Layer, Reading};
use crate::geometry::Point;
use crate::map::Obstacle;

const NAMES_TRIED: usize = 64;
const FLOORS_TRIED: usize = 6;
/// In a drawing that names no walls, a name with more than this share of the long edges is them.
const WALLS_EDGE_SHARE: f64 = 0.5;
/// The spread of the channels within which a colour is a grey, and what is dark in all of them.
const GREY: u8 = 24;
const DARK: u8 = 128;
/// In metres: how near to a place where the way is closed an obstacle is to blame for it.
const NEAR: f64 = 0.1;

/// Words that name the walls themselves.
const WALLS: [&str; 7] = ["wall", "wand", "wänd", "mur", "pared", "vegg", "partition"];
/// Words for other things that are never left out. A legend's frames can outweigh the walls, so
/// weight alone is not enough.
const STRUCTURE: [&str; 13] = [
    "outline",
    "struct",
    "floorplan",
    "floor plan",
    "floor_plan",
    "grundriss",
    "column",
    "stair",
    "window",
    "fenster",
    "fenêtre",
    "glaz",
    "glass",
];
/// Words for what is drawn in a plan but does not stand on its floor.
const NO_WALLS: [&str; 30] = [
    "door",
    "tür",
    "tuer",
    "porte",
    "puerta",
    "porta",
    "swing",
    "text",
    "label",
    "dim",
    "anno",
    "note",
    "grid",
    "symbol",
    "icon",
    "roof",
    "ceil",
    "beam",
    "light",
    "elec",
    "legend",
    "hatch",
    "flooring",
    "tile",
    "paving",
    "finish",
    "carpet",
    "projection",
    "axis",
    "area",
];

fn has_word(layer: &Layer, words: &[&str]) -> bool {
    let name = layer.name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

/// Whether its name says that it is no obstacle.
pub(super) fn is_surely_no_wall(layer: &Layer) -> bool {
    has_word(layer, &NO_WALLS) && !has_word(layer, &WALLS) && !has_word(layer, &["window"])
}

/// Walls are black, grey or dark.
fn is_ink(layer: &Layer) -> bool {
    let channel = |k: usize| u8::from_str_radix(layer.name.get(1 + 2 * k..3 + 2 * k)?, 16).ok();
    let channels = || (0..3).filter_map(channel);
    let range = channels().max().zip(channels().min());
    layer.kind == "colour" && range.is_some_and(|(most, least)| most < DARK || most - least < GREY)
}

/// The names that might be the floor, the largest first.
pub(super) fn possible_floors(layers: &[Layer]) -> Vec<&Layer> {
    let is_fill = |layer: &&Layer| {
        ["colour", "type", "value"].contains(&layer.kind)
            && !has_word(layer, &WALLS)
            && !has_word(layer, &STRUCTURE)
    };
    let mut fills: Vec<&Layer> = layers.iter().filter(is_fill).collect();
    fills.sort_by(|a, b| b.edge_share.total_cmp(&a.edge_share));
    fills.truncate(FLOORS_TRIED);
    fills
}

/// What may be left out, the likeliest first. `closed_at` are the places where the way is closed.
pub(super) fn droppable<'a>(reading: &'a Reading, closed_at: &[Point]) -> Vec<&'a Layer> {
    let (map, reach) = (&reading.map, NEAR * reading.metre());
    let names_its_walls = reading.layers.iter().any(|layer| has_word(layer, &WALLS));
    let may_go = |layer: &&Layer| {
        // A lone shape's id may be any wall's.
        let is_unknown = !has_word(layer, &WALLS)
            && !has_word(layer, &STRUCTURE)
            && (names_its_walls || layer.edge_share <= WALLS_EDGE_SHARE)
            && (layer.kind != "id" || layer.count > 1);
        (is_surely_no_wall(layer) || is_unknown) && !is_ink(layer) && !layer.name.contains('*')
    };
    let is_in_the_way = |obstacle: &&Obstacle| {
        let bounds = obstacle.shape.rough_bounds().padded(reach);
        closed_at.iter().any(|&at| bounds.contains(at))
    };
    let in_the_way: Vec<&str> = map
        .obstacles
        .iter()
        .filter(is_in_the_way)
        .filter_map(|obstacle| obstacle.name.as_deref())
        .collect();
    let rank = |layer: &Layer| {
        (
            !is_surely_no_wall(layer),
            !in_the_way.contains(&&*layer.name),
            layer.kind == "id",
            layer.kind == "colour",
        )
    };
    let mut ranked: Vec<_> =
        reading.layers.iter().filter(may_go).map(|layer| (rank(layer), layer)).collect();
    ranked.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.edge_share.total_cmp(&b.1.edge_share)));
    ranked.into_iter().take(NAMES_TRIED).map(|(_, layer)| layer).collect()
}
