"""One loop over file descriptors and timers, for both sides of the rig."""

import os
import select
import time

BRICK_ADDRESS = "00:16:53:00:00:01"  # the one that the emulated brick reports
COMPUTER_ADDRESS = "02:00:00:00:00:02"

readers = {}  # file descriptor -> what to call when it is readable
timers = {}  # name -> (when, what to call)


def after(seconds, name, action):
    timers[name] = (time.monotonic() + seconds, action)


def serve():
    while True:
        for fd in select.select(list(readers), [], [], 0.05)[0][:1]:
            readers[fd]()
        for name, (when, action) in list(timers.items()):
            if when <= time.monotonic() and timers.pop(name, None):
                action()


def close(fd):
    if fd is not None:
        del readers[fd]
        os.close(fd)


def read(fd):
    """The next bytes; none if the other end has gone."""
    try:
        return os.read(fd, 4096)
    except OSError:
        return b""


class Lines:
    """Lines of words over a virtual serial port."""

    def __init__(self, fd, obey):
        self.fd, self.obey, self.rest = fd, obey, b""
        readers[fd] = self.receive

    def receive(self):
        *lines, self.rest = (self.rest + read(self.fd)).split(b"\n")
        for line in lines:
            self.obey(*line.decode().split())

    def say(self, *words):
        os.write(self.fd, " ".join(words).encode() + b"\n")
