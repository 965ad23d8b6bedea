"""The tree keeps its shape, and a command loads only what it uses."""

import subprocess
import sys
from graphlib import TopologicalSorter

import grimp
import pytest

from rig.needs import ROOT

CHARTS = {"geographiclib", "h5py", "pyogrio", "pyproj", "shapely"}
HEAVY = {"scipy", "matplotlib", "trimesh", "openpyxl", "aiohttp", "aiomqtt", "duckdb", *CHARTS}
HEAVY |= {"eccodes"}


def loaded_by(program, *arguments):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
    command = sys.executable, "-c", report + program, *arguments
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return set(done.stderr.splitlines()[-1].split())


def test_no_files_import_one_another_in_a_circle():
    graph = grimp.build_graph("keelwatch", cache_dir=None)
    # The package names its interface for type checkers, and files take its version from it.
    files = graph.modules - {"keelwatch"}
    imports = {file: graph.find_modules_directly_imported_by(file) & files for file in files}
    assert len(list(TopologicalSorter(imports).static_order())) == len(files) > 200


def test_no_folder_is_a_heap():
    packages = [
        each.parent
        for top in ROOT.glob("*/__init__.py")
        for each in top.parent.rglob("__init__.py")
    ]
    sizes = {str(folder.relative_to(ROOT)): len(list(folder.glob("*.py"))) for folder in packages}
    assert {name for name, size in sizes.items() if size > 30} == {"physics"}


def test_importing_the_package_loads_nothing():
    loaded = loaded_by("import keelwatch")
    assert {name for name in loaded if name.startswith("keelwatch")} == {"keelwatch"}
    assert not loaded & {"numpy", "pydantic", "typer", *HEAVY}


def test_the_whole_interface_loads_nothing_heavy():
    assert not loaded_by("from keelwatch import *") & {"typer", "rich", *HEAVY}


@pytest.mark.parametrize(
    ("words", "unused"),
    [
        ("--help", {"numpy", "pydantic", "rich", "keelwatch.api"}),
        ("stability bulk-carrier", {"keelwatch.watch", "keelwatch.api.plan", "sqlite3"}),
        ("squat bulk-carrier --depth 17 --speed 8", {"keelwatch.watch", "asyncio"}),
        ("resistance bulk-carrier --speed 12", {"keelwatch.watch", "keelwatch.ship.passage"}),
        ("check bulk-carrier", {"keelwatch.display", "keelwatch.daemon.service"}),
    ],
)
def test_a_command_loads_only_what_it_uses(words, unused, bulk_carrier):
    loaded = loaded_by("from keelwatch.cli.app import main; main()", *words.split())
    assert "keelwatch.cli.app" in loaded and not loaded & (unused | HEAVY)
