"""What the example bridge sends ashore from an idle ship, over TLS, with two real Mosquittos.

A relay counts the bytes both ways for half an hour, and TCP's and IP's headers are added for each
packet and its acknowledgement. The peer is the same bridge forwarding a status every second.
"""

import re
import selectors
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from rig import ships
from rig.bench import sentences
from rig.live import Broker, Keelwatch, Repeater, Subscriber, UdpSensors, free_port, until
from rig.needs import ROOT, program

HEADERS = 2 * 52
SETTLING = 90  # s, in which it connects and sends what is retained


class Relay:
    def __init__(self, port: int) -> None:
        self._port, self.bytes = port, 0
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._ready = selectors.DefaultSelector()
        self._ready.register(self._listener, selectors.EVENT_READ)

    def carry(self) -> None:
        for key, _ in self._ready.select(0.2):
            if key.fileobj is self._listener:
                ends = (
                    self._listener.accept()[0],
                    socket.create_connection(("127.0.0.1", self._port)),
                )
                for one, other in (ends, ends[::-1]):
                    self._ready.register(one, selectors.EVENT_READ, other)
            elif data := key.fileobj.recv(65_536):
                self.bytes += len(data) + HEADERS
                with suppress(OSError):
                    key.data.sendall(data)
            else:
                self._ready.unregister(key.fileobj)


def bridged(folder: Path, stack: ExitStack) -> tuple[Broker, Relay, Subscriber]:
    """The ship's broker, the relay, and the office."""
    (ashore := folder / "shore").mkdir(parents=True)
    key, certificate, secure = ashore / "key.pem", ashore / "certificate.pem", free_port()
    made = "req -x509 -newkey rsa:2048 -nodes -subj /CN=shore -addext subjectAltName=IP:127.0.0.1"
    command = program("openssl"), *made.split(), "-keyout", key, "-out", certificate
    subprocess.run(command, check=True, capture_output=True)
    tls = f"listener {secure} 127.0.0.1\ncertfile {certificate}\nkeyfile {key}"
    shore = stack.enter_context(closing(Broker(ashore, f"allow_anonymous true\n{tls}")))
    stack.enter_context(closing(Repeater((relay := Relay(secure)).carry, 0)))
    example = (ROOT / "systemd/mosquitto-bridge.conf").read_text()
    example = example.replace("broker.example.com:8883", f"127.0.0.1:{relay.port}")
    example = re.sub("bridge_cafile.*", f"bridge_cafile {certificate}", example)
    ship = stack.enter_context(closing(Broker(folder, f"allow_anonymous true\n{example}")))
    return ship, relay, stack.enter_context(closing(Subscriber(shore.port)))


def main(folder: Path, seconds: float) -> None:
    with ExitStack() as stack:
        broker, ours, office = bridged(folder / "ours", stack)
        other, theirs, _ = bridged(folder / "peer", stack)
        client = stack.enter_context(closing(Subscriber(other.port))).client
        stack.callback(Repeater(lambda: client.publish("keelwatch/status", "online"), 1).close)
        sensors = stack.enter_context(closing(UdpSensors(lambda: sentences(0, 0, 20), 1)))
        port, output = free_port(), f'[[output]]\nkind = "mqtt"\nport = {broker.port}'
        ship = ships.box_file(folder, sensors.toml + output)
        stack.callback(Keelwatch(folder, port, "run", ship, "--listen", f"127.0.0.1:{port}").close)
        time.sleep(SETTLING)
        until(lambda: office.last("fleet/my-ship/keelwatch/status") == "online")
        print(f"Connecting, and what is retained: {ours.bytes / 1000:.0f} kB")
        ours.bytes = theirs.bytes = 0
        time.sleep(seconds)
        assert office.last("fleet/my-ship/link") == "1"
        a_day, peer = (relay.bytes / seconds * 86_400 / 1e6 for relay in (ours, theirs))
    print(f"Idle: {a_day:.3f} MB a day; the peer {peer:.1f} MB, {peer / a_day:.0f} times as much")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), float(sys.argv[1]) if sys.argv[1:] else 1800)
