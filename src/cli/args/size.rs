//! The arguments that say which robot it is, and how large.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use clap::Args;

use super::map::{MapArgs, PointArgs};
use super::robot::RobotArgs;
use crate::app::Room;
use crate::file::InputError;
use crate::formats::Reading;
use crate::geometry::Point;
use crate::localization::PoseEstimate;
use crate::map::{Length, Map, SavedTrip, Units};
use crate::robot::Robot;

#[derive(Args, Debug, Clone)]
pub(in crate::cli) struct SizeArgs {
    #[command(flatten)]
    pub which: RobotArgs,
    /// The distance to keep from obstacles, in place of the profile's radius plus margin; 0 plans for a point
    #[arg(long, value_name = "LEN", allow_hyphen_values = true, help_heading = "Robot")]
    pub radius: Option<Length>,
    /// What to keep clear beyond the robot's radius, in place of the profile's margin
    #[arg(
        long,
        value_name = "LEN",
        allow_hyphen_values = true,
        conflicts_with = "radius",
        help_heading = "Robot"
    )]
    margin: Option<Length>,
    /// The room is just as mapped, with no skirting, radiators, shoes or rugs, so fewer position fixes do
    #[arg(long, help_heading = "Robot")]
    bare: bool,
}

/// A map, the trip of it that was asked for, and the robot in it.
pub(in crate::cli) struct Setting {
    pub room: Arc<Room>,
    pub saved: Option<SavedTrip>,
    pub robot_name: String,
    /// Where the robot stands, if it goes on from the last drive and is not put down by hand.
    pub prior: Option<PoseEstimate>,
}

impl SizeArgs {
    /// A bare `--margin` is in `units`.
    pub fn robot(&self, units: Option<Units>) -> Result<Robot, InputError> {
        let robot = if self.radius == Some(Length::ZERO) {
            self.which.load_quietly()
        } else {
            self.which.load()
        };
        self.adjusted(robot?, units)
    }

    fn adjusted(&self, mut robot: Robot, units: Option<Units>) -> Result<Robot, InputError> {
        if self.bare {
            robot.errors.clutter = 0.0;
        }
        let (Some(margin), Some(units)) = (self.margin, units) else { return Ok(robot) };
        Ok(Robot { margin: margin.in_units(Some(units))? * units.millimetres(), ..robot })
    }

    /// Loads the map and the robot.
    pub fn room(&self, args: &MapArgs) -> Result<Arc<Room>, InputError> {
        Ok(self.setting(args, None)?.room)
    }

    pub fn setting(&self, args: &MapArgs, trip: Option<&str>) -> Result<Setting, InputError> {
        // A drawing may be read in several ways, and the robot's profile is loaded only once.
        let loaded = OnceCell::new();
        let (reading, room) = args.read_into(|map| {
            let choose = || {
                let saved = trip.map(|name| map.trip(name).cloned()).transpose();
                let saved = saved.map_err(|error| error.in_file(&args.map))?;
                Ok::<_, InputError>((self.robot_for(map, saved.as_ref(), args)?, saved))
            };
            let ((robot, _), _) = loaded.get_or_init(choose).clone()?;
            Room::new(map, robot, self.radius).map_err(|error| error.in_file(&args.map))
        })?;
        reading.logged();
        let room = Arc::new(room?);
        let ((_, robot_name), saved) = loaded.into_inner().expect("a room was made")?;
        Ok(Setting { room, saved, robot_name, prior: None })
    }

    /// The reading that suits `points`, as a route through them would have it.
    pub fn reading(&self, args: &MapArgs, points: &PointArgs) -> Result<Reading, InputError> {
        if points.all().next().is_none() {
            return args.reader.read(&args.map);
        }
        let (reading, room) =
            args.through(points.all()).read_into(|map| Ok(self.room_for(map, None, args)?.0))?;
        let room = room?;
        let located: Vec<Point> =
            points.all().map(|point| room.map().locate(point)).collect::<Result<_, _>>()?;
        if !room.joins(located) {
            log::warn!(
                "no reading of the file lets the robot drive between those points; `nxtpath plan` says why"
            );
        }
        Ok(reading)
    }

    /// With the robot's name. That of a named trip gives way to `--robot` alone.
    pub fn room_for(
        &self,
        map: &Map,
        trip: Option<&SavedTrip>,
        args: &MapArgs,
    ) -> Result<(Room, String), InputError> {
        let (robot, name) = self.robot_for(map, trip, args)?;
        Ok((Room::new(map, robot, self.radius).map_err(|error| error.in_file(&args.map))?, name))
    }

    fn robot_for(
        &self,
        map: &Map,
        trip: Option<&SavedTrip>,
        args: &MapArgs,
    ) -> Result<(Robot, String), InputError> {
        let (mut robot, name) = match trip
            .and_then(|trip| trip.robot.as_ref())
            .filter(|_| self.which.robot.is_none())
        {
            Some(name) => (
                self.adjusted(robot_of_trip(name, &args.map)?, map.units)?,
                format!("{name} (the trip's)"),
            ),
            None => (self.robot(map.units)?, self.which.name()),
        };
        if let Some(margin) = trip.and_then(|trip| trip.margin).filter(|_| self.margin.is_none()) {
            robot.margin = margin;
        }
        Ok((robot, name))
    }
}

pub(in crate::cli) fn robot_of_trip(name: &str, map_file: &Path) -> Result<Robot, InputError> {
    let file = map_file.with_file_name("").join(name);
    match Robot::preset(name).filter(|_| !file.is_file()) {
        Some(preset) => Robot::parse(preset),
        None => Robot::read(file),
    }
}
