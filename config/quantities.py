"""What sensors can tell us. A name carries its outside unit; values inside are SI."""

from dataclasses import dataclass
from enum import StrEnum
from types import SimpleNamespace
from typing import cast

from ..physics.constants import DEGREE, KNOT


class Quantity(StrEnum):
    HEEL = "heel_deg"
    PITCH = "pitch_deg"
    HEAVE = "heave_m"
    ROLL_PERIOD = "roll_period_s"
    SPEED_WATER = "speed_water_kn"
    SPEED_GROUND = "speed_ground_kn"
    COURSE = "course_deg"
    HEADING = "heading_deg"
    RATE_OF_TURN = "rate_of_turn_deg_min"
    LATITUDE = "latitude_deg"
    LONGITUDE = "longitude_deg"
    TIME = "gnss_time_s"  # since 1970; or since midnight, from a sender that gives no date
    DEPTH_TRANSDUCER = "depth_below_transducer_m"
    DEPTH_KEEL = "depth_below_keel_m"
    DEPTH_SURFACE = "depth_below_surface_m"
    SOUNDER_OFFSET = "sounder_offset_m"
    WIND_SPEED = "wind_speed_apparent_kn"
    WIND_ANGLE = "wind_angle_apparent_deg"
    TRUE_WIND_SPEED = "wind_speed_true_kn"
    TRUE_WIND_ANGLE = "wind_angle_true_deg"
    DRAFT = "draft_m"
    DRAFT_FWD = "draft_fwd_m"
    DRAFT_AFT = "draft_aft_m"
    DRAFT_PORT = "draft_port_m"
    DRAFT_STBD = "draft_stbd_m"
    DRAFT_FWD_PORT = "draft_fwd_port_m"
    DRAFT_FWD_STBD = "draft_fwd_stbd_m"
    DRAFT_AFT_PORT = "draft_aft_port_m"
    DRAFT_AFT_STBD = "draft_aft_stbd_m"
    LINE_LOAD = "line_load_t"  # a towline's or a hoist's; inside too, it is in tonnes
    TANK_LEVEL = "tank_level"  # in whatever its gauge reads
    POWER = "power_kW"
    FUEL_FLOW = "fuel_t_day"
    FUEL_VOLUME = "fuel_l_h"  # a flow by volume, which needs the fuel's density
    RPM = "rpm"
    PROPELLER_PITCH = "propeller_pitch_percent"
    GEAR = "gear"  # 1 ahead, 0 in neutral, −1 astern

    @classmethod
    def _missing_(cls, value: object) -> "Quantity | None":
        """A ship file's choices are read in lower case."""
        return cls.POWER if value == cls.POWER.lower() else None


# Python 3.11 takes ten times as long to fetch a member from an enum, which a replay would feel.
Q = cast(type[Quantity], SimpleNamespace(**Quantity.__members__))


@dataclass(frozen=True)
class Nature:
    """How a quantity behaves, in its outside unit."""

    label: str
    unit: str
    to_si: float
    least: float
    most: float
    jump: float | None = None  # from a steady value, more than this at once is a spike


def _angle(label: str) -> Nature:
    return Nature(label, "°", DEGREE, -360, 360)


def _speed(label: str) -> Nature:
    return Nature(label, "kn", KNOT, -30, 80, jump=2)


def _draft(label: str) -> Nature:
    return Nature(label, "m", 1, 0.01, 40, jump=0.4)


