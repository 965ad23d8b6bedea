"""The live service follows a forecast, with a real child process and injected time."""

import asyncio
from base64 import b64encode
from math import hypot

import pytest

import keelwatch
from keelwatch.config.commands import parse_command
from keelwatch.daemon.forecaster import Forecaster
from keelwatch.display.forecasts import hold_sent_forecast
from keelwatch.ship.files import load_ship
from keelwatch.watch.watch import Mark
from rig import gribs
from rig.bench import NEW_YEAR, Bench, nmea, sentences
from rig.edits import Bridge
from rig.live import query
from rig.passages import MILE, fix
from rig.served import bridge_of

NORTH = nmea("HEHDT,0.0,T")
ASTERN = 14, 13, 180
WAVES = gribs.sea(2, (2, 6, 0)), gribs.sea(hypot(2, 14), (2, 6, 0), ASTERN, hour=1)
SENT = {"name": "waves.grb2", "base64": b64encode(b"".join(WAVES)).decode()}


@pytest.fixture(scope="module")
def ship():
    return load_ship("bulk-carrier").with_inputs([])


class Following:
    """A bench that lies at a position, and whose time can leap."""

    def __init__(self, ship, folder, *messages, **typed):
        self.path, self.sent, self.north = gribs.written(folder, *messages), [], 0.0
        self.start(Bench(ship, Mark(0.0, NEW_YEAR)))
        chosen = parse_command({"command": "forecast", "name": self.path.name, **typed})
        self.send(asyncio.run(self.forecaster.chosen(chosen)), "officer")

    def start(self, bench):
        self.bench, self.forecaster = bench, Forecaster(bench.watch, self.send)
        self.forecaster.folders = [self.path.parent]
        self.lie(3)

    def send(self, data, origin):
        self.sent.append(data)
        self.bench.watch.obey(self.bench.watch.time, parse_command(data))

    def lie(self, seconds):
        self.bench.run(seconds, *[] if self.north is None else [fix(self.north)], heel=0)

    def after(self, seconds):
        self.lie(seconds)
        asyncio.run(self.forecaster.caught_up())
        self.lie(35)
        return self.bench.state


def test_it_follows_the_ship_tells_of_a_lack_and_goes_on_by_itself(ship, tmp_path):
    def height(north, east):
        return 2 + north if north < 1.5 else gribs.LAND

    made = [gribs.sea(height, (height, 8, 0), hour=hour) for hour in (0, 6)]
    at = Following(ship, tmp_path, *made)
    assert at.after(1)["forecast"]["name"] == "waves.grb2" and len(at.sent) == 1
    at.north = 50 * MILE
    at.start(at.bench.started_again(after=4 * 3600))
    assert at.after(1)["entries"]["sea_state"]["height_m"] == 3
    at.path.rename(gone := tmp_path / "gone")
    state = at.after(900)
    assert "no such file" in state["seaway"]["reasons"][0] and "no_forecast" in at.bench.standing
    assert (
        state["entries"]["sea_state"]["height_m"] == 3 and state["seaway"]["sea_state_age_s"] > 900
    )
    gone.rename(at.path)
    assert at.after(900)["forecast"]["quality"] == "good" and "no_forecast" not in at.bench.standing
    at.north = None
    at.after(1)
    assert "position is not known" in at.after(950)["seaway"]["reasons"][0]


def test_a_calm_forecast_that_runs_out_is_told(ship, tmp_path):
    at = Following(ship, tmp_path, gribs.sea(0, (0, 5, 0)))
    assert at.bench.watch.entries.sea is None
    assert at.after(1)["expected_roll"]["reasons"][0] == "the forecast gives no waves here"
    at.start(at.bench.started_again(after=3 * 3600))
    assert "not been renewed" in at.bench.state["seaway"]["reasons"][0]
    state = at.after(1)
    assert "only for 2026-01-01 00:00 UTC" in state["seaway"]["reasons"][0]
    assert "no_forecast" in at.bench.standing and "no_forecast" not in at.bench.sounds
    at.bench.command("sea_state", height_m=0)
    assert "forecast" not in at.after(900) and "no_forecast" not in at.bench.standing


