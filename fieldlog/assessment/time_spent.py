"""Where the time went: elapsed, less pauses, less outages, with the largest named."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from heapq import nlargest

from fieldlog.assessment.result import Assessment
from fieldlog.records.base import Record
from fieldlog.records.declaration import time_fields
from fieldlog.records.history import LATE_AFTER, Edit, last_edit
from fieldlog.records.log import Entry
from fieldlog.records.logged import Pause
from fieldlog.records.revision import VOIDED
from fieldlog.verdict.operating import HOUR, operating_time

LARGEST = 3


@dataclass(frozen=True, slots=True)
class Gap:
    """Time that one record takes out of the test. Gaps may overlap, and then count once in the totals."""

    entry: Entry[Record]  # a pause, a failure, or for a closing the test's settings
    start: datetime
    end: datetime
    hours: float  # summed over the installations that it stops

    @property
    def entered(self) -> Edit:
        """The edit that last set one of its times."""
        return last_edit(self.entry, *time_fields(type(self.entry.record)), VOIDED)

    @property
    def is_late(self) -> bool:
        """Whether it was first logged, or got its length, more than a week after the event."""
        logged = datetime.fromisoformat(self.entry.revisions[0].written)
        return max(logged - self.start, self.entered.written - self.end) > LATE_AFTER


@dataclass(frozen=True, slots=True)
class TimeSpent:
    """Hours, summed over the installations: elapsed − pauses − outages = operating."""

    elapsed: float
    pauses: float
    outages: float  # outside the pauses; none under the calendar clock
    operating: float
    largest: tuple[Gap, ...]
    # From a backdated closing to when it was entered. That time is not part of `elapsed`.
    closing: Gap | None


def time_spent(result: Assessment) -> TimeSpent:
    """Returns the account of the test's time up to the result's."""
    periods = _periods(result)
    elapsed = sum(max(0.0, (end - start) / HOUR) for start, end in periods.values())
    unpaused = operating_time(result.log, (), result.at).hours_at(result.at)
    largest = nlargest(LARGEST, (gap for gap in _gaps(result) if gap.hours), key=lambda gap: gap.hours)
    return TimeSpent(
        elapsed,
        # Rounding must not leave a trace of time where there was none.
        round(elapsed - unpaused, 6) + 0.0,
        round(unpaused - result.operating_hours, 6) + 0.0,
        result.operating_hours,
        tuple(largest),
        _backdated_closing(result),
    )


def _periods(result: Assessment) -> dict[str, tuple[datetime, datetime]]:
    """Returns when each installation joined and left the test, by its id."""
    settings = result.log.settings
    return {
        key: (max(settings.start, each.start), min(filter(None, (each.end, settings.closed, result.at))))
        for key, each in result.log.installations.items()
    }


def _gaps(result: Assessment) -> Iterator[Gap]:
    periods = _periods(result)

    def gap(entry: Entry[Record], start: datetime, end: datetime, installation: str | None) -> Gap:
        hours = sum(
            max(0.0, (min(end, left) - max(start, joined)) / HOUR)
            for key, (joined, left) in periods.items()
            if installation in (None, key)
        )
        return Gap(entry, start, min(end, result.at), hours)

    for pause in result.log.until(Pause, result.at):
        yield gap(pause, pause.record.start, pause.record.end or result.at, pause.record.installation)
    for point in result.points if result.log.settings.clock == "uptime" else ():
        if restored := (failure := point.entry.record).restored:
            yield gap(point.entry, failure.when, restored, failure.installation)


def _backdated_closing(result: Assessment) -> Gap | None:
    entry = result.log.settings_entry
    if not result.closed or (closed := entry.record.closed) is None:
        return None
    written = last_edit(entry, "closed").written
    if written - closed <= LATE_AFTER:
        return None
    return Gap(entry, closed, written, (written - closed) / HOUR)
