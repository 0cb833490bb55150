//! A step that may touch something never waits for ever in a Pybricks program.

use nxtpath::{ExportFormat, Robot, Script};

use super::Scratch;
use super::export::python;

/// Stands in for Pybricks, with a drive base that cannot go past 290 mm or turn past 20° clockwise,
/// and an attachment that never reaches its target. It prints where the robot ends, and why.
const BLOCKED_HUB: &str = r#"
import sys, types
from unittest.mock import MagicMock
class DriveBase:
    mm = degrees = speed = rate = ms = 0
    def __init__(self, *_): pass
    def settings(self, *_): pass
    def distance(self): return int(self.mm)
    def angle(self): return int(self.degrees)
    def drive(self, speed, rate): self.speed, self.rate = speed, rate
    def stop(self): self.drive(0, 0)
    def straight(self, mm):
        self.mm += mm
        assert self.mm <= 290, "straight() waits for ever"
    def turn(self, degrees):
        self.degrees += degrees
        assert self.degrees <= 20, "turn() waits for ever"
def wait(ms):
    robot.ms += ms
    assert robot.ms < 60000, "it waits for ever"
    robot.mm = min(290, robot.mm + robot.speed * ms / 1000)
    robot.degrees = min(20, robot.degrees + robot.rate * ms / 1000)
for name in ("pybricks", "pybricks.parameters", "pybricks.pupdevices"):
    sys.modules[name] = MagicMock(__path__=[], __spec__=None)
control = sys.modules["pybricks.pupdevices"].Motor().control
control.done.return_value = control.stalled.return_value = False
sys.modules["pybricks.tools"] = types.SimpleNamespace(wait=wait)
sys.modules["pybricks.robotics"] = types.SimpleNamespace(DriveBase=DriveBase)
ending = "done"
try:
    exec(open(sys.argv[1]).read())
except SystemExit:
    ending = "ended"
print(robot.mm, robot.degrees, ending)
"#;

#[test]
#[ignore = "needs Python"]
fn a_blocked_step_is_cut_short_and_made_up_or_ends_the_program() {
    let scratch = Scratch::new();
    for (steps, mm, degrees, ending) in [
        ("touch; drive 200", 200.0, 0.0, "done"),
        ("touch; drive 300; beep; touch; drive -300", 0.0, 0.0, "done"),
        ("touch; drive 400; drive -300", 100.0, 0.0, "done"),
        ("touch; drive 300; turn 90", 290.0, -90.0, "done"),
        ("touch; drive 400; turn 90; drive -100", 290.0, 0.0, "ended"),
        ("touch; turn -45; turn 90", 0.0, -45.0, "done"),
        ("touch; turn -45; drive 100", 0.0, 20.0, "ended"),
        ("motor A 90; drive 100", 0.0, 0.0, "ended"),
    ] {
        let script = Script::parse(&steps.replace(';', "\n")).unwrap();
        let program = script.export(ExportFormat::Pybricks, &Robot::default()).unwrap();
        let file = scratch.write("route.py", program);
        let output = python().args(["-c", BLOCKED_HUB, &file]).output().unwrap();
        assert!(output.status.success(), "{steps}: {}", String::from_utf8_lossy(&output.stderr));
        let text = String::from_utf8(output.stdout).unwrap();
        let end: Vec<f64> = text.split(' ').flat_map(str::parse).collect();
        assert!((end[0] - mm).abs() < 2.0 && (end[1] - degrees).abs() < 2.0, "{steps}: {text}");
        assert!(text.trim().ends_with(ending), "{steps}: {text}");
    }
}
