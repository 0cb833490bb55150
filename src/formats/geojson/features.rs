//! The features of a GeoJSON file (RFC 7946), and what their properties say.

use crate::file::{InputError, closest, excerpt};
use crate::formats::Remarks;
use crate::formats::json_tree::{Node, Tree, Value};
use crate::geometry::Point;

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
];
const FLOORS: [&str; 9] = [
    "floor",
    "building_outline",
    "room",
    "unit",
    "corridor",
    "area",
    "hallway",
    "level",
    "footprint",
];
/// The properties that may say what a feature is.
const KINDS: [&str; 8] =
    ["type", "indoor", "feature_type", "kind", "category", "class", "buildingpart", "subclass"];
/// Those that may name its storey, the surest first.
pub(super) const STOREYS: [&str; 14] = [
    "level",
    "level_id",
    "levelid",
    "level_ids",
    "ordinal",
    "floor_id",
    "floorid",
    "floor_number",
    "floor_level",
    "floor",
    "storey",
    "story",
    "etage",
    "geschoss",
];

pub(super) enum Part {
    Point(Point),
    Line(Vec<Point>),
    /// An outline and its holes.
    Polygon(Vec<Vec<Point>>),
}

pub(super) struct Feature<'a> {
    pub node: &'a Node,
    pub parts: Vec<Part>,
}

impl Part {
    pub fn chains(&mut self) -> Vec<&mut [Point]> {
        match self {
            Self::Point(point) => vec![std::slice::from_mut(point)],
            Self::Line(line) => vec![line],
            Self::Polygon(rings) => rings.iter_mut().map(Vec::as_mut_slice).collect(),
        }
    }
}

impl Feature<'_> {
    /// A property as text, also from among the `tags` that OpenStreetMap exports have.
    pub fn property(&self, key: &str) -> Option<String> {
        let properties = self.node.get("properties");
        let tagged = || properties?.get("tags")?.get(key);
        let own = || self.node.get(key).filter(|_| key == "id");
        match &properties.and_then(|all| all.get(key)).or_else(tagged).or_else(own)?.value {
            Value::Text(text) => {
                Some(text.trim().to_owned()).filter(|text| !["", "null"].contains(&&**text))
            }
            Value::Number(number) => Some(number.to_string()),
            Value::List(items) => {
                let item = |item: &Node| match item.value {
                    Value::Number(number) => Some(number.to_string()),
                    _ => item.text().map(str::to_owned),
                };
                Some(items.iter().filter_map(item).collect::<Vec<_>>().join(";"))
            }
            _ => None,
        }
    }

    pub fn has(&self, key: &str, value: &str) -> bool {
        self.property(key).is_some_and(|found| found.eq_ignore_ascii_case(value))
    }

    pub fn is(&self, kind: &str) -> bool {
        // The first two are the conventions, so no other key overrules them.
        let has_convention = KINDS[..2].iter().any(|key| self.property(key).is_some());
        KINDS[..if has_convention { 2 } else { KINDS.len() }].iter().any(|key| self.has(key, kind))
    }

    /// The texts of all its properties.
    pub fn values(&self) -> impl Iterator<Item = &str> {
        let properties = self.node.get("properties");
        let lists = [properties, properties.and_then(|all| all.get("tags"))].into_iter().flatten();
        let entries = lists.flat_map(|list| {
            if let Value::Object(entries) = &list.value { &entries[..] } else { &[] }
        });
        entries
            .filter_map(|(_, node)| node.text())
            .map(str::trim)
            .filter(|text| !["", "null"].contains(text))
    }

    /// Whether any property calls it a room.
    pub fn is_room(&self) -> bool {
        self.is("room")
            || self.is("unit")
            || self.values().any(|value| value.eq_ignore_ascii_case("room"))
    }

    pub fn is_floor(&self) -> bool {
        FLOORS.iter().any(|kind| self.is(kind))
            || (KINDS.iter().all(|key| self.property(key).is_none()) && self.is_room())
    }

    /// In OpenStreetMap, `door=no` is an opening with no door in it.
    pub fn is_door(&self) -> bool {
        let at_point = matches!(self.parts[..], [Part::Point(_), ..]);
        let entrance = self.property("entrance").is_some_and(|kind| kind != "no");
        self.is("door")
            || self.is("opening")
            || (at_point && (entrance || self.property("door").is_some()))
    }

    /// Its levels, from a list such as `-1;0` or a range such as `0-2`.
    pub fn levels(&self, key: &str) -> Vec<String> {
        let lists = [self.property(key), self.property("repeat_on")];
        let items = lists.iter().flatten().flat_map(|list| list.split(';')).map(str::trim);
        let levels = |item: &str| {
            let range = item.match_indices('-').take(3).find_map(|(at, _)| {
                Some(item[..at].parse::<i8>().ok()?..=item[at + 1..].parse().ok()?)
            });
            range.map_or_else(|| vec![level_name(item)], |all| all.map(|l| l.to_string()).collect())
        };
        items.filter(|item| !item.is_empty()).flat_map(levels).collect()
    }
}

