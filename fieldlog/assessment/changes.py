"""What `fieldlog changes` and its screen list for a test."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

from fieldlog.assessment.acts import not_covered
from fieldlog.assessment.assess import assess
from fieldlog.assessment.edits import Edit, Save, saves, written_since
from fieldlog.assessment.replaced import replacement, replacements
from fieldlog.assessment.result import Assessment
from fieldlog.assessment.review import Effect, review
from fieldlog.records.log import Log

if TYPE_CHECKING:
    from fieldlog.journal.store import Journal


@dataclass(frozen=True, slots=True)
class Listed:
    """One save in a list of changes."""

    log: Log
    save: Save
    before_act: bool = False  # it arrived after the last act, and concerns the time that the act covers
    effect: Effect | None = None


@dataclass(frozen=True, slots=True)
class Changes:
    result: Assessment
    listed: tuple[Listed, ...]  # oldest first
    effect: Effect | None  # of all that concerns the time before the last act


def changes_in(log: Log, since: datetime | None = None) -> Changes:
    """Returns what was entered since a time, or else what the last act did not cover.

    With no act that is everything; but for a voided test, only its voiding.
    """
    result = assess(log)
    if since:
        edits = written_since(log, since)
    elif log.settings_entry.voided and result.last_act is None:
        edits = [Edit(log.settings_entry, replacement(log).revision)]
    else:
        edits = [*result.self_approved, *not_covered(log, result.last_act)]
    if not edits:
        return Changes(result, (), None)
    behind = behind_the_act(result)
    effects = {each.save.batch: each.effect for each in behind.listed}
    listed = (Listed(log, save, save.batch in effects, effects.get(save.batch)) for save in saves(log, edits))
    return Changes(result, tuple(listed), behind.effect)


def behind_the_act(result: Assessment) -> Changes:
    """Returns only what arrived since the last act and concerns the time before it."""
    reviewed = review(result)
    if reviewed is None:
        return Changes(result, (), None)
    listed = tuple(Listed(result.log, save, True, effect) for save, effect in reviewed.changes)
    return Changes(result, listed, reviewed.effect)


def withdrawals(log: Log, since: datetime | None = None) -> Iterator[Listed]:
    """Yields the voiding or renaming of each test that this one replaced."""
    for old in replacements(log):
        edit = Edit(old.log.settings_entry, old.revision)
        if since is None or edit.written >= since:
            yield Listed(old.log, Save((edit,)), before_act=old.act is not None)


def every_log(journal: "Journal") -> Iterable[Log]:
    """Returns every test by name, the voided ones too. `journal.left_out` names any that are damaged."""
    return journal.sound_logs([test.id for test in journal.tests(voided=True)])
