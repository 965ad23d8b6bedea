"""The rules for touches, typing and failures, in real Chromium against `keelwatch run`."""

import json
import re
import signal
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from keelwatch.display.edits.editor import FORMS
from rig import ships
from rig.bench import sentences
from rig.boats import boat_with_gm
from rig.live import Keelwatch, UdpSensors, free_port, query, request, until
from rig.page import ALARM, PHONE, UNTIDY, alert, enter, heard, reading, touch
from rig.passages import passage_file
from rig.sweeps import long

ACK = '[data-action="acknowledge"]'
GONE = "ERR_|WebSocket"  # what the browser says of a service that has stopped
ON_TOP = """(e) => {
  const box = e.getBoundingClientRect();
  return e.contains(document.elementFromPoint(box.x + box.width / 2, box.bottom - 3));
}"""


@pytest.fixture
def service(daemon, sensors):
    return daemon(sensors.toml, timeout_s=30)


@pytest.fixture
def planned(daemon, sensors, tmp_path):
    (tmp_path / "passages").mkdir()
    passage_file(tmp_path / "passages", [(1, {"depth_m": depth}) for depth in (20, 8, 15)])
    running = daemon(f"{sensors.toml}[passages]", timeout_s=30)
    running.command("passage", name="passage")
    return running


def entered(service):
    return [
        json.loads(text) for (text,) in query(service.db, "SELECT command FROM command_history")
    ]


def depths(service):
    return [leg["entered"]["depth_m"] for leg in request(f"{service.url}/api/passage")[1]["legs"]]


def control(page, name):
    return page.get_by_role("button", name=name, exact=True)


@contextmanager
def held_clock(page):
    """However slow the machine, no time passes on the page between two touches."""
    page.evaluate("{ const now = performance.now(); performance.now = () => now; }")
    yield
    page.evaluate("delete performance.now")


def middle(button):
    expect(button).to_be_enabled()
    box = button.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@contextmanager
def stopped(service, page):
    service.process.send_signal(signal.SIGSTOP)
    try:
        expect(alert(page, "no_contact")).to_be_visible()
        yield
    finally:
        service.process.send_signal(signal.SIGCONT)
    expect(alert(page, "no_contact")).to_have_count(0)


def test_a_panel_that_throws_says_so_and_the_alarm_goes_on(service, sensors, screen):
    page = screen(service.url, expected="injected")
    broken = 'export function rollPanel() { throw Error("injected"); }\n'
    broken += "export const motionPanel = rollPanel;"
    page.route("**/roll.js", lambda r: r.fulfill(body=broken, content_type="text/javascript"))
    page.reload()
    page.click("h1")
    expect(page.locator(".panel.failed")).to_contain_text("This panel has failed")
    sensors.readings["depth"] = 0.3
    expect(alert(page, "clearance_low")).to_be_visible()
    until(lambda: heard(page, ALARM) >= 6)
    expect(reading(page, "GM")).to_have_text("1.56")
    expect(alert(page, "no_contact")).to_have_count(0)


@pytest.mark.parametrize("by", ["finger", "key"])
def test_a_double_tap_acknowledges_one_alarm(by, service, sensors, screen):
    sensors.readings["depth"] = 0.3
    service.command("loading", kg_m=8.45, draft_fwd_m=6, draft_aft_m=6)
    page = screen(service.url, *PHONE, touch=True)
    for key in ("gm_low", "clearance_low"):
        expect(alert(page, key).locator(ACK)).to_be_enabled()
    first = page.locator(".alert").first.get_attribute("data-key")
    raised = alert(page, first).locator(".dim").first.inner_text()
    place = middle(page.locator(ACK).first)
    with held_clock(page):
        for _ in range(2):
            page.touchscreen.tap(*place) if by == "finger" else page.keyboard.press("a")
            expect(alert(page, first)).to_have_class(re.compile(r"\backnowledged"))
    page.keyboard.press("s")  # it is obeyed after whatever the second tap might have sent
    until(lambda: entered(service)[-1]["command"] == "silence")
    assert [each["key"] for each in entered(service) if "key" in each] == [first]
    assert alert(page, first).locator(".dim").first.inner_text() == raised


def test_a_double_tap_does_not_restore_a_device(service, screen):
    page = screen(f"{service.url}/#sensors", touch=True)
    place = middle(page.get_by_role("button", name="Set aside: Depth"))
    with held_clock(page):
        for _ in range(2):
            page.touchscreen.tap(*place)
            expect(page.locator("tr.aside")).to_be_visible()
    page.get_by_role("button", name="Restore: Depth").tap()
    expect(page.locator("tr.aside")).to_have_count(0)
    assert [each["use"] for each in entered(service)] == ["aside", "auto"]


