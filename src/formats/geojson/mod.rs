//! Reads an indoor plan in GeoJSON, tagged as WRLD or OpenStreetMap tag theirs.

mod doors;
mod features;
mod levels;
mod rooms;

use std::collections::HashSet;

use doors::Doors;
use features::{Feature, Part};

use super::drawing::{Contour, Drawing, Figure, FillRule, Pen, Role};
use super::json_tree::{Node, Tree};
use super::picker::{Pick, Picker, Tag};
use super::{Guess, ReadOptions, Remarks};
use crate::file::{InputError, Setting, excerpt, message};
use crate::geometry::{Bounds, Point, Polygon, retraced};
use crate::map::validate::check_points;
use crate::map::{GeoFrame, Map, Units, limits};

/// In metres: a door that states no width, and how far from a wall its point may lie.
const DOOR_WIDTH: f64 = 0.9;
const DOOR_SLACK: f64 = 0.1;
/// In metres: what rounding to seven decimals of a degree can leave between two outlines.
const SEVEN_DECIMALS: f64 = 0.016;
/// A plan that spans more degrees than this is a plain plane, or is no plan.
const MAX_DEGREES: f64 = 0.5;
/// Of one feature's properties, so many can be picked by.
const MAX_VALUES: usize = 64;

pub(super) fn is_geojson(tree: &Tree) -> bool {
    let has = |keys: &[&str]| keys.iter().any(|key| tree.root.get(key).is_some());
    has(&["type", "features", "geometry", "coordinates"]) && !has(&["obstacles", "boundary"])
}

pub(super) fn read(
    tree: &Tree,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let mut features = features::features(tree, remarks)?;
    let units = options.units.unwrap_or(Units::M);
    let mut drawing = Drawing::new(tree.text, Some(units), options);
    drawing.line_width = options.wall_thickness;
    let mut frame = None;
    if options.units.is_none() {
        let parts = features.iter_mut().flat_map(|feature| &mut feature.parts);
        let mut points: Vec<&mut Point> = parts.flat_map(Part::chains).flatten().collect();
        let is_large = |bounds: Bounds| bounds.extent() > MAX_DEGREES;
        if system(tree).is_some_and(|(_, name)| is_web_mercator(name))
            && Bounds::of(points.iter().map(|point| **point)).is_some_and(is_large)
        {
            points
                .iter_mut()
                .for_each(|point| **point = GeoFrame::degrees_of_web_mercator(**point));
        }
        frame = frame_of(tree, Bounds::of(points.iter().map(|point| **point)))?;
        if points.iter().all(|p| [p.x, p.y].iter().all(|v| (v * 1e7).round() / 1e7 == *v)) {
            drawing.precision = SEVEN_DECIMALS;
        }
        if let Some(frame) = frame {
            points.into_iter().for_each(|point| *point = frame.metres(*point));
            let Point { x, y } = frame.origin();
            remarks.note(format!("read as metres east and north of longitude {x}, latitude {y}"));
        }
    } else if system(tree).is_some_and(|(_, name)| is_web_mercator(name)) {
        remarks.warn(message![
            "as a plain plane, Web Mercator makes lengths too long, by half at 48° north: give no ",
            Setting::Units
        ]);
    }
    match (options.scale, options.units) {
        (Some(scale), Some(_)) => {
            let parts = features.iter_mut().flat_map(|feature| &mut feature.parts);
            for point in parts.flat_map(Part::chains).flatten() {
                *point = *point * scale;
                check_points("a feature, once it is scaled,", &[*point])?;
            }
        }
        (Some(_), None) => remarks.warn(message![
            Setting::Scale,
            " has no effect on degrees: for a plain plane, give ",
            Setting::Units,
            " too"
        ]),
        (None, _) => {}
    }
    levels::keep_level(&mut features, options, remarks)?;
    let mut picker = Picker::new(options);
    let mut tags: Vec<Vec<Tag>> =
        features.iter().map(|feature| tags(feature, &mut picker)).collect();
    if picker.lacks_a_name() || tags.iter().all(Vec::is_empty) {
        for (feature, tags) in features.iter().zip(&mut tags) {
            tags.extend(
                feature
                    .values()
                    .take(MAX_VALUES)
                    .map(|value| picker.tag("value", limits::short_name(value))),
            );
        }
    }
    let picks: Vec<Pick> = features
        .iter()
        .zip(&tags)
        .map(|(feature, tags)| pick(feature, tags, &mut picker))
        .collect();
    picker.finish(remarks)?;
    let picked =
        || features.iter().zip(picks.iter().copied()).filter(|&(_, pick)| pick != Pick::Dropped);
    let metre = 1000.0 / units.millimetres();
    let (mut doors, mut places, mut names) = (Vec::new(), Vec::new(), HashSet::new());
    for (feature, part) in picked().flat_map(|(f, _)| f.parts.iter().map(move |part| (f, part))) {
        let &Part::Point(at) = part else { continue };
        let name = feature.property("name").filter(|name| names.insert(name.clone()));
        if feature.is_door() {
            let stated = feature.property("width");
            let width = stated.as_deref().and_then(doors::width_in_metres);
            if stated.is_some() && width.is_none() {
                remarks
                    .skip(&format!("widths of doors that cannot be read, taken as {DOOR_WIDTH} m"));
            }
            doors.push((at, width.unwrap_or(DOOR_WIDTH) * metre));
        } else if name.is_none() {
            remarks.skip("points with no name of their own");
        }
        places.extend(name.map(|name| (name, at.flushed())));
    }
    let doors = Doors::new(doors, DOOR_SLACK * metre);
    for (feature, pick) in picked() {
        for part in &feature.parts {
            figures(feature, part, pick, &doors, metre)
                .into_iter()
                .try_for_each(|f| drawing.add(f))?;
        }
    }
    let shared = rooms::shared_edges(picked(), metre);
    // Where a file draws its walls, two rooms with none between them may be one open space.
    let has_walls = picked().any(|(feature, _)| feature.is("wall"));
    for (feature, edge) in shared.iter().filter(|_| options.guesses(Guess::Rooms)) {
        for wall in doors.cut(&[edge.from, edge.to]) {
            match has_walls {
                true => remarks.leave_unread(
                    "the edge between two rooms",
                    vec![Polygon::new(wall, Vec::new())],
                ),
                false => drawing.add(Figure {
                    name: Some("room".to_owned()),
                    ..Figure::new(vec![Contour::through(&wall, false)], feature.node.offset)
                })?,
            }
        }
    }
    if !shared.is_empty() && !has_walls && options.guesses(Guess::Rooms) {
        remarks.guess(
            Guess::Rooms,
            "it draws no walls, so rooms that lie side by side are parted by their outlines",
        );
    }
    let map = Map { places, geo_frame: frame, ..drawing.finish(remarks)? };
    let is_polygon = |part: &Part| matches!(part, Part::Polygon(_));
    if map.floor.is_empty() && picked().any(|(feature, _)| feature.parts.iter().any(is_polygon)) {
        remarks.warn(
            message!["its polygons are all solid: give the floor the property \"type\": \"floor\", or pick it with ", Setting::Floor],
        );
    }
    Ok(map)
}

