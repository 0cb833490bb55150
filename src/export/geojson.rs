//! A path as GeoJSON.

use serde_json::json;

use crate::geometry::{Point, chain_length};
use crate::map::{Map, Units};

impl Map {
    /// A route as a GeoJSON line in the coordinates that the map came in: degrees for a map that
    /// was read from degrees, and otherwise the map's own.
    pub fn route_geojson(&self, path: &[Point]) -> String {
        let metres = self.units.unwrap_or(Units::M).millimetres() / 1000.0;
        let as_read = |&p: &Point| self.geo_frame.map_or(p, |frame| frame.degrees(p * metres));
        let mut coordinates: Vec<Point> = path.iter().map(as_read).collect();
        if let [only] = coordinates[..] {
            // A LineString needs two positions.
            coordinates.push(only);
        }
        let route = json!({
            "type": "Feature",
            "properties": {"name": "route", "length": chain_length(path), "units": self.units},
            "geometry": {"type": "LineString", "coordinates": coordinates},
        });
        format!("{}\n", json!({"type": "FeatureCollection", "features": [route]}))
    }
}
