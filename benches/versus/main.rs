//! Times nxtpath beside the `polyanya` crate, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench --bench versus` uses the maps in `$NXTPATH_DATA/routes`, or generated ones.
//! `cargo bench --bench versus -- growth` shows how the costs grow with the map.
//! `cargo bench --bench versus -- robot` shows those of a real size, the objectives and an update.

mod case;
mod process;
mod robot;

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use case::Case;
use nxtpath::Planner;
use process::{Peer, run};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const REAL_MAPS: [&str; 6] =
    ["arena2", "depot", "iron-harvest", "across-the-cape", "willow", "aurora"];
const GENERATED_MAPS: [(&str, usize); 6] = [
    ("rooms", 1000),
    ("scatter", 2000),
    ("maze", 3500),
    ("maze", 13_000),
    ("rooms", 15_000),
    ("rooms", 35_000),
];
/// The map, of either kind, on which a robot of real size is timed.
const ROBOT_MAP: usize = 4;
const QUERIES: usize = 200_000;
/// The crate would take ten minutes for all queries of one map, so its time is scaled from these.
const PEER_QUERIES: usize = 2000;
const COLD_QUERIES: usize = 11;
/// Each kind with a size whose index takes seconds. Ten times the vertices would take minutes.
const LARGEST_INDEXED: [(&str, usize); 3] =
    [("rooms", 30_000), ("maze", 30_000), ("scatter", 3000)];

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    if std::env::args().any(|argument| argument == "growth") {
        growth(folder.path())
    } else if std::env::args().any(|argument| argument == "robot") {
        robot::print(
            folder.path(),
            (0..REAL_MAPS.len()).map(|number| one_of_six(number, folder.path())),
        )
    } else {
        versus(folder.path())
    }
}

fn one_of_six(number: usize, folder: &Path) -> Result<Case> {
    let (name, (kind, vertices)) = (REAL_MAPS[number], GENERATED_MAPS[number]);
    match std::env::var_os("NXTPATH_DATA") {
        Some(data) => {
            Case::read(name, &Path::new(&data).join(format!("routes/{name}.wkt")), folder, QUERIES)
        }
        None => Case::generated(kind, vertices, folder, QUERIES),
    }
}

fn versus(folder: &Path) -> Result<()> {
    let peer = Peer::build()?;
    println!(
        "| Map | Vertices | Cold plan | ÷ crate | Batch | Crate ÷ | Query | Crate ÷ | Memory | 2 threads |\n\
         |---|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    let (mut batch_ratios, mut query_ratios, mut robot) = (Vec::new(), Vec::new(), String::new());
    for number in 0..REAL_MAPS.len() {
        let case = one_of_six(number, folder)?;
        let sample = case.sample(PEER_QUERIES)?;
        let (merged, plain) =
            (peer.time(&case.file, &sample, "full")?, peer.time(&case.file, &sample, "none")?);
        let cold = cold_plan(&case, 0.0, COLD_QUERIES)?;
        let (one, two) = (case.batch(1, 0.0)?, case.batch(2, 0.0)?);
        if one.stdout != two.stdout {
            return Err(format!("{}: two threads gave other output than one", case.name).into());
        }
        let (_, query) = prepared(&case)?;
        // The crate gets whichever of its two meshes suits the job.
        let crates = |queries: usize| merged.seconds(queries).min(plain.seconds(queries));
        batch_ratios.push(crates(QUERIES) / one.seconds);
        query_ratios.push(merged.query.min(plain.query) / query);
        println!(
            "| {} | {} | {:.1} ms | {:.2} | {:.2} s | {:.0} | {:.1} µs | {:.0} | {} | {:.2} |",
            case.name,
            case.vertices,
            cold * 1e3,
            cold / crates(1),
            one.seconds,
            batch_ratios[number],
            query * 1e6,
            query_ratios[number],
            one.memory(),
            one.query_phase()? / two.query_phase()?
        );
        if number == ROBOT_MAP {
            let sized = cold_plan(&case, case.robot_radius, COLD_QUERIES)?;
            robot = format!(
                "A robot of real size on {}: {:.0} ms from cold, {:.1} times the point's.",
                case.name,
                sized * 1e3,
                sized / cold
            );
        }
    }
    let mean = |ratios: &[f64]| ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!(
        "| Geometric mean | | | | | {:.0} | | {:.0} | | |\n\n{robot}",
        mean(&batch_ratios),
        mean(&query_ratios)
    );
    Ok(())
}

fn growth(folder: &Path) -> Result<()> {
    println!(
        "| Map | Vertices | Cold plan | Memory | Index | Query | Batch memory |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for (kind, largest_indexed) in LARGEST_INDEXED {
        for vertices in [3000, 30_000, 300_000] {
            let case = Case::generated(kind, vertices, folder, QUERIES)?;
            let (cold, memory) =
                (cold_plan(&case, 0.0, 3)?, case.plan(case.queries[0], 0.0)?.memory());
            let index = if vertices <= largest_indexed {
                let (build, query) = prepared(&case)?;
                format!("{build:.2} s | {:.1} µs | {}", query * 1e6, case.batch(1, 0.0)?.memory())
            } else {
                " | | ".to_owned()
            };
            println!("| {kind} | {vertices} | {:.0} ms | {memory} | {index} |", cold * 1e3);
        }
    }
    Ok(())
}

/// The mean over a few queries of the whole process's least time in three runs.
fn cold_plan(case: &Case, radius: f64, count: usize) -> Result<f64> {
    let mut times = Vec::new();
    for query in case.possible(radius, count)? {
        let runs = [(); 3].map(|()| case.plan(query, radius).map(|run| run.seconds));
        times.push(
            runs.into_iter()
                .collect::<Result<Vec<f64>>>()?
                .into_iter()
                .fold(f64::INFINITY, f64::min),
        );
    }
    Ok(times.iter().sum::<f64>() / times.len() as f64)
}

/// Seconds to build the index, and for one query with its waypoints.
fn prepared(case: &Case) -> Result<(f64, f64)> {
    let planner = Planner::new(&case.map, 0.0)?;
    let began = Instant::now();
    if !planner.prepare() {
        return Err("the map is too large for an index".into());
    }
    let (build, began) = (began.elapsed().as_secs_f64(), Instant::now());
    for &[from, to] in &case.queries {
        black_box(planner.shortest(from, to)?);
    }
    Ok((build, began.elapsed().as_secs_f64() / case.queries.len() as f64))
}

fn nxtpath(arguments: &[&str]) -> Result<process::Run> {
    run(Path::new(env!("CARGO_BIN_EXE_nxtpath")), arguments)
}
