"""Numbers and durations in cells.

`text.numbers` has the grammar. This adds what only a table has: typed cells, and other cells that show
whether the comma of `1,234` is decimal or separates thousands.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.cells.dates import clock_seconds
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.spreadsheets.sheets import Cell, Number, cell_text
from fieldlog.spreadsheets.words import unit_of
from fieldlog.text.numbers import DECIMAL_OR_THOUSANDS, parse_count, parse_hours, parse_number

# For the point and the comma, where it is known: whether that mark is the decimal one.
Marks = dict[str, bool]

_LEADING_NUMBER = re.compile(r"([+-]?)(\d[\d .,']*(?<=\d))(\D*)")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL = re.compile(r"[\d ']*([.,])\d+")
_PIECES = re.compile(r" ?(?:шт|штук|штуки|pcs|pc|ед|од)\.?$", re.IGNORECASE)
_OTHER = {".": ",", ",": "."}
_LONGEST = 60


def doubtful_mark(cell: Cell) -> str | None:
    """Returns the point or comma of a number that can be read both ways."""
    found = isinstance(cell, str) and DECIMAL_OR_THOUSANDS.fullmatch(_parts(cell)[1])
    return found[0][found.end(1)] if found else None


def marks_shown(cells: Iterable[Cell]) -> Marks:
    """Returns the marks that these cells use in only one way."""
    uses: set[tuple[str, bool]] = set()
    for digits in {_parts(cell)[1] for cell in cells if isinstance(cell, str) and not doubtful_mark(cell)}:
        if grouped := _GROUPED.fullmatch(digits):
            uses |= {(grouped[1], False), (_OTHER[grouped[1]], True)}
        elif decimal := _DECIMAL.fullmatch(digits):
            uses.add((decimal[1], True))
    return {mark: is_decimal for mark, is_decimal in uses if (mark, not is_decimal) not in uses}


def read_number(cell: Cell, marks: Marks) -> float:
    if isinstance(cell, float) and math.isfinite(cell):
        return float(cell)
    return parse_number(_as_typed(cell, marks))


def read_count(cell: Cell, marks: Marks) -> int:
    return parse_count(_PIECES.sub("", _as_typed(cell, marks)))


def read_hours(cell: Cell, marks: Marks, unit: float = 1.0) -> float:
    """Returns a duration in hours. `unit`, in hours, is for a bare number; a cell that names its own keeps it."""
    hours = _hours(cell, marks, unit)
    if not 0 <= hours < 1e9:
        raise UserError(_("A duration cannot be negative or this long. Check it."))
    return hours


def _hours(cell: Cell, marks: Marks, unit: float) -> float:
    if isinstance(cell, timedelta):
        return round(cell.total_seconds()) / 3600
    if isinstance(cell, time):
        return round(clock_seconds(cell)) / 3600
    if isinstance(cell, date) and cell.year == 1900 and cell.month < 3:
        # A day or more in a cell that is formatted as a date.
        clock = clock_seconds(cell.time()) if isinstance(cell, datetime) else 0
        return (cell.toordinal() - date(1899, 12, 31).toordinal()) * 24 + round(clock) / 3600
    if isinstance(cell, Number):
        # Its format may add a unit, as in `90 min`, or make a clock of it, as in `1:30`.
        _sign, digits, words = _parts(cell.shown)
        return cell * (unit_of(words) or unit) if digits else parse_hours(cell.shown)
    try:
        return read_number(cell, marks) * unit
    except UserError:
        return parse_hours(_as_typed(cell, marks))


def _as_typed(cell: Cell, marks: Marks) -> str:
    """Returns the cell as `text.numbers` reads it, without the marks between its thousands."""
    if isinstance(cell, date):
        raise UserError(
            _("The spreadsheet has turned this number into a date. Format the cell and retype it.")
        )
    if not isinstance(cell, str):
        return cell_text(float(cell) if isinstance(cell, Number) else cell)
    sign, digits, words = _parts(cell)
    if mark := doubtful_mark(cell):
        if mark not in marks:
            raise Unsettled(_("The mark in this number could be decimal or separate thousands."), "decimal")
        digits = digits if marks[mark] else digits.replace(mark, "")
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    return sign + digits + words


def _parts(text: str) -> tuple[str, str, str]:
    """Returns the sign, the digits and the unit. Any other text is returned whole, in place of the unit."""
    if len(text) > _LONGEST:
        return "", "", text[:_LONGEST] + "…"
    # NFKC makes no-break spaces and wide digits plain, but would also read 10² as 102.
    if not text.isascii() and not any(unicodedata.category(sign) == "No" for sign in text):
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    found = _LEADING_NUMBER.fullmatch(text)
    return (found[1], found[2], found[3]) if found else ("", "", text)
