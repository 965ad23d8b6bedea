"""A dock's lift on the page and in the service, whose plans come from a real second process."""

import json

from playwright.sync_api import expect

from keelwatch.config.bundled import EXAMPLES
from rig import ships
from rig.cli import answer
from rig.lifts import GUEST
from rig.live import Broker, Keelwatch, Subscriber, UdpSensors, free_port, query, request, until
from rig.page import PHONE, SHRUNK, UNTIDY, alert, enter, reading, touch

STORY = """
ship = "floating-dock"
heel_hz = 1
[lift]
done_percent = 70
ship = { weight_t = 8000, kg_m = 8.0, length_m = 140, breadth_m = 22, draft_m = 4.2 }
[[leg]]
duration_s = 90
pace = 200
[[leg]]
duration_s = 700
pace = 200
pumps = "lift"
faults = { stopped_pumps = ["2S"], silent_tanks = ["5CP"] }
[[leg]]
duration_s = 1
pace = 4
faults.silent_tanks = ["5CP"]
"""


def test_the_demo_shows_the_stage_and_each_tank_and_its_log_replays(tmp_path, keep, screen):
    (tmp_path / "story.toml").write_text(STORY)
    port, log = free_port(), tmp_path / "demo.db"
    options = "--scenario", tmp_path / "story.toml", "--db", log, "--listen", f"127.0.0.1:{port}"
    demo = keep(Keelwatch(tmp_path, port, "demo", "floating-dock", *options)).ready()
    page = screen(demo.url, 1280, 800)
    expect(alert(page, "tank_off_plan")).to_contain_text("Tank 2S", timeout=90_000)
    expect(page.locator(".cells .off-plan .id")).to_have_text(["2S"])
    assert page.evaluate(UNTIDY) == []
    touch(page, "Lift")
    expect(page.locator(".lift-plan .chip")).to_have_text("Passes")
    expect(page.locator(".stages [aria-current]")).to_have_text("Pontoon deck awash")
    expect(page.locator('[data-tank="2S"]')).to_contain_text("Off plan")
    expect(page.locator('[data-tank="5CP"]')).to_contain_text("Unknown")
    expect(page.locator('[data-tank="1P"]')).to_contain_text("On plan")
    expect(reading(page, "Weighed on blocks")).to_have_text("– –")
    assert page.evaluate(UNTIDY) == []
    phone = screen(f"{demo.url}/#lift", *PHONE)
    assert phone.evaluate(UNTIDY) == phone.evaluate(SHRUNK) == []
    page.close(), phone.close()
    demo.stop(15)
    logged = query(log, "SELECT key FROM alert_history WHERE event = 'raised'")
    replayed = [each["key"] for each in answer("replay", log)["alerts"]]
    assert sorted(replayed) == sorted(key for (key,) in logged) and "tank_off_plan" in replayed


def test_a_ship_is_planned_from_the_page_and_by_mqtt_and_kept_over_a_restart(
    tmp_path, keep, screen
):
    broker, port = keep(Broker(tmp_path)), free_port()
    text = (EXAMPLES / "floating-dock.toml").read_text().partition("[sensors]")[0]
    text += f'[display]\nlisten = "127.0.0.1:{port}"\n'
    text += (
        f'[[output]]\nkind = "mqtt"\nhost = "127.0.0.1"\nport = {broker.port}\ncommands = true\n'
    )
    text += keep(UdpSensors(list)).toml
    listener = keep(Subscriber(broker.port))
    dock = keep(Keelwatch(tmp_path, port, "run", ships.write(tmp_path, text))).ready()
    page = screen(f"{dock.url}/#lift", 1280, 800)
    expect(page.locator(".lift-plan .head")).to_contain_text("No ship is entered")
    touch(page, "Docked ship")
    labels = "Weight, t", "KG, m", "Length, m", "Breadth, m", "Draft afloat, m"
    for label, value in zip(labels, GUEST.values(), strict=True):
        enter(page, label, str(value))
    enter(page, "Keel from and to, m", "5 135")
    touch(page, "Apply")
    expect(page.locator(".lift-plan .chip")).to_have_text("Passes", timeout=60_000)
    assert dock.state["entries"]["dock"]["ship"]["keel_m"] == [5, 135]
    page.close()

    forged = {"command": "lift_plan", "basis": 1, "verdict": {"result": "met"}}
    assert request(f"{dock.url}/api/commands", forged)[0] == 400
    tender = {"command": "dock", "ship": GUEST | {"km_m": 8.1}}
    listener.client.publish("keelwatch/commands", json.dumps(tender), 1)
    dock.awaits("lift_refused", "unacknowledged")
    verdict = until(lambda: dock.state["lift_plan"]["verdict"])
    assert [rule["key"] for rule in verdict["failed"]] == ["landing_gm"]

    dock.stop(15)
    dock.start()
    assert until(lambda: dock.ready().state["lift_plan"]["verdict"]) == verdict
    assert len(query(dock.db, "SELECT 1 FROM commands WHERE origin = 'planner'")) == 2
