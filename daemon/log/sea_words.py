"""A sea with swells, or from a forecast, in an officer's words."""

from ...config.commands import SetSeaState
from ...config.forecast import SetForecast
from ...config.sea import SeaState, Swell
from .field_words import field_words, titled, value_words
from .in_force import InForce


def parts_words(command: SetSeaState, last: object) -> str:
    """It is told whole, since its parts change places."""
    source = command.forecast
    title = titled("Sea state from the forecast", source.name) if source else "Sea state"
    if source and source.lack:
        return f"{title} is no longer renewed: {source.lack}"
    named = ("wind sea", command), *(("swell", swell) for swell in command.swells)
    parts = [f"{name} {_part(part)}" for name, part in named if part.height_m]
    words = "; ".join([*parts, field_words("relative", command.relative)]) if parts else "calm"
    if isinstance(last, SetSeaState):
        words += "; no swell" * bool(last.swells and not command.swells)
        words += "; this replaces the forecast" * bool(last.forecast and not source)
    return f"{title}: {words}"


def forecast_words(command: SetForecast, _: InForce) -> str:
    return f"{titled('Forecast', command.name)} chosen"


def _part(part: SeaState | Swell) -> str:
    return ", ".join(value_words(k, getattr(part, k)) for k in ("height_m", "period_s", "from_deg"))
