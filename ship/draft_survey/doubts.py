"""What looks like a slip in a survey, and what was assumed."""

from collections.abc import Callable, Iterator

from ...config.draft_survey import KINDS, STATIONS, Deduction, Survey
from ...physics.constants import DEGREE, FOOT
from ...readers.findings import FINDING_DOUBTS
from ..quality import a_few
from ..ship import Ship
from .weighing import Weighing

_MOST_LIST = 0.5 * DEGREE  # as the UN ECE code asks
_READING_ERROR = 0.1  # m between two sides, in a chop
_DENSITIES = (0.993, 1.035)  # from a warm river to a salt sea
_NO_TRIM = 0.005  # m
# Each is a share of the length, and the least in metres.
_LARGE_SAG, _IMPOSSIBLE_SAG = (1 / 800, 0.05), (0.004, 0.1)
_BY_THE_STERN, _BY_THE_HEAD = (0.02, 1.0), (0.005, 0.3)
_NEEDS_MCT = 0.01  # of the length, at which the second correction nears 0.1 %


def doubts_of(ship: Ship, found: Weighing) -> list[str]:
    return [
        *_of_sides(found),
        *_of_shape(ship, found),
        *_of_water(ship, found),
        *_of_tables(ship, found),
        *_of_deductions(found.survey, lambda each: each.doubts),
        *found.survey.doubts,
    ]


def _of_sides(found: Weighing) -> Iterator[str]:
    across, heel = found.marked.across, found.marked.heel
    if abs(heel) > _MOST_LIST:
        yield (
            f"the midship drafts differ by {abs(across):.2f} m, a list of "
            f"{abs(heel) / DEGREE:.1f}° to {'starboard' if heel > 0 else 'port'}; "
            "a survey should have 0.5° at most"
        )
    # The ends are narrower, so a list shows there the same way, and no more.
    least, most = min(across, 0) - _READING_ERROR, max(across, 0) + _READING_ERROR
    for station in ("fwd", "aft"):
        port, starboard = found.survey.readings[station]
        if not least - 1e-9 <= starboard - port <= most + 1e-9:
            yield (
                f"the {STATIONS[station]} drafts, {port:.2f} and {starboard:.2f} m, "
                "do not fit the list amidships; read them again"
            )


def _of_shape(ship: Ship, found: Weighing) -> Iterator[str]:
    def is_over(size: float, limit: tuple[float, float]) -> bool:
        return size > max(limit[0] * ship.length, limit[1])

    sag, trim = found.marked.moulded.sag, found.marked.moulded.trim
    bend = f"a {'sag' if sag > 0 else 'hog'} of {abs(sag):.2f} m"
    if is_over(abs(sag), _IMPOSSIBLE_SAG):
        yield f"the forward and aft drafts do not fit those amidships: no hull has {bend}"
    elif is_over(abs(sag), _LARGE_SAG):
        yield f"{bend} is large for this ship; read the marks again"
    if is_over(trim, _BY_THE_STERN):
        yield f"a trim of {trim:.2f} m by the stern is large for a survey"
    elif is_over(-trim, _BY_THE_HEAD):
        yield f"the trim is {-trim:.2f} m by the head; are forward and aft the right way round?"


def _of_water(ship: Ship, found: Weighing) -> Iterator[str]:
    density, draft = found.survey.density_t_m3, found.marked.means.mean_of_means
    if not _DENSITIES[0] <= density <= _DENSITIES[1]:
        yield f"a density of {density:g} t/m³ is unusual for harbour water"
    if ship.load_line and draft > 1.15 * ship.load_line:
        yield f"a draft of {draft:.2f} m may be in feet; {draft:.2f} ft is {draft * FOOT:.2f} m"


def _of_tables(ship: Ship, found: Weighing) -> Iterator[str]:
    """Doubts about the cross curves alone do not touch a survey."""
    tables, table = ship.need_tables(), found.table
    beyond = abs(found.marked.moulded.trim - table.table_trim)
    if tables.hydrostatics.is_estimate:
        yield "the hydrostatics are only estimated from the particulars, and may be several % out"
    yield from (doubt for doubt in tables.doubts if doubt in FINDING_DOUBTS.values())
    if table.first_trim_t is None and beyond > _NO_TRIM:
        yield "the tables have neither LCF nor LCB, so the first trim correction is left out"
    if table.second_trim_t is None and beyond > _NEEDS_MCT * ship.length:
        yield "the tables give no MCT here, and at this trim the second correction matters"


def _of_deductions(survey: Survey, remarks: Callable[[Deduction], list[str]]) -> Iterator[str]:
    named: dict[str, list[str]] = {}
    for each in survey.deducted:
        for words in remarks(each):
            named.setdefault(words, []).append(each.name)
    yield from (f"{a_few(names, 4)}: {words}" for words, names in named.items())


def notes_of(ship: Ship, found: Weighing) -> Iterator[str]:
    table, keel = found.table, found.marked.keel
    beyond = abs(found.marked.moulded.trim - table.table_trim)
    if ship.file.marks is None:
        start = f"{keel:g} m below the baseline" if keel else "the baseline"
        yield (
            "the ship file does not place the draft marks, so they are taken to be at the "
            f"perpendiculars and amidships, and to read from {start}"
        )
    if not table.tpc_is_tabled:
        yield "TPC is worked out from the displacements in the tables"
    if beyond > _NO_TRIM:
        if len(ship.need_tables().hydrostatics.sheets) > 1:
            yield f"the trim is {beyond:.2f} m beyond the trimmed tables, and that is corrected for"
        if table.lcf is not None and not table.lcf_is_tabled:
            yield "the tables have no LCF, so it is worked out from their LCB"
        if table.second_trim_t is None:
            yield "the tables give no MCT here, so the second trim correction is left out"
    if not found.survey.deducted:
        yield "nothing is deducted"
    yield from _of_deductions(found.survey, lambda each: each.notes)
    yield from found.survey.notes


def doubts_of_pair(first: Survey, second: Survey) -> Iterator[str]:
    if first.time and second.time and second.time < first.time:
        yield "the second survey is dated before the first"
    if first.readings == second.readings:
        yield "both surveys have the same six drafts"
    before, after = ({each.kind for each in one.deducted} for one in (first, second))
    if not (before or after):
        yield "nothing is deducted, so any change in ballast, fuel or water counts as cargo"
    # What is forgotten in one survey counts as cargo. Slops and the like do come and go.
    lone = set(KINDS) - ({"other"} if before and after else set())
    for kind in sorted((before ^ after) & lone):
        which = "first" if kind in before else "second"
        words = "another weight" if kind == "other" else kind
        yield f"{words} is deducted only in the {which} survey; give 0 if the other had none"