NATURE = {
    Quantity.HEEL: Nature("Heel", "°", DEGREE, -180, 180, jump=5),
    Quantity.PITCH: Nature("Pitch", "°", DEGREE, -90, 90, jump=3),
    Quantity.HEAVE: Nature("Heave", "m", 1, -30, 30),
    Quantity.ROLL_PERIOD: Nature("Inclinometer's roll period", "s", 1, 0, 200),
    Quantity.SPEED_WATER: _speed("Speed through water"),
    Quantity.SPEED_GROUND: _speed("Speed over ground"),
    Quantity.COURSE: _angle("Course"),
    Quantity.HEADING: _angle("Heading"),
    Quantity.RATE_OF_TURN: Nature("Rate of turn", "°/min", DEGREE / 60, -3600, 3600),
    Quantity.LATITUDE: Nature("Latitude", "°", DEGREE, -90, 90),
    Quantity.LONGITUDE: Nature("Longitude", "°", DEGREE, -180, 180),
    Quantity.TIME: Nature("GNSS time", "s", 1, 0, 1e10),
    # Many sounders send zero when they lose the bottom.
    Quantity.DEPTH_TRANSDUCER: Nature("Depth below transducer", "m", 1, 0.001, 12_000),
    Quantity.DEPTH_KEEL: Nature("Depth below keel", "m", 1, -5, 12_000),
    Quantity.DEPTH_SURFACE: Nature("Depth below surface", "m", 1, 0.001, 12_000),
    Quantity.SOUNDER_OFFSET: Nature("Sounder offset", "m", 1, -40, 40),
    Quantity.WIND_SPEED: Nature("Apparent wind speed", "kn", KNOT, 0, 250),
    Quantity.WIND_ANGLE: _angle("Apparent wind angle"),
    Quantity.TRUE_WIND_SPEED: Nature("True wind speed", "kn", KNOT, 0, 250),
    Quantity.TRUE_WIND_ANGLE: _angle("True wind angle"),
    Quantity.DRAFT: _draft("Draft"),
    Quantity.DRAFT_FWD: _draft("Draft forward"),
    Quantity.DRAFT_AFT: _draft("Draft aft"),
    Quantity.DRAFT_PORT: _draft("Draft port"),
    Quantity.DRAFT_STBD: _draft("Draft starboard"),
    Quantity.DRAFT_FWD_PORT: _draft("Draft forward port"),
    Quantity.DRAFT_FWD_STBD: _draft("Draft forward starboard"),
    Quantity.DRAFT_AFT_PORT: _draft("Draft aft port"),
    Quantity.DRAFT_AFT_STBD: _draft("Draft aft starboard"),
    Quantity.LINE_LOAD: Nature("Load on the line", "t", 1, -100, 20_000),
    Quantity.TANK_LEVEL: Nature("Tank level", "as it reads", 1, -1e7, 1e7),
    Quantity.POWER: Nature("Power", "kW", 1000, -120_000, 120_000),
    # A meter that takes the return from the supply reads a little below zero at rest.
    Quantity.FUEL_FLOW: Nature("Fuel flow", "t/day", 1000 / 86_400, -1, 600),
    Quantity.FUEL_VOLUME: Nature("Fuel flow by volume", "L/h", 0.001 / 3600, -50, 50_000),
    Quantity.RPM: Nature("Revolutions", "rpm", 1 / 60, -10_000, 10_000),
    Quantity.PROPELLER_PITCH: Nature("Propeller pitch", "%", 1, -150, 150),
    Quantity.GEAR: Nature("Gear", "ahead", 1, -1, 1),
}

DEPTHS = (Quantity.DEPTH_TRANSDUCER, Quantity.DEPTH_KEEL, Quantity.DEPTH_SURFACE)
POSITION = (Quantity.LATITUDE, Quantity.LONGITUDE)
SPEEDS = (Quantity.SPEED_WATER, Quantity.SPEED_GROUND)
DRAFTS = tuple(quantity for quantity in Quantity if quantity.startswith("draft"))
CORNERS = DRAFTS[-4:]
ENGINES = (Q.POWER, Q.FUEL_FLOW, Q.FUEL_VOLUME, Q.RPM, Q.PROPELLER_PITCH, Q.GEAR)

# The units that an engine's mapping may name: what each measures, and its size in SI.
ENGINE_UNITS = {
    "W": (Q.POWER, 1.0),
    "kW": (Q.POWER, 1e3),
    "MW": (Q.POWER, 1e6),
    "hp": (Q.POWER, 745.699872),
    "PS": (Q.POWER, 735.49875),
    "t/day": (Q.FUEL_FLOW, 1000 / 86_400),
    "t/h": (Q.FUEL_FLOW, 1000 / 3600),
    "kg/h": (Q.FUEL_FLOW, 1 / 3600),
    "kg/s": (Q.FUEL_FLOW, 1.0),
    "L/h": (Q.FUEL_VOLUME, 0.001 / 3600),
    "L/min": (Q.FUEL_VOLUME, 0.001 / 60),
    "L/s": (Q.FUEL_VOLUME, 0.001),
    "m3/h": (Q.FUEL_VOLUME, 1 / 3600),
    "m3/s": (Q.FUEL_VOLUME, 1.0),
    "rpm": (Q.RPM, 1 / 60),
    "Hz": (Q.RPM, 1.0),
}


def units_of(quantity: Quantity) -> list[str]:
    """Fuel may be measured by mass or by volume."""
    fuel = (Q.FUEL_FLOW, Q.FUEL_VOLUME)
    alike = fuel if quantity in fuel else (quantity,)
    return [unit for unit, (measures, _) in ENGINE_UNITS.items() if measures in alike]
