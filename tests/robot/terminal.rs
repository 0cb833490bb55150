//! `emulate` as a separate process, reached through a real serial port by us and by others.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use super::export::python;
use super::{Scratch, WINDOW, distance, number};
use crate::common::{command, json, ok};

/// A running `nxtpath --json`, which is killed if the test fails.
struct Process {
    child: Child,
    notes: std::io::Lines<BufReader<std::process::ChildStderr>>,
}

impl Process {
    /// Returns once the process has logged `awaited`.
    fn start(args: &[&str], awaited: &str) -> Self {
        let mut command = command();
        command.args(args).arg("--json").stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let notes = BufReader::new(child.stderr.take().unwrap()).lines();
        let mut process = Self { child, notes };
        assert!(process.notes.any(|note| note.unwrap().contains(awaited)), "{args:?} ended early");
        process
    }

    fn emulate(link: &str, flags: &[&str]) -> Self {
        Self::start(
            &[&["emulate", "--link", link, "--max-seconds", "590"], flags].concat(),
            "is on",
        )
    }

    /// Presses Ctrl-C; returns the exit code and the report.
    fn interrupt(mut self) -> (i32, Value) {
        let pid = self.child.id().to_string();
        assert!(Command::new("sh").args(["-c", "kill -INT $0", &pid]).status().unwrap().success());
        let report = serde_json::from_reader(self.child.stdout.take().unwrap()).unwrap();
        (self.child.wait().unwrap().code().unwrap(), report)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Where `living-room` starts. At a bounded speed, a busy machine cannot lose much robot time.
const AT_THE_DOOR: [&str; 6] = ["--start", "400,400,0", "--speed", "8", "--motor-mismatch", "5"];

#[test]
#[ignore = "needs the firmware"]
fn firmware_on_a_serial_port_is_driven_on_through_a_hang_up() {
    let scratch = Scratch::new();
    let link = scratch.path("nxt0");
    let fault = ["--from-motion", "--drop-link-at", "3", "--restore-link-at", "9", "--hang-up"];
    let brick = Process::emulate(&link, &[&AT_THE_DOOR[..], &fault].concat());
    assert!(distance(&ok(&["drive", "living-room", "--port", &link])["end"], WINDOW) < 2.0);
    assert!(distance(&brick.interrupt().1["true_end"], WINDOW) < 25.0);
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_is_braked_by_ctrl_c_and_stop_says_who_holds_the_port() {
    let scratch = Scratch::new();
    let (link, script) = (scratch.path("nxt0"), scratch.write("a.txt", "drive 50\ndrive 100 m"));
    let brick = Process::emulate(&link, &["--speed", "4"]);
    let run = Process::start(&["run", &script, "--port", &link], "2/2");

    let (code, busy) = json(&["stop", "--port", &link]);
    assert_eq!(code, 3);
    assert!(busy["message"].as_str().unwrap().contains("nxt0 is in use"), "{busy}");
    assert!(busy["help"].as_str().unwrap().contains("orange button"), "{busy}");

    let (code, report) = run.interrupt();
    assert_eq!((code, report["status"].as_str()), (3, Some("stopped")), "{report}");
    // The follower stays, to show the cause.
    assert_eq!(ok(&["stop", "--port", &link])["stopped"], "nxtpath.rxe");
    let end = [number(&report["end"]["x"]), number(&report["end"]["y"])];
    assert!(distance(&brick.interrupt().1["true_end"], end) < 10.0);
}

/// The flags to export with and to emulate with, and the goal: with no sensor, and with a sonar
/// on wheels that would take a counting robot into the furniture.
fn journeys() -> [(Vec<&'static str>, Vec<&'static str>, [f64; 2]); 2] {
    let rough = "--start 250,250,90 --speed 8 --robot sonar --room table-top --surface hard --wheel-mismatch 0.7";
    [
        (vec!["living-room"], AT_THE_DOOR.to_vec(), WINDOW),
        (vec!["table-top", "--robot", "sonar"], rough.split(' ').collect(), [2110.0, 890.0]),
    ]
}

#[test]
#[ignore = "needs the firmware, and Python with nxt-python"]
fn firmware_is_driven_by_the_nxt_python_export() {
    let scratch = Scratch::new();
    let (link, program) = (scratch.path("nxt0"), scratch.path("route.py"));
    for (route, world, goal) in journeys() {
        ok(&[&["export", "--format", "nxt-python", "-o", &program], &route[..]].concat());
        let brick = Process::emulate(&link, &[&world[..], &["--bt-trickle"]].concat());
        let output = python().args([&program, &link]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(distance(&brick.interrupt().1["true_end"], goal) < 25.0);
    }
}

#[test]
#[ignore = "needs Python with nxt-python"]
fn the_nxt_python_export_fails_with_words_and_no_traceback() {
    let scratch = Scratch::new();
    let (program, file) = (scratch.path("route.py"), scratch.write("notes.txt", "mine"));
    ok(&["export", "living-room", "--format", "nxt-python", "-o", &program]);
    // With -S, Python finds no installed package.
    for (args, words) in [
        (vec![&program, &scratch.path("none")], "No such file"),
        (vec![&program, &file], "no serial port"),
        (vec![&"-S".to_owned(), &program], "pip install"),
    ] {
        let said = String::from_utf8(python().args(args).output().unwrap().stderr).unwrap();
        assert!(said.contains(words) && !said.contains("Traceback"), "{said}");
    }
}

const UPLOAD_AND_RUN: &str = "
import sys, time, nxt.error, nxt.locator
data = open(sys.argv[2], 'rb').read()
with nxt.locator.find(backends=['devfile'], filename=sys.argv[1]) as brick:
    with brick.open_file('route.rxe', 'wb', len(data)) as file:
        file.write(data)
    brick.start_program('route.rxe')
    seen = False
    while True:
        time.sleep(0.05)
        try:
            seen = brick.get_current_program_name()
        except nxt.error.NoActiveProgramError:
            if seen: break
";

#[test]
#[ignore = "needs the firmware, nbc, and Python with nxt-python"]
fn firmware_runs_the_nxc_export_with_no_help() {
    let scratch = Scratch::new();
    let (link, source) = (scratch.path("nxt0"), scratch.path("route.nxc"));
    for (route, world, goal) in journeys() {
        ok(&[&["export", "--format", "nxc", "-o", &source], &route[..]].concat());
        // The last compile line that it gives, which for a route with no fixes is for firmware 1.05.
        let text = std::fs::read_to_string(&source).unwrap();
        let flags =
            text.lines().take(5).filter_map(|line| line.split_once(": nbc ")).last().unwrap().1;
        let mut nbc = Command::new("nbc");
        nbc.arg("-sm-").args(flags.split(' ')).current_dir(scratch.path(""));
        assert!(nbc.status().unwrap().success());
        let brick = Process::emulate(&link, &world);
        let output = python()
            .args(["-c", UPLOAD_AND_RUN, &link, &scratch.path("route.rxe")])
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(distance(&brick.interrupt().1["true_end"], goal) < 25.0);
    }
}
