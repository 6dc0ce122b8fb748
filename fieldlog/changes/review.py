"""What was entered after an act about the time before it, and what was entered late."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from fieldlog.changes.acts import (
    concerning,
    covered,
    edits_not_seen_by_act,
    end_of,
    last_act,
    successive_acts,
)
from fieldlog.changes.effect import Effect, effect_of, effects_in_turn
from fieldlog.changes.selection import Save, saves
from fieldlog.records.history import LATE_AFTER, Edit, edits_of, log_without
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Work
from fieldlog.records.paperwork import IssuedAct
from fieldlog.text import times
from fieldlog.verdict.measure import measure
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
    # Another person's act, and what the issuer of this one changed after it. One's own act approves nothing.
    bypassed_act: Entry[IssuedAct] | None = None
    self_approved: tuple[Edit, ...] = ()

    @cached_property
    def changes(self) -> list[tuple[Save, Effect | None]]:
        steps = saves(self.result.log, (*self.self_approved, *self.edits))
        return list(zip(steps, effects_in_turn(steps, self.result), strict=True))

    @cached_property
    def effect(self) -> Effect | None:
        """Of all the edits together; None if there are none."""
        edits = (*self.self_approved, *self.edits)
        return effect_of(edits, self.result) if edits else None


class Later(NamedTuple):
    count: int  # type: ignore[assignment]
    present: Measurement


def review(result: Measurement) -> Review | None:
    """Returns the review of the act in force, or None if no act was issued."""
    log, act = result.log, last_act(result.log)
    if act is None:
        return None
    # The verdict of a time before the act's may well differ from it.
    changed = result.verdict != act.record.verdict and result.at >= min(end_of(log, act), times.utc_now())
    found = Review(act, result, result.verdict, changed, _edits_about_its_time(log, act, result.at, changed))
    issuer = act.revisions[0].author
    if others := [each for each in successive_acts(log) if each.revisions[0].author != issuer]:
        known, changed = covered(log, act), others[-1].record.verdict != act.record.verdict
        edits = _edits_about_its_time(log, others[-1], result.at, changed)
        if own := tuple(
            each for each in edits if each.revision.author == issuer and each.revision.id in known
        ):
            return replace(found, bypassed_act=others[-1], self_approved=own)
    return found


def reviews(result: Measurement) -> list[Review]:
    """Returns a review of each act in turn, up to the next one. Issuing a further act thus hides nothing."""
    found = []
    for act, following in pairwise(successive_acts(result.log)):
        then = log_without(result.log, edits_not_seen_by_act(result.log, following)) or result.log
        verdict = following.record.verdict
        changed = verdict != act.record.verdict and act.record.at <= result.at
        edits = _edits_about_its_time(then, act, result.at, changed)
        found.append(Review(act, measure(then, following.record.at), verdict, changed, edits))
    return [*found, replace(last, self_approved=())] if (last := review(result)) else found


def _edits_about_its_time(
    log: Log, act: Entry[IssuedAct], at: datetime, verdict_changed: bool
) -> tuple[Edit, ...]:
    """Returns the edits that the act did not see and that concern its time, or the time up to `at` if that is less.

    Finishing a repair that was open at the act is ordinary work. It is included only if a final verdict has
    changed, since a long repair can then be the cause.
    """
    overturned = verdict_changed and act.record.verdict != "pending"
    return tuple(concerning(edits_not_seen_by_act(log, act), min(act.record.at, at), later_stages=overturned))


def verdict_on_first_terms(result: Measurement) -> Verdict | None:
    """Returns the verdict under the plan, MTTF and limits that the test began with, if later ones changed it.

    Amendments made in the first week, before any failure or work was entered, belong to setting the test up.
    Lifting a limit that has no data is the usual way to finish a test, and gives None.
    """
    log, entry = result.log, result.log.settings_entry
    logged = (each.revisions[0] for model in (Failure, Work) for each in log.of(model, voided=True))
    first_logged = min(((each.written, each.batch) for each in logged), default=None)
    first, *amendments = edits_of(entry)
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


def late_entries(result: Measurement) -> list[Save]:
    """Returns what was entered over a week after the event and is in no review, oldest first."""
    log = result.log
    reviewed = {
        edit.revision.id
        for act in successive_acts(log)
        for edit in concerning(edits_not_seen_by_act(log, act), act.record.at)
    }
    late = (edit for edit in concerning(_live_edits(log), result.at) if edit.days_late)
    # The kit and the installations that a test is set up with are dated at its start.
    return [
        save
        for save in saves(log, (edit for edit in late if edit.revision.id not in reviewed))
        if save.batch != log.settings_entry.revisions[0].batch
        or any(edit.concerns != log.settings.start for edit in save.edits)
    ]


def later_records(result: Measurement) -> Later | None:
    """For a result as of an earlier time, returns how many records tell of later events, and the present result.

    Returns None if there are none and the verdict is still the same.
    """
    if result.at >= (now := times.utc_now()):
        return None
    present = measure(result.log, now)
    count = len(
        {edit.entry.id for edit in _live_edits(result.log) if (edit.concerns or result.at) > result.at}
    )
    return Later(count, present) if count or present.verdict != result.verdict else None


def _live_edits(log: Log) -> Iterable[Edit]:
    return edits_of(*(entry for entry in log.digested if not entry.voided))
