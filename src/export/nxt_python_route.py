#!/usr/bin/env python3
"""Drives a route from nxtpath on a Lego NXT.

It needs Python 3.10 and `pip install nxt-python`. USB also needs the libusb library,
and on Windows the WinUSB driver; a Bluetooth serial port needs nothing more.

A link is too slow to steer through, so this uploads nxtpath's follower, which steers on
the brick, and then starts it and watches. The robot starts at once, so mind any cable.
Ctrl-C or the brick's orange button stops it.

Run it with no argument to let nxt-python find the brick, or with its serial port,
such as /dev/rfcomm0, /dev/cu.NXT-DevB or COM5.
"""

import argparse
import contextlib
import logging
import os
import signal
import struct
import sys
import threading
import time
from collections.abc import Callable

try:
    import nxt.error
    import nxt.locator
    import nxt.motor
    from nxt.brick import Brick
except ImportError:
    sys.exit("this needs the nxt-python package: run `pip install nxt-python`")

# The route goes here.
LEFT_MOTOR = "B"
RIGHT_MOTOR = "C"
VERSION = 1
MIRRORED = 0
BUMPER = 0
ACCELERATION = 1228
# Where the left and the right motor end, in 1/64 of a degree from the start, and then
# the top speed in those units a second, or minus the milliseconds of a wait,
# or a code for an attachment, a beep or the button.
STEPS: list[tuple[int, int, int]] = []
# For a route with position fixes, what the follower takes in place of those.
GUIDED: list[int] = []

PROGRAM, ROUTE = "nxtpath.rxe", "nxtpath.nxr"
# The numbers that the follower was built with.
ROUTE_MAGIC = 0
ROUTE_VERSION_ACTIONS = 0
CHECKSUM_FACTOR = 0
FLAT_BATTERY_MV = 0
ORDER_BOX = 0
REPORT_BOX = 0
ORDER_GO = 0
ORDER_STOP = 0
ORDER_QUIT = 0
ORDER_SHOW = 0
STATE_READY = 0
STATE_DRIVING = 0
STATE_ARRIVED = 0
STATE_BUMPED = 0
STATE_STALLED = 0
STATE_STOPPED = 0
STATE_STRUCK = 0
STATE_LOST = 0
STATE_BAD_SENSOR = 0
STATE_OBSTRUCTED = 0
STATE_JAMMED = 0
ENDINGS = {
    STATE_ARRIVED: "arrived",
    STATE_BUMPED: "bumped",
    STATE_STALLED: "stalled",
    STATE_STOPPED: "stopped",
    STATE_STRUCK: "hit something",
    STATE_LOST: "lost",
    STATE_BAD_SENSOR: "a sensor does not work",
    STATE_OBSTRUCTED: "obstructed",
    STATE_JAMMED: "an attachment is blocked",
}
# nxt-python would wait for ever on a silent link.
PATIENCE = 30.0
last_heard = time.monotonic()


def heard() -> None:
    global last_heard
    last_heard = time.monotonic()


def watch_link() -> None:
    while time.monotonic() - last_heard < PATIENCE:
        time.sleep(0.5)
    print("link-lost: the robot may still be moving", file=sys.stderr)
    os._exit(3)


