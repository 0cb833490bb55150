//! A run as it was believed to go.

use std::collections::HashSet;

use super::reader::Log;
use super::sonar_fit::{Comparison, Fit};
use super::summary::RunSummary;
use crate::export::picture::{Colour, Picture, Style};
use crate::geometry::{Bounds, Point};
use crate::map::{FreeSpace, Map};

/// An ellipse is drawn each time the robot has moved this many pixels.
const ELLIPSE_SPACING_PX: f64 = 30.0;
/// Points of a track, and echoes of a kind, that are nearer than this are drawn as one.
const GRAIN_PX: f64 = 2.0;
/// An endless floor is shown this far round the track.
const MARGIN_MM: f64 = 200.0;

/// `map` and `space` are the log's, or those of an endless floor.
pub(super) fn draw(
    log: &Log,
    map: &Map,
    space: &FreeSpace,
    comparisons: &[Comparison],
    summary: &RunSummary,
) -> String {
    let mm = log.units().millimetres();
    let on_map = |at: Point| at * mm.recip();
    let tracks: Vec<Vec<Point>> = log
        .routes
        .iter()
        .map(|route| route.track().map(|pose| on_map(pose.position())).collect())
        .collect();
    let margin = if space.is_open() { MARGIN_MM / mm } else { 0.0 };
    let extent =
        Bounds::of(tracks.iter().flatten().copied()).map(|bounds| bounds.padded(margin).ring());
    let mut picture = Picture::new(map, space, &extent.unwrap_or_default());

    for outline in &summary.found {
        let style = Style::fill(Colour::RED).faint(0.25).outlined(Colour::RED, 1.5);
        picture.area([outline], style, "found on the way");
    }
    for (index, path) in log.routes.iter().filter_map(|route| route.path.as_ref()).enumerate() {
        let path: Vec<Point> = path.iter().copied().map(on_map).collect();
        let (style, legend) = match index {
            0 => (Style::line(Colour::SKY, 6.0).faint(0.6), "planned route"),
            _ => (Style::line(Colour::GREY, 6.0).faint(0.35), "planned again"),
        };
        picture.lines([path], style, legend);
    }
    draw_ellipses(&mut picture, log, mm);
    if log.map.is_some() {
        draw_echoes(&mut picture, comparisons, mm);
    }
    for mut track in tracks {
        track.dedup_by(|next, kept| picture.pixels(next.distance(*kept)) < GRAIN_PX);
        picture.lines([track], Style::line(Colour::BLUE, 2.0), "believed track");
    }
    if let Some(first) = log.routes.first() {
        picture.start(first.start.scaled(mm.recip()));
    }
    if let Some(end) = summary.end {
        if let Some(radius) = summary.end_doubt {
            let legend = format!("95% radius, {}", picture.measure(radius));
            picture.dots(
                &[end.position()],
                picture.pixels(radius),
                Style::line(Colour::INK, 1.2),
                &legend,
            );
        }
        picture.dots(
            &[end.position()],
            3.0,
            Style::fill(Colour::BLUE).outlined(Colour::INK, 1.0),
            "end",
        );
    }
    let ending = if summary.status == "ok" { "arrived" } else { &summary.status };
    picture.finish(&format!(
        "The run as it was believed to go: {ending} after {:.1} s",
        summary.seconds
    ))
}

fn draw_ellipses(picture: &mut Picture, log: &Log, mm: f64) {
    let mut last: Option<Point> = None;
    for estimate in log.routes.iter().flat_map(|route| route.estimates()) {
        let at = estimate.pose().position() * mm.recip();
        if last.is_none_or(|last| picture.pixels(last.distance(at)) >= ELLIPSE_SPACING_PX) {
            let style = Style::fill(Colour::YELLOW).faint(0.4).outlined(Colour::ORANGE, 0.8);
            picture.area(
                [estimate.position_covariance().ellipse_95(at, mm)],
                style,
                "where it was, 95% sure",
            );
            last = Some(at);
        }
    }
}

fn draw_echoes(picture: &mut Picture, comparisons: &[Comparison], mm: f64) {
    for (fit, style, legend) in [
        (Fit::Unexpected, Style::fill(Colour::GREY).faint(0.5), "echo of no mapped wall"),
        (Fit::Silent, Style::line(Colour::ORANGE, 1.0), "silent wall"),
        (Fit::Long, Style::fill(Colour::PURPLE), "long echo"),
        (Fit::Short, Style::fill(Colour::RED), "short echo"),
        (Fit::Agrees, Style::fill(Colour::GREEN), "echo within 3 cm"),
    ] {
        let own = comparisons.iter().filter(|each| each.fit == fit);
        let places = own.filter_map(|each| each.echo.or(each.expected.map(|(_, foot)| foot)));
        let mut taken = HashSet::new();
        let mut places: Vec<Point> = places.map(|at| at * mm.recip()).collect();
        // A wild reading may lie far outside the room.
        places.retain(|&at| {
            picture.shows(at)
                && taken.insert([at.x, at.y].map(|value| (picture.pixels(value) / GRAIN_PX) as i64))
        });
        if !places.is_empty() {
            picture.dots(&places, GRAIN_PX, style, legend);
        }
    }
}
