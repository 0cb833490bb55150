//! `nxtpath drive`: plans a route and has the robot drive it.

use std::path::{Path, PathBuf};

use crate::app::{Misfit, PlanRequest};
use crate::cli::args::driving::DrivingArgs;
use crate::cli::args::planning::plan_or_draw;
use crate::cli::args::route::RouteArgs;
use crate::cli::args::size::Setting;
use crate::cli::args::values::svg_file;
use crate::cli::output::{advise, deliver, move_robots, with_approaches};
use crate::cli::report::{Exit, Outcome, Report};
use crate::file::{InputError, write_atomically};
use crate::map::Location;
use crate::navigation::{CheckedRun, DriveOutcome, Itinerary, LastPose, Recorder, Replay, Unfit};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath drive living-room --to window --port emulator")]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
    /// Drive even a route that the robot's body does not fit
    #[arg(long, help_heading = "Brick")]
    force: bool,
    /// Go round what the map lacks [default: on a reliable route]
    #[arg(long, overrides_with = "no_replan", help_heading = "Brick")]
    replan: bool,
    /// Stop at it instead
    #[arg(long, help_heading = "Brick")]
    no_replan: bool,
    /// Write the map with what was found; name the map itself, if it is JSON, to update it
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    save_map: Option<PathBuf>,
    /// Draw the run as it was believed to go
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
    #[command(flatten)]
    driving: DrivingArgs,
}

pub(super) fn run(mut args: Args) -> Outcome {
    args.save_map.iter().try_for_each(|file| args.route.map.check_replaceable(file))?;
    let mut setting = args.route.setting()?;
    let is_here = matches!(&args.route.course.from, Some(Location::Named(name)) if name.eq_ignore_ascii_case("here"));
    let mut unfinished = None;
    if is_here && setting.room.map().place("here").is_err() {
        unfinished = args.start_here(&mut setting)?;
    }
    let planned = match unfinished.as_ref().zip(setting.prior) {
        Some((itinerary, here)) => {
            let rest = itinerary.rest().starting_from(here, setting.room.units()?);
            log::info!("going on with the trip: {} halts are left", rest.stops.len());
            plan_or_draw(&args.route.map, &setting, PlanRequest::Trip(rest), None)?
        }
        None => args.route.plan_in(&setting, None)?,
    };
    let run = CheckedRun::of_route(&planned, args.force).map_err(|unfit| {
        let help = "leave out --radius, or add --force if the robot really is that small";
        match unfit {
            Unfit::Input(error) | Unfit::Body(Misfit::NoUnits(error)) => error.into(),
            Unfit::Body(why @ Misfit::TooNarrow { .. }) => {
                Report::failure(Exit::BadInput, "error", why, help)
            }
            Unfit::Body(why) => Report::failure(Exit::No, "collision", why, help),
        }
    })?;
    let run = run.continuing(unfinished);
    advise(&planned);
    let replan = args.replan || (planned.route.risk().is_some() && !args.no_replan);
    let in_memory = |_| Recorder::new(Vec::new(), run.map(), run.robot());
    let mut recorder = args.output.as_ref().map(in_memory).transpose()?;
    let (mut report, outcome) =
        args.driving.drive(&run, &setting.robot_name, replan, |run, event| {
            if let Some(recorder) = &mut recorder {
                recorder.record(run, event);
            }
        })?;
    if let Some((recorder, file)) = recorder.zip(args.output.as_ref()) {
        report = with_picture(report, recorder, &outcome, file);
    }
    let report = with_approaches(report, &planned.room, planned.route.start(), run.script());
    let Some(file) = &args.save_map else { return Ok(report) };
    let mut map = outcome.added_to(planned.room.map());
    move_robots(&mut map, &args.route.map.map, file);
    // How the run ended matters more, and must not be lost to a full disk.
    Ok(match deliver(&map, Some(file), false) {
        Ok(_) => report
            .and_line(format!("wrote {}", file.display()))
            .with("file", file.display().to_string()),
        Err(failure) => report.and_line(failure.text()).with("file", ()),
    })
}

/// Draws the run. A picture that cannot be written does not change how the run ended.
fn with_picture(
    report: Report,
    mut recorder: Recorder<Vec<u8>>,
    outcome: &DriveOutcome,
    file: &Path,
) -> Report {
    let mut draw = || {
        recorder.finish(outcome)?;
        let replay = Replay::parse(&String::from_utf8_lossy(recorder.writer()))?;
        write_atomically(file, replay.to_svg().as_bytes())
    };
    let name = file.display().to_string();
    match draw() {
        Ok(()) => report.and_line(format!("wrote {name}")).with("picture", name),
        Err(error) => report.and_line(Report::from(error).text()).with("picture", ()),
    }
}

impl Args {
    /// Returns what is left of the named trip, if the last drive was that one and was cut short.
    fn start_here(&mut self, setting: &mut Setting) -> Result<Option<Itinerary>, Report> {
        if self.route.course.heading.is_some() {
            return Err(
                InputError::new("--from here has its own heading", "leave out --heading").into()
            );
        }
        let room = &setting.room;
        let mut connection = self.driving.port.connect_to_ask(&room.robot)?;
        let last = LastPose::recall(&mut connection.brick, room.map())?;
        let here = last.estimate();
        let start = here.pose().scaled(room.units()?.millimetres().recip());
        log::info!("starting where the last run ended, give or take {:.0} mm", here.radius_95());
        self.route.course.from = Some(Location::At(start.position().flushed()));
        (self.route.course.heading, setting.prior) = (Some(start.heading), Some(here));
        let named = setting.saved.as_ref().and_then(|_| self.route.trip(setting).ok());
        Ok(named.and_then(|trip| last.unfinished(&trip)))
    }
}
