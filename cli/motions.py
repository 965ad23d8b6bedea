"""`motions`: heave, pitch and roll in regular waves."""

from typing import Annotated

from ..api.motions import motions as ask
from ..reports.console import print_json
from ..reports.motions_report import plot_motions, print_motions
from .options import AsJson, Gm, Plot, ShipName, numbers, opened, option


def motions(
    name: ShipName,
    speed: Annotated[float, option("Knots, through the water.")] = 0.0,
    off_bow: Annotated[float, option("Degrees: 0 is a head sea, and 180 a following sea.")] = 0.0,
    periods: Annotated[str | None, option("Of the waves, in seconds, with commas between.")] = None,
    depth: Annotated[float | None, option("Metres. [default: deep water]")] = None,
    draft: Annotated[float | None, option("Metres. [default: from the ship file]")] = None,
    gm: Gm = None,
    wave_height: Annotated[float, option("Metres, for the damping of roll.")] = 0.0,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    ship = opened(name)
    summary = ask(
        ship,
        speed_kn=speed,
        off_bow_deg=off_bow,
        periods_s=None if periods is None else numbers("--periods", periods),
        depth_m=depth,
        draft_m=draft,
        gm_m=gm,
        wave_height_m=wave_height,
    ).to_dict()
    water = f"in {depth:g} m of water" if depth else "in deep water"
    title = f"{ship.name} at {speed:g} kn, with waves {off_bow:g}° off the bow, {water}"
    if plot:
        plot_motions(title, summary, plot)
    if as_json:
        print_json(summary)
    else:
        print_motions(title, summary)
