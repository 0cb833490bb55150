//! Holds the echo models against scans by real sensors, which `NXTPATH_DATA` has in `sonar/`.

use std::path::PathBuf;

use super::mirrors::EchoFinder;
use super::{Acoustics, Beam, Echoes, NO_ECHO, Things, TrueWorld};
use crate::geometry::Point;
use crate::map::{FreeSpace, Map};

/// Where the scans were taken. A single board juts out; here it is 1 mm thick.
const ARENA: &str = "POLYGON ((0 0, 2100 0, 2100 840, 1680 840, 1680 2100, 840 2100, 840 1260, \
                     839 1260, 839 1680, 0 1680, 0 0))";
/// Simple echoes are half faded at this range.
const SIMPLE_REACH_MM: f64 = 1900.0;

/// Percentages of all readings, with each robot counting equally.
#[derive(Debug, Default)]
struct Agreement {
    /// "No echo" counts as a reading.
    within_3_cm: f64,
    over_10_cm_short: f64,
}

/// What a typical sensor reads, with no noise.
fn expected_cm(echoes: Echoes, arena: &TrueWorld, origin: Point, facing: Point) -> f64 {
    let half_width_deg = Acoustics::default().half_beam_deg;
    let range = match echoes {
        Echoes::Real => EchoFinder::default().first(arena, origin, facing, 0.0),
        Echoes::Simple => {
            Beam { origin, facing, half_width_deg, reach: SIMPLE_REACH_MM }.range_in(arena)
        }
    };
    range.map_or(f64::from(NO_ECHO), |mm| (mm / 10.0).round())
}

fn agreement(echoes: Echoes, folder: &str, robots: usize) -> Agreement {
    let space = FreeSpace::new(&Map::from_wkt(ARENA).unwrap()).unwrap();
    let arena = TrueWorld::new(&space, None, 1.0, &Things::default());
    let data = std::env::var_os("NXTPATH_DATA").expect("set NXTPATH_DATA to the real data");
    let entries = std::fs::read_dir(PathBuf::from(data).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.filter(|path| path.extension() == Some("csv".as_ref())).collect();
    assert_eq!(files.len(), robots);
    let mut total = Agreement::default();
    for file in files {
        let text = std::fs::read_to_string(file).unwrap();
        let percent = 100.0 / ((text.lines().count() - 1) * robots) as f64;
        for line in text.lines().skip(1) {
            let fields: Vec<f64> = line.split(',').map(|field| field.parse().unwrap()).collect();
            let [_, _, _, x, y, ahead, bearing, cm] = fields[..] else { panic!("{line}") };
            let facing = Point::from_angle(bearing.to_radians());
            let face = (Point::new(x, y) + facing * ahead) * 10.0;
            let expected = expected_cm(echoes, &arena, face, facing);
            if (cm - expected).abs() <= 3.0 {
                total.within_3_cm += percent;
            } else if cm < expected - 10.0 && expected < f64::from(NO_ECHO) {
                total.over_10_cm_short += percent;
            }
        }
    }
    println!("{folder}, {echoes:?}: {total:.1?}");
    total
}

#[test]
#[ignore = "needs NXTPATH_DATA"]
fn real_data_real_echoes_agree_with_the_scans_that_they_were_fitted_to() {
    let [simple, real] = [Echoes::Simple, Echoes::Real].map(|kind| agreement(kind, "sonar", 7));
    assert!(real.within_3_cm > 68.0 && real.within_3_cm > simple.within_3_cm + 5.0);
    assert!(real.over_10_cm_short < simple.over_10_cm_short);
}

/// Nothing may be fitted or tuned to these.
#[test]
#[ignore = "needs NXTPATH_DATA"]
fn real_data_real_echoes_agree_with_scans_that_were_kept_out_of_the_fit() {
    let [simple, real] =
        [Echoes::Simple, Echoes::Real].map(|kind| agreement(kind, "sonar/validation", 3));
    assert!(real.within_3_cm > 68.0 && real.within_3_cm > simple.within_3_cm);
    assert!(real.over_10_cm_short < simple.over_10_cm_short);
}
