"""Durations in two parts, where the header tells what they are: `1.30` as h.mm, or `45:30` as mm:ss."""

import re
from collections.abc import Callable

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.sheets import Cell, Number, cell_text

_TWO_PARTS = re.compile(r"(\d{1,9})[:.,-]([0-5]\d)")
_FRACTION = re.compile(r"\d+[.,]\d+")


def notation(header: str, is_unit_chosen: bool) -> Callable[[Cell], Cell] | None:
    """Returns a function that rewrites the column's cells as usual durations, or None if they need none."""
    if re.search(vocabulary.HOURS_AND_MINUTES, header.lower()):
        return None if is_unit_chosen else _hours_and_minutes
    if re.search(vocabulary.MINUTES_AND_SECONDS, header.lower()):
        return _minutes_and_seconds
    return None


def _hours_and_minutes(cell: Cell) -> Cell:
    return ":".join(parts) if (parts := _parts(cell)) else cell


def _minutes_and_seconds(cell: Cell) -> Cell:
    if parts := _parts(cell):
        return "{} min {} s".format(*parts)
    return f"{cell_text(cell)} min" if cell_text(cell).isdigit() else cell


def _parts(cell: Cell) -> tuple[str, ...]:
    if isinstance(cell, str | Number) and (found := _TWO_PARTS.fullmatch(cell_text(cell))):
        return found.groups()
    # Without a format, a number cell cannot tell 1.3 from 1.30.
    if _FRACTION.fullmatch(cell_text(cell)):
        raise UserError(_("The header asks for two parts, but this could be a decimal. Write it like 1:30."))
    return ()
