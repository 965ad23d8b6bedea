import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from keelwatch.config.passage.settings import PassageFile
from keelwatch.config.schema import ShipFile
from keelwatch.sim.scenario import Scenario
from keelwatch.watch.catalogue import ALERT_KINDS
from rig.live import Broker, Subscriber, until
from rig.needs import ROOT, program

FOLDERS = [path.parent.name for path in ROOT.glob("*/__init__.py")]


def test_the_wheel_has_every_module_and_data_file_and_nothing_else(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(
        ROOT,
        source,
        ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info", "node_modules"),
    )
    files = [path for name in FOLDERS for path in (source / name).rglob("*") if path.is_file()]
    manual = [source / "README.md", *source.glob("docs/*.md"), *source.glob("docs/*/*.png")]
    expected = {
        f"keelwatch/{path.relative_to(source)}"
        for path in [*files, *manual, *source.glob("*.py"), source / "py.typed"]
    }
    build = "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", tmp_path, source
    subprocess.run([sys.executable, *build], check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_the_service_loads_none_of_the_heavy_libraries(bulk_carrier, tmp_path):
    assert bulk_carrier.tables  # now in the cache
    start = "import sys, keelwatch.cli.run, keelwatch.display.server, keelwatch.ship.files as s\n"
    start += "import keelwatch.daemon.outputs.outbox, keelwatch.daemon.log.store as log, pathlib\n"
    start += f"log.Store(pathlib.Path({str(tmp_path / 'new.db')!r}))\n"
    start += "assert s.load_ship('bulk-carrier').tables; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", start], text=True).split()
    charts = {"geographiclib", "h5py", "pyogrio", "pyproj", "shapely"}
    assert not {
        "scipy",
        "matplotlib",
        "trimesh",
        "openpyxl",
        "pymodbus",
        "duckdb",
        "eccodes",
        "pandas",
        "markdown_it",
        *charts,
    } & set(loaded)


def test_the_units_verify_and_the_service_is_hardened():
    analyze, units = program("systemd-analyze"), sorted((ROOT / "systemd").glob("*.service"))
    subprocess.run([analyze, "verify", "--recursive-errors=no", *units], check=True)
    report = subprocess.check_output(
        [analyze, "security", "--offline=true", ROOT / "systemd/keelwatch.service"], text=True
    )
    assert float(re.search(r"Overall exposure level.*: ([\d.]+)", report)[1]) <= 2.0


def test_the_bridge_example_carries_alerts_ashore(keep, tmp_path):
    (tmp_path / "shore").mkdir()
    shore = keep(Broker(tmp_path / "shore"))
    example = (ROOT / "systemd/mosquitto-bridge.conf").read_text()
    local = re.sub(
        r"bridge_cafile.*",
        "",
        example.replace("broker.example.com:8883", f"127.0.0.1:{shore.port}"),
    )
    office, ship = (
        keep(Subscriber(shore.port)),
        keep(Broker(tmp_path, f"allow_anonymous true\n{local}")),
    )
    until(lambda: office.last("fleet/my-ship/link") == "1")
    keep(Subscriber(ship.port)).client.publish("keelwatch/alerts/gm_low", "alarm", 1)
    until(lambda: office.last("fleet/my-ship/keelwatch/alerts/gm_low") == "alarm")


def test_the_manual_has_every_alert_and_every_key():
    alerts = (ROOT / "docs/alerts.md").read_text()
    rows = [f"| {kind.title} | `{kind.key}` | {kind.number} |" for kind in ALERT_KINDS.values()]
    assert [row for row in rows if row not in alerts] == []
    manual = "".join(path.read_text() for path in (ROOT / "docs").glob("*.md"))
    for model in (ShipFile, Scenario, PassageFile):
        schema = model.model_json_schema()
        keys = {
            key
            for part in (schema, *schema["$defs"].values())
            for key in part.get("properties", ())
        }
        assert {key for key in keys if not re.search(rf"\b{key}\b", manual)} == set()


def test_every_link_and_picture_in_the_manual_leads_somewhere():
    def anchors(page):
        titles = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}

    linked, broken = set(), []
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            linked.add(target := (page.parent / name).resolve() if name else page)
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, name, anchor))
    assert broken == []
    assert {path for end in ("md", "png") for path in (ROOT / "docs").rglob(f"*.{end}")} <= linked


def test_the_unit_keeps_watch_through_a_faulty_file_and_a_builder_out_of_memory():
    unit = (ROOT / "systemd/keelwatch.service").read_text()
    assert " --fall-back\n" in unit and "\nOOMPolicy=continue\n" in unit
    builder = [sys.executable, "-m", "keelwatch.daemon.plan_process"]
    with subprocess.Popen(builder, stdin=subprocess.PIPE) as waiting:
        until(lambda: Path(f"/proc/{waiting.pid}/oom_score_adj").read_text() == "1000\n")
        waiting.kill()
