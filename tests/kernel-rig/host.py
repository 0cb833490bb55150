"""Outside the guest: host.py NXTPATH FOLDER QEMU... runs QEMU and the brick."""

import json
import math
import os
import socket
import subprocess
import sys
import time

from events import BRICK_ADDRESS, Lines, close, read, readers, serve
from usb_port import UsbPort


class Host:
    """Runs the guest and the brick, and carries out the guest's `rig` orders."""

    def __init__(self, program, folder, *qemu):
        self.program, self.link, self.cable = program, f"{folder}/link", f"{folder}/usb"
        self.bench, self.terminal, self.status = None, None, 2
        pairs = {
            name: socket.socketpair() for name in ("usb", "spare", "radio", "orders")
        }
        ours = {name: pair[0].detach() for name, pair in pairs.items()}
        theirs = {name: pair[1].detach() for name, pair in pairs.items()}
        flags = [f"-chardev socket,id={name},fd={fd}" for name, fd in theirs.items()]
        command = [*qemu, *" ".join(flags).split()]
        self.qemu = subprocess.Popen(
            command, pass_fds=theirs.values(), stdin=subprocess.DEVNULL
        )
        self.usb, self.spare = UsbPort(ours["usb"]), UsbPort(ours["spare"])
        self.radio = Lines(ours["radio"], self.from_radio)
        self.orders = Lines(ours["orders"], self.obey)
        readers[os.pidfd_open(self.qemu.pid)] = lambda: sys.exit(self.status)

    def from_radio(self, word, data=""):
        if word == "data" and self.terminal is not None:
            os.write(self.terminal, bytes.fromhex(data))
        elif word == "call" and self.bench:
            self.terminal = os.open(self.link, os.O_RDWR | os.O_NOCTTY)
            readers[self.terminal] = self.to_radio
        elif word == "hang-up":
            self.hang_up()

    def to_radio(self):
        if data := read(self.terminal):
            self.radio.say("data", data.hex())
        else:
            self.hang_up()

    def hang_up(self):
        close(self.terminal)
        self.terminal = None

    def switch_off(self):
        """Ends the brick, and returns its true pose."""
        self.usb.unplug()
        self.hang_up()
        bench, self.bench = self.bench, None
        if bench:
            bench.terminate()
            return json.loads(bench.communicate()[0])["true_end"]

    def switch_on(self, flags):
        self.switch_off()
        command = [
            self.program,
            "emulate",
            "--json",
            "-q",
            "--link",
            self.link,
            "--usb",
            self.cable,
            *flags,
        ]
        self.bench = subprocess.Popen(command, stdout=subprocess.PIPE)
        while not os.path.exists(self.link):
            if self.bench.poll() is not None:
                sys.exit("the emulated brick did not start")
            time.sleep(0.02)

    def obey(self, *words):
        answer = "ok"
        match words:
            case ["brick", *flags]:
                self.switch_on(flags)
            case ["ends-at", x, y, within]:
                pose = self.switch_off()
                if math.dist((pose["x"], pose["y"]), (float(x), float(y))) > float(
                    within
                ):
                    answer = f"the robot is at {pose['x']} {pose['y']}"
            case ["plug"]:
                self.usb.plug(
                    0x0694, 0x0002, BRICK_ADDRESS.replace(":", ""), self.cable
                )
            case ["unplug"]:
                self.usb.unplug()
            case ["unplug-after", packets]:
                self.usb.packets_left = int(packets)
            case ["lose", packets]:
                self.usb.to_lose = int(packets)
            case ["wedge"]:
                self.usb.wedged = True
            case ["plug-spare", vendor, product, serial]:
                self.spare.plug(int(vendor, 16), int(product, 16), serial)
            case ["unplug-spare"]:
                self.spare.unplug()
            case ["far" | "near" | "cut" | "forget"] | ["far-after", _]:
                self.radio.say(*words)
            case ["exit", status]:
                self.status = int(status)
            case _:
                answer = f"no such order: {' '.join(words)}"
        self.orders.say(answer)


if __name__ == "__main__":
    host = Host(*sys.argv[1:])
    try:
        serve()
    finally:
        host.qemu.terminate()
        if host.bench:
            host.bench.terminate()
