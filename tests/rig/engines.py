"""A ship with engines, and what they say."""

import struct

from . import n2k
from .bench import nmea

ONE = '[[engine]]\nn2k = 0\nrpm_sentence = "E0"\nsignalk = "main"\n'
TWINS = (
    '[[engine]]\nid = "port"\nn2k = 0\nsignalk = "port"\nrpm_sentence = "S2"\n'
    '[[engine]]\nid = "stbd"\nn2k = 1\nsignalk = "starboard"\nrpm_sentence = "S1"\n'
)
FORMULAS = "[resistance]\npropulsive_efficiency = 0.65\nfuel_g_kwh = 200\n"
# 2,000 kW at 10 kn and the box's draft, with the cube of the speed.
CURVE = """
[resistance.learnt]
predicts = "power"
power_kw = 2000
speed_kn = 10
draft_m = 6
speed_exponent = 3
fuel_g_kwh = 200
speed_range_kn = [7, 13]
draft_range_m = [5, 7]
error_percent = 5
interval_percent = [-10, 15]
"""


def power(kw, engine="main"):
    return nmea(f"ERXDR,G,{kw},kW,POWER_{engine}")


def rpm(turns, source="E,0", pitch="", status="A"):
    return nmea(f"ERRPM,{source},{turns},{pitch},{status}")


def fuel_data(litres_an_hour, instance=0):
    return bytes([instance, *[255] * 8]) + struct.pack("<h", round(10 * litres_an_hour)) + bytes(15)


def bus_fuel(litres_an_hour, instance=0, source=7):
    return n2k.FORMS["pcdin"](127489, fuel_data(litres_an_hour, instance), source)


def bus_rpm(turns, instance=0, source=7):
    data = struct.pack("<BH", instance, round(4 * turns)) + b"\xff" * 5
    return n2k.FORMS["pcdin"](127488, data, source)


def bus_gear(gear, instance=0, source=7):
    return n2k.FORMS["pcdin"](127493, bytes([instance, 0xFC | gear, *[255] * 6]), source)
