"""A number in a sentence, where its size is not known beforehand."""

from decimal import Decimal


def digits(value: float, significant: int = 6) -> str:
    """As the `g` format, but never with an exponent."""
    return f"{Decimal(f'{value + 0.0:.{significant}g}'):f}".lower()
