"""The times of an export's rows: two clocks, a clock that was reset, clock changes and newest-first order."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta, tzinfo
from itertools import pairwise
from typing import NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.cells.dates import read_clock, read_moment
from fieldlog.spreadsheets.importer.stages import steady_midnight
from fieldlog.spreadsheets.options import DateOrder
from fieldlog.spreadsheets.sheets import Row, cell_at, cell_text

_DAY = 86_400
_YEAR = 366 * _DAY
_YEAR_ONE = re.compile(r"(?<!\d)0001(?!\d)")
# Stands for the time of a row whose date is the year 1, which is how some panels write that they have none.
NO_DATE = -(10**12)


class RowTime(NamedTuple):
    """Seconds since 1970. The two differ for a local time that happened twice."""

    first: int
    second: int
    remark: str = ""  # `pc-clock`, `no-clock` or `skipped`, if the time is not quite what the panel wrote


class Clocks:
    """Reads the times of one table."""

    def __init__(
        self, panel: Sequence[int], pc: Sequence[int], zone: tzinfo, order: DateOrder | None
    ) -> None:
        self._panel, self._pc, self._zone, self._order = panel, pc, zone, order

    def time(self, row: Row) -> RowTime:
        """Returns the panel's time, or the PC's where the panel's is missing or cannot be right."""
        try:
            pc = self._read(row, self._pc) if self._pc else None
        except UserError:
            pc = None
        if pc is None or pc.first == NO_DATE:
            return self._read(row, self._panel)
        try:
            own = self._read(row, self._panel)
        except UserError:
            return pc._replace(remark="pc-clock")
        # The PC may fetch a panel's log months later, but never before the event.
        return own if -_DAY <= pc.first - own.first <= _YEAR else pc._replace(remark="pc-clock")

    def _read(self, row: Row, columns: Sequence[int]) -> RowTime:
        cell = cell_at(row, columns[0])
        try:
            day, clock, offset = read_moment(cell, self._order)
        except UserError:
            if _YEAR_ONE.search(cell_text(cell)):
                return RowTime(NO_DATE, NO_DATE)
            raise
        if len(columns) > 1 and (other := cell_at(row, columns[1])) != "":
            more = read_clock(other) if day else read_moment(other, self._order)
            clock = more.clock if day and more.clock is not None else clock
            day, offset = more.day or day, more.offset or offset
        if day is None:
            raise UserError(_("The time of day has no date. Fill it in."))
        zone, remark = offset or self._zone, "no-clock" if clock is None else ""
        if midnight := steady_midnight(day, zone):
            seconds = int(midnight.timestamp()) + (clock.days * _DAY + clock.seconds if clock else 0)
            return RowTime(seconds, seconds, remark)
        wall = datetime.combine(day, time()) + (clock or timedelta(0))
        first, second = (int(wall.replace(tzinfo=zone, fold=fold).timestamp()) for fold in (0, 1))
        # A panel whose clock nobody moved forward writes times that never happened.
        return RowTime(first, first, "skipped") if second < first else RowTime(first, second, remark)


def is_newest_first(times: Sequence[RowTime]) -> bool:
    """Returns whether more of the steps from row to row go back in time than forward."""
    return sum((one.first > other.first) - (one.first < other.first) for one, other in pairwise(times)) > 0


def resolve_repeated(times: Sequence[RowTime], repeated: str | None) -> list[int]:
    """Returns one instant for each of these times, which are in the order of the events.

    When the clocks go back, 03:10 happens twice. It is the first, unless the row above is 03:50.
    """
    instants: list[int] = []
    for first, second, _remark in times:
        if first != second and (
            repeated == "second" or (not repeated and instants and first < instants[-1] <= second)
        ):
            first = second
        instants.append(first)
    return instants


def earliest_believable(instants: Sequence[int], test_start: int) -> int:
    """Returns the time before which rows are taken to come from a clock that was reset.

    In a test that began in 2024, rows dated 2000 and followed by rows of 2024 are such rows.
    """
    days = sorted({instant // _DAY for instant in instants})
    leaps = [
        later * _DAY
        for earlier, later in pairwise(days)
        if (later - earlier) * _DAY > 2 * _YEAR and earlier * _DAY < test_start - _YEAR
    ]
    return max([NO_DATE + 1, *leaps])
