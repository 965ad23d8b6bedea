"""Is the rolling getting dangerous? Resonance and following seas, and the ways out of them."""

from dataclasses import dataclass, field
from functools import partial
from math import ceil, pi, remainder

from ...config.quantities import Q
from ...physics.constants import DEGREE, KNOT
from ...physics.crossing_seas import CrossingSeas
from ...physics.roll_tank import natural_period
from ...physics.waves import Danger, Seaway, encounter_period
from ...ship.motions.sea import parts_of
from ...ship.quality import Json, known, shown
from ..alerts.alert import AlertKind, Priority
from ..monitor import Bridge, ShipMonitor
from ..speed.headway import SpeedMonitor
from ..stability.stability import StabilityMonitor
from ..witnesses import SPEED, SPEED_LOG
from .motion import Motion, MotionMonitor
from .polar import polar_of
from .roll_gm import RollGmMonitor
from .rolling_spell import RollingSpell

ROLL_RESONANCE = AlertKind(
    "roll_resonance",
    10302,
    "roll",
    Priority.WARNING,
    "Resonant rolling",
    "Change course or speed to change the encounter period.",
    delay=45,  # longer than one group of large waves
    clear_delay=90,
    cause=(
        "The ship rolls at its natural period, by more than `resonant_roll_deg`. The rolling must "
        "first stay above 0.75 × that for some minutes, or pass 1.5 × that. If the alert says "
        "that the roll tank is not in use, see the Roll view"
    ),
    worse_by="Half of `resonant_roll_deg`",
)
PARAMETRIC_ROLL = AlertKind(
    "parametric_roll",
    10303,
    "roll",
    Priority.WARNING,
    "Parametric roll",
    "Change course or speed at once. The roll can become very large within a few swings.",
    delay=5,
    clear_delay=90,
    cause=(
        "The ship rolls more than 0.7 × `resonant_roll_deg`, and meets two waves in each roll. "
        "With no sea state entered, the roll must also have grown to three times its usual size"
    ),
    worse_by="Half of `resonant_roll_deg`",
)
SURF_RIDING = AlertKind(
    "surf_riding",
    10304,
    "roll",
    Priority.WARNING,
    "Surf-riding",
    "The ship may broach. Slow down, or turn until the waves are more than 45° off the stern.",
    delay=15,
    clear_delay=90,
    cause=(
        "The entered sea is astern and higher than 0.015 × the ship's length, and the ship is "
        "above the surf-riding speed"
    ),
)
HIGH_WAVES = AlertKind(
    "high_waves",
    10305,
    "roll",
    Priority.WARNING,
    "High wave groups",
    "Slow down or change course, so as not to keep pace with the groups of high waves.",
    delay=15,
    clear_delay=90,
    cause="The ship moves with groups of high waves in the entered sea",
)
KINDS = {
    Danger.SYNCHRONOUS: ROLL_RESONANCE,
    Danger.PARAMETRIC: PARAMETRIC_ROLL,
    Danger.SURF_RIDING: SURF_RIDING,
    Danger.HIGH_WAVES: HIGH_WAVES,
}

_PARAMETRIC_ONSET = 0.7  # of the limit for resonant roll, because it grows so quickly
_RELEASE = 0.7
_SURFABLE = 0.015  # Hs over length; lower waves cannot carry her
_LOW_SWELL = 0.005  # Hs over length; under a higher part, it does not explain heavy rolling
_PITCH_EVERY = 15.0


@dataclass(slots=True)
class Encounter:
    """`sea` and `angle` are those of the highest part, and the rest is of all that matter."""

    natural_period: float | None
    sea: Seaway | None
    angle: float | None  # of the waves off the bow, to starboard
    speed: float | None
    zones: set[Danger] | None  # None if the entered sea cannot be placed
    seas: CrossingSeas | None = None
    heading: float | None = None  # in the frame of their directions
    heights: dict[Danger, float] = field(default_factory=dict)  # of the waves that bring each zone

    def angle_of(self, direction: float) -> float | None:
        return None if self.heading is None else remainder(direction - self.heading, 2 * pi)

    def zones_after(self, turn: float, speed: float) -> set[Danger]:
        """Those of every part, after a turn to starboard and at another speed."""
        assert self.seas and self.heading is not None
        return set(self.seas.heights(speed, self.heading + turn))

    @property
    def waves(self) -> list[tuple[float, float]]:
        """The height and angle of each part, if they can be placed."""
        parts = self.seas.parts if self.seas else ()
        return [(sea.height, a) for sea, at in parts if (a := self.angle_of(at)) is not None]


