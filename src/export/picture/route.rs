//! How a route and a run are painted.

use super::{Colour, Picture, Style};
use crate::geometry::Pose;
use crate::geometry::{Bounds, Point};
use crate::map::{FreeSpace, Map};
use crate::planner::Planner;
use crate::robot::Robot;
#[cfg(feature = "cli")]
use crate::simulation::{Collision, Track};
use crate::trip::Route;
#[cfg(feature = "cli")]
use crate::{geometry::Polygon, path::Explanation};

impl<'a> Picture<'a> {
    /// Shows a route with its stops, the ground that the robot covers and the room that it keeps.
    pub fn of_route(planner: &'a Planner, route: &Route, robot: &Robot) -> Self {
        let (map, points, radius) = (planner.map(), route.path().points(), planner.radius());
        let mut picture = Self::for_path(map, planner.free_space(), points, radius);
        let body = map.units.map_or(radius, |units| robot.radius / units.millimetres());
        picture.swept(points, body.min(radius), radius);
        let assured = route.risk_report().zip(map.units);
        assured
            .into_iter()
            .for_each(|(risk_report, units)| picture.ellipses_95(risk_report, units.millimetres()));
        picture.route(points);
        assured.into_iter().for_each(|(risk_report, _)| picture.fixes(risk_report));
        picture.stops(route.stops());
        picture.start(route.start());
        picture
    }

    /// Shows the map and `path`. An open plane gets room for a disc along it.
    pub(crate) fn for_path(
        map: &'a Map,
        space: &'a FreeSpace,
        path: &[Point],
        radius: f64,
    ) -> Self {
        let room = if space.is_open() { radius } else { 0.0 };
        let corners = Bounds::of(path.iter().copied()).map(|bounds| bounds.padded(room).ring());
        Self::new(map, space, &corners.unwrap_or_default())
    }

    /// The ground that a disc covers along a path, and the wider band that it keeps clear.
    pub(crate) fn swept(&mut self, path: &[Point], body: f64, kept_clear: f64) {
        if kept_clear > body {
            let legend = format!("kept clear, {} wide", self.measure(2.0 * kept_clear));
            self.lines(
                [path],
                Style::line(Colour::SKY, self.pixels(2.0 * kept_clear)).faint(0.18),
                &legend,
            );
        }
        if body > 0.0 {
            let legend = format!("robot, {} wide", self.measure(2.0 * body));
            self.lines(
                [path],
                Style::line(Colour::SKY, self.pixels(2.0 * body)).faint(0.4),
                &legend,
            );
        }
    }

    pub(crate) fn route(&mut self, path: &[Point]) {
        self.lines([path], Style::line(Colour::BLUE, 3.0), "route");
        if let [_, bends @ .., _] = path
            && !bends.is_empty()
        {
            self.dots(bends, 3.5, Style::fill(Colour::FLOOR).outlined(Colour::BLUE, 2.0), "turn");
        }
    }

    /// Numbers the stops if there are several.
    pub(crate) fn stops(&mut self, stops: &[Point]) {
        let legend = ["", "goal", "stop"][stops.len().min(2)];
        self.dots(stops, 7.0, Style::fill(Colour::FLOOR).outlined(Colour::RED, 4.0), legend);
        if stops.len() > 1 {
            stops
                .iter()
                .zip(1..)
                .for_each(|(&stop, number)| self.label(stop, &format!("{number}")));
        }
    }

    /// A dot with an arrow the way the robot faces.
    pub(crate) fn start(&mut self, pose: Pose) {
        let at = Point::new(pose.x, pose.y);
        let ahead = Point::from_angle(pose.heading.to_radians()) * self.pixels(1.0).recip();
        let arrow = [
            at + ahead * 22.0,
            at + ahead * 8.0 + ahead.left() * 7.0,
            at + ahead * 8.0 - ahead.left() * 7.0,
        ];
        let style = Style::fill(Colour::GREEN).outlined(Colour::FLOOR, 1.0);
        self.area([arrow], style, "");
        self.dots(&[at], 8.0, style, "start and heading");
    }

    /// For a trip with no route: what the robot can reach from `start`, and where the way is closed.
    #[cfg(feature = "cli")]
    pub(crate) fn closure(&mut self, reach: Option<&Polygon>, why: &Explanation, radius: f64) {
        if let Some(reach) = reach {
            self.area(
                reach.rings(),
                Style::fill(Colour::SKY).faint(0.3),
                "where the robot's centre can go",
            );
        }
        let (place, legend) = match why.closed_at {
            Some(at) => (Some(at), "where the way is closed"),
            None => (why.at.filter(|_| why.status == "blocked"), "where the robot does not fit"),
        };
        if let Some(at) = place {
            self.dots(
                &[at],
                self.pixels(radius).max(12.0),
                Style::fill(Colour::RED).faint(0.3).outlined(Colour::RED, 2.0),
                legend,
            );
        }
        if let Some(nearest) = why.nearest {
            self.dots(&[nearest], 5.0, Style::fill(Colour::BLUE), "nearest free point");
        }
        self.stops(why.at.filter(|_| why.which == Some("goal")).as_slice());
    }

    /// The tracks of many runs, with a mark where each that collided did so.
    #[cfg(feature = "cli")]
    pub(crate) fn fan(&mut self, tracks: &[Track]) {
        for track in tracks {
            let (colour, legend) =
                if track.collided { (Colour::RED, "") } else { (Colour::BLUE, "track of one run") };
            let points = thinned(&track.points, self.pixels(2.0).recip());
            self.lines([points], Style::line(colour, 1.0).faint(0.25), legend);
        }
        let crashes: Vec<Point> = tracks
            .iter()
            .filter(|track| track.collided)
            .filter_map(|track| track.points.last().copied())
            .collect();
        if !crashes.is_empty() {
            self.dots(
                &crashes,
                3.0,
                Style::fill(Colour::RED).outlined(Colour::FLOOR, 0.5),
                "where a run collides",
            );
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn collision(&mut self, collision: Collision, body: f64) {
        self.dots(
            &[collision.at],
            self.pixels(body),
            Style::fill(Colour::RED).faint(0.3).outlined(Colour::RED, 2.0),
            "collision",
        );
        let arm = self.pixels(1.0).recip() * 8.0;
        let stroke = |slant: f64| {
            [-1.0, 1.0].map(|end| collision.contact + Point::new(arm, slant * arm) * end)
        };
        self.lines([stroke(1.0), stroke(-1.0)], Style::line(Colour::RED, 4.0), "");
    }
}

/// Without the points that lie within `slack` of the line past them.
#[cfg(feature = "cli")]
fn thinned(points: &[Point], slack: f64) -> Vec<Point> {
    let (mut kept, mut from) = (Vec::from_iter(points.first().copied()), 0);
    for to in 2..points.len() {
        let chord = crate::geometry::Segment::new(points[from], points[to]);
        if points[from + 1..to].iter().any(|&point| chord.distance_to_point(point) > slack) {
            from = to - 1;
            kept.push(points[from]);
        }
    }
    kept.extend(points.last());
    kept
}
