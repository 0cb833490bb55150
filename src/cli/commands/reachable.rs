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
    let room = route.size.room(&route.map)?;
    app::reachable(&room, &route.trip(&room)?)
        .map_err(|why| Report::refusal(&room.planner, &why))?;
    Ok(Report::ok("reachable"))
}
