//! `batch`: the lengths of many shortest paths, streamed as CSV.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use crate::app::{Answer, Batch};
use crate::cli::args::map::MapArgs;
use crate::cli::args::size::SizeArgs;
use crate::cli::report::{Outcome, Report};
use crate::file::InputError;
use crate::formats::read_queries;
use crate::geometry::Point;
use crate::parallel;
use crate::path::Algorithm;

const QUIET_START: Duration = Duration::from_secs(1);
/// How often progress is logged where there is no terminal for a bar.
const LOG_EVERY: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath batch flat queries.csv --radius 0 > lengths.csv")]
pub(super) struct Args {
    #[command(flatten)]
    map: MapArgs,
    /// A table with the columns sx, sy, gx and gy
    #[arg(value_name = "QUERIES.csv")]
    queries: PathBuf,
    #[command(flatten)]
    size: SizeArgs,
    /// How the visibility graph is found
    #[arg(long, value_enum, default_value_t, help_heading = "Route")]
    algorithm: Algorithm,
    /// How many threads answer queries [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Route")]
    threads: Option<u16>,
}

pub(super) fn run(args: Args, json: bool) -> Outcome {
    let queries = read_queries(&args.queries)?;
    let room = args.size.room(&args.map)?;
    let batch = Batch::new(&room.planner, args.algorithm, &queries)?;
    let began = Instant::now();
    let threads = args.threads.map_or_else(parallel::all_cores, usize::from);
    let mut progress = Progress::new(queries.len());

    if json {
        let mut results = Vec::new();
        let object = |([start, goal], (length, status)): (&[Point; 2], &Answer)| json!({"sx": start.x, "sy": start.y, "gx": goal.x, "gy": goal.y, "length": length, "status": status});
        let objects = |queries: &[[Point; 2]], answers: &[Answer]| {
            queries.iter().zip(answers).map(object).collect()
        };
        batch.run(&queries, threads, objects, |rows: Vec<_>, count| {
            results.extend(rows);
            progress.advance(count);
            Ok::<(), Report>(())
        })?;
        return Ok(Report::ok("").with("results", results));
    }

    let mut out = io::stdout().lock();
    let written = out.write_all(b"sx,sy,gx,gy,length,status\n").and_then(|()| {
        batch.run(&queries, threads, csv_rows, |rows, count| {
            progress.advance(count);
            out.write_all(rows.as_bytes())
        })
    });
    log::debug!("query phase: {} s", began.elapsed().as_secs_f64());
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(InputError::new(
            format!("cannot write the results: {error}"),
            "check that the disk has room",
        )
        .into()),
        _ => Ok(Report::ok("")),
    }
}

fn csv_rows(queries: &[[Point; 2]], answers: &[Answer]) -> String {
    let (mut rows, mut digits) = (String::with_capacity(100 * queries.len()), ryu::Buffer::new());
    for ([start, goal], &(length, status)) in queries.iter().zip(answers) {
        for number in [Some(start.x), Some(start.y), Some(goal.x), Some(goal.y), length] {
            let text = number.map_or("", |number| digits.format(number));
            rows.extend([text.strip_suffix(".0").unwrap_or(text), ","]);
        }
        rows.extend([status, "\n"]);
    }
    rows
}

/// Silent on short runs.
struct Progress {
    total: usize,
    done: usize,
    since: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    fn new(total: usize) -> Self {
        Self { total, done: 0, since: Instant::now(), bar: None }
    }

    fn advance(&mut self, count: usize) {
        self.done += count;
        if self.since.elapsed() < QUIET_START && self.bar.is_none()
            || !log::log_enabled!(log::Level::Info)
        {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(
                "{wide_bar} {human_pos} of {human_len} queries, {eta} left",
            );
            ProgressBar::new(self.total as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        bar.set_position(self.done as u64);
        if bar.is_hidden() && self.since.elapsed() >= LOG_EVERY {
            log::info!("{} of {} queries answered", self.done, self.total);
            self.since = Instant::now();
        }
    }
}
