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
# A move that gains nothing for this many ms has stalled, as on the NXT.
STALL_TIME = 700
POLL_TIME = 10
# Degrees a second that a motor under load is taken to reach: about half of its top speed.
LOADED_MOTOR_SPEED = 500
# A route's usual margin, and the turn that uses it up in 35 cm.
MAX_SHORTFALL = {"distance": 30, "angle": 5}
# A turn of this size only corrects the rounding to whole degrees.
CORRECTION = 1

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


# What the drive base's "distance" and "angle" would read, had no move been cut short.
aims: "dict[str, float]" = {}


def reading(axis: str) -> float:
    return robot.distance() if axis == "distance" else robot.angle()


def shortfall(axis: str) -> float:
    return aims.pop(axis) - reading(axis) if axis in aims else 0


def check_reached(axis: str) -> None:
    """Ends the program if a move was cut so short that the rest of the route would be wrong."""
    if abs(shortfall(axis)) > MAX_SHORTFALL[axis]:
        robot.stop()
        raise SystemExit("a step was blocked, so the robot is off its route")


def made_up(axis: str, amount: int) -> int:
    """A move's amount, with what an earlier move along that axis fell short by."""
    if axis == "distance":
        check_reached("angle")
    elif abs(amount) > CORRECTION:
        check_reached("distance")
    return amount + round(shortfall(axis))


def press(axis: str, amount: int, top_speed: int, acceleration: int) -> None:
    """A move that may touch something. straight() and turn() would wait for ever if it stalled."""
    amount = made_up(axis, amount)
    aims[axis] = reading(axis) + amount
    way = 1 if amount > 0 else -1
    to_go = least_to_go = float(abs(amount))
    waited = 0
    # A slow robot needs time for even one mm or degree.
    while to_go > 0 and waited < STALL_TIME + 1000 // top_speed:
        # Slow enough to stop in time at half its acceleration.
        speed = way * min(top_speed, round((acceleration * to_go) ** 0.5) + 1)
        if axis == "distance":
            robot.drive(speed, 0)
        else:
            robot.drive(0, speed)
        wait(POLL_TIME)
        waited += POLL_TIME
        to_go = way * (aims[axis] - reading(axis))
        if to_go <= least_to_go - 1:
            least_to_go, waited = to_go, 0
    robot.stop()


def press_straight(mm: int) -> None:
    press("distance", mm, SPEED, ACCELERATION)


def press_turn(degrees: int) -> None:
    press("angle", degrees, TURN_SPEED, TURN_ACCELERATION)


attachments: "dict[Port, Motor]" = {}


def swing(port: Port, degrees: int, speed: int) -> None:
    """Turns an attachment and holds it there. If it is blocked, the program ends."""
    if port not in attachments:
        attachments[port] = Motor(port)
    motor = attachments[port]
    motor.run_angle(speed, degrees, wait=False)
    # A motor that is held just short of its target may never count as stalled.
    time_left = 3 * (STALL_TIME + 1000 * abs(degrees) // min(speed, LOADED_MOTOR_SPEED))
    while not motor.control.done():  # type: ignore[attr-defined]
        time_left -= POLL_TIME
        if motor.control.stalled() or time_left < 0:  # type: ignore[attr-defined]
            motor.brake()
            robot.stop()
            raise SystemExit("the attachment on " + str(port) + " is blocked")
        wait(POLL_TIME)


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
