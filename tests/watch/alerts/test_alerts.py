import pytest
from hypothesis import given
from hypothesis import strategies as st

from keelwatch.config.service import AlertTuning
from keelwatch.watch.alerts.alert import AlertKind, Priority
from keelwatch.watch.alerts.board import Board
from keelwatch.watch.catalogue import ALERT_KINDS


class Rig:
    def __init__(self, priority=Priority.ALARM, **tuning):
        self.board = Board({"k": AlertTuning(**tuning)}, 60)
        self.alert = self.board.declare(
            AlertKind("k", 1, "roll", priority, "T", "A", 3, 5), lambda: "text"
        )

    def run(self, seconds, *finding):
        for _ in range(seconds):
            self.board.time += 1
            self.alert.judge(*finding)
            self.board.tick()
        return self.alert.state


def test_delays_and_the_life_of_an_alarm():
    rig = Rig()
    assert (rig.run(2, True), rig.run(1, True)) == ("normal", "unacknowledged")
    assert (rig.run(4, False), rig.run(1, False)) == ("unacknowledged", "rectified")
    assert rig.run(3, True) == "unacknowledged"
    rig.alert.acknowledge()
    assert (rig.run(500, True), rig.run(5, False)) == ("acknowledged", "normal")


def test_silence_lasts_thirty_seconds():
    rig = Rig()
    rig.run(3, True)
    rig.alert.silence()
    assert (rig.run(29, True), rig.run(1, True)) == ("silenced", "unacknowledged")


def test_a_caution_needs_no_acknowledgement_until_it_escalates():
    rig = Rig(Priority.CAUTION)
    assert (rig.run(3, True), rig.run(5, False)) == ("active", "normal")
    rig.run(3, True)
    assert rig.run(1, True, frozenset(), Priority.WARNING) == "unacknowledged"


def test_an_unacknowledged_warning_repeats():
    rig = Rig(Priority.WARNING)
    rig.run(125, True)
    assert [change.event for change in rig.board.changes] == ["raised", "repeated", "repeated"]


def test_less_evidence_never_clears():
    rig = Rig()
    both, one = frozenset({"heel", "speed"}), frozenset({"heel"})
    rig.run(3, True, both)
    assert rig.run(99, None) == rig.run(99, False, one) == "unacknowledged"
    assert "cannot be checked" in rig.alert.current_text()
    assert rig.run(5, False, both) == "rectified"


def test_a_disabled_alert_still_keeps_its_panel_from_saying_ok():
    rig = Rig(enabled=False)
    assert (rig.run(50, True), rig.board.troubles()) == ("normal", {"roll": "pending"})


def test_declarations_suit_the_central_alert_system():
    kinds = ALERT_KINDS.values()
    assert len({kind.number for kind in kinds}) == len(kinds)
    assert all(len(kind.title) <= 16 and 10_000 <= kind.number <= 9_999_999 for kind in kinds)


ALLOWED = {
    "raised": ({"normal", "rectified"}, {"unacknowledged", "active"}),
    "cleared": (
        {"unacknowledged", "silenced", "acknowledged", "transferred", "active"},
        {"rectified", "normal"},
    ),
    "acknowledged": (
        {"unacknowledged", "silenced", "transferred", "rectified"},
        {"acknowledged", "normal"},
    ),
    "silenced": ({"unacknowledged"}, {"silenced"}),
    "unsilenced": ({"silenced"}, {"unacknowledged"}),
    "repeated": ({"unacknowledged"}, {"unacknowledged"}),
    "transferred": ({"unacknowledged", "silenced", "acknowledged"}, {"transferred"}),
}
STEPS = st.lists(
    st.sampled_from(["acknowledge", "silence", "transfer", "restart"])
    | st.tuples(st.integers(1, 40), st.sampled_from([True, False, None])),
    max_size=30,
)


@pytest.mark.parametrize("priority", Priority)
@given(STEPS)
def test_the_state_machine(priority, steps):
    rig, state, seen = Rig(priority), "normal", True
    for step in steps:
        was_present = rig.alert.present
        if step == "restart":
            carried, rig = rig.board.carry(), Rig(priority)
            rig.board.restore(carried)
        elif isinstance(step, str):
            getattr(rig.alert, step)()
        else:
            rig.run(*step)
            assert (
                rig.alert.present
                or step[1] is False
                or not (was_present or (step[1] and step[0] >= 3))
            )
            assert rig.alert.state != "silenced" or step[0] < 30
        for change in rig.board.changes:
            before, after = ALLOWED[change.event]
            assert state in before and change.state in after and 1 <= change.revision <= 99
            state = change.state
            seen = change.event in ("acknowledged", "transferred") or (
                seen and change.event != "raised"
            )
        rig.board.changes.clear()
        assert rig.alert.state == state
        assert bool(rig.board.listed()) == (state != "normal")
        assert seen or state != "normal" or priority is Priority.CAUTION
