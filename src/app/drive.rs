//! Driving: the only way from a route or a script to a brick.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::fit::Misfit;
use super::plan::Plan;
use crate::file::InputError;
use crate::follower::{Progress, RouteFile, RunOptions, RunReport};
use crate::geometry::Pose;
use crate::map::{Map, Units};
use crate::motion::{Command, Guide, Script};
use crate::nxt::{Brick, BrickError};
use crate::robot::Robot;

/// A script that may be driven. The fields are private so that none is made unchecked.
#[derive(Clone)]
pub(crate) struct Run {
    script: Script,
    robot: Robot,
    /// In millimetres.
    start: Pose,
    units: Units,
    /// None for a script.
    planned: Option<Arc<Plan>>,
    force: bool,
}

pub(crate) enum Unfit {
    Body(Misfit),
    /// No brick could take it, whether or not one is connected.
    Input(InputError),
}

impl Run {
    /// With `force`, a body that does not fit is only warned of.
    pub fn of_route(planned: &Plan, force: bool) -> Result<Self, Unfit> {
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
            let start = route.start().scaled(units.millimetres());
            Ok(Self {
                start,
                units,
                planned: Some(Arc::new(planned.clone())),
                force,
                ..Self::of_script(route.script()?, &room.robot)?
            })
        };
        checked().map_err(Unfit::Input)
    }

    /// With no map: in millimetres from 0,0.
    pub fn of_script(script: &Script, robot: &Robot) -> Result<Self, InputError> {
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

    pub fn script(&self) -> &Script {
        &self.script
    }

    pub fn robot(&self) -> &Robot {
        &self.robot
    }

    /// Where the robot is put down, in millimetres.
    pub fn start(&self) -> Pose {
        self.start
    }

    pub fn units(&self) -> Units {
        self.units
    }

    pub fn map(&self) -> Option<&Map> {
        self.planned().map(|planned| planned.room.map())
    }

    pub fn planned(&self) -> Option<&Plan> {
        self.planned.as_deref()
    }

    /// Whether the robot has just begun to wait for its button. `last` keeps the command under way.
    pub fn has_come_to_button(&self, progress: Progress, last: &mut Option<usize>) -> bool {
        let now = match progress {
            Progress::Driving { command, .. } => Some(command),
            Progress::Believing { .. } => return false,
            _ => None,
        };
        std::mem::replace(last, now) != now
            && now.and_then(|index| self.script.commands().get(index)) == Some(&Command::Button)
    }

    pub(super) fn is_forced(&self) -> bool {
        self.force
    }

    /// A few moves where this run was cut short, at `start` in millimetres, to find out why.
    pub(super) fn probe(&self, start: Pose, command: Command) -> Result<Self, InputError> {
        let mut steps = vec![(command, Guide::at_stop(command))];
        // So that the same build of the follower drives it, and none has to be installed.
        steps.extend(self.script.has_fixes().then(|| (Command::Arrive(1000.0), Guide::default())));
        // The bumper may be pressed, which would keep the navigator from starting.
        let robot = Robot { bumper: None, ..self.robot.clone() };
        Ok(Self {
            start,
            units: self.units,
            ..Self::of_script(&Script::guided(steps, 0.0), &robot)?
        })
    }

    /// A pose in millimetres, in the map's units.
    pub fn on_map(&self, pose: Pose) -> Pose {
        let mm = self.units.millimetres();
        Pose::new(pose.x / mm, pose.y / mm, pose.heading)
    }

    /// As [`Brick::run`], but every pose is on the map and in its units.
    pub fn drive(
        &self,
        brick: &mut Brick,
        options: &RunOptions,
        stop: &AtomicBool,
        mut progress: impl FnMut(Progress),
    ) -> Result<RunReport, BrickError> {
        let placed = |pose: Pose| self.on_map(self.start.compose(pose));
        let report = brick.run(&self.script, &self.robot, options, stop, |now| {
            progress(match now {
                Progress::Driving { pose, command } => {
                    Progress::Driving { pose: placed(pose), command }
                }
                Progress::Believing { doubt, echo } => Progress::Believing {
                    doubt: doubt / self.units.millimetres(),
                    echo: echo.map(|at| placed(Pose::new(at.x, at.y, 0.0)).position()),
                },
                other => other,
            });
        })?;
        let end_doubt = report.end_doubt.map(|mm| mm / self.units.millimetres());
        Ok(RunReport { end: placed(report.end), end_doubt, ..report })
    }
}
