"""The terms and the records as they were first given."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any, NamedTuple

from fieldlog.changes.acts import covered
from fieldlog.records.base import Record
from fieldlog.records.changes import is_blank
from fieldlog.records.declaration import time_fields
from fieldlog.records.duplicates import Pairing
from fieldlog.records.history import LATE_AFTER, Edit, first_edit, last_edit
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, Movement, Pause, Work
from fieldlog.records.merge import fold
from fieldlog.records.panel import PanelRead
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.revision import VOIDED
from fieldlog.records.settings import INDICATORS, Installation

TERMS = ("mttf", "plan", "clock", "start", "not_counted", *(f"max_{key}" for key in INDICATORS))
GRACE = timedelta(hours=24)
# Changing these moves no figure.
_WORDING = {"note", "cause", "location", "name", "repaired_by"}


class Undone(NamedTuple):
    edit: Edit
    values: dict[str, Any]  # those that take it back
    twin: str = ""  # the record that gets them, if it is not the edited one


def amendments(log: Log) -> Iterator[Undone]:
    """Yields what changed the terms or the installations after they were first saved, newest first."""
    for edit in _later_edits(log.settings_entry):
        if names := edit.revision.values.keys() & TERMS:
            yield Undone(edit, _values_before(edit, names))
    for entry in log.of(Installation, voided=True):
        first = first_edit(entry)
        if not _is_part_of_setting_up(first, log):
            yield from [] if entry.voided else [Undone(first, {VOIDED: True})]
            continue
        for edit in _later_edits(entry):
            if names := edit.revision.values.keys() - _WORDING:
                yield Undone(edit, _values_before(edit, names))


def corrections(log: Log) -> Iterator[Undone]:
    """Yields the corrections and voidings of failures, works, parts, pauses and panel reads, newest first.

    Filling a blank time is none, nor is a slip mended at once. Excluding a failure is left to its own reading.
    A duplicate that was ruled to be one stays voided, as long as the record that was kept stands.
    """
    rulings = (entry.record for entry in log.of(Pairing))
    twins = {
        each.other: log.entries[each.kept]
        for each in rulings
        if each.same and each.kept in log.entries and not log.entries[each.kept].voided
    }
    for model in (Failure, Work, Movement, Pause, PanelRead):
        revised = [entry for entry in log.of(model, voided=True) if len(entry.revisions) > 1]
        for entry in (entry for entry in revised if entry.id not in twins):
            yield from _corrections_of(entry, log)
        for entry in (entry for entry in revised if entry.id in twins):
            yield from _given_to_twin(entry, twins[entry.id], log)


def _corrections_of(entry: Entry[Record], log: Log) -> Iterator[Undone]:
    for edit in _later_edits(entry):
        if names := {name for name in edit.revision.values if _corrects(edit, name, log)}:
            yield Undone(edit, _values_before(edit, names))


def _given_to_twin(voided: Entry[Record], kept: Entry[Record], log: Log) -> Iterator[Undone]:
    """Keeping the later of two twins changes what the earlier said, just as correcting it would."""
    if first_edit(voided).written > first_edit(kept).written:
        return
    said = dict(voided.record)
    for each in _corrections_of(voided, log):
        said |= each.values
    # A failure's place on the plot is the first of these two, so a blank one is said too.
    values = {
        name: value
        for name, value in said.items()
        if name not in (*_WORDING, VOIDED)
        and (name in ("occurred", "detected") or not is_blank(value))
        and value != getattr(kept.record, name)
    }
    if values:
        yield Undone(last_edit(voided, VOIDED), values, kept.id)


def _later_edits(entry: Entry[Record]) -> list[Edit]:
    """Returns the edits that revise it, newest first. Two computers can each have given it a first revision."""
    return [Edit(entry, revision) for revision in reversed(entry.revisions) if revision.parents]


def _corrects(edit: Edit, name: str, log: Log) -> bool:
    value, entry = edit.revision.values[name], edit.entry
    if (
        name in _WORDING
        or (name == "excluded" and value)
        or (name == VOIDED and not (value and entry.voided))
    ):
        return False
    given = next((each for each in edit.ancestors if not is_blank(each.values.get(name))), None)
    if given is None and name in time_fields(type(entry.record)):
        return False
    return not mends_a_slip(edit, Edit(entry, given if given and name != VOIDED else entry.revisions[0]), log)


def mends_a_slip(edit: Edit, entered: Edit, log: Log) -> bool:
    """Whether its author changed their own entry within 24 hours, with no act in between."""
    if edit.revision.author != entered.revision.author or abs(edit.written - entered.written) > GRACE:
        return False
    seen_by_acts = log.derived(_seen_by_acts)
    return not any(entered.revision.id in seen and edit.revision.id not in seen for seen in seen_by_acts)


def _seen_by_acts(log: Log) -> list[set[str]]:
    return [covered(log, act) for act in log.of(IssuedAct)]


def _is_part_of_setting_up(added: Edit, log: Log) -> bool:
    """Whether it was entered within a week of the test itself, and before anything that happened after the start."""
    test, order = log.settings_entry.revisions[0], (added.revision.written, added.revision.batch)
    if added.revision.batch == test.batch:
        return True
    events = (
        entry for model in LOGGED_KINDS if model is not Installation for entry in log.of(model, voided=True)
    )
    return added.written - Edit(log.settings_entry, test).written <= LATE_AFTER and not any(
        _is_after_start(entry, log) and (entry.revisions[0].written, entry.revisions[0].batch) < order
        for entry in events
    )


def _is_after_start(entry: Entry[Record], log: Log) -> bool:
    return (entry.record.when or log.settings.start) > log.settings.start


def _values_before(edit: Edit, names: set[str]) -> dict[str, Any]:
    """Returns what these fields held before the edit, as a record holds them."""
    before = fold(edit.ancestors)
    return {name: before.voided if name == VOIDED else getattr(before.record, name) for name in names}
