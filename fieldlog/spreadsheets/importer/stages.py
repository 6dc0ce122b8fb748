"""Turns a row's dates, times of day and delays into instants, allowing for clock changes."""

from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from itertools import product

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.cells.dates import CellTime, is_serial, read_clock, read_moment
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.kinds import DELAYS
from fieldlog.spreadsheets.options import DateOrder, Unsettled
from fieldlog.spreadsheets.sheets import Cell, cell_at
from fieldlog.text.times import RepeatedTime, localize

_MIDNIGHT, _NO_TIME, _DAY = time(), timedelta(0), timedelta(days=1)
# A delay and a time that are both given may differ by the rounding of the delay.
_ROUNDING = timedelta(minutes=3)
_MAX_DELAY_HOURS = 1_000_000
# A time of day that falls back by less than this is more likely a slip than the next day.
_OVERNIGHT_FALL = timedelta(hours=12)


class TimeReader:
    """Reads the times of one table."""

    def __init__(
        self, zone: tzinfo, order: DateOrder | None, repeated: str | None, findings: Findings
    ) -> None:
        self._zone, self._order, self._repeated, self._findings = zone, order, repeated, findings

    def moment(self, draft: Draft, cell: Cell, clock_cell: Cell = "") -> CellTime:
        if cell == "":
            raise UserError(_("The time of day has no date. Fill it in."))
        moment = read_moment(cell, self._order)
        if moment.day and is_serial(cell):
            self._findings.warn(_("A number was read as a spreadsheet's date."), draft)
        if clock_cell == "":
            return moment
        clock = read_clock(clock_cell)
        if (
            not moment.day
            or clock.day not in (None, moment.day)
            or (moment.clock and moment.clock != clock.clock)
        ):
            raise UserError(_("The date and the time of day do not fit together. Check both cells."))
        return CellTime(moment.day, clock.clock, clock.offset or moment.offset)

    def settle(self, draft: Draft, moments: dict[str, CellTime]) -> None:
        """Gives the draft an instant for each of `moments`, which are in the order in which they happen."""
        values, day, repeated = draft.values, None, {}
        before = _NO_TIME
        for name, moment in moments.items():
            day = moment.day or day
            if day is None:
                self._findings.refuse(draft, name, _("The time of day has no date. Fill it in."))
                continue
            if moment.clock is None:
                self._findings.warn(_("A date has no time of day, and was taken as 00:00."), draft)
            elif not moment.day and before - moment.clock >= _OVERNIGHT_FALL:
                day += _DAY
                self._findings.warn(_("A time has no date, and was taken as past midnight."), draft)
            elif not moment.day:
                self._findings.warn(_("A time has no date, and took that of the time before it."), draft)
            before = moment.clock or _NO_TIME
            if moment.offset and self._is_foreign_minus(day, moment.offset):
                message = _(
                    "What follows the minus was read as an offset from UTC, not as the end of a period."
                )
                self._findings.warn(message, draft)
            try:
                values[name] = _instant(day, moment.clock or _NO_TIME, moment.offset or self._zone)
            except RepeatedTime as twice:
                repeated[name] = twice.choices
            except UserError as error:
                self._findings.refuse(draft, name, error)
        if repeated:
            self._settle_repeated(draft, list(moments), repeated)

    def _is_foreign_minus(self, day: date, offset: tzinfo) -> bool:
        """`2024-03-05 10:00-11:00` is ISO, but in a zone that is not near that offset more likely a period."""
        midnight = datetime.combine(day, _MIDNIGHT)
        given, own = (zone.utcoffset(midnight) or _NO_TIME for zone in (offset, self._zone))
        return given < _NO_TIME and abs(given - own) > timedelta(hours=1)

    def _settle_repeated(
        self, draft: Draft, names: list[str], repeated: dict[str, tuple[datetime, datetime]]
    ) -> None:
        """Settles times in the hour when the clocks go back. It asks unless only one reading keeps them in order."""
        known = [name for name in names if name in repeated or name in draft.values]
        readings = list(product(*(repeated.get(name) or (draft.values[name],) for name in known)))
        readings = [times for times in readings if list(times) == sorted(times)] or readings
        if len(readings) == 1 or self._repeated:
            draft.values.update(zip(known, readings[-1 if self._repeated == "second" else 0], strict=True))
            return
        for name, choices in repeated.items():
            first, second = (choice.astimezone(self._zone).isoformat()[-6:] for choice in choices)
            message = _(
                "This time happened twice, because the clocks went back. Add {first} to it for the first, or {second} for the second."
            )
            self._findings.refuse(
                draft, name, Unsettled(message.format(first=first, second=second), "repeated_time")
            )


