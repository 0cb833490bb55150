//! Writes the JSON map, laid out for a person to edit.

use super::json::VERSION;
use crate::geometry::{Point, Polygon};
use crate::map::{Location, Map, Obstacle, SavedStop, SavedTrip, Shape};

/// A list of points that is longer than this is broken into lines.
const LINE_WIDTH: usize = 88;

impl Map {
    /// The map in the JSON map format. [`Map::from_json`] reads it back exactly.
    pub fn to_json(&self) -> String {
        let mut fields = vec![("version", VERSION.to_string())];
        fields.extend(self.units.map(|units| ("units", format!("\"{units}\""))));
        fields.extend(self.geo_frame.map(|frame| ("geo_origin", point(frame.origin()))));
        match &self.floor[..] {
            [] => {}
            [only] if only.holes().is_empty() => fields.push(("boundary", points(only.outline()))),
            several => fields.push(("floor", block("[]", several.iter().map(polygon)))),
        }
        fields.push(("obstacles", block("[]", self.obstacles.iter().map(obstacle))));
        if !self.places.is_empty() {
            let place = |(name, at): &(String, Point)| format!("{}: {}", text(name), point(*at));
            fields.push(("places", block("{}", self.places.iter().map(place))));
        }
        fields.extend(self.start.as_ref().map(|start| ("start", location(start))));
        fields.extend(self.heading.map(|heading| ("heading", heading.to_string())));
        fields.extend(self.goal.as_ref().map(|goal| ("goal", location(goal))));
        if !self.trips.is_empty() {
            fields.push(("trips", block("{}", self.trips.iter().map(trip))));
        }
        object(&fields) + "\n"
    }
}

fn object(fields: &[(&str, String)]) -> String {
    block("{}", fields.iter().map(|(key, value)| format!("\"{key}\": {value}")))
}

fn trip(trip: &SavedTrip) -> String {
    let (number, flag) = (
        |value: Option<f64>| value.map(|value| value.to_string()),
        |set: bool| set.then(|| "true".to_owned()),
    );
    let fields = [
        ("start", trip.start.as_ref().map(location)),
        ("heading", number(trip.heading)),
        ("robot", trip.robot.as_deref().map(text)),
        ("objective", trip.objective.as_deref().map(text)),
        ("stops", Some(block("[]", trip.stops.iter().map(stop)))),
        ("best_order", flag(trip.best_order)),
        ("keep_last", flag(trip.keep_last)),
        ("return", flag(trip.come_home)),
        ("reverse", flag(trip.reverse)),
        ("end_heading", number(trip.end_heading)),
        ("pause", number(trip.pause)),
        ("margin", number(trip.margin)),
        ("risk", number(trip.risk)),
    ];
    let given: Vec<_> = fields.into_iter().filter_map(|(key, value)| Some((key, value?))).collect();
    format!("{}: {}", text(&trip.name), object(&given))
}

fn stop(SavedStop { at, heading, steps }: &SavedStop) -> String {
    let mut more = heading.map(|heading| format!(", \"heading\": {heading}")).unwrap_or_default();
    if !steps.is_empty() {
        more += &format!(
            ", \"do\": [{}]",
            steps.iter().map(|line| text(line)).collect::<Vec<_>>().join(", ")
        );
    }
    if more.is_empty() { location(at) } else { format!("{{\"at\": {}{more}}}", location(at)) }
}

/// One item a line, between two `brackets`.
fn block(brackets: &str, items: impl Iterator<Item = String>) -> String {
    let (open, close) = brackets.split_at(1);
    let mut text = open.to_owned();
    for item in items {
        text += if text == open { "\n  " } else { ",\n  " };
        text += &item.replace('\n', "\n  ");
    }
    if text != open {
        text.push('\n');
    }
    text + close
}

fn text(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn point(Point { x, y }: Point) -> String {
    format!("[{x}, {y}]")
}

fn location(location: &Location) -> String {
    match location {
        Location::At(at) => point(*at),
        Location::Named(name) => text(name),
    }
}

fn points(points: &[Point]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in points.iter().map(|&p| point(p)) {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < LINE_WIDTH => line.extend([", ", &item]),
            _ => lines.push(item),
        }
    }
    match &lines[..] {
        [only] => format!("[{only}]"),
        _ => block("[]", lines.into_iter()),
    }
}

fn polygon_fields(polygon: &Polygon) -> String {
    let outline = format!("\"polygon\": {}", points(polygon.outline()));
    match polygon.holes() {
        [] => outline,
        holes => format!("{outline}, \"holes\": {}", block("[]", holes.iter().map(|h| points(h)))),
    }
}

fn polygon(polygon: &Polygon) -> String {
    match polygon.holes() {
        [] => points(polygon.outline()),
        _ => format!("{{{}}}", polygon_fields(polygon)),
    }
}

fn obstacle(obstacle: &Obstacle) -> String {
    let flags = [(obstacle.soft, r#", "soft": true"#), (obstacle.movable, r#", "movable": true"#)];
    let flags: String = flags.into_iter().filter_map(|(set, text)| set.then_some(text)).collect();
    let shape = match &obstacle.shape {
        Shape::Polygon(shape) if obstacle.name.is_none() && flags.is_empty() => {
            return polygon(shape);
        }
        Shape::Polygon(shape) => polygon_fields(shape),
        Shape::Rect { corner: Point { x, y }, width, height, rotate } => {
            let turn =
                if *rotate == 0.0 { String::new() } else { format!(", \"rotate\": {rotate}") };
            format!("\"rect\": [{x}, {y}, {width}, {height}]{turn}")
        }
        Shape::Circle { centre: Point { x, y }, radius } => {
            format!("\"circle\": [{x}, {y}, {radius}]")
        }
        Shape::Wall { points: line, thickness } => {
            format!("\"wall\": {}, \"thickness\": {thickness}", points(line))
        }
    };
    match &obstacle.name {
        Some(name) => format!("{{\"name\": {}, {shape}{flags}}}", text(name)),
        None => format!("{{{shape}{flags}}}"),
    }
}
