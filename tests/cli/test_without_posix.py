"""The commands that need no service run where fcntl and termios do not exist."""

import json
import subprocess
import sys

from keelwatch.cli.app import _COMMANDS
from keelwatch.config.bundled import EXAMPLES
from rig.sweeps import long

# The standard library is loaded afresh, as on a system that never had them.
WITHOUT = """
import json, sys
sys.modules.update(dict.fromkeys(("fcntl", "termios", "tty", "pty", "pwd", "grp", "resource")))
from keelwatch.cli.app import main
for command in json.loads(sys.argv[1]):
    sys.argv[1:] = command
    try:
        main()
    except SystemExit as exit:
        assert not exit.code, command
"""
COMMANDS = [
    "--help",
    "init ship",
    "check ship",
    "simulate canal-hard --out a.log",
    "listen a.log --quiet",
    "replay a.log --ship bulk-carrier --db a.db",
    "report a.db",
    "backup a.db b.db",
    "export a.db --format parquet --out ashore",
    "fleet ashore",
    "tables bulk-carrier --displacements 60000 --heels 10",
    "stability bulk-carrier",
    "condition bulk-carrier laden",
    "motions bulk-carrier --periods 10",
    "ballast bulk-carrier ballast --trim 3",
    "lift-plan floating-dock --weight 8000 --kg 8 --length 140 --breadth 22 --draft 4.2",
    "incline trawler shifts.csv --draft-fwd 2.4 --draft-aft 2.6",
    "draft-survey bulk-carrier --fwd 9,9 --mid 9,9 --aft 9,9 --density 1.02",
    "sounding bulk-carrier DB2P --percent 50",
    "plan bulk-carrier {passages}/canal.toml",
    "tide tide.csv --zone UTC --at 2026-01-15T08:00Z",
    "squat bulk-carrier --depth 18 --speed 8",
    "resistance bulk-carrier --speed 12",
    "learn bulk-carrier a.db",
    "roll bulk-carrier",
    "design-tank bulk-carrier",
]


@long
def test_every_command_but_the_service(tmp_path):
    commands = [
        [word.format(passages=EXAMPLES / "passages") for word in line.split()] for line in COMMANDS
    ]
    assert _COMMANDS.keys() - {command[0] for command in commands} == {"run", "demo"}
    (tmp_path / "tide.csv").write_text("time,height_m\n2026-01-15 07:30,1\n2026-01-15 08:30,1.2\n")
    (tmp_path / "shifts.csv").write_text("moment_tm,heel_deg\n0,0\n6,2.4\n-6,-2.4\n")
    program = sys.executable, "-c", WITHOUT, json.dumps(commands)
    result = subprocess.run(program, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert "Safe speed" in result.stdout
