"""Two draft surveys in the browser, over a restart, and their form."""

import json
import signal

from playwright.sync_api import expect
from pytest import approx

from keelwatch.daemon.log.reader import last_mark, open_voyage
from rig import cli, loaded, paper
from rig.bench import sentences
from rig.live import Keelwatch, UdpSensors, free_port
from rig.loaded import tank
from rig.page import PHONE, SHRUNK, UNTIDY, enter, reading, touch

STOPPED = "Failed to load|WebSocket"


def type_marks(page, density, **drafts):
    for station, draft in drafts.items():
        for side in ("port", "starboard"):
            enter(page, f"{station} {side}, m", draft)
    enter(page, "Water density, t/m³", density)


def test_the_whole_job_on_two_screens(tmp_path, keep, screen):
    udp, port = keep(UdpSensors(lambda: sentences(heel=0, speed=0))), free_port()
    asks = f'[draft_survey]\n{udp.toml}[display]\nlisten = "127.0.0.1:{port}"\n'
    ship = loaded.ship_file(tmp_path, asks)
    service = keep(Keelwatch(tmp_path, port, "run", ship)).ready()
    service.command("condition", items=[tank("C1", percent=100), tank("FO", mass_t=100)])
    page = screen(service.url, 1280, 800, expected=STOPPED)
    touch(page, "Survey")
    touch(page, "First survey")
    type_marks(page, "1.025", Forward="2", Midship="2.3", Aft="2.6")
    expect(page.get_by_label("Ballast, t")).to_have_attribute("placeholder", "tanks: 410.0")
    touch(page, "Apply")
    expect(reading(page, "Constant")).to_have_text("105.0")
    with page.expect_download() as saved:
        touch(page, "Save first")
    saved.value.save_as(first := tmp_path / "first.json")

    service.stop(signal.SIGTERM)
    service.start()
    phone = screen(f"{service.ready().url}/#survey", *PHONE, expected=STOPPED)
    touch(phone, "Second survey")
    type_marks(phone, "1.000", Forward="6", Midship="6", Aft="6")
    enter(phone, "Ballast, t", "0")
    touch(phone, "Apply")
    expect(reading(page, "Cargo loaded")).to_have_text("7\u202f695.0")
    assert page.evaluate(UNTIDY) == phone.evaluate(UNTIDY) == phone.evaluate(SHRUNK) == []
    page.pdf(path=tmp_path / "form.pdf", format="A4")
    signed = paper.signed_page(tmp_path / "form.pdf", "Box: draft survey")
    words = "Cargo loaded: 7 695.0 t", "Nothing in the survey is doubted", "Surveyor", "12,000.0"
    assert paper.missing(signed, *words) == [] and "Page 1 of" in signed
    assert signed.index("Deductions, t") < signed.index("Place and date")
    second = "--fwd", "6,6", "--mid", "6,6", "--aft", "6,6", "--density", 1, "--deduct", "fuel=100"
    assert cli.answer("draft-survey", ship, *second, "--first", first)["cargo_t"] == approx(7695)
    touch(page, "History")
    expect(page.locator(".history")).to_contain_text("Draft survey, first: forward 2 / 2 m")
    expect(page.locator(".history")).to_contain_text("Draft survey, second: forward 6 / 6 m")

    live = service.state["draft_survey"]
    service.stop(signal.SIGTERM)
    assert (
        cli.answer("replay", service.db, "--db", tmp_path / "again.db")["refused_commands"]["count"]
        == 0
    )
    with open_voyage(tmp_path / "again.db") as voyage:
        state = json.loads(last_mark(voyage.db).state)
    assert state["monitors"]["draft_survey"]["surveys"] == live["kept"]