class SerialLink:
    """In place of nxt-python's own, which is for Unix and takes each reply to come whole."""

    bsize, type = 118, "bluetooth"

    def __init__(self, name: str) -> None:
        if sys.platform == "win32":
            name = name if name.startswith("\\") else "\\\\.\\" + name
        self.device = os.open(name, os.O_RDWR | getattr(os, "O_BINARY", 0))
        if sys.platform != "win32":
            import tty

            if not os.isatty(self.device):
                raise OSError(f"{name} is no serial port")
            tty.setraw(self.device)

    def send(self, data: bytes) -> None:
        data = struct.pack("<H", len(data)) + data
        while data:
            data = data[os.write(self.device, data) :]

    def read(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            more = os.read(self.device, count - len(data))
            if not more and sys.platform != "win32":
                raise OSError("the link was closed")
            data += more
        return data

    def recv(self) -> bytes:
        return self.read(int.from_bytes(self.read(2), "little"))

    def close(self) -> None:
        os.close(self.device)


def route_file() -> bytes:
    ports = ["ABC".index(LEFT_MOTOR), "ABC".index(RIGHT_MOTOR)]
    words = [ROUTE_MAGIC, VERSION, *ports]
    words += [BUMPER, ACCELERATION, len(STEPS)]
    words += [MIRRORED] * (VERSION == ROUTE_VERSION_ACTIONS)
    words += [len(GUIDED), *GUIDED] if GUIDED else [w for step in STEPS for w in step]
    checksum = 0
    for word in words:
        checksum = (checksum * CHECKSUM_FACTOR + word) % 2**32
    return struct.pack(f"<{len(words)}iI", *words, checksum)


def until(done: Callable[[], object], what: str, seconds: float = 10) -> None:
    deadline = time.monotonic() + seconds
    while not done():
        heard()
        if time.monotonic() > deadline:
            sys.exit(f"the brick did not {what}: switch it off and on")
        time.sleep(0.1)


def running(brick: Brick) -> str | None:
    with contextlib.suppress(nxt.error.NoActiveProgramError):
        return brick.get_current_program_name()
    return None


def brake(brick: Brick) -> None:
    mode = nxt.motor.Mode.ON | nxt.motor.Mode.BRAKE
    idle, run = nxt.motor.RegulationMode.IDLE, nxt.motor.RunState.RUNNING
    for port in (LEFT_MOTOR, RIGHT_MOTOR):
        brick.set_output_state(nxt.motor.Port[port], 0, mode, idle, 0, run, 0)


def tell(brick: Brick, order: int) -> bool:
    with contextlib.suppress(nxt.error.NoActiveProgramError):
        brick.message_write(ORDER_BOX, bytes([order]))
        return True
    return False


def report(brick: Brick) -> tuple[int, int, bool] | None:
    """The follower's state, the steps done, and whether its end is only counted."""
    with contextlib.suppress(nxt.error.EmptyMailboxError):
        message = brick.message_read(REPORT_BOX, 0, False)[1]
        state, done = struct.unpack_from("<2i", message)
        return state, done, not GUIDED or any(message[44:48])
    return None


def delete(brick: Brick, name: str) -> None:
    with contextlib.suppress(nxt.error.FileNotFoundError):
        brick.file_delete(name)


def holds(brick: Brick, name: str, data: bytes) -> bool:
    try:
        handle, size = brick.file_open_read(name)
    except nxt.error.FileNotFoundError:
        return False
    same = size == len(data)
    brick.keep_alive()
    for start in range(0, len(data), 58):
        chunk = data[start : start + 58]
        same = same and brick.file_read(handle, len(chunk))[1] == chunk
        heard()
    brick.file_close(handle)
    return same


def upload(brick: Brick, name: str, data: bytes) -> None:
    delete(brick, name)
    handle = brick.file_open_write(name, len(data))
    for start in range(0, len(data), 61):
        brick.file_write(handle, data[start : start + 61])
        if start % (100 * 61) == 0:
            brick.keep_alive()
        heard()
    brick.file_close(handle)
    if not holds(brick, name, data):
        sys.exit(f"{name} did not arrive whole: run this again")


def prepare(brick: Brick) -> None:
    protocol, version = brick.get_firmware_version()
    if protocol != (1, 124):
        sys.exit("the brick does not run LEGO's firmware; leJOS cannot run this")
    if not ((1, 3) <= version <= (1, 7) or (1, 28) <= version <= (1, 32)):
        sys.exit(f"firmware {version[0]}.{version[1]:02} is not one that nxtpath knows")
    if GUIDED and version < (1, 28):
        sys.exit("position fixes need firmware 1.28 or later")
    if brick.get_battery_level() < FLAT_BATTERY_MV:
        sys.exit("the battery is too low to drive")
    if running(brick):
        brick.stop_program()
        until(lambda: not running(brick), "end its program")
        brake(brick)
    # An upload that was cut short leaves its handle open, and its name taken.
    for handle in range(16):
        with contextlib.suppress(nxt.error.ProtocolError):
            brick.file_close(handle)
    delete(brick, ROUTE)
    follower = bytes.fromhex(FOLLOWER if version >= (1, 28) else FOLLOWER_105)
    if not holds(brick, PROGRAM, follower):
        upload(brick, PROGRAM, follower)
    upload(brick, ROUTE, route_file())

    # For a while after a program ends, the brick acknowledges a start and ignores it.
    def started() -> bool:
        if running(brick) == PROGRAM:
            return True
        brick.start_program(PROGRAM)
        return False

    until(started, "start the follower")
    until(lambda: report(brick), "check the route", 60)


def drive(brick: Brick) -> int:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    state, done, counted = STATE_READY, 0, True
    try:
        while state in (STATE_READY, STATE_DRIVING):
            if stop.is_set() or state == STATE_READY:
                tell(brick, ORDER_STOP if stop.is_set() else ORDER_GO)
            state, done, counted = report(brick) or (state, done, counted)
            heard()
            time.sleep(0.03)
    except nxt.error.NoActiveProgramError:
        # The grey button ends the follower before it can brake.
        brake(brick)
        state = STATE_STOPPED
    if state == STATE_ARRIVED:
        until(lambda: not tell(brick, ORDER_QUIT), "end the follower")
    else:
        # The cause stays on the brick's screen until a button is pressed.
        tell(brick, ORDER_SHOW + state)
    print(f"{ENDINGS.get(state, 'route refused')}: {done} of {len(STEPS)} commands")
    if state == STATE_ARRIVED and counted:
        print("That is by odometry: no sensor has checked the end both ways.")
    return 0 if state == STATE_ARRIVED else 3


def connect(options: argparse.Namespace) -> Brick:
    if port := options.device or options.filename:
        return Brick(SerialLink(port))
    try:
        return nxt.locator.find_with_options(options)
    except nxt.locator.BrickNotFoundError:
        raise OSError("no brick was found: switch it on, or name its port") from None
    except (ImportError, ValueError) as error:
        raise OSError(f"{error}: install libusb, or name a serial port") from None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("device", nargs="?", help="a serial port: /dev/rfcomm0, COM5")
    nxt.locator.add_arguments(parser)
    options = parser.parse_args()
    # nxt-python logs a traceback for each way that it tries in vain.
    logging.disable()
    try:
        with connect(options) as brick:
            heard()
            threading.Thread(target=watch_link, daemon=True).start()
            prepare(brick)
            return drive(brick)
    except KeyboardInterrupt:
        print("stopped before the robot moved", file=sys.stderr)
    except Exception as error:  # noqa: BLE001 (nxt-python has no one kind of error)
        print(f"the brick or its link failed: {error}", file=sys.stderr)
        print("if the robot is moving, its orange button stops it", file=sys.stderr)
    return 3


# The follower, compiled for current firmware and for 1.05.
FOLLOWER = ""
FOLLOWER_105 = ""

if __name__ == "__main__":
    sys.exit(main())
