//! The commands and the studio's calls still answer with every field that they had, in its type.
//!
//! Each `.jsonl` file is a sequence of calls, with the [shape](super::shape) of each answer.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::shape::misfits;
use super::{arguments, saved, text};
use crate::common::{Scratch, command};
use crate::studio::server::Server;

/// The fields of an answer that a later request may name, as `"$room"`.
const HANDLES: [&str; 4] = ["room", "route", "number", "revision"];
const PATIENCE: Duration = Duration::from_secs(300);

fn recorded(name: &str) -> Vec<Value> {
    text(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Some calls write, so they run among copies.
fn copy_of_the_files() -> Scratch {
    let scratch = Scratch::new();
    for file in std::fs::read_dir(saved("")).unwrap().map(Result::unwrap) {
        scratch.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    scratch
}

fn replay_commands(name: &str) {
    let (scratch, mut faults) = (copy_of_the_files(), Vec::new());
    for call in recorded(name) {
        let line = call["args"].as_str().unwrap();
        let mut command = command();
        command.current_dir(scratch.path("")).args(arguments(line)).arg("--json");
        let output = command.output().unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout).expect(line);
        assert_eq!(answer["status"], call["status"], "{line}: {answer}");
        assert_eq!(output.status.code().unwrap(), call["code"], "{line}");
        faults.extend(misfits(&answer, &call["shape"], &format!("{line}: ")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// With each `"$handle"` as it was last answered, and each `"@file"` as that file's text.
fn filled_in(request: &Value, handles: &HashMap<&str, Value>) -> Value {
    let mut request = request.clone();
    for value in request.as_object_mut().unwrap().values_mut() {
        *value = match value.as_str().and_then(|text| text.split_at_checked(1)) {
            Some(("$", handle)) => handles[handle].clone(),
            Some(("@", file)) => text(file).into(),
            _ => continue,
        };
    }
    request
}

/// Repeats a call until its answer has the values under `until`, if it has that key.
fn answer_to(server: &Server, call: &Value, request: &Value) -> (u16, Value) {
    let file = call["file"].as_str().map(text).unwrap_or_default();
    let began = Instant::now();
    loop {
        let (code, answer) = server.call(call["call"].as_str().unwrap(), request.clone(), &file);
        let mut awaited = call["until"].as_object().into_iter().flatten();
        if awaited.all(|(field, value)| answer[field] == *value) {
            return (code, answer);
        }
        assert!(began.elapsed() < PATIENCE, "{call}: {answer}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

fn replay_studio(name: &str) {
    let scratch = copy_of_the_files();
    let server =
        Server::start(&[&scratch.path("map.json"), "--robot", &scratch.path("sensing.toml")]);
    let (mut handles, mut faults) = (HashMap::new(), Vec::new());
    for (call, line) in recorded(name).iter().zip(1..) {
        let (code, answer) = answer_to(&server, call, &filled_in(&call["request"], &handles));
        let place = format!("line {line}, {}: ", call["call"]);
        assert_eq!(code, call["code"], "{place}{answer}");
        faults.extend(misfits(&answer, &call["shape"], &place));
        for handle in HANDLES.into_iter().filter(|handle| !answer[handle].is_null()) {
            handles.insert(handle, answer[handle].clone());
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn commands_keep_their_fields() {
    replay_commands("commands.jsonl");
}

#[test]
#[ignore = "needs the NXT firmware"]
fn commands_with_a_brick_keep_their_fields() {
    replay_commands("commands-with-firmware.jsonl");
}

#[test]
fn studio_calls_keep_their_fields() {
    replay_studio("studio.jsonl");
}

#[test]
#[ignore = "needs the NXT firmware"]
fn studio_calls_with_a_brick_keep_their_fields() {
    replay_studio("studio-with-firmware.jsonl");
}
