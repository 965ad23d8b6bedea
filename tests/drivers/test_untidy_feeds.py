"""What real talkers and loggers do to sentences."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from keelwatch.config.links import Mapping, Recording
from keelwatch.drivers.codecs.datagrams import Joiner
from keelwatch.drivers.codecs.decoder import Decoder
from keelwatch.drivers.codecs.framing import LineSplitter
from keelwatch.drivers.codecs.log_lines import split_line
from keelwatch.drivers.codecs.readings import Doubtful
from rig import ships
from rig.bench import Bench, nmea
from rig.cli import answer, refusal

DEPTH = nmea("SDDPT,12.5,0.0")
TEN = 1_772_359_200  # 2026-03-01T10:00Z
HERS, OTHER = "vessels.urn:mrn:imo:mmsi:999000001", "vessels.urn:mrn:signalk:uuid:"


def read(*lines, **settings):
    """What the last line gives."""
    decoder = Decoder(Recording(**settings))
    return dict([decoder.decode("", line) for line in lines][-1][0][2] or ())


def delta(context, **update):
    values = [{"path": "environment.depth.belowKeel", "value": 4}]
    return json.dumps({"context": context, "updates": [{"values": values, **update}]})


@pytest.mark.parametrize(
    "form",
    [
        "03/01/2026,10:00:00.250,{}",
        '2026-03-01T10:00:00.250Z,NMEA0183,,"{}"',
        "01.03.2026 10:00:00,25;COM3;{};OK",
        "17\t2026-03-01\t10:00:00.25\t{}",
        "[3/1/2026 10:00:00.25 AM] <sounder> {}",
        "{},1772359200.25",
    ],
)
def test_the_time_and_the_sentence_among_other_columns(form):
    assert split_line(form.format(DEPTH)) == (TEN + 0.25, DEPTH)


def test_a_file_with_nothing_understood_exits_2(tmp_path):
    told = refusal("replay", ships.write(tmp_path, "a,b\n1,2\n" * 9, "a.csv"))
    assert "nothing in it was understood" in told and "baud" not in told


@given(st.lists(st.sampled_from(["", "\r\n", "$"]), min_size=1, max_size=6), st.integers(1, 40))
def test_a_sentence_ends_at_its_checksum(between, size):
    stream, splitter = "".join(gap + DEPTH for gap in between).encode(), LineSplitter()
    found = [
        s for at in range(0, len(stream), size) for s in splitter.split(stream[at : at + size])
    ]
    assert found == [(DEPTH, True)] * len(between)


@given(st.integers(1, len(DEPTH) - 1), st.booleans())
def test_a_sentence_over_two_datagrams_is_whole_or_refused(cut, lost):
    joiner, whole = Joiner(), f"{DEPTH}\r\n".encode()
    sent = [whole, whole[:cut], *[whole[cut:]] * (not lost), whole]
    lines = b"".join(map(joiner.take, sent)).decode().split()
    assert lines == [DEPTH, f"{DEPTH[:cut]}*" if lost else DEPTH, DEPTH]


def test_a_sender_with_neither_checksums_nor_line_ends():
    joiner = Joiner()
    said = joiner.take(b"$SDDPT,1.5,") + joiner.take(b"$SDDPT,1.6,") + joiner.release()
    assert said == b"$SDDPT,1.5,\n$SDDPT,1.6,\n"


def test_sentences_that_run_together_in_a_file(tmp_path):
    text = "".join(f"{TEN + n} {nmea('IIMTW,12,C')}{DEPTH}${DEPTH}\n" for n in range(9))
    found = answer("replay", ships.write(tmp_path, text, "a.log"))
    assert (found["quantities"]["depth_below_transducer_m"]["count"], found["rejected"]) == (18, 0)


def test_one_clock_is_kept_and_only_its_valid_fixes(tmp_path):
    lines = []
    for n in range(300):
        clock, status = (f"10{n // 60:02}{n % 60:02}", "A") if n % 50 != 9 else ("000001", "V")
        lines += [f"IIGLL,1,N,1,W,10{n // 60:02}00,A,A", f"GPRMC,{clock},{status},,,,,8,,010326,,"]
    log = ships.write(tmp_path, "\n".join(map(nmea, lines)), "a.log")
    assert answer("replay", log)["duration_s"] == pytest.approx(299, abs=1)


@pytest.mark.parametrize(("offset", "metres"), [("-1.-3", -1.3), ("0.-3", -0.3)])
def test_a_minus_sign_written_twice(offset, metres):
    assert read(nmea(f"SDDPT,1.6,{offset},"))["sounder_offset_m"] == metres


def test_an_unreadable_offset_takes_the_depth_with_it():
    depth = read(nmea("SDDPT,1.6,-1.x,"))["depth_below_transducer_m"]
    assert depth != depth


@pytest.mark.parametrize(("field", "scale"), [(3, 1.0), (1, 0.3048)])
def test_a_mapped_field_is_not_also_read_the_standard_way(field, scale):
    mapping = Mapping(sentence="DBS", field=field, quantity="depth_below_keel_m", scale=scale)
    found = read(nmea("GPDBS,11.483,f,3.5,M,,F"), map=[mapping])
    assert found == {"depth_below_keel_m": pytest.approx(3.5, abs=1e-3)}


def test_impossible_values_are_not_in_the_summary(tmp_path):
    text = "\n".join(nmea(f"SDDPT,{depth},") for depth in (45, 42_949_672.92, 45))
    found = answer("replay", ships.write(tmp_path, text, "a.log"))["quantities"]
    assert found["depth_below_transducer_m"]["mean"] == 45


def test_a_sensors_own_flags():
    motion = read(nmea("PSXN,20,0,2,1,0"), nmea("PSXN,23,1,2,3,4"))
    assert (motion["heave_m"], type(motion["heading_deg"])) == (None, Doubtful)
    assert type(motion["heel_deg"]) is float
    for simulated in ("GPGGA,1,10,N,10,W,8,,,,,,,,", "GPGLL,10,N,10,W,1,A,S"):
        assert type(read(nmea(simulated))["latitude_deg"]) is Doubtful


def test_another_vessels_depth_is_not_hers():
    hello = json.dumps({"self": f"{OTHER}1", "version": "2", "timestamp": "2026-03-01T10:00:00Z"})
    assert read(delta(HERS), signalk_context=HERS) and read(hello, delta(f"{OTHER}1"))
    assert not read(delta(f"{OTHER}2"), signalk_context=HERS)
    assert not read(hello, delta(f"{OTHER}2"))
    assert not read(hello, delta(f"{OTHER}1", timestamp="2026-02-01T00:00:00Z"))  # from its cache
    assert type(read(delta(f"{OTHER}1"))["depth_below_keel_m"]) is float
    assert type(read(delta(f"{OTHER}2"), delta(f"{OTHER}1"))["depth_below_keel_m"]) is Doubtful


@pytest.mark.parametrize("metres", [2, -2])
def test_a_signal_k_offset_to_the_keel_is_taken_off(metres, box):
    def said(path, value):
        values = [{"path": f"environment.depth.{path}", "value": value}]
        return json.dumps({"updates": [{"$source": path[:3], "values": values}]})

    bench = Bench(box).run(1, said("transducerToKeel", metres), speed=0, heel=0)
    bench.run(30, said("belowTransducer", 2.4), speed=0, heel=0)
    assert bench.state["clearance"]["clearance_m"] == pytest.approx(0.4)


def test_a_replay_uses_the_inputs_context(tmp_path):
    ship = ships.box_file(
        tmp_path, f'[[input]]\nkind = "udp"\nport = 1\nsignalk_context = "{HERS}"'
    )
    log = ships.write(tmp_path, f"{TEN} {delta(HERS)}", "a.log")
    assert answer("replay", log, "--ship", ship)["quantities"]["depth_below_keel_m"]["max"] == 4
