"""The real service, with levels by Modbus and MQTT, on a clock that the test moves."""

import asyncio
from math import pi, sin

from pytest import approx

from keelwatch.cli.service import wiring
from keelwatch.daemon.clock import DrivenClock
from keelwatch.daemon.log.writer import LogWriter
from keelwatch.daemon.service import Service
from keelwatch.ship.readiness import refuse_unfit_for_watch
from rig import loaded
from rig.bench import sentences
from rig.cli import answer
from rig.live import Broker, Subscriber, query
from rig.loaded import cargo, ramp
from rig.modbus import ModbusGauge
from rig.sweeps import long

HOUR, DAY = 3600, 86_400
INPUTS = """
[[input]]
name = "plc"
kind = "modbus"
host = "127.0.0.1"
port = {modbus}
interval_s = 0.05
timeout_s = 700
registers = [
  {{ address = 0, tank = "C1", reads = "sounding_m", scale = 0.001 }},
  {{ address = 1, tank = "C2", reads = "pressure_kpa", scale = 0.000625, zero = 2.5 }},
]
[[input]]
name = "broker"
kind = "mqtt"
port = {mqtt}
topics = ["nmea"]
timeout_s = 700
map = [
  {{ topic = "fuel", tank = "FO", reads = "percent_of_volume" }},
  {{ topic = "wings", json_field = "port", tank = "WP", reads = "sounding_m" }},
  {{ topic = "wings", json_field = "stbd", tank = "WS", reads = "sounding_m" }},
]
"""


def exchanged(time, start):
    """Pumped out in an hour and a half, left for an hour, and filled again."""
    return ramp(1, 0, start, 1.5 * HOUR)(time) + ramp(0, 1, start + 2.5 * HOUR, 1.5 * HOUR)(time)


@long
def test_a_quiet_day_then_a_stuck_gauge_and_slack_tanks_and_the_same_from_the_log(keep, tmp_path):
    broker, plc = keep(Broker(tmp_path)), keep(ModbusGauge())
    plc.start([1000, 20088])
    publish = keep(Subscriber(broker.port)).client.publish
    inputs = INPUTS.format(modbus=plc.port, mqtt=broker.port)
    ship, clock = loaded.ship(tmp_path, inputs, [cargo(vcg_m=7.3)]), DrivenClock(tick=0.5)
    refuse_unfit_for_watch(ship)
    gms = []

    async def voyage():
        service, stop = (
            Service(ship, LogWriter(tmp_path / "v.db", ship.file.log), clock),
            asyncio.Event(),
        )
        running = asyncio.create_task(service.run(wiring.input_tasks(ship, service), stop))
        heard = service.watch.instruments.inputs

        async def more(name, lines, say=lambda: None):
            async with asyncio.timeout(20):
                wanted = heard[name].lines + lines
                say()
                while heard[name].lines < wanted:
                    await asyncio.sleep(0.002)

        async def step(seconds, bottoms, wings, fuel):
            def say():
                publish("nmea", "\n".join(sentences(speed=12, ground=12)))
                publish("fuel", f"{fuel:.2f}")
                publish("wings", '{{"port": {:.3f}, "stbd": {:.3f}}}'.format(*wings))

            if bottoms:
                plc.set([round(1000 * bottoms[0]), round(4000 + 1600 * 1.025 * 9.81 * bottoms[1])])
            clock.time += seconds
            await asyncio.gather(more("broker", 4, say), more("plc", 2 * bool(bottoms)))
            gms.append(service.watch.lineup.state_row().get("gm_m"))

        while not heard["broker"].lines:
            publish("fuel", "90")
            await asyncio.sleep(0.05)
        await step(1, (1, 1), (4, 4), 90)
        while (time := clock.time) < DAY:
            bottoms = exchanged(time, 2 * HOUR), exchanged(time, 8 * HOUR)
            await step(300, bottoms, (4, 4), 90 - 40 * time / DAY)
        assert (service.watch.board.listed(), service.watch.board.changes) == ([], [])
        for count in range(200):
            surge = 0.1 * sin(2 * pi * clock.time / 13.7)
            await step(3, count % 50 == 0 and (1, 1), (4 + surge * (count < 135), 4 + surge), 50)
        for level in (0.95, 0.9, *[0.85] * 20):
            await step(10, (level, level), (4, 4 + 0.1 * sin(clock.time)), 50)
        stop.set()
        await running

    asyncio.run(voyage())
    assert max(gms[3:280]) - min(gms[3:280]) == approx(1.2, abs=0.2)  # one slack tank at a time
    raised = "SELECT key, priority, time, text FROM alert_history WHERE event = 'raised'"
    logged = query(tmp_path / "v.db", raised)
    assert [row[:2] for row in logged if row[1] != "caution"] == [
        ("sensor_doubted", "warning"),
        ("gm_low", "alarm"),
    ]
    assert "tank WP seems stuck" in logged[0][3]
    for file in (*tmp_path.glob("*.csv"), tmp_path / "ship.toml"):
        file.unlink()
    replayed = answer("replay", tmp_path / "v.db")["alerts"]
    assert [(a["key"], a["priority"], a["raised"], a["text"]) for a in replayed] == logged
