//! The one description of how a command moves the body.
//!
//! Every check, simulator and export matches it with no wildcard, so that a new kind of move
//! cannot pass for standing still.

use super::Command;
use crate::robot::Robot;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Primitive {
    /// A perfect robot does not move.
    Rest,
    /// Negative is backwards.
    Straight { mm: f64 },
    /// On the spot; positive is to the left.
    Spin { degrees: f64 },
    /// Up to a wall that is so far from the bar, and back.
    Push { gap_mm: f64 },
}

impl Command {
    pub(crate) fn primitive(self) -> Primitive {
        match self {
            Self::Turn(degrees) => Primitive::Spin { degrees },
            Self::Drive(mm) => Primitive::Straight { mm },
            Self::Square(gap_mm) => Primitive::Push { gap_mm },
            Self::Wait(_)
            | Self::Look
            | Self::Arrive(_)
            | Self::Motor(_)
            | Self::Beep
            | Self::Button => Primitive::Rest,
        }
    }
}

impl Primitive {
    /// How far forwards the left and the right wheel have rolled at its end.
    pub fn wheel_travel(self, robot: &Robot) -> [f64; 2] {
        match self {
            Self::Straight { mm } => [mm, mm],
            Self::Spin { degrees } => [-robot.turn_arc(degrees), robot.turn_arc(degrees)],
            Self::Rest | Self::Push { .. } => [0.0; 2],
        }
    }

    /// Whether it ends in another place.
    pub fn travels(self) -> bool {
        match self {
            Self::Straight { .. } => true,
            Self::Rest | Self::Spin { .. } | Self::Push { .. } => false,
        }
    }

    /// The same move on a map whose unit is `unit_mm` long.
    pub fn in_units(self, unit_mm: f64) -> Self {
        match self {
            Self::Straight { mm } => Self::Straight { mm: mm / unit_mm },
            Self::Push { gap_mm } => Self::Push { gap_mm: gap_mm / unit_mm },
            Self::Rest | Self::Spin { .. } => self,
        }
    }
}
