"""The simulated ship's sensors: her true state as NMEA, with noise and the usual faults."""

from collections.abc import Iterator
from datetime import UTC, datetime
from math import atan2, cos, degrees, hypot, remainder, sin, tan, tau
from typing import Literal

import numpy as np

from ..drivers.codecs.framing import sentence
from ..physics.constants import GRAVITY, KNOT
from ..ship.ship import Ship
from .engines import Engines
from .faults import FaultySensors
from .habits import Instrument
from .scenario import Habits, Scenario
from .vessel import Truth, Vessel

_GAUGE_SUCTION = 0.15  # the share of the velocity head that a pressure gauge loses under way
_WILD: dict[Literal["heel", "speed", "depth"], tuple[float, float]] = {
    "heel": (-40, 40),
    "speed": (0, 0),
    "depth": (0.3, 60),
}

Timed = tuple[float, str]  # seconds from the start, and a sentence


def speak(ship: Ship, scenario: Scenario, start_utc: float) -> Iterator[tuple[Truth, list[Timed]]]:
    """Each second's truth, and the sentences that tell of it."""
    waves, noise, faults, habits = np.random.default_rng(scenario.seed).spawn(4)
    instruments = {
        name: Instrument(scenario.habits.get(name, Habits()), habits, wild)
        for name, wild in _WILD.items()
    }
    talker = _Talker(ship, scenario, noise, FaultySensors(faults), instruments)
    for truth in Vessel(ship, scenario, waves, start_utc).sail():
        utc = start_utc + truth.time + truth.leg.faults.time_error_s
        yield truth, talker.second(truth, datetime.fromtimestamp(utc, UTC))


