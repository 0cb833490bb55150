//! Which motor drives which wheel, and which way.

use crate::file::InputError;
use crate::motion::{Command, Script};
use crate::robot::Robot;

/// What a robot was seen to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Movement {
    /// It drove forwards
    #[cfg_attr(feature = "cli", value(alias = "forward"))]
    Forwards,
    /// It drove backwards
    #[cfg_attr(feature = "cli", value(alias = "backward"))]
    Backwards,
    /// It turned on the spot to its left
    Left,
    /// It turned on the spot to its right
    Right,
}

impl Movement {
    /// Whether the left and the right wheel rolled backwards.
    fn wheels(self) -> [bool; 2] {
        match self {
            Self::Forwards => [false, false],
            Self::Backwards => [true, true],
            Self::Left => [true, false],
            Self::Right => [false, true],
        }
    }
}

/// Drives 10 cm forwards and makes a quarter turn to the left, if the wiring is right.
pub fn wiring_script() -> Script {
    Script::new(vec![Command::Drive(100.0), Command::Wait(1.0), Command::Turn(90.0)])
}

impl Robot {
    /// The profile that fits what the robot did in [`wiring_script`], if it drove and then turned.
    pub fn rewired(&self, went_backwards: bool, turned_right: bool) -> Self {
        // Reversed motors turn the wrong way too, unless they are also swapped.
        self.corrected([went_backwards; 2], turned_right != went_backwards)
    }

    /// The same for any two movements: with one motor reversed, it turns first and then drives.
    ///
    /// # Errors
    /// If no wiring explains them.
    pub fn rewired_for(&self, first: Movement, second: Movement) -> Result<Self, InputError> {
        let (wrong, then) = (first.wheels(), second.wheels());
        match [0, 1].map(|side| wrong[side] != then[side]) {
            [true, false] => Ok(self.corrected(wrong, false)),
            [false, true] => Ok(self.corrected(wrong, true)),
            _ => Err(InputError::new(
                "one of the two moves must be straight, and the other a turn",
                "check that both motors are in the ports that the profile names, and watch again",
            )),
        }
    }

    fn corrected(&self, wrong_way: [bool; 2], swapped: bool) -> Self {
        let (mut robot, mut reversals) = (self.clone(), self.reversals());
        if swapped {
            (robot.left_motor, robot.right_motor) = (self.right_motor, self.left_motor);
            robot.hub_motors.iter_mut().for_each(|ports| ports.reverse());
            reversals.reverse();
        }
        let [left, right] = [0, 1].map(|side| reversals[side] != wrong_way[side]);
        if left == right && self.left_reversed.or(self.right_reversed).is_none() {
            robot.reversed = left;
        } else if [left, right] != self.reversals() {
            (robot.left_reversed, robot.right_reversed) = (Some(left), Some(right));
        }
        robot
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::robot::MotorPort::{B, C};

    #[test]
    fn every_wiring_is_found_from_every_other() {
        let wiring = |bits: u8| {
            let [left_motor, right_motor] = if bits & 4 == 0 { [B, C] } else { [C, B] };
            let [left_reversed, right_reversed] = [1, 2].map(|bit| Some(bits & bit != 0));
            Robot { left_motor, right_motor, left_reversed, right_reversed, ..Robot::default() }
        };
        for (believed, truth) in (0..64).map(|pair| (wiring(pair / 8), wiring(pair % 8))) {
            let seen = |backwards: [bool; 2]| {
                let wheels = [0, 1].map(|side| {
                    let taken_for = side ^ usize::from(believed.left_motor != truth.left_motor);
                    backwards[taken_for] ^ believed.reversals()[taken_for] ^ truth.reversals()[side]
                });
                let all =
                    [Movement::Forwards, Movement::Backwards, Movement::Left, Movement::Right];
                all.into_iter().find(|movement| movement.wheels() == wheels).unwrap()
            };
            assert_eq!(believed.rewired_for(seen([false; 2]), seen([true, false])).unwrap(), truth);
        }
        assert!(Robot::default().rewired_for(Movement::Left, Movement::Right).is_err());
    }
}
