"""Inside the guest: radio.py PORT is two Bluetooth controllers and the air between them."""

import math
import os
import socket
import struct
import sys
from collections import deque

from events import (
    BRICK_ADDRESS,
    COMPUTER_ADDRESS,
    Lines,
    after,
    close,
    read,
    readers,
    serve,
    timers,
)

PAGE_SECONDS, SUPERVISION_SECONDS = 5.12, 20  # the standard's defaults
PIN, LINK_KEY, HANDLE = b"1234", bytes(range(1, 17)), b"\x2a\x00"
TOY_ROBOT, FEATURES = (
    b"\x04\x08\x00",
    b"\xff" + bytes(7),
)  # no Simple Pairing, as in version 2.0
OK, CANCELLED, NO_ANSWER, WRONG_PIN, TIMED_OUT, BY_THEM, BY_US = (
    0,
    2,
    4,
    5,
    8,
    0x13,
    0x16,
)


class Controller:
    """One adapter of the guest's kernel, on /dev/vhci."""

    def __init__(self, air, address):
        self.air, self.address = air, bytes.fromhex(address.replace(":", ""))[::-1]
        self.facts = {
            0x0C14: bytes(248),  # name
            0x0C23: bytes(3),  # class
            0x0C25: b"\x60\x00",  # voice setting
            0x0C38: b"\x01",  # how many inquiry codes
            0x0C3A: b"\x01\x33\x8b\x9e",  # inquiry code
            0x1001: struct.pack("<BHBHH", 3, 0, 3, 0xFFFF, 0),  # version
            0x1002: bytes(64),  # optional commands
            0x1003: FEATURES,
            0x1005: struct.pack("<HBHH", 310, 0, 8, 0),  # buffers
            0x1009: self.address,
        }
        self.fd = os.open("/dev/vhci", os.O_RDWR)
        os.write(self.fd, b"\xff\x00")
        readers[self.fd] = self.receive

    def event(self, code, *fields):
        body = b"".join(
            bytes([field]) if isinstance(field, int) else field for field in fields
        )
        self.write(bytes([4, code, len(body)]) + body)

    def write(self, packet):
        try:
            os.write(self.fd, packet)
        except OSError:  # the adapter is switched off
            pass

    def receive(self):
        packet = read(self.fd)
        if packet[0] == 2:
            self.air.carry(self, packet)
        elif packet[0] == 1:
            code, opcode, body = packet[1:3], packet[1] | packet[2] << 8, packet[4:]
            if opcode in (0x0408, 0x040B, 0x040C, 0x040D, 0x040E, 0x041A):
                self.event(0x0E, 1, code, OK, body[:6])
            elif opcode >> 10 == 1 and opcode != 0x0402:
                self.event(0x0F, OK, 1, code)
            else:
                self.event(0x0E, 1, code, OK, self.facts.get(opcode, b""))
            self.air.obey(self, opcode, body)


