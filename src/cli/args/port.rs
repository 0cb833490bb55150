//! `--port`, and the connection that it names.

use super::emulator::EmulatorArgs;
use crate::emulator::Emulator;
use crate::file::InputError;
use crate::geometry::{Point, Pose};
use crate::map::Map;
use crate::navigation::CheckedRun;
use crate::nxt::{Brick, BrickError, Medium};
use crate::robot::Robot;

#[derive(clap::Args)]
pub(in crate::cli) struct PortArgs {
    /// A serial device, `usb`, a Bluetooth address, a brick's name, `emulator` or `emulator:usb`, which take the
    /// robot's flags of `nxtpath emulate --help` [default: the one brick that is connected]
    #[arg(long, help_heading = "Brick")]
    port: Option<String>,
    #[command(flatten)]
    pub emulator: EmulatorArgs,
}

pub(in crate::cli) struct Connection {
    pub brick: Brick,
    pub emulator: Option<Emulator>,
}

impl Connection {
    /// An error if the emulated robot was stopped because its flags asked for what cannot be.
    pub fn check(&self) -> Result<(), InputError> {
        let refusal = self.emulator.as_ref().and_then(|emulator| emulator.bench().refusal());
        refusal.map_or(Ok(()), Err)
    }
}

impl PortArgs {
    fn emulated_medium(&self) -> Option<Medium> {
        match self.port.as_deref()?.to_lowercase().as_str() {
            "emulator" => Some(Medium::Bluetooth),
            "emulator:usb" => Some(Medium::Usb),
            _ => None,
        }
    }

    pub fn is_emulator(&self) -> bool {
        self.emulated_medium().is_some()
    }

    /// Opens the port. An emulated `robot` stands at `start`, in millimetres, and in `map` if
    /// it has a sensor or its flags ask for a world.
    pub fn connect(
        &self,
        robot: &Robot,
        start: Pose,
        map: Option<&Map>,
    ) -> Result<Connection, BrickError> {
        self.connect_along(robot, start, map, &[])
    }

    /// Opens the port for `job`, whose way an emulated room's clutter then leaves clear.
    pub fn connect_for(&self, job: &CheckedRun) -> Result<Connection, BrickError> {
        let mut pose = job.start();
        let mut path = Vec::new();
        for &command in job.script().commands() {
            pose = pose.after(command);
            path.push(pose.position());
        }
        self.connect_along(job.robot(), job.start(), job.map(), &path)
    }

    fn connect_along(
        &self,
        robot: &Robot,
        start: Pose,
        map: Option<&Map>,
        path: &[Point],
    ) -> Result<Connection, BrickError> {
        let medium = match self.emulated_medium() {
            Some(medium) => medium,
            None if self.emulator != EmulatorArgs::default() => {
                let cause = "flags for the emulated robot were given, but the port is a real one";
                return Err(InputError::new(cause, "add --port emulator, or drop them").into());
            }
            None => {
                return Ok(Connection {
                    brick: Brick::open(self.port.as_deref())?,
                    emulator: None,
                });
            }
        };
        let emulator =
            self.emulator.boot(robot, start, map, path)?.paced(self.emulator.speed.unwrap_or(0.0));
        Ok(Connection { brick: emulator.connect_by(medium), emulator: Some(emulator) })
    }

    /// Opens the port only to read from the brick, so an emulated one needs no place in a room.
    pub fn connect_to_ask(&self, robot: &Robot) -> Result<Connection, BrickError> {
        let Some(medium) = self.emulated_medium() else {
            return self.connect(robot, Pose::default(), None);
        };
        let emulator = self.emulator.boot_bare(robot)?;
        Ok(Connection { brick: emulator.connect_by(medium), emulator: Some(emulator) })
    }

    /// Writes the emulator's files, if any were asked for, and [checks](Connection::check) it.
    pub fn finish(&self, connection: &Connection) -> Result<(), InputError> {
        connection.emulator.as_ref().map_or(Ok(()), |emulator| self.emulator.save(emulator))?;
        connection.check()
    }
}