class _Talker:
    def __init__(
        self,
        ship: Ship,
        scenario: Scenario,
        rng: np.random.Generator,
        faulty: FaultySensors,
        instruments: dict[str, Instrument],
    ) -> None:
        self._ship, self._noise, self._rng = ship, scenario.noise, rng
        self._spares, self._faulty = scenario.spares, faulty
        self._instruments = instruments
        self._engines = Engines(ship, scenario.seed)
        self._has_load_cell = scenario.line is not None and scenario.line.load_cell

    def second(self, truth: Truth, utc: datetime) -> list[Timed]:
        rate, instruments = len(truth.heels), self._instruments
        silent = {name for name, each in instruments.items() if each.is_silent(truth.time)}
        silent.update(truth.leg.silent)
        errors = iter(self._rng.standard_normal(2 * rate + 8).tolist())
        faulty = self._faulty
        faulty.begin_second(truth.time, truth.leg.faults)
        bodies = {"position": self._navigation(truth, utc), "draft": [self._drafts(truth, errors)]}
        timed = []
        if not self._ship.dock:
            log = truth.speed / KNOT + self._noise.speed_kn * next(errors)
            log = faulty.speed(instruments["speed"].read(truth.time, log))
            ground = truth.ground_speed / KNOT
            bodies["speed"] = [f"VDVBW,{log:.2f},0.00,A,{ground:.2f},0.00,A,,V,,V"]
            bodies["depth"] = self._soundings(truth, next(errors))
            for i in range(rate):
                roll = degrees(truth.heels[i]) + self._noise.heel_deg * next(errors)
                pitch = degrees(truth.pitches[i]) + self._noise.pitch_deg * next(errors)
                roll, pitch = faulty.attitude(
                    instruments["heel"].read(truth.time + i / rate, roll), pitch
                )
                timed.append((i / rate, f"IIXDR,A,{roll:.2f},D,ROLL,A,{pitch:.2f},D,PTCH"))
        spoken = [body for sensor, some in bodies.items() if sensor not in silent for body in some]
        timed = [] if "heel" in silent else timed
        if "heel" in self._spares:
            roll = degrees(truth.heels[0]) + faulty.spare_noise(self._noise.heel_deg)
            timed.append((0.002, f"YXXDR,A,{roll:.2f},D,ROLL"))
        timed += [(0.005 + 0.09 * i, body) for i, body in enumerate(spoken)]
        if self._has_load_cell:
            newtons = 1000 * GRAVITY * truth.load_t * (1 + 0.03 * next(errors))
            timed.append((0.95, f"YXXDR,N,{newtons:.0f},N,LINE_LOAD"))
        if "engines" not in silent:
            timed += [(0.96, body) for body in self._engines.sentences(truth)]
        if truth.soundings and "tanks" not in silent:
            groups = [
                f",D,{level:.3f},M,TANK_{id}" for id, level in faulty.tanks(truth.soundings).items()
            ]
            timed += [
                (0.97, "YXXDR" + "".join(groups[i : i + 3])) for i in range(0, len(groups), 3)
            ]
        return [(round(truth.time + at, 3), sentence(body)) for at, body in sorted(timed)]

    def _navigation(self, truth: Truth, utc: datetime) -> list[str]:
        clock, knots = f"{utc:%H%M%S}.00", abs(truth.ground_speed) / KNOT
        heading = degrees(truth.heading) % 360
        latitude, longitude = self._faulty.position(truth.latitude, truth.longitude)
        place = f"{_minutes(latitude, 2, 'NS')},{_minutes(longitude, 3, 'EW')}"
        force, angle = truth.wind
        ahead, abeam = force * cos(angle) + truth.speed, force * sin(angle)
        apparent = degrees(atan2(abeam, ahead)) % 360
        bodies = [
            f"GPZDA,{clock},{utc:%d,%m,%Y},00,00",
            f"GPRMC,{clock},A,{place},{knots:.1f},{heading:.1f},{utc:%d%m%y},,,A",
            f"GPGGA,{clock},{place},1,10,0.9,30.0,M,20.0,M,,",
            f"GPVTG,{heading:.1f},T,,M,{knots:.1f},N,{knots * 1.852:.1f},K,A",
            f"HEHDT,{heading:.1f},T",
            f"TIROT,{degrees(truth.turn_rate) * 60:.1f},A",
            f"WIMWV,{apparent:.1f},R,{hypot(ahead, abeam) / KNOT:.1f},N,A",
        ]
        return bodies[:1] if self._ship.dock else bodies

    def _drafts(self, truth: Truth, errors: Iterator[float]) -> str:
        ship, sensors = self._ship, self._ship.file.sensors
        wrong = truth.squat - _GAUGE_SUCTION * truth.speed**2 / (2 * GRAVITY)
        fwd_x = ship.length if sensors.draft_fwd_x_m is None else sensors.draft_fwd_x_m
        gauges = {
            "FWD": self._draft_at(truth, fwd_x),
            "AFT": self._draft_at(truth, sensors.draft_aft_x_m),
        }
        if ship.dock:
            across = ship.breadth / 2 * tan(truth.heels[0])
            sides = {"PORT": -across, "STBD": across}
            gauges = {f"{e}_{s}": d + off for e, d in gauges.items() for s, off in sides.items()}
        read = self._faulty.drafts(
            {name: d + wrong + self._noise.draft_m * next(errors) for name, d in gauges.items()}
        )
        return "IIXDR" + "".join(f",D,{draft:.3f},M,DRAFT_{name}" for name, draft in read.items())

    def _draft_at(self, truth: Truth, x: float) -> float:
        return truth.draft_aft + (truth.draft_fwd - truth.draft_aft) * x / self._ship.length

    def _soundings(self, truth: Truth, error: float) -> list[str]:
        sensors, chance = self._ship.file.sensors, self._rng.random()
        x = self._ship.length / 2 if sensors.sounder_x_m is None else sensors.sounder_x_m
        keel = self._draft_at(truth, x) + self._ship.file.ship.keel_thickness_m
        transducer = keel + truth.squat - (sensors.sounder_above_keel_m or 0)
        depth = truth.depth - transducer + self._noise.depth_m * error
        if chance < self._noise.false_echoes:
            depth *= chance / self._noise.false_echoes
        # A sounder damps whatever it hears, so a false echo comes as a slide. But it freezes last.
        heard = self._faulty.echo(None if truth.leg.no_bottom else depth)
        depths = {
            "SD": self._faulty.depth(heard and self._instruments["depth"].read(truth.time, heard))
        }
        if "depth" in self._spares:
            depths["II"] = truth.depth - transducer + self._faulty.spare_noise(self._noise.depth_m)
        return [
            f"{talker}DPT,{'' if found is None else format(max(found, 0.01), '.2f')},,"
            for talker, found in depths.items()
        ]


def _minutes(angle: float, digits: int, hemispheres: str) -> str:
    angle = remainder(angle, tau)
    whole, minutes = divmod(round(abs(degrees(angle)) * 60, 4), 60)
    return f"{whole:0{digits}.0f}{minutes:07.4f},{hemispheres[angle < 0]}"
