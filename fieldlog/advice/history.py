"""The statistics that the models need and an assessment does not hold."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from math import fsum

from engine.clock import Clock, Span, running_spans
from fieldlog.assessment.operating import HOUR
from fieldlog.assessment.result import Assessment
from fieldlog.records.events import Pause
from fieldlog.records.stock import Line
from fieldlog.text.names import name_key


@dataclass(frozen=True, slots=True)
class Uptime:
    """Outages are left out whichever clock the test agreed, because the models count repairs apart."""

    hours: float
    hours_in_service: float  # with the outages, without the pauses
    intervals: tuple[float, ...]  # between one installation's counted failures; simultaneous ones are one
    running: tuple[float, ...]  # since each installation's last failure


def uptime(result: Assessment) -> Uptime:
    log, at = result.log, result.at
    start = log.settings.start

    def span(begin: datetime, end: datetime) -> Span:
        return (begin - start).total_seconds(), (end - start).total_seconds()

    in_service: list[Span] = []
    intervals: list[float] = []
    running: list[float] = []
    for key, installation in log.installations.items():
        end = min(filter(None, (at, installation.end, log.settings.closed)))
        whole = span(max(start, installation.start), end)
        pauses = [
            span(entry.record.start, entry.record.end or at)
            for entry in log.of(Pause)
            if entry.record.installation in (None, key)
        ]
        failures = [point.entry.record for point in result.points if point.entry.record.installation == key]
        outages = [span(failure.when, failure.restored) for failure in failures if failure.restored]
        in_service += running_spans(*whole, pauses)
        clock = Clock.of(running_spans(*whole, pauses + outages))
        counted = (clock.total_at(span(start, each.when)[1]) for each in failures if each.excluded is None)
        ages = sorted({0.0, *counted})
        intervals += ((later - earlier) / 3600 for earlier, later in pairwise(ages))
        running.append((clock.total_at(whole[1]) - ages[-1]) / 3600)
    served = fsum(until - since for since, until in in_service) / 3600
    return Uptime(fsum(intervals) + fsum(running), served, tuple(intervals), tuple(running))


def mean_of(samples: Iterable[float | None]) -> tuple[float | None, int]:
    """The mean of what is known, and how many that is."""
    known = [sample for sample in samples if sample is not None]
    return fsum(known) / len(known) if known else None, len(known)


def stored_lots(ledger: Iterable[Line], at: datetime) -> list[tuple[int, float]]:
    """The quantity and hours in store of each delivery still on a shelf, if the oldest is taken first."""
    deliveries: dict[str, deque[tuple[int, datetime]]] = {}
    stocks: dict[str, int] = {}
    for line in ledger:
        key, time = name_key(line.entry.record.element), line.entry.record.time
        stock = max(0, line.stock)
        if (added := stock - stocks.get(key, 0)) > 0:
            deliveries.setdefault(key, deque()).appendleft((added, time))
        stocks[key] = stock
    lots = []
    for key, newest_first in deliveries.items():
        left = stocks[key]
        for quantity, time in newest_first:
            if left > 0:
                lots.append((min(left, quantity), (at - time) / HOUR))
            left -= quantity
    return lots
