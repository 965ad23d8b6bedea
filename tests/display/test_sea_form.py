"""The Sea form in a browser, on the real service."""

import time

from playwright.sync_api import expect

from rig import gribs, ships
from rig.bench import nmea, sentences
from rig.live import Keelwatch, UdpSensors, free_port, until
from rig.page import enter, touch
from rig.passages import fix
from rig.sweeps import long


@long
def test_a_swell_is_typed_and_a_forecast_is_sent(keep, screen, tmp_path):
    said = [*sentences(heel=0, speed=0, depth=90), fix(0), nmea("HEHDT,40.0,T")]
    udp, port, run = keep(UdpSensors(lambda: said)), free_port(), time.time() // 3600 * 3600
    ship = ships.example_file(tmp_path / "ship", "bulk-carrier", udp.toml)
    service = keep(Keelwatch(tmp_path, port, "run", ship, "--listen", f"127.0.0.1:{port}")).ready()
    page = screen(service.url, 1280, 800)
    touch(page, "Sea")
    for label, text in (("height, m", "2"), ("period, s", "15"), ("from, °", "110")):
        enter(page, f"Swell 1 {label}", text)
    expect(page.locator("dialog .changes")).to_contain_text("110°")
    touch(page, "Apply")
    until(lambda: service.state["entries"]["sea_state"])
    expect(page.locator("dialog[open]")).to_have_count(0)
    touch(page, "Sea")
    made = (gribs.sea(5, (3, 7, 20), (4, 14, 200), hour=hour, run=run) for hour in (0, 6))
    page.get_by_label("Send files").set_input_files(gribs.written(tmp_path / "stick", *made))
    expect(page.locator("dialog .changes")).to_contain_text("200°")
    touch(page, "Apply")
    until(lambda: service.state["forecast"]["name"] == "waves.grb2")
    expect(page.locator("dialog[open]")).to_have_count(0)
    touch(page, "Sea")
    expect(page.locator("dialog")).to_contain_text("This sea is from the forecast of")
    expect(page.get_by_label("Swell 1 height, m")).to_have_value("4")
