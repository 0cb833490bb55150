//! `nxtpath replay`: a recorded run again, and how well the models fit it.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::cli::output::save;
use crate::cli::report::{Outcome, Report};
use crate::cli::watching::describe;
use crate::map::measure;
use crate::navigation::{MotionFit, Replay, RunSummary, SonarFit};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  nxtpath drive living-room --robot sonar --port emulator --log run.jsonl\n  \
                        nxtpath replay run.jsonl -o run.svg"
)]
pub(super) struct Args {
    /// What `drive`, `run` or `calibrate` recorded with --log
    log: PathBuf,
    /// Draw the run in FILE.svg, or list its readings, counts and estimates in FILE.csv
    #[arg(short, long, value_name = "FILE", value_parser = picture_or_table)]
    output: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Outcome {
    let replay = Replay::read(&args.log)?;
    if let Some(file) = &args.output {
        save(&if has_extension(file, "csv") { replay.to_csv() } else { replay.to_svg() }, file)?;
    }
    // The replay has succeeded, however the run ended, so only `status` tells of that.
    let mut report = Report::ok(in_words(replay.summary()).join("\n"));
    if let Ok(Value::Object(fields)) = serde_json::to_value(replay.summary()) {
        for (name, value) in fields {
            report = report.with(&name, value);
        }
    }
    Ok(report)
}

fn in_words(run: &RunSummary) -> Vec<String> {
    let ending = if run.status == "ok" { "arrived" } else { &run.status };
    let reasons: String =
        run.cause.iter().chain(&run.gave_up).map(|why| format!(" ({why})")).collect();
    let mut lines = vec![format!("{ending}{reasons} after {:.1} s", run.seconds)];
    if let Some(end) = run.end {
        let radius = run
            .end_doubt
            .map(|radius| format!(", 95% radius {}", measure(radius, Some(run.units))));
        lines.push(format!(
            "believed at  {}{}",
            describe(end, run.units),
            radius.unwrap_or_default()
        ));
    }
    if run.replans + run.found.len() > 0 {
        lines.push(format!(
            "obstacles    {} found, {} planned round",
            run.found.len(),
            run.replans
        ));
    }
    lines.push(match run.readings_lost {
        0 => format!("readings     {}", run.readings),
        lost => format!("readings     {}, and about {lost} lost on the link", run.readings),
    });
    lines.extend(run.sonar.iter().flat_map(sonar_in_words));
    lines.extend(run.motion.iter().flat_map(motion_in_words));
    lines.extend(run.verdicts.iter().cloned());
    lines
}

fn sonar_in_words(fit: &SonarFit) -> Vec<String> {
    let [agreeing, short, long, silent] =
        [fit.agreeing, fit.short, fit.long, fit.silent].map(percent);
    let mut lines = vec![format!(
        "sonar        of {} aimed at a mapped wall: {agreeing} within 3 cm, {short} short, {long} long, {silent} silent",
        fit.expected
    )];
    lines.extend(
        fit.offsets
            .iter()
            .map(|offset| format!("offset       {:+.0} mm on port {}", offset.mm, offset.port)),
    );
    lines
}

fn motion_in_words(fit: &MotionFit) -> Vec<String> {
    let mut lines = vec![match fit.corrections {
        0 => "corrections  none".to_owned(),
        count => format!(
            "corrections  {count}, of up to {:.0} mm; {} within the filter's 95% radius",
            fit.largest_mm,
            percent(fit.within_radius)
        ),
    }];
    if let Some(drift) = fit.drift_deg_per_m {
        let side = if drift > 0.0 { "left" } else { "right" };
        lines.push(format!("drift        {:.1}° a metre to the {side}", drift.abs()));
    }
    lines
}

fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

fn has_extension(file: &Path, wanted: &str) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn picture_or_table(name: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(name);
    let is_known = has_extension(&path, "svg") || has_extension(&path, "csv");
    is_known.then_some(path).ok_or("the name must end in .svg for a picture, or .csv for a table")
}
