"""What someone should do now: repairs to take further, maintenance, spares, and closing the test."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from fieldlog.assessment.result import Assessment, Task, TaskStep
from fieldlog.records.log import Entry
from fieldlog.records.logged import Failure, Pause
from fieldlog.verdict.indicators import FOREVER_HOURS
from fieldlog.verdict.operating import HOUR

# Long enough to arrange a visit.
MAINTENANCE_NOTICE = timedelta(days=7)


def tasks(result: Assessment) -> tuple[Task, ...]:
    """Returns the tasks, those past their limit first. A closed test has none, nor one not yet begun."""
    if result.closed or result.at < result.log.settings.start:
        return ()
    return tuple(sorted(_tasks(result), key=lambda task: not task.overdue))


def _tasks(result: Assessment) -> Iterator[Task]:
    settings = result.log.settings
    for point in result.open_repairs:
        yield _next_stage(result, point.entry)
    due, period = result.maintenance_due, settings.max_maintenance_period
    if due and period is not None and due - result.at <= MAINTENANCE_NOTICE:
        yield _task(result, "maintenance", due - period * HOUR, period)
    for spare in result.spares:
        if spare.reorder:
            step: TaskStep = "order"
            since, quantity = spare.low_since, spare.to_order
        elif spare.ordered:
            step, since, quantity = "receipt", spare.ordered, spare.on_order
        elif spare.waiting_since and settings.max_supply is not None:
            step, since, quantity = "receipt", spare.waiting_since, spare.kit_added
        else:
            continue
        yield _task(result, step, since, settings.max_supply, element=spare.element, quantity=quantity)
    for pause in result.log.until(Pause, result.at):
        if pause.record.end is None:
            yield _task(result, "resume", pause.record.start, entry=pause, field="end")
    if result.unreviewed_events:
        yield _task(result, "review", None, quantity=result.unreviewed_events)
    if result.needs_a_visit:
        yield _task(result, "visit", result.last_heard or settings.start)
    if result.may_be_closed:
        yield _task(result, "close", result.decided.time if result.decided else result.assured_since)


def _next_stage(result: Assessment, entry: Entry[Failure]) -> Task:
    """The first stage after the last one logged. Its age is counted as its indicator counts it."""
    failure, settings = entry.record, result.log.settings

    def happened(time: datetime | None) -> bool:
        return time is not None and time <= result.at

    step: TaskStep
    if happened(failure.arrived) or happened(failure.repair_started):
        step, field, since, limit = "repair", "restored", failure.when, settings.max_restoration
    elif failure.reported and happened(failure.reported):
        step, field, since, limit = "arrival", "arrived", failure.reported, settings.max_arrival
    else:
        step, field, since, limit = "report", "reported", failure.when, settings.max_detection
    return _task(
        result,
        step,
        since,
        limit,
        entry=entry,
        field=field,
        element=failure.element,
        location=failure.location,
    )


def _task(
    result: Assessment, step: TaskStep, since: datetime | None, limit: float | None = None, **more: Any
) -> Task:
    due = since + limit * HOUR if since and limit is not None and limit <= FOREVER_HOURS else None
    age = (result.at - since) / HOUR if since else None
    return Task(step, since, age, limit, due, overdue=due is not None and due < result.at, **more)
