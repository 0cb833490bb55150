//! Seeded mutants of the sample files.

use std::io::Cursor;

use fastrand::Rng;
use image::ImageFormat;

use super::{SCAN, check};

const MUTANTS: u64 = 150;
const NUMBERS: &str = "0 -0 1 -1 2 0.5 90 180 360 255 1e-7 1e-13 1e-300 1e6 1e11 1e12 -1e12 1e300 \
    nan inf 65536 4294967295 18446744073709551616";
const SIGNS: &str = "()[]{}<>\"',;:/\\#&%=*-+.e \n\t\0é€";

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.usize(..=bytes.len());
    let end = (at + rng.usize(1..40)).min(bytes.len());
    let (range, with): (_, Vec<u8>) = match rng.u32(..12) {
        0 => (at..end, Vec::new()),
        1 => (at..(at + 1).min(end), vec![rng.u8(..)]),
        2 => (at..at, rng.choice(SIGNS.chars().collect::<Vec<_>>()).unwrap().to_string().into()),
        3 => {
            let to = rng.usize(..=bytes.len());
            (to..to, bytes[at..end].to_vec())
        }
        // Most mutants change a number, which keeps the syntax and so reaches the geometry.
        kind => {
            let number = |from: usize| {
                let start = from + bytes[from..].iter().take_while(|b| !b.is_ascii_digit()).count();
                let before = bytes[..start].iter().rev().take_while(|b| b.is_ascii_digit()).count();
                start - before
                    ..start
                        + bytes[start..].iter().take_while(|b| b"0123456789.".contains(b)).count()
            };
            let with = match kind {
                4..8 => rng.choice(NUMBERS.split(' ').collect::<Vec<_>>()).unwrap().into(),
                _ => bytes[number(rng.usize(..=bytes.len()))].to_vec(),
            };
            (number(at), with)
        }
    };
    bytes.splice(range, with);
}

fn fuzz(kind: &str, original: &[u8]) {
    for seed in 0..MUTANTS {
        let (mut bytes, mut rng) = (original.to_vec(), Rng::with_seed(seed));
        (0..rng.u32(1..5)).for_each(|_| mutate(&mut bytes, &mut rng));
        let outcome = std::panic::catch_unwind(|| check(kind, &bytes));
        assert!(outcome.is_ok(), "on this input:\n{}", String::from_utf8_lossy(&bytes));
    }
}

fn fuzz_samples(kind: &str, names: &[&str]) {
    for name in names {
        let path = format!("{}/tests/maps/samples/{name}", env!("CARGO_MANIFEST_DIR"));
        fuzz(kind, &std::fs::read(path).unwrap());
    }
}

#[test]
fn json() {
    fuzz_samples("json", &["everything.json"]);
}

#[test]
fn wkt_and_pol() {
    fuzz_samples("wkt", &["room.wkt", "parts.wkt", "../cases/wkt-in-a-table.wkt"]);
    fuzz_samples("pol", &["room.pol"]);
}

#[test]
fn svg() {
    fuzz_samples("svg", &["room.svg", "everything.svg", "painted.svg"]);
}

#[test]
fn dxf() {
    fuzz_samples("dxf", &["room.dxf", "everything.dxf", "filled.dxf", "../cases/dxf-binary.dxf"]);
}

#[cfg(feature = "pdf")]
#[test]
fn pdf() {
    fuzz_samples("pdf", &["../cases/plan.pdf"]);
}

#[test]
fn valetudo() {
    fuzz_samples("json", &["../cases/vacuum-export.json"]);
}

#[test]
fn sweet_home() {
    fuzz_samples("xml", &["home.xml"]);
    fuzz_samples("sh3d", &["../cases/home-open.sh3d"]);
}

#[test]
fn geojson() {
    fuzz_samples("geojson", &["room.geojson", "everything.geojson"]);
}

#[test]
fn grids_and_images() {
    fuzz_samples("map", &["grid.map"]);
    fuzz_samples("yaml", &["scan.yaml", "aliases.yaml"]);
    fuzz_samples("pgm", &["scan.pgm"]);
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp] {
        let mut encoded = Cursor::new(Vec::new());
        image::load_from_memory(SCAN).unwrap().write_to(&mut encoded, format).unwrap();
        fuzz(format.extensions_str()[0], encoded.get_ref());
    }
}

#[test]
fn tables_profiles_and_scripts() {
    fuzz_samples("csv", &["queries.csv", "titled.csv", "../cases/csv-totals-row.csv"]);
    fuzz_samples("toml", &["robot.toml"]);
    fuzz_samples("txt", &["script.txt"]);
}

#[cfg(any(feature = "link", feature = "emulator"))]
#[test]
fn run_logs() {
    fuzz_samples("jsonl", &["../../robot/logs/version-1.jsonl"]);
}
