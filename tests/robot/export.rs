//! Exports that need no brick. Those that do are in `terminal`.

use nxtpath::Script;
use serde_json::Value;

use super::{Scratch, WINDOW, number};
use crate::common::{json, ok, run};

fn export(format: &str) -> String {
    let run = run(&["export", "living-room", "--format", format]);
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout
}

#[test]
fn script_json_and_csv_hold_the_planned_route() {
    let plan = ok(&["plan", "living-room"]);
    assert_eq!(
        serde_json::to_value(Script::parse(&export("script")).unwrap()).unwrap(),
        plan["commands"]
    );

    let route: Value = serde_json::from_str(&export("json")).unwrap();
    for field in ["units", "path", "commands", "seconds"] {
        assert_eq!(route[field], plan[field], "{field}");
    }

    let csv = export("csv");
    assert_eq!(csv.lines().count(), 1 + plan["commands"].as_array().unwrap().len());
    let last: Vec<f64> =
        csv.lines().last().unwrap().split(',').skip(1).flat_map(str::parse).collect();
    assert!((last[1] - WINDOW[0]).hypot(last[2] - WINDOW[1]) < 1e-6, "{csv}");
    assert!((last[4] - number(&plan["seconds"])).abs() < 1e-9);

    let feature: Value = serde_json::from_str(&export("geojson")).unwrap();
    assert!(feature.to_string().contains("LineString"));
}

#[test]
fn the_output_files_name_gives_the_format_where_it_can() {
    let scratch = Scratch::new();
    let file = scratch.path("ROUTE.NXC");
    assert_eq!(ok(&["export", "living-room", "-o", &file])["format"], "nxc");
    assert_eq!(std::fs::read_to_string(file).unwrap(), export("nxc"));
    assert_eq!(json(&["export", "living-room", "-o", &scratch.path("route.py")]).0, 2);
}

/// Stands in for the Pybricks modules, with a drive base that only keeps its pose.
const PYBRICKS: &str = r#"
import math, sys, types
from unittest.mock import MagicMock
class DriveBase:
    x, y, clockwise = 400.0, 400.0, 0.0
    def __init__(self, left, right, wheel_diameter, axle_track):
        assert (wheel_diameter, axle_track) == (56, 112)
    def settings(self, speed, acceleration, turn_rate, turn_acceleration): pass
    def turn(self, angle): self.clockwise += math.radians(angle)
    def straight(self, mm):
        self.x += mm * math.cos(self.clockwise)
        self.y -= mm * math.sin(self.clockwise)
    def stop(self): print(self.x, self.y)
for name in ("pybricks", "pybricks.parameters", "pybricks.tools", "pybricks." + sys.argv[2]):
    sys.modules[name] = MagicMock(__path__=[], __spec__=None)
sys.modules["pybricks.robotics"] = types.SimpleNamespace(DriveBase=DriveBase)
exec(open(sys.argv[1]).read())
"#;

#[test]
#[ignore = "needs Python"]
fn pybricks_reaches_the_goal_on_stand_in_firmware_for_both_hubs() {
    let scratch = Scratch::new();
    let program = scratch.write("route.py", export("pybricks"));
    for devices in ["ev3devices", "pupdevices"] {
        let output = python().args(["-c", PYBRICKS, &program, devices]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        let end: Vec<f64> = text.split_whitespace().flat_map(str::parse).collect();
        // Whole degrees leave each leg up to half a degree off.
        assert!((end[0] - WINDOW[0]).hypot(end[1] - WINDOW[1]) < 25.0, "{end:?}");
    }
}

#[test]
#[ignore = "needs Python"]
fn pybricks_squares_with_a_gentle_push_that_reaches_past_the_wall() {
    let text = run(&["export", "table-top", "--robot", "bumper", "--format", "pybricks"]).stdout;
    let plan = ok(&["plan", "table-top", "--robot", "bumper"]);
    let gaps = plan["commands"].as_array().unwrap().iter().filter_map(|c| c["square"].as_f64());
    let scratch = Scratch::new();
    let stand_in = PYBRICKS
        .replace("    def stop(self): print(self.x, self.y)", "    def stop(self): pass\n    def drive(self, speed, turn): self.speed = speed")
        .replace("    def straight(self, mm):", "    speed = 0\n    def straight(self, mm):\n        self.before, self.speed = mm, 0")
        .replace("exec(", "sys.modules['pybricks.tools'].wait = lambda ms: robot.speed and (print(robot.speed, robot.before + robot.speed * ms / 1000), setattr(robot, 'speed', 0))\nexec(");
    let output = python()
        .args(["-c", &stand_in, &scratch.write("route.py", text), "pupdevices"])
        .output()
        .unwrap();
    let pushes = String::from_utf8(output.stdout).unwrap();
    assert!(
        pushes.lines().count() == gaps.clone().count() && !pushes.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for (push, gap) in pushes.lines().zip(gaps) {
        let [speed, reach] = push.split(' ').flat_map(str::parse).collect::<Vec<f64>>()[..] else {
            panic!("{push}")
        };
        assert!(speed <= 100.0 && reach > gap + 100.0, "{push}, {gap}");
    }
}

/// The Python that `NXTPATH_PYTHON` names, or the one on the path.
pub fn python() -> std::process::Command {
    std::process::Command::new(std::env::var_os("NXTPATH_PYTHON").unwrap_or("python3".into()))
}
