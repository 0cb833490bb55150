//! Reads well-known text (OGC Simple Features): a `POLYGON` or `MULTIPOLYGON` of the free space.
//! Lines beside it are walls of no thickness.

use std::collections::HashSet;

use super::Remarks;
use crate::file::{InputError, excerpt};
use crate::geometry::{Point, Polygon, Segment, two_faced};
use crate::map::validate::{Fault, check_polygon, check_shape, encloses_nothing};
use crate::map::{Map, Obstacle, Shape, limits};

const KINDS: [&str; 5] =
    ["polygon", "multipolygon", "geometrycollection", "linestring", "multilinestring"];
const EXAMPLE: &str = "write it like POLYGON ((0 0, 400 0, 400 300, 0 0))";

pub(super) fn read(text: &str, remarks: &mut Remarks) -> Result<Map, InputError> {
    let mut parser = Parser {
        text,
        at: 0,
        dimensions: None,
        vertices: 0,
        polygons: Vec::new(),
        walls: Vec::new(),
    };
    if is_table(text) {
        parser.rows()?;
        if let count @ 2.. = parser.polygons.len() {
            remarks.warn(format!("each of the table's {count} polygons is read as floor"));
        }
        return parser.into_map(remarks);
    }
    if parser.take_word("srid") {
        parser.expect(b'=')?;
        let code = parser.number()?;
        parser.expect(b';')?;
        remarks.warn(format!("SRID {code} is not applied: the coordinates are read as a plane"));
    }
    parser.geometry(0)?;
    // Some programs write one geometry a line.
    while parser.peek().is_some() {
        parser.geometry(0)?;
    }
    parser.into_map(remarks)
}

/// Whether it has a header, or columns after its first geometry.
fn is_table(text: &str) -> bool {
    let line = text.trim_start().lines().next().unwrap_or_default();
    let head = line.chars().take(20).collect::<String>().to_lowercase();
    let after = line.rsplit_once(')').map_or("", |(_, after)| after.trim_end());
    let has_columns = after.len() > 1
        && after.starts_with(['\t', ',', ';', '|'])
        && line.matches('(').count() == line.matches(')').count();
    has_columns
        || (!KINDS.iter().chain(&["srid="]).any(|kind| head.starts_with(kind))
            && next_geometry(text).is_some())
}

/// The offset of the first keyword that begins a geometry.
fn next_geometry(text: &str) -> Option<usize> {
    text.match_indices('(').find_map(|(open, _)| {
        let before = text[..open].trim_end_matches([' ', 'z', 'Z', 'm', 'M']);
        let start = before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
        KINDS.iter().any(|kind| before[start..].eq_ignore_ascii_case(kind)).then_some(start)
    })
}

/// The map whose free space is `polygons`, each with its offset in `text`.
pub(super) fn free_space(
    polygons: Vec<(usize, Polygon)>,
    text: &str,
    remarks: &mut Remarks,
) -> Result<Map, InputError> {
    let mut map = Map::default();
    let alone = polygons.len() == 1;
    for (offset, polygon) in polygons {
        match check_polygon(&polygon) {
            Ok(()) => map.floor.push(polygon),
            Err(Fault::StrayHole(at)) if alone => {
                remarks.warn(format!(
                    "a hole leaves the outline or overlaps another at {at}; each is an obstacle"
                ));
                map.floor.push(polygon);
                map.holes_to_obstacles();
            }
            Err(fault) => return Err(fault.in_polygon("the polygon").at_offset(text, offset)),
        }
    }
    if map.floor.is_empty() {
        return Err(InputError::new("the geometry is empty of polygons", EXAMPLE).at_line(1));
    }
    map.mark_polygons_valid();
    Ok(map)
}

/// The edges that two of the polygons both have, and which their union therefore lacks.
pub(super) fn shared_edges(polygons: &[Polygon]) -> Vec<Segment> {
    if polygons.len() < 2 {
        return Vec::new();
    }
    let edges_of = |polygon: &Polygon| polygon.edges().collect::<Vec<_>>();
    let mut shared = two_faced(&polygons.iter().flat_map(edges_of).collect::<Vec<_>>());
    if !shared.is_empty() {
        let own = polygons.iter().flat_map(|polygon| two_faced(&edges_of(polygon)));
        let own: HashSet<_> = own.map(Segment::key).collect();
        shared.retain(|edge| !own.contains(&edge.key()));
    }
    shared
}