def test_a_confirmation_cannot_be_passed_as_it_appears(planned, screen):
    page = screen(f"{planned.url}/#passage", touch=True)
    place = middle(control(page, "End"))
    with held_clock(page):
        page.touchscreen.tap(*place)
        expect(page.locator(".cautions")).to_contain_text("will not be watched")
        control(page, "Yes, end it").tap(force=True)
    touch(page, "Cancel")
    assert len(entered(planned)) == 1 and depths(planned) == [20, 8, 15]


def test_two_screens_each_change_only_their_own_field(service, screen):
    first, second = screen(service.url), screen(service.url, 1280, 800)
    for page in (first, second):
        touch(page, "Loading")
    enter(first, "Water density, t/m³", "1.01")
    enter(second, "KG, m", "7.5")
    touch(second, "Apply")
    expect(first.locator(".overtaken")).to_contain_text("KG 7 m → 7.5 m")
    expect(first.get_by_label("KG, m")).to_have_value("7.5")
    expect(control(first, "Apply")).to_have_count(0)
    touch(first, "Go on")
    touch(first, "Apply")
    expect(first.locator("dialog")).to_be_hidden()
    loading = service.state["entries"]["loading"]
    assert (loading["kg_m"], loading["water_density_t_m3"]) == (7.5, 1.01)


def test_two_screens_each_add_a_weight(laden, screen):
    pages = [screen(f"{laden.url}/#loading", 1280, 600) for _ in range(2)]
    for page, tonnes in zip(pages, ("100", "200"), strict=True):
        touch(page, "Edit or try")
        touch(page, "Add a weight")
        expect(page.get_by_label("Weight 1: name")).to_be_focused()
        expect(page.get_by_label("Weight 1: name")).to_be_in_viewport()
        page.keyboard.press("Tab")
        page.keyboard.type(tonnes)
        touch(page, "Make it live")
    touch(pages[0], "Yes, make it live")
    expect(pages[1].locator("dialog .overtaken")).to_contain_text("Weight 1 is entered")
    pages[1].locator("dialog").get_by_role("button", name="Go on").click()
    touch(pages[1], "Yes, make it live")
    expect(pages[0].locator(".aboard")).to_contain_text(
        re.compile(r"Weight 1100\.0.*Weight 2200\.0")
    )


@long
def test_a_preview_follows_the_ship(service, sensors, screen):
    page = screen(service.url)
    touch(page, "Waterway")
    enter(page, "Charted depth, m", "7")
    expect(page.locator(".outcome")).to_contain_text("It raises no new alert")
    sensors.readings["speed"] = 10.0
    expect(page.locator(".outcome")).to_contain_text(
        re.compile("It would raise: .*Clearance low"), timeout=60_000
    )


def test_a_lost_reply_is_asked_for_again_and_enters_nothing_twice(laden, screen):
    page, lost = screen(f"{laden.url}/#loading", expected="ERR_FAILED"), []

    def lose_the_first_reply(route):
        if route.request.post_data_json["apply"] and not lost:
            lost.append(route.fetch().json())
            return route.abort()
        return route.continue_()

    page.route("**/api/edit", lose_the_first_reply)
    touch(page, "Edit or try")
    touch(page, "Add a weight")
    enter(page, "Weight 1: Mass, t", "100")
    touch(page, "Make it live")
    touch(page, "Yes, make it live")
    expect(page.locator(".arrangement h2")).to_have_text("Live condition")
    assert lost[0]["done"] and len(entered(laden)) == 1


def test_a_late_reply_does_not_touch_the_cell_that_is_typed_into(laden, screen):
    page, held = screen(f"{laden.url}/#loading"), []
    touch(page, "Edit or try")
    expect(page.get_by_label("FO: Mass, t")).to_have_value(re.compile("^0"))
    expect(control(page, "Ice")).to_have_count(0)
    page.route("**/api/edit", lambda route: held.append(route))
    enter(page, "FO: Level, m", "2")
    page.keyboard.press("Tab")
    until(lambda: page.evaluate("1") and held)
    page.unroute("**/api/edit")
    expect(page.get_by_label("FO: %")).to_have_value("50.0")
    page.keyboard.type("25")
    expect(page.get_by_label("FO: m³")).to_have_value("60.0")
    expect(page.get_by_label("FO: %")).to_have_value("25")


