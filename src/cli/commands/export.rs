//! `nxtpath export`: writes a route as data, or as a program for a robot.

use std::path::PathBuf;

use crate::app::Exported;
use crate::cli::args::route::RouteArgs;
use crate::cli::output::{advise, save};
use crate::cli::report::{Outcome, Report};
use crate::export::ExportFormat;
use crate::file::InputError;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath export living-room --format nxc -o route.nxc")]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
    /// What to write [default: by the extension of the output file, or script]
    #[arg(long, value_enum, help_heading = "Output")]
    format: Option<ExportFormat>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let format = args.format.map_or_else(|| args.implied_format(), Ok)?;
    let planned = args.route.plan()?;
    let Exported { text, misfit, omission } = planned.export(format)?;
    advise(&planned);
    if let Some(omission) = omission {
        log::warn!("{omission}");
    }
    if let Some(misfit) = misfit {
        log::warn!("{misfit}");
    }
    let report = match &args.output {
        Some(file) => {
            save(&text, file)?;
            Report::ok("").with("file", file.display().to_string())
        }
        None => Report::ok(&text).with("content", text),
    };
    Ok(report.with("format", format.names().0))
}

impl Args {
    fn implied_format(&self) -> Result<ExportFormat, InputError> {
        let Some(file) = &self.output else { return Ok(ExportFormat::Script) };
        let extension = file.extension().unwrap_or_default();
        let fits = |format: &ExportFormat| extension.eq_ignore_ascii_case(format.names().1);
        match ExportFormat::ALL.into_iter().filter(fits).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            _ => {
                let names = ExportFormat::ALL.map(|format| format.names().0).join(", ");
                let help = format!("give --format, with one of: {names}");
                Err(InputError::new("its name does not tell the format", help).in_file(file))
            }
        }
    }
}
