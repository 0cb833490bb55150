//! `nxtpath files`: lists the brick's files, or deletes one.

use crate::cli::args::port::PortArgs;
use crate::cli::report::{Outcome, Report};
use crate::geometry::Pose;
use crate::nxt::{Brick, BrickError};
use crate::robot::Robot;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath files --delete Woops.rso")]
pub(super) struct Args {
    /// Delete the file of this name, for good
    #[arg(long, value_name = "NAME")]
    delete: Option<String>,
    #[command(flatten)]
    port: PortArgs,
}

pub(super) fn run(args: Args) -> Outcome {
    let mut connection = args.port.connect(&Robot::default(), Pose::default(), None)?;
    let brick = &mut connection.brick;
    let deleted = args.delete.map(|name| brick.delete_file(&name)).transpose()?;
    let files = brick.files()?;
    let free = brick.persist(Brick::identity).map_err(BrickError)?.free_flash;
    args.port.finish(&connection)?;
    let text = match &deleted {
        Some(file) => format!("deleted {}", file.name),
        None => files.iter().map(|file| format!("{:>7}  {}\n", file.bytes, file.name)).collect(),
    };
    let report = Report::ok(text).and_line(format!("{free:>7}  bytes are free"));
    Ok(report
        .with("files", files)
        .with("free_bytes", free)
        .with("deleted", deleted.map(|file| file.name)))
}