def test_typing_outlasts_lost_contact_and_a_reload(service, sensors, screen):
    sensors.readings["depth"] = 0.3
    page = screen(service.url, expected=GONE)
    expect(alert(page, "clearance_low")).to_contain_text("limit 0.60 m")
    touch(page, "Loading")
    page.get_by_label("KG, m").click()
    page.keyboard.type("7.")
    with stopped(service, page):
        page.keyboard.type("25")
        expect(control(page, "Apply")).to_be_disabled()
        expect(page.locator(".effect")).to_be_empty()
        expect(alert(page, "clearance_low")).to_contain_text("Out of date")
        expect(alert(page, "clearance_low")).not_to_contain_text("0.60")
    page.reload()
    expect(page.get_by_label("KG, m")).to_have_value("7.25")
    touch(page, "Apply")
    until(lambda: service.state["entries"]["loading"]["kg_m"] == 7.25)


@long
def test_a_trial_outlasts_a_restart_and_a_reload(laden, screen):
    page = screen(f"{laden.url}/#loading", expected=GONE)
    touch(page, "Edit or try")
    page.get_by_label("FO: %").click()
    page.keyboard.type("2")
    laden.stop()
    expect(alert(page, "no_contact")).to_be_visible()
    page.keyboard.type("5")
    expect(page.locator(".arrangement .chip")).to_have_text("Unknown")
    laden.start()
    expect(page.get_by_label("FO: m³")).to_have_value("60.0", timeout=60_000)
    page.reload()
    expect(page.get_by_label("FO: m³")).to_have_value("60.0")


def test_a_depth_typed_without_contact_is_entered_when_it_returns(planned, screen):
    page = screen(f"{planned.url}/#passage", expected=GONE)
    page.get_by_label("Leg 2: depth").click()
    page.keyboard.type("1")
    with stopped(planned, page):
        page.keyboard.type("2\n")
        expect(page.locator(".legs .chip")).to_have_text("Unknown")
        expect(page.get_by_label("Leg 2: depth")).to_have_value("12")
    until(lambda: page.evaluate("1") and depths(planned) == [20, 12, 15])


def test_a_legs_cell_is_refused_overtaken_and_carried_into_its_form(planned, screen):
    page = screen(f"{planned.url}/#passage", 1280, 800)
    enter(page, "Leg 3: depth", "l5")
    expect(page.locator(".unentered")).to_contain_text("Leg 3: Least charted depth: “l5” is not")
    touch(page, "Throw mine away")
    page.get_by_label("Leg 2: depth").click()
    page.keyboard.type("9")
    planned.command("leg", number=2, depth_m=7)
    page.keyboard.press("Enter")
    expect(page.locator(".unentered")).to_contain_text("8 m → 7 m")
    assert depths(planned) == [20, 7, 15]
    touch(page, "Enter mine")
    expect(page.locator(".unentered")).to_have_count(0)
    expect(page.locator(".legs input.changed")).to_have_count(0)

    page.get_by_label("Leg 1: depth").click()
    page.keyboard.type("18")
    control(page, "More").first.click()
    expect(page.get_by_label("Least charted depth")).to_have_value("18")
    expect(page.get_by_label("To leg")).to_be_editable()
    enter(page, "To leg", "3")
    page.get_by_role("combobox", name="Survey", exact=True).select_option("B")
    touch(page, "Apply")
    expect(page.locator("dialog")).to_be_hidden()
    assert depths(planned) == [18, 9, 15]
    assert entered(planned)[-1] == {"command": "leg", "number": 1, "to": 3, "survey": "B"}


def test_saving_over_a_name_asks(laden, screen, tmp_path):
    page = screen(f"{laden.url}/#loading")
    touch(page, "Edit or try")
    enter(page, "Name", "Noon")
    touch(page, "Save")
    expect(page.locator(".message")).to_have_text("Saved as Noon.")
    enter(page, "FO: %", "33")
    touch(page, "Save")
    expect(page.locator("dialog h2")).to_have_text("Replace Noon?")
    assert "33" not in (tmp_path / "conditions/Noon.csv").read_text()
    touch(page, "Replace")
    until(lambda: ",33," in (tmp_path / "conditions/Noon.csv").read_text())


def test_on_a_phone_the_verdict_is_beside_apply_and_a_tide_has_a_minus_key(service, screen):
    page = screen(f"{service.url}/#clearance", *PHONE, touch=True)
    control(page, "Waterway").tap()
    assert page.get_by_label("Height of tide").get_attribute("inputmode") is None
    page.get_by_label("Height of tide").tap()
    page.keyboard.type("-0.5")
    expect(page.locator(".refused")).to_be_in_viewport(ratio=1)
    expect(control(page, "Apply")).to_be_disabled()
    page.get_by_label("Charted depth").tap()
    page.keyboard.type("6.8")
    verdict = page.locator(".outcome .reason")
    expect(verdict).to_contain_text("It would raise: Clearance low")
    assert verdict.evaluate(ON_TOP) and control(page, "Apply").evaluate(ON_TOP)
    control(page, "Apply").tap()
    expect(alert(page, "clearance_low")).to_be_visible()


