//! The studio's server, from outside: whom it answers, what it writes and what it will drive.

mod documents;
pub mod server;

use crate::common;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use server::{ROOM, Server};

#[test]
fn listens_on_loopback_only() {
    let (code, answer) = common::json(&["studio", "--no-open", "--listen", "0.0.0.0:0"]);
    assert_eq!(code, 2);
    assert!(answer["message"].as_str().unwrap().contains("loopback"), "{answer}");
}

#[test]
fn refuses_other_hosts_and_origins_even_with_the_token() {
    let server = Server::start(&[]);
    for request in ["GET / HTTP/1.1", "POST /api/stop HTTP/1.1"] {
        let code =
            |headers: &str| server.raw(&format!("{request}\nX-Token: TOKEN\n{headers}"), "").0;
        assert_eq!(code("Host: HOST\nOrigin: http://HOST"), 200);
        for foreign in [
            "Accept: */*",
            "Host: other.test",
            "Host: HOST.other.test",
            "Host: HOST\nHost: other.test",
            "Host: HOST\nOrigin: http://other.test",
            "Host: HOST\nOrigin: http://HOST0",
            "Host: HOST\nOrigin: null",
            "Host: HOST\nSec-Fetch-Site: cross-site\nSec-Fetch-Dest: script",
        ] {
            assert_eq!(code(foreign), 403, "{request} with {foreign}");
        }
    }
}

#[test]
fn every_call_needs_the_token_of_this_launch() {
    let (server, other) = (Server::start(&[]), Server::start(&[]));
    for name in ["session", "save", "room", "plan", "drive", "stop"] {
        for token in ["", &server.token[1..], &other.token] {
            let head = format!("POST /api/{name} HTTP/1.1\nHost: HOST\nX-Token: {token}");
            assert_eq!(server.raw(&head, "").0, 403, "{name}");
        }
    }
    assert_eq!(server.raw("GET /api/stop HTTP/1.1\nHost: HOST\nX-Token: TOKEN", "").0, 405);
    assert!(!server.raw("GET / HTTP/1.1\nHost: HOST", "").1.contains(&server.token));
}

#[test]
fn refuses_a_large_request_by_its_head() {
    let server = Server::start(&[]);
    let code = |name: &str, header: &str| {
        server
            .raw(&format!("POST /api/{name} HTTP/1.1\nHost: HOST\nX-Token: TOKEN\n{header}"), "")
            .0
    };
    assert_eq!(code("import", "Content-Length: 67108865"), 413);
    assert_eq!(code("plan", "Content-Length: 1048577"), 413);
    assert_eq!(code("plan", "Content-Length: -1"), 400);
    assert_eq!(code("plan", "Transfer-Encoding: chunked"), 411);
    assert_eq!(code("plan", &format!("Padding: {}", "x".repeat(70_000))), 431);
}

#[test]
fn serves_all_of_the_page_and_no_other_file() {
    fn check(server: &Server, folder: &Path, prefix: &str) {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let name = format!("{prefix}/{}", entry.file_name().to_string_lossy());
            if entry.path().is_dir() {
                check(server, &entry.path(), &name);
            } else if !name.ends_with(".d.ts") {
                let (code, response) = server.raw(&format!("GET {name} HTTP/1.1\nHost: HOST"), "");
                assert_eq!(code, 200, "{name} is not in assets.rs");
                assert!(response.contains("default-src 'none'"));
            }
        }
    }
    let server = Server::start(&[]);
    check(&server, &Path::new(env!("CARGO_MANIFEST_DIR")).join("src/studio/page"), "");
    for path in ["/Cargo.toml", "/../Cargo.toml", "/core/../../mod.rs"] {
        assert_eq!(server.raw(&format!("GET {path} HTTP/1.1\nHost: HOST"), "").0, 404);
    }
}

