//! The flags that describe an emulated robot and its faults.

use std::path::PathBuf;

use clap::ValueEnum;

use super::values::{millimetres_within, milliseconds, motor_port, numbers, within};
use super::world::WorldArgs;
use crate::emulator::{
    Button, ChassisConfig, Emulator, Faults, Setup, SonarMode, Walker, WorldConfig,
};
use crate::file::{InputError, write_atomically};
use crate::geometry::{Point, Pose};
use crate::map::Map;
use crate::robot::{MotorPort, Robot};

/// By default the emulated robot is exactly what the profile describes.
#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Emulated robot")]
pub(in crate::cli) struct EmulatorArgs {
    /// Firmware image [default: that of Debian's nxt-firmware package]
    #[arg(long, value_name = "FILE")]
    pub firmware: Option<PathBuf>,
    /// Simulated seconds per real second; 0 is flat out [default: 0, but 1 for `emulate`]
    #[arg(long, value_name = "N", value_parser = within(0.0, 1e6))]
    pub speed: Option<f64>,
    /// Write the true pose and motor powers as CSV, every 10 ms while anything changes
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Save the brick's screen at the end, as a PBM image
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    lcd: Option<PathBuf>,
    /// Boot from this flash image if it exists, and save the flash to it at the end
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    flash: Option<PathBuf>,
    /// True diameter of the wheels
    #[arg(long, value_name = "MM", value_parser = millimetres_within(1.0, 1e3))]
    wheel_mm: Option<f64>,
    /// How much larger the right wheel is than that, or than the profile says
    #[arg(long, value_name = "PCT", value_parser = within(-50.0, 50.0), allow_negative_numbers = true)]
    wheel_mismatch: Option<f64>,
    /// True distance between the wheels
    #[arg(long, value_name = "MM", value_parser = millimetres_within(1.0, 1e4))]
    track_mm: Option<f64>,
    /// How much weaker the right motor is
    #[arg(long, value_name = "PCT", value_parser = within(-50.0, 100.0), allow_negative_numbers = true)]
    motor_mismatch: Option<f64>,
    /// True port of the left motor
    #[arg(long, value_name = "PORT", value_parser = motor_port, hide_short_help = true)]
    left: Option<MotorPort>,
    /// True port of the right motor
    #[arg(long, value_name = "PORT", value_parser = motor_port, hide_short_help = true)]
    right: Option<MotorPort>,
    /// Whether the motors truly run backwards to go forwards
    #[arg(long, value_name = "BOOL", hide_short_help = true)]
    reversed: Option<bool>,
    /// The same for the left motor alone
    #[arg(long, value_name = "BOOL", hide_short_help = true)]
    left_reversed: Option<bool>,
    /// The same for the right motor alone
    #[arg(long, value_name = "BOOL", hide_short_help = true)]
    right_reversed: Option<bool>,
    /// Total free play between each tachometer and its wheel [default: 0]
    #[arg(long, value_name = "DEG", value_parser = within(0.0, 90.0), hide_short_help = true)]
    backlash_deg: Option<f64>,
    /// Time for a motor to reach 63% of its speed; longer for a heavier robot [default: 60]
    #[arg(long, value_name = "MS", value_parser = within(5.0, 2000.0), hide_short_help = true)]
    time_constant_ms: Option<f64>,
    /// Rolling friction at each wheel, in N cm [default: 1]
    #[arg(long, value_name = "NCM", value_parser = within(0.0, 100.0), hide_short_help = true)]
    friction_ncm: Option<f64>,
    /// Battery voltage [default: 8000]
    #[arg(long, value_name = "MV", value_parser = clap::value_parser!(u16).range(..=12000),
          hide_short_help = true)]
    battery_mv: Option<u16>,
    #[command(flatten)]
    pub world: WorldArgs,
    #[command(flatten)]
    faults: FaultArgs,
}