impl Map {
    /// Makes obstacles of the holes in a floor that is one polygon. The free space stays the same.
    pub(crate) fn holes_to_obstacles(&mut self) {
        if let [floor] = &mut self.floor[..] {
            let solid = |ring: &[Point]| Polygon::new(ring.to_vec(), Vec::new());
            let shape = |hole: &Vec<Point>| match encloses_nothing(hole) {
                true => Shape::Wall { points: [&hole[..], &hole[..1]].concat(), thickness: 0.0 },
                false => Shape::Polygon(solid(hole)),
            };
            let holes = floor.holes().iter().map(shape).map(Obstacle::new);
            self.obstacles.extend(holes);
            *floor = solid(floor.outline());
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// How many numbers each point of the present geometry has, once that is known.
    dimensions: Option<usize>,
    vertices: usize,
    polygons: Vec<(usize, Polygon)>,
    walls: Vec<Obstacle>,
}

impl Parser<'_> {
    fn into_map(self, remarks: &mut Remarks) -> Result<Map, InputError> {
        let mut map = free_space(self.polygons, self.text, remarks)?;
        if !self.walls.is_empty() {
            remarks.note(format!("lines, read as walls of no thickness: {}", self.walls.len()));
        } else if let Some(Segment { from, to }) = shared_edges(&map.floor).first() {
            remarks.warn(format!(
                "two polygons share the edge from {from} to {to}, and are joined there; if it is a wall, add it as a LINESTRING"
            ));
        }
        map.obstacles.extend(self.walls);
        Ok(map)
    }
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        while bytes.get(self.at).is_some_and(u8::is_ascii_whitespace) {
            self.at += 1;
        }
        bytes.get(self.at).copied()
    }

    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.peek();
        let ahead = self.text.get(self.at..self.at + word.len());
        let found = ahead.is_some_and(|ahead| ahead.eq_ignore_ascii_case(word));
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn expected(&self, what: &str) -> InputError {
        let before = &self.text[..self.at];
        let column = before.len() - before.rfind('\n').map_or(0, |end| end + 1) + 1;
        let error = match self.text[self.at..].split_whitespace().next() {
            None => InputError::new(
                format!("the file is cut short where {what} should follow"),
                "close every bracket, or copy the file again",
            ),
            Some(found) => InputError::new(
                format!("expected {what} at column {column}, but found {:?}", excerpt(found)),
                EXAMPLE,
            ),
        };
        error.at_offset(self.text.trim_end(), self.at)
    }

    fn expect(&mut self, byte: u8) -> Result<(), InputError> {
        if self.take(byte) { Ok(()) } else { Err(self.expected(&format!("'{}'", byte as char))) }
    }

    fn number(&mut self) -> Result<f64, InputError> {
        self.peek();
        let rest = &self.text[self.at..];
        let in_number = |byte: &u8| byte.is_ascii_alphanumeric() || b".-+".contains(byte);
        let length = rest.bytes().take_while(in_number).count();
        let value = rest[..length].parse().ok().filter(|value: &f64| value.abs() <= Point::LIMIT);
        let value = value.ok_or_else(|| self.expected("a finite number no larger than 1e12"))?;
        self.at += length;
        Ok(value)
    }

    /// `EMPTY`, or items between brackets.
    fn list(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        if self.take_word("empty") {
            return Ok(());
        }
        self.expect(b'(')?;
        item(self)?;
        while self.take(b',') {
            item(self)?;
        }
        self.expect(b')')
    }

    /// Reads every geometry in a table, whatever stands between them.
    fn rows(&mut self) -> Result<(), InputError> {
        while let Some(ahead) = next_geometry(&self.text[self.at..]) {
            self.at += ahead;
            self.geometry(0)?;
        }
        Ok(())
    }

    fn geometry(&mut self, depth: usize) -> Result<(), InputError> {
        limits::check_nesting(depth)?;
        let kind = KINDS.into_iter().find(|kind| self.take_word(kind));
        let kind = kind.ok_or_else(|| self.expected("POLYGON or MULTIPOLYGON"))?;
        let extra = usize::from(self.take_word("z")) + usize::from(self.take_word("m"));
        self.dimensions = (extra > 0).then_some(2 + extra);
        match kind {
            "polygon" => self.polygon(),
            "multipolygon" => self.list(Self::polygon),
            "linestring" => self.wall(),
            "multilinestring" => self.list(Self::wall),
            _ => self.list(|parser| parser.geometry(depth + 1)),
        }
    }

    fn polygon(&mut self) -> Result<(), InputError> {
        self.peek();
        let (offset, mut rings) = (self.at, Vec::new());
        self.list(|parser| {
            let mut ring = Vec::new();
            parser.list(|parser| parser.point().map(|point| ring.push(point)))?;
            rings.extend((!ring.is_empty()).then_some(ring));
            Ok(())
        })?;
        if !rings.is_empty() {
            self.polygons.push((offset, Polygon::new(rings.remove(0), rings)));
        }
        Ok(())
    }

    fn wall(&mut self) -> Result<(), InputError> {
        self.peek();
        let (offset, mut points) = (self.at, Vec::new());
        self.list(|parser| parser.point().map(|point| points.push(point.flushed())))?;
        if !points.is_empty() {
            let wall = Shape::Wall { points, thickness: 0.0 };
            check_shape(&wall, "the line").map_err(|error| error.at_offset(self.text, offset))?;
            self.walls.push(Obstacle::new(wall));
        }
        Ok(())
    }

    fn point(&mut self) -> Result<Point, InputError> {
        let point = Point::new(self.number()?, self.number()?);
        // The first point sets the dimensions, so that a comma left out is not read as a height.
        let mut count = 2;
        while self.dimensions.map_or_else(
            || count < 3 && !matches!(self.peek(), Some(b',' | b')')),
            |dimensions| count < dimensions,
        ) {
            self.number()?;
            count += 1;
        }
        self.dimensions = Some(count);
        self.vertices += 1;
        limits::check_vertices(self.vertices)?;
        Ok(point)
    }
}
