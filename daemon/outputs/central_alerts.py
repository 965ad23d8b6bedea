"""The ship's central alert system: ALF, ALC and HBT out, ACN in, and ARC for what is refused."""

from collections.abc import Callable
from itertools import count

from ...drivers.codecs import alert_sentences as bam
from ...drivers.codecs.alert_sentences import AlertOrder, AlertReport
from ..alerts import AlertView, Priority, State
from ..service import Frame, Service

HEARTBEAT = 25  # cycles; the list is due at least every 30 s
_STATES = {
    State.UNACKNOWLEDGED: "V",
    State.SILENCED: "S",
    State.ACKNOWLEDGED: "A",
    State.ACTIVE: "A",
    State.TRANSFERRED: "O",
    State.RECTIFIED: "U",
    State.NORMAL: "N",
}
_COMMANDS = {"A": "acknowledge", "O": "transfer", "S": "silence"}


def _report(view: AlertView) -> AlertReport:
    return AlertReport(
        view.kind.number,
        view.instance_number,
        view.revision,
        view.escalation,
        view.utc,
        view.kind.category,
        view.priority[0].upper(),
        _STATES[view.state],
        view.kind.title,
        view.text.replace("°", " deg").replace("·", " ").replace(", ", " ").partition(";")[0],
    )


class CentralAlerts:
    """`send` takes sentences, and must not wait."""

    def __init__(self, service: Service, send: Callable[[list[str]], None]) -> None:
        self._service, self._send = service, send
        self._listed: list[AlertView] = []
        self._alf, self._alc = count(), count()
        self._cycles = HEARTBEAT

    def __call__(self, frame: Frame) -> None:
        self._listed = frame.alerts
        self._tell(frame.changes)
        self._cycles += len(frame.rows)
        if self._cycles >= HEARTBEAT:
            self._cycles = 0
            self._tell_list()

    def connected(self) -> None:
        self._tell(self._listed)
        self._tell_list()

    def received(self, line: str) -> None:
        order = bam.read_acn(line)
        if order is None or order.maker not in ("", bam.MAKER):
            return
        named = [
            view
            for view in self._listed
            if order.number in (0, view.kind.number) and order.instance in (0, view.instance_number)
        ]
        if order.command == "Q":
            self._tell(named)
        elif not self._refuses(order, named):
            for view in named:
                which = {"key": view.kind.key, "instance": view.instance}
                self._service.command({"command": _COMMANDS[order.command], **which}, "ACN")
        elif order.maker or order.command != "S":
            watch = self._service.watch
            self._send([bam.arc(order, watch.time + watch.board.utc_offset)])

    def _refuses(self, order: AlertOrder, named: list[AlertView]) -> bool:
        if order.command == "S":
            return bool(order.number) and not named
        if not (order.number and order.instance and named):
            return True
        allowed = self._service.watch.ship.file.limits.remote_grounding_acknowledge
        grounding = named[0].kind.category == "A" and not allowed
        return grounding or named[0].priority is Priority.CAUTION

    def _tell(self, views: list[AlertView]) -> None:
        for view in views:
            self._send(bam.alf(_report(view), next(self._alf)))

    def _tell_list(self) -> None:
        sequence = next(self._alc)
        self._send([*bam.alc([_report(v) for v in self._listed], sequence), bam.hbt(30, sequence)])
