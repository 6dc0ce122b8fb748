"""A file's cells, before anything is made of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

Cell = str | float | bool | datetime | date | time | timedelta
Row = Sequence[Cell]

# Finds what looks like a date or a time of day, without reading it.
DATED = re.compile(r"\d\D{1,3}\d\d?\D{1,3}\d|\d:\d\d|\d \w{3,9}\.? \d")


@dataclass(frozen=True, slots=True)
class Sheet:
    """Empty rows are left out, and text is stripped. An empty cell is an empty text."""

    name: str  # empty for a text file
    rows: Sequence[Row]
    lines: Sequence[int]  # each row's number as the user sees it
    hidden: bool = False


@dataclass(frozen=True, slots=True)
class Source:
    file_name: str
    format: str
    sheets: Sequence[Sheet]
    encoding: str = ""
    separator: str = ""


def cell_at(row: Row, index: int) -> Cell:
    return row[index] if index < len(row) else ""


def cell_text(cell: Cell) -> str:
    """Much as a spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta(0) else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")
    return str(cell).removesuffix(":00")


def column_letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
