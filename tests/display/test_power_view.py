"""The Power view in real Chromium."""

import pytest
from playwright.sync_api import expect

from rig import ships
from rig.bench import sentences
from rig.engines import CURVE, FORMULAS, ONE, TWINS, bus_fuel, power, rpm
from rig.live import Keelwatch, UdpSensors, free_port
from rig.page import PHONE, SHRUNK, UNTIDY, reading

STEADY = "heel_hz = 1\n[[leg]]\nduration_s = 9000\nspeed_kn = 11\npower_share = {}\n"


@pytest.fixture
def engines(keep):
    said = [bus_fuel(400), rpm(80), power(1900)]
    udp = keep(UdpSensors(lambda: [*sentences(heel=0, speed=10, depth=500), *said]))
    udp.said = said
    return udp


def tidy(screen, url):
    bridge, phone = screen(f"{url}/#power", 1280, 800), screen(f"{url}/#power", *PHONE)
    for page in (bridge, phone):
        expect(page.locator(".trends .drawing").first).to_be_visible()
        assert page.evaluate(UNTIDY) == []
    assert phone.evaluate(SHRUNK) == []
    return bridge


def test_the_formulas_are_shown_as_a_range(daemon, engines, screen):
    page = tidy(screen, daemon(engines.toml + FORMULAS, timeout_s=30).url)
    expect(page.locator(".facts tr", has_text="Brake power")).to_contain_text(" to ")
    expect(page.locator(".facts")).to_contain_text("11 to 15 % out")
    assert page.locator(".measured").count() == 0


def test_measurements_with_no_curve_point_to_learn(daemon, engines, screen):
    page = tidy(screen, daemon(engines.toml + ONE + FORMULAS, timeout_s=30).url)
    expect(page.locator(".measured tr", has_text="Power, kW")).to_contain_text("1\u202f900")
    expect(page.locator(".measured")).to_contain_text("keelwatch learn")
    expect(page.locator(".verdict")).to_contain_text("10 minutes of steady running")


def test_a_silent_engine_is_named_and_the_sum_is_blank(daemon, engines, screen):
    page = tidy(screen, daemon(engines.toml + TWINS + CURVE, timeout_s=30).url)
    expect(page.locator(".measured .note")).to_contain_text("engine stbd is not heard")
    expect(page.locator(".measured tr", has_text="Fuel").locator("td").first).to_have_text("– –")
    expect(reading(page, "Expected power")).to_have_text("2\u202f000")


def test_power_above_the_range_is_told_in_words_with_no_alert(tmp_path, keep, screen):
    ship, port = ships.box_file(tmp_path, ONE + CURVE), free_port()
    scenario = ships.write(tmp_path, STEADY.format(2), "steady.toml")
    options = "--ship", ship, "--speed", 100, "--listen", f"127.0.0.1:{port}", "--no-browser"
    service = keep(Keelwatch(tmp_path, port, "demo", scenario, *options)).ready()
    page = screen(f"{service.url}/#power", 1280, 800)
    expect(page.locator(".verdict.outside")).to_contain_text("above the range", timeout=120_000)
    expect(page.locator(".measured circle.now")).to_be_visible()
    assert "foul" not in page.locator("main").inner_text().lower()
    assert service.state["alerts"] == []
    tidy(screen, service.url)
