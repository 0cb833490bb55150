//! Layers, the region seen from a point, and guards.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::failure::Answer;
use super::import::point;
use super::room::Rooms;
use crate::app::{self, PlanFailure};
use crate::cover::Limit;
use crate::export::layer::{Layer, LayerKind};
use crate::file::InputError;
use crate::geometry::Point;
use crate::path::RouteError;

/// More would freeze the page, and its Stop button with it.
const MAX_DRAWN_POINTS: usize = 300_000;
/// Each guard's view is a sweep of the whole map, and more than this are no picture.
const MAX_DRAWN_VIEWS: usize = 60;
pub(super) const GUARDS_TIME: Duration = Duration::from_secs(20);

#[derive(Deserialize)]
pub(super) struct LayerRequest {
    room: u64,
    kind: LayerKind,
    /// Whether to build it where the robot's centre may be.
    #[serde(default)]
    grown: bool,
}

#[derive(Deserialize)]
pub(super) struct SeeRequest {
    room: u64,
    from: [f64; 2],
    range: Option<f64>,
}

#[derive(Deserialize)]
pub(super) struct GuardsRequest {
    room: u64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct CaptionedLayer {
    caption: String,
    layer: Layer,
}

/// The region that is seen from `eye`; empty if the eye is in an obstacle.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Sight {
    eye: Point,
    polygon: Vec<Point>,
    area: f64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Guards {
    guards: Vec<Point>,
    /// What each sees; empty if they are too many to draw.
    views: Vec<Vec<Point>>,
    lower_bound: usize,
    optimal: bool,
}

pub(super) fn layer(request: &LayerRequest, rooms: &Rooms) -> Answer<CaptionedLayer> {
    let planner = &rooms.room(request.room)?.planner;
    let layer = app::layer(planner, request.kind, request.grown, 0)?;
    let caption = layer.caption(request.kind);
    let corners: usize = layer.polygons.iter().map(Vec::len).sum();
    if corners + 2 * layer.segments.len() > MAX_DRAWN_POINTS {
        let cause = format!("{caption} are too many to draw here");
        return Err(InputError::new(cause, "`nxtpath show` writes them to a file").into());
    }
    Ok(CaptionedLayer { caption, layer })
}

pub(super) fn see(request: &SeeRequest, rooms: &Rooms) -> Answer<Sight> {
    let room = rooms.room(request.room)?;
    let eye = point(request.from)?;
    match app::see(&room.planner, eye, request.range) {
        Ok(region) => Ok(Sight { eye, polygon: region.outline().to_vec(), area: region.area() }),
        Err(PlanFailure { error: RouteError::Input(error), .. }) => Err(error.into()),
        Err(_) => Ok(Sight { eye, polygon: Vec::new(), area: 0.0 }),
    }
}

pub(super) fn guards(
    request: &GuardsRequest,
    rooms: &Rooms,
    cancel: &AtomicBool,
) -> Answer<Guards> {
    let room = rooms.room(request.room)?;
    let watch = app::guards(room.planner.free_space(), Limit::after(GUARDS_TIME).or_when(cancel))?;
    let guards = &watch.guards;
    let shown = if guards.points().len() <= MAX_DRAWN_VIEWS { watch.views()? } else { Vec::new() };
    Ok(Guards {
        guards: guards.points().to_vec(),
        views: shown.iter().map(|(_, region)| region.outline().to_vec()).collect(),
        lower_bound: guards.lower_bound(),
        optimal: guards.is_optimal(),
    })
}
