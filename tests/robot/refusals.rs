//! What is refused before any robot is reached.

use super::Scratch;
use crate::common::json;

#[track_caller]
fn refused(args: &[&str], code: i32, words: &[&str]) {
    let (actual, report) = json(args);
    assert_eq!((actual, report["status"].as_str()), (code, Some("error")), "{args:?}: {report}");
    let text = format!("{} {}", report["message"], report["help"]);
    assert!(words.iter().all(|word| text.contains(word)), "{args:?}: {text}");
}

#[test]
fn a_missing_port_is_named_with_the_fix() {
    let scratch = Scratch::new();
    let (script, port) = (scratch.write("a.txt", "drive 10"), scratch.path("no-such-port"));
    for command in [&["run", &script][..], &["drive", "living-room"], &["stop"], &["doctor"]] {
        refused(&[command, &["--port", &port]].concat(), 3, &["no-such-port", "nxtpath devices"]);
    }
}

#[test]
#[cfg(unix)]
fn a_file_that_is_no_serial_port_is_left_alone() {
    let scratch = Scratch::new();
    let file = scratch.write("notes.txt", "mine");
    refused(&["stop", "--port", &file], 3, &["notes.txt", "serial port"]);
    assert_eq!(std::fs::read(file).unwrap(), b"mine");
}

#[test]
fn a_radius_below_the_body_needs_force() {
    let scratch = Scratch::new();
    let port = scratch.path("no-such-port");
    let args = ["drive", "living-room", "--port", &port, "--radius"];
    refused(&[&args[..], &["10.9cm"]].concat(), 2, &["--force", "110"]);
    // These get as far as the port.
    refused(&[&args[..], &["11cm"]].concat(), 3, &["no-such-port"]);
    refused(&[&args[..], &["0", "--force"]].concat(), 3, &["no-such-port"]);
}

#[test]
fn the_emulator_says_where_its_firmware_comes_from() {
    let scratch = Scratch::new();
    let script = scratch.write("a.txt", "drive 10");
    let blank = scratch.write("blank.bin", vec![0xFF; 256 * 1024]);
    for image in [scratch.path("missing.bin"), scratch.write("short.bin", "x"), blank] {
        let args = ["run", &script, "--port", "emulator", "--firmware", &image];
        refused(&args, 2, &[".bin", "nxt-firmware", "--firmware"]);
    }
}

#[test]
fn bad_input_is_found_before_the_port_is_opened() {
    let scratch = Scratch::new();
    let (good, port) = (scratch.write("a.txt", "drive 10"), scratch.path("no-such-port"));
    let misspelt = scratch.write("b.txt", "drive 10\ntrun 5");
    refused(&["run", &misspelt, "--port", &port], 2, &["b.txt, line 2", "`turn`"]);
    refused(&["run", &scratch.write("c.txt", "drive 9000 m"), "--port", &port], 2, &["shorter"]);
    let robot = scratch.write("r.toml", "trak = 100");
    refused(&["run", &good, "--robot", &robot, "--port", &port], 2, &["r.toml, line 1", "`track`"]);
    refused(&["run", &good, "--port", &port, "--track-mm", "9"], 2, &["--port emulator"]);
}

#[test]
fn calibrate_does_not_prompt_without_a_terminal() {
    let scratch = Scratch::new();
    let args = ["calibrate", "--robot", &scratch.path("r.toml"), "--port", &scratch.path("port")];
    refused(&args, 2, &["--step"]);
}
