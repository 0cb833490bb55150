//! Reading a robot's sensors from the computer, with no program running.

use std::time::Duration;

use super::brick::Brick;
use super::error::{BrickError, Fault};
use super::telegram::{Request, status};
use crate::constants::protocol::{
    NO_ECHO, SONAR_ADDRESS, SONAR_CONTINUOUS, SONAR_ECHO_REGISTER, SONAR_MODE_REGISTER, SONAR_OFF,
};
use crate::file::InputError;
use crate::robot::Robot;

#[cfg(feature = "cli")]
const SWITCH: [u8; 2] = [0x01, 0x20];
const I2C_WITH_POWER: [u8; 2] = [0x0B, 0x00];
const WAKING_TIME: Duration = Duration::from_millis(150);
const TRANSFER_TIME: Duration = Duration::from_millis(40);
const PINGS: usize = 7;
const MAX_WAKINGS: usize = 5;

impl Request {
    /// `port` is from 1 to 4, here and below.
    fn set_sensor(port: u8, kind: [u8; 2]) -> Self {
        Self::direct("the request to set up a sensor", &[0x05, port - 1, kind[0], kind[1]], 0)
    }

    #[cfg(feature = "cli")]
    fn sensor_values(port: u8) -> Self {
        Self::direct("the request to read a sensor", &[0x07, port - 1], 13)
    }

    fn ask_sonar(port: u8) -> Self {
        Self::direct(
            "a request to the sonar",
            &[0x0F, port - 1, 2, 1, SONAR_ADDRESS, SONAR_ECHO_REGISTER],
            0,
        )
    }

    fn set_sonar_mode(port: u8, mode: u8) -> Self {
        let write = [0x0F, port - 1, 3, 0, SONAR_ADDRESS, SONAR_MODE_REGISTER, mode];
        Self::direct("the request to set the sonar's mode", &write, 0)
    }

    fn sonar_answer(port: u8) -> Self {
        Self::direct("the request for the sonar's answer", &[0x10, port - 1], 17)
    }
}

impl Brick {
    /// What the ultrasonic sensor on `port`, from 1 to 4, reads in mm; none for no echo.
    ///
    /// # Errors
    /// Also if no such sensor answers there.
    pub fn sonar_range(&mut self, port: u8) -> Result<Option<f64>, BrickError> {
        if !(1..=4).contains(&port) {
            return Err(
                InputError::new(format!("{port} is no sensor port"), "give 1, 2, 3 or 4").into()
            );
        }
        let readings = self.persist(|brick| brick.pings(port))?;
        let middle =
            *readings.get(readings.len() / 2).ok_or_else(|| Fault::silent_sonar(port.into()))?;
        // Whole centimetres that flicker tell what lies between them.
        let near: Vec<f64> = readings
            .iter()
            .filter(|cm| cm.abs_diff(middle) <= 1)
            .map(|&cm| 10.0 * f64::from(cm))
            .collect();
        Ok((middle != 0 && middle != NO_ECHO).then(|| near.iter().sum::<f64>() / near.len() as f64))
    }

    /// Switches its port on too. A port with no sonar takes this in silence.
    pub(crate) fn set_sonar_mode(&mut self, port: u8, mode: u8) -> Result<(), Fault> {
        self.ask(&Request::set_sensor(port, I2C_WITH_POWER))?;
        self.link.sleep(WAKING_TIME);
        self.exchange(&Request::set_sonar_mode(port, mode))?;
        self.link.sleep(WAKING_TIME);
        Ok(())
    }

    /// As [`Self::sonar_range`], while the robot's other sonars are silent.
    pub(crate) fn lone_sonar_range(
        &mut self,
        robot: &Robot,
        port: u8,
    ) -> Result<Option<f64>, BrickError> {
        for other in robot.sonars.iter().map(|sonar| sonar.port).filter(|&other| other != port) {
            self.persist(|brick| brick.set_sonar_mode(other, SONAR_OFF))?;
        }
        self.sonar_range(port)
    }

    /// In cm, and in order of size.
    fn pings(&mut self, port: u8) -> Result<Vec<u8>, Fault> {
        let (mut readings, mut wakings, mut is_awake) = (Vec::new(), 0, false);
        while readings.len() < PINGS && (is_awake || wakings < MAX_WAKINGS) {
            // The brick's menu switches the ports off a moment after a program has ended.
            if !is_awake {
                // Another program may have left it idle, and it would then repeat one reading.
                self.set_sonar_mode(port, SONAR_CONTINUOUS)?;
                wakings += 1;
            }
            self.exchange(&Request::ask_sonar(port))?;
            self.link.sleep(TRANSFER_TIME);
            let reply = self.exchange(&Request::sonar_answer(port))?;
            is_awake = reply.status == status::OK && reply.payload[0] == 1;
            readings.extend(is_awake.then(|| reply.payload[1]));
        }
        readings.sort_unstable();
        Ok(readings)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_pressed(&mut self, port: u8) -> Result<bool, Fault> {
        self.ask(&Request::set_sensor(port, SWITCH))?;
        self.link.sleep(WAKING_TIME);
        Ok(self.ask(&Request::sensor_values(port))?[9] != 0)
    }
}
