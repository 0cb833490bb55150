//! The models of the Kalman filter. `docs/localization.md` explains them.

constants! {
    /// The mean of what a sonar reads long: 5 mm by published calibrations, less as much of
    /// skirting.
    SONAR_OFFSET_MM: f64 = 0.0;
    /// Of that offset, in mm^2: 100 between sensors, and the rest between rooms.
    SONAR_OFFSET_VARIANCE: f64 = 160.0;
    /// The mean square offset, in mm^2, of a second sonar, whose own the filter does not learn.
    SECOND_SONAR_VARIANCE: f64 = 125.0;
    /// The squared range over this is the variance from a sensor's scale, sigma 0.7%. An estimate.
    SONAR_SCALE_DIVISOR: f64 = 20_000.0;
    /// Nearer things read long. From published calibrations.
    CLOSE_RANGE_MM: f64 = 350.0;
    /// That bias is at its full size this much nearer.
    CLOSE_RAMP_MM: f64 = 150.0;
    /// Its mean full size. The calibrations give from 0 to 25 mm.
    CLOSE_BIAS_MM: f64 = 12.0;
    /// Its variance between sensors, in mm^2.
    CLOSE_BIAS_VARIANCE: f64 = 64.0;
    /// Of one reading, in mm^2: whole centimetres, noise, and its uncertain age.
    READING_VARIANCE: f64 = 25.0;
    /// The mean age of a reading when it is fetched. Measured on the emulated brick.
    READING_AGE_MS: f64 = 30.0;
    /// Along this length, a wall that is askew shifts by its own standard deviation. An estimate.
    WALL_SKEW_MM: f64 = 2000.0;

    /// The largest squared Mahalanobis distance of a reading that counts: 3.5 standard deviations.
    GATE: f64 = 12.25;
    /// A reading counts only if it is this near to the one before, which a wild one is not. Tuned.
    AGREEMENT_MM: f64 = 25.0;
    /// Farther off the normal, the beam's edge is heard, and not the wall's distance.
    MAX_INCIDENCE_RAD: f64 = 0.38;
    /// Two walls this near are one: distances are rounded to whole mm in a script.
    SAME_WALL_MM: f64 = 3.0;
    /// The same for their directions.
    SAME_WALL_RAD: f64 = 0.01;

    /// The odds that a wall's echo is from something before it, in a usual home. Counted in
    /// simulated ones.
    USUAL_CLUTTER_ODDS: f64 = 0.28;
    /// The same in a room that is said to be bare. An estimate.
    BARE_CLUTTER_ODDS: f64 = 0.02;
    /// What stands out less is skirting, and counts with the sonar's offset. An estimate.
    MIN_CLUTTER_DEPTH_MM: f64 = 50.0;
    /// The mean depth of clutter beyond that, which is taken to be exponential. An estimate.
    CLUTTER_DEPTH_MM: f64 = 170.0;
    /// Few things line a wall for longer than a radiator does. An estimate.
    LONGEST_CLUTTER_MM: f64 = 1400.0;
    /// The share that do. An estimate.
    LONG_CLUTTER_SHARE: f64 = 0.05;
    /// The factor of the normal density.
    SQRT_TWO_PI: f64 = 2.506_628;
    /// The weight of an echo that nothing explains, such as one by way of a second wall. Tuned.
    WILD_DENSITY: f64 = 0.000_08;
    /// Of a position error that the motion model does not foresee, in mm^2. Tuned.
    SLIP_VARIANCE: f64 = 12_000.0;
    /// Of the heading error that comes with it, in rad^2. Tuned.
    SLIP_HEADING_VARIANCE: f64 = 0.001;
    /// The odds of such an error just after a fix. Tuned.
    MIN_SLIP_ODDS: f64 = 0.005;
    /// What they gain for each mm with no fix along that axis. Tuned.
    SLIP_ODDS_PER_MM: f64 = 0.000_01;
    /// What they gain if the echo is long: the last fix may have been on clutter. Tuned.
    SLIP_ODDS_IF_LONG: f64 = 0.05;
    /// An echo that is this near to where a face was last heard is that face's: half a radiator's
    /// depth.
    SAME_FACE_MM: f64 = 50.0;
    /// A face that is first heard this much too near may not be the wall. Tuned.
    SUSPECT_MM: f64 = 45.0;
    /// Unless it is at least this likely to be. Tuned.
    SURE_TRUST: f64 = 0.9;
    /// Of the place of a face that is to tell nothing of the position, in mm^2.
    NO_FIX_VARIANCE: f64 = 1_000_000.0;
    /// The least share of an innovation that moves the estimate, which keeps the floats in range.
    MIN_GAIN: f64 = 0.002;
    /// What the shift of a face gains for each mm along it if it is clutter's, in mm^2. An
    /// estimate.
    CLUTTER_SKEW_VARIANCE: f64 = 4.0;

    /// A long wall is judged after each so many readings, about half a metre. Tuned.
    READINGS_PER_VERDICT: u32 = 30;
    /// So many readings that count confirm a wall. Tuned.
    READINGS_TO_CONFIRM: u32 = 2;
    /// So many that are long, short or silent are a verdict too. Tuned.
    READINGS_TO_REFUTE: u32 = 3;
    /// An echo confirms a wall if it is at least this likely to be the wall's.
    MIN_TRUST: f64 = 0.5;
    /// An echo this far from the expected one needs a second wall to agree. Tuned.
    LARGE_CORRECTION_MM: f64 = 70.0;
    /// The weakest recorded sonar hears a hard wall up to here, so silence is evidence.
    SURE_ECHO_MM: f64 = 700.0;
    /// A wall whose place is this uncertain is furniture, whose silence may just be cloth.
    FURNITURE_SIGMA_MM: f64 = 15.0;
    /// Added towards a wall that reads far too long, in mm^2. Tuned.
    MISS_POSITION_VARIANCE: f64 = 400.0;
    /// Added to the heading then, in rad^2: 1 degree. Tuned.
    MISS_HEADING_VARIANCE: f64 = 0.0003;

    /// The bar gives this much after its switch has closed. An estimate.
    BAR_TRAVEL_MM: f64 = 2.0;
    /// Of the place at which the switch closes, in mm^2. Measured on the emulated brick.
    CONTACT_VARIANCE: f64 = 9.0;
    /// The largest squared Mahalanobis distance of a contact that is the expected wall. Tuned.
    CONTACT_GATE: f64 = 20.0;
    /// With no switch, the counts say nothing of where the wall was met. In mm^2.
    UNKNOWN_CONTACT_VARIANCE: f64 = 100_000.0;
    /// What squaring leaves of the heading's error, in rad^2: 0.6 degrees. Measured likewise.
    SQUARED_HEADING_VARIANCE: f64 = 0.000_11;
    /// What it adds along the wall, in mm^2. Measured likewise.
    SQUARED_SLIDE_VARIANCE: f64 = 9.0;
    /// Added along a drive that may touch, since its wheels may have spun. In mm^2. Tuned.
    TOUCH_SLIP_VARIANCE: f64 = 100.0;
}
