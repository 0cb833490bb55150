//! Reads the JSON map.

use std::collections::HashSet;

use super::json_tree::{Node, Tree, Value};
use crate::file::{InputError, InputErrorKind, closest, excerpt};
use crate::geometry::{Point, Polygon};
use crate::map::GeoFrame;
use crate::map::validate::{check_polygon, check_shape};
use crate::map::{Location, Map, Obstacle, SavedStop, SavedTrip, Shape};

pub(super) const VERSION: u32 = 1;

const MAP_KEYS: &[&str] = &[
    "version",
    "units",
    "boundary",
    "floor",
    "obstacles",
    "places",
    "start",
    "heading",
    "goal",
    "trips",
    "geo_origin",
];
/// Each shape with the one key that may go with it.
const SHAPES: [(&str, Option<&str>); 4] = [
    ("polygon", Some("holes")),
    ("rect", Some("rotate")),
    ("circle", None),
    ("wall", Some("thickness")),
];
const OBSTACLE_KEYS: &[&str] = &[
    "name",
    "polygon",
    "holes",
    "rect",
    "rotate",
    "circle",
    "wall",
    "thickness",
    "soft",
    "movable",
];
const TRIP_KEYS: &[&str] = &[
    "stops",
    "start",
    "heading",
    "robot",
    "objective",
    "best_order",
    "keep_last",
    "return",
    "reverse",
    "end_heading",
    "pause",
    "margin",
    "risk",
];
const TRIP: &str = r#"{"stops": ["door", {"at": [1800, 600], "heading": 0, "do": ["beep"]}]}"#;
const RING: &str = "[[0, 0], [400, 0], [400, 300]]";

