//! Recording a run, and replaying it.

use std::io::{self, Write};
use std::sync::atomic::AtomicBool;

use nxtpath::navigation::{CheckedRun, DriveOptions, Recorder, Replay, RunSummary};
use nxtpath::{Emulator, InputErrorKind, Map, Point, Robot, RunStatus, Trip};
use serde_json::{Value, json};

use super::{Scratch, number};
use crate::common::{json, ok};

const SAMPLE: &str = include_str!("logs/version-1.jsonl");
/// In centimetres, so that a length that is left in the log's millimetres shows.
const HALL: &str = r#"{"units": "cm", "boundary": [[0, 0], [500, 0], [500, 200], [0, 200]]}"#;
const SIDE_SONAR: &str = "left_wheel_diameter = 57.29578\nright_wheel_diameter = 57.29578\n\
                          [[sonar]]\nport = 4\nx = 0\ny = 0\nfacing = -90\n";

/// The log of a robot that drives along y = 500 mm from x = 500 to 4,500, with its sonar towards the
/// wall at y = 0. It reads `range(x)`, and its filter ends `drift` degrees a metre to the left.
fn drive_by(range: impl Fn(f64) -> Option<f64>, drift: f64) -> RunSummary {
    let map: Value = serde_json::from_str(HALL).unwrap();
    let mut lines = vec![
        json!({"format": "nxtpath-log", "version": 1, "release": "0", "map": map, "robot": SIDE_SONAR}),
        json!({"type": "route", "start": [500, 500, 0], "path": null, "script": "drive 4000"}),
    ];
    for step in 0..400 {
        let (t, x, counts) =
            (0.04 * f64::from(step), 500.0 + 10.0 * f64::from(step), [20 * step; 2]);
        lines.push(json!({"type": "reading", "t": t, "counts": counts, "pose": [x, 500, 0], "port": 4, "range": range(x)}));
        if step % 8 == 0 {
            let pose = [x, 500.0, drift * (x - 500.0) / 1000.0];
            let covariance = [[100.0, 0.0, 0.0], [0.0, 100.0, 0.0], [0.0, 0.0, 1e-4]];
            lines.push(json!({"type": "estimate", "t": t, "counts": counts, "pose": pose, "covariance": covariance}));
        }
    }
    let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
    Replay::parse(&text).unwrap().summary().clone()
}

#[test]
fn the_fit_counts_each_kind_of_reading_and_names_the_place() {
    let sound = drive_by(|_| Some(510.0), 0.0);
    let sonar = sound.sonar.unwrap();
    assert_eq!((sound.readings, sonar.expected, sonar.agreeing), (400, 400, 1.0));
    assert!((sonar.offsets[0].mm - 10.0).abs() < 1e-6);
    assert_eq!(sound.verdicts, ["The map and the models fit this run."]);

    for (range, shares, words) in [
        (Some(400.0), [0.125, 0.0, 0.0], "lacks stands near 199,10 cm"),
        (Some(700.0), [0.0, 0.125, 0.0], "probably wrong near 199,0 cm"),
        (None, [0.0, 0.0, 0.125], "wall near 199,0 cm gives no echo"),
    ] {
        let run =
            drive_by(|x| if (1750.0..2250.0).contains(&x) { range } else { Some(500.0) }, 0.0);
        let sonar = run.sonar.unwrap();
        assert_eq!([sonar.short, sonar.long, sonar.silent], shares);
        assert!(sonar.offsets[0].mm.abs() < 1e-6);
        assert!(run.verdicts.len() == 1 && run.verdicts[0].contains(words), "{:?}", run.verdicts);
    }
    assert!(drive_by(|_| Some(560.0), 0.0).verdicts[1].contains("reads 60 mm long"));
    let veering = drive_by(|_| Some(500.0), -2.0);
    assert!((veering.motion.unwrap().drift_deg_per_m.unwrap() + 2.0).abs() < 0.01);
    assert_eq!(veering.verdicts, ["The robot veers to the right by 2.0° a metre: recalibrate it."]);
}

