//! The tuning of the wheels' controller. Powers are in 1/256 of a percent.

constants! {
    /// Between two corrections of the wheels: the shortest that the brick's interpreter keeps up.
    CONTROL_PERIOD_MS: i32 = 16;
    /// A period that was held up counts as no longer than this, so that the ramp does not jump.
    LONGEST_PERIOD_MS: i32 = 40;
    /// Between two looks at the buttons, the computer and the wheels' load: every third period.
    WATCH_PERIOD_MS: i32 = 45;
    /// The share of a move that falls to the wheel that goes farther.
    WHOLE_SHARE: i32 = 1 << 20;
    /// One percent of full power.
    PERCENT: i32 = 256;

    /// Overcomes the friction of a free wheel. From published motor curves.
    FRICTION_POWER: i32 = 1024;
    /// Sixteenths of power for a unit of this period's speed. Fitted to the emulated motor.
    SPEED_FEEDFORWARD: i32 = 37;
    /// Sixteenths taken off for a unit of the last period's, which leaves power to accelerate.
    INERTIA_FEEDFORWARD: i32 = 30;
    /// Power for a unit of position error: 3% a degree. Tuned.
    PROPORTIONAL_GAIN: i32 = 12;
    /// Power for a unit by which the error grew in a period: 4.5% a degree. Tuned.
    DERIVATIVE_GAIN: i32 = 18;
    /// The most power that the integral term holds while a motor is strained. Tuned.
    MAX_INTEGRAL: i32 = 10_240;
    /// Above this the ramp slows, to leave power for steering. Tuned.
    STRAINED_POWER: i32 = 24_500;
    /// The ramp waits for a wheel that is this many units behind: 20 degrees. Tuned.
    LAGGING_ERROR: i32 = 1280;

    /// A wheel within this many units has reached its target: just under the tachometer's degree.
    ON_TARGET_ERROR: i32 = 48;
    /// The same for a wheel that keeps hunting: the 4 degrees of play in a motor's gears.
    NEAR_TARGET_ERROR: i32 = 256;
    /// A move ends once both wheels have stayed on target for this long. Tuned.
    SETTLED_MS: i32 = 60;
    /// After this long off target, the wider tolerance holds. Tuned.
    HUNTING_MS: i32 = 600;
    /// After this long off target, the wheel is stalled. Tuned.
    SETTLING_LIMIT_MS: i32 = 1200;
    /// Braked wheels rest by then. Measured on the emulated brick.
    BRAKING_MS: i32 = 400;

    /// Any free wheel turns at this power, 35%. From published motor curves.
    PUSHING_POWER: i32 = 9000;
    /// A wheel that turns no farther has only taken up the play in its gears.
    STALL_DEGREES: i32 = 4;
    /// A pushed wheel that has not turned for this long is stalled. Tuned.
    STALL_MS: i32 = 700;
    /// The rise in power, of two 56 mm wheels together, that shows a collision. On the emulated
    /// brick, tyres that spin against an obstacle take about 17% more each, or 11% as the robot
    /// pivots on it, and a carpet's edge 5%.
    COLLISION_LOAD: i32 = 4000;
    /// The rise shrinks with smaller wheels, but no further than a carpet's edge gives.
    MIN_COLLISION_LOAD: i32 = 2800;
    /// The watch periods that the rise must last. A door sill is crossed sooner.
    COLLISION_WATCHES: i32 = 6;
    /// The time constant of the usual load, in watch periods. Tuned.
    LOAD_MEMORY_WATCHES: i32 = 16;
    /// The load is steady this long after the ramp has reached its top speed. Tuned.
    STEADY_AFTER_MS: i32 = 300;
    /// The same after the motors were at their limit. Tuned.
    STEADY_AFTER_STRAIN_MS: i32 = 800;
    /// A bumper that was pressed this lately is still leaning on the same thing. Tuned.
    BUMPER_RELEASE_MS: i32 = 200;

    /// Overcomes an attachment's friction. From published motor curves.
    SWING_FRICTION_PERCENT: i32 = 4;
    /// Degrees a second that an attachment gains for a percent of power. From the same curves.
    SWING_SPEED_PER_PERCENT: i32 = 9;
    /// Percent for a degree of an attachment's error, and as much for its growth. Tuned.
    SWING_GAIN: i32 = 2;
    /// The summed degrees of error that give a percent. Tuned.
    SWING_INTEGRAL_DIVISOR: i32 = 6;
    /// The most summed degrees of error: half of full power. Tuned.
    SWING_MAX_INTEGRAL: i32 = 300;
    /// An attachment this near has reached its target. Tuned.
    SWING_ON_TARGET_DEGREES: i32 = 2;
    /// An attachment that turns no farther is held. Tuned.
    SWING_STALL_DEGREES: i32 = 3;
    /// An attachment that is held this near its target counts as there. Tuned.
    SWING_NEAR_TARGET_DEGREES: i32 = 6;
    /// How long an attachment must stay on target. Tuned.
    SWING_SETTLED_MS: i32 = 100;
}
