"""The forecast that the sea is taken from, and a caution when it no longer gives one."""

from ...drivers.codecs.timestamps import iso
from ...ship.quality import Json, known
from ...ship.ship import Ship
from ..alerts.alert import AlertKind, Priority
from ..monitor import Bridge, ShipMonitor
from .stale_sea import forecast_lack

NO_FORECAST = AlertKind(
    "no_forecast",
    10310,
    "roll",
    Priority.CAUTION,
    "No forecast",
    "The last sea is still in use. In the Sea form, choose a newer forecast or type the sea.",
    delay=30,  # after a start, the sea is renewed in less
    clear_delay=1,
    cause=(
        "The [forecast](sea.md#follow-a-forecast) has run out, has no sea at the ship's position, "
        "or cannot be read"
    ),
)


class ForecastMonitor(ShipMonitor[bool]):
    name = "forecast"
    alerts = (NO_FORECAST,)

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._alert = bridge.board.declare(NO_FORECAST, self._text)

    @classmethod
    def fits(cls, ship: Ship) -> bool:
        return super().fits(ship) and ship.file.motions is not None

    @property
    def wanted(self) -> bool:
        return self._bridge.entries.forecast is not None

    def assess(self, now: float) -> bool:
        self._alert.judge(bool(forecast_lack(self._bridge.entries)))
        return True

    def _text(self) -> str:
        lack = forecast_lack(self._bridge.entries) or self._alert.text
        return lack[:1].upper() + lack[1:]

    def describe(self, result: bool) -> Json:
        source = self._bridge.entries.forecast
        assert source
        return known(self._evidence.reasons("sea_state")) | {
            "name": source.name,
            "issued": iso(source.issued),
            "ends": iso(source.ends),
            "time": iso(source.utc),
        }
