"""Reads a ship's files into a `Ship`, and keeps what there is to remark on them."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..config.bundled import EXAMPLES, example_names
from ..config.errors import InputError
from ..config.loading.settings import SpaceData
from ..config.schema import ShipFile
from ..config.settings import nearest, read_toml, validated
from ..config.size_limits import MESH_BYTES
from ..config.starters import made_up_notes
from ..config.text import read_bytes
from ..physics.hull import Hull
from ..physics.hull_tables import SHIP_TRIMS, hull_tables
from ..physics.motions.table import MotionTable
from ..physics.pozdiunin import estimated_tables, with_estimated_levers
from ..physics.tables import OutsideTable, Table, Tables
from ..readers.findings import FINDING_DOUBTS, Finding, Remarks
from ..readers.hulls.hull import Shape, hull_path, read_hull
from ..readers.loading.shapes import shape_of
from .approved import Comparison, compare
from .cache import cached, cached_motions
from .loading import assembly
from .loading.arrangement import Arrangement
from .motions.table import table_of
from .ship import Ship
from .tables import assemble


class ShipFiles:
    """Only the ship file is read at once. The rest may take seconds, so it waits until needed."""

    def __init__(self, name: str | Path) -> None:
        """From a ship file, a folder with a ship.toml, or a bundled example's name."""
        self.origin, self.remarks = _path_of(name), Remarks()
        self.comparisons: list[Comparison] = []
        data, text = read_toml(self.origin, self.remarks.notices)
        self.file = validated(ShipFile, data, self.origin, text)
        self.remarks.notices += made_up_notes(text)
        self._bare = Ship(self.file, self.origin)

    def need(self, key: str, purpose: str) -> None:
        self._bare.need(key, purpose)

    @property
    def findings(self) -> list[Finding]:
        return self.remarks.findings

    @property
    def notes(self) -> list[str]:
        """All that is to be told of the files that have been read so far."""
        return list(dict.fromkeys([*self.remarks.notices, *map(str, self.findings)]))

    @cached_property
    def ship(self) -> Ship:
        """The whole ship."""
        return replace(self._with_tables, arrangement=self._arrangement(), motions=self._motions())

    @property
    def ship_as_loaded(self) -> Ship:
        """Without its tanks and holds, unless the starting condition is worked out from them."""
        return self.ship if self.file.spaces.condition else self._with_tables

    @property
    def ship_for_form(self) -> Ship:
        """Without its tanks and holds, for a question on the hull alone."""
        return self._with_tables

    @property
    def shape(self) -> Shape | None:
        return self._shape_and_remarks[0] if self.file.hull else None

    @property
    def hull(self) -> Hull | None:
        return self.shape and self.shape.hull

    def shape_of(self, space: SpaceData, place: str) -> Hull | None:
        hull = self.hull if space.cut_to_hull else None
        return shape_of(space, place, self.origin.parent, hull, self._bare.tank())

    @cached_property
    def _shape_and_remarks(self) -> tuple[Shape, Remarks]:
        """Its remarks are cached with the tables, and are told with those."""
        remarks = Remarks()
        assert self.file.hull
        return read_hull(self.file.hull, self.origin.parent, self.file.ship, remarks), remarks

    @cached_property
    def _with_tables(self) -> Ship:
        bare, given = self._bare, self.file.ship
        estimable = given.block_coefficient and given.depth_m and given.design_draft_m
        if not (bare.has_own_tables or self.file.booklet.cross_curves or estimable):
            return bare
        tables = assemble(self.file, self.origin, self._computed_tables, self.remarks)
        self.comparisons, failed = compare(replace(bare, tables=tables))
        self.remarks.find(failed)
        self._accept_findings()
        doubts = dict.fromkeys(filter(None, (FINDING_DOUBTS.get(f.scope) for f in self.findings)))
        return replace(bare, tables=replace(tables, doubts=(*tables.doubts, *doubts)))

    def _accept_findings(self) -> None:
        """Those that the ship file accepts are still told of, as notices."""
        hull = self.file.hull and self.file.hull.accept_findings
        accepts = {"booklet": self.file.booklet.accept_findings, "hull": hull}
        accepts["spaces"] = self.file.spaces.accept_findings
        self.remarks.notices += [
            f"accepted: {each}" for each in self.findings if accepts.get(each.scope)
        ]
        self.findings[:] = [each for each in self.findings if not accepts.get(each.scope)]

    def _arrangement(self) -> Arrangement | None:
        file, spaces, roll_tank = self.file, self.file.spaces, self._bare.roll_tank_id
        tabled = spaces.tanks or spaces.tank_tables or spaces.hold_tables or spaces.condition
        if not (file.lightship or file.tank or file.hold or file.unit or tabled):
            return None
        found = assembly.assemble(self._with_tables, lambda: self.hull, self.shape_of, self.remarks)
        self._accept_findings()
        if roll_tank and roll_tank not in found.tanks:
            remedy = nearest(roll_tank, found.tanks) if found.tanks else "Add its [[tank]]."
            raise InputError(
                f"{self.origin}, roll_tank.tank", f"the ship has no tank {roll_tank}", remedy
            )
        return found

    def _motions(self) -> MotionTable | None:
        file, ship = self.file, self._with_tables
        if file.motions is None:
            return None
        # The hull's tables stand for the hull, so that its file need not be read.
        given = file.ship.model_dump_json(exclude={"name"}), file.resistance.lcb_percent
        tables = ship.need_tables()
        sheets = *tables.hydrostatics.sheets, *tables.cross_curves.sheets
        content = repr(given).encode() + b"".join(sheet.values.tobytes() for sheet in sheets)
        return cached_motions(content, lambda: table_of(ship, self.hull))

    def _computed_tables(self, hydrostatics: Table | None) -> Tables:
        source, ship = self.file.hull, self.file.ship
        if source is None:
            return self._estimated_tables(hydrostatics)

        def compute() -> tuple[Tables, Remarks]:
            shape, remarks = self._shape_and_remarks
            # A dock works level, and a table between trims would smooth over her knuckle.
            trims = [0.0] if source.dock else [share * ship.length for share in SHIP_TRIMS]
            tables = hull_tables(shape.hull, ship.length, trims, source.openings)
            return replace(tables, keel=shape.keel), remarks

        given = source.model_dump_json(exclude_unset=True, exclude={"accept_findings"})
        size = ship.length, ship.breadth_m, ship.depth_m, ship.design_draft_m
        content = f"{given} {size}".encode()
        if not source.dock:
            content += read_bytes(hull_path(source, self.origin.parent), MESH_BYTES)
        tables, remarks = cached(content, hull_path(source, self.origin.parent), compute)
        self.remarks.add(remarks)
        return tables

    def _estimated_tables(self, hydrostatics: Table | None) -> Tables:
        bare, given = self._bare, self.file.ship
        if hydrostatics:
            depth = bare.need("ship.depth_m", "without a [hull] or cross_curves, stability")
            try:
                return with_estimated_levers(hydrostatics, bare.length, bare.breadth, depth)
            except OutsideTable as reason:
                raise InputError(self.origin, str(reason), "Check ship.depth_m.") from None
        bare.need_particulars()
        assert given.design_draft_m and given.depth_m
        form = bare.form(given.design_draft_m)
        return estimated_tables(form, given.depth_m, given.kb_m, given.km_m)


def load_ship(name: str | Path) -> Ship:
    return ShipFiles(name).ship


def _path_of(name: str | Path) -> Path:
    path = Path(name)
    if (path / "ship.toml").is_file():
        return path / "ship.toml"
    if not path.is_file() and str(name) in example_names():
        return EXAMPLES / f"{name}.toml"
    if not path.exists():
        remedy = f"Give a ship file's path, or one of: {', '.join(example_names())}."
        raise InputError(path, "there is no such file", remedy)
    return path