class Air:
    """The radio link. Out of range it holds packets back, until it returns or times out."""

    def __init__(self, port):
        self.computer = Controller(self, COMPUTER_ADDRESS)
        self.brick = Controller(self, BRICK_ADDRESS)
        self.near, self.linked, self.paired, self.held = True, False, False, deque()
        self.host = Lines(os.open(port, os.O_RDWR), self.from_host)
        self.listener = socket.socket(
            socket.AF_BLUETOOTH, type=1, proto=socket.BTPROTO_RFCOMM
        )
        self.listener.bind((socket.BDADDR_ANY, 1))
        self.listener.listen()
        self.caller, self.replies_left = None, math.inf
        readers[self.listener.fileno()] = self.answer

    def other(self, end):
        return self.brick if end is self.computer else self.computer

    def obey(self, end, opcode, body):
        other, reached = (
            self.other(end),
            self.near and body[:6] == self.other(end).address,
        )
        match opcode:
            case 0x0401:  # inquiry
                if self.near:
                    end.event(0x02, 1, other.address, 1, 0, 0, TOY_ROBOT, bytes(2))
                after(1, "inquiry", lambda: end.event(0x01, OK))
            case 0x0402:
                timers.pop("inquiry", None)
            case 0x0405 if reached:  # connect: the brick asks for the key first
                after(0.3, "page", lambda: end.event(0x17, other.address))
            case 0x0405:
                after(
                    PAGE_SECONDS,
                    "page",
                    lambda: self.connected(end, NO_ANSWER, body[:6]),
                )
            case 0x0408 if timers.pop("page", None):
                self.connected(end, CANCELLED, body[:6])
            case 0x0409:  # accept
                self.linked = True
                self.connected(end, OK, other.address)
                self.connected(other, OK, end.address)
            case 0x040A:  # reject
                self.connected(other, body[6], end.address)
            case 0x0406:  # disconnect
                self.part({end: BY_US, other: BY_THEM})
            case 0x0411:  # authenticate
                end.event(0x17, other.address)
            case 0x040B if self.paired and body[6:] == LINK_KEY:
                self.authenticated(end, OK)
            case 0x040B | 0x040C:  # a stale key, or none: ask for the PIN
                end.event(0x16, other.address)
            case 0x040D if body[7 : 7 + body[6]] == PIN:
                self.paired = True
                end.event(0x18, other.address, LINK_KEY, 0)
                self.authenticated(end, OK)
            case 0x040D | 0x040E:
                self.authenticated(end, WRONG_PIN)
            case 0x0413:  # encrypt
                end.event(0x08, OK, HANDLE, body[2])
            case 0x0419:  # name
                end.event(
                    0x07,
                    OK if reached else NO_ANSWER,
                    body[:6],
                    b"NXT".ljust(248, b"\0"),
                )
            case 0x041B:  # features
                end.event(0x0B, OK, HANDLE, FEATURES)

    def connected(self, end, status, address):
        end.event(0x03, status, HANDLE, address, 1, 0)

    def authenticated(self, end, status):
        if self.linked:
            end.event(0x06, status, HANDLE)
        elif status == OK:
            self.other(end).event(0x04, end.address, bytes(3), 1)
        else:
            self.connected(end, status, self.other(end).address)

    def part(self, reasons):
        timers.pop("supervision", None)
        self.held.clear()
        for end, reason in reasons.items():
            if self.linked:
                end.event(0x05, OK, HANDLE, reason)
        self.linked = False

    def carry(self, end, packet):
        if self.linked and self.near:
            self.other(end).write(packet)
            end.event(0x13, 1, HANDLE, b"\x01\x00")
        elif self.linked:
            self.held.append((end, packet))

    def from_host(self, word, value=""):
        if word == "data" and self.caller is not None:
            self.replies_left -= 1
            if self.replies_left < 0:
                self.from_host("far")
            try:
                os.write(self.caller, bytes.fromhex(value))
            except OSError:
                self.hang_up()
        elif word == "far":
            self.near, self.replies_left = False, math.inf
            lost = {self.brick: TIMED_OUT, self.computer: TIMED_OUT}
            after(SUPERVISION_SECONDS, "supervision", lambda: self.part(lost))
        elif word == "far-after":
            self.replies_left = int(value)
        elif word == "near":
            self.near = True
            timers.pop("supervision", None)
            while self.held:
                self.carry(*self.held.popleft())
        elif word == "cut":
            self.part({self.brick: BY_US, self.computer: BY_THEM})
        elif word == "forget":
            self.paired = False

    def answer(self):
        self.hang_up()
        self.caller = self.listener.accept()[0].detach()
        readers[self.caller] = self.to_host
        self.host.say("call")

    def to_host(self):
        if data := read(self.caller):
            self.host.say("data", data.hex())
        else:
            self.hang_up()

    def hang_up(self):
        close(self.caller)
        self.caller = None
        self.host.say("hang-up")


if __name__ == "__main__":
    Air(sys.argv[1])
    serve()
