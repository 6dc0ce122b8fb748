"""A test's figures, decision and verdict at one time."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from engine.sequential.decision import assured_r, decide, failures_to_reject, quiet_accept_r
from engine.sequential.plan import Plan
from fieldlog.plans.agreed import engine_plan
from fieldlog.plans.spans import YEAR_HOURS
from fieldlog.records.devices import detector_count
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, FalseAlarm, Work
from fieldlog.records.settings import INDICATORS
from fieldlog.verdict import indicators
from fieldlog.verdict.measurement import Decided, FailurePoint, Measurement, Prospect
from fieldlog.verdict.operating import HOUR, OperatingTime, failure_points, operating_time
from fieldlog.verdict.outcome import Decision, Outcome
from fieldlog.verdict.waits import end_of_waiting, shelves_at

# Past this a date tells the user nothing, and soon leaves the calendar.
HORIZON_HOURS = 1000 * YEAR_HOURS


def measure(log: Log, at: datetime) -> Measurement:
    """Returns the result as of `at`, with no warnings, tasks or comparison with an act."""
    mttf, plan = log.settings.mttf, engine_plan(log.settings.plan)
    closed = end_of_waiting(log, None, at)
    # A sync can bring a failure from after the closing. It is warned of, and must not decide the test.
    failures = log.until(Failure, closed or at)
    works = tuple(log.until(Work, at))
    shelves = shelves_at(log, at)
    ledger = sorted(
        (line for shelf in shelves for line in shelf.lines), key=lambda line: line.entry.record.time
    )

    operating = operating_time(log, failures, at)
    hours = operating.hours_at(at)
    r = hours / mttf
    points = failure_points(log, failures, operating, at)
    counted = tuple(point for point in points if point.number)
    decision, decided = _decision(plan, counted, operating, r, mttf, closed)
    assured = decided is None and r >= assured_r(plan, len(counted))
    measured = indicators.indicators(log, [point.entry.record for point in counted], at)
    false_alarms = tuple(log.until(FalseAlarm, closed or at))
    result = Measurement(
        log=log,
        at=at,
        plan=plan,
        operating_hours=hours,
        r=r,
        installations=operating.runs,
        points=points,
        counted=counted,
        open_repairs=tuple(point for point in points if point.is_open),
        works=works,
        decision=decision,
        decided=decided,
        assured_since=operating.time_of(assured_r(plan, len(counted)) * mttf) if assured else None,
        prospect=None,
        indicators=measured,
        maintenance_due=indicators.maintenance_due(log, at),
        spares=tuple(indicators.spare(shelf) for shelf in shelves),
        ledger=tuple(ledger),
        verdict=indicators.verdict(decision, measured),
        false_alarms=false_alarms,
        false_alarm_rate=_yearly_rate(len(false_alarms), detector_count(log), hours),
    )
    return result if decided or closed else replace(result, prospect=_prospect(result))


class Replot(NamedTuple):
    """Changes to the plot alone, which leave the outages and the indicators as they are."""

    added: Sequence[datetime] = ()  # further failures
    moved: Mapping[str, datetime] = {}  # other times for failures, by their ids
    until: Mapping[str, datetime] = {}  # when installations' time stops, by their ids


_AS_LOGGED = Replot()


def outcome_of(log: Log, at: datetime, replot: Replot = _AS_LOGGED) -> Outcome:
    """Returns what `measure(log, at).outcome` would, with less work."""
    return judge(log, at, replot)[0]


def judge(log: Log, at: datetime, replot: Replot) -> tuple[Outcome, bool]:
    """Returns the outcome, and whether failures after its acceptance cross the reject line."""
    mttf, plan, closed = log.settings.mttf, engine_plan(log.settings.plan), end_of_waiting(log, None, at)
    failures = log.until(Failure, closed or at)
    operating = operating_time(log, failures, at, until=replot.until)
    counted = {entry.id: entry.record for entry in failures if log.counts_failure(entry.record)}
    times = sorted(
        [*(replot.moved.get(key, failure.when) for key, failure in counted.items()), *replot.added]
    )
    r = operating.hours_at(at) / mttf
    stop = decide(plan, (operating.hours_at(time) / mttf for time in times), r, closed=closed is not None)
    if stop is None:
        return Outcome(assured=r >= assured_r(plan, len(times))), False
    limited = [key for key in INDICATORS if stop.decision == "accept" and log.settings.limit(key) is not None]
    measured = indicators.indicators(log, list(counted.values()), at, limited)
    later = (operating.hours_at(time) / mttf for time in times[stop.failures :])
    crosses = stop.decision == "accept" and cross_the_reject_line(plan, later, stop.failures)
    return Outcome(stop.decision, False, indicators.verdict(stop.decision, measured)), crosses


def cross_the_reject_line(plan: Plan, later: Iterable[float], earlier: int) -> bool:
    """Whether any of the failures at these R does. If only the last counted, one more a year on would end the doubt."""
    return any(number >= plan.a * r + plan.l0 for number, r in enumerate(later, earlier + 1))


def time_at_r(result: Measurement, r: float) -> datetime | None:
    """Returns when a later R is reached if the installations now running go on; None if it never is."""
    running = sum(run.in_test and not run.paused for run in result.installations)
    if not running:
        return None
    wait = max(0.0, r - result.r) * result.log.settings.mttf / running
    return result.at + wait * HOUR if wait <= HORIZON_HOURS else None


def _decision(
    plan: Plan,
    counted: Sequence[FailurePoint],
    operating: OperatingTime,
    r: float,
    mttf: float,
    closed: datetime | None,
) -> tuple[Decision, Decided | None]:
    stop = decide(plan, (point.r for point in counted), r, closed=closed is not None)
    if stop is None:
        return "continue", None
    if stop.at_failure:
        point = counted[stop.failures - 1]
        return stop.decision, Decided(stop.failures, point.operating_hours, stop.r, point.entry.record.when)
    if closed and stop.by_closing:
        assured = operating.time_of(assured_r(plan, stop.failures) * mttf)
        return stop.decision, Decided(stop.failures, operating.hours_at(closed), stop.r, closed, assured)
    return stop.decision, Decided(stop.failures, stop.r * mttf, stop.r, operating.time_of(stop.r * mttf))


def _yearly_rate(alarms: int, detectors: int | None, hours: float) -> float | None:
    """Per 100 detectors. The count is one installation's, and the hours are summed over all of them."""
    return 100 * alarms * YEAR_HOURS / (detectors * hours) if detectors and hours else None


def _prospect(result: Measurement) -> Prospect:
    def reached(r: float) -> tuple[float | None, datetime | None]:
        return (r, time_at_r(result, r)) if math.isfinite(r) else (None, None)

    plan, failures = result.plan, result.failures
    assured_at_r, assured_time = reached(assured_r(plan, failures))
    return Prospect(
        failures_to_reject(plan, failures, result.r),
        *reached(quiet_accept_r(plan, failures)),
        assured_at_r,
        result.assured_since or assured_time,
    )
