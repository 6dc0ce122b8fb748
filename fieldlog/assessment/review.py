"""What was changed behind an act or entered late, and what that did to the result. Worked out only when shown."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from fieldlog.assessment.acts import agreed_acts, behind, concerning, not_covered
from fieldlog.assessment.assess import assess
from fieldlog.assessment.edits import LATE_AFTER, Edit, Save, log_without, saves
from fieldlog.assessment.measure import measure
from fieldlog.assessment.result import Assessment, Decision, Verdict
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Work
from fieldlog.records.paperwork import IssuedAct
from fieldlog.text import times

# Each effect takes an assessment, so only this many saves get their own, and one that moves the verdict.
MOST_EFFECTS = 20


@dataclass(frozen=True, slots=True)
class Figures:
    verdict: Verdict
    decision: Decision
    failures: int
    operating_hours: float
    indicators: Mapping[str, float | None]  # the means


class Effect(NamedTuple):
    before: Figures
    after: Figures

    @property
    def moves_verdict(self) -> bool:
        return (self.before.verdict, self.before.decision) != (self.after.verdict, self.after.decision)


@dataclass(frozen=True, slots=True)
class Review:
    """What arrived after an act and concerns the time before it. Each effect starts where the last ended."""

    act: Entry[IssuedAct]
    verdict: Verdict  # the next act's, or the present one
    verdict_changed: bool
    changes: tuple[tuple[Save, Effect | None], ...]
    effect: Effect | None  # of all the changes; None if there are none


@dataclass(frozen=True, slots=True)
class Later:
    count: int
    present: Assessment


def review(result: Assessment) -> Review | None:
    """Returns the changes that the status warns of, or None if no act was issued."""
    if result.last_act is None:
        return None
    changes, effect = _effects(result.log, (*result.self_approved, *result.after_act), result.at)
    return Review(result.last_act, result.verdict, result.verdict_changed, changes, effect)


def reviews(result: Assessment) -> list[Review]:
    """Returns a review of each act in turn, up to the next one. Issuing a further act thus hides nothing."""
    found = []
    for act, following in pairwise(agreed_acts(result.log)):
        then = log_without(result.log, not_covered(result.log, following)) or result.log
        verdict = following.record.verdict
        changed = verdict != act.record.verdict and act.record.at <= result.at
        edits = behind(then, act, result.at, verdict if changed else act.record.verdict)
        found.append(Review(act, verdict, changed, *_effects(then, edits, following.record.at)))
    # What an issuer changed before their own act is already in the review of the act before it.
    return [*found, *filter(None, [review(replace(result, self_approved=()))])]


def verdict_on_first_terms(result: Assessment) -> Verdict | None:
    """Returns the verdict under the plan, MTTF and limits that the test began with, if later ones changed it.

    Amendments made in the first week, before any failure or work was entered, belong to setting the test up.
    Lifting a limit that has no data is the usual way to finish a test, and gives None.
    """
    log, entry = result.log, result.log.settings_entry
    logged = (each.revisions[0] for model in (Failure, Work) for each in log.of(model, voided=True))
    first_logged = min(((each.written, each.batch) for each in logged), default=None)
    first, *amendments = (Edit(entry, revision) for revision in entry.revisions)
    later = [
        edit
        for edit in amendments
        if edit.written - first.written > LATE_AFTER
        or (first_logged and (edit.revision.written, edit.revision.batch) > first_logged)
    ]
    if not later or (original := log_without(log, later)) is None:
        return None
    terms = original.settings.model_copy(update={"closed": log.settings.closed})
    then = measure(replace(log, entries={**log.entries, log.id: entry._replace(record=terms)}), result.at)
    lacked_data = then.verdict == "pending" and then.decision == result.decision
    return None if lacked_data or then.verdict == result.verdict else then.verdict


def late_entries(result: Assessment) -> list[Save]:
    """Returns what was entered over a week after the event and is in no review, oldest first."""
    log = result.log
    set_up = log.settings_entry.revisions[0].batch
    late = [
        edit
        for edit in concerning(not_covered(log, None), result.at)
        if edit.is_late and not edit.entry.voided
    ]
    reviewed = {
        edit.revision.id
        for act in agreed_acts(log)
        for edit in concerning(not_covered(log, act), act.record.at)
    }
    unlisted = saves(log, (edit for edit in late if edit.revision.id not in reviewed))
    # The kit and the installations that a test is set up with are dated at its start.
    return [
        save
        for save in unlisted
        if save.batch != set_up or any(edit.concerns != log.settings.start for edit in save.edits)
    ]


def later_records(result: Assessment) -> Later | None:
    """For a result as of an earlier time, returns how many records tell of later events, and the present result.

    Returns None if there are none and the verdict is still the same.
    """
    if result.at >= times.utc_now():
        return None
    log, present = result.log, assess(result.log)
    edits = (edit for edit in not_covered(log, None) if not edit.entry.voided)
    count = len({edit.entry.id for edit in edits if (edit.concerns or result.at) > result.at})
    return Later(count, present) if count or present.verdict != result.verdict else None


def _effects(
    log: Log, edits: Sequence[Edit], at: datetime
) -> tuple[tuple[tuple[Save, Effect | None], ...], Effect | None]:
    steps = saves(log, edits)
    if not steps:
        return (), None

    @cache
    def before(index: int) -> Figures:
        later = (edit for step in steps[index:] for edit in step.edits if not edit.starts_the_test)
        result = measure(log_without(log, later) or log, at)
        means = {key: indicator.mean for key, indicator in result.indicators.items()}
        return Figures(result.verdict, result.decision, result.failures, result.operating_hours, means)

    def moves_verdict(first: int, last: int) -> bool:
        return Effect(before(first), before(last)).moves_verdict

    measured = set(range(MOST_EFFECTS))
    if len(steps) > MOST_EFFECTS and moves_verdict(MOST_EFFECTS, len(steps)):
        # A flood of harmless saves must not hide the one that matters. Halving finds it.
        rest = range(MOST_EFFECTS, len(steps))
        measured.add(rest[bisect_left(rest, True, key=lambda index: moves_verdict(MOST_EFFECTS, index + 1))])
    changes = tuple(
        (step, Effect(before(index), before(index + 1)) if index in measured else None)
        for index, step in enumerate(steps)
    )
    return changes, Effect(before(0), before(len(steps)))
