"""The five service indicators, the spares, and the verdict that they share with the plot."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from math import fsum, inf

from fieldlog.records.log import Log
from fieldlog.records.logged import Failure
from fieldlog.records.settings import INDICATORS
from fieldlog.records.stock import Shelf
from fieldlog.verdict.measurement import Indicator, IndicatorState, Spare
from fieldlog.verdict.outcome import Decision, Verdict
from fieldlog.verdict.waits import (
    FAILURE_WAITS,
    Waits,
    after_unpaused,
    failure_waits,
    maintenance_gaps,
    maintenance_waits,
    pause_spans,
    supply_waits,
)

# A mean that equals its limit meets it, whatever binary rounding says.
_ROUNDING = 1e-9
FOREVER_HOURS = 1e6


def indicators(
    log: Log, counted: Sequence[Failure], at: datetime, keys: Iterable[str] = INDICATORS
) -> dict[str, Indicator]:
    """Returns each indicator's mean, worst case and count, with how it stands to its limit."""

    def waits(key: str) -> Waits:
        if key in FAILURE_WAITS:
            return failure_waits(log, counted, key, at)
        return supply_waits(log, at) if key == "supply" else maintenance_waits(log, at)

    return {key: _indicator(waits(key), log.settings.limit(key)) for key in keys}


def maintenance_due(log: Log, at: datetime) -> datetime | None:
    """Returns the earliest date by which an installation in the test needs maintenance.

    It is None with no limit, and while a pause holds it off.
    """
    limit = log.settings.max_maintenance_period
    if limit is None or limit > FOREVER_HOURS:
        return None
    running = (gaps for gaps in maintenance_gaps(log, at) if not gaps.end)
    dates = (
        after_unpaused(each.since[-1], limit, pause_spans(log, each.installation, at)) for each in running
    )
    return min(filter(None, dates), default=None)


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
        waiting_since=shelf.waiting_since,
        kit_added=shelf.kit_added,
    )


def verdict(decision: Decision, measured: Mapping[str, Indicator]) -> Verdict:
    """Returns the verdict from the plot's decision and the indicators that have a limit."""
    if decision != "accept":
        return "fails" if decision == "reject" else "pending"
    states = {indicator.state for indicator in measured.values()}
    if "exceeded" in states:
        return "fails"
    return "pending" if states & {"undecided", "untimed"} else "conforms"


def _indicator(waits: Waits, limit: float | None) -> Indicator:
    """Neglect must not score better than lateness, so unfinished waits matter too.

    Take a limit of 24 h, one repair of 4 h and another failure open for 100 h. In a running test the limit is
    undecided, since the repair may only be unlogged. Closing counts the 100 h: the mean is 52 h, and exceeds it.
    """
    most = inf if limit is None else limit + _ROUNDING
    counted, running = [*waits.finished, *(hours for hours in waits.cut if hours > most)], waits.running
    mean = fsum(counted) / len(counted) if counted else None
    state: IndicatorState
    if limit is None:
        state = "no-limit"
    elif mean is not None and mean > most:
        state = "exceeded"
    elif running and fsum((*counted, *running)) / (len(counted) + len(running)) > most:
        state = "undecided"
    elif counted:
        state = "met"
    else:
        state = "untimed" if waits.has_cases else "no-case"
    return Indicator(mean, max(counted, default=None), len(counted), limit, state)
