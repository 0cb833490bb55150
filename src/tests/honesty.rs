//! The risk that the simulator predicts, against what the real firmware then meets.

use super::tours::{Tour, robot};
use crate::map::Map;
use crate::parallel;
use crate::planner::Planner;
use crate::robot::RobotErrors;
use crate::simulation::Conditions;
use crate::trip::Trip;

const RUNS: usize = 12;

/// Short trips in many rooms, with no sensor, since only there are touches common enough to count.
#[test]
#[ignore = "needs the NXT firmware, and minutes"]
fn slow_predicted_risk_agrees_with_emulated_runs() {
    let (mut predicted, mut variance, mut found, mut worst, mut trips) = (0.0, 0.0, 0.0, 0.0f64, 0);
    let rooms = ["living-room", "maze", "slalom", "table-top", "classroom", "flat"]
        .map(|name| Map::example(name).unwrap());
    for (number, map) in (0..18).zip(rooms.iter().cycle()) {
        let errors = if number / 6 == 1 { RobotErrors::CARPET } else { RobotErrors::HARD_FLOOR };
        let (robot, conditions) = (robot("tribot", errors), Conditions::of(errors));
        let planner = Planner::new(map, 130.0 + 5.0 * number as f64).unwrap();
        let mut random = fastrand::Rng::with_seed(number);
        let size = planner.free_space().bounds().unwrap().max;
        let mut point =
            || crate::geometry::Point::new(random.f64() * size.x, random.f64() * size.y);
        let trips_tried = std::iter::repeat_with(|| Trip::new(point(), point())).take(2000);
        let mut tours =
            trips_tried.filter_map(|trip| Some((planner.plan(&trip, &robot).ok()?, trip)));
        let is_apt = |route: &crate::trip::Route| {
            (1500.0..3500.0).contains(&route.path().length()) && route.path().points().len() > 2
        };
        let Some((route, trip)) = tours.find(|(route, _)| is_apt(route)) else { continue };
        let tour = Tour { route, planner, robot, trip };
        let chance = tour.simulated(&conditions, 4000).iter().filter(|fate| fate.touched).count()
            as f64
            / 4000.0;
        let fates =
            parallel::map(RUNS, |run| tour.emulated(&conditions, 100 * number + run as u64));
        let (touches, expected) =
            (fates.iter().filter(|fate| fate.touched).count() as f64, chance * RUNS as f64);
        (predicted, found, variance) =
            (predicted + expected, found + touches, variance + expected * (1.0 - chance));
        (worst, trips) = (
            worst.max((touches - expected).abs() / (expected * (1.0 - chance) + 0.25).sqrt()),
            trips + 1,
        );
    }
    println!(
        "{trips} trips: {predicted:.1} ± {:.1} touches predicted, {found} found; worst trip {worst:.1} σ",
        variance.sqrt()
    );
    assert!((found - predicted).abs() < 2.5 * variance.sqrt() && worst < 3.5 && predicted > 10.0);
}
