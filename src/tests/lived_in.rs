//! The table of `docs/arriving.md` for a lived-in room: clutter, a rug, a caster and real echoes.

use super::tours::{Fate, ROOMS, Tour, robot, rough};
use crate::parallel;
use crate::robot::RobotErrors;
use crate::simulation::Conditions;

const HOME: RobotErrors = RobotErrors::HARD_FLOOR;

/// Each is a share of the runs, but for the radius in mm and the time beside the blind route's.
#[derive(Debug)]
struct Figures {
    arrive: f64,
    touch: f64,
    within_radius: f64,
    median_radius: f64,
    far_off: f64,
    false_alarms: f64,
    time: f64,
}

impl Figures {
    /// Each run comes with its tour's blind seconds.
    fn of(runs: &[(Fate, f64)]) -> Self {
        let count = |is: fn(&Fate) -> bool| runs.iter().filter(|(fate, _)| is(fate)).count() as f64;
        let (all, arrivals) = (runs.len() as f64, count(|fate| fate.arrived));
        let arrived = || runs.iter().filter(|(fate, _)| fate.arrived);
        let mut radii: Vec<f64> = arrived().filter_map(|(fate, _)| fate.radius_95).collect();
        radii.sort_by(f64::total_cmp);
        Self {
            arrive: count(|fate| fate.arrived && fate.miss <= 100.0) / all,
            touch: count(|fate| fate.touched) / all,
            within_radius: count(|fate| fate.arrived && fate.is_within_radius) / arrivals,
            median_radius: radii.get(radii.len() / 2).copied().unwrap_or(f64::INFINITY),
            far_off: count(|fate| fate.arrived && fate.miss > 200.0) / all,
            false_alarms: count(|fate| fate.has_false_alarm) / all,
            time: arrived().map(|(fate, blind)| fate.seconds / blind).sum::<f64>() / arrivals,
        }
    }

    fn meets_targets(&self) -> bool {
        self.arrive >= 0.9
            && self.within_radius >= 0.93
            && self.median_radius <= 120.0
            && self.far_off == 0.0
            && self.false_alarms <= 0.05
    }

    fn print(&self, preset: &str, place: &str, runs: usize) {
        let [arrive, touch, within, far, alarms] =
            [self.arrive, self.touch, self.within_radius, self.far_off, self.false_alarms]
                .map(|share| 100.0 * share);
        let Self { median_radius, time, .. } = self;
        println!(
            "| {preset} | {place} | {runs} | {arrive:.1}% | {touch:.1}% | {within:.1}% | {median_radius:.0} mm | {far:.2}% | {alarms:.1}% | {time:.2} |"
        );
    }
}

fn simulated(tours: &[(Tour, f64)], conditions: &Conditions, runs: usize) -> Figures {
    let of_tour = |(tour, blind): &(Tour, f64)| {
        tour.simulated(conditions, runs).into_iter().map(|fate| (fate, *blind)).collect::<Vec<_>>()
    };
    Figures::of(&tours.iter().flat_map(of_tour).collect::<Vec<_>>())
}

fn tours(preset: &str, rooms: &[&str]) -> Vec<(Tour, f64)> {
    let with_time = |room: &&str| {
        let tour = Tour::reliable(room, &robot(preset, HOME));
        let blind = tour.blind_seconds();
        (tour, blind)
    };
    rooms.iter().map(with_time).collect()
}

#[test]
fn a_robot_with_a_sonar_arrives_past_clutter_and_knows_how_well() {
    for preset in ["sonar", "sonar-front"] {
        let figures = simulated(&tours(preset, &["slalom", "maze"]), &rough(HOME), 60);
        assert!(figures.meets_targets(), "{preset}: {figures:?}");
    }
}

/// `NXTPATH_RUNS` is the runs in each room in the simulator, then for each robot on the emulator
/// and on the bench that `NXTPATH_BENCH` names. `NXTPATH_PRESETS` picks the robots.
#[test]
#[ignore = "needs the NXT firmware, and an hour"]
fn slow_lived_in_table() {
    let setting =
        |name: &str, usual: &str| std::env::var(name).unwrap_or_else(|_| usual.to_owned());
    let runs: Vec<usize> = setting("NXTPATH_RUNS", "200,12,0")
        .split(',')
        .map(|count| count.parse().unwrap())
        .collect();
    println!(
        "| Robot | Where | Runs | Arrive | Touch | Within the radius | Median radius | Over 200 mm off | Needless replans | Time |"
    );
    let (home, mut met) = (rough(HOME), true);
    for preset in setting("NXTPATH_PRESETS", "sonar,sonar-front,scout").split(',') {
        let tours = tours(preset, &ROOMS);
        let worse = [
            ("simulator", home),
            ("simulator, twice the clutter", rough(RobotErrors { clutter: 2.0, ..HOME })),
            ("simulator, 3% larger than the map", Conditions { room_scale: 1.03, ..home }),
            ("simulator, a bare room", rough(RobotErrors { clutter: 0.0, ..HOME })),
        ];
        for (index, (place, conditions)) in worse.iter().enumerate().filter(|_| runs[0] > 0) {
            let figures = simulated(&tours, conditions, runs[0]);
            figures.print(preset, place, runs[0] * tours.len());
            met &= index > 0 || figures.meets_targets();
        }
        for (place, count) in
            [("emulator", runs[1]), ("nxt-bench", runs[2])].into_iter().filter(|row| row.1 > 0)
        {
            let run = |number: usize| {
                let ((tour, blind), seed) = (&tours[number % tours.len()], 1000 + number as u64);
                let fate = match place {
                    "emulator" => tour.emulated(&home, seed),
                    _ => tour.on_bench(&setting("NXTPATH_BENCH", "nxt-bench"), &home, seed),
                };
                eprintln!("{preset} {place} {number}: {fate:?}");
                (fate, *blind)
            };
            Figures::of(&parallel::map(count, run)).print(preset, place, count);
        }
    }
    assert!(met);
}
