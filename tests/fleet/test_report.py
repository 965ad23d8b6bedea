"""What the shore is told of each ship."""

import gzip
from pathlib import Path

import pytest

from rig.ashore import SOON_AFTER, rows, sailed
from rig.cli import answer, keelwatch, refusal
from rig.live import query

ENGINE = "[resistance]\npropulsive_efficiency = 0.5\nfuel_g_kwh = 200\n"


def exported(tmp_path, *arguments, **options):
    log = sailed(tmp_path / f"ship{len(list(tmp_path.iterdir()))}", *arguments, **options)
    result = keelwatch("export", log, "--format", "parquet", "--out", tmp_path / "shore")
    assert result.code == 0, result.err
    return log


def test_its_figures_are_those_of_her_log(tmp_path):
    log = exported(tmp_path, extra=ENGINE)
    (ship,) = answer("fleet", tmp_path / "shore", *SOON_AFTER)["ships"]
    least = "SELECT min(gm_m), min(clearance_m), sum(effective_power_kW) / 3600 FROM states"
    ((gm, clearance, kwh),) = query(log, least)
    assert (ship["name"], ship["last_heard"]) == ("Box", "2026-01-01T00:39:59.000Z")
    assert (ship["on_watch_s"], ship["alerts"], ship["standing"]) == (2399, 2, [])
    assert ship["alerts_per_day"] == pytest.approx(2 * 24 * 60 / 40, abs=0.1)
    assert (ship["least_gm_m"], ship["least_clearance_m"]) == (gm, clearance)
    assert (ship["worst_roll_deg"], ship["distance_nm"]) == (1, round(4 * 40 / 60, 1))
    ((fuel,),) = rows(tmp_path / "shore", "SELECT sum(fuel_t) FROM minutes")
    assert fuel == pytest.approx(kwh / 0.5 * 200e-6, rel=0.01) and fuel > 0.005
    assert ship["fuel_t"] == round(fuel, 2)
    (later,) = answer("fleet", tmp_path / "shore", "--from", "2026-01-01T00:10")["ships"]
    assert later["alerts"] == 1


def test_a_silent_ship_is_unknown_and_keeps_her_standing_alarm(tmp_path):
    exported(tmp_path, "Aground", 6)
    exported(tmp_path, "Well", 4)

    def statuses(at):
        ships = answer("fleet", tmp_path / "shore", "--at", at)["ships"]
        return [(ship["status"], [a["key"] for a in ship["standing"]]) for ship in ships]

    assert statuses("2026-01-01T01:00") == [("alarm", ["clearance_low"]), ("normal", [])]
    assert statuses("2026-01-01T07:00") == [("unknown", ["clearance_low"]), ("unknown", [])]
    assert statuses("2025-12-31T12:00")[1] == ("unknown", [])  # her clock is ahead


def test_a_name_is_only_text_in_a_path_a_query_and_a_page(tmp_path):
    names = [
        "../../up",
        "O'Hara\"; DROP TABLE minutes;--",
        "<script>$\\x$",
        "Æ*[ø]%2F",
        "..",
        "007",
    ]
    for name in names:
        exported(tmp_path, name, 1)
    shore, page = tmp_path / "shore", tmp_path / "fleet.html"
    assert {path.parents[2] for path in tmp_path.rglob("*.parquet")} == {shore}
    report = answer("fleet", shore, "--out", page)
    assert [(s["name"], s["on_watch_s"]) for s in report["ships"]] == [
        (n, 59) for n in sorted(names)
    ]
    text = page.read_text()
    assert "&lt;script&gt;" in text and "<script" not in text and "<svg" in text
    assert "O'Hara" in keelwatch("fleet", shore).out


def test_questions(tmp_path):
    exported(tmp_path, minutes=1)
    shore = tmp_path / "shore"
    assert rows(shore, "SELECT count(key) FROM alerts") == [(0,)]
    assert rows(shore, "SELECT min(time) FROM states") == [("2026-01-01T00:00:01",)]
    assert "The views are: alerts, commands, minutes, states" in refusal(
        "fleet", shore, "--sql", "SELECT * FROM ships"
    )
    assert "no such folder" in refusal("fleet", tmp_path / "none")


def test_a_log_of_the_first_release_goes_ashore(tmp_path):
    packed = Path(__file__).parents[1] / "released/d2db60b/voyage.db.gz"
    (log := tmp_path / "voyage.db").write_bytes(gzip.decompress(packed.read_bytes()))
    keelwatch("export", log, "--format", "parquet", "--out", tmp_path / "shore")
    (ship,) = answer("fleet", tmp_path / "shore", *SOON_AFTER)["ships"]
    assert (ship["on_watch_s"], ship["status"]) == (239, "alarm")