#[test]
fn a_log_of_version_1_opens_whole() {
    let replay = Replay::parse(SAMPLE).unwrap();
    let run = replay.summary();
    let outcome: Value = serde_json::from_str(SAMPLE.lines().last().unwrap()).unwrap();
    assert_eq!((&*run.status, run.seconds), ("ok", number(&outcome["seconds"])));
    assert!((run.end.unwrap().x * 10.0 - number(&outcome["end"][0])).abs() < 1e-9);
    assert!((run.end_doubt.unwrap() * 10.0 - number(&outcome["radius_95"])).abs() < 1e-9);
    assert_eq!(run.readings, SAMPLE.matches(r#""type":"reading""#).count());
    assert_eq!(replay.to_csv().matches(",reading,").count(), run.readings);
    assert!(run.readings > 20 && run.sonar.as_ref().unwrap().agreeing > 0.8, "{run:?}");
    assert!(replay.to_svg().contains("echo within 3 cm"));
    assert_eq!(Replay::parse(&SAMPLE.replace('\n', "\r\n\r\n")).unwrap().summary(), run);
}

#[test]
fn a_log_that_is_cut_anywhere_after_its_header_opens_as_unfinished() {
    let header = SAMPLE.find('\n').unwrap();
    let last_lines = SAMPLE.len() - 1500..SAMPLE.len() - 1;
    for end in (header..SAMPLE.len() - 1).step_by(331).chain(last_lines.step_by(3)) {
        let replay = Replay::parse(&SAMPLE[..end]).unwrap();
        assert_eq!((&*replay.summary().status, replay.summary().end_doubt), ("unfinished", None));
    }
    assert!(Replay::parse(&SAMPLE[..header]).unwrap().to_svg().contains("unfinished"));
    assert!(Replay::parse(&format!("{}\0\0\0", &SAMPLE[..SAMPLE.len() / 2])).is_ok());
}

#[test]
fn an_unsound_log_is_refused_with_its_line() {
    let first = |part: &str| 1 + SAMPLE.lines().position(|line| line.contains(part)).unwrap();
    for (old, new, kind) in [
        ("nxtpath-log", "other", InputErrorKind::UnknownFormat),
        (r#""version":1,"release""#, r#""version":2,"release""#, InputErrorKind::NewerVersion),
        (r#""type":"wheels""#, r#""type":"wheel""#, InputErrorKind::Invalid),
        (r#""port":4"#, r#""port":2"#, InputErrorKind::Invalid),
        (r#""range":"#, r#""rnage":"#, InputErrorKind::Invalid),
        (r#""covariance":[["#, r#""covariance":[[-"#, InputErrorKind::Invalid),
        (r#""status":"ok""#, r#""status":"<b>""#, InputErrorKind::Invalid),
    ] {
        let error = Replay::parse(&SAMPLE.replacen(old, new, 1)).unwrap_err();
        assert_eq!((error.kind(), error.line()), (kind, Some(first(old))), "{error}");
    }
}

#[test]
fn no_output_replaces_a_log_or_what_a_drive_reads() {
    let scratch = Scratch::new();
    let (map, log) = (scratch.write("hall.json", HALL), scratch.write("run.csv", SAMPLE));
    let drawing = scratch.write("room.svg", "<svg/>");
    let new = scratch.path("new.svg");
    for command in [
        &["drive", &map, "--log", &map][..],
        &["drive", &drawing, "-o", &drawing],
        &["drive", &map, "--log", &new, "-o", &new],
        &["replay", &log, "-o", &log],
    ] {
        let (code, report) = json(command);
        let message = report["message"].as_str().unwrap();
        assert!(
            code == 2 && (message.contains("would replace") || message.contains("file of the log")),
            "{report}"
        );
    }
    assert_eq!(std::fs::read_to_string(&log).unwrap(), SAMPLE);
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_run_is_replayed_with_its_own_fields_and_its_own_picture() {
    let scratch = Scratch::new();
    let [log, drawn, replayed] =
        ["run.jsonl", "drawn.svg", "replayed.svg"].map(|name| scratch.path(name));
    let map = scratch.write("hall.json", HALL);
    let drive = [
        "drive", &map, "--from", "50,50", "--to", "250,50", "--robot", "sonar", "--port",
        "emulator",
    ];
    let (code, refusal) =
        json(&[&drive[..], &["--log", &scratch.path("no/folder.jsonl")]].concat());
    assert!(code == 2 && refusal["kind"] == "io" && refusal.get("true_end").is_none(), "{refusal}");

    let run = ok(&[&drive[..], &["--home", "--seed", "2", "--log", &log, "-o", &drawn]].concat());
    let replay = ok(&["replay", &log, "-o", &replayed]);
    for field in ["status", "units", "replans", "counted", "commands_done", "touched", "found"] {
        assert_eq!(replay[field], run[field], "{field}");
    }
    for field in ["/end/x", "/end/y", "/end_doubt", "/seconds"] {
        let [replayed, driven] =
            [&replay, &run].map(|report| number(report.pointer(field).unwrap()));
        assert!((replayed - driven).abs() < 1e-3, "{field}");
    }
    assert!(
        number(&replay["readings"]) > 100.0 && number(&replay["sonar"]["agreeing"]) > 0.7,
        "{replay}"
    );
    assert_eq!(std::fs::read(drawn).unwrap(), std::fs::read(replayed).unwrap());
}

/// A disk with room for so many bytes.
struct Disk(Vec<u8>, usize);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes.len().min(self.1 - self.0.len()) {
            0 => Err(io::ErrorKind::StorageFull.into()),
            room => self.0.write(&bytes[..room]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_run_goes_on_when_the_disk_fills_and_its_log_still_opens() {
    let (map, robot) = (Map::from_json(HALL).unwrap(), Robot::default());
    assert!(Recorder::new(Disk(Vec::new(), 10), Some(&map), &robot).is_err());
    let trip = Trip::new(Point::new(50.0, 50.0), Point::new(150.0, 50.0));
    let run = CheckedRun::plan(&map, &robot, &trip).unwrap();
    let mut log = Recorder::new(Disk(Vec::new(), 2500), Some(&map), &robot).unwrap();
    let (mut brick, stop) =
        (Emulator::new(&robot, None).unwrap().connect(), AtomicBool::new(false));
    let outcome =
        run.drive(&mut brick, &DriveOptions::default(), &stop, |run, event| log.record(run, event));
    let outcome = outcome.unwrap();
    assert_eq!(outcome.status(), RunStatus::Arrived);
    assert_eq!(log.finish(&outcome).unwrap_err().kind(), InputErrorKind::Io);
    let replay = Replay::parse(std::str::from_utf8(&log.writer().0).unwrap()).unwrap();
    assert!(replay.summary().status == "unfinished" && replay.summary().end.unwrap().x > 50.0);
}
