//! `nxtpath devices`: lists the bricks.

use crate::app::as_flag;
use crate::cli::report::{Outcome, Report};
use crate::nxt::{BrickError, Census};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath devices")]
pub(super) struct Args {}

pub(super) fn run(_: Args) -> Outcome {
    let census = Census::take();
    let lines = census.devices.iter().map(|device| {
        let name = device.name.as_deref().unwrap_or_default();
        format!("{:<24} {:<10} {name}", device.port, device.link).trim_end().to_owned()
    });
    let mut report = Report::ok(lines.collect::<Vec<_>>().join("\n"));
    if census.devices.is_empty() || census.boot_loaders > 0 {
        let absence = BrickError(census.not_found()).worded(as_flag);
        let text = format!("{absence}\n  help: {}", absence.help());
        report = if census.devices.is_empty() { Report::ok(text) } else { report.and_line(text) };
        report = report.with("message", absence.to_string()).with("help", absence.help());
    }
    Ok(report.with("devices", &census.devices))
}
