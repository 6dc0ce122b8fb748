"""Assesses a test as of any time."""

from dataclasses import replace
from datetime import UTC, datetime

from fieldlog.assessment.result import Assessment
from fieldlog.assessment.todo import tasks
from fieldlog.assessment.warnings import warnings
from fieldlog.changes.review import review
from fieldlog.panel.waiting import waiting_episodes
from fieldlog.records.log import Log
from fieldlog.reservations.last_word import is_silent, last_words
from fieldlog.reservations.reading import patched
from fieldlog.reservations.standing import reservations
from fieldlog.text import times
from fieldlog.verdict.measure import measure, outcome_of


def assess(log: Log, at: datetime | None = None) -> Assessment:
    """Returns all that is known about the test as of `at`, or now. Whatever happened later is ignored."""
    now = times.utc_now()
    measured = measure(log, (at or now).astimezone(UTC))
    heard = max((word.time for word in last_words(log, measured.at).values()), default=None)
    may_close = not measured.closed and (measured.assured or measured.decision == "accept")
    result = Assessment(
        **vars(measured),
        unreviewed_events=len(waiting_episodes(log, measured.at)),
        reservations=tuple(reservations(measured)),
        last_heard=heard,
        silent=is_silent(measured, heard),
        closing_verdict=outcome_of(_closed(log, measured.at), measured.at).verdict if may_close else None,
    )
    result = replace(result, reserved=bool(result.open_reservations))
    result = replace(result, review=review(result))
    return replace(result, todo=tasks(result), warnings=tuple(warnings(result, now)))


def as_if_closed(result: Assessment, end: datetime | None = None) -> Assessment:
    """Returns the assessment that closing the test would give, at `end` or at the result's own time."""
    return assess(_closed(result.log, end or result.at), result.at)


def _closed(log: Log, end: datetime) -> Log:
    return patched(log, {log.id: {"closed": end}})
