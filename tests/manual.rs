//! Every command that the manual shows, run as it is written, in one folder and in the manual's order.

use std::collections::HashSet;
use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, Stdio};

use crate::common::{Scratch, command};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const NEED_A_BRICK: [&str; 3] = ["doctor", "calibrate", "drive"];

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

/// The README, and the pages of its table.
fn pages() -> Vec<String> {
    let readme = page("README.md");
    let rows = readme.lines().filter_map(|line| line.strip_prefix("| [")?.split(['(', ')']).nth(1));
    rows.map(page).chain([readme.clone()]).collect()
}

fn blocks(text: &str, language: &str) -> Vec<String> {
    let fenced = text.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(str::to_owned)
        .collect()
}

/// The words after `nxtpath`. A line that begins otherwise is left to `.ci/run`, which runs `cargo test`.
fn commands() -> Vec<Vec<String>> {
    let scripts =
        pages().iter().flat_map(|text| blocks(text, "sh")).collect::<String>().replace("\\\n", " ");
    let words = |line: &str| {
        let line = line
            .strip_prefix("nxtpath ")
            .or(line.strip_prefix("cargo run --release -- "))
            .expect(line);
        let parts = line.split(" #").next().unwrap().split('\'').enumerate();
        let words = parts.flat_map(|(index, part)| {
            if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        words.map(str::to_owned).collect()
    };
    scripts.lines().filter(|&line| line != "cargo test").map(words).collect()
}

fn outputs(words: &[String]) -> impl Iterator<Item = &String> {
    words
        .windows(2)
        .filter(|pair| ["-o", ">", "--save-map"].contains(&&*pair[0]))
        .map(|pair| &pair[1])
}

#[test]
fn no_example_writes_over_another_ones_file() {
    let (commands, mut named) = (commands(), HashSet::new());
    assert!(commands.len() > 30);
    for words in &commands {
        outputs(words).for_each(|file| assert!(!named.contains(file), "{words:?}"));
        named.extend(words);
    }
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let docs =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for file in docs.filter(|file| file.is_file()).chain([Path::new(ROOT).join("README.md")]) {
        let text = fs::read_to_string(&file).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|link| !link.starts_with("http"))
        {
            let (name, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if name.is_empty() { file.clone() } else { file.with_file_name(name) };
            let is_named = |line: &str| {
                let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                line.starts_with('#')
                    && title.replace(|c: char| !c.is_alphanumeric() && c != '-', "") == anchor
            };
            let has_heading = || fs::read_to_string(&target).unwrap().lines().any(is_named);
            assert!(
                target.exists() && (anchor.is_empty() || has_heading()),
                "{}: {link}",
                file.display()
            );
        }
    }
}

/// The files that a reader would have made, or have at hand.
fn furnish(scratch: &Scratch) {
    let room = &blocks(&page("docs/your-room.md"), "json")[0];
    scratch.write("room.json", room);
    scratch.write("home.json", room);
    scratch.write("robot.toml", &blocks(&page("docs/start.md"), "toml")[0]);
    scratch.write("room.svg", r##"<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="150mm" viewBox="0 0 200 150">
        <rect width="200" height="150" fill="#eee"/><rect x="80" y="60" width="40" height="90"/></svg>"##);
    let line = |[x, y, u, v]: [u32; 4]| {
        format!("0\nLINE\n8\nA-WALL\n10\n{x}\n20\n{y}\n11\n{u}\n21\n{v}\n")
    };
    let walls = [
        [0, 0, 360, 0],
        [360, 0, 360, 160],
        [360, 160, 0, 160],
        [0, 160, 0, 0],
        [180, 0, 180, 110],
    ];
    scratch.write(
        "house.dxf",
        format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", walls.map(line).concat()),
    );
    let copy =
        |from: &str, to: &str| _ = fs::copy(Path::new(ROOT).join(from), scratch.path(to)).unwrap();
    let ink = |x, y| image::Luma([if (390..410).contains(&x) && y > 200 { 0u8 } else { 255 }]);
    image::GrayImage::from_fn(800, 600, ink).save(scratch.path("plan.png")).unwrap();
    copy("tests/maps/cases/home-open.sh3d", "home.sh3d");
    copy("tests/maps/cases/plan.pdf", "flat.pdf");
    for entry in fs::read_dir(Path::new(ROOT).join("tests/coverage/cases")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        copy(&format!("tests/coverage/cases/{name}"), &name);
    }
}

struct Background(Child);

impl Drop for Background {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn says(pipe: Option<impl Read>, words: &str) -> bool {
    BufReader::new(pipe.unwrap()).lines().any(|line| line.unwrap().contains(words))
}

#[test]
#[cfg(unix)]
#[ignore = "needs the NXT firmware"]
fn every_command_works_as_it_is_shown() {
    let (scratch, mut running) = (Scratch::new(), Vec::new());
    furnish(&scratch);
    for words in commands() {
        let (has, mut run) = (|word: &str| words.iter().any(|other| other == word), command());
        run.current_dir(scratch.path(""))
            .args(words.iter().take_while(|&word| word != ">" && word != "&"));
        if NEED_A_BRICK.contains(&&*words[0]) && !has("--port") && !has("--line") {
            run.args(["--port", "emulator"]);
        }
        if has("studio") {
            run.args(["--no-open", "--listen", "127.0.0.1:0"]).stderr(Stdio::null());
            let mut studio = Background(run.stdout(Stdio::piped()).spawn().unwrap());
            assert!(says(studio.0.stdout.as_mut(), "http://"), "{words:?}");
            continue;
        }
        if has("&") {
            let mut child = Background(run.stderr(Stdio::piped()).spawn().unwrap());
            assert!(says(child.0.stderr.as_mut(), "Ctrl-C ends it"), "{words:?}");
            running.push(child);
            continue;
        }
        let output = run.output().unwrap();
        let said =
            String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{words:?}: {said}");
        assert!(
            has(">") || outputs(&words).all(|file| Path::new(&scratch.path(file)).is_file()),
            "{words:?}"
        );
    }
}
