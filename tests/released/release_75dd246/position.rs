//! A position file of version 1, left on a brick, still gives `--from here` its start.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use super::saved;
use crate::common::{Scratch, command, json, number, ok};

const NAME: &str = "nxtpath.pos";
/// Where the release's run ended, which the file says to within 2 mm.
const END_OF_THE_RUN: &str = "1951,403,0";

struct EmulatedBrick(Child);

impl Drop for EmulatedBrick {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn emulate(link: &str) -> EmulatedBrick {
    let mut emulate = command();
    emulate.args(["emulate", "--quiet", "--speed", "4", "--max-seconds", "590", "--link", link]);
    emulate.args(["--start", END_OF_THE_RUN]).stdout(Stdio::null());
    let brick = EmulatedBrick(emulate.spawn().unwrap());
    for _ in 0..6000 {
        if Path::new(link).exists() {
            return brick;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("the emulated brick offers no terminal");
}

/// Sends one of LEGO's system commands as Bluetooth frames it, and gives the reply's data.
fn request(port: &mut File, opcode: u8, data: &[u8]) -> Vec<u8> {
    let length = (2 + data.len() as u16).to_le_bytes();
    port.write_all(&[&length, &[0x01, opcode], data].concat()).unwrap();
    let mut length = [0; 2];
    port.read_exact(&mut length).unwrap();
    let mut reply = vec![0; u16::from_le_bytes(length).into()];
    port.read_exact(&mut reply).unwrap();
    assert_eq!(reply[..3], [0x02, opcode, 0]);
    reply.split_off(3)
}

fn upload(link: &str, name: &str, content: &[u8]) {
    const OPEN_WRITE: u8 = 0x81;
    const WRITE: u8 = 0x83;
    const CLOSE: u8 = 0x84;
    let mut port = File::options().read(true).write(true).open(link).unwrap();
    let size = (content.len() as u32).to_le_bytes();
    let handle =
        request(&mut port, OPEN_WRITE, &[format!("{name:\0<20}").as_bytes(), &size].concat());
    for chunk in content.chunks(50) {
        request(&mut port, WRITE, &[&handle, chunk].concat());
    }
    request(&mut port, CLOSE, &handle);
}

#[test]
#[ignore = "needs the NXT firmware"]
fn a_drive_goes_on_from_where_the_release_left_the_robot() {
    let scratch = Scratch::new();
    let (link, map) = (scratch.path("nxt"), saved("map.json"));
    let _brick = emulate(&link);
    let drive = ["drive", &map, "--from", "here", "--to", "1950,900", "--port", &link];
    let (code, refusal) = json(&drive);
    assert_eq!(code, 2, "with no file yet: {refusal}");

    upload(&link, NAME, &std::fs::read(saved(NAME)).unwrap());
    let run = ok(&drive);
    let (x, y) = (number(&run["end"]["x"]), number(&run["end"]["y"]));
    assert!((x - 1950.0).hypot(y - 900.0) < 10.0, "{run}");
    // The file's 10 mm and 2° give over 30 mm after 500 mm. A fresh start's 5 mm and 1° give less.
    assert!(number(&run["end_doubt"]) > 30.0, "{run}");
}
