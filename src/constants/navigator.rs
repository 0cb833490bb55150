//! The navigator's tuning: steering, looking, and giving up.

constants! {
    /// The least time between two rounds of counting and listening: four control periods.
    THINK_PERIOD_MS: i32 = 64;
    /// Between two readings at rest. The sensor pings every 30 ms.
    PING_PERIOD_MS: i32 = 36;
    /// A sonar's first reading comes this long after its port is switched on.
    SONAR_WAKING_MS: i32 = 100;
    /// From the order for a single ping until its reading can be fetched, as leJOS allows.
    SINGLE_PING_MS: i32 = 50;
    /// A sonar that fails more requests in a row is gone. Tuned.
    MAX_SONAR_FAILURES: i32 = 3;
    /// Of a 56 mm wheel, for which the collision load is given.
    USUAL_MM_PER_DEGREE: f64 = 0.49;

    /// A heading error is steered out over this distance. Tuned.
    STEERING_MM: f64 = 80.0;
    /// The robot aims at its line at least this far ahead. Tuned.
    MIN_LOOKAHEAD_MM: f64 = 120.0;
    /// And at most this far. Tuned.
    MAX_LOOKAHEAD_MM: f64 = 300.0;
    /// The steepest angle at which it returns to its line. Tuned.
    MAX_APPROACH_RAD: f64 = 0.3;
    /// The share of its speed by which one wheel may lead. Tuned.
    MAX_WHEEL_LEAD: f64 = 0.15;
    /// A turn that rolls the wheels less is under a tachometer's degree, and is left out.
    MIN_TURN_ARC_MM: f64 = 0.5;
    /// A heading error of this size is steered out on the way, with no turn first. Tuned.
    DRIVE_SLACK_RAD: f64 = 0.1;
    /// A heading error of this size is left at an arrival. Tuned.
    END_SLACK_RAD: f64 = 0.04;

    /// The evidence against the estimate at which the robot stops to look at other walls. Tuned.
    MISSES_TO_LOOK: u32 = 2;
    /// The evidence at which it widens its covariance and looks again. Tuned.
    MISSES_TO_RELOCALIZE: u32 = 4;
    /// The evidence at which it is lost. Tuned.
    MISSES_TO_ABORT: u32 = 8;
    /// What it then adds along a suspect axis, in mm^2. Tuned.
    RELOCALIZE_POSITION_VARIANCE: f64 = 10_000.0;
    /// And to the heading, in rad^2: 4 degrees. Tuned.
    RELOCALIZE_HEADING_VARIANCE: f64 = 0.005;
    /// It does not stop to look again within this distance. Tuned.
    LOOK_SPACING_MM: f64 = 400.0;
    /// A look ends after so many readings that count. Tuned.
    LOOK_READINGS: u32 = 3;
    /// Or after so many pings. Tuned.
    MAX_LOOK_PINGS: u32 = 8;
    /// An end is by dead reckoning if no wall has checked an axis for this distance. Tuned.
    MAX_UNCHECKED_MM: f64 = 800.0;

    /// Two readings ahead that differ by less are of one thing. Tuned.
    ALARM_AGREEMENT_CM: u8 = 6;
    /// At rest, that thing may read this much farther. Tuned.
    ALARM_SLACK_CM: u8 = 2;
    /// The robot glances this far to each side, since a corner may have left the beam. Tuned.
    ALARM_GLANCE_RAD: f64 = 0.14;
    /// Whatever is heard this near is in the way, in any part of the beam. Tuned.
    NEAR_ALARM_MM: f64 = 200.0;
    /// An echo that is heard this far to one side, and not to the other, is from beside the way:
    /// recorded beams reach 40 to 50 degrees.
    ASIDE_GLANCE_RAD: f64 = 0.7;
    /// A nearer echo is in the way even if it is from one side. Tuned.
    MIN_ASIDE_MM: f64 = 140.0;
    /// The robot then heeds only near echoes for this distance. Tuned.
    ALARM_MUTE_MM: f64 = 400.0;
    /// It gives legs that cross its way this long to pass. An estimate.
    PASSER_BY_MS: i32 = 2000;

    /// The wheels spin this far while the bar comes flat on a wall. Measured on the emulated brick.
    PUSH_MM: f64 = 60.0;
    /// The robot creeps from so many standard deviations before the wall.
    CREEP_SIGMAS: f64 = 3.5;
    /// And from this much more. Tuned.
    CREEP_EXTRA_MM: f64 = 15.0;
    /// A shorter way to the start of the creep is crept too. Tuned.
    MIN_APPROACH_MM: f64 = 40.0;
}
