"""The wind over the water, from the anemometer."""

from math import atan2, cos, hypot, sin, tau

from ...config.quantities import Q, Quantity
from ..evidence import Evidence


def sure_value(evidence: Evidence, quantity: Quantity) -> float | None:
    channel = evidence.devices.get(quantity)
    return channel.value if channel and not channel.doubtful else None


def true_wind(evidence: Evidence, speed: float) -> tuple[float, float] | None:
    """Its speed in m/s, and the angle that it comes from, clockwise from the bow."""
    force, angle = sure_value(evidence, Q.WIND_SPEED), sure_value(evidence, Q.WIND_ANGLE)
    if force is not None and angle is not None:
        ahead, abeam = force * cos(angle) - speed, force * sin(angle)
        return hypot(ahead, abeam), atan2(abeam, ahead) % tau
    force, angle = sure_value(evidence, Q.TRUE_WIND_SPEED), sure_value(evidence, Q.TRUE_WIND_ANGLE)
    return None if force is None or angle is None else (force, angle % tau)