def test_a_sea_that_is_typed_while_the_file_is_read_stays(ship, tmp_path):
    at = Following(ship, tmp_path, *WAVES)

    async def race():
        at.lie(100)
        at.forecaster.look()
        at.bench.command("sea_state", height_m=1, period_s=5, from_deg=0)
        await at.forecaster.caught_up()

    asyncio.run(race())
    assert at.bench.watch.entries.sea.height_m == 1 and len(at.sent) == 1


def test_the_form_chooses_a_forecast_and_asks_for_what_it_lacks(ship, tmp_path, keep):
    gribs.written(tmp_path, gribs.sea(3))
    bridge = keep(Bridge(Bench(ship, Mark(0.0, NEW_YEAR)).run(3, heel=0), tmp_path))
    form = bridge.open("sea_state", forecast="waves.grb2")
    assert form.shown["forecast"]["choices"] == ["", "waves.grb2"] and "position" in form.refusal
    bridge.bench.run(3, fix(0), heel=0)
    assert "3.0 m, but no period or direction" in form.type().refusal
    assert form.type(forecast_period_s="99").refusal.startswith("Forecast's period")
    assert "would replace it" in form.type(forecast_period_s="9", height_m="1").refusal
    assert form.type(height_m="", forecast_from_deg="0").apply()
    assert "typed" in bridge.bench.run(1, fix(0), heel=0).state["seaway"]["reasons"][0]
    form = bridge.open("sea_state", forecast="")
    assert form.reply["effect"]["cautions"][-1] == "The forecast would no longer be followed"
    entries = bridge.bench.watch.entries
    assert form.apply() and entries.sea.height_m == 3 and entries.forecast is None


def test_a_file_that_is_sent_replaces_another_only_when_it_is_applied(ship, tmp_path, keep):
    path = gribs.written(tmp_path, old := gribs.sea(2, (2, 6, 0)))
    bridge = keep(Bridge(Bench(ship, Mark(0.0, NEW_YEAR)).run(3, fix(0), heel=0), tmp_path))
    new = gribs.sea(3, (3, 8, 0))

    def sent(content):
        data = SENT | {"base64": b64encode(content).decode()}
        return bridge.open("sea_state", forecast=hold_sent_forecast(data, [tmp_path]))

    form = sent(new[:-9])
    assert "cut short" in form.refusal and not form.apply()
    form = sent(new)
    assert "would replace waves.grb2" in form.reply["effect"]["cautions"][-1]
    other = bridge.open("sea_state", forecast="waves.grb2")
    assert other.shown["forecast"]["choices"] == ["", "waves.grb2"] and path.read_bytes() == old
    assert form.apply() and path.read_bytes() == new
    entries = bridge.bench.watch.entries
    assert (entries.sea.height_m, entries.forecast.name) == (3, "waves.grb2")


def test_the_log_replays_without_the_file(ship, tmp_path):
    log = tmp_path / "log.db"

    async def live():
        samples = {f"POST /api/{name}": [{}] for name in ("commands", "edit", "conditions")}
        samples |= {f"POST /api/{name}": [{}] for name in ("ballast", "token", "passages")}
        async with bridge_of(ship, log, samples | {"POST /api/forecasts": [SENT]}) as bridge:
            service, client = bridge.service, bridge.client
            assert not (await client.ask("/api/forecasts", SENT | {"name": "../a.grb"}))["ok"]
            gribs.written(tmp_path / "forecasts", *WAVES)
            for second in range(150):
                lines = fix(second * 18 * MILE / 3600), *sentences(heel=0, speed=18, depth=99)
                await bridge.second([(0.5, line) for line in (*lines, NORTH)], "sailing")
                if second == 5:
                    chosen = {"command": "forecast", "name": "waves.grb2"}
                    assert (await client.ask("/api/commands", chosen))["ok"]
                    assert not service.watch.entries.sea.swells
                if second == 70:
                    service.forecaster = Forecaster(service.watch, service.command)
                    service.forecaster.folders = [tmp_path / "forecasts"]
                    await service.forecaster.caught_up()
            assert service.watch.entries.sea.swells
            await bridge.ask_everything("with a swell")

    asyncio.run(live())
    (tmp_path / "forecasts" / "waves.grb2").unlink()
    again = tmp_path / "again.db"
    with pytest.warns(keelwatch.InputWarning, match="refused"):  # the empty samples
        keelwatch.replay(log, db=again)
    events = [query(each, "select key, event, time from alert_history") for each in (log, again)]
    assert events[0] == events[1] and "high_waves" in {key for key, *_ in events[0]}
