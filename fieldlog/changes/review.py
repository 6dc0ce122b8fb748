"""What was entered after an act about the time before it, and what was entered late."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import pairwise

from fieldlog.changes.acts import (
    concerning,
    edits_not_seen_by_act,
    end_of,
    last_act,
    successive_acts,
)
from fieldlog.changes.effect import Effect, effect_of, effects_in_turn
from fieldlog.changes.selection import Save, saves
from fieldlog.records.history import Edit, edits_of, log_without
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import IssuedAct
from fieldlog.text import times
from fieldlog.verdict.measure import measure, outcome_of
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import Verdict


@dataclass(frozen=True)
class Review:
    """The edits that arrived after an act and concern its time. Their effects are worked out when asked for."""

    act: Entry[IssuedAct]
    result: Measurement  # as the next act saw the test, or as it is now
    verdict: Verdict  # the next act's, or the present one
    verdict_changed: bool
    edits: tuple[Edit, ...]
    # What this version makes of the act's own records, if the act has another verdict: a rule was corrected.
    restated: Verdict | None = None

    @cached_property
    def changes(self) -> list[tuple[Save, Effect | None]]:
        steps = saves(self.result.log, self.edits)
        return list(zip(steps, effects_in_turn(steps, self.result), strict=True))

    @cached_property
    def effect(self) -> Effect | None:
        """Of all the edits together; None if there are none."""
        return effect_of(self.edits, self.result) if self.edits else None


def review(result: Measurement) -> Review | None:
    """Returns the review of the act in force, or None if no act was issued."""
    log, act = result.log, last_act(result.log)
    if act is None:
        return None
    # The verdict of a time before the act's may well differ from it.
    changed = result.verdict != act.record.verdict and result.at >= min(end_of(log, act), times.utc_now())
    return _review(act, result, result.verdict, changed, result.at)


def reviews(result: Measurement) -> list[Review]:
    """Returns a review of each act in turn, up to the next one. Issuing a further act thus hides nothing."""
    found = []
    for act, following in pairwise(successive_acts(result.log)):
        then = log_without(result.log, edits_not_seen_by_act(result.log, following)) or result.log
        next_time = replace(measure(then, following.record.at), reserved=following.record.reserved)
        changed = following.record.verdict != act.record.verdict and act.record.at <= result.at
        found.append(_review(act, next_time, following.record.verdict, changed, result.at))
    return [*found, last] if (last := review(result)) else found


def _review(
    act: Entry[IssuedAct], result: Measurement, verdict: Verdict, changed: bool, at: datetime
) -> Review:
    """Finishing a repair that was open at the act is ordinary work, and is not among the review's edits.

    It is, once a final verdict has changed, since a long repair can then be the cause. That is judged by the
    present rules on both sides, so that nobody is blamed for what an upgrade changed.
    """
    unseen, then = edits_not_seen_by_act(result.log, act), act.record.verdict
    if changed and (seen := log_without(result.log, unseen)):
        then = outcome_of(seen, act.record.at).verdict
    overturned = changed and then not in ("pending", verdict)
    edits = tuple(concerning(unseen, min(act.record.at, at), later_stages=overturned))
    return Review(
        act,
        result,
        verdict,
        changed,
        edits,
        None if then == act.record.verdict else then,
    )


def late_entries(result: Measurement) -> list[Save]:
    """Returns what was entered over a week after the event and is in no review, oldest first."""
    log = result.log
    reviewed = {
        edit.revision.id
        for act in successive_acts(log)
        for edit in concerning(edits_not_seen_by_act(log, act), act.record.at)
    }
    late = (edit for edit in concerning(live_edits(log), result.at) if edit.days_late)
    # The kit and the installations that a test is set up with are dated at its start.
    return [
        save
        for save in saves(log, (edit for edit in late if edit.revision.id not in reviewed))
        if save.batch != log.settings_entry.revisions[0].batch
        or any(edit.concerns != log.settings.start for edit in save.edits)
    ]


def live_edits(log: Log) -> Iterable[Edit]:
    return edits_of(*(entry for entry in log.digested if not entry.voided))
