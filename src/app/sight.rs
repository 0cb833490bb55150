//! What is seen from a point, where guards stand, and the structures behind the answers.

use crate::cover::{Guards, Limit};
use crate::export::layer::{Layer, LayerKind};
use crate::file::InputError;
use crate::geometry::Point;
use crate::map::FreeSpace;
use crate::navigation::PlanFailure;
use crate::path::RouteError;
use crate::planner::Planner;
use crate::visibility::Region;

/// The eye is a point, whatever the planner's radius.
pub(crate) fn see(
    planner: &Planner,
    eye: Point,
    range: Option<f64>,
) -> Result<Region, PlanFailure> {
    let space = planner.free_space();
    let region = match space.contains(eye) {
        true => Region::new(space, eye, range).map_err(RouteError::from),
        false => Err(RouteError::Blocked(eye)),
    };
    region.map_err(|error| PlanFailure { start: eye, goal: eye, error })
}

pub(crate) struct Watch<'a> {
    pub guards: Guards,
    whole: &'a FreeSpace,
    /// The box that an open plane was cut to.
    framed: Option<FreeSpace>,
}

pub(crate) fn guards<'a>(whole: &'a FreeSpace, limit: Limit) -> Result<Watch<'a>, InputError> {
    let framed = whole.framed(&[])?;
    Ok(Watch { guards: Guards::new(framed.as_ref().unwrap_or(whole), limit)?, whole, framed })
}

impl Watch<'_> {
    /// Each guard with what it sees.
    pub fn views(&self) -> Result<Vec<(Point, Region)>, InputError> {
        let space = self.framed.as_ref().unwrap_or(self.whole);
        self.guards.points().iter().map(|&at| Ok((at, Region::new(space, at, None)?))).collect()
    }
}

/// If `grown`, of where the robot's centre may be.
pub(crate) fn layer(
    planner: &Planner,
    kind: LayerKind,
    grown: bool,
    seed: u64,
) -> Result<Layer, InputError> {
    let space = if grown { planner.centre_space() } else { planner.free_space() };
    Layer::new(kind, space, &planner.map().place_points(), seed)
}
