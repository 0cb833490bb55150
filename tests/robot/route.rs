//! The main job: from a map to a robot at the goal that has touched nothing.

use nxtpath::Point;

use super::{Scratch, WINDOW, distance, number};
use crate::common::{data, json, ok};

const BODY_MM: f64 = 110.0;

/// The least distance from the poses in a trace to the edges of the map's free space, in mm.
fn clearance(trace: &str, map: &[&str], mm: f64) -> f64 {
    let shown = ok(&[&["show"], map, &["--layer", "free", "--radius", "0"]].concat());
    let mut edges = Vec::new();
    collect_edges(&shown["layers"]["free"], mm, &mut edges);
    let rows = std::fs::read_to_string(trace).unwrap();
    assert!(edges.len() > 10 && rows.lines().count() > 1000);
    let from_edge = |p: Point, [a, b]: [Point; 2]| {
        let (dx, dy) = (b.x - a.x, b.y - a.y);
        let along = (((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        p.distance(Point::new(a.x + along * dx, a.y + along * dy))
    };
    let mut least = f64::INFINITY;
    for row in rows.lines().skip(1) {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        let centre = Point::new(cells[1], cells[2]);
        least = edges.iter().map(|&edge| from_edge(centre, edge)).fold(least, f64::min);
    }
    least
}

/// Every ring of points anywhere in `value`, as edges.
fn collect_edges(value: &serde_json::Value, mm: f64, edges: &mut Vec<[Point; 2]>) {
    if let Ok(ring) = serde_json::from_value::<Vec<[f64; 2]>>(value.clone()) {
        let points = ring.iter().map(|[x, y]| Point::new(x * mm, y * mm));
        edges.extend(points.clone().zip(points.cycle().skip(1)).map(|(a, b)| [a, b]));
    } else {
        let fields = value.as_object().into_iter().flat_map(|fields| fields.values());
        fields
            .chain(value.as_array().into_iter().flatten())
            .for_each(|v| collect_edges(v, mm, edges));
    }
}

/// Drives with a 5% weaker motor; `mm` is the size of the map's unit.
fn arrives_untouched(map: &[&str], trip: &[&str], goal: [f64; 2], mm: f64) {
    let scratch = Scratch::new();
    let trace = scratch.path("trace.csv");
    let plan = ok(&[&["plan"], map, trip].concat());
    assert!(number(&plan["length"]) * mm >= 4000.0 && plan["path"].as_array().unwrap().len() > 2);
    let port = ["--port", "emulator", "--motor-mismatch", "5", "--trace", &trace];
    let run = ok(&[&["drive"], map, trip, &port].concat());
    assert!(distance(&run["true_end"], goal) * mm < 25.0, "{run}");
    assert!(distance(&run["end"], goal) * mm < 2.0, "{run}");
    assert_eq!(run["commands_done"], plan["commands"].as_array().unwrap().len());
    assert!((number(&plan["seconds"]) / number(&run["seconds"]) - 1.0).abs() < 0.1, "{run}");
    assert!(clearance(&trace, map, mm) > BODY_MM);
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_drives_through_the_living_room() {
    arrives_untouched(&["living-room"], &[], WINDOW, 1.0);
}

#[test]
#[ignore = "needs the firmware and the real data"]
fn real_data_depot_is_driven_round_its_obstacles() {
    let map = data("routes/depot.wkt");
    arrives_untouched(
        &[&map, "--units", "m"],
        &["--from", "15.3,1.4", "--to", "18.4,6.7"],
        [18.4, 6.7],
        1000.0,
    );
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_runs_end_with_the_promised_status_and_exit_code() {
    let scratch = Scratch::new();
    let script = scratch.write("a.txt", "turn 10\ndrive 400");
    for (flags, code, status) in [
        ("--port emulator --touch-at 1.5", 3, "bumped"),
        ("--port emulator --stall-at 1.5 --stall-wheel left", 3, "stalled"),
        ("--port emulator --press orange@1.5", 3, "stopped"),
        ("--port emulator --drop-link-at 1.5 --reconnect 5", 3, "link-lost"),
        ("--port emulator --no-start", 0, "uploaded"),
        ("--port emulator:usb", 0, "uploaded"),
        ("--port emulator:usb --start", 0, "ok"),
    ] {
        let mut args = vec!["run", &script, "--robot", "education", "--from-motion"];
        args.extend(flags.split(' '));
        let (actual, run) = json(&args);
        assert_eq!((actual, run["status"].as_str()), (code, Some(status)), "{flags}: {run}");
        assert_eq!(run.get("end").is_none(), status == "uploaded", "{flags}: {run}");
        if code == 3 {
            assert_eq!(run["commands_done"], 1, "{flags}: {run}");
            assert!((50.0..300.0).contains(&number(&run["end"]["x"])), "{flags}: {run}");
        }
    }
}

#[test]
#[ignore = "needs the firmware"]
fn firmware_doctor_finds_a_low_battery_and_a_sluggish_link() {
    let verdicts = |flags: &[&str]| {
        let (code, report) = json(&[&["doctor", "--port", "emulator"], flags].concat());
        let checks = report["checks"].as_array().unwrap().iter();
        let findings = checks.filter(|check| check["verdict"] != "ok" && check["fix"].is_string());
        let findings = findings.map(|check| format!("{} {}", check["name"], check["verdict"]));
        (code, findings.collect::<Vec<_>>().join(", ").replace('"', ""))
    };
    assert_eq!(verdicts(&[]), (0, String::new()));
    let ailing = verdicts(&["--battery-mv", "6150", "--bt-latency-ms", "200"]);
    assert_eq!(ailing, (3, "battery problem, link warning".to_owned()));
}
