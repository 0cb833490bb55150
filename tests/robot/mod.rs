//! The commands that reach a robot, run as a user would run them.

mod calibrate;
mod export;
mod home;
mod lengths;
mod logs;
mod pybricks;
mod refusals;
mod reliable;
mod route;
#[cfg(unix)]
mod terminal;
mod trips;

use crate::common::{Scratch, number};
use serde_json::Value;

/// From a pose in JSON to a point.
fn distance(pose: &Value, [x, y]: [f64; 2]) -> f64 {
    (number(&pose["x"]) - x).hypot(number(&pose["y"]) - y)
}

/// Where `living-room` has its goal.
const WINDOW: [f64; 2] = [3900.0, 2600.0];