#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Emulated faults (S is simulated seconds)")]
struct FaultArgs {
    /// Count times from the wheels' first movement, not from the end of booting
    #[arg(long, hide_short_help = true)]
    from_motion: bool,
    /// One-way delay of the Bluetooth link [default: 15]
    #[arg(long, value_name = "MS", hide_short_help = true)]
    bt_latency_ms: Option<u16>,
    /// Deliver Bluetooth replies a byte at a time
    #[arg(long, hide_short_help = true)]
    bt_trickle: bool,
    /// Change or lose a byte in this share of Bluetooth replies
    #[arg(long, value_name = "PCT", value_parser = within(0.0, 100.0), hide_short_help = true)]
    bt_garble: Option<f64>,
    /// Seed for all that is random: slip, the sonar, garbling [default: 0]
    #[arg(long, value_name = "N", hide_short_help = true)]
    seed: Option<u64>,
    /// Take the brick out of range: the link falls silent
    #[arg(long, value_name = "S", value_parser = milliseconds, hide_short_help = true)]
    drop_link_at: Option<u64>,
    /// Make the dropped link give errors, not silence
    #[arg(long, requires = "drop_link_at", hide_short_help = true)]
    hang_up: bool,
    /// Bring the brick back into range
    #[arg(long, value_name = "S", value_parser = milliseconds, requires = "drop_link_at",
          hide_short_help = true)]
    restore_link_at: Option<u64>,
    /// Press the bumper for a second (repeatable)
    #[arg(long, value_name = "S", value_parser = milliseconds, hide_short_help = true)]
    touch_at: Vec<u64>,
    /// True sensor port of the bumper
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4),
          hide_short_help = true)]
    touch_port: Option<u8>,
    /// Press left, right, enter (orange) or exit (grey) for 0.2 s (repeatable)
    #[arg(long, value_name = "BUTTON@S", value_parser = press, hide_short_help = true)]
    press: Vec<(Button, u64)>,
    /// Block the wheels
    #[arg(long, value_name = "S", value_parser = milliseconds, hide_short_help = true)]
    stall_at: Option<u64>,
    /// Block only this wheel, or the attachment
    #[arg(long, value_name = "SIDE", requires = "stall_at", hide_short_help = true)]
    stall_wheel: Option<Side>,
    /// Free the wheels again
    #[arg(long, value_name = "S", value_parser = milliseconds, requires = "stall_at",
          hide_short_help = true)]
    release_at: Option<u64>,
    /// Lift the robot, move it by so many mm and degrees, and put it down (repeatable)
    #[arg(long, value_name = "X,Y,DEG@S", value_parser = carry, allow_hyphen_values = true, hide_short_help = true)]
    carry: Vec<(Pose, u64)>,
    /// Hold the robot in the air for 2 s, and put it down at this pose, in mm (repeatable)
    #[arg(long, value_name = "S,X,Y,HEADING", value_parser = carry_at, hide_short_help = true)]
    carry_at: Vec<(Pose, u64)>,
    /// Someone walks from one point to another, in mm, and is heard but not touched (repeatable)
    #[arg(long, value_name = "S,X,Y,TO_X,TO_Y", value_parser = walker, hide_short_help = true)]
    walker: Vec<Walker>,
    /// Take every --obstacle away, as a person who walks on
    #[arg(long, value_name = "S", value_parser = milliseconds, hide_short_help = true)]
    clear_at: Option<u64>,
    /// Pull out the sonars' cables
    #[arg(long, value_name = "S", value_parser = milliseconds, hide_short_help = true)]
    unplug_sonar_at: Option<u64>,
    /// Pull out only the cable of the sonar on this port
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=4),
          requires = "unplug_sonar_at", hide_short_help = true)]
    unplug_sonar_port: Option<u8>,
    /// The mode in which another program has left the sonars [default: continuous]
    #[arg(long, value_enum, value_name = "MODE", hide_short_help = true)]
    sonar_mode: Option<Mode>,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq, Eq)]
