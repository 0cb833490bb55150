//! The ways in which a recovery can fail.

/// Why a robot that had stopped at an obstacle did not go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaveUp {
    /// What it has found closes every way.
    NoWayRound,
    /// What it has found stands on a stop.
    Covered {
        /// The index of the trip's stop; none for the start, on the way home.
        stop: Option<usize>,
    },
    /// It was stopped in one of a stop's own steps, which are not planned round.
    InStep,
    /// The way is still closed after eight new routes.
    TooManyReplans,
    /// Its scan of the walls does not show where it stands.
    Unlocated,
    /// The way round is too long for the brick, or the body does not fit it.
    Unfit,
    /// It was cut short as it backed off, looked or planned. The status says by what.
    Interrupted,
}
