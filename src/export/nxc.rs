//! A stand-alone NXC program: the follower's controller with the route written in.

use std::fmt::Write;

use crate::file::InputError;
use crate::nxt::RouteFile;

const CONTROLLER: &str = include_str!("../../firmware/controller.nxc");
/// 24 kB of the 32 that a program's data may take.
const MAX_STEPS: usize = 2000;

pub(super) fn program(route: &RouteFile, placement: &str) -> Result<String, InputError> {
    if route.steps.len() > MAX_STEPS {
        let cause = format!("an NXC program has room for only {MAX_STEPS} commands");
        return Err(InputError::new(cause, "use `nxtpath drive --no-start`, or split the route"));
    }
    let robot = &route.robot;
    let mut rows = String::new();
    for (step, command) in route.steps.iter().zip(&route.commands) {
        let ([left, right], pace) = (step.targets, step.pace);
        _ = writeln!(rows, "  {left:>9}, {right:>9}, {pace:>6},  // {command:.1}");
    }
    Ok(format!(
        "// A route from nxtpath. It starts driving at once; the orange button stops it.
// {placement}
// Compile with: nbc -O=route.rxe route.nxc

#define LEFT_MOTOR OUT_{left}
#define RIGHT_MOTOR OUT_{right}
#define BUMPER {bumper}  // sensor port, or 0 for none
#define ACCELERATION {acceleration}
#define STEPS {steps}

// For wheels of {left_mm} and {right_mm} mm, {track} mm apart. Each row is where the left and the right
// motor end, in 1/64 of a degree from the start, and then the pace: see Step.
long route[] = {{
{rows}  0
}};

{CONTROLLER}
bool StopRequested() {{
  return false;
}}

task main() {{
  left.port = LEFT_MOTOR;
  right.port = RIGHT_MOTOR;
  bumper = BUMPER;
  acceleration = ACCELERATION;
  // The press that chose this program from the menu must not also stop it.
  while (AnyButton()) Wait(20);
  Begin(STEPS);
  for (long done = 0; done < STEPS && state == DRIVING; done++) {{
    ShowProgress(done, STEPS);
    long row = 3 * done;
    long leftEnd = route[row];
    long rightEnd = route[row + 1];
    long pace = route[row + 2];
    Step(leftEnd, rightEnd, pace);
  }}
  Finish();
  Wait(2000);
}}
",
        left = robot.left_motor,
        right = robot.right_motor,
        bumper = robot.bumper.unwrap_or(0),
        acceleration = route.acceleration(),
        steps = route.steps.len(),
        left_mm = robot.left_wheel_diameter,
        right_mm = robot.right_wheel_diameter,
        track = robot.track,
    ))
}
