//! A patrol that a real robot gets round.

use super::Patrol;
use super::sight::Floor;
use crate::cover::Limit;
use crate::geometry::{Arcs, Cell};
use crate::map::Units;
use crate::path::RouteError;
use crate::planner::Planner;
use crate::robot::Robot;
use crate::trip::{Course, Deadline, Route, reliable};

/// Margins in mm with which a patrol is sought again, the widest first.
const MARGINS_MM: [f64; 2] = [170.0, 90.0];
/// The share of the floor that a wider margin may leave unseen.
const SIGHT_GIVEN_UP: f64 = 0.003;
/// Of the time that is left for them. The rest goes to measuring what the route sees.
const SHARE_FOR_FIXES: f64 = 0.8;

impl Patrol {
    /// This patrol again with more room, and as a route with the position fixes that keep its
    /// chance of touching under `risk`. `range` is the one that it was planned with.
    ///
    /// Keeping off the walls may leave a little more unseen, which the new patrol reports. At the
    /// limit it settles for the route that it has, and states its risk from fewer simulated runs.
    ///
    /// # Errors
    /// If the map has no units, the risk is not from 0.001 to 0.5, or the limit's flag is set.
    pub fn reliable(
        &self,
        planner: &Planner,
        heading: f64,
        robot: &Robot,
        range: Option<f64>,
        risk: f64,
        limit: Limit,
    ) -> Result<(Self, Route), RouteError> {
        self.reliable_as(planner, |path| Course::round(path, heading), robot, range, risk, limit)
    }

    /// The same, with the `course` that is to be made of its path.
    pub(crate) fn reliable_as(
        &self,
        planner: &Planner,
        course: impl Fn(crate::path::Path) -> Course,
        robot: &Robot,
        range: Option<f64>,
        risk: f64,
        limit: Limit,
    ) -> Result<(Self, Route), RouteError> {
        robot.check()?;
        let mm =
            planner.map().units.ok_or_else(|| Units::missing("a reliable route"))?.millimetres();
        let (start, range) = (self.path.points()[0], range.unwrap_or(f64::INFINITY));
        let radii = MARGINS_MM
            .map(|margin| (robot.radius + margin) / mm)
            .into_iter()
            .filter(|&radius| radius > planner.radius() && !limit.is_reached());
        let mut wider = radii.filter_map(|radius| {
            let wide = Planner::on(planner.paths().resized(radius, Arcs::Coarse).ok()?);
            let gate = wide.centre_space().nearest_free(start)?;
            let patrol = Self::through(&wide, gate, range, limit.share(0.5)).ok()?;
            let way_out = planner.shortest(start, gate).ok()?;
            let way_back = way_out.points().iter().rev();
            let mut points: Vec<_> = way_out
                .points()
                .iter()
                .chain(patrol.path.points())
                .chain(way_back)
                .copied()
                .collect();
            points.dedup();
            (points.len() > 1 && patrol.seen_fraction >= self.seen_fraction - SIGHT_GIVEN_UP)
                .then(|| crate::path::Path::through(points))
        });
        let path = if self.path.length() > 0.0 { wider.next() } else { None };
        let course = course(path.unwrap_or_else(|| self.path.clone()));
        super::check_not_cancelled(limit)?;
        let for_fixes = limit.share(SHARE_FOR_FIXES);
        let has_passed = || for_fixes.is_over();
        let deadline = Deadline(Some(&has_passed));
        let route = reliable(planner.paths(), &course, robot, risk, true, deadline)?;

        let framed = planner.free_space().framed(route.path().points())?;
        let floor = Floor::new(framed.as_ref().unwrap_or(planner.free_space()));
        let unseen = floor.unseen_from(route.path().points(), range, limit);
        super::check_not_cancelled(limit)?;
        let cut_short = self.cut_short || limit.is_over();
        let seen_fraction =
            (1.0 - unseen.cells().map(Cell::area).sum::<f64>() / floor.area).max(0.0);
        let unseen = unseen.cells().map(Cell::ring).collect();
        Ok((
            Self { path: route.path().clone(), unseen, seen_fraction, optimal: false, cut_short },
            route,
        ))
    }
}
