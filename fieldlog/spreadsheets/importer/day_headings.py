"""Finds the dates that head each day's rows in a journal, and gives their day to rows that have only a time."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.errors import UserError
from fieldlog.spreadsheets.cells.dates import CellTime, names_month, read_moment
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.options import DateOrder
from fieldlog.spreadsheets.sheets import Cell, cell_at, cell_text


def dated_field(layout: Layout) -> str | None:
    """Returns the field that gives a row its time, if the table has one."""
    timed = (name for name in layout.kind.anchors if layout.kind.specs[name].type == "time")
    return next((name for name in timed if name in layout.columns), None)


def day_headings(
    layout: Layout, records: Sequence[int], order: DateOrder | None
) -> tuple[list[int], dict[int, Cell]]:
    """Returns the rows among `records` that head a day, and the heading's cell for each record under one.

    A lone date may be a failure of which nothing else is known. The lone dates of a table are headings only if
    one of them stands right above a fuller row with a time of that day.
    """
    if not (field := dated_field(layout)):
        return [], {}
    columns, is_record = layout.columns[field], set(records)
    headings, days = list[int](), dict[int, Cell]()
    day: Cell = ""
    is_first = is_proven = False
    for index, row in layout.table.rows():
        lone = next(cell for cell in row if cell != "") if len(row) - row.count("") == 1 else ""
        if lone != "" and _is_day(lone, order):
            day, is_first = lone, True
            headings += [index] * (index in is_record)
        elif day != "" and _may_be_period(lone, order):
            day = ""
        elif day != "" and index in is_record:
            moments = [each for column in columns if (each := _moment(cell_at(row, column), order))]
            if any(each.day not in (None, read_moment(day, order).day) for each in moments):
                day = ""
                continue
            days[index] = day
            is_proven |= is_first and lone == "" and any(each.clock for each in moments)
            is_first = False
    return (headings, days) if is_proven else ([], {})


def under_day(day: Cell, cells: list[Cell]) -> list[Cell]:
    """Returns the cells of a time, with the heading's day before them if they give only a time of day."""
    filled = [cell for cell in cells if cell != ""]
    moment = _moment(filled[0], "dmy") if len(filled) == 1 else None
    return [day, *filled] if moment and not moment.day else cells


def _is_day(cell: Cell, order: DateOrder | None) -> bool:
    moment = _moment(cell, order)
    shows_clock = isinstance(cell, datetime | float) or (
        isinstance(cell, str) and moment and moment.clock is not None
    )
    return bool(moment and moment.day and not shows_clock)


def _may_be_period(cell: Cell, order: DateOrder | None) -> bool:
    """The rows under a month or a mistyped day must not take the day before it."""
    text = cell_text(cell)
    return (names_month(text) or any(map(str.isdigit, text))) and not _moment(cell, order)


def _moment(cell: Cell, order: DateOrder | None) -> CellTime | None:
    try:
        return read_moment(cell, order)
    except UserError:
        return None
