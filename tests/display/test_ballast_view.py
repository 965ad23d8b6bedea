"""Find ballast in real Chromium, with the real service and solver, on the example bulk carrier."""

import os
import re
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from rig import ships
from rig.bench import sentences
from rig.live import QUICK, Keelwatch, UdpSensors, free_port, query, request, until
from rig.page import PHONE, SHRUNK, UNTIDY, alert, enter, reading, touch
from rig.paper import missing, pages_of, signed_page
from rig.sweeps import long

SOLVED = 120_000  # ms; the solver gives way to all else on the machine


@pytest.fixture
def carrier(tmp_path, keep):
    """With `start`, that condition is live."""

    def serve(start="ballast"):
        port, folder = free_port(), tmp_path / "ship"
        udp = keep(UdpSensors(lambda: sentences(heel=0, speed=0, depth=30)))
        quick = QUICK.partition("false_echo_s = 0\n")[2]
        ship = ships.example_file(folder, "bulk-carrier", udp.toml + quick)
        if start:
            text = re.sub(r"(?s)\[loading\].*?\n\n", "", ship.read_text())
            ship.write_text(f'{text}[spaces]\ncondition = "conditions/{start}.csv"\n')
        running = keep(Keelwatch(folder, port, "run", ship, "--listen", f"127.0.0.1:{port}"))
        return running.ready()

    return serve


def ask(page, trim):
    touch(page, "Find ballast")
    enter(page, "Trim by the stern, m", trim)


def steps(page):
    return page.locator(".pump-steps tbody tr")


def trim_of(page):
    fwd, aft = page.locator(".arrangement .rows td").all_inner_texts()[:2]
    return float(aft.split()[0]) - float(fwd.split()[0])


def planned(page):
    expect(steps(page).first).to_contain_text("Passes", timeout=SOLVED)


def held_child(service):
    """The service's own solver, stopped by its id."""

    def solver():
        lists = Path(f"/proc/{service.process.pid}/task").glob("*/children")
        ids = (id for each in lists for id in each.read_text().split())
        return next(
            (i for i in ids if "ballast_process" in Path(f"/proc/{i}/cmdline").read_text()), 0
        )

    os.kill(child := int(until(solver, "the solver")), signal.SIGSTOP)
    return child


def test_one_press_gives_a_trial_whose_steps_print_and_outlast_a_restart(carrier, screen, tmp_path):
    service = carrier()
    page = screen(f"{service.url}/#loading", 1280, 800, expected="ERR_|WebSocket")
    ask(page, "3")
    page.get_by_label("Lock After peak").check()
    assert page.evaluate(UNTIDY) == []
    page.get_by_role("button", name="Find", exact=True).dblclick()
    planned(page)
    expect(page.locator(".arrangement h2")).to_have_text("TRIAL, not live")
    assert trim_of(page) == pytest.approx(3, abs=0.04) and page.evaluate(UNTIDY) == []
    expect(page.get_by_label("After peak: %")).to_have_value("100")
    expect(steps(page).first).to_contain_text(re.compile(r"until it is .*\d\smin"))
    assert query(service.db, "SELECT * FROM command_history") == []
    libraries = Path(f"/proc/{service.process.pid}/maps").read_text()
    assert ("/numpy/" in libraries, "/scipy/" in libraries) == (True, False)

    words = [row.locator("td").first.inner_text() for row in steps(page).all()]
    page.pdf(path=tmp_path / "plan.pdf", format="A4")
    signed_page(tmp_path / "plan.pdf", "TRIAL, not live")
    paper = " ".join(pages_of(tmp_path / "plan.pdf"))
    starts = (each[:20] for each in words)
    assert missing(paper, "Ballast for a trim of 3.00 m", "Locked: tank AP", *starts) == []

    assert missing(paper, "Least GM") == []

    expect(page.locator(".pumping")).to_contain_text("Touch Pumping before you start")
    touch(page, "Pumping")
    enter(page, "Time from now, hours", "2")
    touch(page, "Apply")
    expect(page.locator(".pumping")).to_contain_text(re.compile(r"Pumping: .* left"))
    planned(page)

    enter(page, "Crew and stores: Mass, t", "300")
    expect(page.locator(".pumping")).to_contain_text("The trial has been changed")
    expect(page.locator(".pump-steps")).not_to_contain_text("Passes")
    touch(page, "Undo")
    planned(page)
    service.stop()
    expect(alert(page, "no_contact")).to_be_visible()
    expect(page.locator(".pump-steps")).not_to_contain_text("Passes")
    service.start()
    service.ready()
    page.reload()
    planned(page)
    touch(page, "Drop the plan")
    expect(steps(page)).to_have_count(0)


def test_while_the_solver_is_held_alerts_come_and_it_ends_with_the_service(carrier, screen):
    service = carrier()
    page, other = (screen(f"{service.url}/#loading", expected="ERR_|WebSocket") for _ in "ab")
    ask(page, "3")
    ask(other, "2")
    touch(page, "Find")
    child = held_child(service)
    try:
        expect(page.locator(".outcome")).to_contain_text("The ballast is being found")
        touch(other, "Find")
        expect(other.locator(".outcome")).to_contain_text("being found for another screen")
        service.command("loading", kg_m=25)
        expect(alert(page, "gm_low")).to_be_visible()
        expect(page.get_by_role("button", name="Finding…")).to_be_disabled()
        assert service.stop(signal.SIGTERM) == 0
        assert not Path(f"/proc/{child}").exists()
    finally:
        if Path(f"/proc/{child}").exists():
            os.kill(child, signal.SIGKILL)
    expect(page.locator(".outcome")).to_contain_text("No contact")


@long
def test_a_late_answer_after_cancel_makes_no_trial(carrier, screen):
    service = carrier()
    page = screen(f"{service.url}/#loading")
    ask(page, "3")
    with page.expect_request("**/api/ballast") as sent:
        touch(page, "Find")
    touch(page, "Cancel")
    body = sent.value.post_data_json
    until(lambda: "change" in request(f"{service.url}/api/ballast", body)[1], patience=120)
    touch(page, "Find ballast")
    expect(page.get_by_label("Trim by the stern, m")).to_have_value("3")
    expect(page.locator(".arrangement h2")).to_have_text("Live condition")


@long
def test_on_a_phone_from_a_loaded_trial_with_no_answer_and_then_one(carrier, screen):
    page = screen(f"{carrier(start=None).url}/#loading", *PHONE, touch=True)
    touch(page, "Find ballast")
    expect(page.locator(".outcome")).to_contain_text("Nothing is listed aboard")
    for name in ("Cancel", "Edit or try"):
        touch(page, name)
    page.get_by_label("Saved condition").select_option("laden")
    touch(page, "Load")
    expect(page.get_by_label("Hold 1: Mass, t")).to_have_value("10700")
    expect(reading(page, "GM")).to_have_text(re.compile(r"\d"))
    ask(page, "0,5")
    enter(page, "Greatest draft, m", "9")
    touch(page, "Find")
    expect(page.locator(".conflicts")).to_contain_text("draft", timeout=SOLVED)
    expect(steps(page)).to_have_count(0)
    enter(page, "Greatest draft, m", "")
    touch(page, "Find")
    planned(page)
    assert trim_of(page) == pytest.approx(0.5, abs=0.04)
    assert page.evaluate(SHRUNK) == []
