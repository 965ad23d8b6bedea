"""No figure is shown with an exponent."""

import pytest

from keelwatch.config.digits import digits
from keelwatch.watch.stability.stability import _in_figures


@pytest.mark.parametrize(
    ("value", "text"), [(-1.62e-5, "-0.0000162"), (1026, "1030"), (0.055, "0.055"), (-0.0, "0")]
)
def test_a_figure_has_no_exponent(value, text):
    assert digits(value, 3) == text


def test_an_alert_shows_next_to_nothing_as_nothing():
    assert _in_figures(-1.62e-5) == "0"
