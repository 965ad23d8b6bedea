"""What an entry would do: figures before and after, the status, and the alerts."""

from ...ship.quality import Json
from ...watch.copies import clearing, foretold, settled_status
from ...watch.watch import Watch
from .form import Form
from .wording import capital

_AREAS = {"stability": "Stability", "clearance": "Clearance", "roll": "Roll"}
_REASONS_IN = {
    "stability": ("stability", "dock", "lift_plan"),
    "clearance": ("clearance",),
    "roll": ("motion",),
}


def effect_of(form: Form, after: Watch) -> Json:
    """`foretold` has all that is amiss, so that whatever is added before Apply can be noticed."""
    now, then = (each.snapshot(each.board.views()) for each in (form.watch, after))
    figures = [
        [
            each.label,
            *(_figure(s[each.part], each.key) for s in (now, then)),
            each.places,
            each.unit,
        ]
        for each in form.figures()
        if each.part in now and each.part in then
    ]
    raised, again = foretold(after)
    anyway, going_anyway = foretold(form.watch)[0], clearing(form.watch)
    news = {
        "It would raise": [title for title in raised if title not in anyway],
        "It would sound again": again,
        "About to be raised anyway": [title for title in raised if title in anyway],
    }
    alerts = [f"{words}: {', '.join(titles)}." for words, titles in news.items() if titles]
    verdict = form.verdict(after)
    status = settled_status(after, form.area) if form.area else "normal"
    parts = (then[part] for part in _REASONS_IN.get(form.area, ()) if part in then)
    reasons = [reason for part in parts for reason in part.get("reasons", ())]
    cautions = list(map(capital, form.cautions(after)))
    amiss = [*raised, *again, *cautions]
    if verdict:
        amiss += [rule["key"] for rule in (*verdict["failed"], *verdict["not_judged"])]
        amiss += ["doubted"] * bool(verdict["doubted"])
    if status not in ("normal", "pending"):
        amiss.append(status)
    return {
        "figures": figures,
        "area": _AREAS.get(form.area),
        "status": status,
        "reasons": list(dict.fromkeys(reasons)),
        "not_judged": then["not_judged"].get(form.area, []),
        "verdict": verdict,
        "alerts": alerts,
        "clears": [title for title in clearing(after) if title not in going_anyway],
        "cautions": cautions,
        "foretold": sorted(set(amiss)),
    }


def _figure(part: Json, key: str) -> object:
    return "off the scale" if key in part.get("off_scale", ()) else part.get(key)
