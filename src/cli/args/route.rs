//! The arguments of every command that takes a route, and the planning that they ask for.

use std::path::Path;

use clap::{ArgGroup, Args};

use super::course::CourseArgs;
use super::map::MapArgs;
use super::planning::plan_or_draw;
use super::size::{Setting, SizeArgs};
use super::values::degrees;
use super::watch::WatchArgs;
use crate::app::{Plan, PlanRequest};
use crate::cli::report::Report;
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::Location;
use crate::path::Algorithm;
use crate::trip::Trip;

const NOT_FOR_A_PATROL: [&str; 6] =
    ["to", "algorithm", "best_order", "keep_last", "end_heading", "pause"];

#[derive(Args, Debug, Clone)]
#[command(group = ArgGroup::new("watch").args(["range", "time_limit"]).multiple(true).requires("patrol"))]
pub(in crate::cli) struct RouteArgs {
    #[command(flatten)]
    pub map: MapArgs,
    #[command(flatten)]
    pub course: CourseArgs,
    /// The goal; repeat it for several stops [default: the map's]
    #[arg(long, value_name = "P", allow_hyphen_values = true, help_heading = "Route")]
    to: Vec<Location>,
    /// How the visibility graph is found
    #[arg(long, value_enum, default_value_t, help_heading = "Route")]
    algorithm: Algorithm,
    /// Visit the stops in the best order
    #[arg(long, help_heading = "Route")]
    best_order: bool,
    /// Do not, though the trip says so
    #[arg(long, conflicts_with = "best_order", hide_short_help = true, help_heading = "Route")]
    no_best_order: bool,
    /// In the best order, the last stop stays last
    #[arg(long, help_heading = "Route")]
    keep_last: bool,
    /// Come back to the start
    #[arg(long = "return", help_heading = "Route")]
    come_home: bool,
    /// Do not, though the trip says so
    #[arg(long, conflicts_with = "come_home", hide_short_help = true, help_heading = "Route")]
    no_return: bool,
    /// The way to face at the end
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = degrees, help_heading = "Route")]
    end_heading: Option<f64>,
    /// Seconds to wait at each stop
    #[arg(long, value_name = "S", allow_hyphen_values = true, help_heading = "Route")]
    pause: Option<f64>,
    /// In place of a goal, go the round that `patrol` finds
    #[arg(long, help_heading = "Patrol", conflicts_with_all = NOT_FOR_A_PATROL)]
    patrol: bool,
    #[command(flatten)]
    watch: WatchArgs,
    #[command(flatten)]
    pub size: SizeArgs,
}

impl RouteArgs {
    pub fn setting(&self) -> Result<Setting, InputError> {
        self.size.setting(&self.map_for_route(), self.course.trip.as_deref())
    }

    /// The map, to be read with the help of the route's points.
    pub fn map_for_route(&self) -> MapArgs {
        self.map.through(self.course.from.iter().chain(&self.to))
    }

    /// With no route, it draws why into `picture`.
    pub fn plan(&self, picture: Option<&Path>) -> Result<Plan, Report> {
        self.plan_in(&self.setting()?, picture)
    }

    pub fn plan_in(&self, setting: &Setting, picture: Option<&Path>) -> Result<Plan, Report> {
        let errand = match self.patrol {
            true => self.watch.errand(&self.course, setting)?,
            false => PlanRequest::Trip(self.trip(setting)?),
        };
        plan_or_draw(&self.map, setting, errand, picture)
    }

    /// The start and the heading there.
    pub fn start(&self, setting: &Setting) -> Result<(Point, f64), InputError> {
        let (start, heading) = self.course.start(setting)?;
        Ok((start.ok_or_else(|| self.missing("start", "--from"))?, heading))
    }

    pub fn trip(&self, setting: &Setting) -> Result<Trip, InputError> {
        let (map, (objective, risk)) = (setting.room.map(), self.course.objective(setting)?);
        if self.patrol {
            return Err(InputError::new("a patrol has no goal", "run `nxtpath patrol` instead"));
        }
        let (start, heading) = self.start(setting)?;
        let mut trip = match &setting.saved {
            Some(saved) => {
                Trip::saved_from(map, saved, start).map_err(|error| error.in_file(&self.map.map))?
            }
            None => Trip::new(start, start),
        };
        if setting.saved.is_none() || !self.to.is_empty() {
            let stops = if self.to.is_empty() { map.goal.as_slice() } else { &self.to };
            (trip.stops, trip.visits) =
                (stops.iter().map(|stop| map.locate(stop)).collect::<Result<_, _>>()?, Vec::new());
        }
        let best_order = (self.best_order || trip.best_order) && !self.no_best_order;
        match map.trips.first() {
            Some(first) if trip.stops.is_empty() => {
                let help = format!(
                    "give one with --to X,Y, or one of the map's trips: --trip {:?}",
                    first.name
                );
                Err(InputError::new("the map names no goal", help).in_file(&self.map.map))
            }
            _ if trip.stops.is_empty() => Err(self.missing("goal", "--to")),
            _ if self.keep_last && !best_order => Err(InputError::new(
                "only the best order has a last stop to keep",
                "add --best-order, or leave out --keep-last",
            )),
            _ => Ok(Trip {
                heading,
                objective,
                risk,
                best_order,
                algorithm: self.algorithm,
                keep_last: self.keep_last || trip.keep_last,
                come_home: (self.come_home || trip.come_home) && !self.no_return,
                reverse: self.course.reverse || trip.reverse,
                laps: self.course.laps,
                prior: setting.prior,
                end_heading: self.end_heading.or(trip.end_heading),
                pause: self.pause.unwrap_or(trip.pause),
                ..trip
            }),
        }
    }

    fn missing(&self, what: &str, flag: &str) -> InputError {
        InputError::new(
            format!("the map names no {what}"),
            format!("give one with {flag} X,Y, or add \"{what}\" to the map"),
        )
        .in_file(&self.map.map)
    }
}
