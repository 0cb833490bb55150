//! Faults that fuzzing found.

use fastrand::Rng;

use super::read;
use crate::file::decode_in_place;
use crate::formats::ReadOptions;
use crate::map::{Map, Units};

#[test]
fn what_fuzzing_found_stays_fixed() {
    let svg = |body: &str| {
        let text = format!("<svg width='400' height='300'>{body}</svg>");
        read(text.as_bytes(), &[], &ReadOptions::default())
    };
    // A pen far wider than its curves: all its pieces cross each other.
    let wide = "<path d='M0 0c20 0 30 20 30 40s10 30 30 30q10 20 30 0t30 0' stroke='red' stroke-width='65536'/>";
    for width in ["65536", "1e11"] {
        assert!(svg(&wide.replace("65536", width)).unwrap().vertex_count() < 5000);
    }
    let needles = wide.replace("stroke-width='65536'", "transform='scale(1 1e6)'");
    assert!(svg(&needles).unwrap_err().to_string().contains("stretched"));
    let mut rng = Rng::with_seed(1);
    let scribble: String = (0..6000).map(|_| format!("{} ", rng.u32(..1000))).collect();
    let error = svg(&format!("<polygon points='{scribble}'/>")).unwrap_err();
    assert!(error.to_string().contains("limit"), "{error}");
    // A place with a vanishing coordinate.
    let plan = decode_in_place(include_bytes!("../../../tests/maps/samples/everything.geojson"))
        .replace("10.0001, 60.00003", "1e-300, 60");
    let options = ReadOptions { units: Some(Units::Mm), ..ReadOptions::default() };
    let map = read(plan.as_bytes(), &[], &options).unwrap();
    assert_eq!(Map::from_json(&map.to_json()), Ok(map));
}

#[test]
fn an_outline_that_comes_back_the_way_it_went_is_no_obstacle() {
    for outline in [
        "[0, 0], [0, 1], [0, 0], [5, 0]",
        "[0.1, 0.7], [3.3, 0.2], [2.9, 4.1], [7.7, 1.3], [2.9, 4.1], [3.3, 0.2]",
        "[0, 0], [4, 0], [4, 4], [4, 0], [1, 0]",
    ] {
        let error = Map::from_json(&format!(r#"{{"obstacles": [[{outline}]]}}"#)).unwrap_err();
        assert!(error.to_string().contains("encloses nothing"), "{error}");
    }
    assert!(Map::from_json(r#"{"obstacles": [[[0, 0], [1, 0], [1, 1e-12]]]}"#).is_ok());
}

#[test]
fn a_shape_that_is_squashed_onto_a_slanted_line_covers_next_to_nothing() {
    let mut rng = Rng::with_seed(1);
    let scribble: String = (0..60).map(|_| format!("{} ", rng.f64() * 40.0)).collect();
    for squash in ["0", "1e-12", "1e-10", "1e-8"] {
        let text = format!(
            "<svg><g transform='matrix({squash} 0 .3 125 20 100) rotate(15 5 5)'>\
             <path d='M5 0a30 20 10 1 0 40 5Z'/><polygon points='{scribble}'/>\
             <path d='M10 10h10v10h-10z' stroke='red' stroke-linejoin='round'/></g>\
             <rect x='-9' width='1' height='1'/></svg>"
        );
        let (units, floor) = (Some(Units::Mm), vec!["none".to_owned()]);
        let options = ReadOptions { units, floor, ..ReadOptions::default() };
        let map = read(text.as_bytes(), &[], &options).unwrap();
        let solids = map.obstacles.iter().flat_map(|solid| solid.shape.polygons(map.units));
        let area: f64 = solids.map(|polygon| polygon.area()).sum();
        assert!((area - 1.0).abs() < 0.01, "{area}");
    }
}
