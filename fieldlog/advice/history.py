"""The statistics that the models need and an assessment does not hold."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from math import fsum

from fieldlog.assessment.result import Assessment
from fieldlog.records.stock import Line
from fieldlog.text.names import name_key
from fieldlog.verdict.operating import HOUR, operating_time


@dataclass(frozen=True, slots=True)
class Uptime:
    """The hours that the installations were working.

    Outages are left out whichever clock the test agreed, because the models count repairs separately.
    """

    hours: float
    hours_in_service: float  # with the outages, without the pauses
    intervals: tuple[float, ...]  # between one installation's counted failures; simultaneous ones are one
    running: tuple[float, ...]  # since each installation's last failure


def uptime(result: Assessment) -> Uptime:
    """Returns the working hours up to the assessment's time, in total and between failures."""
    log, at = result.log, result.at
    failures = [point.entry for point in result.points]
    operating = operating_time(log, failures, at, always_uptime=True)
    intervals: list[float] = []
    running: list[float] = []
    for run in operating.runs:
        own = operating.alone(run)
        counted = (point.entry.record for point in result.counted)
        ages = sorted({0.0, *(own.hours_at(each.when) for each in counted if each.installation == run.id)})
        intervals += (later - earlier for earlier, later in pairwise(ages))
        running.append(own.hours_at(at) - ages[-1])
    served = operating_time(log, (), at).hours_at(at)
    return Uptime(operating.hours_at(at), served, tuple(intervals), tuple(running))


def observed_availability(result: Assessment) -> float | None:
    """Returns time up over time in service, or None if there were failures and none has a repair time."""
    up = uptime(result)
    if not up.hours_in_service or (result.points and len(result.points) == untimed_failures(result)):
        return None
    return min(1.0, up.hours / up.hours_in_service)


def untimed_failures(result: Assessment) -> int:
    """Returns the number of failures that have no time of restoration."""
    return sum(point.entry.record.restored is None for point in result.points)


def mean_of(samples: Iterable[float | None]) -> tuple[float | None, int]:
    """Returns the mean of the samples that are not None, and their number."""
    known = [sample for sample in samples if sample is not None]
    return fsum(known) / len(known) if known else None, len(known)


def stored_lots(ledger: Iterable[Line], at: datetime) -> list[tuple[int, float]]:
    """Returns the quantity and hours in store of each delivery still in stock. The oldest is used first."""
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
