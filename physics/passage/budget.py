"""The clearance budget at a place on a route: what she takes of the water that is there."""

from dataclasses import dataclass, replace
from math import atan, hypot

from .. import clearance
from ..constants import GRAVITY
from ..form import Form
from ..motions.allowance import Keel, WaveAllowance
from ..numerics import last_true
from ..turning import heel_in_turn
from ..waterway import Channel
from ..weather import WIND_SPEED

_LEAST_GM = 0.05  # m; with less, the heel in a turn is past all use anyway
_CLOSE = 0.002  # m


@dataclass(frozen=True)
class Sailing:
    """A ship as she is loaded, in water of `density_t`. Without `kg`, no heel is worked out."""

    form: Form
    draft: float  # at her lowest point
    density_t: float
    added_mass_ratio: float
    kg: float | None = None
    gm: float = 1.0
    wind_lever: float = 0.0  # in the IS Code's wind
    list: float = 0.0
    turn_factor: float = 1.0
    keel: Keel | None = None  # if its motions in waves are predicted

    def at_draft(self, draft: float) -> "Sailing":
        """With the same trim, coefficients and GM."""
        mean = max(self.form.draft + draft - self.draft, 0.05)
        return replace(self, form=replace(self.form, draft=mean), draft=draft)


@dataclass(frozen=True)
class Reach:
    """What a leg asks of her, in metres, m/s and radians."""

    speed: float  # as planned, through the water
    least_clearance: float
    share_of_draft: float
    width: float | None = None
    lock: bool = False
    squat_factor: float = 1.0
    density_t: float | None = None
    waves: float = 0.0
    radius: float | None = None  # of the tighter turn at its ends
    heel: float = 0.0
    wind: float = 0.0  # abeam
    squat: float | None = None  # at the planned speed, in place of the formulas
    predicted: WaveAllowance | None = None  # for waves, where it is more than the typed `waves`

    @property
    def most_waves(self) -> float:
        return max(self.waves, self.predicted.most) if self.predicted else self.waves

    def limit(self, draft: float) -> float:
        return max(self.least_clearance, self.share_of_draft * draft)


@dataclass(frozen=True, slots=True)
class Allowances:
    """In metres, but for `heel_angle`."""

    density: float
    squat: float
    heel: float
    heel_angle: float
    clearance: float
    virtual_margin: float
    limit: float
    off_scale: bool  # as for a `Budget`
    waves: float

    @property
    def spare(self) -> float:
        """Over the limit, to the nearer of the real bottom and the virtual one."""
        return min(self.clearance, self.virtual_margin) - self.limit


def density_sinkage(form: Form, before: float, after: float) -> float:
    """(∇/Awp)(ρ0/ρ − 1)."""
    return form.draft * form.block / form.waterplane * (before / after - 1)


def heel_angle(ship: Sailing, reach: Reach, speed: float) -> float:
    """Her list, the allowance, the turn and the wind, all taken to the same side."""
    heel, gm = abs(ship.list) + reach.heel, max(ship.gm, _LEAST_GM)
    if ship.kg is not None and reach.radius:
        pull = ship.turn_factor * speed * speed / (GRAVITY * reach.radius)
        heel += heel_in_turn(pull, ship.kg, ship.form.draft, gm)
    return heel + atan(ship.wind_lever * (reach.wind / WIND_SPEED) ** 2 / gm)


def allowances(ship: Sailing, reach: Reach, water: float, speed: float) -> Allowances:
    """`water` is the depth that can be counted on: with the tide, and less what may be wrong."""
    deeper = density_sinkage(ship.form, ship.density_t, reach.density_t or ship.density_t)
    heel = heel_angle(ship, reach, speed)
    channel = Channel(water, reach.width, reach.lock, reach.squat_factor)
    waves = max(reach.waves, reach.predicted.at(speed, water)) if reach.predicted else reach.waves
    inputs = clearance.inputs_of(
        ship.form, channel, ship.draft, ship.added_mass_ratio, heel, waves, deeper
    )
    found = clearance.budget(inputs, speed)
    squat = found.squat
    if reach.squat is not None and not found.supercritical:
        squat = reach.squat * (speed / reach.speed) ** 2
    less = found.squat - squat
    margins = found.clearance + less, found.virtual_margin + less
    limit = reach.limit(ship.draft)
    return Allowances(
        deeper, squat, inputs.heel_allowance, heel, *margins, limit, found.off_scale, waves
    )


def safe_speed(ship: Sailing, reach: Reach, water: float) -> float:
    """The greatest that keeps to the limit in this much water; zero if none does."""

    def safe(speed: float) -> bool:
        return allowances(ship, reach, water, speed).spare >= 0

    critical = (GRAVITY * max(water, 0.0)) ** 0.5
    return last_true(safe, 0.0, min(critical, 50.0), 0.005) if safe(0.0) else 0.0


def water_needed(ship: Sailing, reach: Reach) -> float:
    """The least in which she keeps to the limit at the planned speed."""

    def short(water: float) -> bool:
        return allowances(ship, reach, water, reach.speed).spare < 0

    ample = 4 * hypot(ship.draft, reach.speed**2 / GRAVITY) + ship.form.breadth + reach.most_waves
    return last_true(short, 0.9 * ship.draft, ample + reach.limit(ship.draft), _CLOSE) + _CLOSE


def deepest_draft(ship: Sailing, reach: Reach, water: float) -> float:
    """The greatest that keeps to the limit at the planned speed; zero if none does."""

    def safe(draft: float) -> bool:
        return allowances(ship.at_draft(draft), reach, water, reach.speed).spare >= 0

    return last_true(safe, 0.0, max(water, 0.0), _CLOSE)
