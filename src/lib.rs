//! Exact shortest paths, visibility and patrols in a room, driven by a Lego NXT.
//!
//! ```
//! use nxtpath::{Map, Planner, Point, Robot, Trip};
//!
//! let map = Map::from_json(r#"{"units": "mm", "obstacles": [{"rect": [300, -400, 600, 800]}]}"#)?;
//! let (start, goal) = (Point::new(0.0, 0.0), Point::new(1200.0, 0.0));
//! assert_eq!(Planner::new(&map, 0.0)?.shortest(start, goal)?.length(), 1600.0);
//!
//! let robot = Robot::default();
//! let planner = Planner::new(&map, robot.radius + robot.margin)?;
//! let route = planner.plan(&Trip::new(start, goal), &robot)?;
//! println!("{}", route.script()?); // turn and drive commands
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! x points right and y up. Headings are degrees counter-clockwise from +x. Points and lengths
//! are in the map's units; a [`Script`] and a [`Robot`] are in millimetres.
//!
//! | To | Use |
//! |---|---|
//! | read or build a room | [`Map`], [`ReadOptions`], [`FreeSpace`] |
//! | find paths, by one or by the million | [`Planner`], which threads can share |
//! | plan for a robot, with several stops | [`Trip`], [`Visit`], [`Route`], [`Robot`] |
//! | check a route without hardware | [`Simulator`] |
//! | see, guard and patrol | [`Region`], [`Guards`], [`Patrol`] |
//! | reach the structures | [`TrapezoidalMap`], [`Roadmap`], [`VisibilityGraph`] |
//! | cut a room up | [`FreeSpace::monotone_pieces`], [`FreeSpace::triangles`], [`FreeSpace::pieces`] |
//! | write a program, a table or a picture | [`Route::export`], [`Picture`] |
//! | learn why something failed | [`InputError::kind`], [`InputError::hints`], [`Planner::explain`] |
//! | say how sure a pose is, and start from that | [`localization`] |
//! | find a robot's true sizes | [`calibration`] |
//!
//! # Features
//!
//! With `default-features = false` the crate is the above alone.
//!
//! | Feature | Adds |
//! |---|---|
//! | `link` | `Brick` and `Device`: a real NXT over Bluetooth or USB |
//! | `emulator` | `Brick` and `Emulator`: the real firmware on an emulated NXT |
//! | either of those | `navigation`: drives that go round what the map lacks |
//! | `cli` (default) | both of those, and the `nxtpath` command with its studio |
//! | `studio` | only `link` and `emulator`; the studio itself needs `cli` |

mod file;

mod parallel;

mod constants;

mod geometry;

mod map;

mod formats;

mod trapezoid;

mod visibility;

mod path;

mod robot;

mod motion;

mod world;

pub mod localization;

pub mod calibration;

mod control;

mod simulation;

mod trip;

mod planner;

mod cover;

mod diagnosis;

#[cfg(any(feature = "link", feature = "emulator"))]
mod nxt;

mod follower;

mod export;

#[cfg(feature = "emulator")]
mod emulator;

#[cfg(any(feature = "link", feature = "emulator"))]
pub mod navigation;

#[cfg(feature = "cli")]
mod app;

#[cfg(feature = "cli")]
mod studio;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzz;

#[cfg(test)]
mod tests;

pub use cover::{Guards, Limit, Patrol};
pub use export::ExportFormat;
pub use export::layer::LayerKind;
pub use export::picture::Picture;
pub use file::{Hint, InputError, InputErrorKind, Setting};
pub use formats::{Guess, Opening, ReadOptions};
pub use geometry::{Bounds, Point, Polygon, Pose};
pub use map::{FreeSpace, Length, Location, Map, Obstacle, SavedStop, SavedTrip, Shape, Units};
pub use motion::{Command, Script, Swing};
pub use path::{Algorithm, Explanation, NoRouteKind, Path, Roadmap, RouteError};
pub use planner::Planner;
pub use robot::{Bar, HubPort, MotorPort, Robot, RobotErrors, Sonar};
pub use simulation::{Collision, Risk, Simulation, Simulator};
pub use trapezoid::TrapezoidalMap;
pub use trip::{Fix, FixKind, Objective, Route, Trip, Visit};
pub use visibility::{Region, VisibilityGraph};

#[cfg(feature = "link")]
pub use nxt::Device;
#[cfg(any(feature = "link", feature = "emulator"))]
pub use {
    follower::{Progress, RunCause, RunOptions, RunReport, RunStatus, Telemetry},
    nxt::{Brick, BrickError, BrickErrorKind, BrickFile},
};

#[cfg(feature = "emulator")]
pub use emulator::Emulator;
