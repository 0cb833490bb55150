//! Drives a tour on `nxt-bench`, an emulator apart from ours, which runs as a process of its own.

use std::process::{Command, Stdio};

use serde_json::Value;

use super::tours::{Fate, Tour};
use crate::geometry::Polygon;
use crate::geometry::Pose;
use crate::map::Map;
use crate::nxt::Brick;
use crate::simulation::Conditions;
use crate::world::Echoes;

/// A soft shape, grown a little so that its own outline is within it.
fn soft_region(polygon: &Polygon) -> String {
    let centre = crate::geometry::Bounds::of(polygon.points()).unwrap().centre();
    let corners = polygon.outline().iter().map(|&at| at + (at - centre).unit() * 3.0);
    let floor = vec![Polygon::new(corners.collect(), Vec::new())];
    Map { floor, ..Map::default() }.to_wkt().unwrap()
}

impl Tour {
    pub fn on_bench(&self, program: &str, conditions: &Conditions, seed: u64) -> Fate {
        let drive = |brick: &mut Brick| self.drive_to_end(brick);
        let (outcome, truth, contacts) = self.with_bench(program, conditions, seed, &[], drive);
        self.fate(&outcome, truth, &contacts)
    }

    /// What `drive` returns, the true end, and the contacts as [`Tour::fate`] takes them.
    pub fn with_bench<T>(
        &self,
        program: &str,
        conditions: &Conditions,
        seed: u64,
        unmapped: &[Polygon],
        drive: impl FnOnce(&mut Brick) -> T,
    ) -> (T, Pose, Vec<(bool, f64)>) {
        let (folder, setup) = (tempfile::tempdir().unwrap(), self.setup(conditions, seed));
        let (link, file) = (folder.path().join("nxt"), folder.path().join("room.wkt"));
        let (room, start, [left, right]) =
            (self.true_room(conditions, seed), self.route.start(), setup.chassis.wheel_mm);
        std::fs::write(&file, room.to_wkt().unwrap()).unwrap();
        let mut flags = vec![
            format!("--link={}", link.display()),
            format!("--room={}", file.display()),
            format!("--start={},{},{}", start.x, start.y, start.heading),
            format!("--floor={}", if conditions.errors.drift > 0.0 { "carpet" } else { "hard" }),
            format!("--friction-ncm={}", setup.chassis.friction_ncm),
            format!("--wheel-mm={left}"),
            format!("--wheel-mismatch={}", 100.0 * (right / left - 1.0)),
            format!("--seed={seed}"),
            "--misplaced=5,1".to_owned(),
            "--speed=0".to_owned(),
        ];
        if conditions.is_home() {
            flags.push("--home".to_owned());
            let things = self.things(conditions, seed).flags();
            flags.extend(things.into_iter().map(|(flag, polygon)| format!("{flag}={polygon}")));
        } else if conditions.acoustics.echoes == Echoes::Real {
            flags.push("--echoes=real".to_owned());
        }
        let as_wkt = |polygon: &Polygon| {
            Map { floor: vec![polygon.clone()], ..Map::default() }.to_wkt().unwrap()
        };
        flags.extend(unmapped.iter().map(|polygon| format!("--obstacle={}", as_wkt(polygon))));
        let soft = room
            .obstacles
            .iter()
            .filter(|obstacle| obstacle.soft)
            .flat_map(|obstacle| obstacle.shape.polygons(room.units));
        flags.extend(soft.map(|polygon| format!("--soft={}", soft_region(&polygon))));
        flags.extend(
            self.robot
                .sonars
                .iter()
                .map(|s| format!("--sonar={},{},{},{}", s.port, s.x, s.y, s.facing)),
        );
        flags.extend(
            self.robot
                .bumper
                .zip(self.robot.bar)
                .map(|(port, bar)| format!("--bumper={port},{},{}", bar.ahead, bar.width)),
        );
        let mut bench = Command::new(program).args(flags).stdout(Stdio::piped()).spawn().unwrap();
        while !link.exists() {
            assert!(bench.try_wait().unwrap().is_none(), "the bench did not start");
            std::thread::sleep(std::time::Duration::from_millis(20));
        }

        let result = drive(&mut Brick::open(link.to_str()).unwrap());
        Command::new("kill").arg(bench.id().to_string()).status().unwrap();
        let end: Value = serde_json::from_slice(&bench.wait_with_output().unwrap().stdout).unwrap();
        let number = |value: &Value| value.as_f64().unwrap();
        let contacts = end["contacts"]
            .as_array()
            .unwrap()
            .iter()
            .map(|contact| (contact["part"] == "body", number(&contact["speed"])));
        (result, Pose::new(number(&end["x"]), number(&end["y"]), 0.0), contacts.collect())
    }
}

impl crate::world::Things {
    /// Each polygon, with the emulator's flag that would put it there.
    fn flags(&self) -> Vec<(&'static str, String)> {
        let kinds = [
            ("--obstacle", &self.obstacles),
            ("--low", &self.low),
            ("--overhang", &self.overhangs),
            ("--soft", &self.soft),
            ("--rug", &self.rugs),
        ];
        let mut flags = Vec::new();
        for (flag, polygons) in kinds {
            for ring in polygons.iter().map(Polygon::outline) {
                let closed = ring.iter().chain(ring.first());
                let corners: Vec<String> = closed.map(|at| format!("{} {}", at.x, at.y)).collect();
                flags.push((flag, format!("POLYGON(({}))", corners.join(","))));
            }
        }
        flags
    }
}
