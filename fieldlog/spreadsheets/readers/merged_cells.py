"""A cell that is merged down a sheet, which the file holds in its first row only."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time

from fieldlog.spreadsheets.sheets import DATED, Cell, cell_at, cell_text

Range = tuple[tuple[int, int], tuple[int, int]]  # the first and the last cell, as (row, column) from 0

_CLOCK = re.compile(r"\d\d?[:.-]\d\d(?::\d\d)?")
_MIDNIGHT = re.compile(r" 0?0:00(?::00)?$")


class Merges:
    """Carries a text, or a day, into the further records that it stands beside.

    A row with no time of its own is not a further record. A number is not carried, since hours or a
    quantity shared by several rows would be counted again in each.
    """

    def __init__(self, ranges: Iterable[Range]) -> None:
        self._starts: dict[int, list[tuple[int, int]]] = {}
        self._open: dict[int, tuple[int, Cell]] = {}  # by column: the last line, and the value
        for (top, column), (bottom, _right) in ranges:
            if bottom > top:
                self.add(top + 1, column, bottom + 1)

    def add(self, line: int, column: int, last_line: int) -> None:
        self._starts.setdefault(line, []).append((column, last_line))

    def fill(self, line: int, row: list[Cell]) -> None:
        if self._open:
            self._open = {column: merge for column, merge in self._open.items() if merge[0] >= line}
            if any(map(_is_time, row)):
                for column, (_last, value) in self._open.items():
                    if row[column] == "" and _is_carried(value, cell_at(row, column + 1)):
                        row[column] = value
        for column, last in self._starts.pop(line, ()):
            if cell_at(row, column) != "":
                self._open[column] = last, row[column]


def _is_time(cell: Cell) -> bool:
    return bool(DATED.search(cell[:100])) if isinstance(cell, str) else isinstance(cell, date | time)


def _is_carried(value: Cell, beside: Cell) -> bool:
    text = cell_text(value)
    if isinstance(value, str) and any(map(str.isalpha, text[:3])):
        return True
    if not _is_time(value):
        return isinstance(value, str) and not text[0].isdigit()
    is_day = value.time() == time() if isinstance(value, datetime) else ":" not in _MIDNIGHT.sub("", text)
    return is_day and bool(_CLOCK.fullmatch(cell_text(beside)))
