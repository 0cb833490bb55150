//! `reachable`: is there a route at all?

use crate::app;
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
    app::reachable(&setting.room, &route.trip(&setting)?)
        .map_err(|why| Report::refusal(&setting.room.planner, &why))?;
    Ok(Report::ok("reachable"))
}
