//! `simulate`: a route or a script on a robot that exists only in numbers.

use std::path::PathBuf;

use crate::app::SimulationRun;
use crate::cli::args::route::RouteArgs;
use crate::cli::args::values::svg_file;
use crate::cli::output::{save, with_approaches};
use crate::cli::report::{Exit, Outcome, Report};
use crate::geometry::Pose;
use crate::geometry::{Point, chain_length};
use crate::map::{Length, rounded};
use crate::motion::{Command, Script};
use crate::path::obstacle_at;
use crate::simulation::{Collision, Risk, Simulation};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath simulate living-room --runs 1000 -o runs.svg")]
pub(super) struct Args {
    #[command(flatten)]
    route: RouteArgs,
    /// Run this motion script from the start, in place of a planned route
    #[arg(long, value_name = "FILE", conflicts_with_all = ["to", "best_order", "come_home", "end_heading", "patrol"], help_heading = "Simulation")]
    script: Option<PathBuf>,
    /// Repeat it this often, with the errors in the robot's profile
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000), help_heading = "Simulation")]
    runs: Option<u32>,
    /// Picks the errors
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Simulation")]
    seed: u64,
    /// Draw the run
    #[arg(short, long, value_name = "FILE.svg", value_parser = svg_file, help_heading = "Output")]
    output: Option<PathBuf>,
}

fn rehearsal(args: &Args) -> Result<SimulationRun, Report> {
    let Some(file) = &args.script else {
        return Ok(SimulationRun::of_route(&args.route.plan(args.output.as_deref())?)?);
    };
    let mut size = args.route.size.clone();
    size.radius = Some(Length::ZERO);
    let setting = size.setting(&args.route.map_for_route(), args.route.course.trip.as_deref())?;
    let (Point { x, y }, heading) = args.route.start(&setting)?;
    Ok(SimulationRun::of_script(setting.room, Pose::new(x, y, heading), Script::read(file)?)?)
}

pub(super) fn run(args: Args) -> Outcome {
    let job = rehearsal(&args)?;
    let SimulationRun { run, units, .. } = &job;
    let risk = args.runs.map(|runs| job.risk(runs as usize, args.seed));
    if let Some(file) = &args.output {
        save(&job.picture(risk.as_ref()), file)?;
    }
    let report = run.collision.map_or_else(
        || arrival(&job, run, risk.is_some()),
        |collision| crash(&job, collision, args.script.is_none()),
    );
    let report = with_approaches(report, &job.room, job.start, &job.script)
        .with("units", units)
        .with("end", run.end)
        .with("seconds", run.seconds)
        .with("collision_rate", if run.collision.is_some() { 1.0 } else { 0.0 });
    Ok(match risk {
        Some(risk) => with_risk(report, &job, &risk, args.seed),
        None => report,
    })
}

fn place(point: Point) -> String {
    format!(
        "{},{}",
        rounded((point.x * 1e6).round() / 1e6, 5),
        rounded((point.y * 1e6).round() / 1e6, 5)
    )
}

fn arrival(job: &SimulationRun, run: &Simulation, has_errors_too: bool) -> Report {
    Report::ok(format!(
        "{} at {} facing {:.1}° after {} and {} s, touching nothing{}",
        if has_errors_too { "With no errors, it arrives" } else { "Arrived" },
        place(Point::new(run.end.x, run.end.y)),
        run.end.heading,
        job.room.measure(chain_length(&run.track)),
        rounded(run.seconds, 3),
        if job.script.has_actions() { " by mistake" } else { "" }
    ))
}

fn crash(job: &SimulationRun, collision: Collision, planned: bool) -> Report {
    let obstacle = obstacle_at(job.room.planner.paths(), collision.at);
    let what = obstacle.as_deref().unwrap_or("a wall");
    let message = format!(
        "the robot hits {what} at {}, with its centre at {}",
        job.step(collision.command),
        place(collision.at)
    );
    let help = match planned {
        true => "the route was planned for something smaller than the robot: leave out --radius",
        false => "check the script against the start and the heading; -o run.svg shows the place",
    };
    Report::failure(Exit::No, "collision", message, help)
        .with("collision", collision)
        .with("obstacle", obstacle)
}

fn with_risk(report: Report, job: &SimulationRun, risk: &Risk, seed: u64) -> Report {
    let (runs, spread) = (risk.runs, job.room.measure(risk.end_spread_95));
    let touching = match risk.collision_rate {
        0.0 => format!("None of {runs} runs with errors touches anything"),
        rate => format!("{}% of {runs} runs with errors touch something", rounded(100.0 * rate, 2)),
    };
    let lost = format!("{}% stop as lost", rounded(100.0 * risk.lost_rate, 2));
    let any_arrives = ((risk.collision_rate + risk.lost_rate) * runs as f64).round() < runs as f64;
    let mut report = report.and_line(match (job.script.has_fixes(), any_arrives) {
        (false, _) => format!("{touching}; 95% end within {spread}"),
        (true, true) => format!("{touching}, and {lost}; of the rest, 95% end within {spread}"),
        (true, false) => format!("{touching}, and {lost}; none arrives"),
    });
    if let Some(command) = risk.worst_command {
        report = report.and_line(format!("Most collisions happen at {}", job.step(command)));
    }
    let margin = job.safe_margin(risk, seed);
    report = match margin {
        Some(Some(margin)) => report.and_line(format!("A margin of {} mm keeps the rate under 1%", rounded(margin, 3))),
        Some(None) => report.and_line("No margin that fits keeps the rate under 1%: try --objective reliable, best with a sonar or a bar"),
        None => report,
    };
    let is_drive = |command: &&Command| matches!(command, Command::Drive(_));
    let worst_leg = risk
        .worst_command
        .map(|command| job.script.commands()[..command].iter().filter(is_drive).count());
    report
        .with("collision_rate", risk.collision_rate)
        .with("lost_rate", risk.lost_rate)
        .with("runs", risk.runs)
        .with("end_spread", risk.end_spread)
        .with("end_spread_95", risk.end_spread_95)
        .with("heading_spread", risk.heading_spread)
        .with("worst_command", risk.worst_command)
        .with("worst_leg", worst_leg)
        .with("safe_margin", margin.flatten())
}
