//! A room as its user describes it.

use super::geo_frame::GeoFrame;
use super::length::MINUS_SIGNS;
use super::validate::Checked;
use super::{Location, SavedTrip, Shape, Units, Unread, rounded, signed_length};
use crate::file::{InputError, InputErrorKind, Setting, closest, excerpt, message};
use crate::geometry::{Point, Polygon};

/// A room: its floor, what stands on it, and its named places.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// The unit of all coordinates, where it is known.
    pub units: Option<Units>,
    /// The polygons whose union is the floor. With none, the plane is open.
    pub floor: Vec<Polygon>,
    /// What stands on the floor. Obstacles may overlap, touch, nest and cross its edge.
    pub obstacles: Vec<Obstacle>,
    /// Named points, in the file's order.
    pub places: Vec<(String, Point)>,
    /// Where routes start unless told otherwise.
    pub start: Option<Location>,
    /// The way the robot faces at the start, in degrees counter-clockwise from +x.
    pub heading: Option<f64>,
    /// Where routes end unless told otherwise.
    pub goal: Option<Location>,
    /// Named trips, in the file's order.
    pub trips: Vec<SavedTrip>,
    /// Where on the globe the map lies, if it was read from degrees.
    pub(crate) geo_frame: Option<GeoFrame>,
    pub(crate) checked: Checked,
    pub(crate) unread: Unread,
}

/// Something that a route must go round.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Obstacle {
    /// What pictures and messages call it.
    pub name: Option<String>,
    /// The ground that it covers.
    pub shape: Shape,
    /// Whether it returns no echo and gives when pushed, as a sofa does.
    pub soft: bool,
    /// Whether it may have been moved, as a chair may, so that no fix relies on it.
    pub movable: bool,
}

impl Obstacle {
    /// An obstacle with no name.
    pub fn new(shape: Shape) -> Self {
        Self { name: None, shape, soft: false, movable: false }
    }

    /// What a message calls the obstacle at `index` of a map's list.
    pub(crate) fn title(&self, index: usize) -> String {
        match &self.name {
            Some(name) => format!("the obstacle {name:?}"),
            None => format!("obstacle {}", index + 1),
        }
    }
}

impl Map {
    /// The corners of the floor and the obstacles, before they are united.
    pub(crate) fn vertex_count(&self) -> usize {
        let floor = self.floor.iter().flat_map(Polygon::rings).map(<[Point]>::len);
        floor.chain(self.obstacles.iter().map(|o| o.shape.vertex_count(self.units))).sum()
    }

    pub(crate) fn place_points(&self) -> Vec<Point> {
        self.places.iter().map(|&(_, at)| at).collect()
    }

    pub(crate) fn units_for_motion(&self) -> Result<Units, InputError> {
        self.units.ok_or_else(Units::missing_for_motion)
    }

    /// The coordinates of a location. Names match whatever their case.
    pub fn locate(&self, location: &Location) -> Result<Point, InputError> {
        match location {
            Location::At(point) => Ok(*point),
            Location::Named(name) => self.place(name).or_else(|unknown| {
                // Coordinates with units, such as 3m,40cm, mean something only in a map.
                let is_number = |part: &str| {
                    part.trim_start().starts_with(|c: char| {
                        c.is_numeric() || "+.".contains(c) || MINUS_SIGNS.contains(&c)
                    })
                };
                let (x, y) = name
                    .split_once(',')
                    .filter(|(x, y)| is_number(x) && is_number(y))
                    .ok_or(unknown)?;
                Ok(Point::new(signed_length(x, self.units)?, signed_length(y, self.units)?)
                    .flushed())
            }),
        }
    }

    /// The coordinates of the place called `name`.
    pub fn place(&self, name: &str) -> Result<Point, InputError> {
        let exact = self.places.iter().find(|(known, _)| known == name);
        let any_case =
            || self.places.iter().find(|(known, _)| known.to_lowercase() == name.to_lowercase());
        if let Some(&(_, point)) = exact.or_else(any_case) {
            return Ok(point);
        }
        let names: Vec<&str> = self.places.iter().map(|(known, _)| known.as_str()).collect();
        let help = match closest(name, names.iter().copied()) {
            Some(meant) => format!("did you mean {meant:?}?"),
            None if names.is_empty() => "the map names no places; give the point as X,Y".to_owned(),
            None => format!("give X,Y or one of: {}", names.join(", ")),
        };
        Err(InputError::new(format!("the map has no place called {name:?}"), help)
            .of_kind(InputErrorKind::UnknownName))
    }

    /// A warning, if `path` crosses something that the map's file has but its reader left out,
    /// such as a picture or a hatch, which may be a wall.
    pub fn warning_about(&self, path: &[Point]) -> Option<String> {
        Some(match self.unread.met_by(path)? {
            (what, Some(at)) => format!(
                "at {},{} the route crosses {what}, which was left out and may be a wall",
                rounded(at.x, 4),
                rounded(at.y, 4)
            ),
            (what, None) => {
                format!("the route may cross {what}, which was left out and may be a wall")
            }
        })
    }

    /// The earlier name of [`Self::warning_about`].
    pub fn doubt_about(&self, path: &[Point]) -> Option<String> {
        self.warning_about(path)
    }

    /// The trip called `name`, in any case.
    pub fn trip(&self, name: &str) -> Result<&SavedTrip, InputError> {
        let exact = self.trips.iter().find(|trip| trip.name == name);
        let any_case =
            || self.trips.iter().find(|trip| trip.name.to_lowercase() == name.to_lowercase());
        exact.or_else(any_case).ok_or_else(|| {
            let names: Vec<&str> = self.trips.iter().map(|trip| trip.name.as_str()).collect();
            let help = match closest(name, names.iter().copied()) {
                Some(meant) => format!("did you mean {meant:?}?").into(),
                None if names.is_empty() => {
                    message![r#"the map has no "trips"; give the stops with "#, Setting::Stops]
                }
                None => format!("give one of: {}", names.join(", ")).into(),
            };
            InputError::new(format!("the map has no trip called {:?}", excerpt(name)), help)
                .of_kind(InputErrorKind::UnknownName)
        })
    }
}
