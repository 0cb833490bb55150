//! The emulated brick behind the same transport as a real one, on its own clock.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, io};

use super::bench::{Bench, Setup};
use super::pace::Pacer;
use crate::file::InputError;
use crate::geometry::{Point, Polygon, Pose, shortest_turn};
use crate::map::Map;
use crate::nxt::{Brick, BrickError, Medium, Transport};
use crate::robot::Robot;

/// The most clutter that may be asked for, as a multiple of the usual amount.
pub(crate) const MAX_CLUTTER: f64 = 10.0;
/// How long after [`Emulator::press_button`] the button goes down.
const HAND_DELAY_MS: u64 = 500;

/// An NXT robot emulated down to its processor, which runs a real firmware image.
///
/// Its time passes only while a [`Brick`] from [`Emulator::connect`] is at work. Clones share
/// the one robot, so another thread can watch it.
///
/// ```no_run
/// use std::sync::atomic::AtomicBool;
/// use nxtpath::{Emulator, Robot, RunOptions, Script};
///
/// let (robot, script) = (Robot::default(), Script::parse("drive 500\nturn 90")?);
/// let emulator = Emulator::new(&robot, None)?;
/// let mut brick = emulator.connect();
/// let stop = AtomicBool::new(false);
/// let run = brick.run(&script, &robot, &RunOptions::default(), &stop, |_| {})?;
/// println!("{:?} by odometry, {:?} in truth", run.end, emulator.true_pose());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Emulator {
    bench: Arc<Mutex<Bench>>,
    speed: f64,
}

impl fmt::Debug for Emulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Emulator");
        // Printing must not wait for a thread that is driving it.
        if let Ok(bench) = self.bench.try_lock() {
            fields.field("time_ms", &bench.machine.time_ms());
            fields.field("true_pose", &bench.machine.chassis.pose());
        }
        fields.field("speed", &self.speed).finish_non_exhaustive()
    }
}

impl Emulator {
    /// Boots a robot that is exactly what `robot` describes, at 0,0 with heading 0.
    ///
    /// With no `firmware` image named, the one from Debian's `nxt-firmware` package is used.
    pub fn new(robot: &Robot, firmware: Option<&Path>) -> Result<Self, InputError> {
        robot.check()?;
        Self::with(Setup { firmware: firmware.map(Path::to_owned), ..Setup::of(robot) })
    }

    /// Boots that robot in a room, whose walls stop it and echo. Its wheels slip, and it is put
    /// down near `start`, which is in the map's units, with the errors in its profile.
    ///
    /// # Errors
    /// Also if the map has no units, or the robot does not fit at the start.
    pub fn in_room(
        robot: &Robot,
        firmware: Option<&Path>,
        map: &Map,
        start: Pose,
        seed: u64,
    ) -> Result<Self, InputError> {
        Self::with(Self::setup_in(robot, firmware, map, start, seed)?)
    }

