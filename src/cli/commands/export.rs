//! `nxtpath export`: writes a route as data, or as a program for a robot.

use std::path::PathBuf;

use clap::builder::ArgPredicate;

use crate::app::Exported;
use crate::cli::args::route::RouteArgs;
use crate::cli::output::{advise, save};
use crate::cli::report::{Outcome, Report};
use crate::export::ExportFormat;
use crate::file::InputError;
use crate::motion::Script;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath export living-room --format nxc -o route.nxc")]
#[command(mut_arg("map", |map| map.required(false).required_unless_present("script").default_value_if("script", ArgPredicate::IsPresent, "-")))]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
    /// Export this motion script, with no map
    #[arg(long, value_name = "FILE", conflicts_with_all = ["map", "trip", "from", "to", "patrol", "laps", "reverse", "objective"], help_heading = "Route")]
    script: Option<PathBuf>,
    /// What to write [default: by the extension of the output file, or script]
    #[arg(long, value_enum, help_heading = "Output")]
    format: Option<ExportFormat>,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Outcome {
    let format = args.format.map_or_else(|| args.implied_format(), Ok)?;
    let Exported { text, misfit, omission } = match &args.script {
        Some(file) => {
            Exported::script(&Script::read(file)?, format, &args.route.size.which.load()?)
                .map_err(|error| error.in_file(file))?
        }
        None => {
            let planned = args.route.plan(None)?;
            planned.export(format).inspect(|_| advise(&planned))?
        }
    };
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
