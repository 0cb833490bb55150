//! The arguments of every command that takes a route, and the planning that they ask for.

use clap::{ArgGroup, Args};

use super::map::MapArgs;
use super::objective::ObjectiveArgs;
use super::size::SizeArgs;
use super::values::degrees;
use super::watch::WatchArgs;
use crate::app::{self, Errand, Planned, Room};
use crate::cli::report::Report;
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::{Location, Map};
use crate::path::Algorithm;
use crate::trip::Trip;

const NOT_FOR_A_PATROL: [&str; 5] = ["to", "algorithm", "best_order", "end_heading", "pause"];

#[derive(Args, Debug, Clone)]
#[command(group = ArgGroup::new("watch").args(["range", "time_limit"]).multiple(true).requires("patrol"))]
pub(in crate::cli) struct RouteArgs {
    #[command(flatten)]
    pub map: MapArgs,
    /// The start, as X,Y or the name of a place [default: the map's]
    #[arg(long, value_name = "P", allow_hyphen_values = true, help_heading = "Route")]
    from: Option<Location>,
    /// The goal; repeat it for several stops [default: the map's]
    #[arg(long, value_name = "P", allow_hyphen_values = true, help_heading = "Route")]
    to: Vec<Location>,
    /// The way the robot faces at the start, counter-clockwise from +x [default: the map's, or 0]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = degrees, help_heading = "Route")]
    heading: Option<f64>,
    #[command(flatten)]
    objective: ObjectiveArgs,
    /// How the visibility graph is found
    #[arg(long, value_enum, default_value_t, help_heading = "Route")]
    algorithm: Algorithm,
    /// Visit the stops in the best order
    #[arg(long, help_heading = "Route")]
    best_order: bool,
    /// Come back to the start
    #[arg(long = "return", help_heading = "Route")]
    come_home: bool,
    /// The way to face at the end
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = degrees, help_heading = "Route")]
    end_heading: Option<f64>,
    /// Seconds to wait at each stop
    #[arg(
        long,
        value_name = "S",
        default_value_t = 0.0,
        allow_hyphen_values = true,
        help_heading = "Route"
    )]
    pause: f64,
    /// In place of a goal, go the round that `patrol` finds
    #[arg(long, help_heading = "Patrol", conflicts_with_all = NOT_FOR_A_PATROL)]
    patrol: bool,
    #[command(flatten)]
    watch: WatchArgs,
    #[command(flatten)]
    pub size: SizeArgs,
}

impl RouteArgs {
    pub fn plan(&self) -> Result<Planned, Report> {
        if self.patrol {
            return self.watch.plan(
                &self.map,
                &self.size,
                &self.objective,
                self.from.as_ref(),
                self.heading,
            );
        }
        let room = self.size.room(&self.map)?;
        let errand = Errand::Trip(self.trip(&room)?);
        app::plan(&room, errand).map_err(|why| Report::refusal(&room.planner, &why))
    }

    /// The start and the heading there.
    pub fn start(&self, map: &Map) -> Result<(Point, f64), InputError> {
        let start = self
            .from
            .as_ref()
            .or(map.start.as_ref())
            .ok_or_else(|| self.missing("start", "--from"))?;
        Ok((map.locate(start)?, self.heading.or(map.heading).unwrap_or(0.0)))
    }

    pub fn trip(&self, room: &Room) -> Result<Trip, InputError> {
        let (map, (objective, risk)) = (room.map(), self.objective.choose(room)?);
        if self.patrol {
            return Err(InputError::new("a patrol has no goal", "run `nxtpath patrol` instead"));
        }
        let (start, heading) = self.start(map)?;
        let stops = if self.to.is_empty() { map.goal.as_slice() } else { &self.to };
        if stops.is_empty() {
            return Err(self.missing("goal", "--to"));
        }
        let stops = stops.iter().map(|stop| map.locate(stop)).collect::<Result<_, _>>()?;
        let Self { algorithm, best_order, come_home, end_heading, pause, .. } = *self;
        Ok(Trip {
            start,
            heading,
            stops,
            objective,
            algorithm,
            best_order,
            come_home,
            end_heading,
            pause,
            risk,
        })
    }

    fn missing(&self, what: &str, flag: &str) -> InputError {
        InputError::new(
            format!("the map names no {what}"),
            format!("give one with {flag} X,Y, or add \"{what}\" to the map"),
        )
        .in_file(&self.map.map)
    }
}
