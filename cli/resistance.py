"""`resistance`: force, power and fuel at a speed."""

from typing import Annotated

from ..api.resistance import resistance as ask
from ..reports.console import print_json
from ..reports.resistance_report import draw_resistance, print_resistance
from .options import (
    AsJson,
    Plot,
    ShipName,
    opened,
    option,
)


def resistance(
    name: ShipName,
    speed: Annotated[float, option("Knots through the water.")],
    draft: Annotated[float | None, option("Metres. [default: the design draft]")] = None,
    depth: Annotated[float | None, option("Of the water, in metres.")] = None,
    wind: Annotated[float | None, option("Apparent wind, in knots.")] = None,
    true_wind: Annotated[float | None, option("In knots, in place of --wind.")] = None,
    wind_angle: Annotated[float, option("Degrees off the bow.")] = 0.0,
    wave_height: Annotated[float | None, option("Significant, in metres.")] = None,
    wave_angle: Annotated[float, option("Degrees off the bow.")] = 0.0,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    ship = opened(name)
    result = ask(
        ship,
        speed_kn=speed,
        draft_m=draft,
        depth_m=depth,
        wind_kn=wind,
        true_wind_kn=true_wind,
        wind_angle_deg=wind_angle,
        wave_height_m=wave_height,
        wave_angle_deg=wave_angle,
    )
    if plot:
        draw_resistance(ship.name, result._ship, result.draft_m, max(1.3 * abs(speed), 5), plot)
    if as_json:
        print_json(result.to_dict())
    else:
        print_resistance(f"{ship.name} at {speed:g} kn", result.to_dict(), wave_height is not None)
