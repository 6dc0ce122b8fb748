"""Lengths of a test as people type and read them: in R, hours or years of operation."""

import math
import re

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.numbers import format_hours, format_number, parse_hours, parse_number

YEAR_HOURS = 8766.0

# «г» and «год» are refused: they are years in Russian and hours in Ukrainian. «к» is the R key in both layouts.
_UNITS = re.compile(
    r"(?P<number>.*\d)\s*(?:(?P<r>r|к)|(?P<unclear>г|год)|y|yrs?|years?|л|лет|года|рік|роки|року|років)\.?"
)


def parse_deadline(text: str, mttf: float | None) -> float:
    """An operating time in R, from `18 R`, `7 years` or hours."""
    parts = _UNITS.fullmatch(text.strip().lower())
    try:
        amount = parse_number(parts["number"]) if parts else parse_hours(text)
    except UserError:
        amount = math.nan
    if not 0 < amount < 1e15 or (parts and parts["unclear"]):
        message = _("“{text}” is not a length of operating time. Type it like 60000 (hours), 7 y or 18 R.")
        raise UserError(message.format(text=text))
    if parts and parts["r"]:
        return amount
    if mttf is None:
        raise UserError(
            _("A deadline in hours or years needs the design MTTF. Give it, or type it like 18 R.")
        )
    return amount * (YEAR_HOURS if parts else 1.0) / mttf


def format_span(r: float, mttf: float | None, *, round_up: bool = False) -> str:
    """With `round_up`, each figure shown is at least `r`, so that it can be typed back as a minimum."""

    def shown(value: float, decimals: int) -> float:
        return math.ceil(value * 10.0**decimals) / 10.0**decimals if round_up else value

    in_r = f"R = {format_number(shown(r, 3), 3)}"
    if mttf is None:
        return in_r
    years = format_number(shown(r * mttf / YEAR_HOURS, 2), 2)
    return _("{hours} ({years} y, {r})").format(
        hours=format_hours(shown(r * mttf, 0), 0), years=years, r=in_r
    )