@pytest.mark.parametrize("by", ["finger", "label", "key"])
def test_a_tick_box_is_ticked_and_entered(by, service, screen):
    page = screen(service.url, touch=True)
    touch(page, "Sea")
    for label, text in (("Significant height, m", "2"), ("Period, s", "8")):
        enter(page, label, text)
    enter(page, "Waves come from, °", "30")
    box, words = page.get_by_role("checkbox"), page.get_by_text("Measured from the bow")
    {"finger": box.tap, "label": words.click, "key": lambda: box.press("Space")}[by]()
    expect(box).to_be_checked()
    touch(page, "Apply")
    expect(page.locator("dialog")).to_be_hidden()
    assert entered(service)[-1]["relative"] is True


def test_a_figure_that_is_not_entered_hides_passes_and_goes_with_the_plan(planned, screen):
    page = screen(f"{planned.url}/#passage", 1280, 800)
    enter(page, "Leg 3: depth", "6.1m")
    expect(page.locator(".legs .head")).to_contain_text("A figure in the table is not entered")
    touch(page, "End")
    touch(page, "Yes, end it")
    expect(page.locator(".legs")).to_have_count(0)
    planned.command("passage", name="passage")
    expect(page.get_by_label("Leg 3: depth")).to_have_value("15")


def test_no_single_touch_or_key_leads_from_night_to_white(service, screen):
    page = screen(service.url)
    touch(page, "Change the palette")
    touch(page, "Night")
    touch(page, "Change the palette")
    seen = [page.evaluate("document.documentElement.dataset.palette")]
    for _ in range(3):
        page.keyboard.press("p")
        seen.append(page.evaluate("document.documentElement.dataset.palette"))
    assert seen == ["night", "dusk", "night", "dusk"]


@long
def test_every_form_opens_fits_and_changes_nothing_when_applied_unchanged(keep, screen, tmp_path):
    udp, opened = keep(UdpSensors(lambda: sentences(heel=0, speed=0, depth=30))), set()
    for example in ("bulk-carrier", "floating-dock", "trawler", "boat"):
        folder, port = tmp_path / example, free_port()
        if example == "boat":
            folder.mkdir()
            ship = boat_with_gm(folder, 0.8, f"[roll_test]\n{udp.toml}").origin
        else:
            ship = ships.example_file(folder, example, udp.toml + "[inclining]\n")
        service = keep(
            Keelwatch(folder, port, "run", ship, "--listen", f"127.0.0.1:{port}")
        ).ready()
        if example == "bulk-carrier":
            drafts = {"draft_fwd_m": 9, "draft_aft_m": 9}
            service.command("incline", step="start", floating=drafts)
            service.command("incline", step="change", number=0, shift={"heel_deg": 0})
            marks = {key: [9, 9] for key in ("fwd_m", "mid_m", "aft_m")}
            service.command("draft_survey", step="first", survey=marks | {"density_t_m3": 1.02})
            (folder / "passages").mkdir(exist_ok=True)
            passage_file(folder / "passages", [(1, {"depth_m": 30}), (1, {"depth_m": 25})])
            service.command("passage", name="passage")
            service.command("sea_state", height_m=1, period_s=6, from_deg=20)
        page, before = screen(service.url, 1280, 800), entered(service)
        for view in page.locator("nav button").all():
            view.click()
            expect(view).to_have_attribute("aria-pressed", "true")
            if view.inner_text() == "Passage":
                expect(control(page, "More").first).to_be_visible()
            openers = '[data-form]:not([data-given], [data-form="reset_peaks"]), .legs button'
            for opener in page.locator(openers).all():
                if (name := opener.get_attribute("data-form") or "leg") not in opened:
                    opened.add(name)
                    opener.click()
                    expect(page.locator(".outcome")).to_have_text("Nothing has been changed.")
                    assert page.evaluate(UNTIDY) == [], name
                    touch(page, "Apply")
                    expect(page.locator("dialog")).to_be_hidden()
            if control(page, "Edit or try").count() and "condition" not in opened:
                opened.add("condition")
                for name in ("Edit or try", "Make it live", "Yes, make it live"):
                    touch(page, name)
                expect(page.locator(".arrangement h2")).to_have_text("Live condition")
        assert entered(service) == before
    # One is a question, and has no fields. The other enters nothing, and has tests of its own.
    assert opened == FORMS.keys() - {"passage_end", "ballast"}
