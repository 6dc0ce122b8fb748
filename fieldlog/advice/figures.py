"""Figures whose size is not known beforehand."""

import math

from fieldlog.i18n import _
from fieldlog.text.numbers import format_number


def figure(value: float | None, digits: int = 4) -> str:
    """To so many significant digits, or to the unit if it is larger. Very small values read like 2.3e-5."""
    if not value:
        return format_number(value)
    if not 1e-4 <= abs(value) < 1e15:
        mantissa, exponent = f"{value:.{min(digits, 3) - 1}e}".split("e")
        return f"{format_number(float(mantissa))}e{int(exponent)}"
    return format_number(value, max(0, digits - 1 - math.floor(math.log10(abs(value)))))


def share(value: float) -> str:
    """A chance that is never rounded up to certainty."""
    return format_number(value, _decimals(value), trim=False)


def percent(value: float) -> str:
    return format_number(100 * value, _decimals(value) - 2) + "%"


def hours(value: float) -> str:
    return _("{hours} h").format(hours=figure(value))


def signed(value: float, digits: int = 3) -> str:
    return ("+" if value > 0 else "") + figure(value, digits)


def _decimals(chance: float) -> int:
    return 4 if chance >= 1 else min(12, max(4, 1 - math.floor(math.log10(1 - chance))))