pub(super) fn read(tree: &Tree) -> Result<Map, InputError> {
    let root = &tree.root;
    // A newer version may have keys of its own, so it is named before they are.
    if let Some(node) = root.get("version") {
        check_version(tree, node)?;
    }
    check_keys(tree, root, MAP_KEYS, r#"{"boundary": [...], "obstacles": [...]}"#)?;
    if ["boundary", "floor", "obstacles"].iter().all(|key| root.get(key).is_none()) {
        let cause = r#"the map has neither a "boundary" nor "obstacles""#;
        return Err(tree.place(root, InputError::new(cause, "give at least one of them")));
    }
    let items = |key| root.get(key).map_or(Ok(&[][..]), |node| tree.list(node, "[..., ...]"));
    let mut map = Map::default();
    if let Some(node) = root.get("units") {
        let name = node.text().ok_or_else(|| tree.expected(node, "a unit", r#""mm""#))?;
        map.units = Some(name.parse().map_err(|error| tree.place(node, error))?);
    }
    for node in root.get("boundary").into_iter().chain(items("floor")?) {
        map.floor.push(floor(tree, node)?);
    }
    for (index, node) in items("obstacles")?.iter().enumerate() {
        let obstacle = obstacle(tree, node)?;
        check_shape(&obstacle.shape, &obstacle.title(index)).map_err(|e| tree.place(node, e))?;
        map.obstacles.push(obstacle);
    }
    if let Some(node) = root.get("places") {
        let place = |name: &str, node: &Node| Ok((name.to_owned(), point(tree, node)?));
        map.places = named(tree, node, "place", r#"{"door": [300, 300]}"#, place)?;
    }
    map.start = root.get("start").map(|node| location(tree, node, &map)).transpose()?;
    map.goal = root.get("goal").map(|node| location(tree, node, &map)).transpose()?;
    map.heading = root.get("heading").map(|node| tree.number(node)).transpose()?;
    if let Some(node) = root.get("trips") {
        map.trips =
            named(tree, node, "trip", &format!(r#"{{"deliver": {TRIP}}}"#), |name, node| {
                trip(tree, name, node, &map)
            })?;
    }
    if let Some(node) = root.get("geo_origin") {
        let frame = GeoFrame::at(point(tree, node)?);
        let wrong = || tree.expected(node, "a longitude and a latitude", "[2.35, 48.87]");
        map.geo_frame = Some(frame.ok_or_else(wrong)?);
    }
    map.mark_polygons_valid();
    map.validate()?;
    Ok(map)
}

fn check_version(tree: &Tree, node: &Node) -> Result<(), InputError> {
    match node.value {
        Value::Number(version) if version == f64::from(VERSION) => Ok(()),
        Value::Number(version) if version > f64::from(VERSION) => {
            let cause =
                format!("the map has version {version}, newer than the {VERSION} known here");
            Err(tree.place(
                node,
                InputError::new(cause, "install a newer nxtpath")
                    .of_kind(InputErrorKind::NewerVersion),
            ))
        }
        _ => Err(tree.expected(node, "the version 1", r#""version": 1"#)),
    }
}

fn check_keys(tree: &Tree, node: &Node, known: &[&str], like: &str) -> Result<(), InputError> {
    let Value::Object(entries) = &node.value else {
        return Err(tree.expected(node, "an object", like));
    };
    let mut seen = Vec::new();
    for (key, value) in entries {
        let error = match known.iter().find(|name| name.eq_ignore_ascii_case(key.trim())) {
            Some(name) if seen.contains(&name) => {
                InputError::new(format!("the key {key:?} is given twice"), "keep one of the two")
            }
            Some(name) => {
                seen.push(name);
                continue;
            }
            None => InputError::new(
                format!("unknown key {:?}", excerpt(key)),
                match closest(excerpt(key), known.iter().copied()) {
                    Some(meant) => format!("did you mean {meant:?}?"),
                    None => format!("the keys here are {}", known.join(", ")),
                },
            ),
        };
        return Err(tree.place(value, error));
    }
    Ok(())
}

fn numbers<const N: usize>(tree: &Tree, node: &Node, like: &str) -> Result<[f64; N], InputError> {
    let items = tree.list(node, like)?;
    if items.len() != N {
        return Err(tree.expected(node, &format!("{N} numbers"), like));
    }
    let mut values = [0.0; N];
    for (value, item) in values.iter_mut().zip(items) {
        *value = tree.number(item)?;
    }
    Ok(values)
}

fn point(tree: &Tree, node: &Node) -> Result<Point, InputError> {
    numbers(tree, node, "[x, y]").map(|pair| Point::from(pair).flushed())
}

fn points(tree: &Tree, node: &Node) -> Result<Vec<Point>, InputError> {
    tree.list(node, RING)?.iter().map(|item| point(tree, item)).collect()
}

/// A list of points, or an object with `polygon` and `holes`.
fn polygon(tree: &Tree, node: &Node) -> Result<Polygon, InputError> {
    let holes = match node.get("holes") {
        Some(holes) => tree.list(holes, &format!("[{RING}]"))?,
        None => &[],
    };
    let holes = holes.iter().map(|hole| points(tree, hole)).collect::<Result<_, _>>()?;
    Ok(Polygon::new(points(tree, node.get("polygon").unwrap_or(node))?, holes))
}

fn floor(tree: &Tree, node: &Node) -> Result<Polygon, InputError> {
    if matches!(node.value, Value::Object(_)) {
        check_keys(tree, node, &["polygon", "holes"], RING)?;
    }
    let polygon = polygon(tree, node)?;
    check_polygon(&polygon).map_err(|fault| tree.place(node, fault.in_polygon("the boundary")))?;
    Ok(polygon)
}

fn obstacle(tree: &Tree, node: &Node) -> Result<Obstacle, InputError> {
    if matches!(node.value, Value::List(_)) {
        return Ok(Obstacle::new(Shape::Polygon(polygon(tree, node)?)));
    }
    check_keys(tree, node, OBSTACLE_KEYS, r#"{"rect": [x, y, width, height]}"#)?;
    let refuse = |cause: &str, help: &str| tree.place(node, InputError::new(cause, help));
    let mut given = SHAPES.iter().filter_map(|&(kind, _)| Some((kind, node.get(kind)?)));
    let (Some((kind, body)), None) = (given.next(), given.next()) else {
        let help = r#"give it one of "polygon", "rect", "circle" and "wall""#;
        return Err(refuse("an obstacle must have exactly one shape", help));
    };
    for (owner, extra) in SHAPES.iter().filter_map(|&(owner, extra)| Some((owner, extra?))) {
        if owner != kind && node.get(extra).is_some() {
            let help = format!("remove it; it belongs to a {owner:?}");
            return Err(refuse(&format!("a {kind:?} takes no {extra:?}"), &help));
        }
    }
    let number = |key| node.get(key).map(|value| tree.number(value)).transpose();
    let shape = match kind {
        "polygon" => Shape::Polygon(polygon(tree, node)?),
        "rect" => {
            let [x, y, width, height] = numbers(tree, body, "[x, y, width, height]")?;
            let rotate = number("rotate")?.unwrap_or(0.0);
            Shape::Rect { corner: Point::new(x, y), width, height, rotate }
        }
        "circle" => {
            let [x, y, radius] = numbers(tree, body, "[x, y, radius]")?;
            Shape::Circle { centre: Point::new(x, y), radius }
        }
        _ => {
            let missing = || refuse("a wall has no thickness", r#"add, say, "thickness": 100"#);
            let thickness = number("thickness")?.ok_or_else(missing)?;
            Shape::Wall { points: points(tree, body)?, thickness }
        }
    };
    let [soft, movable] = ["soft", "movable"].map(|key| flag(tree, node, key));
    Ok(Obstacle {
        name: word(tree, node, "name", r#""sofa""#)?,
        shape,
        soft: soft?,
        movable: movable?,
    })
}

fn flag(tree: &Tree, node: &Node, key: &str) -> Result<bool, InputError> {
    match node.get(key) {
        None => Ok(false),
        Some(&Node { value: Value::Bool(set), .. }) => Ok(set),
        Some(other) => Err(tree.expected(other, "true or false", &format!("{key:?}: true"))),
    }
}

fn word(tree: &Tree, node: &Node, key: &str, like: &str) -> Result<Option<String>, InputError> {
    let text = |value: &Node| {
        value.text().map(str::to_owned).ok_or_else(|| tree.expected(value, "a name", like))
    };
    node.get(key).map(text).transpose()
}

/// The entries of an object whose keys are the user's own.
fn named<T>(
    tree: &Tree,
    node: &Node,
    what: &str,
    like: &str,
    read: impl Fn(&str, &Node) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    let Value::Object(entries) = &node.value else {
        return Err(tree.expected(node, &format!("named {what}s"), like));
    };
    let mut seen = HashSet::new();
    (entries.iter())
        .map(|(name, value)| {
            if !seen.insert(name) {
                let cause = format!("the {what} {name:?} is given twice");
                return Err(tree.place(value, InputError::new(cause, "rename one of the two")));
            }
            read(name, value)
        })
        .collect()
}

fn trip(tree: &Tree, name: &str, node: &Node, map: &Map) -> Result<SavedTrip, InputError> {
    check_keys(tree, node, TRIP_KEYS, TRIP)?;
    let number = |key| node.get(key).map(|value| tree.number(value)).transpose();
    let within = |key, range: std::ops::RangeInclusive<f64>, what, example| {
        let checked = |value| {
            let given = Some(tree.number(value)?).filter(|given| range.contains(given));
            given.ok_or_else(|| tree.expected(value, what, example))
        };
        node.get(key).map(checked).transpose()
    };
    let stops = node.get("stops").map(|stops| tree.list(stops, TRIP)).transpose()?;
    let stops = stops.filter(|stops| !stops.is_empty()).ok_or_else(|| {
        tree.place(
            node,
            InputError::new(
                format!("the trip {name:?} has no stops"),
                format!("write it like {TRIP}"),
            ),
        )
    })?;
    Ok(SavedTrip {
        name: name.to_owned(),
        start: node.get("start").map(|start| location(tree, start, map)).transpose()?,
        heading: number("heading")?,
        robot: word(tree, node, "robot", r#""robot.toml""#)?,
        objective: word(tree, node, "objective", r#""reliable""#)?,
        stops: stops.iter().map(|node| stop(tree, node, map)).collect::<Result<_, _>>()?,
        best_order: flag(tree, node, "best_order")?,
        keep_last: flag(tree, node, "keep_last")?,
        come_home: flag(tree, node, "return")?,
        reverse: flag(tree, node, "reverse")?,
        end_heading: number("end_heading")?,
        pause: number("pause")?,
        margin: within("margin", 0.0..=1e5, "a margin of 0 to 100000 mm", "30")?,
        risk: within("risk", 0.001..=0.5, "a risk from 0.001 to 0.5", "0.01")?,
    })
}

fn stop(tree: &Tree, node: &Node, map: &Map) -> Result<SavedStop, InputError> {
    if !matches!(node.value, Value::Object(_)) {
        return location(tree, node, map).map(SavedStop::new);
    }
    check_keys(tree, node, &["at", "heading", "do"], TRIP)?;
    let nowhere = || {
        tree.place(node, InputError::new(r#"a stop has no "at""#, format!("write it like {TRIP}")))
    };
    let lines =
        node.get("do").map_or(Ok(&[][..]), |lines| tree.list(lines, r#"["drive 60", "beep"]"#))?;
    let line = |line: &Node| {
        line.text()
            .map(str::to_owned)
            .ok_or_else(|| tree.expected(line, "a line of a script", r#""motor A 90""#))
    };
    Ok(SavedStop {
        at: location(tree, node.get("at").ok_or_else(nowhere)?, map)?,
        heading: node.get("heading").map(|value| tree.number(value)).transpose()?,
        steps: lines.iter().map(line).collect::<Result<_, _>>()?,
    })
}

fn location(tree: &Tree, node: &Node, map: &Map) -> Result<Location, InputError> {
    let Some(text) = node.text() else { return point(tree, node).map(Location::At) };
    match (map.place(text), text.parse()) {
        (Ok(_), _) => Ok(Location::Named(text.to_owned())),
        (_, Ok(Location::At(point))) => Ok(Location::At(point)),
        (Err(error), _) => Err(tree.place(node, error)),
    }
}
