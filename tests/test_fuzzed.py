"""What fuzzing has found, and the seeds that it starts from."""

import pytest

from rig.bench import Bench, nmea
from rig.parsers import TARGETS

FOUND = [
    ("sentence", b"$CAACN,,KLW,0\x00\x00"),
    ("log", b"\\c:1600000002\\$SDDPT,3,,*48\x01\x00"),
    ("offsets", b"T\n***\nH\nW\n1"),
]
SEEDS = [(name, seed.encode()) for name, (_, seeds) in TARGETS.items() for seed in seeds]


@pytest.mark.parametrize(("target", "data"), FOUND + SEEDS, ids=lambda value: str(value)[:20])
def test_it_is_read_or_refused(target, data, tmp_path):
    """Each target asserts that nothing failed, and lets any unexpected exception through."""
    TARGETS[target][0](data, tmp_path)


def test_a_sentence_padded_with_zero_bytes_is_read(box):
    found = Bench(box).run(2, nmea("HEHDT,12,T") + "\0\0").state["sensors"]
    assert found["quantities"]["heading_deg"]["value"] == 12
