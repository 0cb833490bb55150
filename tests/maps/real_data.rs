//! Files as users have them, from the folder that `NXTPATH_DATA` names.

use std::path::Path;

use nxtpath::{FreeSpace, Map, Planner, Point};

use super::{Scratch, common};

fn files(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(
            |path| if path.is_dir() { files(&path) } else { vec![path.display().to_string()] },
        )
        .collect()
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn every_file_passes_check_and_converts_to_the_same_floor() {
    let kinds = [".yaml", ".svg", ".dxf", ".map", ".geojson", ".pol"];
    let all =
        ["formats", "galleries"].into_iter().flat_map(|name| files(common::data(name).as_ref()));
    let maps: Vec<String> =
        all.filter(|path| kinds.iter().any(|kind| path.ends_with(kind))).collect();
    assert!(maps.len() > 50);
    let folder = Scratch::new();
    let converted = folder.path("a.json");
    for path in &maps {
        let storeys = path.contains("caserne") || path.contains("gare-de-l-est");
        let map =
            [&[path.as_str()][..], if storeys { &["--level", "0"][..] } else { &[] }].concat();
        common::ok(&[&["convert", "-o", &converted], &map[..]].concat());
        let [source, copy] =
            [map, vec![&converted]].map(|map| common::ok(&[&["check"], &map[..]].concat()));
        let [area, same] = [&source, &copy].map(|check| check["free_area"].as_f64().unwrap());
        assert!(area > 0.0 && (area - same).abs() <= 1e-9 * area, "{path}: {area} and {same}");
        assert_eq!(source["parts"], copy["parts"], "{path}");
    }
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn a_robot_gets_from_room_to_room_in_a_file_of_each_kind() {
    // The lengths are our own, of routes whose pictures show them going through the doors.
    for (file, flags, length) in [
        ("svg/apartment.svg", "--scale 70 --from 2600,4000 --to 5495,3600", 3329.0),
        ("dxf/floorplan.dxf", "--only A-WALL --units in --from -560,250 --to -100,250", 515.3),
        ("geojson/westport-house-floor-gf.geojson", "--from 20,10 --to 33,20", 30.53),
        ("ros/small_house/map.yaml", "--from -7,-2 --to 7,-3", 14.21),
        ("ros/building_31.png", "--resolution 5cm --from 1200,1809 --to 2600,1500", 1761.0),
        ("movingai/arena2.map", "--units ft --from 110,10 --to 260,190", 265.2),
    ] {
        let path = common::data(&format!("formats/{file}"));
        let plan = common::ok(&[vec!["plan", &path], flags.split(' ').collect()].concat());
        let found = common::number(&plan["length"]);
        assert!((found / length - 1.0).abs() < 0.005, "{file}: {found}");
    }
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn real_plans_give_their_routes_with_at_most_the_suggested_flags() {
    // Each length is that of a route whose picture shows it going through the doors.
    for (file, flags, length) in [
        ("plans/mall-floor-plan.svg", "--scale 150 --from 20000,25300 --to 28000,18000", 37_400.0),
        ("plans/robot-house.svg", "--from 2500,11500 --to 4000,7500", 4272.0),
        ("plans/campus-levels.geojson", "--level 0 --from 50,88 --to 117,25", 108.0),
        ("plans/wipeout_door.dxf", "--units mm --from 10000,7000 --to 10200,6300", 728.0),
        ("plans/flat-sweet-home-3d.svg", "--from 6300,16500 --to 5000,4000", 13_500.0),
        ("plans/vacuum-map.png", "--resolution 2cm --from 560,835 --to 1000,550 --radius 0", 614.0),
        ("plans/hotel-L1.png", "--resolution 5cm --from 1200,3200 --to 1800,900", 2570.0),
        (
            "plans/valetudo-d9.png",
            "--resolution 12.5mm --from 12000,18150 --to 13188,22425",
            12_870.0,
        ),
        ("plans/valetudo-old.png", "--resolution 12.5mm --from 4125,11325 --to 4125,5325", 7779.0),
        ("plans/barcelona.dxf", "--from 12,12 --to 37,8", 26.71),
        ("formats/svg/museum.svg", "--scale 400 --from 20000,88000 --to 62000,72000", 74_700.0),
        ("formats/svg/hacdc.svg", "--scale 56.6 --from 2600,10300 --to 3900,2800", 7620.0),
        ("formats/svg/home.svg", "--scale 270 --from 4800,15200 --to 8600,12400", 6487.0),
        ("formats/svg/metalab.svg", "--scale 100 --from 7560,6830 --to 25200,7425", 18_125.0),
    ] {
        let path = common::data(file);
        let plan = [vec!["plan", &path], flags.split(' ').collect()].concat();
        let first = common::json(&plan).1;
        let found =
            common::number(&first.get("suggestions").map_or(&first, |all| &all[0])["length"]);
        assert!((found / length - 1.0).abs() < 0.02, "{file}: {found}");
    }
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn the_clutter_of_a_laser_scan_is_no_door_swing() {
    let check = common::ok(&[
        "check",
        &common::data("formats/ros/stata_basement.png"),
        "--resolution",
        "5cm",
    ]);
    assert!(!check["notes"].to_string().contains("swings"), "{}", check["notes"]);
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn a_movingai_scenario_gives_its_published_lengths() {
    let path = common::data("formats/movingai/AcrosstheCape.map");
    let planner = Planner::new(&Map::read(&path).unwrap(), 0.0).unwrap();
    let scenario = std::fs::read_to_string(path + ".scen").unwrap();
    let rows: Vec<Vec<f64>> = (scenario.lines().skip(1))
        .map(|line| line.split_whitespace().skip(4).map(|cell| cell.parse().unwrap()).collect())
        .collect();
    assert_eq!(rows.len(), 201);
    for row in rows {
        let found = planner
            .shortest(Point::new(row[0], row[1]), Point::new(row[2], row[3]))
            .unwrap()
            .length();
        assert!((found - row[4]).abs() < 1e-8, "{row:?}: {found}");
    }
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn a_ros_map_lies_where_its_reference_outline_does() {
    let scan = Map::read(common::data("formats/ros/willow-2010-02-18-0.10.yaml")).unwrap();
    let reference = FreeSpace::new(&Map::read(common::data("routes/willow.wkt")).unwrap()).unwrap();
    let largest = scan.floor.iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap();
    assert!((largest.area() - reference.area()).abs() < 1e-6);
    assert!(largest.outline().iter().all(|&corner| reference.clearance(&[corner]) < 1e-9));
}