def _instant(day: date, clock: timedelta, zone: tzinfo) -> datetime:
    if midnight := steady_midnight(day, zone):
        return midnight + clock
    return localize(datetime.combine(day, _MIDNIGHT) + clock, zone)


@lru_cache(maxsize=4096)
def steady_midnight(day: date, zone: tzinfo) -> datetime | None:
    """Returns when the day began, or None if the clocks changed during it."""
    try:
        start, end = (localize(datetime.combine(each, _MIDNIGHT), zone) for each in (day, day + _DAY))
    except UserError:
        return None
    return start if end - start == _DAY else None


def follow_delays(draft: Draft, findings: Findings) -> None:
    """Turns each delay into the time that it leads to. It is counted from the table's previous stage."""
    values, layout = draft.values, draft.layout
    when = values.get("occurred") or values.get("detected")
    for name, stage in DELAYS.items():
        if (hours := values.pop(name, None)) is None or when is None:
            continue
        if hours > _MAX_DELAY_HOURS:
            findings.refuse(draft, name, _("A duration cannot be negative or this long. Check it."))
            return
        length, column = timedelta(seconds=round(hours * 3600)), layout.label(name)
        previous = _previous_stage(draft, name)
        began = values.get(previous) if previous else when
        if name == "repair_hours" and "restored" in values and previous != "repair_started":
            # The end is known, so the length of the repair tells when it began.
            earliest, started = began or when, values["restored"] - length
            if started - earliest > _ROUNDING:
                values["repair_started"] = started
            if started - earliest >= -_ROUNDING:
                continue
        if began is None:
            if stage not in values and not _leave_out(draft, name, previous, findings):
                return
            continue
        if not previous and name in ("arrival_hours", "repair_hours") and stage not in values:
            message = _(
                "The table has no stage before “{column}”, so it was counted from the failure itself."
            )
            findings.warn(message.format(column=column))
        if stage in layout.columns and stage not in values:
            message = _("“{time}” is empty, so it was worked out from “{column}”.")
            findings.warn(message.format(time=layout.label(stage), column=column), draft)
        reached = began.astimezone(UTC) + length
        if abs(values.setdefault(stage, reached) - reached) > _ROUNDING:
            message = _("“{column}” disagrees with the row's other times, and was not used.")
            findings.warn(message.format(column=column), draft)


def _previous_stage(draft: Draft, delay: str) -> str:
    """Returns the stage that a delay is counted from, or nothing if that is the failure itself."""
    if delay == "repair_hours" and "repair_started" in draft.values:
        return "repair_started"
    earlier = {"arrival_hours": ("reported",), "repair_hours": ("arrived", "reported")}.get(delay, ())
    in_table = {DELAYS.get(name, name) for name in draft.layout.columns}
    return next((stage for stage in earlier if stage in in_table), "")


def _leave_out(draft: Draft, delay: str, previous: str, findings: Findings) -> bool:
    """A delay cannot be placed without the stage before it. Returns whether the row can do without it.

    A dash, as the act prints it, says that the stage was never logged. An empty cell may be a slip.
    """
    layout = draft.layout
    columns = [found[0] for name, found in layout.columns.items() if DELAYS.get(name, name) == previous]
    if any(cell_at(draft.row, column) != "" for column in columns):
        message = _(
            "“{column}” was not used, because the stage before it is not known. Complete this failure by hand."
        )
        findings.warn(message.format(column=layout.label(delay)), draft)
        return True
    findings.refuse(
        draft, delay, _("It follows on from the delay or time before it, which is empty. Fill that in.")
    )
    return False
