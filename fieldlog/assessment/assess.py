"""Assesses a test as of any time."""

from dataclasses import replace
from datetime import UTC, datetime

from fieldlog.assessment.acts import behind, end_of, last_act, self_approved
from fieldlog.assessment.measure import measure
from fieldlog.assessment.result import Assessment
from fieldlog.assessment.todo import tasks
from fieldlog.assessment.warnings import warnings
from fieldlog.panel.waiting import waiting_episodes
from fieldlog.records.log import Log
from fieldlog.text import times


def assess(log: Log, at: datetime | None = None) -> Assessment:
    """Returns all that is known about the test as of `at`, or now. Whatever happened later is ignored."""
    now = times.utc_now()
    result = measure(log, (at or now).astimezone(UTC))
    if waiting := waiting_episodes(log, result.at):
        result = replace(result, unreviewed_events=len(waiting))
    if act := last_act(log):
        # The verdict of a time before the act's may well differ from it.
        changed = result.verdict != act.record.verdict and result.at >= min(end_of(log, act), now)
        bypassed, own_edits = self_approved(log, act, result.at)
        result = replace(
            result,
            last_act=act,
            after_act=behind(log, act, result.at, result.verdict if changed else act.record.verdict),
            verdict_changed=changed,
            bypassed_act=bypassed,
            self_approved=own_edits,
        )
    return replace(result, todo=tasks(result), warnings=tuple(warnings(result, now)))
