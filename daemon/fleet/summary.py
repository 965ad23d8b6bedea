"""The report on all ships. Its SQL is what both engines understand, so their answers are alike."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ...drivers.codecs.timestamps import iso
from ..alerts import State
from ..monitors.lineup import AREAS, STATUSES
from ..quality import Json, shown
from .engines import Engine, Rows

_DAY = 86_400.0
_BLOCK = 4096  # rows
_CLOCK_AHEAD = 3600.0  # s; past this her clock is wrong, and her silence could not be seen
_OF_A_DAY = """sum(seconds) AS on_watch_s, min(gm_m_least) AS least_gm_m,
    min(clearance_m_least) AS least_clearance_m,
    greatest(max(heel_deg_most), -min(heel_deg_least)) AS worst_roll_deg,
    sum(CAST(distance_nm AS DECIMAL(18, 4))) AS distance_nm,
    sum(CAST(fuel_t AS DECIMAL(18, 6))) AS fuel_t"""
_JOINED: dict[str, tuple[Callable[[list], float], int]] = {
    "least_gm_m": (min, 3),
    "least_clearance_m": (min, 3),
    "worst_roll_deg": (max, 2),
    "distance_nm": (sum, 1),
    "fuel_t": (sum, 2),
}


def fleet_json(engine: Engine, span: tuple[float, float], now: float, silent_after: float) -> Json:
    """The figures are for a `span` of UTC. The status and the standing alerts are the latest."""

    def ask(stream: str, sql: str) -> dict[str, Rows]:
        by_ship = defaultdict(list)
        for row in engine.ask(sql) if stream in engine.streams else ():
            by_ship[row.pop("ship")].append(row)
        return by_ship

    def latest(stream: str, columns: str, within: str) -> dict[str, Rows]:
        rank = f"row_number() OVER (PARTITION BY ship, {within} ORDER BY id DESC) AS place"
        ranked = f"SELECT ship, log, id, {columns}, {rank} FROM {stream}"
        return ask(stream, f"SELECT * FROM ({ranked}) AS t WHERE place = 1")

    within = f"utc BETWEEN {max(span[0], -1e11):f} AND {min(span[1], 1e11):f}"
    by_day = "SELECT ship, floor(utc / 86400) AS day, {} FROM {} WHERE {} GROUP BY 1, 2"
    days = ask("minutes", by_day.format(_OF_A_DAY, "minutes", within))
    raised = ask(
        "alerts", by_day.format("count(*) AS alerts", "alerts", f"{within} AND event = 'raised'")
    )
    minutes = latest("minutes", f"last_utc AS utc, last_alert_id, {', '.join(AREAS)}", "log")
    changes = latest("alerts", "utc, key, instance, priority, state, text", "log, key, instance")
    gaps = {stream: ask(stream, _gaps_in(stream)) for stream in engine.streams}
    ships = []
    for name in sorted({*minutes, *changes}):
        missing = [
            row | {"stream": stream} for stream, found in gaps.items() for row in found[name]
        ]
        ships.append(
            {"name": name}
            | _state(minutes[name], changes[name], missing, now, silent_after)
            | _figures(days[name], raised[name])
        )
    return {"time": iso(now), "ships": ships}


def _gaps_in(stream: str) -> str:
    """A block of rows with none missing is taken as one run, so that few need sorting."""
    block, logs = f"floor(id / {_BLOCK})", "PARTITION BY ship, log"
    before = f"coalesce(lag(high) OVER ({logs} ORDER BY low), min(first_id) OVER ({logs}) - 1)"
    return f"""
        WITH blocks AS (
            SELECT ship, log, {block} AS block, min(id) AS low, max(id) AS high,
                min(first_id) AS first_id, count(*) = max(id) - min(id) + 1 AS whole
            FROM {stream} GROUP BY 1, 2, 3
        ), runs AS (
            SELECT ship, log, low, high, first_id FROM blocks WHERE whole
            UNION ALL
            SELECT b.ship, b.log, id, id, b.first_id FROM {stream} AS s JOIN blocks AS b
                ON s.ship = b.ship AND s.log = b.log AND {block} = block AND NOT whole
        )
        SELECT ship, log, previous + 1 AS first_row, low - 1 AS last_row
        FROM (SELECT ship, log, low, {before} AS previous FROM runs) AS t WHERE low > previous + 1
    """


def _state(minutes: Rows, changes: Rows, gaps: Rows, now: float, silent_after: float) -> Json:
    """A silent ship is unknown, never normal. So is one whose alerts have not all come."""
    ends = {row["log"]: row for row in sorted(changes, key=lambda row: row["id"])}
    for minute in minutes:
        got = ends[minute["log"]]["id"] if minute["log"] in ends else 0
        if minute["last_alert_id"] > got:
            lost = {"first_row": got + 1, "last_row": minute["last_alert_id"]}
            gaps = [*gaps, {"log": minute["log"], "stream": "alerts"} | lost]
    heard, log = max((row["utc"], row["log"]) for row in (*minutes, *ends.values()))
    minute = next((row for row in minutes if row["log"] == log), None)
    over = State.NORMAL, State.RECTIFIED
    standing = [row for row in changes if row["log"] == log and row["state"] not in over]
    silent = now - heard > silent_after
    reasons = {
        f"nothing has been heard for {_how_long(now - heard)}": silent,
        "her clock is ahead": heard - now > _CLOCK_AHEAD,
        "her figures have not come": not silent
        and (minute is None or now - minute["utc"] > silent_after),
        "some of her alerts have not come": any(
            (gap["stream"], gap["log"]) == ("alerts", log) for gap in gaps
        ),
    }
    doubts = [reason for reason, holds in reasons.items() if holds]
    areas = {area: minute[area] for area in AREAS if minute and minute[area]}
    known = _worst([*(row["priority"] for row in standing), *areas.values()])
    standing.sort(key=lambda row: (-_rank(row["priority"]), row["id"]))
    return {
        "status": "unknown" if silent else _worst([known, "unknown"]) if doubts else known,
        "reasons": doubts
        + [
            f"{area} is {s}"
            for area, s in areas.items()
            if s in ("unknown", "doubtful") and not silent
        ],
        "last_heard": iso(heard),
        "standing": [
            {key: row[key] or "" for key in ("key", "instance", "priority", "state", "text")}
            | {"time": iso(row["utc"])}
            for row in standing
        ],
        "gaps": sorted(gaps, key=lambda gap: (gap["log"], gap["stream"], gap["first_row"])),
    }


def _rank(status: str) -> int:
    """One that a later release has added is taken as unknown."""
    return STATUSES.index(status if status in STATUSES else "unknown")


def _worst(statuses: Iterable[str]) -> str:
    return STATUSES[max(map(_rank, statuses), default=_rank("unknown"))]


def _how_long(seconds: float) -> str:
    return f"{seconds / 3600:.0f} hours" if seconds < 2 * _DAY else f"{seconds / _DAY:.0f} days"


def _figures(days: Rows, raised: Rows) -> Json:
    by_day: dict[int, Json] = defaultdict(lambda: {"on_watch_s": 0, "alerts": 0})
    for row in (*days, *raised):
        by_day[int(row.pop("day"))] |= row
    order = sorted(by_day)
    whole = _joined([by_day[day] for day in order])
    on_watch = whole["on_watch_s"]
    return whole | {
        "alerts_per_day": shown(whole["alerts"] * _DAY / on_watch, 1) if on_watch else None,
        "days": [{"day": iso(day * _DAY)[:10]} | _joined([by_day[day]]) for day in order],
    }


def _joined(days: Rows) -> Json:
    joined: Json = {key: int(sum(day[key] for day in days)) for key in ("on_watch_s", "alerts")}
    for key, (join, places) in _JOINED.items():
        known = [day[key] for day in days if day.get(key) is not None]
        joined[key] = shown(float(join(known)), places) if known else None
    return joined
