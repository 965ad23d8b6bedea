"""Targets that are known to be reachable: tanks are changed at random, and `condition` asked."""

import keelwatch
from keelwatch.readers.loading.condition_file import read_named

from .needs import data


def sofia_items(ship, number):
    file = ship._files.file
    read = read_named(data(f"sofia/condition_{number}_items.csv"), file.spaces, file.ship)
    return [item.as_entered() for item in read.items]


def masses(result):
    return {row.id: row.mass_t for row in result.items if row.kind == "tank"}


def moved(before, after):
    was, now = masses(before), masses(after)
    return sum(abs(now.get(id, 0) - was.get(id, 0)) for id in was | now)


def changed(ship, items, random, passing=True):
    """The items with 1 to 8 ballast tanks emptied, filled or part filled, and their result."""
    tanks = [
        t for t in ship._files.ship.need_arrangement().tanks.values() if t.contents == "ballast"
    ]
    start = ship.condition(items)
    while True:
        rows = {(row["kind"], row.get("id") or row["name"]): row for row in items}
        for tank in random.sample(tanks, random.choice((1, 2, 3, 5, 8))):
            percent = random.choice((0, 100, random.uniform(0, 30), random.uniform(0, 100)))
            rule = rows.get(("tank", tank.id), {}).get("free_surface")
            rows["tank", tank.id] = {
                "kind": "tank",
                "id": tank.id,
                "percent": percent,
                "free_surface": rule,
            }
        try:
            result = ship.condition(rows.values())
        except keelwatch.InputError:
            continue
        if result.passed is passing and moved(start, result) > 5:
            return list(rows.values()), result


def sofia_target(ship, random):
    """The start, and the known answer's result. A third start from a changed condition."""
    items = sofia_items(ship, random.choice((1, 3)))
    if random.random() < 1 / 3:
        items = changed(ship, items, random)[0]
    return items, changed(ship, items, random)[1]
