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
use crate::file::{InputError, read_bytes};
use crate::geometry::Pose;
use crate::map::Map;
use crate::robot::Robot;
use crate::world::{Sensor, Surface};

/// Where Debian's `nxt-firmware` package puts its image.
const PACKAGED_FIRMWARE: &str = "/usr/share/nxt-firmware/nxt_firmware.bin";
const FIRMWARE_HELP: &str = "the emulated brick needs an NXT firmware image, which nxtpath may \
    not ship: install Debian's `nxt-firmware` package, or name LEGO's download with --firmware FILE \
    or NXTPATH_FIRMWARE";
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
    #[cfg(feature = "cli")]
    world: WorldConfig,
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
        let unusable = |cause: String| InputError::new(cause, FIRMWARE_HELP).in_file(path);
        if !path.exists() {
            return Err(unusable("there is no firmware image here".into()));
        }
        let image = read_bytes(path, 1 << 20)?.into_boxed_slice().try_into().map_err(|_| {
            unusable(format!("this is no firmware image, which has {FLASH_BYTES} bytes"))
        })?;
        let mut chassis = Chassis::new(setup.chassis, setup.seed);
        let (start, body) = setup.world.enter(setup.chassis.start, setup.seed)?;
        chassis.place(start);
        let mut machine =
            Machine::boot(image, chassis, setup.battery_mv).map_err(|halt| match halt {
                Halt::PoweredOff => {
                    InputError::new(format!("{halt} as it started"), "give it a fuller battery")
                }
                Halt::Crashed(_) => unusable(format!("{halt} as it started")),
            })?;
        machine.chassis.body = body;
        for &sonar in &setup.world.sonars {
            machine.plug_in(Sensor::new(sonar, setup.world.acoustics, setup.seed));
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
            #[cfg(feature = "cli")]
            world: setup.world,
            halted: None,
        })
    }

    /// Changes what the map does not show, for a robot that stands in a room.
    #[cfg(feature = "cli")]
    pub fn set_obstacles(
        &mut self,
        obstacles: Vec<crate::geometry::Polygon>,
    ) -> Result<(), InputError> {
        let (world, chassis) =
            (WorldConfig { obstacles, ..self.world.clone() }, &mut self.machine.chassis);
        let ((fresh, is_free), pose) = (world.body(0)?, chassis.pose());
        if !(is_free(pose) && fresh.fits(pose)) {
            return Err(InputError::new("the box would land on the robot", "drop it farther away"));
        }
        if let Some(body) = &mut chassis.body {
            (body.room, body.cleared) = (fresh.room, fresh.cleared);
            body.forget_walls();
        }
        self.world = world;
        Ok(())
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
        if let Some(origin) = if self.faults.from_motion { self.first_motion_ms } else { Some(0) } {
            self.in_range = self.faults.apply(&mut self.machine, now - origin);
        }
        if let Some(since) =
            self.hand_at.and_then(|at| now.checked_sub(at)).filter(|&since| since <= PRESS_MS)
        {
            self.machine.avr().button = (since < PRESS_MS).then_some(Button::Enter);
        }
        if self.record_trace && now.is_multiple_of(TRACE_PERIOD_MS) {
            let sample = self.sample();
            if self.trace.last().is_none_or(|last| Sample { ms: now, ..*last } != sample) {
                self.trace.push(sample);
            }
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
