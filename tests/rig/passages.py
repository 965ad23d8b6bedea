"""A box on a route that runs north along the meridian of Greenwich, from the equator."""

import json

from keelwatch.ship.passage.build import build_plan, read_passage
from keelwatch.watch.watch import Mark

from . import ships
from .bench import Bench, nmea
from .cli import answer
from .needs import data
from .voyage import NEW_YEAR

METRES_A_DEGREE = 110_574.27  # of latitude at the equator, on WGS 84
MILE = 1852.0


def expected(part):
    return json.loads(data("passage/expected.json").read_text())[part]


def passage_file(folder, legs, extra="", tide="height_m = 0", points=None):
    """Each leg is its miles, and its keys. `points` are metres north and east."""
    run = [sum(miles for miles, _ in legs[:n]) * MILE for n in range(len(legs) + 1)]
    rows = [
        f"WP{n},{north / METRES_A_DEGREE:.8f},{east / 111_319.49:.8f}\n"
        for n, (north, east) in enumerate(points or [(north, 0) for north in run])
    ]
    ships.write(folder, "name,lat,lon\n" + "".join(rows), "route.csv")
    text = 'route = "route.csv"\ndeparture = 2026-01-01T00:00:00Z\nspeed_kn = 8\n'
    text += f"xtd_nm = 0.1\n{extra}\n"
    text += f"[tide]\n{tide}\n" if tide else ""
    for number, (_, keys) in enumerate(legs, 1):
        text += f"[[leg]]\nnumber = {number}\n"
        text += "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items())
    return ships.write(folder, text, "passage.toml")


def planned(folder, *what, options=(), **how):
    return answer("plan", ships.box_file(folder), passage_file(folder, *what, **how), *options)


def waters(*turns):
    """High and low waters, as hours into the year and heights."""
    rows = (f"[2026-01-01T{hour:02}:00:00Z, {height}]" for hour, height in turns)
    return f'datum = "LAT"\nallowance_m = 0\nwaters = [{", ".join(rows)}]'


def fix(north, east=0.0):
    def angle(degrees, digits, sides):
        whole, minutes = divmod(abs(degrees) * 60, 60)
        return f"{whole:0{digits}.0f}{minutes:08.5f},{sides[degrees < 0]}"

    place = f"{angle(north / METRES_A_DEGREE, 2, 'NS')},{angle(east / 111_319.49, 3, 'EW')}"
    return nmea(f"GPGLL,{place},,A,A")


class Passage(Bench):
    """The box draws 6 m, and her limit is 0.6 m."""

    def __init__(self, folder, *what, ship="", hours_late=0.0, vessel=None, **how):
        vessel, path = vessel or ships.box(folder, ship), passage_file(folder, *what, **how)
        super().__init__(vessel, Mark(utc_offset=NEW_YEAR + 3600 * hours_late))
        plan = build_plan(read_passage(path, {}, []), path, vessel.file.ship, [])
        self.command("passage", plan=json.loads(plan.text()))
        self.north = self.east = 0.0

    def steam(self, seconds, knots, depth=20.0, way=(1, 0), fixed=True):
        """`depth` is under her keel. The readings flicker, or they would be taken as frozen."""
        for second in range(seconds):
            self.north += way[0] * knots * MILE / 3600
            self.east += way[1] * knots * MILE / 3600
            flicker = 0.01 * (second % 3 - 1)
            sounding = None if depth is None else round(depth + flicker, 2)
            lines = [fix(self.north, self.east)] * fixed
            self.run(1, *lines, heel=flicker, speed=knots + flicker, ground=knots, depth=sounding)
        return self


# 24 t a day at 10 kn, so a leg burns its hours times the cube of a tenth of its speed.
CUBIC = """
[resistance.learnt]
predicts = "fuel"
fuel_t_day = 24
speed_kn = 10
draft_m = 6
speed_exponent = 3
speed_range_kn = [7, 14]
draft_range_m = [5, 7]
error_percent = 5
interval_percent = [-10, 20]
"""
