"""The engines that drive the ship, and the names by which the inputs know each of them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Annotated

from pydantic import AfterValidator, Field

from .figures import Id
from .links import Calibrated, Source, engine_mappings_of
from .settings import Section

MOST_ENGINES = 12


def on_bus(instance: int) -> str:
    return f"n2k = {instance}"


def in_sentence(source: str) -> str:
    return f'rpm_sentence = "{source}"'


def in_signalk(name: str) -> str:
    return f'signalk = "{name}"'


def in_mapping(engine: str | None) -> str:
    return f'engine = "{engine}"' if engine else "mapped"


def _plain(id: str) -> str:
    """It is a part of a transducer's name."""
    if not re.fullmatch(r"[\w-]{1,20}", id, re.ASCII):
        raise ValueError(f"{id!r} cannot be an engine's id. Use up to 20 of a-z, 0-9, - and _.")
    return id


class Engine(Section):
    """A propulsion engine, or a shaft. Its names on several routes make it one engine."""

    id: Annotated[Id, AfterValidator(_plain)] = "main"
    n2k: Annotated[int, Field(ge=0, le=252)] | None = None
    rpm_sentence: Annotated[str, Field(pattern=r"^[ES](0|[1-9]\d?)$")] | None = None
    signalk: Annotated[str, Field(pattern=r"^[\w-]{1,40}$")] | None = None
    fuel_density_t_m3: Annotated[float, Field(ge=0.4, le=1.1)] = 0.86
    ahead_is_negative: bool = False

    @property
    def names(self) -> list[str]:
        """As the decoder gives them, and as `listen` shows them."""
        return [
            in_mapping(self.id),
            *([] if self.n2k is None else [on_bus(self.n2k)]),
            *([in_sentence(self.rpm_sentence)] if self.rpm_sentence else []),
            *([in_signalk(self.signalk)] if self.signalk else []),
        ]


def engines_of(listed: Sequence[Engine], inputs: Iterable[Source]) -> list[Engine]:
    """A ship with one engine may map its readings, and list none."""
    return list(listed) or ([Engine()] if any(map(engine_mappings_of, inputs)) else [])


def refuse_unclear(listed: Sequence[Engine], inputs: Iterable[Source]) -> None:
    """Every reading must belong to just one engine, or the sum would be wrong."""
    mappings = [each for link in inputs for each in engine_mappings_of(link)]
    for name, count in Counter(name.lower() for engine in listed for name in engine.names).items():
        if count > 1:
            key = name.replace("engine =", "id =")
            raise ValueError(f"two engines have {key}. Give each [[engine]] its own.")
    for mapping in mappings:
        _refuse_ownerless(mapping, [engine.id for engine in listed])
    quantities = Counter(mapping.quantity for mapping in mappings)
    for quantity in (q for q, count in quantities.items() if count > 1 and not listed):
        raise ValueError(
            f"{quantity} is mapped more than once, for one engine or for several. "
            "Add an [[engine]] for each engine, and name it in its mappings."
        )


def _refuse_ownerless(mapping: Calibrated, ids: list[str]) -> None:
    if mapping.engine and mapping.engine not in ids:
        raise ValueError(
            f"a mapping names the engine {mapping.engine!r}, which does not exist. "
            "Add an [[engine]] with that id."
        )
    if not mapping.engine and len(ids) > 1:
        raise ValueError(
            f"a mapping of {mapping.quantity} names no engine. "
            f"Set its engine to one of {', '.join(ids)}."
        )
