//! Between degrees on the globe and metres on a map.

use crate::geometry::Point;

/// The WGS 84 ellipsoid.
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// A plane with the globe's own scale at its origin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct GeoFrame {
    /// Longitude and latitude.
    origin: Point,
    metres_a_degree: Point,
}

impl GeoFrame {
    pub(crate) fn at(origin: Point) -> Option<Self> {
        let (sin, cos) = origin.y.to_radians().sin_cos();
        let eccentricity_squared = FLATTENING * (2.0 - FLATTENING);
        let bulge = 1.0 - eccentricity_squared * sin * sin;
        let across = EQUATORIAL_RADIUS / bulge.sqrt();
        let along = across * (1.0 - eccentricity_squared) / bulge;
        let metres_a_degree = Point::new((across * cos).to_radians(), along.to_radians());
        (origin.x.abs() <= 180.0 && origin.y.abs() < 90.0)
            .then_some(Self { origin, metres_a_degree })
    }

    /// The longitude and latitude of a point of EPSG:3857.
    pub(crate) fn degrees_of_web_mercator(point: Point) -> Point {
        let Point { x, y } = point * EQUATORIAL_RADIUS.recip();
        Point::new(x.to_degrees(), y.sinh().atan().to_degrees())
    }

    pub(crate) fn origin(self) -> Point {
        self.origin
    }

    pub(crate) fn metres(self, degrees: Point) -> Point {
        let (offset, scale) = (degrees - self.origin, self.metres_a_degree);
        Point::new(offset.x * scale.x, offset.y * scale.y)
    }

    pub(crate) fn degrees(self, metres: Point) -> Point {
        let scale = self.metres_a_degree;
        self.origin + Point::new(metres.x / scale.x, metres.y / scale.y)
    }
}
