"""Assesses a test as of any time."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

from engine.sequential.decision import assured_r, decide, failures_to_reject, quiet_accept_r
from engine.sequential.plan import Plan
from fieldlog.assessment import indicators
from fieldlog.assessment.operating import HOUR, OperatingTime, failure_points, operating_time
from fieldlog.assessment.result import Assessment, Decided, Decision, FailurePoint, Prospect
from fieldlog.assessment.warnings import warnings
from fieldlog.plans.agreed import engine_plan
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.stock import replay
from fieldlog.text import times

# Past this a date tells the user nothing, and soon leaves the calendar.
HORIZON_HOURS = 1000 * 8766


def assess(log: Log, at: datetime | None = None) -> Assessment:
    """Ignores whatever happened after `at`, which is now unless given."""
    now = times.utc_now()
    at = (at or now).astimezone(UTC)
    mttf, plan = log.settings.mttf, engine_plan(log.settings.plan)
    # A sync can bring a failure from after the closing. It is warned of, and must not decide the test.
    failures = log.until(Failure, min(at, log.settings.closed or at))
    works = tuple(log.until(Work, at))
    shelves = replay(log.until(Movement, at))
    ledger = sorted(
        (line for shelf in shelves for line in shelf.lines), key=lambda line: line.entry.record.time
    )

    operating = operating_time(log, failures, at)
    hours = operating.hours_at(at)
    r = hours / mttf
    points = failure_points(failures, operating, mttf, at)
    counted = tuple(point for point in points if point.number)
    decision, decided = _decision(plan, counted, operating, r, mttf)
    measured = indicators.indicators(log, counted, works, ledger)
    result = Assessment(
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
        assured=decided is None and r >= assured_r(plan, len(counted)),
        prospect=None,
        indicators=measured,
        maintenance_due=indicators.maintenance_due(
            log, works, {run.id for run in operating.runs if run.in_test}
        ),
        spares=tuple(indicators.spare(shelf) for shelf in shelves),
        ledger=tuple(ledger),
        verdict=indicators.verdict(decision, measured),
    )
    prospect = None if decided or result.closed else _prospect(result)
    return replace(result, prospect=prospect, warnings=tuple(warnings(result, now)))


def time_at_r(result: Assessment, r: float) -> datetime | None:
    """When a later R is reached if the installations now running go on; None if they never get there."""
    running = sum(run.in_test and not run.paused for run in result.installations)
    if not running:
        return None
    wait = max(0.0, r - result.r) * result.log.settings.mttf / running
    return result.at + wait * HOUR if wait <= HORIZON_HOURS else None


def _decision(
    plan: Plan, counted: Sequence[FailurePoint], operating: OperatingTime, r: float, mttf: float
) -> tuple[Decision, Decided | None]:
    stop = decide(plan, (point.r for point in counted), r)
    if stop is None:
        return "continue", None
    if stop.at_failure:
        point = counted[stop.failures - 1]
        return stop.decision, Decided(stop.failures, point.operating_hours, stop.r, point.entry.record.when)
    return stop.decision, Decided(stop.failures, stop.r * mttf, stop.r, operating.time_of(stop.r * mttf))


def _prospect(result: Assessment) -> Prospect:
    def reached(r: float) -> tuple[float | None, datetime | None]:
        return (r, time_at_r(result, r)) if math.isfinite(r) else (None, None)

    plan, failures = result.plan, result.failures
    return Prospect(
        failures_to_reject(plan, failures, result.r),
        *reached(quiet_accept_r(plan, failures)),
        *reached(assured_r(plan, failures)),
    )
