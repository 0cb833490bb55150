#!/usr/bin/env pybricks-micropython
"""A route from nxtpath, for an EV3 or a SPIKE hub with Pybricks.

It starts driving at once. Lengths are in mm, and turns in degrees, positive clockwise.
"""

from pybricks.parameters import Direction, Port
from pybricks.robotics import DriveBase
from pybricks.tools import wait

# A hub has no such module, and ignores the annotations.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LEFT_MOTOR = Port.B
RIGHT_MOTOR = Port.C
LEFT_REVERSED = False
RIGHT_REVERSED = False
# Whether those two are the true directions, or only differences from the usual build.
AS_STATED = False
# With any gears counted in.
WHEEL_DIAMETER = 56
TRACK = 112
SPEED = 250
ACCELERATION = 600
CREEP_SPEED = 80
CREEP = 150
PUSH = 60
TURN_SPEED = 120
TURN_ACCELERATION = 600

# An EV3's drive motors usually face the same way, and a SPIKE's mirror each other.
try:
    from pybricks.ev3devices import Motor

    MIRRORED = False
except ImportError:
    from pybricks.pupdevices import Motor  # type: ignore[assignment]

    MIRRORED = not AS_STATED


def drive_motor(port: Port, backwards: bool) -> Motor:
    return Motor(port, Direction.COUNTERCLOCKWISE if backwards else Direction.CLOCKWISE)


def square(gap: int, way: int) -> None:
    """Pushes the bar flat on a wall `gap` mm from it, and comes back that far."""
    robot.straight(way * max(gap - CREEP, 0))
    # By time, since a robot too heavy to spin its wheels would never finish a distance.
    robot.drive(way * CREEP_SPEED, 0)
    wait(1000 * (min(gap, CREEP) + CREEP + PUSH) // CREEP_SPEED)
    robot.stop()
    wait(200)
    robot.straight(-way * gap)


attachments: "dict[Port, Motor]" = {}


def swing(port: Port, degrees: int, speed: int) -> None:
    """Turns an attachment and holds it there. If it is blocked, the program ends."""
    if port not in attachments:
        attachments[port] = Motor(port)
    motor = attachments[port]
    motor.run_angle(speed, degrees, wait=False)
    while not motor.control.done():  # type: ignore[attr-defined]
        if motor.control.stalled():  # type: ignore[attr-defined]
            motor.brake()
            robot.stop()
            raise SystemExit("the attachment on " + str(port) + " is blocked")
        wait(10)


def hub() -> "Any":
    from pybricks import hubs

    return getattr(hubs, "ThisHub" if hasattr(hubs, "ThisHub") else "EV3Brick")()


def beep() -> None:
    speaker = getattr(hub(), "speaker", None)
    if speaker:
        speaker.beep(660, 200)
    wait(100)


def await_button() -> None:
    """On a SPIKE, press the left or the right one: the middle one ends the program."""
    buttons = hub().buttons
    while not buttons.pressed():
        wait(10)
    while buttons.pressed():
        wait(10)
    wait(500)


left = drive_motor(LEFT_MOTOR, LEFT_REVERSED != MIRRORED)
right = drive_motor(RIGHT_MOTOR, RIGHT_REVERSED)
robot = DriveBase(left, right, WHEEL_DIAMETER, TRACK)
robot.settings(SPEED, ACCELERATION, TURN_SPEED, TURN_ACCELERATION)
try:
    robot.use_gyro(True)
except (AttributeError, OSError, RuntimeError):
    pass  # With no gyro, it steers by its wheels alone.
wait(500)

# The route goes here.
