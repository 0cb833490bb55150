//! The machine on a test bench: booted from an image, with faults played and the truth recorded.

#[cfg(feature = "cli")]
use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::board::Button;
use super::chassis::{Chassis, ChassisConfig};
use super::chip::flash::FLASH_BYTES;
use super::faults::{Faults, PRESS_MS};
use super::machine::{Halt, Machine};
use super::world_config::WorldConfig;
use crate::file::{InputError, Message, Setting, message, read_bytes};
use crate::geometry::{Point, Polygon, Pose};
use crate::map::Map;
use crate::robot::Robot;
use crate::world::{Echoes, Sensor, Surface};

/// Where Debian's `nxt-firmware` package puts its image.
const PACKAGED_FIRMWARE: &str = "/usr/share/nxt-firmware/nxt_firmware.bin";
const TRACE_PERIOD_MS: u64 = 10;

#[derive(Debug, Clone)]
pub struct Setup {
    pub firmware: Option<PathBuf>,
    pub chassis: ChassisConfig,
    pub world: WorldConfig,
    /// Decides every random error.
    pub seed: u64,
    pub battery_mv: u16,
    /// One way, over Bluetooth.
    pub latency_ms: u16,
    /// Bluetooth replies come a byte at a time.
    pub trickle: bool,
    pub faults: Faults,
    pub record_trace: bool,
}

impl Setup {
    /// A faultless robot that is exactly what `robot` describes.
    pub fn of(robot: &Robot) -> Self {
        let touch_port = usize::from(robot.bumper.unwrap_or(1).clamp(1, 4) - 1);
        Self {
            firmware: None,
            chassis: ChassisConfig::of(robot),
            world: WorldConfig::of(robot),
            seed: 0,
            battery_mv: 8000,
            latency_ms: 15,
            trickle: false,
            faults: Faults { touch_port, stalled_wheels: [true, true, false], ..Faults::default() },
            record_trace: false,
        }
    }

    /// That robot at `start`, in mm, in a room, on the floor and put down as its profile says.
    pub fn in_room(robot: &Robot, map: &Map, start: Pose, seed: u64) -> Self {
        let (mut setup, errors) = (Self { seed, ..Self::of(robot) }, robot.errors);
        (setup.chassis.start, setup.chassis.surface) = (start, Surface::of(errors));
        setup.world.map = Some(map.clone());
        setup.world.misplaced = [errors.start_error, errors.heading_error];
        setup
    }

    /// The same with real echoes, a caster and a battery that sags.
    pub fn at_home(mut self) -> Self {
        self.chassis = self.chassis.at_home();
        self.world.acoustics.echoes = Echoes::Real;
        self
    }
}

/// The truth at one moment. Pairs are left, right.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    pub ms: u64,
    pub pose: Pose,
    pub wheel_degrees: [f64; 2],
    pub power: [i8; 2],
}

pub struct Bench {
    pub machine: Machine,
    pub faults: Faults,
    pub in_range: bool,
    pub first_motion_ms: Option<u64>,
    /// When a hand comes to the orange button.
    pub hand_at: Option<u64>,
    /// A sample every 10 ms while anything changes, if the setup asked for them.
    pub trace: Vec<Sample>,
    record_trace: bool,
    world: WorldConfig,
    seed: u64,
    halted: Option<Halt>,
    random: fastrand::Rng,
}

impl Bench {
    pub fn boot(setup: Setup) -> Result<Self, InputError> {
        // A folder there is for the tests.
        let named =
            std::env::var_os("NXTPATH_FIRMWARE").map(PathBuf::from).filter(|path| !path.is_dir());
        let path =
            setup.firmware.as_deref().or(named.as_deref()).unwrap_or(Path::new(PACKAGED_FIRMWARE));
        let unusable = |cause: String| InputError::new(cause, firmware_help()).in_file(path);
        if !path.exists() {
            return Err(unusable("there is no firmware image here".into()));
        }
        let image = read_bytes(path, 1 << 20)?.into_boxed_slice().try_into().map_err(|_| {
            unusable(format!("this is no firmware image, which has {FLASH_BYTES} bytes"))
        })?;
        let Setup { world, seed, .. } = &setup;
        let mut chassis = Chassis::new(setup.chassis, &world.things.rugs, *seed);
        let is_alone = world.is_empty() && setup.faults.walkers.is_empty();
        let body = if is_alone { None } else { Some(world.body(*seed)?) };
        chassis.place(world.place(setup.chassis.start, body.as_ref(), *seed)?);
        let booted = Machine::boot(image, chassis, setup.battery_mv, *seed);
        let mut machine = booted.map_err(|halt| match halt {
            Halt::PoweredOff => {
                InputError::new(format!("{halt} as it started"), "give it a fuller battery")
            }
            Halt::Crashed(_) => unusable(format!("{halt} as it started")),
            Halt::Refused(error) => error,
        })?;
        // Only now, so that the times of its contacts count from the end of booting.
        machine.chassis.body = body;
        setup.faults.check_carries(&machine.chassis)?;
        let mut turret = world.turret;
        for &sonar in &world.sonars {
            let sensor = Sensor::new(sonar, world.acoustics, *seed);
            machine.plug_in(sensor, turret.take(), world.sonar_mode);
        }
        machine.radio().set_latency_ms(setup.latency_ms);
        machine.radio().trickle = setup.trickle;
        Ok(Self {
            machine,
            random: fastrand::Rng::with_seed(setup.seed),
            faults: setup.faults,
            in_range: true,
            first_motion_ms: None,
            hand_at: None,
            trace: Vec::new(),
            record_trace: setup.record_trace,
            world: setup.world,
            seed: setup.seed,
            halted: None,
        })
    }

