"""The five service indicators, the spares, and the verdict that they share with the plot."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import pairwise
from math import fsum

from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Work
from fieldlog.records.stock import Line, Shelf
from fieldlog.verdict.measurement import FailurePoint, Indicator, Spare
from fieldlog.verdict.operating import HOUR
from fieldlog.verdict.outcome import Decision, Verdict

# A mean that equals its limit meets it, whatever binary rounding says.
_ROUNDING = 1e-9
FOREVER_HOURS = 1e6


def indicators(
    log: Log, counted: Sequence[FailurePoint], works: Sequence[Entry[Work]], ledger: Iterable[Line]
) -> dict[str, Indicator]:
    """Returns each indicator's mean, worst case and count, with whether it meets its limit."""
    samples: dict[str, Iterable[float | None]] = {
        "detection": [point.request_hours for point in counted],
        "arrival": [point.arrival_hours for point in counted],
        "restoration": [point.restoration_hours for point in counted],
        "supply": [line.waited for line in ledger],
        "maintenance_period": [
            (later - earlier) / HOUR
            for _key, visits in _maintenances(log, works)
            for earlier, later in pairwise(visits)
        ],
    }
    return {key: _indicator(values, log.settings.limit(key)) for key, values in samples.items()}


def maintenance_due(log: Log, works: Sequence[Entry[Work]], in_test: Collection[str]) -> datetime | None:
    """Returns the earliest date by which an installation in `in_test` needs maintenance; None with no limit."""
    limit = log.settings.max_maintenance_period
    if limit is None or limit > FOREVER_HOURS:
        return None
    return min(
        (visits[-1] + limit * HOUR for key, visits in _maintenances(log, works) if key in in_test),
        default=None,
    )


def spare(shelf: Shelf) -> Spare:
    return Spare(
        element=shelf.element,
        stock=shelf.stock,
        size=shelf.size,
        threshold=shelf.threshold,
        reorder=shelf.is_low and shelf.ordered is None,
        to_order=max(0, (shelf.size or 0) - shelf.stock),
        on_order=shelf.outstanding,
        ordered=shelf.ordered,
        low_since=shelf.low_since,
    )


def verdict(decision: Decision, measured: Mapping[str, Indicator]) -> Verdict:
    """Returns the verdict from the plot's decision and the indicators that have a limit."""
    if decision != "accept":
        return "fails" if decision == "reject" else "pending"
    results = [indicator.ok for indicator in measured.values() if indicator.limit is not None]
    if False in results:
        return "fails"
    return "pending" if None in results else "conforms"


def _indicator(samples: Iterable[float | None], limit: float | None) -> Indicator:
    values = [value for value in samples if value is not None]
    if not values:
        return Indicator(None, None, 0, limit, None)
    mean = fsum(values) / len(values)
    return Indicator(
        mean, max(values), len(values), limit, None if limit is None else mean <= limit + _ROUNDING
    )


def _maintenances(log: Log, works: Sequence[Entry[Work]]) -> Iterator[tuple[str, list[datetime]]]:
    """Yields each installation's id with its start and maintenance times.

    Two logged at one instant count once.
    """
    scheduled = [entry.record for entry in works if entry.record.kind == "maintenance"]
    for key, installation in log.installations.items():
        start, end = installation.start, installation.end
        visits = {work.arrived for work in scheduled if work.installation in (None, key)}
        yield key, [start, *sorted(time for time in visits if start < time and (end is None or time <= end))]
