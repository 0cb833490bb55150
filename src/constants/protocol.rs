//! The numbers of the route file and of the messages. `docs/follower.md` has their layout.

constants! {
    /// The letters "NXTR", with which a route file starts.
    ROUTE_MAGIC: i32 = 0x5254_584E;
    /// A route file of wheel targets.
    ROUTE_VERSION_PLAIN: i32 = 1;
    /// A route file with position fixes.
    ROUTE_VERSION_GUIDED: i32 = 2;
    /// A route file of wheel targets, with actions or a mirrored motor.
    ROUTE_VERSION_ACTIONS: i32 = 3;
    /// A route file with fixes that adds the whole covariance of its start, the odds of clutter, and
    /// quiet stretches.
    ROUTE_VERSION_PRIOR: i32 = 4;
    /// The words that every version starts with.
    ROUTE_HEADER_WORDS: usize = 7;
    /// The 32-bit prime of the FNV hash.
    CHECKSUM_FACTOR: i32 = 16_777_619;
    /// The words of its own file that the follower sums at a time.
    CHECKSUM_LANES: usize = 64;

    /// Wheel targets are in this fraction of a motor degree, and speeds in those a second.
    POSITION_UNIT: i32 = 64;
    /// Added to the pace of a move that may touch something.
    PACE_GENTLE: i32 = 1 << 29;
    /// An action's pace is minus this and minus its code. No wait is so many ms long.
    PACE_ACTION: i32 = 100_000_000;
    /// An attachment's code is this, plus 4 times its port, plus 16 times its degrees a second.
    ACTION_SWING: i32 = 1;
    /// The code of a beep.
    ACTION_BEEP: i32 = 2;
    /// The code of a wait for the orange button.
    ACTION_BUTTON: i32 = 3;

    /// In a route with fixes, a turn.
    COMMAND_TURN: i32 = 1;
    /// A drive, which its expected walls follow.
    COMMAND_DRIVE: i32 = 2;
    /// A wait or an action.
    COMMAND_STAND: i32 = 3;
    /// A look, which its wall follows.
    COMMAND_LOOK: i32 = 4;
    /// A push on a wall.
    COMMAND_SQUARE: i32 = 5;
    /// The last fix before a stop.
    COMMAND_ARRIVE: i32 = 6;
    /// Added to a turn or a drive that may touch something.
    COMMAND_MAY_TOUCH: i32 = 8;
    /// Added to a drive whose quiet stretch follows it.
    COMMAND_HAS_QUIET: i32 = 1 << 20;
    /// The expected walls that the brick has room for.
    MAX_WALLS_PER_DRIVE: usize = 60;
    /// Three standard deviations in mm share a word, and each is less than this.
    LIMIT_RANGE: i32 = 1024;
    /// The steps to a whole turn in which a wall's bearing is written.
    BEARING_STEPS: i32 = 32_768;
    /// Added to a wall's distance, so that it fits 16 bits with no sign.
    WALL_DISTANCE_OFFSET_MM: i32 = 32_768;
    /// The steps in which a report gives the position.
    POSITION_STEPS_PER_MM: f64 = 10.0;
    /// The steps in which a report gives the heading.
    HEADING_STEPS_PER_RADIAN: f64 = 10_000.0;

    /// The mailbox to which the computer posts its orders.
    ORDER_BOX: u8 = 0;
    /// The mailbox that holds the follower's newest report.
    REPORT_BOX: u8 = 10;
    /// The mailbox that holds the navigator's newest estimate, with its covariance.
    ESTIMATE_BOX: u8 = 11;
    /// The mailbox in which the navigator queues its sonar readings.
    READINGS_BOX: u8 = 12;
    /// With their times and wheel counts, so many fill a message.
    READINGS_PER_MESSAGE: usize = 3;
    /// Start the route.
    ORDER_GO: u8 = b'G';
    /// Brake, and end the route.
    ORDER_STOP: u8 = b'S';
    /// Brake, and end the program.
    ORDER_QUIT: u8 = b'Q';
    /// After a route, check the file again: it holds the next route of the same drive.
    ORDER_NEXT: u8 = b'N';
    /// Plus a state: the drive is over, so show that until a button is pressed.
    ORDER_SHOW: u8 = 128;

    /// The route is checked, and the follower waits for its start.
    STATE_READY: i32 = 1;
    /// The route is under way.
    STATE_DRIVING: i32 = 2;
    /// Every command is done.
    STATE_ARRIVED: i32 = 3;
    /// The bumper was pressed.
    STATE_BUMPED: i32 = 4;
    /// A wheel was held.
    STATE_STALLED: i32 = 5;
    /// A button or the computer ended the route.
    STATE_STOPPED: i32 = 6;
    /// There is no route file.
    STATE_NO_ROUTE: i32 = 7;
    /// The route file is for another build or a later release.
    STATE_WRONG_VERSION: i32 = 8;
    /// The route file has the wrong size or checksum.
    STATE_DAMAGED: i32 = 9;
    /// The motor load showed a collision.
    STATE_STRUCK: i32 = 10;
    /// The navigator gave up. The report's cause says why.
    STATE_LOST: i32 = 11;
    /// A sensor failed its check at the start. The cause is its port.
    STATE_BAD_SENSOR: i32 = 12;
    /// The forward sonar hears something. The cause is its range in mm.
    STATE_OBSTRUCTED: i32 = 13;
    /// An attachment was held.
    STATE_JAMMED: i32 = 14;

    /// Too many walls were not where the estimate puts them.
    LOST_WRONG_ECHOES: i32 = 1;
    /// The position error may exceed the clearance ahead.
    LOST_TOO_UNCERTAIN: i32 = 2;
    /// The bar did not meet the wall where it should have.
    LOST_NO_WALL: i32 = 3;
    /// The sonar heard no wall at the start.
    LOST_DEAF: i32 = 4;
    /// A sonar no longer answers.
    LOST_SONAR_GONE: i32 = 5;

    /// What LEGO's ultrasonic sensor reads when it hears nothing.
    NO_ECHO: u8 = 255;
    /// The ultrasonic sensor's address on its I2C bus.
    SONAR_ADDRESS: u8 = 0x02;
    /// The register of its mode, which outlives the program that set it.
    SONAR_MODE_REGISTER: u8 = 0x41;
    /// The register of its first echo, in cm.
    SONAR_ECHO_REGISTER: u8 = 0x42;
    /// In this mode it is silent.
    SONAR_OFF: u8 = 0;
    /// In this mode it pings once, and then repeats that reading.
    SONAR_SINGLE_PING: u8 = 1;
    /// In this mode it pings every 30 ms.
    SONAR_CONTINUOUS: u8 = 2;
    /// Just above where the brick shows an empty battery, since the motors pull it lower.
    FLAT_BATTERY_MV: u16 = 6200;
    /// How long the brick is kept awake for a person or a computer: its own default.
    PATIENCE_MS: i32 = 600_000;
}