enum Mode {
    Continuous,
    SingleShot,
    Off,
}

#[derive(ValueEnum, Debug, Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    Attachment,
}

impl EmulatorArgs {
    /// Boots `robot`, changed as the flags say, standing at `start`. Any clutter stays clear of
    /// the `path` that it is to drive from there, which is in mm.
    pub fn boot(
        &self,
        robot: &Robot,
        start: Pose,
        map: Option<&Map>,
        path: &[Point],
    ) -> Result<Emulator, InputError> {
        let (ideal, faults) = (Setup::of(robot), &self.faults);
        let seed = faults.seed.unwrap_or(0);
        let chassis = ChassisConfig { start, ..self.chassis(ideal.chassis)? };
        let path = [&[start.position()], path].concat();
        let sonar_mode = match faults.sonar_mode {
            None | Some(Mode::Continuous) => SonarMode::Continuous,
            Some(Mode::SingleShot) => SonarMode::SingleShot,
            Some(Mode::Off) => SonarMode::Off,
        };
        let world = WorldConfig { sonar_mode, ..self.world.world(robot, map, &path, seed)? };
        self.check_ports(&chassis, &world)?;
        Emulator::with(Setup {
            firmware: self.image(),
            chassis,
            world,
            seed,
            battery_mv: self.battery_mv.unwrap_or(ideal.battery_mv),
            latency_ms: faults.bt_latency_ms.unwrap_or(ideal.latency_ms),
            trickle: faults.bt_trickle,
            record_trace: self.trace.is_some(),
            faults: Faults {
                from_motion: faults.from_motion,
                drop_link_at: faults.drop_link_at,
                restore_link_at: faults.restore_link_at,
                hang_up: faults.hang_up,
                touch_at: faults.touch_at.clone(),
                touch_port: faults.touch_port.map_or(ideal.faults.touch_port, |n| (n - 1).into()),
                press: faults.press.clone(),
                stall_at: faults.stall_at,
                release_at: faults.release_at,
                stalled_wheels: [Side::Left, Side::Right, Side::Attachment].map(|side| {
                    faults.stall_wheel.map_or(side != Side::Attachment, |only| only == side)
                }),
                clear_at: faults.clear_at,
                garble: faults.bt_garble.unwrap_or(0.0) / 100.0,
                carry: faults.carry.clone(),
                carry_at: faults.carry_at.clone(),
                walkers: faults.walker.clone(),
                unplug_sonar_at: faults.unplug_sonar_at,
                unplug_sonar_port: faults.unplug_sonar_port,
            },
        })
    }

    /// Boots `robot` with its files, but no world and no faults.
    pub fn boot_bare(&self, robot: &Robot) -> Result<Emulator, InputError> {
        Emulator::with(Setup { firmware: self.image(), ..Setup::of(robot) })
    }

    fn check_ports(&self, chassis: &ChassisConfig, world: &WorldConfig) -> Result<(), InputError> {
        if let Some(turret) = world.turret.filter(|turret| chassis.ports.contains(&turret.motor)) {
            let cause = format!("--turret names motor {}, which drives a wheel", turret.motor);
            return Err(InputError::new(cause, "name the third motor"));
        }
        let is_empty = |port: &u8| world.sonars.iter().all(|sonar| sonar.port != *port);
        if let Some(port) = self.faults.unplug_sonar_port.filter(is_empty) {
            let cause = format!("the emulated robot has no sonar on port {port}");
            return Err(InputError::new(cause, "give --unplug-sonar-port the port of a sonar"));
        }
        Ok(())
    }

    fn image(&self) -> Option<PathBuf> {
        self.flash.clone().filter(|path| path.exists()).or_else(|| self.firmware.clone())
    }

