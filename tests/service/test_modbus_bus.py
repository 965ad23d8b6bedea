"""Several gauges on one RS-485 line. The frames are made by pymodbus's own check sum."""

import struct
import time

import pytest
from pymodbus.framer import FramerRTU

from rig import ships
from rig.cli import findings
from rig.live import Repeater, SerialPort, query, until

MILLIMETRES = {(1, 0): 5500, (1, 1): 6500, (2, 0): 5900, (2, 1): 6100}
NAMES = {1: ("draft_fwd_m", "draft_aft_m"), 2: ("draft_port_m", "draft_stbd_m")}


def gauge(port, unit, extra="baud = 9600"):
    registers = ", ".join(
        f'{{ quantity = "{name}", address = {at}, scale = 0.001 }}'
        for at, name in enumerate(NAMES[unit])
    )
    return (
        f'[[input]]\nkind = "modbus"\nport = "{port}"\ndevice_id = {unit}\n{extra}\n'
        f"interval_s = 0.05\nreply_timeout_s = 0.2\ntimeout_s = 20\nregisters = [{registers}]\n"
    )


class Line:
    """Each unit answers in order, after its own delay, or never if that is None."""

    def __init__(self, port, delay):
        self._port, self._delay, self._due, self._free = port, delay, [], {1: 0, 2: 0}

    def __call__(self):
        for unit, _, at, _, _ in struct.iter_unpack(">BBHHH", self._port.read()):
            if (delay := self._delay(unit)) is not None:
                self._free[unit] = max(self._free[unit], time.monotonic()) + delay
                body = struct.pack(">BBBH", unit, 3, 2, MILLIMETRES[unit, at])
                self._due.append((self._free[unit], body + FramerRTU.compute_CRC(body).to_bytes(2)))
        for due in [due for due in self._due if due[0] <= time.monotonic()]:
            self._due.remove(due)
            self._port.write(due[1])


@pytest.mark.parametrize("delays", [[0.3], [0.8], [0, None, 0.9, 0, 0.25]], ids=str)
def test_a_late_gauge_never_gives_a_wrong_draft(delays, daemon, keep, tmp_path):
    port, turns = keep(SerialPort(tmp_path / "rs485")), iter(delays * 500)
    keep(Repeater(Line(port, lambda unit: next(turns) if unit == 1 else 0), 0.005))
    service = daemon(gauge(port.path, 1) + gauge(port.path, 2))
    sql = "SELECT source, topic, payload FROM records WHERE topic LIKE 'holding/%'"
    until(lambda: sum(row[0].endswith("unit 1") for row in query(service.db, sql)) >= 5)
    heard = {(int(s[-1]), int(t[-1]), int(p, 16)) for s, t, p in query(service.db, sql)}
    assert heard == {(*where, value) for where, value in MILLIMETRES.items()}
    drafts = service.state["sensors"]["quantities"]
    assert [drafts[name]["value"] for name in NAMES[1] + NAMES[2]] == [5.5, 6.5, 5.9, 6.1]


def test_a_dead_gauge_is_named_and_does_not_stop_the_other(daemon, keep, tmp_path):
    port = keep(SerialPort(tmp_path / "rs485"))
    keep(Repeater(Line(port, lambda unit: None if unit == 1 else 0), 0.005))
    service = daemon(gauge(port.path, 1) + gauge(port.path, 2))

    def states():
        return [(i["working"], i["fault"]) for i in service.state["sensors"]["inputs"].values()]

    until(lambda: states() == [(False, "unit 1 does not answer"), (True, "")])


def test_units_that_cannot_share_their_port_are_a_finding(tmp_path):
    path = ships.box_file(tmp_path, gauge("/dev/rs485", 1) + gauge("/dev/rs485", 2, "baud = 4800"))
    assert "differ in baud" in findings(path)[0]
