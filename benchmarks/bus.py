"""The real service on a bus of 1,000 NMEA 2000 frames a second, a quarter of them wanted, against
a bare process that only receives the same datagrams and decodes them with the nmea2000 package.
"""

import socket
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from math import sin
from pathlib import Path

from live import ship_file, usage

from rig import n2k
from rig.live import Broker, Keelwatch, Process, free_port

SECONDS = 90
PEER = """import socket, sys
from nmea2000.decoder import NMEA2000Decoder
udp, decoder = socket.socket(socket.AF_INET, socket.SOCK_DGRAM), NMEA2000Decoder()
udp.bind(("127.0.0.1", int(sys.argv[1])))
while True:
    decoder.decode(udp.recv(999).decode().strip())
"""


def frame(tick: int) -> str:
    """Four attitude sensors, a sounder and a log, among engine data."""
    slot, wobble = tick // 4 % 25, tick // 100 % 3
    if tick % 4:
        return n2k.FORMS["ydraw"](127488, bytes(8), 50 + tick % 4)
    if slot < 20:
        return n2k.FORMS["ydraw"](*n2k.attitude(0.05 * sin(tick / 2000)), 20 + slot % 4)
    speed = 128259, bytes([0, 100 + wobble, 2, 255, 255, 0, 255, 255])
    return n2k.FORMS["ydraw"](*(n2k.depth(30 + wobble / 10) if slot < 22 else speed), 35)


def main() -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        ports, display = [free_port(socket.SOCK_DGRAM) for _ in "12"], free_port()
        broker = stack.enter_context(closing(Broker(folder)))
        path = ship_file(folder, ports[0], broker.port, display)
        service = stack.enter_context(closing(Keelwatch(folder, display, "run", path))).ready()
        peer = stack.enter_context(closing(Process(folder, sys.executable, "-c", PEER, ports[1])))
        sender = stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        time.sleep(2)
        before, began = (usage(service), usage(peer)), time.monotonic()
        for tick in range(1000 * SECONDS):  # one frame to a datagram is the costliest way
            time.sleep(max(began + tick / 1000 - time.monotonic(), 0))
            for port in ports:
                sender.sendto(f"{frame(tick)}\r\n".encode(), ("127.0.0.1", port))
        elapsed, after = time.monotonic() - began, (usage(service), usage(peer))
        time.sleep(1.5)
        (counts,) = service.state["sensors"]["inputs"].values()
        assert peer.process.poll() is None, peer.output
    ours, theirs = (100 * (b[0] - a[0]) / elapsed for a, b in zip(before, after, strict=True))
    print(f"Readings taken: {counts['usable']:,} of {250 * SECONDS:,}")
    print(f"CPU: {ours:.1f} % of one core, {ours / theirs:.1f} times the peer's {theirs:.1f} %")
    print(f"Peak memory: {after[0][1]:.0f} MB, against the peer's {after[1][1]:.0f} MB")


if __name__ == "__main__":
    main()
