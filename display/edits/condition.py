"""The Loading view's edit: a trial, and what would be live if it were entered."""

from dataclasses import replace
from functools import cached_property

from ...config.errors import InputError
from ...config.loading.items import Item
from ...readers.loading.condition_file import WHEN_SAVED
from ...ship.loading import saved
from ...ship.loading.condition import LoadingCondition
from ...ship.quality import Json, a_few
from ...watch.watch import Watch
from ..loading import LoadingHandlers, has_ballast, judged
from ..room import room_json
from .ballast_steps import judged_with_steps
from .entries import DENSITY, LoadingForm
from .form import Field, Form, Revision, Values
from .trial import CELLS, Trial

_MOST_NAMED = 8


class ConditionForm(Form):
    """With no change but `use`, it takes the items that are already entered into use."""

    title, button = "Is the ship in this condition now?", "Yes, make it live"
    unshown = (
        *CELLS.values(),
        DENSITY,
        Field("worked_out", "Worked out from the items", "switch"),
        Field("typed_kg_m", "Typed KG, m"),
    )
    results = LoadingForm.results

    @cached_property
    def trial(self) -> Trial:
        return Trial(self.watch, self.folders.conditions)

    @cached_property
    def worked(self) -> LoadingCondition:
        """With the doubts of what it was made from."""
        worked = self.trial.make(self.changes)
        doubts = *worked.manifest.doubts, *self.trial.gauge_doubts(), *self.trial.live_doubts()
        return replace(worked, manifest=replace(worked.manifest, doubts=(*dict.fromkeys(doubts),)))

    def revision(self) -> Revision:
        condition = self.entries.condition
        manifest = condition.manifest
        heading = {
            "name": manifest and manifest.name,
            "water_density_t_m3": manifest and manifest.density_t,
            "worked_out": condition.in_use,
            "typed_kg_m": None if condition.in_use else self.entries.loading.kg_m,
        }
        return {"": heading} | {
            _row(item.kind, item.title): _values(item)
            for item in (manifest.items if manifest else ())
        }

    def commands(self) -> list[Json]:
        """Only what was changed is entered, so that nothing else is vouched for unseen."""
        manifest, trial = self.worked.manifest, self.trial
        if trial.loaded:
            heading = {"name": manifest.name, "water_density_t_m3": manifest.density_t}
            items = [item.as_entered() for item in manifest.items]
            return [{"command": "condition", "items": items} | heading]
        heading = trial.typed_heading()
        items = [item.as_entered() for item in manifest.items if item.key in trial.touched]
        commands = [{"command": "items", "items": items} | heading] if items or heading else []
        use = any(change.field == "use" for change in self.changes)
        if not self.entries.condition.in_use and (commands or use):
            commands.append({"command": "condition"})
        return commands

    def check(self, after: Form) -> None:
        """A part of a file that was not read must not drop out of sight on the way."""
        for doubt in self.trial.loaded.doubts if self.trial.loaded else ():
            if not doubt.startswith(WHEN_SAVED):
                raise InputError("condition", doubt, "Correct the file before it is made live.")

    def cautions(self, after: Watch) -> list[str]:
        rows = LoadingHandlers(lambda: after).live()["items"]
        gauged, trial = [row for row in rows if row["gauged"]], self.trial
        tried = {n.item.id: n.weight.mass_t for n in self.worked.lines if n.item.kind == "tank"}
        by_hand = [row["id"] for row in gauged if row["source"] in ("hand", "ship file")]
        ignored = [
            row["id"]
            for row in gauged
            if row["source"] == "gauge"
            and (trial.loaded or f"tank {row['id']}" in trial.touched)
            and abs(row["mass_t"] - tried[row["id"]]) > 0.01 * row["capacity_m3"]
        ]
        cautions = list(dict.fromkeys(trial.left_out))
        if not (self.entries.condition.manifest or trial.touched - trial.pumped or trial.loaded):
            cautions.append("no items are entered, so all that has no gauge is taken to be empty")
        if not self.entries.condition.in_use:
            cautions.append("the typed KG would no longer be used")
        if trial.loaded:
            cautions.append(f"{trial.loaded.name} would replace all that is entered")
        kept = {item.title for item in self.worked.manifest.items if item.by_hand}
        if held := [id for id in by_hand if id in kept]:
            named = a_few(held, _MOST_NAMED)
            cautions.append(f"on Hand, and not following the gauge: tank {named}")
        if for_now := [id for id in by_hand if id not in kept]:
            named = a_few(for_now, _MOST_NAMED)
            cautions.append(f"not on Hand, so a working gauge would take over: tank {named}")
        if vouched := [id for id in trial.faulty() if id in by_hand]:
            named = a_few(vouched, _MOST_NAMED)
            cautions.append(f"a level from a failed gauge would be taken as true: tank {named}")
        if ignored:
            named = a_few(ignored, _MOST_NAMED)
            cautions.append(f"the gauge, and not the trial, gives the level of tank {named}")
        return cautions + [f"the watch would not keep this doubt: {d}" for d in trial.own_doubts]

    def verdict(self, after: Watch) -> Json:
        return LoadingHandlers(lambda: after).live()["verdict"]

    def step(self) -> int | None:
        return self.trial.at if "trial" in vars(self) else None

    def more(self) -> Json:
        """`trial` is null while its changes are refused."""
        spaces = self.watch.ship.need_arrangement()
        more: Json = {
            "saved": sorted(saved.saved_in(self.folders.conditions), key=str.casefold),
            "can_ice": bool(spaces.iced_decks and spaces.iced_side),
            "has_ballast": has_ballast(self.watch.ship),
            "trial": None,
        }
        if "worked" not in vars(self):
            return more
        if self.trial.pumping:
            shown, verdict = judged_with_steps(self.worked, self.trial)
        else:
            shown, verdict = judged(self.worked, self.trial.start)
        shown |= room_json(self.worked, verdict)
        tanks = self.watch.evidence.condition.tanks
        assert tanks
        rows = {key: row for row, key in self.trial.added.items()}
        gauged = {f"tank {id}" for id in tanks.expected | tanks.levels.keys()}
        for item in shown["items"]:
            key = f"{item['kind']} {item['id']}"
            item |= {"row": rows.get(key, key), "gauged": key in gauged}
        manifest = self.worked.manifest
        heading = {"name": manifest.name, "water_density_t_m3": manifest.density_t}
        doubted = verdict.doubted if verdict else []
        shown["unchecked"] = [doubt for doubt in self.trial.unchecked() if doubt not in doubted]
        return more | {"trial": {"part_way": None} | shown | heading}

    def save(self, over: bool) -> None:
        folders, ship, manifest = self.folders.conditions, self.watch.ship, self.worked.manifest
        if not folders:
            raise InputError("command", "this is a replay", "Nothing can be saved from it.")
        start, file = ship.file.spaces.condition, folders[0] / f"{manifest.name}.csv"
        starts_from = start and str(ship.path(start.file).resolve()).casefold()
        if starts_from == str(file.resolve()).casefold():
            problem = f"the watch starts from {manifest.name!r}, and would take the trial as live"
            raise InputError("name", problem, "Give another name.")
        saved.save(manifest, folders, over)


def _values(item: Item) -> Values:
    hidden = {"kind", "id", "trim_m", "heel_deg", *["name"] * (item.name == item.title)}
    return item.model_dump(exclude=hidden, exclude_defaults=True)


def _row(kind: str, title: str) -> str:
    return title if kind == "ice" or title.startswith(kind.capitalize()) else f"{kind} {title}"
