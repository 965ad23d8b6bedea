"""Build a plan from a passage file, or from a bare route."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import ceil, degrees, radians
from pathlib import Path
from typing import Any

import numpy as np

from ...config.errors import InputError, without_folders
from ...config.passage.plan import Leg, Plan, Stretch
from ...config.passage.references import utc_of
from ...config.passage.settings import LegData, LegEntry, LegShape, PassageFile
from ...config.schema import Particulars
from ...config.settings import printable, read_toml, validated
from ...config.size_limits import ROUTE_MILES
from ...physics.constants import MILE
from ...physics.passage.rhumb import along_rhumb, rhumb, turn_between, wheel_over
from ...readers.routes.etas import contradicted_times
from ...readers.routes.route import read_route
from ...readers.routes.route_table import read_leg_table
from ...readers.routes.waypoints import Route, Waypoint
from .fairway import refuse_narrow, track_of
from .seas import with_seas
from .stations import with_tides

_PIECE = 10 * MILE  # a great circle strays some 12 m from a rhumb line so long
_USUAL_XTD, _USUAL_SPEED = 0.1, 10.0  # nm, kn


def read_passage(path: Path, changes: dict[str, Any], notices: list[str]) -> PassageFile:
    """`changes` stand over the file's own keys."""
    data, text = {"route": path.name}, ""
    if path.suffix.lower() == ".toml":
        data, text = read_toml(path, notices)
    return validated(PassageFile, data | changes, path, text)


def build_plan(passage: PassageFile, origin: Path, ship: Particulars, notices: list[str]) -> Plan:
    folder = origin.parent
    route = read_route(folder / passage.route, passage.route_name, notices)
    doubts = [*route.doubts, *_overruled_speed(passage, route)]
    shapes, general = _leg_shapes(passage, route, origin, notices, doubts)
    if any(shape.speed_kn is None for shape in shapes):
        speed = ship.service_speed_kn or _USUAL_SPEED
        doubts.append(f"no speed is given for some legs, so {speed:g} kn is taken")
        shapes = [
            s.model_copy(update={"speed_kn": s.speed_kn or min(speed, s.speed_limit_kn or speed)})
            for s in shapes
        ]
    doubts += contradicted_times(route, shapes, notices)
    track, legs = _laid_out(route, shapes, notices)
    for at in general:
        legs[at] = legs[at].model_copy(update={"general_depth_m": passage.depth_m})
    legs = _with_waits(legs, passage.leg)
    refuse_narrow(legs, ship.breadth_m, origin)
    stretches = [Stretch(to_m=end) for end in sorted({leg.to_m for leg in legs} - {0.0})]
    used, datums = [], {passage.chart_datum.upper(): "chart_datum"} if passage.chart_datum else {}
    objects = []
    if passage.charts:
        charted = _charts(origin).read_charts(
            [folder / name for name in passage.charts], track_of(track), legs, ship
        )
        stretches, legs, used, datums = (
            charted.stretches,
            charted.legs,
            charted.used,
            datums | charted.datums,
        )
        objects = charted.objects
        notices += charted.notes
        if not used:
            notices.append("none of the charts covers the route.")
    if len(datums) > 1:
        problem = "the datums differ: " + ", ".join(
            f"{name} is on {d}" for d, name in datums.items()
        )
        raise InputError(origin, problem, "Use charts on one datum, and type the other depths.")
    plan = {
        "name": printable(passage.name or route.name or origin.stem),
        "departure": utc_of(passage.departure) if passage.departure else None,
        "search_hours": passage.search_hours,
        "allowance_from": passage.allowance_from,
        "objects": objects,
        "draft_m": passage.draft_m,
        "masthead_m": ship.masthead_m,
        "notes": [_for_screen(notice, folder) for notice in notices],
        "doubts": [_for_screen(doubt, folder) for doubt in doubts],
    }
    parts = {"track": track, "legs": legs, "stretches": stretches, "datum": next(iter(datums), "")}
    built = with_seas(validated(Plan, plan | parts | {"charts": used}, origin), passage, origin)
    return with_tides(built, passage.tide, origin) if passage.tide else built


