"""The messages that are read, by PGN. Each reader takes a whole message's bytes."""

from collections.abc import Callable
from struct import Struct

from ....config.links import FLUIDS
from ....config.quantities import Q
from ....physics.constants import DEGREE
from ..readings import Doubtful, Reading, Readings

CLAIM, SYSTEM_TIME, HEADING, TANK_LEVEL, GNSS_POSITION = 60928, 126992, 127250, 127505, 129029
ENGINE_RAPID, ENGINE_DYNAMIC, TRANSMISSION = 127488, 127489, 127493
BY_TURNS = (127257, 128259, 128267)  # heel, speed and depth

_ANGLE, _SPEED = 1e-4, 0.01  # rad, m/s


def _field(code: str, at: int, unit: float) -> Callable[[bytes], float | None]:
    """The top three values of a field mean missing, error and reserved."""
    layout = Struct(f"<{code}")
    reserved = 2 ** (8 * layout.size - code.islower()) - 3

    def read(data: bytes) -> float | None:
        (raw,) = layout.unpack_from(data, at)
        return raw * unit if raw < reserved else None

    return read


_pitch, _roll = _field("h", 3, _ANGLE), _field("h", 5, _ANGLE)
_depth, _offset = _field("I", 1, 0.01), _field("h", 5, 0.001)
_speed, _heading = _field("H", 1, _SPEED), _field("H", 1, _ANGLE)
_course, _ground_speed = _field("H", 2, _ANGLE), _field("H", 4, _SPEED)
_latitude, _longitude = (_field("i", at, 1e-7 * DEGREE) for at in (0, 4))
_fine_latitude, _fine_longitude = (_field("q", at, 1e-16 * DEGREE) for at in (7, 15))
_turning, _wind_angle = _field("i", 1, 3.125e-8), _field("H", 3, _ANGLE)
_heaving = _field("h", 1, 0.01)
_level, _capacity = _field("h", 1, 0.004), _field("I", 3, 0.1)
_revolutions, _fuel_rate = _field("H", 1, 0.25 / 60), _field("h", 9, 1e-4 / 3600)
_GEARS = (1.0, 0.0, -1.0, None)
_days, _seconds = _field("H", 2, 1), _field("I", 4, 1e-4)
_fix_days, _fix_seconds = _field("H", 1, 1), _field("I", 3, 1e-4)


def _sounding(data: bytes) -> Readings:
    offset = _offset(data)  # a sounder that was never set up sends zero, or −1 mm
    known = offset is not None and abs(offset) > 0.0015
    return (Q.DEPTH_TRANSDUCER, _depth(data)), (Q.SOUNDER_OFFSET, offset if known else None)


def _way(data: bytes) -> Readings:
    course = _course(data) if data[1] & 3 == 0 else None
    return (Q.COURSE, course), (Q.SPEED_GROUND, _ground_speed(data))


def _true_heading(data: bytes) -> Readings | None:
    return ((Q.HEADING, _heading(data)),) if data[7] & 3 == 0 else None


def _wind(data: bytes) -> Readings | None:
    reference = data[5] & 7
    if reference == 2:
        return (Q.WIND_SPEED, _speed(data)), (Q.WIND_ANGLE, _wind_angle(data))
    if reference in (3, 4):
        return (Q.TRUE_WIND_SPEED, _speed(data)), (Q.TRUE_WIND_ANGLE, _wind_angle(data))
    return None  # from north


def _heave(data: bytes) -> Readings:
    heave = _heaving(data)  # real sensors let it drift by metres, with no flag
    return ((Q.HEAVE, None if heave is None else Doubtful(heave)),)


def _time(days: float | None, seconds: float | None) -> Reading:
    return Q.TIME, None if seconds is None else seconds + 86_400.0 * (days or 0)


def _system_time(data: bytes) -> Readings | None:
    from_satellites = data[1] & 15 < 2  # and not a device's own clock
    return (_time(_days(data), _seconds(data)),) if from_satellites else None


def _fix(data: bytes) -> Readings:
    time = _time(_fix_days(data), _fix_seconds(data))
    return (Q.LATITUDE, _fine_latitude(data)), (Q.LONGITUDE, _fine_longitude(data)), time


def fix_mode(data: bytes) -> str:
    """A GNSS position's method and integrity, as NMEA 0183's mode letter."""
    if len(data) < 33:
        return "A"
    return {0: "N", 6: "E", 7: "M", 8: "S"}.get(data[31] >> 4, "E" if data[32] & 3 == 2 else "A")


# The first byte of each is the engine's instance.
ENGINE_READERS: dict[int, tuple[int, Callable[[bytes], Readings]]] = {
    ENGINE_RAPID: (3, lambda d: ((Q.RPM, _revolutions(d)),)),
    ENGINE_DYNAMIC: (11, lambda d: ((Q.FUEL_VOLUME, _fuel_rate(d)),)),
    TRANSMISSION: (2, lambda d: ((Q.GEAR, _GEARS[d[1] & 3]),)),
}

# The least length of each, and its reader. None is a message that gives no quantity.
READERS: dict[int, tuple[int, Callable[[bytes], Readings | None]]] = {
    CLAIM: (8, lambda _: None),
    SYSTEM_TIME: (8, _system_time),
    HEADING: (8, _true_heading),
    127251: (5, lambda d: ((Q.RATE_OF_TURN, _turning(d)),)),
    127252: (3, _heave),
    127257: (7, lambda d: ((Q.HEEL, _roll(d)), (Q.PITCH, _pitch(d)))),
    TANK_LEVEL: (7, lambda _: None),
    128259: (3, lambda d: ((Q.SPEED_WATER, _speed(d)),)),
    128267: (7, _sounding),
    129025: (8, lambda d: ((Q.LATITUDE, _latitude(d)), (Q.LONGITUDE, _longitude(d)))),
    129026: (6, _way),
    GNSS_POSITION: (23, _fix),
    130306: (6, _wind),
    **{pgn: (least, lambda _: None) for pgn, (least, _) in ENGINE_READERS.items()},
}


def name_in(claim: bytes) -> str:
    """A device's NAME, which stays the same when its address changes."""
    return claim[7::-1].hex().upper()


def clock_in(data: bytes) -> tuple[float, float | None] | None:
    """From a system time: seconds since midnight, and that midnight."""
    days, seconds = _days(data), _seconds(data)
    return None if seconds is None else (seconds, None if days is None else days * 86_400.0)


def tank_level_in(data: bytes) -> tuple[str, float | None]:
    """Its fluid and instance, as in `fuel.0`, and the percentage."""
    fluid, instance = divmod(data[0], 16)
    return f"{FLUIDS[min(fluid, len(FLUIDS) - 1)]}.{instance}", _level(data)


def unused_values(pgn: int, data: bytes) -> dict[str, float | None]:
    """What an installer may want to see, though the watch has no use for it."""
    if pgn == HEADING and data[7] & 3 == 1:
        heading = _heading(data)
        return {"heading_magnetic_deg": None if heading is None else heading / DEGREE}
    if pgn == TANK_LEVEL:
        place, percent = tank_level_in(data)
        tank = f"tank_{place.replace('.', '_')}"
        return {f"{tank}_percent": percent, f"{tank}_capacity_l": _capacity(data)}
    return {}
