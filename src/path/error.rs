//! Why there is no route.

use crate::file::InputError;
use crate::geometry::Point;

/// Why a [`Planner`](crate::Planner) has no route to give.
/// [`Planner::explain`](crate::Planner::explain) says more.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RouteError {
    /// The robot cannot stand at a start, stop or goal.
    #[error("the point {0} is blocked")]
    Blocked(Point),
    /// The robot can stand at both points, but cannot get from the first to the second.
    #[error("there is no route from {0} to {1}")]
    NoRoute(Point, Point),
    /// The request itself cannot be used.
    #[error(transparent)]
    Input(#[from] InputError),
}
