//! Driving a route, and going on from where it ended.

use serde::Deserialize;

use super::run::{EMULATOR, End, RunState, Shared};
use super::world::World;
use super::{Driver, Order};
use crate::app::{ButtonWatch, outcome_mishap, stop_name};
use crate::emulator::Emulator;
use crate::file::InputError;
use crate::follower::{RunOptions, RunStatus};
use crate::map::{Map, Obstacle};
use crate::navigation::{
    CheckedRun as Job, DriveOptions, Event, LastPose, Recorder, Unfit, is_same_room,
};
use crate::nxt::BrickError;
use crate::studio::failure::{Answer, Done, Failure};
use crate::studio::lock;
use crate::studio::planning::unfit;
use crate::studio::room::{Onward, Rooms};

#[derive(Deserialize)]
pub(in crate::studio) struct DriveRequest {
    route: u64,
    #[serde(flatten)]
    order: Order,
    /// Whether to go at once, or wait for the orange button. By default, USB waits.
    start: Option<bool>,
    /// Whether to go round what the map lacks.
    #[serde(default)]
    replan: bool,
}

impl Driver {
    /// The end that `number` names, while no other run has begun and `map` is still its room.
    pub(in crate::studio) fn end(&self, number: u64, map: &Map) -> Result<End, Failure> {
        let end = lock(&self.shared.end).clone().filter(|end| end.number == number);
        end.filter(|end| end.maps.iter().any(|known| is_same_room(known, map))).ok_or_else(|| {
            let help = "put the robot at the start, and drive from there";
            Failure::new(
                409,
                "error",
                "the robot has moved, or the map has changed, since that run",
                help,
            )
        })
    }

    pub fn drive(&self, request: DriveRequest, rooms: &Rooms) -> Answer<RunState> {
        let DriveRequest { route, order, start, replan } = request;
        self.check_port(&order.port)?;
        let (planned, onward) = rooms.route_and_onward(route)?;
        let job = Job::of_route(&planned, false).map_err(|why| match why {
            Unfit::Body(misfit) => unfit(&misfit),
            Unfit::Input(error) => error.into(),
        })?;
        let job = job.continuing(onward.as_ref().and_then(|onward| onward.itinerary.clone()));
        let map = planned.room.map().clone();
        if let Some(Onward { end, .. }) = onward
            && self.end(end, &map)?.port != order.port
        {
            return Err(InputError::new(
                "another brick made the last run",
                "choose that one, or drive from the start",
            )
            .into());
        }
        let (firmware, options) =
            (self.firmware.clone(), RunOptions { start, ..RunOptions::default() });
        self.launch("route", &order.clone(), move |shared| {
            let emulator = match (order.port == EMULATOR, &onward) {
                (false, _) => None,
                (true, Some(_)) => lock(&shared.emulator).clone(),
                (true, None) => {
                    let mut setup = order.world.setup(job.robot(), firmware)?;
                    let is_in_room = job.robot().can_fix_position()
                        || order.world.floor.is_some()
                        || order.world.lived_in;
                    (setup.chassis.start, setup.world.map) =
                        (job.start(), is_in_room.then(|| map.clone()));
                    setup.world.obstacles = order.world.obstacles(job.units().millimetres())?;
                    if order.world.lived_in {
                        setup = setup.at_home();
                        setup.world.add_clutter(1.0, &job.script().waypoints(job.start()), 0)?;
                    }
                    Some(Emulator::with(setup)?)
                }
            };
            let emulator = emulator.map(|emulator| emulator.paced(order.world.speed()));
            let given = onward.map(|onward| onward.given);
            shared.follow(&job, &order.port, emulator.as_ref(), &options, replan, (&map, given))
        })
    }

    pub fn log(&self) -> Answer<String> {
        let none = || Failure::new(409, "error", "no run has been recorded", "drive a route first");
        lock(&self.shared.log).clone().ok_or_else(none)
    }

