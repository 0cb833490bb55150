//! A route or a script on a robot that exists only in numbers.

use std::sync::Arc;

use super::present::in_words;
use crate::export::picture::Picture;
use crate::file::InputError;
use crate::geometry::Pose;
use crate::geometry::chain_length;
use crate::map::{Units, rounded};
use crate::motion::Script;
use crate::navigation::Room;
use crate::navigation::{Plan, Purpose};
use crate::simulation::{Moment, Risk, Simulation, Simulator};
use crate::trip::{RiskReport, Trip};

/// A script in a room, with how a perfect robot fares on it.
pub(crate) struct SimulationRun {
    pub room: Arc<Room>,
    pub units: Units,
    pub start: Pose,
    pub script: Script,
    pub run: Simulation,
    /// What could be planned again with another margin. A patrol would take too long.
    trip: Option<Trip>,
    risk_report: Option<RiskReport>,
}

impl SimulationRun {
    pub fn of_script(room: Arc<Room>, start: Pose, script: Script) -> Result<Self, InputError> {
        script.check_fixes(&room.robot)?;
        let (units, run) = (room.units()?, room.simulator()?.run(start, &script));
        Ok(Self { room, units, start, script, run, trip: None, risk_report: None })
    }

    pub fn of_route(Plan { room, purpose, route, .. }: &Plan) -> Result<Self, InputError> {
        let trip = match purpose {
            Purpose::Trip(trip) if route.risk().is_none() => Some(Trip::clone(trip)),
            _ => None,
        };
        Ok(Self {
            trip,
            risk_report: route.risk_report().cloned(),
            ..Self::of_script(Arc::clone(room), route.start(), route.script()?.clone())?
        })
    }

    fn simulator(&self) -> Simulator<'_> {
        Simulator::new(self.room.planner.free_space(), self.units, &self.room.robot)
            .furnished(self.room.map())
    }

    pub fn risk(&self, runs: usize, seed: u64) -> Risk {
        self.simulator().risk(self.start, &self.script, runs, seed)
    }

    pub fn timeline(&self) -> Vec<Moment> {
        self.simulator().timeline(self.start, &self.script)
    }

    /// None unless it is a trip; then the margin that makes it safe, if one fits.
    pub fn safe_margin(&self, risk: &Risk, seed: u64) -> Option<Option<f64>> {
        self.trip.as_ref().map(|trip| self.room.safe_margin(trip, risk, seed))
    }

    /// The command with this number, counted from 1, in words.
    pub fn step(&self, number: usize) -> String {
        let command = number.checked_sub(1).map(|index| self.script.commands()[index]);
        command.map_or("the start".to_owned(), |command| {
            format!("command {number} ({})", in_words(command))
        })
    }

    /// As SVG.
    pub fn picture(&self, risk: Option<&Risk>) -> String {
        let Self { room, run, .. } = self;
        let body = room.robot.radius / self.units.millimetres();
        let mut picture =
            Picture::for_path(room.map(), room.planner.free_space(), &run.track, body);
        picture.swept(&run.track, body, body);
        let mut title = match run.collision {
            Some(collision) => format!("Collision at {}", self.step(collision.command)),
            None => format!(
                "{} in {} s",
                room.measure(chain_length(&run.track)),
                rounded(run.seconds, 3)
            ),
        };
        if let Some(risk_report) = &self.risk_report {
            picture.ellipses_95(risk_report, self.units.millimetres());
        }
        if let Some(risk) = risk {
            picture.fan(&risk.tracks);
            let rate = rounded(100.0 * risk.collision_rate, 2);
            title += &format!("; {rate}% of {} runs with errors collide", risk.runs);
        } else {
            picture.route(&run.track);
        }
        self.risk_report.iter().for_each(|risk_report| picture.fixes(risk_report));
        match run.collision {
            Some(collision) => picture.collision(collision, body),
            None => picture.stops(&run.track[run.track.len() - 1..]),
        }
        picture.start(self.start);
        picture.finish(&title)
    }
}
