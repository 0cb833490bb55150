//! Runs a program, and measures its time and memory.

use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::Result;

const MEMORY_POLL: Duration = Duration::from_millis(2);

pub struct Run {
    pub seconds: f64,
    pub stdout: String,
    stderr: String,
    /// Known on Linux only.
    pub peak_kb: Option<u64>,
}

impl Run {
    pub fn memory(&self) -> String {
        self.peak_kb.map_or("?".to_owned(), |kb| format!("{} MB", kb * 1024 / 1_000_000))
    }

    /// Seconds from the first answer of a verbose `batch` to its last.
    pub fn query_phase(&self) -> Result<f64> {
        let (_, rest) =
            self.stderr.split_once("query phase: ").ok_or("batch did not log its time")?;
        Ok(rest.split(' ').next().unwrap_or_default().parse()?)
    }
}

pub fn run(program: &Path, arguments: &[&str]) -> Result<Run> {
    let mut outputs = [tempfile::tempfile()?, tempfile::tempfile()?];
    let began = Instant::now();
    let mut child = Command::new(program)
        .args(arguments)
        .stdout(outputs[0].try_clone()?)
        .stderr(outputs[1].try_clone()?)
        .spawn()?;
    let (running, ended) = mpsc::channel::<()>();
    let id = child.id();
    let watcher = std::thread::spawn(move || {
        let mut peak = None;
        while ended.recv_timeout(MEMORY_POLL) == Err(RecvTimeoutError::Timeout) {
            peak = peak.max(peak_kb(id));
        }
        peak
    });
    let (status, seconds) = (child.wait()?, began.elapsed().as_secs_f64());
    drop(running);

    let mut texts = [String::new(), String::new()];
    for (output, text) in outputs.iter_mut().zip(&mut texts) {
        output.rewind()?;
        output.read_to_string(text)?;
    }
    let [stdout, stderr] = texts;
    if !status.success() {
        return Err(format!("{} {arguments:?} failed: {stdout}{stderr}", program.display()).into());
    }
    Ok(Run { seconds, stdout, stderr, peak_kb: watcher.join().ok().flatten() })
}

fn peak_kb(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}

/// The timer for the `polyanya` crate: a package of its own, so that ours does not depend on it.
pub struct Peer(PathBuf);

/// In seconds, without parsing or starting a process.
pub struct PeerTimes {
    build: f64,
    pub query: f64,
}

impl PeerTimes {
    pub fn seconds(&self, queries: usize) -> f64 {
        self.build + self.query * queries as f64
    }
}

impl Peer {
    pub fn build() -> Result<Self> {
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peer");
        let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peer/Cargo.toml");
        let folder = target.display().to_string();
        run(
            Path::new(env!("CARGO")),
            &[
                "build",
                "--release",
                "--locked",
                "--manifest-path",
                manifest,
                "--target-dir",
                &folder,
            ],
        )?;
        Ok(Self(target.join("release/peer-polyanya")))
    }

    /// `merge` says how far the crate merges its triangles: `none` or `full`.
    pub fn time(&self, map: &str, queries: &str, merge: &str) -> Result<PeerTimes> {
        let report = run(&self.0, &[map, queries, "--merge", merge, "--rounds", "2"])?.stdout;
        let report: serde_json::Value = serde_json::from_str(&report)?;
        let number = |name: &str| report[name].as_f64().ok_or("the timer's report is incomplete");
        if number("wrong")? > 0.0 {
            eprintln!(
                "note: the crate differs from us by over 1e-4 on {} queries of {map}",
                report["wrong"]
            );
        }
        Ok(PeerTimes { build: number("build_ms")? / 1e3, query: number("query_us")? / 1e6 })
    }
}
