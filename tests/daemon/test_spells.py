"""Learning from a voyage log that the watch wrote."""

from contextlib import closing

from pytest import approx

from keelwatch.daemon.log.recorder import Recorder
from keelwatch.daemon.log.store import Store
from keelwatch.drivers.records import CLOCK
from rig import ships
from rig.bench import NEW_YEAR, Bench, nmea, sentences
from rig.cli import answer
from rig.engines import ONE, power, rpm
from rig.voyage import log_a_voyage


def said(second):
    """Half-hours at 8 to 12 kn. The first is in shallow water; the second has no power."""
    stage, within = divmod(second, 1800)
    knots = 8 + stage % 5 + second % 2 / 50
    kw = round(2 * knots**3 * (1.5 if stage == 0 else 1), 1)
    heading = 10 + 60 * (stage == 2) * min(max((within - 960) / 120, 0), 1)
    lines = [rpm(round(10 * knots, 1)), nmea(f"HEHDT,{heading:.1f},T"), *[power(kw)] * (stage != 1)]
    return lines + sentences(speed=knots, depth=(3 if stage == 0 else 200) + second % 3 / 10)


def test_steady_spells_in_deep_water_give_the_law(tmp_path):
    ship, log = ships.box(tmp_path, ONE), tmp_path / "voyage.db"
    recorder = Recorder(Bench(ship).watch)
    recorder.feed([(0.0, CLOCK, "", repr(NEW_YEAR))])
    with closing(Store(log, durable=False)) as store:
        for second in range(9 * 1800):
            recorder.feed([(second + 0.25, "test", "", line) for line in said(second)])
            if second % 300 == 299:
                store.write([recorder.cut()])
    found = answer("learn", ship.origin, log)
    assert found["found"], found
    curve, left_out = found["curve"], found["left_out"]
    assert curve["speed_exponent"] == approx(3, abs=0.02) and found["error_percent"] < 1
    assert curve["power_kw"] == approx(2 * curve["speed_kn"] ** 3, rel=0.01)
    assert left_out["turning"] == 1 and left_out["no power"] >= 5 and left_out["shallow water"] >= 4


def test_a_log_with_no_engine_says_so(tmp_path):
    log = log_a_voyage(tmp_path / "voyage.db", ships.box(tmp_path), minutes=6)
    found = answer("learn", "trawler", log)
    assert found["toml"] is None and "no power or fuel" in found["lacking"][0]
    assert "not of" in found["reasons"][-1]