    /// Changes the boxes in the room of the emulated robot, while it drives or may drive on.
    pub fn set_boxes(&self, world: &World, rooms: &Rooms) -> Answer<Done> {
        let is_there = lock(&self.shared.run).active || lock(&self.shared.end).is_some();
        if let Some(emulator) = lock(&self.shared.emulator).as_ref().filter(|_| is_there) {
            emulator
                .bench()
                .set_obstacles(world.obstacles(rooms.latest()?.units()?.millimetres())?)?;
        }
        Ok(Done {})
    }
}

impl Shared {
    /// `given` is the page's map, for a run that goes on from the last in a `map` with more in it.
    fn follow(
        &self,
        job: &Job,
        port: &str,
        emulator: Option<&Emulator>,
        options: &RunOptions,
        replan: bool,
        (map, given): (&Map, Option<Map>),
    ) -> Result<(), BrickError> {
        let truth = || emulator.map(|emulator| job.on_map(emulator.true_pose()));
        let mut brick = self.connect(port, emulator)?;
        if given.is_some() {
            // The brick forgets that end if its own button has started it since.
            LastPose::recall(&mut brick, map)?;
        }
        let given = given.unwrap_or_else(|| map.clone());
        let show = |run: &mut RunState, obstacles: &[Obstacle]| {
            let polygons = obstacles
                .iter()
                .skip(given.obstacles.len())
                .flat_map(|found| found.shape.polygons(map.units));
            run.found = polygons.map(|polygon| polygon.outline().to_vec()).collect();
        };

        let (mut button, options) =
            (ButtonWatch::default(), DriveOptions { run: options.clone(), replan });
        let mut log = Recorder::new(Vec::new(), Some(map), job.robot())?;
        let outcome = job.drive(&mut brick, &options, &self.stop, |part, event| {
            log.record(part, event);
            if let Some(emulator) = emulator.filter(|_| button.is_due(part, event)) {
                emulator.press_button();
            }
            let Event::Progress(&progress) = event else { return };
            let true_pose = truth();
            let mut run = lock(&self.run);
            run.note(progress, part.script());
            run.true_pose = true_pose.filter(|_| run.pose.is_some());
            run.extend_trail();
            match part.planned() {
                None => run.stage = "looking at what is in the way",
                Some(planned) => {
                    show(&mut run, &planned.room.map().obstacles);
                    if !std::ptr::eq(part, job) {
                        run.detour = planned.route.path().points().to_vec();
                    }
                }
            }
        });
        // The log of a run that failed is the one most worth having.
        let finished = outcome.as_ref().map_or(Ok(()), |outcome| log.finish(outcome));
        *lock(&self.log) = Some(String::from_utf8_lossy(log.writer()).into_owned());
        lock(&self.run).has_log = true;
        let outcome = outcome?;
        finished?;
        let (known, true_pose) = (outcome.added_to(map), truth());
        let mut run = lock(&self.run);
        run.finish(&outcome.report, outcome.last.script(), emulator.is_some());
        show(&mut run, &known.obstacles);
        if let Some(words) = outcome_mishap(&outcome, options.run.reconnect.as_secs_f64()) {
            run.explain(words);
        }
        (run.true_pose, run.end) = (true_pose, outcome.last_pose().map(|_| run.number));
        let done = outcome.stops_done().iter().filter_map(|&stop| outcome.place_of(Some(stop)));
        run.stops_done = done.map(|at| stop_name(map, at)).collect();
        let is_cut_short = outcome.status() != RunStatus::Arrived && run.end.is_some();
        let itinerary = outcome.itinerary.filter(|_| is_cut_short);
        run.rest = itinerary.as_ref().map(|left| left.rest().stops).unwrap_or_default();
        let end = |here| End {
            number: run.number,
            here,
            maps: [given.clone(), known],
            port: port.to_owned(),
            itinerary,
        };
        *lock(&self.end) = outcome.here.map(end);
        Ok(())
    }
}
