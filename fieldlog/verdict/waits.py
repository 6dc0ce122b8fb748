"""The waits that the five indicators average, the unfinished ones too."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import pairwise
from math import inf
from typing import NamedTuple

from engine.clock import Span, running_spans
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import STAGES, Failure, Movement, Pause, Work
from fieldlog.records.stock import Shelf, replay
from fieldlog.verdict.operating import HOUR

# The stages between which each of a failure's waits runs. `when` is its occurrence, or else its detection.
FAILURE_WAITS = {
    "detection": ("when", "reported"),
    "arrival": ("reported", "arrived"),
    "restoration": ("when", "restored"),
}


@dataclass(slots=True)
class Waits:
    """The hours of one indicator's waits."""

    finished: list[float] = field(default_factory=list)
    running: list[float] = field(default_factory=list)
    cut: list[float] = field(
        default_factory=list
    )  # ended by closing the test or withdrawing the installation
    has_cases: bool = False  # there is a counted failure, even if it lacks its times

    def add_unfinished(self, hours: float, end: datetime | None) -> None:
        (self.cut if end else self.running).append(hours)


class Gaps(NamedTuple):
    """One installation's time between maintenances."""

    installation: str
    since: list[datetime]  # when each gap began: at the start, and then at each visit
    hours: list[float]  # less the pauses; the last gap is unfinished
    end: datetime | None  # None while the installation is in the test


def end_of_waiting(log: Log, installation: str | None, at: datetime) -> datetime | None:
    """Returns when the test was closed or the installation withdrawn, if that is by `at`."""
    own = log.installations.get(installation or "")
    return min((end for end in (log.settings.closed, own and own.end) if end and end <= at), default=None)


def failure_waits(log: Log, counted: Sequence[Failure], indicator: str, at: datetime) -> Waits:
    """A stage with no time is still awaited only if no later stage has come.

    So a failure that was only reported is waiting for the crew, while one that was repaired with no arrival
    logged merely lacks that time.
    """
    first, last = FAILURE_WAITS[indicator]
    ends = {key: end_of_waiting(log, key, at) for key in {failure.installation for failure in counted}}
    waits, later_stages = Waits(), STAGES[STAGES.index(last) :]
    for failure in counted:
        begin, finish, end = getattr(failure, first), getattr(failure, last), ends[failure.installation]
        until = end or at
        if begin and finish and begin <= finish <= until:
            waits.finished.append((finish - begin) / HOUR)
        elif begin and not failure.no_downtime:
            later = (getattr(failure, stage) for stage in later_stages)
            if not any(time and time <= until for time in later):
                waits.add_unfinished(max(0, (until - begin) / HOUR), end)
    waits.has_cases = len(counted) > len(waits.cut)
    return waits


def supply_waits(log: Log, at: datetime) -> Waits:
    """Each receipt ends a wait, and a shelf that is low or on order has an unfinished one."""
    end, waits = end_of_waiting(log, None, at), Waits()
    for shelf in shelves_at(log, end or at):
        waits.finished += [line.waited for line in shelf.lines if line.waited is not None]
        if shelf.waiting_since:
            waits.add_unfinished(((end or at) - shelf.waiting_since) / HOUR, end)
    return waits


def shelves_at(log: Log, at: datetime) -> list[Shelf]:
    return log.reused(replay, log.until(Movement, at))


def maintenance_waits(log: Log, at: datetime) -> Waits:
    waits = Waits()
    for gaps in maintenance_gaps(log, at):
        waits.finished += gaps.hours[:-1]
        waits.add_unfinished(gaps.hours[-1], gaps.end)
    return waits


def maintenance_gaps(log: Log, at: datetime) -> list[Gaps]:
    """Returns the gaps of each installation that has begun. Two visits logged at one instant count once."""
    periods = [
        (key, each.start, end_of_waiting(log, key, at), pause_spans(log, key, at))
        for key, each in log.installations.items()
    ]
    return log.reused(_gaps, log.until(Work, at), periods, at)


def _gaps(
    works: Sequence[Entry[Work]],
    periods: Sequence[tuple[str, datetime, datetime | None, list[Span]]],
    at: datetime,
) -> list[Gaps]:
    visits, found = [each.record for each in works if each.record.kind == "maintenance"], []
    for key, start, end, pauses in periods:
        if start <= (until := end or at):
            own = (each.arrived for each in visits if each.installation in (None, key))
            since = [start, *dict.fromkeys(time for time in own if start < time <= until)]
            found.append(
                Gaps(key, since, [unpaused_hours(*gap, pauses) for gap in pairwise((*since, until))], end)
            )
    return found


def pause_spans(log: Log, installation: str, at: datetime) -> list[Span]:
    """Returns the installation's pauses as timestamps. One that had not ended by `at` never ends."""
    return [
        (pause.start.timestamp(), pause.end.timestamp() if pause.end and pause.end <= at else inf)
        for pause in (entry.record for entry in log.until(Pause, at))
        if pause.installation in (None, installation)
    ]


def unpaused_hours(begin: datetime, end: datetime, pauses: Iterable[Span]) -> float:
    if not pauses:
        return (end - begin).total_seconds() / 3600
    return (
        sum(stop - start for start, stop in running_spans(begin.timestamp(), end.timestamp(), pauses)) / 3600
    )


def after_unpaused(begin: datetime, hours: float, pauses: Iterable[Span]) -> datetime | None:
    """Returns when this many hours outside the pauses will have passed; None if a pause must end first."""
    seconds = hours * 3600
    for start, stop in running_spans(begin.timestamp(), inf, pauses):
        if seconds <= stop - start:
            return begin + (start - begin.timestamp() + seconds) / 3600 * HOUR
        seconds -= stop - start
    return None
