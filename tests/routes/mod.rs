//! Planning, simulating and showing, through the command line and the public library.

mod clearance;
mod commands;
mod explanations;
mod real_data;
mod scan;
mod thin_walls;
mod traps;
