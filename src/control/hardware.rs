//! What the navigator needs of a robot.

/// Wheels and sensors, as the brick's controller offers them. Lengths are in millimetres.
pub(crate) trait Hardware {
    /// Rolls the left and the right wheel this far, by their counts.
    fn roll(&mut self, mm: [f64; 2]);

    /// One reading in cm, from the sonar of this index.
    fn ping(&mut self, sonar: usize) -> u8;

    /// Creeps up to `mm`, and pushes the bar flat on what it meets. Returns how far the wheels
    /// had counted when it met that. The bar may touch until [`Self::leave_wall`].
    fn press(&mut self, mm: f64) -> Option<f64>;

    fn leave_wall(&mut self);

    /// Whether the moves that follow may touch something on purpose.
    fn allow_touch(&mut self, allowed: bool);

    /// Whether such a move has been held up since this was last asked.
    fn take_blocked(&mut self) -> bool;

    /// Whether it has touched something by mistake, which ends the run.
    fn has_collided(&self) -> bool;
}
