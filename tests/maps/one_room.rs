//! One lopsided room gives one route, in every format and however it was saved.

use image::{GrayImage, Luma};
use nxtpath::{FreeSpace, Map, Point};

use super::{Scratch, common, length, sample};

const ROUTE: [[f64; 2]; 5] =
    [[400.0, 400.0], [1000.0, 2000.0], [1200.0, 2000.0], [2600.0, 900.0], [3600.0, 1900.0]];

/// `mm` is the size of the map's unit, and `slack` the format's resolution in millimetres.
#[track_caller]
fn assert_route(map: &[&str], mm: f64, slack: f64) {
    let exact: f64 = ROUTE.windows(2).map(|leg| Point::from(leg[0]).distance(leg[1].into())).sum();
    let error = |map: &[&str], mirror: fn([f64; 2]) -> [f64; 2]| {
        let [from, to] =
            [ROUTE[0], ROUTE[4]].map(mirror).map(|[x, y]| format!("{},{}", x / mm, y / mm));
        length(map, &from, &to).map_or(f64::INFINITY, |found| (found * mm - exact).abs())
    };
    let found = error(map, |p| p);
    assert!(found <= slack, "{map:?} is off by {found} mm");
    assert!(error(map, |[x, y]| [x, 3000.0 - y]) > 300.0, "{map:?} upside down");
    assert!(error(map, |[x, y]| [4000.0 - x, y]) > 300.0, "{map:?} left for right");
    let folder = Scratch::new();
    let converted = folder.path("converted.json");
    common::ok(&[&["convert", "-o", &converted], map].concat());
    assert!((error(&[&converted], |p| p) - found).abs() < 1e-9, "{map:?} converted");
}

/// The room in pixels of 10 mm, with its top row first.
fn picture() -> GrayImage {
    let space = FreeSpace::new(&Map::read(sample("room.json")).unwrap()).unwrap();
    GrayImage::from_fn(400, 300, |x, row| {
        let centre = Point::new(f64::from(10 * x + 5), f64::from(2995 - 10 * row));
        Luma([if space.contains(centre) { 254 } else { 0 }])
    })
}

#[test]
fn drawn_formats_give_the_same_route() {
    assert_route(&[&sample("room.json")], 1.0, 1e-9);
    assert_route(&[&sample("room.wkt")], 1.0, 1e-9);
    assert_route(&[&sample("room.pol")], 1.0, 1e-9);
    assert_route(&[&sample("room.svg"), "--scale", "20"], 1.0, 1e-9);
    assert_route(&[&sample("room.geojson"), "--units", "mm"], 1.0, 1e-9);
    assert_route(&[&sample("room.dxf")], 10.0, 3.0);
}

#[test]
fn degrees_give_the_same_route() {
    fn to_degrees(value: &mut serde_json::Value) {
        // At 60 degrees north a degree is 55,800 m eastwards and 111,412 m northwards.
        if let Ok([x, y]) = serde_json::from_value::<[f64; 2]>(value.clone()) {
            *value = serde_json::json!([10.0 + x / 55_800e3, 60.0 + y / 111_412e3]);
        } else if let Some(items) = value.as_array_mut() {
            items.iter_mut().for_each(to_degrees);
        } else if let Some(entries) = value.as_object_mut() {
            entries.values_mut().for_each(to_degrees);
        }
    }
    let mut room = serde_json::from_slice(&std::fs::read(sample("room.geojson")).unwrap()).unwrap();
    to_degrees(&mut room);
    assert_route(&[&Scratch::new().write("room.json", room.to_string())], 1000.0, 0.1);
}

#[test]
fn pixel_formats_give_the_same_route() {
    let (folder, picture) = (Scratch::new(), picture());
    for name in ["room.png", "room.jpg", "room.pgm", "room.bmp"] {
        picture.save(folder.path(name)).unwrap();
        assert_route(&[&folder.path(name), "--resolution", "10mm"], 1.0, 40.0);
    }
    let yaml =
        "image: room.pgm\nresolution: 0.01\norigin: [0, 0, 0]\nnegate: 0\nfree_thresh: 0.196\n";
    assert_route(&[&folder.write("room.yaml", yaml)], 1000.0, 40.0);
    let cell = |pixel: &Luma<u8>| if pixel[0] > 0 { '.' } else { '@' };
    let rows: Vec<String> = picture.rows().rev().map(|row| row.map(cell).collect()).collect();
    let grid = format!("type octile\nheight 300\nwidth 400\nmap\n{}\n", rows.join("\n"));
    assert_route(&[&folder.write("room.map", grid)], 10.0, 40.0);
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    let folder = Scratch::new();
    folder.write("scan.pgm", std::fs::read(sample("scan.pgm")).unwrap());
    let names = [
        "room.json",
        "room.wkt",
        "room.pol",
        "room.svg",
        "room.dxf",
        "everything.geojson",
        "grid.map",
        "scan.yaml",
    ];
    for name in names {
        let (text, clean) =
            (std::fs::read_to_string(sample(name)).unwrap(), Map::read(sample(name)).unwrap());
        let marked = format!("\u{feff}{text}");
        let saved: [Vec<u8>; 7] = [
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace('\n', "\r\n").into(),
            format!("\n\n{text}\n \n").into(),
            text.replace('\n', "\n\n").into(),
        ];
        for (way, bytes) in saved.iter().enumerate() {
            for file in [format!("{}.txt", name.to_uppercase()), "plain".to_owned()] {
                assert_eq!(
                    Map::read(folder.write(&file, bytes)).as_ref(),
                    Ok(&clean),
                    "{name}, way {way}"
                );
            }
        }
    }
    let shouted = r#"{"UNITS": "MM", "Obstacles": [{"RECT": [0, 0, 1, 1]}]}"#;
    assert_eq!(Map::from_json(shouted).unwrap(), Map::from_json(&shouted.to_lowercase()).unwrap());
}
