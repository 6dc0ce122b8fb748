"""Numbers and durations in cells, where `1,234` may be one and a bit or over a thousand."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.cells.dates import clock_seconds
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.spreadsheets.sheets import Cell
from fieldlog.text.numbers import parse_hours, parse_number

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL = re.compile(r"[+-]?[\d ']*([.,])\d+")
_WITH_UNIT = re.compile(r"([\d .,']*\d) ?([^\W\d]+\.?)")
_PIECES = re.compile(r" ?(?:шт|штук|штуки|pcs|pc|ед|од)\.?$", re.IGNORECASE)
_OTHER = {".": ",", ",": "."}
_LONGEST = 60


def doubtful_mark(cell: Cell) -> str | None:
    """The point or comma of a number that reads both ways."""
    found = isinstance(cell, str) and _EITHER.fullmatch(_number_part(cell))
    return found[1] if found else None


def marks_shown(cells: Iterable[Cell]) -> dict[str, bool]:
    """For each mark that these cells use in only one way: whether it is the decimal one."""
    uses: set[tuple[str, bool]] = set()
    for text in {_number_part(cell) for cell in cells if isinstance(cell, str)}:
        if _EITHER.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            uses |= {(grouped[1], False), (_OTHER[grouped[1]], True)}
        elif decimal := _DECIMAL.fullmatch(text):
            uses.add((decimal[1], True))
    return {mark: is_decimal for mark, is_decimal in uses if (mark, not is_decimal) not in uses}


def read_number(cell: Cell, marks: dict[str, bool]) -> float:
    if isinstance(cell, float | int) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    if isinstance(cell, str):
        plain = _ungrouped(_normal(cell), marks)
        try:
            return parse_number(plain)
        except UserError:
            pass
    raise _mangled(cell) or UserError(_("This is not a number. Write it like 3458 or 1,5."))


def read_count(cell: Cell, marks: dict[str, bool]) -> int:
    number = read_number(_PIECES.sub("", cell) if isinstance(cell, str) else cell, marks)
    if not number.is_integer():
        raise UserError(_("This is not a whole number. Write it like 3."))
    return int(number)


def read_hours(cell: Cell, marks: dict[str, bool], unit: float = 1.0) -> float:
    """`unit`, in hours, is for a bare number. A cell that names its own keeps it."""
    hours = _hours(cell, marks, unit)
    if not 0 <= hours < 1e9:
        raise UserError(_("A duration cannot be negative or this long. Check it."))
    return hours


def _hours(cell: Cell, marks: dict[str, bool], unit: float) -> float:
    if isinstance(cell, timedelta):
        return round(cell.total_seconds()) / 3600
    if isinstance(cell, time):
        return round(clock_seconds(cell)) / 3600
    if isinstance(cell, date) and cell.year == 1900 and cell.month < 3:
        # A day or more in a cell that is formatted as a time of day.
        clock = clock_seconds(cell.time()) if isinstance(cell, datetime) else 0
        return (cell.toordinal() - date(1899, 12, 31).toordinal()) * 24 + round(clock) / 3600
    try:
        return read_number(cell, marks) * unit
    except Unsettled:
        raise
    except UserError:
        if not isinstance(cell, str):
            raise
    text = _normal(cell)
    if amount := _WITH_UNIT.fullmatch(text):
        text = f"{read_number(amount[1], marks):f} {amount[2]}"
    try:
        return parse_hours(text)
    except UserError:
        raise UserError(_("This is not a duration. Write hours like 1,5 or 1:30, or 90 min.")) from None


def _ungrouped(text: str, marks: dict[str, bool]) -> str:
    if either := _EITHER.fullmatch(text):
        if either[1] not in marks:
            raise Unsettled(_("The mark in this number could be decimal or separate thousands."), "decimal")
        return text if marks[either[1]] else text.replace(either[1], "")
    grouped = _GROUPED.fullmatch(text)
    return text.replace(grouped[1], "") if grouped else text


def _normal(text: str) -> str:
    if len(text) > _LONGEST:
        return "?"
    # NFKC makes no-break spaces and wide digits plain, but would also read 10² as 102.
    if text.isascii() or any(unicodedata.category(sign) == "No" for sign in text):
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-")


def _number_part(text: str) -> str:
    text = _normal(text)
    return amount[1] if (amount := _WITH_UNIT.fullmatch(text)) else text


def _mangled(cell: Cell) -> UserError | None:
    if isinstance(cell, date):
        return UserError(
            _("The spreadsheet has turned this number into a date. Format the cell and retype it.")
        )
    return None