    /// As [`Self::in_room`], under the conditions of a home: echoes that are fitted to recorded
    /// scans, a caster that kicks the heading, and a battery that sags under load.
    ///
    /// ```no_run
    /// use nxtpath::{Emulator, Map, Point, Polygon, Pose, Robot};
    ///
    /// let (map, robot) = (Map::read("room.json")?, Robot::default());
    /// let emulator = Emulator::in_home(&robot, None, &map, Pose::new(400.0, 400.0, 0.0), 1)?;
    /// emulator.add_clutter(1.0, &[Point::new(400.0, 400.0), Point::new(2500.0, 400.0)])?;
    /// let corners = [[1500.0, 300.0], [1700.0, 300.0], [1700.0, 500.0], [1500.0, 500.0]];
    /// emulator.add_obstacle(&Polygon::new(corners.map(Point::from).to_vec(), Vec::new()))?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn in_home(
        robot: &Robot,
        firmware: Option<&Path>,
        map: &Map,
        start: Pose,
        seed: u64,
    ) -> Result<Self, InputError> {
        Self::with(Self::setup_in(robot, firmware, map, start, seed)?.at_home())
    }

    fn setup_in(
        robot: &Robot,
        firmware: Option<&Path>,
        map: &Map,
        start: Pose,
        seed: u64,
    ) -> Result<Setup, InputError> {
        robot.check()?;
        check_points([start.position(), start.facing()])?;
        let start = start.scaled(map.units_for_motion()?.millimetres());
        Ok(Setup {
            firmware: firmware.map(Path::to_owned),
            ..Setup::in_room(robot, map, start, seed)
        })
    }

    /// Puts an obstacle that the map does not show on the floor, before a run or during one.
    /// It is in the map's units, or in millimetres if there is no map.
    ///
    /// # Errors
    /// If it has no area, or would land on the robot.
    pub fn add_obstacle(&self, obstacle: &Polygon) -> Result<(), InputError> {
        check_points(obstacle.points())?;
        if obstacle.outline().len() < 3 || obstacle.area() <= 0.0 {
            let help = "give it three or more corners that are not in one line";
            return Err(InputError::new("the obstacle has no area", help));
        }
        let mut bench = self.bench();
        let in_mm = |ring: &[Point]| ring.iter().map(|&at| at * bench.mm()).collect();
        let holes = obstacle.holes().iter().map(|hole| in_mm(hole)).collect();
        let added = Polygon::new(in_mm(obstacle.outline()), holes);
        let obstacles = [bench.obstacles(), &[added]].concat();
        bench.set_obstacles(obstacles)
    }

    /// Takes away all that [`Self::add_obstacle`] has put down.
    pub fn remove_obstacles(&self) -> Result<(), InputError> {
        self.bench().set_obstacles(Vec::new())
    }

    /// Adds what a lived-in room has and its map lacks: skirting, radiators, chairs, bins and
    /// shoes. They stand along the walls, clear of the robot and of its `path`, which is in the
    /// map's units. A `density` of 1 is the usual amount, and the emulator's seed places them.
    ///
    /// # Errors
    /// If the robot is in no room or touches a wall, or `density` is not from 0 to 10.
    pub fn add_clutter(&self, density: f64, path: &[Point]) -> Result<(), InputError> {
        check_points(path.iter().copied())?;
        if !(0.0..=MAX_CLUTTER).contains(&density) {
            let help = format!("give a density from 0 to {MAX_CLUTTER}; 1 is the usual amount");
            return Err(InputError::new(
                format!("clutter cannot have a density of {density}"),
                help,
            ));
        }
        let mut bench = self.bench();
        let path: Vec<Point> = path.iter().map(|&at| at * bench.mm()).collect();
        bench.add_clutter(density, &path)
    }

    /// How far the motor that drives no wheel has truly turned.
    pub fn attachment_degrees(&self) -> f64 {
        self.bench().machine.chassis.attachment_degrees()
    }

    /// Presses the orange button half a second of the brick's time from now.
    pub fn press_button(&self) {
        let mut bench = self.bench();
        bench.hand_at = Some(bench.machine.time_ms() + HAND_DELAY_MS);
    }

    /// How often the robot has touched something, planned pushes with its bar included.
    pub fn contact_count(&self) -> usize {
        self.bench().machine.chassis.body.as_ref().map_or(0, |body| body.contacts.list.len())
    }

    #[cfg(feature = "cli")]
    pub(crate) fn contacts(&self) -> Option<Vec<super::Contact>> {
        self.bench().machine.chassis.body.as_ref().map(|body| body.contacts.list.clone())
    }

    pub(crate) fn with(setup: Setup) -> Result<Self, InputError> {
        Ok(Self { bench: Arc::new(Mutex::new(Bench::boot(setup)?)), speed: 0.0 })
    }

    /// Drives at `speed` times real time, in place of flat out. The upload is still flat out.
    pub fn paced(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    /// Connects to its Bluetooth side.
    pub fn connect(&self) -> Brick {
        self.connect_by(Medium::Bluetooth)
    }

    pub(crate) fn connect_by(&self, medium: Medium) -> Brick {
        let link =
            Link { emulator: self.clone(), medium, pacer: Pacer::new(self.speed), now_ms: 0 };
        link.set_connected(true);
        Brick::over("emulator", Box::new(link))
    }

    /// Where the robot really is, in millimetres, whatever its odometry says.
    pub fn true_pose(&self) -> Pose {
        let pose = self.bench().machine.chassis.pose();
        Pose { heading: shortest_turn(pose.heading), ..pose }
    }

    pub(crate) fn bench(&self) -> MutexGuard<'_, Bench> {
        self.bench.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn check_points(points: impl IntoIterator<Item = Point>) -> Result<(), InputError> {
    if points.into_iter().all(Point::in_range) {
        return Ok(());
    }
    let help = format!("give finite numbers of at most {:e}", Point::LIMIT);
    Err(InputError::new("a coordinate or a heading for the emulator is out of range", help))
}

struct Link {
    emulator: Emulator,
    medium: Medium,
    pacer: Pacer,
    /// Runs on after the brick halts, so that every wait still ends.
    now_ms: u64,
}

impl Link {
    fn set_connected(&self, connected: bool) {
        let mut bench = self.emulator.bench();
        let connected = connected && bench.in_range;
        match self.medium {
            Medium::Bluetooth => bench.machine.radio().set_peer_present(connected),
            Medium::Usb => bench.machine.usb().set_plugged(connected),
        }
    }

    fn step(&mut self) -> io::Result<()> {
        self.now_ms += 1;
        let mut bench = self.emulator.bench();
        let was_in_range = bench.in_range;
        bench.step().map_err(io::Error::other)?;
        let (lost, moved) = (was_in_range && !bench.in_range, bench.first_motion_ms.is_some());
        drop(bench);
        if lost {
            self.set_connected(false);
        }
        if moved {
            self.pacer.wait();
        }
        Ok(())
    }

    /// An error for a link that is down, if it is of the kind that gives one.
    fn check(&self) -> io::Result<()> {
        let bench = self.emulator.bench();
        let hung_up = !bench.in_range && (bench.faults.hang_up || self.medium == Medium::Usb);
        if hung_up { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }
}

impl Transport for Link {
    fn medium(&self) -> Medium {
        self.medium
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.check()?;
        let mut bench = self.emulator.bench();
        match self.medium {
            Medium::Bluetooth if !bench.in_range => {}
            Medium::Bluetooth => bench.machine.radio().send(bytes),
            Medium::Usb => bench.machine.usb().send(bytes),
        }
        Ok(())
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Vec<u8>> {
        for _ in 0..timeout.as_millis().max(1) {
            self.step()?;
            self.check()?;
            let bytes = match self.medium {
                Medium::Bluetooth => self.emulator.bench().receive(),
                Medium::Usb => self.emulator.bench().machine.usb().receive().unwrap_or_default(),
            };
            if !bytes.is_empty() {
                return Ok(bytes);
            }
        }
        Ok(Vec::new())
    }

    fn close(&mut self) {
        self.set_connected(false);
    }

    fn reopen(&mut self) -> Result<(), BrickError> {
        self.set_connected(true);
        Ok(())
    }

    fn now(&self) -> Duration {
        Duration::from_millis(self.now_ms)
    }

    fn sleep(&mut self, time: Duration) {
        // A brick that has halted shows at the next read.
        for _ in 0..time.as_millis() {
            _ = self.step();
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        // Long enough for the firmware to learn that the computer has gone.
        self.close();
        self.sleep(Duration::from_millis(50));
    }
}
