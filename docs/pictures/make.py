"""Takes the manual's picture of each view, from the demo's voyages. Run it with `make pictures`."""

import asyncio
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from io import BytesIO
from math import inf
from pathlib import Path

from PIL import Image
from playwright.async_api import Browser, async_playwright

from keelwatch.daemon.log.reader import open_voyage
from keelwatch.daemon.service import Frame
from keelwatch.display.access import Access
from keelwatch.display.loading import LoadingHandlers
from keelwatch.display.passage import PassageHandlers
from keelwatch.display.player import Player
from keelwatch.display.server import DisplayServer

BRIDGE, PHONE = (1440, 810), (390, 844)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SHIPS = {
    "voyage": "bulk-carrier",
    "lying-sensors": "bulk-carrier",
    "dock-lift": "floating-dock",
    "planned-lift": "floating-dock",
    "fishing": "trawler",
}
# Each picture's scenario, the second in it, the view, and the size of the screen.
PICTURES = {
    "overview": ("voyage", 520, "overview", BRIDGE),
    "stability": ("voyage", 1600, "stability", BRIDGE),
    "clearance": ("voyage", 520, "clearance", BRIDGE),
    "soundings": ("lying-sensors", 1215, "clearance", BRIDGE),
    "roll": ("voyage", 2040, "roll", BRIDGE),
    "roll-prediction": ("voyage", 3150, "roll", BRIDGE),
    "power": ("voyage", 1720, "power", BRIDGE),
    "history": ("voyage", 2400, "history", BRIDGE),
    "sensors": ("lying-sensors", 1290, "sensors", BRIDGE),
    "loading": ("voyage", 1400, "loading", BRIDGE),
    "passage": ("voyage", 440, "passage", BRIDGE),
    "dock": ("planned-lift", 2980, "overview", BRIDGE),
    "trends": ("dock-lift", 3000, "trends", BRIDGE),
    "lift": ("planned-lift", 2980, "lift", BRIDGE),
    "work": ("fishing", 900, "work", BRIDGE),
    "replay": ("voyage", 2040, "overview", BRIDGE),
    "phone": ("voyage", 440, "overview", PHONE),
}


def logged(scenario: str, folder: Path) -> Path:
    lines, log = folder / f"{scenario}.log", folder / f"{scenario}.db"
    for command in (
        ("simulate", scenario, "--out", lines),
        ("replay", lines, "--ship", SHIPS[scenario], "--db", log, "--json"),
    ):
        subprocess.run(
            [sys.executable, "-m", "keelwatch", *command], check=True, capture_output=True
        )
    return log


async def picture(
    browser: Browser, log: Path, second: int, view: str, size: tuple[int, int], replay: bool
) -> bytes:
    """The page is the real one. Only time stands still."""
    with open_voyage(log) as voyage:
        player = Player(voyage, (-inf, inf))
        await player.send_command({"command": "replay", "playing": False, "position_s": second}, "")
        handlers = LoadingHandlers(player.watch), PassageHandlers(player.watch)
        server = DisplayServer(player, player, Access("127.0.0.1"), *handlers)
        address = asyncio.Future()

        def show(frame: Frame) -> None:
            live = frame.snapshot | {"mode": "simulation", "replay": None}
            server(frame if replay else replace(frame, snapshot=live))

        async with asyncio.TaskGroup() as group:
            serving = server.serve("127.0.0.1", 0, address.set_result)
            tasks = [group.create_task(player.run(show)), group.create_task(serving)]
            page = await browser.new_page(viewport={"width": size[0], "height": size[1]})
            await page.add_init_script("localStorage.setItem('palette', 'day')")
            await page.goto(f"{await address}#{view}")
            await page.click("h1")
            await page.wait_for_timeout(1500)
            image = await page.screenshot(animations="disabled")
            await page.close()
            for task in tasks:
                task.cancel()
    return image


async def main() -> None:
    """With names as arguments, only those pictures."""
    wanted = {name: PICTURES[name] for name in sys.argv[1:] or PICTURES}
    with tempfile.TemporaryDirectory() as scratch:
        scenarios = {scenario for scenario, *_ in wanted.values()}
        logs = {scenario: logged(scenario, Path(scratch)) for scenario in scenarios}
        async with async_playwright() as playwright:
            chromium = shutil.which("chromium")
            browser = await playwright.chromium.launch(executable_path=chromium, args=QUIET)
            for name, (scenario, *moment) in wanted.items():
                image = await picture(browser, logs[scenario], *moment, replay=name == "replay")
                few_colours = Image.open(BytesIO(image)).quantize(128, Image.Quantize.FASTOCTREE)
                few_colours.save(Path(__file__).with_name(f"{name}.png"), optimize=True)


if __name__ == "__main__":
    asyncio.run(main())