    fn chassis(&self, ideal: ChassisConfig) -> Result<ChassisConfig, InputError> {
        let ports = [self.left.unwrap_or(ideal.ports[0]), self.right.unwrap_or(ideal.ports[1])];
        if ports[0] == ports[1] {
            let cause = format!("both emulated wheels are on motor {}", ports[0]);
            return Err(InputError::new(cause, "give --left and --right a port each"));
        }
        let [left, right] = self.wheel_mm.map_or(ideal.wheel_mm, |mm| [mm; 2]);
        Ok(ChassisConfig {
            wheel_mm: [left, right * (1.0 + self.wheel_mismatch.unwrap_or(0.0) / 100.0)],
            track_mm: self.track_mm.unwrap_or(ideal.track_mm),
            ports,
            reversed: [(self.left_reversed, 0), (self.right_reversed, 1)]
                .map(|(own, side)| own.or(self.reversed).unwrap_or(ideal.reversed[side])),
            motor_mismatch_pct: self.motor_mismatch.unwrap_or(ideal.motor_mismatch_pct),
            backlash_deg: self.backlash_deg.unwrap_or(ideal.backlash_deg),
            time_constant_ms: self.time_constant_ms.unwrap_or(ideal.time_constant_ms),
            friction_ncm: self.friction_ncm.unwrap_or(ideal.friction_ncm),
            ..self.world.applied_to(ideal)
        })
    }

    /// Whether the flags say when its buttons are pressed.
    pub fn presses_buttons(&self) -> bool {
        !self.faults.press.is_empty()
    }

    /// The wheels' diameter and the track, where they are given, as a person would roughly know them.
    pub fn rough_sizes(&self) -> [Option<f64>; 2] {
        [self.wheel_mm.map(f64::round), self.track_mm.map(|mm| (mm / 10.0).round() * 10.0)]
    }

    /// Writes the files that the flags ask for.
    pub fn save(&self, emulator: &Emulator) -> Result<(), InputError> {
        let bench = emulator.bench();
        if let Some(path) = &self.trace {
            write_atomically(path, bench.trace_csv().as_bytes())?;
        }
        if let Some(path) = &self.lcd {
            write_atomically(path, bench.machine.lcd().to_pbm().as_bytes())?;
        }
        self.flash.as_ref().map_or(Ok(()), |path| write_atomically(path, bench.machine.flash()))
    }
}

fn carry(text: &str) -> Result<(Pose, u64), String> {
    let (by, time) = text.split_once('@').ok_or("expected X,Y,DEG@SECONDS")?;
    let [x, y, degrees] = numbers(by, "X,Y,DEG@SECONDS", [[-1e6, 1e6]; 3])?;
    Ok((Pose::new(x, y, degrees), milliseconds(time)?))
}

fn carry_at(text: &str) -> Result<(Pose, u64), String> {
    let (time, place) = text.split_once(',').ok_or("expected S,X,Y,HEADING")?;
    let [x, y, heading] = numbers(place, "X,Y,HEADING", [[-1e9, 1e9]; 3])
        .map_err(|why| format!("after the time, {why}"))?;
    Ok((Pose::new(x, y, heading), milliseconds(time)?))
}

fn walker(text: &str) -> Result<Walker, String> {
    let (time, line) = text.split_once(',').ok_or("expected S,X,Y,TO_X,TO_Y")?;
    let [x, y, to_x, to_y] = numbers(line, "X,Y,TO_X,TO_Y", [[-1e9, 1e9]; 4])
        .map_err(|why| format!("after the time, {why}"))?;
    Ok(Walker { start_ms: milliseconds(time)?, from: Point::new(x, y), to: Point::new(to_x, to_y) })
}

fn press(text: &str) -> Result<(Button, u64), String> {
    let (name, time) = text.split_once('@').ok_or("expected BUTTON@SECONDS")?;
    let button = match name.to_ascii_lowercase().as_str() {
        "left" => Button::Left,
        "right" => Button::Right,
        "enter" | "orange" => Button::Enter,
        "exit" | "grey" | "gray" => Button::Exit,
        _ => return Err("expected left, right, enter or exit".into()),
    };
    Ok((button, milliseconds(time)?))
}
