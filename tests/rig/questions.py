"""The command lines that `make compare` gives to both versions, with the files that they need."""

import gzip
import shlex

from . import loaded, ships
from .needs import DATA, ROOT

RECORDINGS = DATA.parent / "recordings" / "vessels"
CANAL = ROOT / "config/examples/passages/canal.toml"
REPLAY = "replay {} --db out.db --json"

EXAMPLES = f"""
check bulk-carrier
check floating-dock
tables bulk-carrier
tables bulk-carrier --displacements 30000,60000 --heels 0,15,40 --trim 1
tables floating-dock
stability bulk-carrier
stability bulk-carrier --kg 13 --tcg 0.2 --free-surface 9000 --strict
stability bulk-carrier --displacement 60000 --lcg 112 --density 1
stability bulk-carrier --draft-fwd 10 --draft-aft 11 --draft-mid 10.6
stability bulk-carrier --draft-fwd 10
stability bulk-carrier --displacement 900000
stability floating-dock --displacement 12000 --kg 6
lift-plan floating-dock --weight 8000 --kg 8 --length 140 --breadth 22 --draft 4.2
condition bulk-carrier laden --strict
condition bulk-carrier ballast --harbour --density 1
condition bulk-carrier laden --from ballast
condition bulk-carrier laden --grain
motions bulk-carrier --speed 12 --off-bow 60 --depth 25
ballast bulk-carrier ballast --trim 3 --list 0
condition bulk-carrier ballast --transfer DB1P:DB1S:0
condition bulk-carrier laden --flood 1 --flood x=100:120
condition bulk-carrier nothing
sounding bulk-carrier DB1P --percent 40 --trim 1
sounding bulk-carrier DB1P
draft-survey bulk-carrier --fwd 4.4,4.4 --mid 5.4,5.4 --aft 6.4,6.4 --density 1.02 --items ballast
squat bulk-carrier --depth 17.3 --width 130 --speed 9 --table
squat bulk-carrier --depth 17 --speed 8 --from-speed 2 --over 30 --heel 2 --waves 0.3
squat bulk-carrier --depth 15 --speed 16 --width 60 --lock --draft 12
squat bulk-carrier --depth 17 --speed 8 --lock
resistance bulk-carrier --speed 12
resistance bulk-carrier --speed 14 --draft 9 --depth 20 --wind 30 --wave-height 3 --wave-angle 90
roll bulk-carrier
roll bulk-carrier --gm 2 --sweep
design-tank bulk-carrier
plan bulk-carrier {CANAL}
plan bulk-carrier {CANAL} --arrive-by 2026-01-15T08:25Z
plan bulk-carrier {CANAL} --draft 15 --kg 11 --strict
"""


def both_ways(*lines):
    return [line + how for line in lines for how in ("", " --json")]


def of_a_log(path):
    return [*both_ways(f"report {path} --out report.html"), f"export {path} --format alerts"]


def _small_ships(folder):
    def own(name):
        (folder / name).mkdir()
        return folder / name

    bare = {"lpp_m": 100, "breadth_m": 20}
    particulars = bare | {"depth_m": 12, "design_draft_m": 7, "block_coefficient": 0.8}
    files = {
        "box": ships.box_file(own("box")),
        "loaded": loaded.ship_file(own("loaded"), items=[loaded.cargo()]),
        "bare": ships.plain_file(own("bare"), **bare),
        "particulars": ships.plain_file(own("particulars"), **particulars),
        "lost-hull": ships.write(own("lost-hull"), ships.BOX),
        "lost-tanks": ships.box_file(own("lost-tanks"), '[spaces]\ntank_tables = "none.csv"'),
    }
    if DATA.exists():
        files["sofia"] = ships.sofia_loaded(own("sofia"))
        files["mesh"] = ships.mesh_file(own("mesh"), "dtmb5415.stl", 142, 19.06)
    asked = "check", "tables", "stability --kg 6", "squat --depth 12 --speed 8", "condition"
    for name, path in files.items():
        lines = (f"{line} {path}" for line in (*asked, "resistance --speed 10"))
        yield f"ship/{name}", both_ways(*lines)
    if DATA.exists():
        items = (f"condition {files['sofia']} {DATA}/sofia/condition_{n}_items.csv" for n in (1, 3))
        yield "sofia", both_ways(*(line + more for line in items for more in ("", " --ice")))
        routes, tides = (sorted(DATA.glob(f"passage/{kind}/*")) for kind in ("routes", "tide"))
        when = "2026-01-15T08:00Z"
        yield "routes", [f"plan {files['box']} {r} --departure {when} --json" for r in routes]
        yield "learn", both_ways(f"learn bulk-carrier {DATA}/resistance/gas_carrier_hourly.csv")
        yield "tides", both_ways(*(f"tide {path} --from {when}" for path in tides))
        gribs = sorted(DATA.glob("seakeeping/grib/*.gr*"))
        asked = "--at 35,-70 --time 2023-08-23T19:00Z"
        yield "forecasts", both_ways(*(f"forecast {path} {asked}" for path in gribs))


def _released(folder):
    for release in sorted(ROOT.glob("tests/released/*/voyage.db.gz")):
        log = folder / f"{release.parent.name}.db"
        log.write_bytes(gzip.decompress(release.read_bytes()))
        lines = REPLAY.format(log), f"replay {log} --ship bulk-carrier", *of_a_log(log)
        yield f"released/{release.parent.name}", lines
    fleet = "fleet . --at 2026-01-01T01:00"
    yield "fleet", [f"export {log} --format parquet --out .", *both_ways(fleet)]


def cases(folder):
    """Each one's name and its commands, which run in turn in an empty folder."""
    found = {}
    for line in EXAMPLES.strip().split("\n"):
        name = line.split()[0]
        found.setdefault(f"example/{name}", []).extend(both_ways(line))
    found |= dict([*_small_ships(folder), *_released(folder)])
    for path in sorted(ROOT.glob("sim/scenarios/*.toml")):
        ship = "floating-dock" if path.stem.endswith("-lift") else "bulk-carrier"
        lines = f"simulate {path.stem} --out sim.log", REPLAY.format(f"sim.log --ship {ship}")
        found[f"scenario/{path.stem}"] = [*lines, *of_a_log("out.db")]
    for path in sorted(RECORDINGS.glob("*/*.log.gz")):
        line = REPLAY.format(f"{path} --ship {path.parent}")
        found[f"recording/{path.parent.name}/{path.name}"] = [line]
    return {name: [shlex.split(line) for line in lines] for name, lines in found.items()}
