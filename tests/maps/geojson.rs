use nxtpath::{Map, Point};
use serde_json::{Value, json};

use super::{Scratch, assert_ground, common, length, read, remarks, sample};

fn square(x: f64, properties: Value) -> Value {
    let ring = [[x, 0.0], [x + 4.0, 0.0], [x + 4.0, 4.0], [x, 4.0], [x, 0.0]];
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}})
}

fn collection(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

#[test]
fn rooms_are_walled_except_at_their_doors() {
    let path = sample("everything.geojson");
    let map = Map::read(&path).unwrap();
    let Point { x, y } = map.place("way in").unwrap();
    assert_ground(
        &map,
        &[[x, y + 0.44], [x, y - 0.44], [8.37, 1.1]],
        &[[x, y - 0.46], [8.37, 3.0], [1.0, 3.4]],
    );
    assert!(length(&[&path], "1,1", "10,3").unwrap() > 10.0);
    assert_eq!(length(&[&path, "--ignore", "door"], "1,1", "10,3"), None);
}

#[test]
fn several_levels_need_a_choice() {
    let text = collection(&[
        square(0.0, json!({"indoor": "area", "level": "-1-1"})),
        square(4.0, json!({"indoor": "area", "level": "-1;2"})),
        square(0.0, json!({"building": "yes"})),
    ]);
    let path = Scratch::new();
    let path = path.write("a.geojson", text);
    let (code, error) = common::json(&["check", &path, "--units", "m"]);
    assert!(code == 2 && error["message"].as_str().unwrap().ends_with("-1, 0, 1, 2"), "{error}");
    let area = |level| {
        common::ok(&["check", &path, "--units", "m", "--level", level])["free_area"].clone()
    };
    assert_eq!([area("-1"), area("0.0")], [32.0, 16.0]);
}

#[test]
fn a_hairline_between_two_floors_is_no_wall() {
    let floors =
        |gap: f64| collection(&[0.0, 4.0 + gap].map(|x| square(x, json!({"type": "floor"}))));
    assert_ground(&read(&floors(2e-6), |o| o.units = "m".parse().ok()), &[[4.000_001, 2.0]], &[]);
    assert_ground(&read(&floors(0.01), |o| o.units = "m".parse().ok()), &[], &[[4.005, 2.0]]);
}

#[test]
fn a_route_is_exported_in_the_degrees_that_the_map_came_in() {
    let map = Map::read(sample("everything.geojson")).unwrap();
    for map in [Map::from_json(&map.to_json()).unwrap(), map] {
        let route: Value =
            map.route_geojson(&[Point::default(), map.place("way in").unwrap()]).parse().unwrap();
        let line: [Point; 2] =
            serde_json::from_value(route["features"][0]["geometry"]["coordinates"].clone())
                .unwrap();
        assert_eq!(line[0], Point::new(10.0, 60.0));
        assert!(line[1].distance(Point::new(10.0001, 60.00003)) < 1e-12);
    }
}

fn said(text: &str) -> String {
    remarks(&common::ok(&["check", &Scratch::new().write("a.geojson", text), "--units", "m"]))
}

#[test]
fn a_door_has_its_width_however_that_is_written() {
    let room = |width: &str| {
        let at = json!({"type": "Point", "coordinates": [4, 2]});
        let door = json!({"type": "Feature", "properties": {"door": "yes", "width": width}, "geometry": at});
        collection(&[square(0.0, json!({"indoor": "room"})), door])
    };
    for width in ["0.33", "0,33", "33 cm", "0.33m", "13\"", "1'1\""] {
        let map = read(&room(width), |options| options.units = "m".parse().ok());
        assert_ground(&map, &[[3.9999, 2.16]], &[[3.9999, 2.17]]);
    }
    assert!(said(&room("90")).contains("taken as 0.9 m"));
}

#[test]
fn a_lone_solid_and_web_mercator_bring_warnings() {
    assert!(said(&collection(&[square(0.0, json!({}))])).contains("all solid"));
    let mut plan = square(0.0, json!({"type": "floor"}));
    assert!(!said(&plan.to_string()).contains("all solid"));
    plan["crs"] = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}});
    assert!(said(&plan.to_string()).contains("too long"));
}
