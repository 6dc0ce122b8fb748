"""Sets the fitted parts and the repair visits against the logged failures."""

from collections import Counter
from datetime import datetime, timedelta
from heapq import heappop, heappush
from typing import TypeVar

from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Movement, Work

T = TypeVar("T")

FITTED = ("withdrawal", "outside")
# People log a part when they are back at the office, or give its date without a time.
_SLACK = timedelta(days=1)
_VISITS_TO_A_FAILURE = 2  # one to look, and one to mend


def unexplained_parts(log: Log, at: datetime) -> list[tuple[Entry[Movement], int]]:
    """Returns each movement that fitted parts beyond one for each failure, with how many. Planned ones are left out.

    A part belongs to the failure that took it, or else to one that was open within a day of it.
    So 15 detectors on a visit that repaired one failure leave 14. An uncounted element's failure explains none.
    """
    parts = [
        entry
        for entry in log.until(Movement, at)
        if entry.record.movement in FITTED
        and entry.record.planned != "yes"
        and log.counts(entry.record.element)
    ]
    logged = log.until(Failure, at + _SLACK) if parts else ()
    failures = {entry.id: entry.record for entry in logged if log.counts(entry.record.element)}
    left = Counter({entry.id: entry.record.quantity for entry in parts})
    for entry in parts:
        if failures.pop(entry.record.used_for or "", None):
            left[entry.id] -= 1
    return _left_over(
        [(entry, entry.record.time, left[entry.id]) for entry in parts], [*failures.values()], at
    )


def unexplained_visits(log: Log, at: datetime) -> list[Entry[Work]]:
    """Returns the repair visits that fitted no part, beyond two for each failure that was open within a day of them."""
    if not (visits := [entry for entry in log.until(Work, at) if entry.record.kind == "repair"]):
        return []
    parts = [entry.record for entry in log.of(Movement) if entry.record.movement in FITTED]
    with_parts, apart = {part.used_for for part in parts}, [part.time for part in parts if not part.used_for]
    bare = [
        (visit, visit.record.arrived, 1)
        for visit in visits
        if visit.id not in with_parts and all(abs(each - visit.record.arrived) > _SLACK for each in apart)
    ]
    failures = [entry.record for entry in log.of(Failure) for _visit in range(_VISITS_TO_A_FAILURE)]
    return [visit for visit, _count in _left_over(bare, failures, at)]


def _left_over(
    done: list[tuple[T, datetime, int]], failures: list[Failure], at: datetime
) -> list[tuple[T, int]]:
    """Lets each failure explain one of the things done while it was open. Both lists are in order of time."""
    coming, open_until, left = failures[::-1], list[datetime](), []
    for thing, time, count in done:
        while coming and coming[-1].when - _SLACK <= time:
            heappush(open_until, _open_until(coming.pop(), at))
        # The failure that ends first is served first, which leaves the others for later.
        explained = 0
        while explained < count and open_until:
            explained += heappop(open_until) >= time
        if explained < count:
            left.append((thing, count - explained))
    return left


def _open_until(failure: Failure, at: datetime) -> datetime:
    return (at if failure.is_open else failure.restored or failure.when) + _SLACK
