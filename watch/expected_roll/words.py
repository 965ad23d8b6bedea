"""The prediction and its advice, in the words and units of the snapshot."""

from collections.abc import Sequence

import numpy as np

from ...physics.constants import DEGREE, KNOT
from ...physics.roll_tank import Tank
from ...ship.quality import Json, shown
from .band import SIGNIFICANT, TRIFLING, band_deg
from .comparison import FEWEST, Comparison, Minute, Pair
from .helm import Change
from .minutes import Going
from .polar import Polar

_NOT_AS_ENTERED = "the sea or the ship may not be as entered"
UNSTEADY = "the ship rolls far more than is shown, counting turns and other unsteady minutes"
TURNED = "the sea was entered from the bow, and the ship has turned since: enter the sea again"
LOW_GM = "GM is below its limit, where the prediction does not hold"


def grid(polar: Polar) -> list[list[float]]:
    """The middle of the band, for each speed and each 10°."""
    return np.round(polar.rms[:, ::2] * SIGNIFICANT / DEGREE, 1).tolist()


def measured(spell: Sequence[Minute]) -> Json | None:
    if len(spell) < FEWEST:
        return None
    pair = Pair.of(spell)
    return {
        "minutes": len(spell),
        "significant_deg": shown(SIGNIFICANT * pair.measured, 1, DEGREE),
        "greatest_deg": shown(max(minute.measured.greatest for minute in spell), 1, DEGREE),
        "predicted_deg": shown(SIGNIFICANT * pair.predicted, 1, DEGREE),
    }


def disagreement(comparison: Comparison) -> list[str]:
    if comparison.much_more:
        return [f"the ship rolls far more than predicted: {_NOT_AS_ENTERED}"]
    return [f"the ship rolls far less than predicted: {_NOT_AS_ENTERED}"] * comparison.much_less


def of_helm(change: Change, going: Going) -> Json:
    if not change.turn:
        kind, verb = ("slower", "slow") if change.speed < going.speed else ("faster", "speed up")
        knots = round(change.speed / KNOT)
        return {"kind": kind, "text": f"{verb} to {knots} kn", "speed_kn": knots}
    side, turn = "port" if change.turn < 0 else "starboard", round(change.turn / DEGREE)
    text = f"turn {abs(turn)}° to {side}"
    if going.heading is not None:
        text += f", to {round(going.heading / DEGREE + turn) % 360:03d}°"
    return {"kind": side, "text": text, "turn_deg": turn}


def of_tank(in_use: Tank | None, tank: Tank | None) -> Json:
    if tank is None:
        return {"kind": "tank", "text": "drain the tank", "level_m": None}
    text = f"{'bring' if in_use else 'fill'} the tank to {tank.level:.1f} m"
    return {"kind": "tank", "text": text, "level_m": shown(tank.level, 2)}


def gain(now: float, then: float) -> Json:
    return {"significant_deg": band_deg(then), "less_percent": 5 * round(20 * (1 - then / now))}


def no_advice(rms: float, comparison: Comparison, in_zone: bool, withheld: str) -> str:
    if in_zone:
        return "the ship is in a zone, where it may roll far more than this"
    if withheld:
        return withheld
    if comparison.much_less:
        return "no advice, while the ship rolls far less than predicted"
    if rms <= TRIFLING:
        return "too little roll is predicted for a change to gain much"
    return "no one change that is allowed would clearly cut the roll"
