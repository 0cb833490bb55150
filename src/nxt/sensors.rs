//! Reading a robot's sensors from the computer, with no program running.

use std::time::Duration;

use super::brick::Brick;
use super::error::{BrickError, Fault};
use super::telegram::{Request, status};
use crate::file::InputError;
use crate::world::NO_ECHO;

#[cfg(feature = "cli")]
const SWITCH: [u8; 2] = [0x01, 0x20];
const I2C_WITH_POWER: [u8; 2] = [0x0B, 0x00];
/// The ultrasonic sensor's address, and the register of its first echo.
const FIRST_ECHO: [u8; 2] = [0x02, 0x42];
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
            &[0x0F, port - 1, 2, 1, FIRST_ECHO[0], FIRST_ECHO[1]],
            0,
        )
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

    /// In cm, and in order of size.
    fn pings(&mut self, port: u8) -> Result<Vec<u8>, Fault> {
        let (mut readings, mut wakings, mut is_awake) = (Vec::new(), 0, false);
        while readings.len() < PINGS && (is_awake || wakings < MAX_WAKINGS) {
            // The brick's menu switches the ports off a moment after a program has ended.
            if !is_awake {
                self.ask(&Request::set_sensor(port, I2C_WITH_POWER))?;
                self.link.sleep(WAKING_TIME);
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