class SeawayMonitor(ShipMonitor[Encounter]):
    name = "seaway"
    label = "dangerous seas"
    area = "roll"
    alerts = tuple(KINDS.values())

    def __init__(self, bridge: Bridge) -> None:
        super().__init__(bridge)
        self._motion, self._speed = bridge.find(MotionMonitor), bridge.find(SpeedMonitor)
        self._stability, self._roll_gm = bridge.find(StabilityMonitor), bridge.find(RollGmMonitor)
        self._spell = RollingSpell()
        self._limits = bridge.ship.file.limits
        self._alerts = {
            danger: bridge.board.declare(kind, partial(self._text, danger))
            for danger, kind in KINDS.items()
        }
        self._encounter = Encounter(None, None, None, None, None)
        self._pitch_period: float | None = None
        self._pitch_due = 0.0

    def assess(self, now: float) -> Encounter:
        met = self._encounter = self._meet()
        surfing, high = self._alerts[Danger.SURF_RIDING], self._alerts[Danger.HIGH_WAVES]
        if met.zones is None:
            surfing.judge(None)
            high.judge(None)
        else:
            astern = met.heights.get(Danger.SURF_RIDING, 0.0)
            # Clearing the sea state is the operator's word, and needs no sensor.
            way = self._speed.result
            witnesses = way.witnesses if met.sea and way else SPEED | SPEED_LOG
            surfing.judge(astern > _SURFABLE * self._bridge.ship.length, witnesses)
            high.judge(Danger.HIGH_WAVES in met.zones, witnesses)
        self._judge_rolling(now, self._motion.result, met)
        return met

    def _meet(self) -> Encounter:
        ship, entries = self._bridge.ship, self._bridge.entries
        assessed, estimate, period = self._stability.result, self._roll_gm.result, None
        if estimate and estimate.certain:
            period = estimate.period
        elif assessed and assessed.gm_frozen > 0.01:
            c = entries.period_coefficient(assessed.draft)
            period = natural_period(c, ship.breadth, assessed.gm_frozen)
        speed, state = self._speed.result and self._speed.result.speed, entries.sea
        if state is None:
            return Encounter(period, None, None, speed, set())
        near = self._limits.period_nearness
        seas = CrossingSeas.that_matter(
            [
                (Seaway(ship.length, period, p.height, p.period, near), p.direction)
                for p in parts_of(state)
            ]
        )
        sea, direction = seas.parts[0]
        heading = 0.0 if state.relative else self.heading()
        if heading is None or speed is None:
            return Encounter(period, sea, None, speed, None, seas)
        angle, heights = remainder(direction - heading, 2 * pi), seas.heights(speed, heading)
        return Encounter(period, sea, angle, speed, set(heights), seas, heading, heights)

    def heading(self) -> float | None:
        heading = self._evidence.value(Q.HEADING)
        return self._evidence.value(Q.COURSE) if heading is None else heading

    def _judge_rolling(self, now: float, motion: Motion | None, met: Encounter) -> None:
        """A zone alone is common and harmless; it is warned of once she really rolls in it."""
        resonance, parametric = self._alerts[Danger.SYNCHRONOUS], self._alerts[Danger.PARAMETRIC]
        onset = self._limits.resonant_roll_deg * DEGREE
        if motion is None or not motion.settled:
            resonance.judge(None)
            parametric.judge(None)
            return
        spell = self._spell
        spell.add(motion.amplitude)
        standing = resonance if resonance.present else parametric if parametric.present else None
        if standing:  # whichever came first stands until the rolling dies down
            floor = onset * _RELEASE * (_PARAMETRIC_ONSET if standing is parametric else 1)
            severity = spell.sustained / (onset / 2)
            standing.judge(spell.goes_on(now, floor), motion.witnesses, severity=severity)
            return
        least = min(met.sea.height, _LOW_SWELL * met.sea.length) if met.sea else 0.0
        zones = {danger for danger, height in met.heights.items() if height >= least}
        own = motion.period
        at_half = False
        if max(motion.amplitude, motion.swing) > _PARAMETRIC_ONSET * onset:
            in_zone = Danger.PARAMETRIC in zones and motion.amplitude > _PARAMETRIC_ONSET * onset
            at_half = in_zone or (Danger.SYNCHRONOUS not in zones and self._is_pumped(now, motion))
        at_own = Danger.SYNCHRONOUS in zones or self._near(own, met.natural_period)
        parametric.judge(at_half, motion.witnesses)
        resonance.judge(at_own and not at_half and spell.is_over(onset), motion.witnesses)

    def _is_pumped(self, now: float, motion: Motion) -> bool:
        """A small ship ordinarily pitches twice to a roll, so her roll must be building up too."""
        if not self._spell.has_built_up(motion.swing):
            return False
        if now >= self._pitch_due:
            self._pitch_period = self._motion.pitch_period(now)
            self._pitch_due = now + _PITCH_EVERY
        return self._near(self._pitch_period, motion.period and motion.period / 2)

    def _near(self, period: float | None, other: float | None) -> bool:
        return bool(period and other and abs(period / other - 1) <= self._limits.period_nearness)

    def _top_speed(self, met: Encounter) -> float:
        return max((self._bridge.ship.file.ship.service_speed_kn or 0) * KNOT, met.speed or 0)

    def _ways_out(self, met: Encounter) -> list[str]:
        if not met.zones or met.seas is None or met.heading is None or met.speed is None:
            return []
        return [
            f"turn {abs(turn) / DEGREE:.0f}° to {'port' if turn < 0 else 'starboard'}"
            if turn
            else f"{'slow' if speed < met.speed else 'speed up'} to {speed / KNOT:.0f} kn"
            for turn, speed in met.seas.ways_out(met.speed, met.heading, self._top_speed(met))
        ]

    def _text(self, danger: Danger) -> str:
        met, motion, length = self._encounter, self._motion.result, self._bridge.ship.length
        if danger is Danger.SURF_RIDING:
            knots = (met.speed or 0) / KNOT
            text = f"{knots:.1f} kn with the sea astern, limit {1.8 * length**0.5:.1f} kn"
        elif danger is Danger.HIGH_WAVES:
            height = met.heights.get(danger, met.sea.height if met.sea else 0)
            text = f"Running with {height:.1f} m waves, limit {0.04 * length:.1f} m"
        else:
            assert motion
            onset, angle = self._limits.resonant_roll_deg, motion.amplitude
            how = "at the natural period"
            if danger is Danger.PARAMETRIC:
                onset, angle = onset * _PARAMETRIC_ONSET, max(angle, motion.swing)
                how = "once to every two waves"
            text = f"Rolling {angle / DEGREE:.0f}° {how}, limit {onset:.0f}°"
        ways = self._ways_out(met)
        if ways:
            text += f". To get clear: {', or '.join(ways)}"
        if danger is Danger.SYNCHRONOUS and self._has_idle_tank():
            text += ". The roll tank is not in use"
        return text

    def _has_idle_tank(self) -> bool:
        return bool(self._bridge.ship.file.roll_tank) and not self._evidence.condition.roll_tank

    def _sea_age(self) -> float | None:
        return self._bridge.entries.age("sea_state")

    def doubts(self, result: Encounter) -> list[str]:
        if result.sea is None:
            expected = self._evidence.losses.result or self._bridge.entries.forecast
            return self._evidence.reasons("sea_state") if expected else []
        doubts = self._evidence.reasons("sea_state")
        if result.zones is None:
            doubts.append("no heading or speed to place the sea by")
        return doubts

    def _frame_deg(self) -> int | None:
        """What the directions of a sea with swells are measured from."""
        state = self._bridge.entries.sea
        if state is None or not state.swells:
            return None
        return round((self.heading() or 0.0) / DEGREE) if state.relative else 0

    def describe(self, result: Encounter) -> Json:
        met = None
        if result.sea and result.angle is not None and result.speed is not None:
            met = encounter_period(result.sea.period, result.speed, result.angle)
        top = 2 * ceil(max(self._top_speed(result) / KNOT, 8) / 2 + 0.5)
        state = self._bridge.entries.sea
        return known(self.doubts(result)) | {
            "natural_period_s": shown(result.natural_period, 1),
            "encounter_period_s": shown(met, 1),
            "wave_angle_deg": shown(result.angle, 0, DEGREE),
            "heading_deg": shown(self.heading(), 0, DEGREE),
            "sea_state_age_s": shown(self._sea_age(), 0),
            "zones": sorted(result.zones or ()),
            "ways_out": self._ways_out(result),
            "parts": [
                {
                    "height_m": part.height,
                    "period_s": part.period,
                    "wave_angle_deg": shown(result.angle_of(part.direction), 0, DEGREE),
                }
                for part in (parts_of(state) if state else ())
            ],
            "polar": result.seas and polar_of(result.seas, top, self._frame_deg()),
        }
