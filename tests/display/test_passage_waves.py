"""A passage in a sea, in real Chromium."""

from itertools import cycle

from playwright.sync_api import expect

from rig import ships
from rig.bench import sentences
from rig.live import UdpSensors
from rig.page import UNTIDY, alert, touch
from rig.passages import fix, passage_file
from rig.wave_legs import SWELL


def test_the_view_says_which_allowance_is_used(daemon, screen, keep, tmp_path, monkeypatch):
    monkeypatch.setattr(ships, "BOX", ships.BOX.replace("[hull]", "service_speed_kn = 12\n[hull]"))
    north, steady = cycle([100] * 30 + [125] * 30), sentences(heel=0, speed=8, ground=8, depth=20)
    udp = keep(UdpSensors(lambda: [*steady, fix(next(north))]))
    (folder := tmp_path / "laptop").mkdir()
    legs = [(0.5, {"depth_m": 20, "wave_allowance_m": 5}), (1, {"depth_m": 8})]
    passage = passage_file(folder, legs, SWELL)
    quicker = "[alerts.waves_ahead]\ndelay_s = 1\nclear_delay_s = 1\n"
    service = daemon(f"{quicker}{udp.toml}[motions]\n[passages]", timeout_s=30)
    page = screen(f"{service.url}/#passage", 1280, 800)
    touch(page, "Load")
    page.get_by_label("Send files").set_input_files([folder / "route.csv", passage])
    expect(page.locator("select")).to_have_value("passage.toml")
    touch(page, "Apply")
    table = page.locator(".legs")
    expect(table).to_contain_text("wave allowance 5.00 m, typed")
    expect(table).to_contain_text("m, predicted for swell 1.5 m, 14 s, from 000° (as given)")
    expect(alert(page, "waves_ahead")).to_be_visible()
    expect(page.locator(".ahead")).to_contain_text("Waves, typed")
    assert page.evaluate(UNTIDY) == []

    page.locator("[data-action=leg_more][data-number='2']").click()
    page.get_by_label("It is sheltered from the sea").check()
    touch(page, "Apply")
    expect(table).to_contain_text("sheltered")
    expect(table.locator(".chip")).to_have_text("Passes")
