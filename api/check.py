"""How a ship's files were read, and all that looks wrong in them."""

from dataclasses import asdict, dataclass

from ..config.errors import InputError
from ..config.links import port_clashes, unfit_for_rtu
from ..daemon.links import check_links
from ..physics.waterline import Waterline
from ..readers.findings import Finding
from ..ship.approved import Comparison
from ..ship.files import ShipFiles
from ..ship.quality import shown
from ..ship.readiness import refuse_unfit_for_watch
from ..ship.results.record import Answer, Record, workings
from .arguments import File
from .check_facts import facts_of, first_snapshot, gaps_in, loading_findings, waterline_in
from .lift_plan import lift_refusals
from .question import question


@dataclass(frozen=True, kw_only=True)
class ColumnRead(Record):
    """A column, and the `name` of what it was taken for."""

    table: str
    name: str
    column: str
    heading: str
    unit: str


@dataclass(frozen=True, kw_only=True)
class ApprovedFigure(Record):
    condition: str
    key: str
    approved: float
    found: float | None
    tolerance: float | None
    passed: bool


@dataclass(frozen=True, kw_only=True)
class CheckResult(Answer):
    """`usable` is whether the service would start."""

    ok: bool
    usable: bool
    ship: str | None
    facts: dict[str, str]
    notices: list[str]
    findings: list[str]
    columns: list[ColumnRead]
    approved: list[ApprovedFigure]
    _read: tuple[ShipFiles | None, Waterline | None, list[Finding]] = workings()


@question
def check(ship: File) -> CheckResult:
    """Validate a ship file and its tables. A fault in them is a finding, and raises nothing."""
    files = None
    try:
        files = ShipFiles(ship)
        refuse_unfit_for_watch(whole := files.ship)
        check_links(whole)
    except InputError as error:  # what was read before the refusal may explain it
        faults = [Finding(line, "file") for line in str(error).split("\n")]
        return _result(files, {}, [], [*faults, *(files.findings if files else ())], None)
    snapshot, file = first_snapshot(whole), whole.file
    facts, findings = facts_of(whole, snapshot), [*files.findings, *loading_findings(whole)]
    clashes = *port_clashes([*file.input, *file.output]), *unfit_for_rtu(file.input)
    findings += [Finding(f"{whole.origin}: {clash}", "file") for clash in clashes]
    findings += [Finding(text, "file") for text in lift_refusals(whole)]
    return _result(files, facts, gaps_in(whole), findings, waterline_in(snapshot, whole))


def _result(
    files: ShipFiles | None,
    facts: dict[str, str],
    gaps: list[str],
    findings: list[Finding],
    water: Waterline | None,
) -> CheckResult:
    return CheckResult(
        ok=not findings,
        usable=bool(facts),
        ship=files.file.ship.name if files else None,
        facts=facts,
        notices=[*files.remarks.notices, *gaps] if files else [],
        findings=[finding.text for finding in findings],
        columns=[ColumnRead(**asdict(taken)) for taken in files.remarks.columns] if files else [],
        approved=list(map(_approved, files.comparisons)) if files else [],
        _read=(files, water, findings),
    )


def _approved(compared: Comparison) -> ApprovedFigure:
    return ApprovedFigure(
        condition=compared.condition,
        key=compared.key,
        approved=compared.approved,
        found=shown(compared.found, 4),
        tolerance=shown(compared.tolerance, 4),
        passed=bool(compared.passed),
    )
