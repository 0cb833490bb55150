//! The table of `docs/arriving.md` for a bare room: how often and how closely a robot with sensors arrives.

use super::tours::{Fate, ROOMS, Tour, bare, robot, rough};
use crate::map::Map;
use crate::parallel;
use crate::robot::RobotErrors;
use crate::simulation::Conditions;
use crate::trip::Objective;

struct Row {
    preset: &'static str,
    floor: &'static str,
    laps: usize,
    /// The most for the share that touch or are lost, the 95th percentile of the miss, and the time.
    targets: [f64; 3],
}

const fn row(preset: &'static str, floor: &'static str, laps: usize, targets: [f64; 3]) -> Row {
    Row { preset, floor, laps, targets }
}

const ROWS: [Row; 8] = [
    row("sonar", "hard, calibrated", 1, [0.02, 40.0, 1.5]),
    row("sonar-front", "hard, calibrated", 1, [0.02, 40.0, 1.5]),
    row("sonar", "hard, rough", 1, [0.05, 60.0, 1.6]),
    row("sonar-front", "hard, rough", 1, [0.05, 60.0, 1.6]),
    row("sonar", "carpet, rough", 1, [0.05, 70.0, 2.0]),
    row("sonar-front", "carpet, rough", 1, [0.05, 70.0, 2.0]),
    row("bumper", "hard, calibrated", 1, [0.10, 40.0, 2.2]),
    row("sonar", "hard, rough", 10, [0.10, 60.0, 1.6]),
];

impl Row {
    fn errors(&self) -> RobotErrors {
        bare(if self.floor.starts_with("carpet") {
            RobotErrors::CARPET
        } else {
            RobotErrors::HARD_FLOOR
        })
    }

    fn conditions(&self) -> Conditions {
        if self.floor.ends_with("rough") {
            rough(self.errors())
        } else {
            Conditions::of(self.errors())
        }
    }

    fn tour(&self, room: &str) -> Tour {
        Tour::new(
            &Map::example(room).unwrap(),
            &robot(self.preset, self.errors()),
            Objective::Reliable,
            self.laps,
        )
    }

    /// Many laps are driven in the flat alone.
    fn rooms(&self) -> &[&'static str] {
        &ROOMS[..if self.laps == 1 { ROOMS.len() } else { 1 }]
    }

    /// Prints a line, and says whether it meets the targets. Each run comes with its blind seconds.
    fn judge(&self, place: &str, runs: &[(Fate, f64)]) -> bool {
        let count = |is: fn(&Fate) -> bool| runs.iter().filter(|(fate, _)| is(fate)).count();
        let (touched, lost) =
            (count(|fate| fate.touched), count(|fate| !fate.touched && !fate.arrived));
        let arrived: Vec<_> = runs.iter().filter(|(fate, _)| fate.arrived).collect();
        let mut misses: Vec<f64> = arrived.iter().map(|(fate, _)| fate.miss).collect();
        misses.sort_by(f64::total_cmp);
        let miss = misses
            .get((misses.len() * 95).div_ceil(100).wrapping_sub(1))
            .copied()
            .unwrap_or(f64::INFINITY);
        let time = arrived.iter().map(|(fate, blind)| fate.seconds / blind).sum::<f64>()
            / arrived.len() as f64;
        let honest =
            100 * count(|fate| fate.arrived && fate.is_within_radius) / arrived.len().max(1);
        let found = [(touched + lost) as f64 / runs.len() as f64, miss, time];
        let met = (0..3).all(|column| found[column] <= self.targets[column]);
        let Self { preset, floor, laps, .. } = self;
        let verdict = if met { "" } else { " missed" };
        println!(
            "| {preset} | {floor} | {laps} | {place} | {} | {touched} | {lost} | {miss:.0} mm | {time:.2}× | {honest}% |{verdict}",
            runs.len()
        );
        met
    }

    fn simulate(&self, room: &str, runs: usize) -> bool {
        let tour = self.tour(room);
        let blind = tour.blind_seconds();
        let fates: Vec<_> = tour
            .simulated(&self.conditions(), runs)
            .into_iter()
            .map(|fate| (fate, blind))
            .collect();
        self.judge(&format!("simulator, {room}"), &fates)
    }

    /// The rooms take turns.
    fn drive(
        &self,
        place: &str,
        runs: usize,
        one: impl Fn(&Tour, &Conditions, u64) -> Fate + Sync,
    ) -> bool {
        let tours: Vec<Tour> = self.rooms().iter().take(runs).map(|room| self.tour(room)).collect();
        let run = |number: usize| {
            let tour = &tours[number % tours.len()];
            let fate = one(tour, &self.conditions(), 1000 + number as u64);
            // The long row takes hours, so it says how each run went.
            if self.laps > 1 {
                eprintln!("{place} {number}: {fate:?}, blind {:.0} s", tour.blind_seconds());
            }
            (fate, tour.blind_seconds())
        };
        runs == 0 || self.judge(place, &parallel::map(runs, run))
    }
}

#[test]
fn every_kind_of_robot_meets_its_targets_in_a_simulated_living_room() {
    let missed = ROWS.iter().filter(|row| row.laps == 1 && !row.simulate("living-room", 100));
    assert_eq!(missed.count(), 0);
}

/// `NXTPATH_RUNS` is the runs in each room in the simulator, then in each row on the emulator and
/// on the bench that `NXTPATH_BENCH` names. `NXTPATH_ROWS` picks rows by their digits, from 0.
#[test]
#[ignore = "needs the NXT firmware, and hours"]
fn slow_arrival_table() {
    let setting =
        |name: &str, usual: &str| std::env::var(name).unwrap_or_else(|_| usual.to_owned());
    let runs: Vec<usize> =
        setting("NXTPATH_RUNS", "300,20,0").split(',').map(|n| n.parse().unwrap()).collect();
    println!(
        "| Robot | Floor | Laps | Where | Runs | Touch | Lost | End error, 95% | Time | Within its radius |"
    );
    let mut met = true;
    for row in
        setting("NXTPATH_ROWS", "01234567").bytes().map(|digit| &ROWS[usize::from(digit - b'0')])
    {
        for room in row.rooms().iter().filter(|_| runs[0] > 0) {
            met &= row.simulate(room, runs[0]);
        }
        met &= row.drive("emulator", runs[1], Tour::emulated);
        met &= row.drive("nxt-bench", runs[2], |tour, conditions, seed| {
            tour.on_bench(&setting("NXTPATH_BENCH", "nxt-bench"), conditions, seed)
        });
    }
    assert!(met);
}
