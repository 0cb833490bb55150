//! Finding a robot's wiring and true sizes: with a tape measure, or by its own sonar.
//!
//! ```
//! use nxtpath::Robot;
//! use nxtpath::calibration::{Line, Spin};
//!
//! // What the tape showed after `line_script(2000.0)` and `spin_script()`.
//! let (line, spin) = (Line::new(2000.0, 1993.0, -42.0), Spin::new(150.0, -186.0));
//! let robot = Robot::default().calibrated(Some(line), Some(spin))?;
//! assert!(robot.right_wheel_diameter > robot.left_wheel_diameter && robot.track > 112.0);
//! println!("{}", robot.written_into("version = 1\n")?);
//! # Ok::<(), nxtpath::InputError>(())
//! ```

mod sonar;
mod tape;
mod wiring;

pub use tape::{Line, Spin, counted_spin_script, line_script, spin_script};
pub use wiring::{Movement, wiring_script};
