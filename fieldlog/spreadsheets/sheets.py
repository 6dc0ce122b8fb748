"""A file's sheets and cells, as every reader gives them."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Self

from fieldlog.i18n import N_

Cell = str | float | bool | datetime | date | time | timedelta
Row = Sequence[Cell]

TOO_MANY_CELLS = N_(
    "The row has more cells than the header. Put quotation marks around a cell that holds the separator."
)
# Finds what looks like a date or a time of day, without reading it.
DATED = re.compile(r"\d\D{1,3}\d\d?\D{1,3}\d|\d:\d\d|\d \w{3,9}\.? \d")
_DATE = re.compile(
    r"(?<!\d)(?:\d{1,4}([./-])\d\d?\1\d{2,4}(?!\d)"  # 05.03.2024
    r"|\d\d?(?:th)?[»\" -]{1,2}[^\W\d]{3,9}\.?,?[ -](?:(?:19|20)\d\d|(?<=-)\d\d)\b"  # 5 March 2024
    r"|\d\d?(?:st|nd|rd|th)?, (?:19|20)\d\d\b)"  # March 5, 2024
)


class Number(float):
    """A workbook's number where its value does not say everything: 2.1 may be shown as `2.10`."""

    shown: str
    is_formula_zero: bool  # which is what a formula gives for an empty cell
    counts_from_1904: bool  # if it is read as a date

    def __new__(
        cls, value: float, shown: str, *, is_formula_zero: bool = False, counts_from_1904: bool = False
    ) -> Self:
        number = super().__new__(cls, value)
        number.shown = shown
        number.is_formula_zero = is_formula_zero
        number.counts_from_1904 = counts_from_1904
        return number


class ErrorCell(str):
    """What a workbook shows in place of a value, such as `#REF!`."""


NOT_CALCULATED = ErrorCell("#FORMULA!")


@dataclass(frozen=True, slots=True)
class Sheet:
    """Empty rows are left out, and text is stripped. An empty cell is an empty text."""

    name: str  # empty for a text file
    rows: Sequence[Row]
    lines: Sequence[int]  # each row's number as the user sees it
    hidden: bool = False
    hidden_lines: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    # By line: the columns whose text is struck out, wholly or in part.
    struck: Mapping[int, Collection[int]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Source:
    file_name: str
    format: str
    sheets: Sequence[Sheet]
    encoding: str = ""
    separator: str = ""


def cell_at(row: Row, index: int) -> Cell:
    return row[index] if index < len(row) else ""


def is_formula_zero(cell: Cell) -> bool:
    return isinstance(cell, Number) and cell.is_formula_zero


def cell_text(cell: Cell) -> str:
    """Returns the cell much as a spreadsheet shows it. Dates are in ISO form."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, Number):
        return cell.shown
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta(0) else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(cell).removesuffix(":00")


def row_text(row: Row) -> str:
    return " ".join(cell_text(cell) for cell in row if cell != "")


def holds_date(row: Row) -> bool:
    """Returns whether any cell is a date, or has one in its text."""
    return any(_DATE.search(cell) if isinstance(cell, str) else isinstance(cell, date) for cell in row)


def column_letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