/// The name of the coordinate system, which GeoJSON no longer has but QGIS still writes.
fn system<'a>(tree: &'a Tree) -> Option<(&'a Node, &'a str)> {
    let node = tree.root.get("crs")?.get("properties")?.get("name")?;
    Some((node, node.text()?))
}

fn is_web_mercator(system: &str) -> bool {
    [":3857", ":900913", ":3785", ":102100"].iter().any(|code| system.ends_with(code))
}

fn frame_of(tree: &Tree, bounds: Option<Bounds>) -> Result<Option<GeoFrame>, InputError> {
    let Some(bounds) = bounds else { return Ok(None) };
    let help = message!["if they are a plain plane, name their units with ", Setting::Units];
    let frame = GeoFrame::at(bounds.max).and(GeoFrame::at(bounds.min));
    // No datum is far enough from another to change a building's lengths.
    frame.filter(|_| bounds.extent() <= MAX_DEGREES).map(Some).ok_or_else(|| {
        let Bounds { min, max } = bounds;
        let cause =
            format!("its coordinates, from {min} to {max}, are not a building's in degrees");
        match system(tree) {
            Some((node, name)) => tree
                .place(node, InputError::new(format!("{cause}, but in {:?}", excerpt(name)), help)),
            None => InputError::new(cause, help),
        }
    })
}

fn tags(feature: &Feature, picker: &mut Picker) -> Vec<Tag> {
    let keys = [
        ("type", "type"),
        ("indoor", "type"),
        ("feature_type", "type"),
        ("layer", "layer"),
        ("name", "name"),
        ("id", "id"),
    ];
    keys.iter().filter_map(|&(key, kind)| Some(picker.tag(kind, &feature.property(key)?))).collect()
}

fn pick(feature: &Feature, tags: &[Tag], picker: &mut Picker) -> Pick {
    let chains = feature.parts.iter().flat_map(|part| match part {
        Part::Point(_) => &[],
        Part::Line(line) => std::slice::from_ref(line),
        Part::Polygon(rings) => rings,
    });
    picker.weigh(tags, chains.map(|chain| Figure::filled(chain, 0).edge_weight()).sum());
    match picker.pick(tags) {
        // Doors go only when they are named, or reading only the rooms would wall them up.
        Pick::Dropped if feature.is_door() && !picker.ignores(tags) => Pick::Kept,
        pick => pick,
    }
}

fn figures(feature: &Feature, part: &Part, pick: Pick, doors: &Doors, metre: f64) -> Vec<Figure> {
    let name = ["name", "indoor", "type", "feature_type"]
        .into_iter()
        .find_map(|key| feature.property(key));
    let figure =
        |contours| Figure { name: name.clone(), ..Figure::new(contours, feature.node.offset) };
    let walls = |line: &[Point]| -> Vec<Figure> {
        doors.cut(line).iter().map(|wall| figure(vec![Contour::through(wall, false)])).collect()
    };
    let role = match pick {
        Pick::Floor => Role::Floor,
        _ if feature.is_door() => Role::Door,
        _ if feature.is_floor() => Role::Floor,
        _ => Role::Obstacle,
    };
    match part {
        Part::Point(_) => Vec::new(),
        Part::Line(line) if role == Role::Door => {
            let pen = Some(Pen::wall(2.0 * DOOR_SLACK * metre));
            vec![Figure { role, pen, ..figure(vec![Contour::through(line, false)]) }]
        }
        Part::Line(line) if pick == Pick::Floor => {
            vec![Figure { role, ..figure(vec![Contour::through(line, false)]) }]
        }
        Part::Line(line) => walls(line),
        Part::Polygon(rings) => {
            let outlines = rings.iter().map(|ring| Contour::through(ring, true)).collect();
            let fill = Some(FillRule::NonZero);
            let mut figures = vec![Figure { role, fill, holes_follow: true, ..figure(outlines) }];
            // An outline that runs out along a line and back draws a wall.
            for stretch in
                rings.iter().filter(|_| role != Role::Door).flat_map(|ring| retraced(ring))
            {
                figures.extend(walls(&[stretch.from, stretch.to]));
            }
            for ring in rings.iter().filter(|_| feature.has("indoor", "room")) {
                figures.extend(walls(&[ring, &ring[..1]].concat()));
            }
            figures
        }
    }
}