/// The same for `1`, `01` and `1.0`.
pub(super) fn level_name(text: &str) -> String {
    text.trim()
        .parse::<f64>()
        .map_or_else(|_| text.trim().to_lowercase(), |level| (level + 0.0).to_string())
}

pub(super) fn features<'a>(
    tree: &'a Tree,
    remarks: &mut Remarks,
) -> Result<Vec<Feature<'a>>, InputError> {
    let nodes = match kind(tree, &tree.root)? {
        "FeatureCollection" => tree.list(member(tree, &tree.root, "features")?, "[{...}]")?,
        _ => std::slice::from_ref(&tree.root),
    };
    let mut features = Vec::new();
    for node in nodes {
        let mut parts = Vec::new();
        if kind(tree, node)? != "Feature" {
            geometry(tree, node, &mut parts)?;
        } else if let Some(shape) = optional(tree, node, "geometry")? {
            optional(tree, node, "properties")?;
            geometry(tree, shape, &mut parts)?;
        }
        if parts.is_empty() {
            remarks.skip("features with no geometry");
        }
        features.push(Feature { node, parts });
    }
    Ok(features)
}

/// GeoJSON may have keys of any name, so only a near miss of one that is absent is refused.
fn optional<'a>(tree: &Tree, node: &'a Node, key: &str) -> Result<Option<&'a Node>, InputError> {
    let Value::Object(entries) = &node.value else {
        return Err(tree.expected(node, "an object", r#"{"type": "Feature", ...}"#));
    };
    if entries.iter().any(|(known, _)| known.trim().eq_ignore_ascii_case(key)) {
        return Ok(node.get(key));
    }
    match entries.iter().find(|(known, _)| closest(excerpt(known), [key]).is_some()) {
        Some((known, value)) => {
            let error =
                InputError::new(format!("unknown key {known:?}"), format!("did you mean {key:?}?"));
            Err(tree.place(value, error))
        }
        None => Ok(None),
    }
}

fn member<'a>(tree: &Tree, node: &'a Node, key: &str) -> Result<&'a Node, InputError> {
    let missing =
        || InputError::new(format!("the key {key:?} is missing"), "GeoJSON needs it here");
    optional(tree, node, key)?.ok_or_else(|| tree.place(node, missing()))
}

fn kind(tree: &Tree, node: &Node) -> Result<&'static str, InputError> {
    let value = member(tree, node, "type")?;
    let name = value.text().unwrap_or_default().trim();
    TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let meant = closest(excerpt(name), TYPES).unwrap_or("Feature");
        tree.expected(value, "a GeoJSON type", &format!("{meant:?}"))
    })
}

fn geometry(tree: &Tree, node: &Node, parts: &mut Vec<Part>) -> Result<(), InputError> {
    let kind = kind(tree, node)?;
    if kind == "GeometryCollection" {
        let members = tree.list(member(tree, node, "geometries")?, "[{...}]")?;
        return members.iter().try_for_each(|member| geometry(tree, member, parts));
    }
    let point = |node: &Node| match tree.list(node, "[x, y]")? {
        [x, y] | [x, y, _] | [x, y, _, _] => Ok(Point::new(tree.number(x)?, tree.number(y)?)),
        _ => Err(tree.expected(node, "a position", "[x, y]")),
    };
    let line = |node: &Node| {
        tree.list(node, "[[x, y], ...]")?.iter().map(point).collect::<Result<Vec<_>, _>>()
    };
    let coordinates = member(tree, node, "coordinates")?;
    let (single, items) = match kind.strip_prefix("Multi") {
        Some(single) => (single, tree.list(coordinates, "[[...], ...]")?),
        None => (kind, std::slice::from_ref(coordinates)),
    };
    for item in
        items.iter().filter(|item| !matches!(&item.value, Value::List(list) if list.is_empty()))
    {
        parts.push(match single {
            "Point" => Part::Point(point(item)?),
            "LineString" => Part::Line(line(item)?),
            _ => {
                let rings = tree.list(item, "[[[x, y], ...]]")?.iter().map(line);
                let filled = rings.filter(|ring| !ring.as_ref().is_ok_and(Vec::is_empty));
                Part::Polygon(filled.collect::<Result<_, _>>()?)
            }
        });
    }
    Ok(())
}
