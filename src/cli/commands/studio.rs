//! `nxtpath studio`: serves the page until it is interrupted.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use clap::ValueEnum;
use serde_json::json;
use tempfile::TempPath;

use crate::cli::args::map::ReaderArgs;
use crate::cli::args::robot::from_environment;
use crate::cli::interrupt::interrupted;
use crate::cli::report::Outcome;
use crate::file::InputError;
use crate::studio::{Choice, Launch, Menus, Source, Studio};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  nxtpath studio living-room")]
pub(super) struct Args {
    /// A map file, a built-in room, or a .json file to be made; Save writes a JSON map in place
    #[arg(value_name = "MAP")]
    map: Option<PathBuf>,
    /// The loopback address to listen on; port 0 takes any [default: 127.0.0.1:8527, or the next
    /// that is free]
    #[arg(long, value_name = "127.0.0.1:PORT", value_parser = address)]
    listen: Option<SocketAddr>,
    /// Print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// A robot profile, or the name of a preset, to offer first; Save writes a profile in place
    #[arg(long, value_name = "FILE|NAME", help_heading = "Robot")]
    robot: Option<PathBuf>,
    /// A port to offer beside the bricks that are found
    #[arg(long, help_heading = "Robot")]
    port: Option<String>,
    /// The emulated brick's firmware image [default: that of Debian's nxt-firmware package]
    #[arg(long, value_name = "FILE", help_heading = "Robot")]
    firmware: Option<PathBuf>,
    #[command(flatten)]
    reader: ReaderArgs,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let port = text.strip_prefix("localhost:").unwrap_or(text).parse();
    let local = port.map(|port| SocketAddr::from(([127, 0, 0, 1], port)));
    local.or_else(|_| text.parse()).or(Err("give an address and a port, such as 127.0.0.1:8527"))
}

pub(super) fn run(args: Args, as_json: bool) -> Outcome {
    let launch = Launch {
        source: args.map.map(|path| source(path, &args.reader)).transpose()?,
        robot: args.robot.or_else(from_environment),
        port: args.port,
        firmware: args.firmware,
        menus: Menus { layers: menu(), objectives: menu(), exports: menu(), generators: menu() },
    };
    let interrupted = interrupted();
    let studio = Studio::start(args.listen, launch)?;
    let address = studio.address();
    let line = if as_json {
        json!({"status": "ok", "address": address}).to_string()
    } else {
        address.to_owned()
    };
    // Whoever started the studio may have stopped reading, and it serves all the same.
    _ = writeln!(io::stdout(), "{line}");
    log::info!("the studio is at the address above; Ctrl-C brakes the robot and ends it");
    let warn = |error| log::warn!("cannot start a browser ({error}): open the address yourself");
    let mut doorway = (!args.no_open).then(|| open_browser(address).map_err(warn).ok()).flatten();
    while !interrupted.load(Ordering::Relaxed) {
        thread::sleep(Duration::from_millis(20));
        doorway.take_if(|_| studio.is_visited());
    }
    drop(doorway);
    studio.close();
    // The address was the command's one result.
    std::process::exit(0)
}

fn source(path: PathBuf, reader: &ReaderArgs) -> Result<Source, InputError> {
    let is_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    if path.is_file() || is_json {
        return Ok(Source::File(path, reader.options()));
    }
    Ok(Source::Example(path.display().to_string(), reader.read(&path)?.logged()))
}

/// The page lists what the command line takes, with the same words of help.
fn menu<T: ValueEnum>() -> Vec<Choice<T>> {
    let choice = |value: &T| {
        let entry = value.to_possible_value()?;
        let help = entry.get_help().map(ToString::to_string).unwrap_or_default();
        Some(Choice { name: entry.get_name().to_owned(), help, value: value.clone() })
    };
    T::value_variants().iter().filter_map(choice).collect()
}

/// Other users can read a command line, so the browser is given a private file that leads on to
/// the address. The file lasts as long as the result.
fn open_browser(address: &str) -> io::Result<TempPath> {
    let mut builder = tempfile::Builder::new();
    builder.prefix("nxtpath-studio-").suffix(".html");
    // A browser that is a snap sees neither /tmp nor hidden folders.
    let home = std::env::home_dir().filter(|_| cfg!(target_os = "linux"));
    let mut file = home
        .and_then(|home| builder.tempfile_in(home).ok())
        .map_or_else(|| builder.tempfile(), Ok)?;
    write!(
        file,
        r#"<!doctype html><meta http-equiv="refresh" content="0;url={address}"><a href="{address}">nxtpath studio</a>"#
    )?;
    let file = file.into_temp_path();
    let (program, arguments): (_, &[&str]) = match std::env::consts::OS {
        "windows" => ("rundll32", &["url.dll,FileProtocolHandler"]),
        "macos" => ("open", &[]),
        _ => ("xdg-open", &[]),
    };
    let mut command = Command::new(program);
    command.args(arguments).arg(&file);
    // In a group of its own, the browser outlives the Ctrl-C that ends the studio.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    thread::spawn(move || child.wait());
    Ok(file)
}
