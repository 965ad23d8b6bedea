"""A ship on the bench in an entered sea, for the expected roll."""

from math import pi, sin, sqrt

from .bench import Bench, nmea
from .ships import BOX, BOX_OFFSETS, write

BEAM_SEA = {"height_m": 4, "period_s": 13, "from_deg": 90}


def box_at_sea(folder, extra=""):
    write(folder, BOX_OFFSETS, "box.csv")
    return write(folder, BOX.replace("[hull]", "service_speed_kn = 13\n[motions]\n[hull]") + extra)


def rolling(significant, period=15.7, list_deg=0.0):
    """A sine's RMS is its amplitude over √2, and the significant amplitude is twice the RMS."""
    return lambda time: list_deg + significant / sqrt(2) * sin(2 * pi * time / period)


def steam(bench, seconds, heading=0, **readings):
    compass = [] if heading is None else [nmea(f"HEHDT,{heading % 360:.1f},T")]
    return bench.run(
        seconds, *compass, **{"heel": rolling(0.5), "speed": 12, "depth": 500} | readings
    )


def at_sea(ship, heading=0, speed=12, depth=500, **sea):
    """Just after the list has settled."""
    bench = Bench(ship.with_inputs([])).command("sea_state", **BEAM_SEA | sea)
    return steam(bench, 62, heading, speed=speed, depth=depth)


def expected(bench):
    return bench.state["expected_roll"]


def middle(bench):
    return expected(bench)["significant_deg"][1] / 1.6