def _with_waits(legs: Sequence[Leg], entries: Sequence[LegEntry]) -> list[Leg]:
    """To all but the search for least fuel, a wait is a part of the stay."""
    legs = list(legs)
    for entry in (entry for entry in entries if entry.wait_minutes):
        for at in range(entry.number - 1, entry.to or entry.number):
            legs[at] = legs[at].waiting(legs[at].wait_minutes + entry.wait_minutes)
    return legs


def _for_screen(remark: str, folder: Path) -> str:
    own = f"{folder}/" if folder.name else ""  # "./" and "/" are parts of other things too
    return without_folders(remark.replace(own, ""))[:500]


def _charts(origin: Path) -> Any:
    try:
        from ...readers.charts import charts
    except ImportError as error:
        remedy = 'Install them with pip install ".[charts]", or type each leg\'s depth.'
        raise InputError(
            origin, f"the chart libraries are missing ({error.name})", remedy
        ) from None
    return charts


def _overruled_speed(passage: PassageFile, route: Route) -> list[str]:
    """A plotter may write a speed that nobody chose, and a slower ship squats less."""
    speeds = [point.leg.get("speed_kn") or 0.0 for point in route.waypoints[1:]]
    if not (passage.speed_kn and all(speeds)) or passage.speed_kn <= (most := max(speeds)):
        return []
    return [
        f"the speed of {passage.speed_kn:g} kn is not used, since the route gives {most:g} kn "
        "or less; remove it, or give it for each leg"
    ]


def _leg_shapes(
    passage: PassageFile, route: Route, origin: Path, notices: list[str], doubts: list[str]
) -> tuple[list[LegShape], list[int]]:
    """The passage's own keys, under the route's, under its table's, under each [[leg]].

    Also the legs, counted from 0, that take the passage's own depth.
    """
    said = [_given(validated(LegShape, p.leg, p.place)) for p in route.waypoints[1:]]
    tabled = read_leg_table(origin.parent / passage.legs, notices, doubts) if passage.legs else []
    listed = any("depth_m" in own for own in said) or any(e.depth_m is not None for e in tabled)
    for entries in (tabled, passage.leg):
        for own, entered in zip(said, _by_leg(entries, len(said), origin), strict=True):
            own |= entered
    if route.waypoints[0].leg.get("depth_m") is not None:
        problem = "the first waypoint has a depth, but no leg ends there"
        raise InputError(
            route.waypoints[0].place, problem, "Put each leg's depth in the row where it ends."
        )
    bare = (at for at, own in enumerate(said) if "depth_m" not in own)
    general = [] if passage.depth_m is None else list(bare)
    if general and listed:
        numbers = ", ".join(str(at + 1) for at in general[:12]) + ", …" * (len(general) > 12)
        notices.append(
            f"the table has no depth for leg{'s' * (len(general) > 1)} {numbers}, "
            f"so the passage file's {passage.depth_m:g} m is taken."
        )
    return [LegShape.model_construct(**_given(passage) | own) for own in said], general


def _by_leg(entries: Sequence[LegEntry], count: int, origin: Path) -> list[dict[str, Any]]:
    """An entry for fewer legs stands over one for more, in whichever order they are written."""
    said: list[dict[str, Any]] = [{} for _ in range(count)]
    spans: dict[tuple[int, str], range] = {}
    for entry in sorted(entries, key=lambda each: each.number - (each.to or each.number)):
        span = range(entry.number, (entry.to or entry.number) + 1)
        if not span or span[-1] > count:
            problem = (
                f"there are no legs from {span.start} to {span.stop - 1}; the route has {count}"
            )
            raise InputError(
                origin, problem, "Legs count from 1, and each ends at the waypoint after it."
            )
        for number, (key, value) in product(span, _given(entry).items()):
            wider = spans.get((number, key))
            within = wider is None or (wider != span and span[0] in wider and span[-1] in wider)
            if not within and said[number - 1][key] != value:
                raise InputError(origin, f"leg {number} has two values of {key}", "Remove one.")
            said[number - 1][key], spans[number, key] = value, span
    return said


def _given(shape: LegShape) -> dict[str, Any]:
    said = {key: getattr(shape, key) for key in shape.model_fields_set & {*LegShape.model_fields}}
    both = said.pop("xtd_nm", None)
    return said if both is None else {"port_nm": both, "starboard_nm": both} | said