#[test]
fn saves_only_a_sound_map_over_the_one_it_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.json");
    let server = Server::start(&[path.to_str().unwrap()]);
    let saved = server.ok("save", json!({}), ROOM);
    assert_eq!(server.call("save", saved.clone(), r#"{"boundary": [[0, 0]]}"#).0, 422);
    assert!(fs::read_to_string(&path).unwrap().contains("box"));

    fs::write(&path, ROOM.replace("box", "edited elsewhere")).unwrap();
    assert_eq!(server.call("save", saved, ROOM).1["status"], "changed");
    assert!(fs::read_to_string(&path).unwrap().contains("edited elsewhere"));
    server.ok("save", json!({"overwrite": true}), ROOM);
    assert!(fs::read_to_string(&path).unwrap().contains("box"));
}

#[test]
fn never_writes_over_another_format_or_a_map_read_in_part() {
    let folder = tempfile::tempdir().unwrap();
    let wkt = "POLYGON ((0 0, 9 0, 9 9, 0 0))";
    for (name, text, flags) in [("a.wkt", wkt, &[][..]), ("b.json", ROOM, &["--ignore", "box"])] {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        let server = Server::start(&[&[path.to_str().unwrap()], flags].concat());
        assert_eq!(server.call("save", json!({"overwrite": true}), ROOM).0, 409);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn a_dropped_map_cannot_name_a_file_on_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let (image, pixels) = (folder.path().join("scan.pgm"), "P2 2 2 255\n255 255 255 0\n");
    fs::write(&image, pixels).unwrap();
    let yaml = format!(
        "image: {}\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.1\n",
        image.display()
    );
    let server = Server::start(&[]);
    let (code, answer) =
        server.call("import", json!({"files": [["scan.yaml", yaml.len()]]}), &yaml);
    assert_eq!(code, 422, "{answer}");
    let both = json!({"files": [["scan.yaml", yaml.len()], ["scan.pgm", pixels.len()]]});
    assert_eq!(server.ok("import", both, &(yaml + pixels))["format"], "ros");
}

fn drive(server: &Server, route: &Value, port: &str) -> (u16, Value) {
    let after = server.ok("status", json!({}), "")["number"].clone();
    server.call("drive", json!({"route": route["route"], "port": port, "after": after}), "")
}

#[test]
fn drives_only_the_latest_checked_route_on_a_listed_port() {
    let server = Server::start(&[]);
    let room = server.open(ROOM);
    let (earlier, latest) = (server.plan(&room), server.plan(&room));
    assert_eq!(drive(&server, &earlier, "emulator").1["status"], "stale");
    let unlisted = tempfile::NamedTempFile::new().unwrap();
    assert_eq!(drive(&server, &latest, unlisted.path().to_str().unwrap()).0, 400);

    server.ok("stop", json!({}), "");
    let overtaken = json!({"route": latest["route"], "port": "emulator", "after": 0});
    assert_eq!(server.call("drive", overtaken, "").1["message"], "Stop was pressed");

    // Even a change that leaves no usable map voids the route.
    assert_eq!(server.call("room", json!({"robot": "version = 1"}), "{}").0, 422);
    assert_eq!(drive(&server, &latest, "emulator").1["status"], "stale");

    let for_a_point =
        server.ok("room", json!({"robot": "version = 1", "point": true}), ROOM)["room"].clone();
    let (code, answer) = drive(&server, &server.plan(&for_a_point), "emulator");
    assert!(code == 409 && answer["message"].as_str().unwrap().contains("radius"), "{answer}");
    assert_eq!(server.ok("status", json!({}), "")["active"], false);
}

#[test]
fn answers_for_everything_on_its_menus() {
    let server = Server::start(&[]);
    let (menus, room) = (server.ok("session", json!({}), "")["menus"].clone(), server.open(ROOM));
    let names = |menu: &str| menus[menu].as_array().unwrap().iter().map(|choice| &choice["name"]);
    for kind in names("layers") {
        let answer = server.ok("layer", json!({"room": room, "kind": kind}), "");
        assert!(answer["layer"]["count"].as_u64() > Some(0), "{kind}");
    }
    for objective in names("objectives") {
        let trip = json!({"room": room, "start": [400, 400], "stops": [[2600, 400]], "objective": objective});
        assert!(server.ok("plan", trip, "")["clearance"].as_f64() >= Some(140.0), "{objective}");
    }
    let route = server.plan(&room)["route"].clone();
    for format in names("exports").chain([&json!("svg")]) {
        let answer = server.ok("export", json!({"route": route, "format": format}), "");
        assert!(answer["text"].as_str().unwrap().len() > 50, "{format}");
    }
    for topic in ["trapezoids", "locate", "sweep", "search", "monotone", "guards", "fix"] {
        let request = json!({"room": room, "topic": topic, "from": [400, 400], "to": [2600, 400]});
        assert!(server.ok("lesson", request, "")["steps"].as_array().unwrap().len() > 2, "{topic}");
    }
}

#[test]
fn the_guards_lesson_ends_with_the_count_of_the_layer() {
    let server = Server::start(&[]);
    let map = ROOM.replace("1200]}", r#"1200]}, {"circle": [600, 1400, 200]}"#);
    let room = server.open(&map);
    let count = server.ok("guards", json!({"room": room}), "")["guards"].as_array().unwrap().len();
    let lesson = server.ok("lesson", json!({"room": room, "topic": "guards", "from": [0, 0]}), "");
    let last = lesson["steps"].as_array().unwrap().last().unwrap()["text"].as_str().unwrap();
    assert!(last.contains(&format!("seen by {count} guards")), "{count}: {last}");
}

#[test]
fn the_sweep_lesson_ends_with_the_region_that_is_seen() {
    let server = Server::start(&[]);
    let room = server.open(ROOM);
    for eye in [[400, 400], [1500, 1600], [0, 1000], [1200, 1200]] {
        let request = json!({"room": room, "topic": "sweep", "from": eye});
        let lesson = server.ok("lesson", request.clone(), "");
        let found =
            lesson["marks"].as_array().unwrap().iter().filter(|mark| mark["role"] == "found");
        let area = |mark: &Value| {
            let [a, b, c]: [[f64; 2]; 3] = serde_json::from_value(mark["points"].clone()).unwrap();
            ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0
        };
        let seen = server.ok("see", request, "")["area"].as_f64().unwrap();
        assert!((found.map(area).sum::<f64>() / seen - 1.0).abs() < 1e-9, "{eye:?}");
    }
}

#[test]
#[ignore = "needs the NXT firmware"]
fn stop_brakes_a_run_on_the_firmware() {
    let server = Server::start(&[]);
    let route = server.plan(&server.open(ROOM));
    let until = |done: &dyn Fn(&Value) -> bool| {
        let patience = Instant::now() + Duration::from_secs(120);
        loop {
            let run = server.ok("status", json!({}), "");
            assert!(run["status"] != "error" && Instant::now() < patience, "{run}");
            if done(&run) {
                return run;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    assert_eq!(drive(&server, &route, "emulator").0, 200);
    assert_eq!(drive(&server, &route, "emulator").1["status"], "busy");
    until(&|run| run["true_pose"]["x"].as_f64() > Some(450.0));
    server.ok("stop", json!({}), "");
    let run = until(&|run| run["active"] == false);
    assert_eq!(run["status"], "stopped");
    assert!(run["true_pose"]["x"].as_f64() < Some(2000.0), "{run}");
}

#[test]
fn writes_a_profile_only_over_the_one_that_the_page_read() {
    let scratch = common::Scratch::new();
    let profile = scratch.write("mine.toml", "# mine\ntrack = 120\n");
    let server = Server::start(&["--robot", &profile]);
    let text = server.ok("session", json!({}), "")["robots"][0][1].clone();
    let tape = json!({"robot": text, "length": 2000, "line": 1990, "bow": 10});
    let calibrated = server.ok("calibrate", tape, "")["toml"].clone();
    assert_eq!(
        server.call("save-profile", json!({"robot": "track = -1", "replaces": text}), "").0,
        422
    );
    server.ok("save-profile", json!({"robot": calibrated, "replaces": text}), "");
    let written = fs::read_to_string(&profile).unwrap();
    assert!(
        written.starts_with("# mine") && written.contains("left_wheel_diameter = 55.7"),
        "{written}"
    );
    assert_eq!(server.ok("session", json!({}), "")["robots"][0][1], written);
    assert_eq!(
        server.call("save-profile", json!({"robot": text, "replaces": text}), "").1["status"],
        "changed"
    );
}

#[test]
fn goes_on_only_from_a_run_that_has_ended() {
    let server = Server::start(&[]);
    let trip = json!({"room": server.open(ROOM), "start": [400, 400], "stops": [[2600, 400]], "onward": 1});
    assert_eq!(server.call("plan", trip, "").0, 409);
}

#[test]
#[cfg(target_os = "linux")]
fn the_browser_gets_the_token_in_a_private_file_and_not_on_its_command_line() {
    use std::os::unix::fs::PermissionsExt;

    let scratch = common::Scratch::new();
    let opener = scratch.write("xdg-open", "#!/bin/sh\necho \"$@\" >\"$HOME/arguments\"\n");
    fs::set_permissions(opener, fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = common::command();
    command
        .args(["studio", "--quiet", "--listen", "127.0.0.1:0"])
        .env("PATH", scratch.path(""))
        .env("HOME", scratch.path(""));
    let server = Server::of(command);
    let until = |done: &dyn Fn() -> bool| {
        assert!((0..3000).any(|_| done() || {
            std::thread::sleep(Duration::from_millis(10));
            false
        }))
    };
    let arguments = || fs::read_to_string(scratch.path("arguments")).unwrap_or_default();
    until(&|| arguments().ends_with('\n'));
    let file = arguments().trim().to_owned();
    assert!(
        !file.contains(&server.token) && fs::read_to_string(&file).unwrap().contains(&server.token)
    );
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o077, 0);
    server.ok("session", json!({}), "");
    until(&|| !Path::new(&file).exists());
}
