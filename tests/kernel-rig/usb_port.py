"""The USB device that QEMU sees."""

import math
import os
import socket
import struct
from collections import deque

from events import close, read, readers

# As in the firmware image: full speed, one vendor interface, bulk OUT 0x01 and bulk IN 0x82.
DEVICE = "12 01 0002 00 00 00 08 {} 0000 00 00 01 01"
CONFIGURATION = "09 02 2000 01 01 00 c0 00  09 04 00 00 02 ff ff ff 00"
ENDPOINTS = "07 05 01 02 4000 00  07 05 82 02 4000 00"


class UsbPort:
    """A port of the guest's xHCI controller, in the protocol of QEMU's usb-redir."""

    HELLO, CONNECT, DISCONNECT, RESET, INTERFACES, ENDPOINT_INFO = range(6)
    SET_CONFIGURATION, GET_CONFIGURATION, CONFIGURED, SET_ALT, GET_ALT, ALT = range(
        6, 12
    )
    CANCEL, CONTROL, BULK = 21, 100, 101
    OK, CANCELLED, STALL = 0, 1, 4
    # Device version, packet sizes, 64-bit ids and 32-bit lengths, which xHCI needs.
    ABILITIES = 1 << 1 | 1 << 4 | 1 << 5 | 1 << 6

    def __init__(self, fd):
        self.fd, self.rest, self.header = fd, b"", struct.Struct("<III")
        self.descriptors, self.brick, self.configuration = {}, None, 0
        self.requests, self.replies, self.packets_left = deque(), deque(), math.inf
        self.to_lose, self.wedged = 0, False
        readers[fd] = self.receive
        self.send(self.HELLO, 0, struct.pack("<64sI", b"kernel-rig", self.ABILITIES))

    def send(self, kind, tag, body=b""):
        os.write(self.fd, self.header.pack(kind, len(body), tag) + body)

    def plug(self, vendor, product, serial, brick=None):
        """Without the socket of a `brick`, the device takes packets and never answers."""
        ids, text = struct.pack("<HH", vendor, product), serial.encode("utf-16-le")
        self.descriptors = {
            0x100: bytes.fromhex(DEVICE.format(ids.hex())),
            0x200: bytes.fromhex(CONFIGURATION + ENDPOINTS),
            0x300: bytes([4, 3, 9, 4]),
            0x301: bytes([2 + len(text), 3]) + text,
        }
        if brick:
            cable = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
            cable.connect(brick)
            self.brick = cable.detach()
            readers[self.brick] = self.from_brick
        kinds, sizes = [255] * 32, [0] * 32
        for slot, kind, size in [(0, 0, 8), (16, 0, 8), (1, 2, 64), (18, 2, 64)]:
            kinds[slot], sizes[slot] = kind, size
        self.send(self.INTERFACES, 0, struct.pack("<I32x32s32s32s", 1, *[b"\xff"] * 3))
        self.send(self.ENDPOINT_INFO, 0, struct.pack("<32B64x32H", *kinds, *sizes))
        self.send(self.CONNECT, 0, bytes([1, 0, 0, 0]) + ids + bytes(2))

    def unplug(self):
        if self.descriptors:
            self.send(self.DISCONNECT, 0)
        close(self.brick)
        self.descriptors, self.brick, self.packets_left = {}, None, math.inf
        self.requests.clear()
        self.replies.clear()

    def receive(self):
        self.rest += read(self.fd)
        while len(self.rest) >= self.header.size:
            kind, size, tag = self.header.unpack_from(self.rest)
            start, end = self.header.size, self.header.size + size
            if len(self.rest) < end:
                return
            body, self.rest = self.rest[start:end], self.rest[end:]
            if kind == self.HELLO:
                self.header = struct.Struct("<IIQ")
            elif self.descriptors:
                self.obey(kind, tag, body)

    def obey(self, kind, tag, body):
        if kind == self.RESET:
            self.wedged = False
        elif kind in (self.SET_CONFIGURATION, self.GET_CONFIGURATION):
            self.configuration = body[0] if body else self.configuration
            self.send(self.CONFIGURED, tag, bytes([self.OK, self.configuration]))
        elif kind in (self.SET_ALT, self.GET_ALT):
            self.send(self.ALT, tag, bytes([self.OK, body[0], 0]))
        elif kind == self.CONTROL:
            _, request, _, _, value, _, size = struct.unpack_from("<4B3H", body)
            data = {0: b"\x01\x00", 1: b"", 6: self.descriptors.get(value)}.get(request)
            status, data = (self.STALL, b"") if data is None else (self.OK, data[:size])
            head = body[:3] + bytes([status]) + body[4:8] + struct.pack("<H", len(data))
            self.send(kind, tag, head + data)
        elif kind == self.BULK and body[0] == 0x82:
            self.requests.append(tag)
            self.deliver()
        elif kind == self.BULK and self.packets_left <= 0:
            self.unplug()
        elif kind == self.BULK:
            self.packets_left -= 1
            if self.to_lose or self.wedged:
                self.to_lose = max(self.to_lose - 1, 0)
            elif self.brick is not None and body[10:]:
                os.write(self.brick, body[10:])
            self.send(kind, tag, body[:1] + bytes([self.OK]) + body[2:10])
        elif kind == self.CANCEL and tag in self.requests:
            self.requests.remove(tag)
            self.send(self.BULK, tag, struct.pack("<BBH6x", 0x82, self.CANCELLED, 0))

    def from_brick(self):
        if packet := read(self.brick):
            self.replies.append(packet)
            self.deliver()
        else:
            self.unplug()

    def deliver(self):
        while self.requests and self.replies:
            packet = self.replies.popleft()
            head = struct.pack("<BBH6x", 0x82, self.OK, len(packet))
            self.send(self.BULK, self.requests.popleft(), head + packet)
