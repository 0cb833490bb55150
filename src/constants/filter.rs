//! The models of the Kalman filter. `docs/localization.md` explains them.

constants! {
    /// How much a typical sonar reads long. From published calibrations.
    SONAR_OFFSET_MM: f64 = 5.0;
    /// Of that offset between sensors, in mm^2. From the same calibrations.
    SONAR_OFFSET_VARIANCE: f64 = 100.0;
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

    /// A long wall is judged after each so many readings, about half a metre. Tuned.
    READINGS_PER_VERDICT: u32 = 30;
    /// So many readings that count confirm a wall. Tuned.
    READINGS_TO_CONFIRM: u32 = 2;
    /// So many that are wrong, hidden or silent count against the estimate. Tuned.
    READINGS_TO_REFUTE: u32 = 3;
    /// A wall that moves a suspect estimate this far needs a second one to agree. Tuned.
    LARGE_CORRECTION_MM: f64 = 60.0;
    /// Ahead, an echo this much too near more likely comes from something before the wall. Tuned.
    HIDDEN_MM: f64 = 250.0;
    /// A wall whose place is this uncertain is furniture, whose silence may just be cloth.
    FURNITURE_SIGMA_MM: f64 = 15.0;
    /// Added towards a wall that was not where expected, in mm^2. Tuned.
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
