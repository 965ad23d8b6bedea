"""The expected roll in real Chromium, against `keelwatch run`."""

import pytest
from playwright.sync_api import expect

from rig.bench import nmea, sentences
from rig.live import Keelwatch, UdpSensors, free_port
from rig.page import PHONE, SHRUNK, UNTIDY, touch
from rig.ships import example_file

SEA = {"height_m": 4, "period_s": 16, "from_deg": 90}
BAND = '[data-label="Significant"]'
SHADES = "[...document.querySelectorAll('.cell')].map((c) => Number(c.classList[1].at(-1)))"


@pytest.fixture
def service(tmp_path, keep, bulk_carrier):
    """The session has already cached the ship's table of motions."""
    udp = keep(UdpSensors(lambda: [*sentences(heel=0, speed=12, depth=500), nmea("HEHDT,0.0,T")]))
    port = free_port()
    ship = example_file(
        tmp_path / "ship", "bulk-carrier", f'{udp.toml}[display]\nlisten = "127.0.0.1:{port}"\n'
    )
    return keep(Keelwatch(tmp_path, port, "run", ship)).ready()


def test_the_band_the_switch_and_a_touched_course(service, screen):
    page = screen(f"{service.url}/#roll", 1280, 720)
    expect(page.locator(".expected")).to_contain_text("No sea is entered")
    expect(page.locator(BAND)).to_have_text("– –")
    assert page.locator(".cell").count() == 0
    service.command("sea_state", **SEA)
    expect(page.locator(".cell")).to_have_count(9 * 36)
    expect(page.locator(".expected")).to_contain_text("not validated")
    expect(page.locator(".expected")).to_contain_text("to port")
    expect(page.locator("path.danger")).to_have_count(1)
    here = page.locator(BAND).inner_text()
    page.locator('.cell[data-course="0"][data-knots="12"]').click()
    expect(page.locator("p.touch")).to_contain_text("000°, 12 kn, in a zone: resonant roll")
    expect(page.locator("p.touch")).to_contain_text(f"Without tank {here}")
    without = sum(page.evaluate(SHADES))
    touch(page, "With tank")
    expect(page.locator(".polar")).to_contain_text("IF tank filled")
    assert sum(page.evaluate(SHADES)) < without
    assert page.locator(BAND).inner_text() == here
    assert page.evaluate(UNTIDY) == []
    service.command("tank", in_use=True)
    expect(page.get_by_role("button", name="With tank (now)")).to_have_attribute(
        "aria-pressed", "true"
    )
    assert page.evaluate(UNTIDY) == []
    phone = screen(f"{service.url}/#roll", *PHONE, touch=True)
    phone.locator('.cell[data-course="90"][data-knots="14"]').tap()
    expect(phone.locator("p.touch")).to_contain_text("090°, 14 kn")
    assert phone.evaluate(UNTIDY) == phone.evaluate(SHRUNK) == []


def test_each_part_of_the_sea_has_its_arrow_and_its_zones(service, screen):
    """Waves of 9 s are met twice to a roll at about 8 kn into them."""
    swell = {"height_m": 3.5, "period_s": 9, "from_deg": 330}
    service.command("sea_state", **SEA, swells=[swell])
    page = screen(f"{service.url}/#roll")
    expect(page.locator("path.waves")).to_have_count(2)
    east, north_west = page.locator("path.waves").evaluate_all("a => a.map((e) => e.getBBox().x)")
    assert north_west < 145 < east
    expect(page.locator(".polar svg")).to_contain_text("3.5 m")
    expect(page.locator(".polar .note")).to_contain_text("5.3 m, 2 parts")
    page.locator('.cell[data-course="330"][data-knots="8"]').click()
    expect(page.locator("p.touch")).to_contain_text("parametric roll")
    page.locator('.cell[data-course="210"][data-knots="8"]').click()
    expect(page.locator("p.touch")).to_contain_text("210°")
    expect(page.locator("p.touch")).not_to_contain_text("parametric roll")


def test_a_ship_without_motions_keeps_its_view(daemon, sensors, screen):
    service = daemon(sensors.toml, timeout_s=30)
    service.command("sea_state", **SEA, relative=True)
    page = screen(f"{service.url}/#roll")
    expect(page.locator("path.waves")).to_have_count(1)
    assert page.locator(".expected, .cell, .switch, .swatch, p.touch").count() == 0
