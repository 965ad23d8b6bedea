"""The search for speeds, against closed forms and brute force. Speeds here are in knots."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from keelwatch.physics.constants import KNOT, MILE
from keelwatch.physics.passage.schedule import Blocked, Closed, Stage, cheapest, earliest
from rig.sweeps import sweep

HOUR = 3600.0


def stage(miles, closed=(), current=0.0, most=16.0, level=1.0, **more):
    """The ship must not be on it during any of the `closed` hours. Its fuel is a cubic."""

    def no_entry(speed):
        hours = miles / (speed / 100 + current)
        return Closed.of(((start - hours) * HOUR, end * HOUR) for start, end in closed)

    def burn(speed):
        return level * (speed / 100) ** 3 / HOUR

    return Stage(miles * MILE, current * KNOT, 400, round(100 * most), burn, no_entry, **more)


def solved(stages, hours):
    first = earliest(stages, 200 * HOUR)
    return None if isinstance(first, Blocked) else cheapest(stages, hours * HOUR, first)


def test_a_hundred_legs_with_no_window_take_one_speed():
    miles = np.random.default_rng(1).uniform(0.2, 12, 100)
    found = solved([stage(each) for each in miles], miles.sum() / 10.37)
    assert set(found.speeds) == {1037}


def test_against_a_current_it_does_not_pay_to_go_below_one_and_a_half_times_its_rate():
    """V³/(V − c) is least at V = 1.5 c."""
    assert solved([stage(10, current=-3.5)], 100).speeds == [525]


def test_the_earliest_arrival_enters_as_the_window_opens():
    stages = [stage(20, wait_cost=0.0), stage(16, closed=[(0, 9)])]
    assert earliest(stages, 200 * HOUR).arrival == approx(10 * HOUR, abs=60)


def test_the_ship_does_not_wait_where_it_would_ground():
    dries = Closed.of([(7 * HOUR, 8 * HOUR)])
    stages = [stage(20, wait_cost=0.0, no_stay=dries), stage(16, closed=[(0, 9)])]
    assert earliest(stages, 200 * HOUR) == Blocked(1)


def brute_force(legs, hours):
    """Every three speeds on a grid, with the ship waiting for a leg to open where it may."""
    best, grids = np.inf, [np.arange(4, leg["most"] + 1e-9, 0.08) for leg in legs]
    for skips in product(*(range(4 if leg["waits"] else 1) for leg in legs)):
        time, fuel = 0.0, 0.0
        for leg, speed, skip in zip(legs, np.ix_(*grids), skips, strict=True):
            lasts = leg["miles"] / (speed + leg["current"])
            if skip:
                time = np.maximum(time, leg["closed"][skip - 1][1])
            for start, end in leg["closed"]:
                fuel = np.where((time < end) & (time + lasts > start), np.inf, fuel)
            time, fuel = time + lasts, fuel + leg["level"] * speed**3 * lasts
        best = min(best, np.where(time <= hours, fuel, np.inf).min())
    return best


@pytest.mark.parametrize("seed", sweep(range(60), 8))
def test_random_windows_cost_within_one_percent_of_brute_force(seed):
    random, legs = np.random.default_rng(seed), []
    for at in range(3):
        shuts, shut = random.uniform(-3 if at else 2, 9), random.uniform(1, 6)
        legs.append(
            {
                "miles": random.uniform(3, 45),
                "closed": [(shuts + 12.4 * n, shuts + 12.4 * n + shut) for n in range(4)],
                "current": random.uniform(-2, 2),
                "most": round(random.uniform(8, 15), 1),
                "level": random.uniform(1, 1.6),
                "waits": at > 0 and random.random() < 0.7,
            }
        )
    hours = sum(leg["miles"] for leg in legs) / random.uniform(5, 9) + random.uniform(0, 6)
    stages = [
        stage(*list(leg.values())[:5], wait_cost=1e-6 if after and after["waits"] else None)
        for leg, after in zip(legs, [*legs[1:], None], strict=True)
    ]
    found, best = solved(stages, hours), brute_force(legs, hours)
    if found is None:
        assert best == np.inf
        return
    time = fuel = 0.0
    for leg, speed, wait in zip(legs, found.speeds, found.waits, strict=True):
        lasts = leg["miles"] / (speed / 100 + leg["current"])
        assert not any(time < end - 1e-9 and time + lasts > start for start, end in leg["closed"])
        time, fuel = time + lasts + wait / HOUR, fuel + leg["level"] * (speed / 100) ** 3 * lasts
    assert time <= hours + 0.5 / HOUR and fuel <= 1.01 * best
