"""What a form is: its fields, the entry that it shows, and the commands that changes make of it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

from pydantic import Field as Limits

from ...config.digits import digits
from ...config.errors import InputError
from ...config.settings import Section
from ...ship.quality import Json
from ...watch.watch import Watch

Values = dict[str, Any]
# An entry as somebody saw it: the values of each of its rows. A plain form has one row, "".
Revision = dict[str, Values]

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"(?<=\d)\s(?=\d{3}(?!\d))")


class Change(Section):
    """One thing that the officer typed or touched, as it was typed."""

    field: Annotated[str, Limits(max_length=80)]
    value: Annotated[str, Limits(max_length=100_000)] | bool | list[str]
    row: Annotated[str, Limits(max_length=200)] = ""


@dataclass(frozen=True)
class Field:
    """`label` is its name, and after a comma its unit. A phone needs a minus key for `signed`."""

    key: str
    label: str
    kind: Literal["number", "signed", "whole", "text", "switch", "choice", "file"] = "number"
    example: str = ""
    line: str = ""  # fields that share one stand side by side, and their labels begin with it

    @property
    def name(self) -> str:
        return self.label.partition(",")[0]

    @property
    def unit(self) -> str:
        return self.label.partition(", ")[2]

    def read(self, typed: object) -> Any:
        """None for what is left empty."""
        if not isinstance(typed, bool if self.kind == "switch" else str):
            raise InputError(self.key, "the page is out of date", "Reload it.")
        if isinstance(typed, bool):
            return typed
        if not (text := str(typed).strip()):
            return None
        if self.kind in ("text", "choice", "file"):
            return text
        number = number_in(text, self.key)
        if self.kind == "whole" and not number.is_integer():
            raise InputError(self.key, f"{text} is not a whole number")
        return int(number) if self.kind == "whole" else number


def number_in(text: str, place: str) -> float:
    """A comma is a decimal mark, unless it could be a thousands separator."""
    plain = _GROUPED.sub("", text.strip()).replace("−", "-")
    if _THOUSANDS.fullmatch(plain):
        either = f"Write {plain.replace(',', '')}, or {plain.replace(',', '.')}."
        raise InputError(place, f"{plain} can be read in two ways", either)
    if len(plain) > 30 or not _NUMBER.fullmatch(plain := plain.replace(",", ".")):
        raise InputError(place, f"“{text:.30}” is not a number", "Write it with no unit, as 12.5.")
    return float(plain)


def as_text(value: object) -> str:
    return "" if value is None else digits(value, 10) if isinstance(value, float) else str(value)


class Result(NamedTuple):
    """A figure of the state that a form shows as it is now, and as it would be."""

    label: str
    part: str
    key: str
    places: int = 2
    unit: str = "m"


class Folders(NamedTuple):
    """Files are saved in the first of each. A replay has none."""

    conditions: Sequence[Path] = ()
    passages: Sequence[Path] = ()
    forecasts: Sequence[Path] = ()


class Form:
    """Made anew for each request, over a watch that it only reads.

    An ordinary form declares its fields, and gives `values` and `command`.
    """

    title: ClassVar[str]
    hint: ClassVar[str] = ""
    button: ClassVar[str] = "Apply"
    fields: ClassVar[Sequence[Field]] = ()
    unshown: ClassVar[Sequence[Field]] = ()  # what else its revision and its refusals may name
    results: ClassVar[Sequence[Result]] = ()
    area: ClassVar[str] = "stability"  # whose status it may change, if any

    def __init__(self, watch: Watch, changes: Sequence[Change], folders: Folders) -> None:
        self.watch, self.changes, self.folders = watch, changes, folders
        self.entries = watch.entries

    @classmethod
    def known(cls) -> dict[str, Field]:
        return {field.key: field for field in (*cls.unshown, *cls.fields)}

    def values(self) -> Values:
        """What its fields show before anything is typed. `MIXED` is for rows that differ."""
        return {}

    def revision(self) -> Revision:
        return {"": self.values()}

    def comparable(self, seen: Revision) -> Revision:
        """What was seen, to be held against the present revision."""
        return seen

    def gone(self, seen: Revision) -> str:
        """Why, if the entry that was seen has given way to another. Then nobody can go on."""
        return ""

    def figures(self) -> Sequence[Result]:
        return self.results

    def choices(self) -> Mapping[str, Sequence[str]]:
        return {}

    def typed(self) -> Values:
        known, last = self.known(), {change.field: change.value for change in self.changes}
        for key in last.keys() - known.keys():
            raise InputError(key, "the page is out of date", "Reload it.")
        return {key: known[key].read(value) for key, value in last.items()}

    def commands(self) -> list[Json]:
        """None if nothing was changed."""
        typed = self.typed()
        return [self.command(self.values() | typed, typed)] if typed else []

    def command(self, merged: Values, typed: Values) -> Json:
        raise NotImplementedError

    def check(self, after: "Form") -> None:
        """A field that was emptied must not quietly get a value again."""
        values = after.values()
        for key, value in self.typed().items():
            if value is None and values.get(key):
                problem = f"it cannot be left empty, because {as_text(values[key])} would be used"
                raise InputError(key, problem, "Type the right value.")

    def keep_files(self) -> None:
        """Called as it is entered, for files that were sent with it."""

    def cautions(self, after: Watch) -> list[str]:
        """What the officer must know before applying it, besides the alerts that it would raise."""
        return []

    def verdict(self, after: Watch) -> Json | None:
        """Where there is more to judge than the watch's status says."""
        return None

    def describe(self, after: "Form") -> tuple[Revision, Revision]:
        """The entry before and after, as far as it is worth listing what changes."""
        return self.revision(), after.revision()

    def subject(self) -> str:
        """What a refusal is about, where the title does not say."""
        return ""

    def step(self) -> int | None:
        """The change that was refused, where it can only be left out and not corrected."""
        return None

    def more(self) -> Json:
        """Whatever else its view needs, even when the changes are refused."""
        return {}

    def shown(self) -> Json:
        values, choices = self.values(), self.choices()

        def field(each: Field) -> Json:
            value = values.get(each.key)
            mixed, value = value is MIXED, None if value is MIXED else value
            return vars(each) | {
                "value": bool(value) if each.kind == "switch" else as_text(value),
                "mixed": mixed,
                "choices": choices.get(each.key),
            }

        words = {"title": self.title, "hint": self.hint, "button": self.button}
        return words | {"fields": [field(each) for each in self.fields]}


MIXED = object()


def common(values: Sequence[Any]) -> Any:
    """The one value that they all have."""
    return values[0] if all(value == values[0] for value in values) else MIXED


def given(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}
