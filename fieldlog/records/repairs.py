"""Sets the fitted parts and the repair visits against the logged failures."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from heapq import heappop, heappush

from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Movement, Work

FITTED = ("withdrawal", "outside")
# People log a part when they are back at the office, or give its date without a time.
_SLACK = timedelta(days=1)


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
    coming, open_until = list(failures.values())[::-1], list[datetime]()
    for entry in parts:
        time = entry.record.time
        while coming and coming[-1].when - _SLACK <= time:
            heappush(open_until, _open_until(coming.pop(), at))
        # The failure that ends first is served first, which leaves the others for later parts.
        while left[entry.id] and open_until:
            left[entry.id] -= heappop(open_until) >= time
    return [(entry, left[entry.id]) for entry in parts if left[entry.id]]


def unexplained_visits(log: Log, at: datetime) -> Iterator[Entry[Work]]:
    """Yields the repair visits that fitted no part, with no failure open within a day of them."""
    if not (visits := [entry for entry in log.until(Work, at) if entry.record.kind == "repair"]):
        return
    parts = [entry.record for entry in log.of(Movement) if entry.record.movement in FITTED]
    with_parts, apart = {part.used_for for part in parts}, [part.time for part in parts if not part.used_for]
    coming, open_until = [entry.record for entry in log.of(Failure)][::-1], log.settings.start - _SLACK
    for visit in visits:
        time = visit.record.arrived
        while coming and coming[-1].when - _SLACK <= time:
            open_until = max(open_until, _open_until(coming.pop(), at))
        if (
            open_until < time
            and visit.id not in with_parts
            and all(abs(each - time) > _SLACK for each in apart)
        ):
            yield visit


def _open_until(failure: Failure, at: datetime) -> datetime:
    return (at if failure.is_open else failure.restored or failure.when) + _SLACK
