import numpy as np
import pytest

from rig.bench import Bench
from rig.signals import noisy, ramp, wave


def in_alarm(box, speed=2):
    """She has come slowly on to a shoal, with 0.5 m under her."""
    shoaling = noisy(ramp(0, 2, 200, 0.5), 0.03, 1)
    bench = Bench(box).run(240, depth=shoaling, speed=speed, heel=0)
    assert "clearance_low" in bench.standing
    return bench


@pytest.mark.parametrize(
    ("reading", "doubt"),
    [(noisy(1.0, 0.06, 1), "second_echo"), (99.9, "false_deep"), (noisy(7, 0.1, 1), "false_deep")],
)
def test_a_step_never_clears_the_alarm_nor_does_a_restart(box, reading, doubt):
    bench = in_alarm(box).run(600, depth=reading, speed=2, heel=0)
    for after in (bench, bench.restarted()):
        after.run(100, depth=reading, speed=2, heel=0)
        assert "clearance_low" in after.standing and doubt in after.doubts
    bench.command("confirm", subject="depth").run(40, depth=reading, speed=2, heel=0)
    assert not bench.standing


def test_a_second_echo_that_noise_spreads_over_three_pings(box):
    bench = in_alarm(box)
    for depth in (0.5, 0.5, 0.5, 0.6, 0.8):
        bench.run(1, depth=depth, speed=2, heel=0)
    assert bench.run(60, depth=noisy(1, 0.06, 1), speed=2, heel=0).doubts == {"second_echo"}


@pytest.mark.parametrize(("false", "doubt"), [(1.0, "second_echo"), (9, "false_deep")])
@pytest.mark.parametrize("pings", [2, 4])
def test_nor_does_a_step_that_the_sounder_averages_over_a_few_pings(box, false, doubt, pings):
    reading = noisy(ramp(240, 0.5, 240 + pings, false), 0.03, 1)
    bench = in_alarm(box, speed=6).run(900, depth=reading, speed=6, heel=0)
    assert "clearance_low" in bench.standing and bench.doubts == {doubt}


def test_a_second_echo_from_long_ago_is_remembered_when_she_shoals(box):
    true = ramp(1000, 4, 1600, 0.8)
    reading = noisy(lambda t: true(t) * (2 if t > 100 else 1), 0.04, 1)
    assert not Bench(box).run(900, depth=reading, speed=6, heel=0).doubts
    assert Bench(box).run(1600, depth=reading, speed=6, heel=0).doubts == {"second_echo"}


@pytest.mark.parametrize("slope", [1 / 100, 1 / 40, 1 / 5])
def test_a_real_bank_clears_it(box, slope):
    bank = noisy(ramp(240, 0.5, 240 + 4 / slope / 2.5, 4.5), 0.03, 1)
    bench = in_alarm(box, speed=5).run(200, depth=bank, speed=5, heel=0)
    assert (bench.standing, bench.doubts, bench.raised("sensor_doubted")) == (set(), set(), [])


def test_on_the_second_echo_the_true_shoaling_is_still_followed(box):
    true = ramp(0, 3, 600, 0.2)
    bench = Bench(box).run(560, depth=lambda t: true(t) * (2 if t > 100 else 1), speed=2, heel=0)
    assert bench.state["clearance"]["sounding_m"] == pytest.approx(true(560), abs=0.03)
    assert "clearance_low" in bench.standing
    assert not bench.run(10, depth=true, speed=2, heel=0).doubts


def test_the_end_of_the_range_is_no_depth_but_a_cliff_is_believed_after_a_minute(box):
    def after(reading):
        bench = Bench(box).run(90, depth=noisy(6, 0.1, 1), speed=6, heel=0)
        assert (
            bench.run(30, depth=reading, speed=6, heel=0).state["status"]["clearance"] == "unknown"
        )
        bench.run(200, depth=reading, speed=6, heel=0)
        return bench.sounds, bench.state["status"]["clearance"]

    assert after(99.9) == (["sensor_doubted"], "unknown")
    assert after(noisy(25, 0.1, 1)) == ([], "normal")


def test_a_stray_deep_echo_does_not_make_a_lost_bottom_harmless(box):
    bench = Bench(box).run(60, depth=1.5, speed=5, heel=0).run(4, depth=60, speed=5, heel=0)
    assert "sensor_lost" in bench.run(10, depth="", speed=5, heel=0).sounds


def in_wash(true, seed):
    """A quarter of the time no bottom, and a sixth of it bubbles, in bursts."""
    rng, spells = np.random.default_rng(seed), []
    while len(spells) < 2000:
        spells += ["clear"] * rng.integers(5, 40)
        spells += ["lost"] * rng.integers(0, 20) + ["bubbles"] * rng.integers(0, 13)
    echo = {"clear": noisy(true, 0.04, 1), "lost": lambda t: ""}
    echo["bubbles"] = lambda t: round(rng.uniform(0.1, 1.2), 1)
    return lambda t: echo[spells[int(t)] if t > 30 else "clear"](t)


@pytest.mark.parametrize("seed", range(5))
def test_wash_is_quiet_but_a_shoal_shows_through_it(box, seed):
    bench = Bench(box).run(1200, depth=in_wash(3, seed), speed=-1.5, heel=0)
    assert bench.sounds == [] and len(bench.raised()) == 1
    assert bench.state["status"]["clearance"] != "normal"
    bench = Bench(box).run(1200, depth=in_wash(ramp(300, 3, 1200, 0), seed), speed=-1.5, heel=0)
    assert 960 < bench.raised("clearance_low")[0].time < 1080  # the limit is passed at 1,020 s


def test_a_bottom_that_stays_lost_in_wash_sounds_after_a_minute(box):
    bench = Bench(box).run(30, depth=3, speed=-1).run(55, depth="", speed=-1)
    assert (bench.standing, bench.sounds) == ({"sensor_lost"}, [])
    assert bench.run(10, depth="", speed=-1).sounds == ["sensor_lost"]


@pytest.mark.parametrize(("lock", "expected"), [(15, []), (40, ["clearance_low"])])
def test_an_echo_out_of_the_deep_must_last(box, lock, expected):
    sea = {"speed": 5, "heel": 0}
    bench = Bench(box).run(30, depth=150, **sea).run(300, depth="", **sea)
    assert bench.run(lock, depth=0.5, **sea).sounds == expected
    assert expected or bench.run(200, depth="", **sea).sounds == []


@pytest.mark.parametrize("slope", [1 / 25, 1 / 50, 1 / 400])
def test_a_rising_bottom_is_warned_of_well_before_the_alarm(box, slope):
    seconds = 12 / slope / 5.14
    depth = noisy(ramp(200, 12, 200 + seconds, 0), 0.04, 1)
    bench = Bench(box).run(200 + int(seconds), depth=depth, speed=10, heel=0)
    warning, alarm, *_ = bench.raised()
    assert "the bottom is rising" in warning.text and warning.time > 200
    assert alarm.kind.key == "clearance_low" and alarm.time - warning.time > 20


@pytest.mark.parametrize("length", [60, 150, 400])
def test_sand_waves_are_no_trend(box, length):
    depth = noisy(wave(1.0, length / 4.1, about=3.5), 0.04, 1)
    assert Bench(box).run(1200, depth=depth, speed=8, heel=0).raised() == []


def test_very_long_sand_waves_sound_at_most_once(box):
    depth = noisy(wave(2.0, 1200 / 5.14, about=4.5), 0.04, 1)
    assert len(Bench(box).run(2400, depth=depth, speed=10, heel=0).sounds) <= 1
