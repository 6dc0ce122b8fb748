"""Assesses a test as of any time."""

from dataclasses import replace
from datetime import UTC, datetime

from fieldlog.assessment.result import Assessment
from fieldlog.assessment.todo import tasks
from fieldlog.assessment.warnings import warnings
from fieldlog.changes.review import review
from fieldlog.panel.waiting import waiting_episodes
from fieldlog.records.log import Log
from fieldlog.text import times
from fieldlog.verdict.measure import measure


def assess(log: Log, at: datetime | None = None) -> Assessment:
    """Returns all that is known about the test as of `at`, or now. Whatever happened later is ignored."""
    now = times.utc_now()
    measured = measure(log, (at or now).astimezone(UTC))
    result = Assessment(
        **vars(measured), unreviewed_events=len(waiting_episodes(log, measured.at)), review=review(measured)
    )
    return replace(result, todo=tasks(result), warnings=tuple(warnings(result, now)))
