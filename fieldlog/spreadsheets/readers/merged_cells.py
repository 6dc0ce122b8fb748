"""A cell that is merged down a sheet, which the file holds in its first row only."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from typing import NamedTuple

from fieldlog.spreadsheets.sheets import DATED, Cell, cell_at, cell_text

_CLOCK = re.compile(r"\d\d?[:.-]\d\d(?::\d\d)?")
_MIDNIGHT = re.compile(r" 0?0:00(?::00)?$")


class Merge(NamedTuple):
    line: int
    column: int
    last_line: int


def carry_merged(merges: Iterable[Merge], lines: Sequence[int], rows: Sequence[list[Cell]]) -> None:
    """Copies a merged text or day into each row beside it that has a time of its own, and so is a record.

    A number is not copied, since hours or a quantity shared by several rows would be counted in each.
    """
    starts: dict[int, list[Merge]] = {}
    for merge in merges:
        starts.setdefault(merge.line, []).append(merge)
    merged: dict[int, tuple[int, Cell]] = {}  # by column: the last line, and the value
    for line, row in zip(lines, rows, strict=True):
        merged = {column: each for column, each in merged.items() if each[0] >= line}
        if merged and any(map(_is_time, row)):
            for column, (_last, value) in merged.items():
                if row[column] == "" and _is_carried(value, cell_at(row, column + 1)):
                    row[column] = value
        for merge in starts.get(line, ()):
            if cell_at(row, merge.column) != "":
                merged[merge.column] = merge.last_line, row[merge.column]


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
