//! A route that has passed the checks before driving: the only kind that reaches a brick.

use std::sync::Arc;

use super::fit::Misfit;
use super::itinerary::Itinerary;
use super::last_pose::LastPose;
use super::plan::{Plan, PlanRequest, plan};
use super::room::Room;
use crate::file::InputError;
use crate::follower::RouteFile;
use crate::geometry::Pose;
use crate::localization::PoseEstimate;
use crate::map::{Map, Units};
use crate::motion::{Command, Guide, Script};
use crate::path::RouteError;
use crate::robot::Robot;
use crate::trip::{Route, Trip};

/// An `arrive` with this tolerance never moves the robot.
const ANYWHERE_MM: f64 = 1000.0;

/// A script that the brick can hold and, if it has a map, that the robot's body fits along.
#[derive(Debug, Clone)]
pub struct CheckedRun {
    // These are private so that no run is made unchecked.
    script: Script,
    robot: Robot,
    /// In millimetres.
    start: Pose,
    units: Units,
    /// None for a script. With the stops that are done, and those that this route goes to.
    planned: Option<(Arc<Plan>, Itinerary)>,
    force: bool,
}

#[derive(Debug)]
pub(crate) enum Unfit {
    Body(Misfit),
    /// No brick could take it, whether or not one is connected.
    Input(InputError),
}

impl From<Unfit> for RouteError {
    fn from(unfit: Unfit) -> Self {
        match unfit {
            Unfit::Input(error) | Unfit::Body(Misfit::NoUnits(error)) => error.into(),
            Unfit::Body(why) => InputError::new(
                why.to_string(),
                "check the steps at the stops, and the robot's radius",
            )
            .into(),
        }
    }
}

impl CheckedRun {
    /// Plans `trip` with the robot's own radius and margin, and checks it.
    ///
    /// # Errors
    /// If there is no route, the map has no units, the body would hit something in a step at a
    /// stop, or the route is too long for a brick.
    pub fn plan(map: &Map, robot: &Robot, trip: &Trip) -> Result<Self, RouteError> {
        let room = Arc::new(Room::new(map, robot.clone(), None)?);
        let planned = plan(&room, PlanRequest::Trip(trip.clone())).map_err(|why| why.error)?;
        Ok(Self::of_route(&planned, false)?)
    }

    /// Plans `trip` from where the last drive ended. If that drive was the same trip and was cut
    /// short, only the stops that are left are visited, and it returns to the trip's own start.
    ///
    /// # Errors
    /// As [`Self::plan`].
    pub fn resume(
        map: &Map,
        robot: &Robot,
        trip: &Trip,
        last: &LastPose,
    ) -> Result<Self, RouteError> {
        let itinerary = last.unfinished(trip);
        let rest = itinerary.as_ref().map_or_else(|| trip.clone(), Itinerary::rest);
        let run =
            Self::plan(map, robot, &rest.starting_from(last.estimate(), map.units_for_motion()?))?;
        Ok(run.continuing(itinerary))
    }

    /// With `force`, a body that does not fit is only warned of.
    pub(crate) fn of_route(planned: &Plan, force: bool) -> Result<Self, Unfit> {
        match planned.check_fit() {
            Err(misfit) if !force || matches!(misfit, Misfit::NoUnits(_)) => {
                return Err(Unfit::Body(misfit));
            }
            Err(misfit) => log::warn!("{misfit}"),
            Ok(()) => {}
        }
        let Plan { room, route, .. } = planned;
        let checked = || {
            let units = room.units()?;
            Ok(Self {
                start: route.start().scaled(units.millimetres()),
                units,
                planned: Some((Arc::new(planned.clone()), Itinerary::of(planned))),
                force,
                ..Self::of_script(route.script()?, &room.robot)?
            })
        };
        checked().map_err(Unfit::Input)
    }

    /// This run as the rest of an earlier trip, if it was planned for [`Itinerary::rest`].
    pub(crate) fn continuing(mut self, earlier: Option<Itinerary>) -> Self {
        if let Some(((_, itinerary), earlier)) = self.planned.as_mut().zip(earlier) {
            *itinerary = earlier;
        }
        self
    }

    /// With no map: in millimetres from 0,0.
    pub(crate) fn of_script(script: &Script, robot: &Robot) -> Result<Self, InputError> {
        RouteFile::new(script, robot)?;
        let (script, robot) = (script.clone(), robot.clone());
        Ok(Self {
            script,
            robot,
            start: Pose::default(),
            units: Units::Mm,
            planned: None,
            force: false,
        })
    }

    /// One move of `robot` from `here`, where this run was cut short, to find out why.
    pub(super) fn probe(
        &self,
        here: PoseEstimate,
        command: Command,
        robot: Robot,
    ) -> Result<Self, InputError> {
        let mut steps = vec![(command, Guide { touch: command.is_move(), ..Guide::default() })];
        if self.script.has_fixes() {
            // This makes it a route for the same build of the follower.
            steps.push((Command::Arrive(ANYWHERE_MM), Guide::default()));
        }
        let script = Script::guided(steps, 0.0).with_prior(Some(here.covariance_in_own_frame()));
        // The bumper may be pressed, which would keep the navigator from starting.
        let robot = Robot { bumper: None, ..robot };
        Ok(Self { start: here.pose(), units: self.units, ..Self::of_script(&script, &robot)? })
    }

    /// What the robot is told.
    pub fn script(&self) -> &Script {
        &self.script
    }

    /// The route that the script drives; none for a move that only looks at an obstacle.
    pub fn route(&self) -> Option<&Route> {
        self.planned().map(|planned| &planned.route)
    }

    /// The map that it was planned in, with all that had been found by then.
    pub fn map(&self) -> Option<&Map> {
        self.planned().map(|planned| planned.room.map())
    }

    pub(crate) fn robot(&self) -> &Robot {
        &self.robot
    }

    /// Where the robot starts, in millimetres.
    pub(crate) fn start(&self) -> Pose {
        self.start
    }

    pub(crate) fn units(&self) -> Units {
        self.units
    }

    pub(crate) fn planned(&self) -> Option<&Plan> {
        self.planned.as_ref().map(|(planned, _)| &**planned)
    }

    /// What is left once so many of its commands are done.
    pub(super) fn itinerary_after(&self, commands_done: usize) -> Option<Itinerary> {
        self.planned.as_ref().map(|(planned, itinerary)| itinerary.after(planned, commands_done))
    }

    pub(super) fn is_forced(&self) -> bool {
        self.force
    }

    /// A pose in millimetres, in the map's units.
    pub(crate) fn on_map(&self, pose: Pose) -> Pose {
        let mm = self.units.millimetres();
        Pose::new(pose.x / mm, pose.y / mm, pose.heading)
    }
}
