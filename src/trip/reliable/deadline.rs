//! A reliable route that must be ready in time, or may be cancelled.
//!
//! Once time is up, the search keeps the shape that it has, places its fixes once, and simulates
//! one batch of runs. The route is still whole and checked; its risk is only known less well.

use crate::geometry::Pose;
use crate::motion::Script;
use crate::simulation::{Risk, Simulator};

/// How many runs are simulated between two looks at the clock.
const RUNS_TO_A_BATCH: usize = 32;

/// Says whether time is up. With none, the search runs to its end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Deadline<'a>(pub Option<&'a (dyn Fn() -> bool + Sync)>);

impl Deadline<'_> {
    pub(super) fn has_passed(self) -> bool {
        self.0.is_some_and(|has_passed| has_passed())
    }

    /// Of the result, only the number of runs and the two rates cover every batch.
    pub(super) fn simulate(
        self,
        simulator: &Simulator,
        start: Pose,
        script: &Script,
        runs: usize,
    ) -> Risk {
        let batch = if self.0.is_some() { RUNS_TO_A_BATCH } else { runs };
        let mut all = simulator.risk(start, script, batch, u64::MAX);
        while all.runs < runs && !self.has_passed() {
            let more = simulator.risk(start, script, batch, u64::MAX - all.runs as u64);
            all.runs += more.runs;
            let share = more.runs as f64 / all.runs as f64;
            all.collision_rate += share * (more.collision_rate - all.collision_rate);
            all.lost_rate += share * (more.lost_rate - all.lost_rate);
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;
    use crate::geometry::Point;
    use crate::map::Map;
    use crate::path::{Path, PathFinder};
    use crate::robot::Robot;
    use crate::trip::course::Course;
    use crate::trip::reliable::reliable;

    #[test]
    fn whenever_time_runs_out_the_route_is_whole_and_claims_only_the_runs_that_were_made() {
        let room = r#"{"units": "mm", "boundary": [[0,0],[2000,0],[2000,1500],[0,1500]]}"#;
        let paths = PathFinder::new(&Map::from_json(room).unwrap(), 140.0).unwrap();
        let corners = [[500.0, 500.0], [1200.0, 500.0], [1200.0, 900.0], [500.0, 500.0]];
        let course = Course::round(Path::through(corners.map(Point::from).to_vec()), 0.0);
        for (robot, looks_in_time) in [("tribot", 0), ("sonar", 0), ("sonar", 5)] {
            let looks = AtomicUsize::new(0);
            let has_passed = || looks.fetch_add(1, Ordering::Relaxed) >= looks_in_time;
            let (robot, deadline) = (Robot::load(robot).unwrap(), Deadline(Some(&has_passed)));
            let route = reliable(&paths, &course, &robot, 0.001, true, deadline).unwrap();
            let points = route.path().points();
            assert_eq!([points[0], points[points.len() - 1]], [Point::from(corners[0]); 2]);
            assert!(route.risk() >= Some(0.5 / (RUNS_TO_A_BATCH + 1) as f64), "{:?}", route.risk());
        }
    }
}
