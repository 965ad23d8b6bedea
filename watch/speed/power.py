"""The power and fuel to expect, and what is measured against them. It raises no alert."""

from dataclasses import replace

from ...config.quantities import Q
from ...physics.constants import KNOT
from ...physics.resistance import fuel_per_day_t
from ...ship.power.expected import FORMULA_CAVEAT, FORMULA_INTERVAL, Expected, expected_power
from ...ship.quality import Json, known, missing, shown
from ...ship.ship import Ship
from ..columns import Column, StateRow
from ..depth.clearance import ClearanceMonitor
from ..monitor import Bridge, Monitor, ShipMonitor
from ..stability.floating import FloatingMonitor
from .engines import Propulsion
from .headway import SpeedMonitor
from .power_figures import band_json, expected_json, figure_of, measured_json, speeds_to_draw
from .resistance import ResistanceMonitor
from .steady_running import LEAST_MINUTES, Running, SteadyRunning
from .true_wind import sure_value, true_wind

_EVERY = 5  # s between workings for the log and the means
_SLOWEST = 2 * KNOT
_ASTERN = -0.25  # m/s
_SOURCES = {"learnt": "the ship's learnt curve", "formula": FORMULA_CAVEAT}


class PowerMonitor(Monitor[bool]):
    name = "power"
    columns = (
        Column("expected_power_kW", 0, max),
        Column("expected_fuel_t_day", 2, max),
        Column("power_difference_percent", 1, shown_as="difference_percent"),
    )

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        asked = bool(ship.file.engines or ship.file.resistance.learnt)
        return ShipMonitor.fits(ship) or (asked and ship.file.ship.lpp_m is not None)

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._speed, monitors = bridge.find(SpeedMonitor), bridge.monitors
        self._floating: FloatingMonitor | None = monitors.get(FloatingMonitor)
        self._clearance: ClearanceMonitor | None = monitors.get(ClearanceMonitor)
        self._resistance: ResistanceMonitor | None = monitors.get(ResistanceMonitor)
        self._learnt = bridge.ship.file.resistance.learnt
        self._is_logged = bool(self._learnt or bridge.ship.file.engines)
        self._steady = SteadyRunning()
        self._latest: Expected | None = None

    def assess(self, now: float) -> bool:
        if self._is_logged and now % _EVERY == 0:
            self._latest = self._expected()
        if engines := self._evidence.engines.result:
            if engines.astern:
                self._steady.end()
            self._steady.add(now, self._running(engines))
        return True

    def _running(self, engines: Propulsion) -> Running | None:
        way = self._speed.result
        if way is None or self._why_not_running(engines):
            return None
        return Running.of(way.speed, sure_value(self._evidence, Q.HEADING), engines, self._latest)

    def _why_not_running(self, engines: Propulsion) -> str:
        way = self._speed.result
        if engines.power is None and engines.fuel is None:
            return "neither power nor fuel flow is known"
        if way is None or self._evidence.reasons("speed"):
            return "the speed through the water is not known well enough"
        if self._is_astern():
            return "going astern"
        return "the ship is too slow" if way.speed < _SLOWEST else ""

    def _is_astern(self) -> bool:
        way, engines = self._speed.result, self._evidence.engines.result
        return bool((way and way.speed < _ASTERN) or (engines and engines.astern))

    def _expected(self) -> Expected | None:
        way = self._speed.result
        if way is None or self._is_astern():
            return None
        if self._learnt:
            return self._at(way.speed)
        # As the Resistance panel has it, with the entered sea.
        result, data = (
            self._resistance and self._resistance.result,
            self._bridge.ship.file.resistance,
        )
        if result is None:
            return None
        power = fuel = None
        if data.propulsive_efficiency:
            power = result.effective_power / data.propulsive_efficiency
            fuel = fuel_per_day_t(power, 1.0, data.fuel_g_kwh) if data.fuel_g_kwh else None
        return Expected("formula", power, fuel, FORMULA_INTERVAL, ())

    def _at(self, speed: float) -> Expected | None:
        """In the present draft, depth and wind."""
        way, floating = self._speed.result, self._floating and self._floating.result
        if way is None or floating is None:
            return None
        cleared = self._clearance and self._clearance.result
        depth, wind = cleared and cleared.inputs.channel.depth, true_wind(self._evidence, way.speed)
        return expected_power(
            self._bridge.ship, max(floating.drafts.mean, 0.05), speed, depth, wind
        )

    def logged(self, result: bool) -> StateRow:
        row: StateRow = {}
        if self._latest:
            row = {f"expected_{key}": figure_of(self._latest, key) for key in self._keys()}
        if compared := self._compared(self._mean()):
            row["power_difference_percent"] = 100 * compared[1]
        return {name: value for name, value in row.items() if value is not None}

    def _mean(self) -> Running | None:
        """A figure that is lost now is not judged by its past."""
        engines, mean = self._evidence.engines.result, self._steady.mean
        if engines is None or mean is None or self._why_not_running(engines):
            return None
        power = None if engines.power is None else mean.power
        return replace(mean, power=power, fuel=None if engines.fuel is None else mean.fuel)

    def _compared(self, mean: Running | None) -> tuple[str, float] | None:
        """The first figure that is judged, and by what share it is more than expected."""
        return next(iter(self._shares(mean).items()), None)

    def _shares(self, mean: Running | None) -> dict[str, float]:
        shares = {}
        if mean and mean.expected:
            for key in self._keys():
                measured, expected = measured_json(mean)[key], figure_of(mean.expected, key)
                if measured is not None and expected:
                    shares[key] = measured / expected - 1
        return shares

    def describe(self, result: bool) -> Json:
        source, expected, mean = (
            "learnt" if self._learnt else "formula",
            self._expected(),
            self._mean(),
        )
        report: Json = {"source": source, "source_text": _SOURCES[source]}
        if engines := self._evidence.engines.result:
            compared = self._compared(mean)
            report["difference_percent"] = compared and shown(100 * compared[1], 1)
            report["steady"] = self._steady_json(mean) if mean else missing(self._waiting(engines))
        if expected is None:
            why = "no figure is expected astern" if self._is_astern() else "no speed or no draft"
            if not (self._learnt or self._resistance):
                why = "the formulas need the hull's form"
            return missing(why) | report
        if self._resistance and self._resistance.result and not self._learnt:
            effective = self._resistance.result.effective_power
            ends = [shown(effective * (1 + end), 0, 1000) for end in FORMULA_INTERVAL]
            report["effective_range_kW"] = ends
        report["expected"] = expected_json(expected)
        return known(self._doubts(expected)) | report | self._band(expected, mean)

    def _doubts(self, expected: Expected) -> list[str]:
        if self._resistance and not self._learnt:
            return self._resistance.report()["reasons"]
        return [*self._evidence.reasons("speed", "draft"), *expected.doubts]

    def _waiting(self, engines: Propulsion) -> str:
        wait = f"it needs {LEAST_MINUTES} minutes of steady running, and has {self._steady.minutes}"
        return self._why_not_running(engines) or wait

    def _steady_json(self, mean: Running) -> Json:
        report = {"minutes": self._steady.minutes, "speed_kn": shown(mean.speed, 2, KNOT)}
        report |= measured_json(mean) | {"expected": mean.expected and expected_json(mean.expected)}
        compared = self._compared(mean)
        if compared is None or mean.expected is None:
            return known([]) | report
        key, (below, above) = compared[0], mean.expected.interval
        doubts = [*self._doubts(mean.expected), *(f"engine {id} is stopped" for id in mean.stopped)]
        if self._learnt and key != self._keys()[0]:
            doubts.append(
                f"the curve is of {self._learnt.predicts}, converted at a fixed fuel rate"
            )
        each = {
            name: {
                "difference_percent": shown(100 * share, 1),
                "verdict": "below" if share < below else "above" if share > above else "within",
            }
            for name, share in self._shares(mean).items()
        }
        first = {"judged": key, "verdict": each[key]["verdict"]}
        return known(doubts) | report | first | {"compared": each}

    def _keys(self) -> tuple[str, str]:
        """What the curve was learnt from comes first."""
        by_fuel = self._learnt and self._learnt.predicts == "fuel"
        return ("fuel_t_day", "power_kW") if by_fuel else ("power_kW", "fuel_t_day")

    def _band(self, expected: Expected, mean: Running | None) -> Json:
        """The curve by speed, drawn through the figure that is shown beside it."""
        way, engines = self._speed.result, self._evidence.engines.result
        if way is None or not self._is_logged:
            return {}
        speed, through = (mean.speed, mean.expected) if mean else (way.speed, expected)
        keys = [key for key in self._keys() if figure_of(expected, key) is not None]
        measured = {"power_kW": engines and engines.power, "fuel_t_day": engines and engines.fuel}
        keys = [key for key in keys if measured[key] is not None] or keys
        if not keys:
            return {}
        speeds = speeds_to_draw(self._bridge.ship, speed)
        return {"curve": band_json(keys[0], self._at, speeds, speed, through)}
