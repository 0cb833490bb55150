//! Running the built command as a user would.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The command, set to run in the project's root.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nxtpath"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("NXTPATH_ROBOT");
    command
}

pub fn run(args: &[&str]) -> Run {
    let output = command().args(args).output().unwrap();
    Run {
        code: output.status.code().expect("killed by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs with `--json`; returns the exit code and the one object printed.
pub fn json(args: &[&str]) -> (i32, Value) {
    let run = run(&[args, &["--json"]].concat());
    let value = serde_json::from_str(&run.stdout)
        .unwrap_or_else(|error| panic!("{args:?}: {error}\n{}\n{}", run.stdout, run.stderr));
    (run.code, value)
}

/// Runs with `--json` and expects success.
pub fn ok(args: &[&str]) -> Value {
    let (code, value) = json(args);
    assert_eq!(code, 0, "{args:?}: {value}");
    value
}

/// A file under the folder of real data that `NXTPATH_DATA` names.
pub fn data(name: &str) -> String {
    let folder = std::env::var_os("NXTPATH_DATA").expect("set NXTPATH_DATA to the real data");
    PathBuf::from(folder).join(name).display().to_string()
}

/// A folder for one test's files.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}
