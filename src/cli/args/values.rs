//! Parsers for the values of flags.

use std::path::PathBuf;
use std::time::Duration;

use crate::map::{Units, signed_length};
use crate::robot::{HubPort, MotorPort, Sonar};

pub(in crate::cli) fn within(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match text.trim().parse() {
        Ok(number) if (low..=high).contains(&number) => Ok(number),
        _ => Err(format!("expected a number from {low} to {high}")),
    }
}

/// Several, between commas, each in its range. `like` names them, and so tells which are lengths.
pub(in crate::cli) fn numbers<const N: usize>(
    text: &str,
    like: &str,
    ranges: [[f64; 2]; N],
) -> Result<[f64; N], String> {
    let parts: [&str; N] =
        text.split(',').collect::<Vec<_>>().try_into().map_err(|_| format!("expected {like}"))?;
    let mut values = [0.0; N];
    for (index, ([low, high], name)) in ranges.into_iter().zip(like.split(',')).enumerate() {
        values[index] =
            match ["X", "Y", "TO_X", "TO_Y", "AHEAD", "LEFT", "WIDTH", "MM"].contains(&name) {
                true => millimetres_within(low, high)(parts[index])?,
                false => within(low, high)(parts[index])?,
            };
    }
    Ok(values)
}

pub(in crate::cli) fn milliseconds(seconds: &str) -> Result<u64, String> {
    Ok((within(0.0, 1e7)(seconds)? * 1000.0).round() as u64)
}

pub(in crate::cli) fn degrees(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|degrees: &f64| degrees.abs() <= 1e6)
        .ok_or("give an angle in degrees, such as 90")
}

pub(in crate::cli) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.trim().trim_end_matches('s').parse().ok();
    let time = number.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("give a number of seconds, such as 10")
}

/// Keeps a slip of the hand from replacing a map with a picture.
pub(in crate::cli) fn svg_file(name: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(name);
    let is_svg = path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"));
    is_svg.then_some(path).ok_or("pictures are SVG, so the name must end in .svg")
}

/// A signed length, in millimetres unless it names its unit.
pub(in crate::cli) fn millimetres(text: &str) -> Result<f64, String> {
    signed_length(text, Some(Units::Mm)).map_err(|error| format!("{error}: {}", error.help()))
}

pub(in crate::cli) fn millimetres_within(
    low: f64,
    high: f64,
) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match millimetres(text)? {
        mm if (low..=high).contains(&mm) => Ok(mm),
        _ => Err(format!("expected from {low} to {high} mm; name any other unit, as in 12cm")),
    }
}

pub(in crate::cli) fn port(number: f64) -> Result<u8, String> {
    (number.fract() == 0.0)
        .then_some(number as u8)
        .ok_or_else(|| "expected a port from 1 to 4".to_owned())
}

pub(in crate::cli) fn sonar(text: &str) -> Result<Sonar, String> {
    let [number, x, y, facing] =
        numbers(text, "PORT,X,Y,DEG", [[1.0, 4.0], [-1e4, 1e4], [-1e4, 1e4], [-360.0, 360.0]])?;
    Ok(Sonar::new(port(number)?, x, y, facing))
}

pub(in crate::cli) fn is_wkt(file: &std::path::Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("wkt"))
}

pub(in crate::cli) fn motor_port(text: &str) -> Result<MotorPort, &'static str> {
    HubPort::from_name(text).and_then(HubPort::on_nxt).ok_or("expected A, B or C")
}
