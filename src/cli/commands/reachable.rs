//! `reachable`: is there a route at all?

use crate::app;
use crate::cli::args::planning::refusal;
use crate::cli::args::route::RouteArgs;
use crate::cli::report::{Outcome, Report};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath reachable flat --radius 30cm")]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
}

pub(super) fn run(Args { route }: Args) -> Outcome {
    let setting = route.setting()?;
    let trip = route.trip(&setting)?;
    app::reachable(&setting.room, &trip)
        .map_err(|why| refusal(&route.map, &setting.room, Some(&trip), why, None))?;
    Ok(Report::ok("reachable"))
}
