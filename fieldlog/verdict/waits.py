"""The waits that the five indicators average, the unfinished ones too."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from math import inf
from typing import Literal, NamedTuple

from engine.clock import Span, running_spans
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import STAGES, Failure, Movement, Pause, Work
from fieldlog.records.stock import replay
from fieldlog.verdict.operating import HOUR

# The stages between which each of a failure's waits runs. `when` is its occurrence, or else its detection.
FAILURE_WAITS = {
    "detection": ("when", "reported"),
    "arrival": ("reported", "arrived"),
    "restoration": ("when", "restored"),
}


class Wait(NamedTuple):
    hours: float
    # `cut` was unfinished when the test was closed or its installation withdrawn. `untimed` lacks a time.
    state: Literal["finished", "running", "cut", "untimed"] = "finished"


class MaintenanceGap(NamedTuple):
    wait: Wait
    installation: str
    since: datetime
    visit: Entry[Work] | None  # the one that it follows; None for the gap from the start


def end_of_waiting(log: Log, installation: str | None, at: datetime) -> datetime | None:
    """Returns when the test was closed or the installation withdrawn, if that is by `at`."""
    own = log.installations.get(installation or "")
    return min((end for end in (log.settings.closed, own and own.end) if end and end <= at), default=None)


def failure_waits(log: Log, counted: Sequence[Failure], indicator: str, at: datetime) -> Iterator[Wait]:
    """Yields one wait for each counted failure.

    A stage with no time is still awaited only if no later stage has come. So a failure that was repaired, with
    no arrival logged, has an untimed arrival; one that was only reported is still waiting for the crew.
    """
    first, last = FAILURE_WAITS[indicator]
    ends = {key: end_of_waiting(log, key, at) for key in {failure.installation for failure in counted}}
    for failure in counted:
        begin, finish, end = getattr(failure, first), getattr(failure, last), ends[failure.installation]
        until = end or at
        if begin and finish and begin <= finish <= until:
            yield Wait((finish - begin) / HOUR)
            continue
        later = (getattr(failure, stage) for stage in STAGES[STAGES.index(last) :])
        if not begin or failure.no_downtime or any(time and time <= until for time in later):
            yield Wait(0, "untimed")
        else:
            yield Wait(max(0, (until - begin) / HOUR), "cut" if end else "running")


def supply_waits(log: Log, at: datetime) -> Iterator[Wait]:
    """Yields a wait for each receipt, and for each shelf that still awaits one."""
    end = end_of_waiting(log, None, at)
    for shelf in replay(log.until(Movement, end or at)):
        yield from (Wait(line.waited) for line in shelf.lines if line.waited is not None)
        if shelf.waiting_since:
            yield Wait(((end or at) - shelf.waiting_since) / HOUR, "cut" if end else "running")


def maintenance_gaps(log: Log, at: datetime) -> Iterator[MaintenanceGap]:
    """Yields each installation's gaps, less their pauses, from its start to the gap after its last visit.

    Two visits logged at one instant count once.
    """
    scheduled = [entry for entry in log.until(Work, at) if entry.record.kind == "maintenance"]
    for key, installation in log.installations.items():
        start, end, pauses = installation.start, end_of_waiting(log, key, at), pause_spans(log, key, at)
        if start > (until := end or at):
            continue
        own = (entry for entry in scheduled if entry.record.installation in (None, key))
        visits = {entry.record.arrived: entry for entry in own if start < entry.record.arrived <= until}
        for earlier, later in pairwise((start, *visits)):
            yield MaintenanceGap(
                Wait(unpaused_hours(earlier, later, pauses)), key, earlier, visits.get(earlier)
            )
        last = max(visits, default=start)
        wait = Wait(unpaused_hours(last, until, pauses), "cut" if end else "running")
        yield MaintenanceGap(wait, key, last, visits.get(last))


def pause_spans(log: Log, installation: str, at: datetime) -> list[Span]:
    """Returns the installation's pauses as timestamps. One that had not ended by `at` never ends."""
    return [
        (pause.start.timestamp(), pause.end.timestamp() if pause.end and pause.end <= at else inf)
        for pause in (entry.record for entry in log.until(Pause, at))
        if pause.installation in (None, installation)
    ]


def unpaused_hours(begin: datetime, end: datetime, pauses: Iterable[Span]) -> float:
    if not pauses:
        return (end - begin) / HOUR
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
