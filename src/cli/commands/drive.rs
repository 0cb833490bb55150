//! `nxtpath drive`: plans a route and has the robot drive it.

use crate::app::{Misfit, Run, Unfit};
use crate::cli::args::driving::DrivingArgs;
use crate::cli::args::route::RouteArgs;
use crate::cli::output::advise;
use crate::cli::report::{Exit, Outcome, Report};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath drive living-room --to window --port emulator")]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
    /// Drive even a route that the robot's body does not fit
    #[arg(long, help_heading = "Brick")]
    force: bool,
    #[command(flatten)]
    driving: DrivingArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let planned = args.route.plan()?;
    let run = Run::of_route(&planned, args.force).map_err(|unfit| {
        let help = "leave out --radius, or add --force if the robot really is that small";
        match unfit {
            Unfit::Input(error) | Unfit::Body(Misfit::NoUnits(error)) => error.into(),
            Unfit::Body(why @ Misfit::TooNarrow { .. }) => {
                Report::failure(Exit::BadInput, "error", why, help)
            }
            Unfit::Body(why @ Misfit::Collides(_)) => {
                Report::failure(Exit::No, "collision", why, help)
            }
        }
    })?;
    advise(&planned);
    args.driving.drive(&run, &args.route.size.which.name())
}