def _laid_out(
    route: Route, shapes: Sequence[LegShape], notices: list[str]
) -> tuple[list[list[float]], list[Leg]]:
    points = route.waypoints
    track, ends, courses = [[points[0].latitude, points[0].longitude, 0.0]], [], []
    for start, end in pairwise(points):
        length, first, last, between = (_great_circle if end.great_circle else _rhumb_line)(
            start, end
        )
        run = track[-1][2]
        if run + length > ROUTE_MILES * MILE:
            problem = f"by here, the route is over the limit of {ROUTE_MILES:,} miles"
            raise InputError(end.place, problem, "Check the positions, or split the route.")
        for share, latitude, longitude in (*between, (1.0, end.latitude, end.longitude)):
            track.append([round(latitude, 7), round(longitude, 7), round(run + share * length, 2)])
        ends.append(track[-1][2])
        courses.append((first, last) if length or not courses else (courses[-1][1],) * 2)
    if not ends[-1]:
        raise InputError(route.origin, "all its waypoints are in one place", "Check the positions.")
    lengths, legs = np.diff([0.0, *ends]).tolist(), []
    for at, (shape, point) in enumerate(zip(shapes, points[1:], strict=True)):
        turn = turn_between(courses[at][1], courses[at + 1][0]) if at + 1 < len(shapes) else 0.0
        beside = [each.depth_m for each in shapes[max(at - 1, 0) : at + 2] if each is not shape]
        if not lengths[at] and shape.depth_m is not None and shape.depth_m not in beside:
            problem = f"leg {at + 1} has a depth but no length, since its waypoint is repeated"
            raise InputError(point.place, problem, "Give the depth to the leg that it is on.")
        radius, room = (shape.radius_nm or 0.0) * MILE, min(lengths[at : at + 2])
        if (before := wheel_over(radius, turn)[0]) > room:
            radius *= room / before
            notices.append(
                f"the turn after leg {at + 1} fits only a radius of {radius / MILE:.2f} nm."
            )
        port, starboard = (
            _USUAL_XTD if side is None else side for side in (shape.port_nm, shape.starboard_nm)
        )
        legs.append(
            Leg(
                **{key: getattr(shape, key) for key in LegData.model_fields},
                name=printable(point.name),
                to_m=ends[at],
                course_deg=round(degrees(courses[at][0]) % 360, 3),
                great_circle=point.great_circle,
                port_m=round(port * MILE, 2),
                starboard_m=round(starboard * MILE, 2),
                radius_m=round(radius, 1),
                turn_deg=round(degrees(turn), 2),
            )
        )
    if any(shape.port_nm is None or shape.starboard_nm is None for shape in shapes):
        notices.append(f"some legs have no XTD, and are given {_USUAL_XTD} nm to each side.")
    if any(
        s.radius_nm is None and abs(leg.turn_deg) > 5 for s, leg in zip(shapes, legs, strict=True)
    ):
        notices.append(
            "some turns have no radius, so no heel is allowed for them. Give each a radius."
        )
    return track, legs


Line = tuple[float, float, float, Iterator[tuple[float, float, float]]]
"""A leg's length, its first and last course, and a share and a position for each point between."""


def _shares(length: float) -> list[float]:
    pieces = ceil(length / _PIECE)
    return [piece / pieces for piece in range(1, pieces)]


def _rhumb_line(start: Waypoint, end: Waypoint) -> Line:
    one, other = ((radians(p.latitude), radians(p.longitude)) for p in (start, end))
    length, course = rhumb(one, other)
    found = ((share, along_rhumb(one, other, share)) for share in _shares(length))
    return length, course, course, ((share, degrees(p[0]), degrees(p[1])) for share, p in found)


def _great_circle(start: Waypoint, end: Waypoint) -> Line:
    from geographiclib.geodesic import Geodesic

    line = Geodesic.WGS84.InverseLine(start.latitude, start.longitude, end.latitude, end.longitude)  # pyright: ignore[reportAttributeAccessIssue]
    found = ((share, line.Position(share * line.s13)) for share in _shares(line.s13))
    first, last = radians(line.azi1), radians(line.Position(line.s13)["azi2"])
    return line.s13, first, last, ((share, p["lat2"], p["lon2"]) for share, p in found)