    /// The length of the unit of the room's map.
    pub fn mm(&self) -> f64 {
        self.world.mm()
    }

    pub fn obstacles(&self) -> &[Polygon] {
        &self.world.obstacles
    }

    /// Replaces the unmapped obstacles.
    pub fn set_obstacles(&mut self, obstacles: Vec<Polygon>) -> Result<(), InputError> {
        let on_robot = InputError::new("the box would land on the robot", "drop it farther away");
        self.change_world(WorldConfig { obstacles, ..self.world.clone() }, on_robot)
    }

    /// As [`WorldConfig::add_clutter`], and also clear of where the robot stands.
    pub fn add_clutter(&mut self, density: f64, path: &[Point]) -> Result<(), InputError> {
        let mut world = self.world.clone();
        let path = [&[self.machine.chassis.pose().position()], path].concat();
        world.add_clutter(density, &path, self.seed)?;
        let cause = "the skirting would land on the robot";
        self.change_world(world, InputError::new(cause, "start it farther from the wall"))
    }

    fn change_world(&mut self, world: WorldConfig, on_robot: InputError) -> Result<(), InputError> {
        let (fresh, chassis) = (world.body(self.seed)?, &mut self.machine.chassis);
        // A robot that is pushing on something may overlap it, through no fault of the change.
        let takes_away = world.obstacles.is_empty() && world.things == self.world.things;
        if !takes_away && !fresh.fits(chassis.pose()) {
            return Err(on_robot);
        }
        match &mut chassis.body {
            Some(body) => body.move_in_with(fresh),
            None => chassis.body = Some(fresh),
        }
        self.world = world;
        Ok(())
    }

    /// Why the run was stopped, if it asked for something that cannot be.
    #[cfg(feature = "cli")]
    pub fn refusal(&self) -> Option<InputError> {
        match &self.halted {
            Some(Halt::Refused(error)) => Some(error.clone()),
            _ => None,
        }
    }

    /// Does what is due `elapsed_ms` after the faults' clock started.
    fn play_faults(&mut self, elapsed_ms: u64) -> Result<(), InputError> {
        if self.faults.clear_at == Some(elapsed_ms) && !self.world.obstacles.is_empty() {
            self.set_obstacles(Vec::new())?;
        }
        self.in_range = self.faults.apply(&mut self.machine, elapsed_ms);
        self.faults.carry_robot(&mut self.machine.chassis, elapsed_ms)
    }

    fn record_sample(&mut self) {
        let sample = self.sample();
        if self.trace.last().is_none_or(|last| Sample { ms: sample.ms, ..*last } != sample) {
            self.trace.push(sample);
        }
    }

    /// Runs for one millisecond.
    pub fn step(&mut self) -> Result<(), Halt> {
        if let Some(halt) = &self.halted {
            return Err(halt.clone());
        }
        let now = self.machine.time_ms();
        if self.machine.chassis.wheel_degrees() != [0.0; 2] {
            self.first_motion_ms.get_or_insert(now);
        }
        let origin = if self.faults.from_motion { self.first_motion_ms } else { Some(0) };
        if let Some(Err(error)) = origin.map(|origin| self.play_faults(now - origin)) {
            log::info!("braking the emulated robot and switching it off");
            self.machine.avr().brake();
            if self.record_trace {
                self.record_sample();
            }
            return Err(self.halted.insert(Halt::Refused(error)).clone());
        }
        if let Some(since) =
            self.hand_at.and_then(|at| now.checked_sub(at)).filter(|&since| since <= PRESS_MS)
        {
            self.machine.avr().button = (since < PRESS_MS).then_some(Button::Enter);
        }
        if self.record_trace && now.is_multiple_of(TRACE_PERIOD_MS) {
            self.record_sample();
        }
        self.machine.run_ms(1).inspect_err(|halt| self.halted = Some(halt.clone()))
    }

    /// The Bluetooth bytes that have reached the computer.
    pub fn receive(&mut self) -> Vec<u8> {
        let mut bytes = self.machine.radio().receive();
        self.faults.damage(&mut bytes, &mut self.random);
        bytes
    }

    pub fn sample(&mut self) -> Sample {
        let drives = self.machine.avr().drives();
        let chassis = &self.machine.chassis;
        Sample {
            ms: self.machine.time_ms(),
            pose: chassis.pose(),
            wheel_degrees: chassis.wheel_degrees(),
            power: chassis.ports().map(|port| drives[port].pwm),
        }
    }

    #[cfg(feature = "cli")]
    pub fn trace_csv(&self) -> String {
        let mut csv = String::from("t,x,y,heading_deg,left_deg,right_deg,left_pwm,right_pwm\n");
        for Sample { ms, pose: Pose { x, y, heading }, wheel_degrees, power } in &self.trace {
            let (t, [left, right]) = (*ms as f64 / 1000.0, wheel_degrees);
            _ = writeln!(csv, "{t},{x},{y},{heading},{left},{right},{},{}", power[0], power[1]);
        }
        csv
    }
}

fn firmware_help() -> Message {
    message![
        "the emulated brick needs an NXT firmware image, which nxtpath may not ship: install \
         Debian's `nxt-firmware` package, or name LEGO's download with ",
        Setting::Firmware.set_to_any("FILE"),
        " or NXTPATH_FIRMWARE"
    ]
}
