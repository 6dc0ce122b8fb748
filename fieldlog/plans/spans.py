"""Lengths of a test as people type and read them: in R, hours or years of operation."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from typing import Self

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.records.settings import Installation
from fieldlog.text.numbers import (
    LEAST_LIKELY_MTTF,
    format_hours,
    format_number,
    parse_hours,
    parse_number,
    refuse_thousands_mark,
)
from fieldlog.text.times import format_time, parse_time

YEAR_HOURS = 8766.0

# «г» and «год» are refused: they are years in Russian and hours in Ukrainian. «к» is the R key in both layouts.
_UNITS = re.compile(
    r"(?P<number>.*\d)\s*(?:(?P<r>r|к)|(?P<unclear>г|год)|y|yrs?|years?|л|лет|года|рік|роки|року|років)\.?"
)
_DATE = re.compile(r"\s*(?:\d{4}-\d\d?-\d|\d\d?[.,]\d\d?[.,]\d\d)")


@dataclass(frozen=True, slots=True)
class Schedule:
    """When a test's installations run, which turns a date into operating time."""

    zone: tzinfo
    start: datetime
    together: int = 1  # how many begin at the start
    others: tuple[Installation, ...] = ()

    @classmethod
    def of(cls, log: Log, start: datetime | None = None) -> Self:
        others = tuple(entry.record for entry in log.of(Installation))
        return cls(log.zone, start or log.settings.start, others=others)

    def hours_by(self, time: datetime) -> float:
        """Returns the operating hours by this time, if there is no outage or pause."""
        runs = [time - self.start] * self.together
        runs += [min(time, other.end or time) - other.start for other in self.others]
        return sum(max(0.0, run / timedelta(hours=1)) for run in runs)


def is_date(deadline: str) -> bool:
    return bool(_DATE.match(deadline))


def parse_deadline(text: str, mttf: float | None, schedule: Schedule | None = None) -> float:
    """Returns an operating time in R, from `18 R`, `7 years`, hours or a date."""
    if is_date(text):
        return _in_r(_hours_by(text, schedule), mttf)
    parts = _UNITS.fullmatch(text.strip().lower())
    if not parts:
        refuse_thousands_mark(text, LEAST_LIKELY_MTTF)
    try:
        amount = parse_number(parts["number"]) if parts else parse_hours(text)
    except UserError:
        amount = math.nan
    if not 0 < amount < 1e15 or (parts and parts["unclear"]):
        message = _(
            "“{text}” is not a length of operating time or a date. Type it like 60000 (hours), 7 y, 18 R or 2031-06-30."
        )
        raise UserError(message.format(text=text))
    if parts and parts["r"]:
        return amount
    return _in_r(amount * (YEAR_HOURS if parts else 1.0), mttf)


def _in_r(hours: float, mttf: float | None) -> float:
    if mttf is None:
        raise UserError(_("This deadline needs the design MTTF. Give it, or type the deadline like 18 R."))
    return hours / mttf


def _hours_by(date: str, schedule: Schedule | None) -> float:
    if schedule is None:
        raise UserError(_("A date needs the test's start. Give it, or type the deadline like 7 y."))
    if (time := parse_time(date, schedule.zone)) <= schedule.start:
        message = _("The deadline must be later than the start, {time}.")
        raise UserError(message.format(time=format_time(schedule.start, schedule.zone)))
    return schedule.hours_by(time)


def format_span(r: float, mttf: float | None, *, round_up: bool = False) -> str:
    """Returns a length in hours, years and R.

    `round_up` rounds each figure up, so it can be typed back as a minimum.
    """

    def shown(value: float, decimals: int) -> float:
        return math.ceil(value * 10.0**decimals) / 10.0**decimals if round_up else value

    in_r = f"R = {format_number(shown(r, 3), 3)}"
    if mttf is None:
        return in_r
    years = format_number(shown(r * mttf / YEAR_HOURS, 2), 2)
    return _("{hours} ({years} y, {r})").format(
        hours=format_hours(shown(r * mttf, 0), 0), years=years, r=in_r
    )
