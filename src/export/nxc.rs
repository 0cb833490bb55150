//! A stand-alone NXC program: the follower's controller with the route written in.

use std::fmt::Write;

use crate::constants;
use crate::file::InputError;
use crate::follower::RouteFile;
use crate::robot::Robot;

/// The files of `firmware/` that a stand-alone program is made of.
macro_rules! sources {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../../firmware/", $name)))),+] };
}
const SOURCES: &[(&str, &str)] = sources![
    "actions.nxc",
    "association.nxc",
    "commands.nxc",
    "controller.nxc",
    "display.nxc",
    "driving.nxc",
    "ekf.nxc",
    "guarding.nxc",
    "looking.nxc",
    "navigator.nxc",
    "sonar.nxc",
    "squaring.nxc",
    "steering.nxc",
    "wall_tracker.nxc",
    "watch.nxc",
    "wheels.nxc"
];
/// The navigator's own data leaves this many words.
const MAX_GUIDED_WORDS: usize = 5000;
/// 24 kB of the 32 that a program's data may take.
const MAX_STEPS: usize = 2000;

/// A source file, with the files that it includes written in.
fn inlined(name: &str) -> String {
    let Some((_, text)) = SOURCES.iter().find(|source| source.0 == name) else {
        return constants::nxc_header();
    };
    let expand = |line: &str| match line.strip_prefix("#include ") {
        Some(quoted) => inlined(quoted.trim_matches('"')),
        None => format!("{line}\n"),
    };
    text.lines().map(expand).collect()
}

pub(super) fn program(route: &RouteFile, placement: &str) -> Result<String, InputError> {
    if route.steps.len() > MAX_STEPS
        || route.guided.as_ref().is_some_and(|words| words.len() > MAX_GUIDED_WORDS)
    {
        let cause =
            format!("an NXC program has room for only {MAX_STEPS} commands, or 20 kB with fixes");
        return Err(InputError::new(cause, "upload it to the brick instead, or split the route"));
    }
    let (robot, [data, prepare, drive]) = (
        &route.robot,
        route.guided.as_ref().map_or_else(|| counting(route), |words| navigating(route, words)),
    );
    Ok(format!(
        "// A route from nxtpath. It starts driving at once; the orange button stops it.
// {placement}
// Compile with: nbc -O=route.rxe route.nxc{older}

#define LEFT_MOTOR OUT_{left}
#define RIGHT_MOTOR OUT_{right}
#define BUMPER {bumper}  // sensor port, or 0 for none
#define ACCELERATION {acceleration}
#define STEPS {steps}

{data}
bool StopRequested() {{
  return false;
}}

// The cause of a stop stays on the screen until a button is pressed.
void Leave() {{
  while (AnyButton()) Wait(20);
  if (state == STATE_ARRIVED) Wait(2000);
  else until (AnyButton()) Wait(20);
  Stop(true);
}}

task main() {{
  left.port = LEFT_MOTOR;
  right.port = RIGHT_MOTOR;
  bumper = BUMPER;
  mirrored = {mirrored};
  acceleration = ACCELERATION;
{prepare}  // The press that chose this program from the menu must not also stop it.
  while (AnyButton()) Wait(20);
  Begin(STEPS);
{drive}  Finish();
  Leave();
}}
",
        older = if route.guided.is_some() {
            ""
        } else {
            "\n// For firmware 1.03 to 1.07: nbc -v=105 -O=route.rxe route.nxc"
        },
        mirrored = robot.is_mirrored(),
        left = robot.left_motor,
        right = robot.right_motor,
        bumper = robot.bumper.unwrap_or(0),
        acceleration = route.acceleration(),
        steps = route.steps.len(),
    ))
}

/// What stands before `main`, what it does first, and its loop.
fn counting(route: &RouteFile) -> [String; 3] {
    let controller = inlined("controller.nxc");
    let mut rows = String::new();
    for (step, command) in route.steps.iter().zip(route.script.commands()) {
        let ([left, right], pace) = (step.targets, step.pace);
        _ = writeln!(rows, "  {left:>9}, {right:>9}, {pace:>6},  // {command:.1}");
    }
    let Robot { left_wheel_diameter: left, right_wheel_diameter: right, track, .. } = route.robot;
    let data = format!(
        "// For wheels of {left} and {right} mm, {track} mm apart. Each row is where the left and the right
// motor end, in 1/64 of a degree from the start, and then the pace: see Step.
long route[] = {{
{rows}  0
}};

{controller}"
    );
    let drive = "  for (long done = 0; done < STEPS && state == STATE_DRIVING; done++) {
    ShowProgress(done, STEPS);
    long row = 3 * done;
    long leftEnd = route[row];
    long rightEnd = route[row + 1];
    long pace = route[row + 2];
    Step(leftEnd, rightEnd, pace);
  }
";
    [data, String::new(), drive.to_owned()]
}

/// The same for a route with fixes.
fn navigating(route: &RouteFile, words: &[i32]) -> [String; 3] {
    let commands: String =
        route.script.commands().iter().map(|command| format!("//   {command:.1}\n")).collect();
    let row = |row: &[i32]| {
        row.iter().fold(" ".to_owned(), |text, word| format!("{text} {word},")) + "\n"
    };
    let rows: String = words.chunks(7).map(row).collect();
    let (controller, navigator) = (inlined("controller.nxc"), inlined("commands.nxc"));
    let data = format!(
        "// It fixes its position on the way, which needs firmware 1.28 or later. The commands are:
{commands}#define NAVIGATING

// The robot and then those commands, as ReadRobot and Obey take them.
long route[] = {{
{rows}  0
}};
long wordsRead;

{controller}
{navigator}
void Record() {{}}

long NextWord() {{
  long word = route[wordsRead];
  wordsRead++;
  return word;
}}
"
    );
    let has_prior = route.version() == constants::protocol::ROUTE_VERSION_PRIOR;
    let prepare = format!(
        "  cause = ReadRobot({has_prior});
  if (cause) {{
    state = STATE_BAD_SENSOR;
    ShowEnding();
    Leave();
  }}
"
    );
    let drive = "  BeginNavigating();
  for (long done = 0; done < STEPS && state == STATE_DRIVING; done++) {
    ShowProgress(done, STEPS);
    Obey();
  }
  EndNavigating();
  ReleaseSonars();
";
    [data, prepare, drive.to_owned()]
}
