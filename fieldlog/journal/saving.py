"""Turns changes into revisions of the log as it stands now, or refuses them all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from fieldlog.errors import InvalidInput, Problem
from fieldlog.i18n import _
from fieldlog.journal.merge import fold
from fieldlog.records.base import MAX_TEXT, Record
from fieldlog.records.changes import Change, needs_reason
from fieldlog.records.checks import new_problems
from fieldlog.records.fields import Scope, build, show_field
from fieldlog.records.labels import spec_of
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import VOIDED, Revision, encode_changes, new_id
from fieldlog.text.names import printable


class ChangedMeanwhile(InvalidInput):
    """Someone else set the same field after the user opened the record."""


def prepare(
    test_id: str, before: Log | None, changes: Sequence[Change], author: str, now: datetime
) -> tuple[list[Revision], Log]:
    entries = dict(before.entries) if before else {}
    batch, written = new_id(), now.isoformat(timespec="seconds")
    revisions = []
    for change in changes:
        current = entries.get(change.record_id)
        values = _still_to_set(change, current, Scope.of(before)) if before and current else change.values
        if current and not values:
            continue
        parents = " ".join(current.heads) if current else ""
        reason = printable(change.reason)
        revision = Revision(
            "",
            test_id,
            change.record_id,
            change.model.KIND,
            parents,
            encode_changes(values),
            author,
            written,
            reason,
            batch,
        ).sealed()
        entries[change.record_id] = fold((*current.revisions, revision) if current else (revision,))
        revisions.append(revision)
    after = replace(before, entries=entries) if before else Log(test_id, entries)
    changed = dict.fromkeys(revision.record_id for revision in revisions)
    if problems := new_problems(before, after, changed, now):
        raise InvalidInput(problems)
    return revisions, after


def _still_to_set(change: Change, current: Entry[Record], scope: Scope) -> Mapping[str, Any]:
    now = _state(current)
    if stale := list(_overtaken(change, now, scope)):
        raise ChangedMeanwhile(stale)
    # Only a conflict that the user has seen can be settled by confirming the value in force.
    disputed = {conflict.field for conflict in change.seen.conflicts} if change.seen else set()
    values = {name: value for name, value in change.values.items() if value != now[name] or name in disputed}
    build(change.model, {name: value for name, value in (now | values).items() if name != VOIDED})
    if needs_reason(current, values) and not change.reason:
        message = _("This changes what was already recorded. Give a reason.")
        raise InvalidInput([Problem("reason", message, change.record_id)])
    if len(change.reason) > MAX_TEXT:
        message = _("It is too long. Shorten it to {limit} characters.").format(limit=MAX_TEXT)
        raise InvalidInput([Problem("reason", message, change.record_id)])
    return values


def _state(entry: Entry[Record]) -> dict[str, Any]:
    return entry.record.stored() | {VOIDED: entry.voided}


def _overtaken(change: Change, now: Mapping[str, Any], scope: Scope) -> Iterator[Problem]:
    seen = _state(change.seen) if change.seen else {}
    if now[VOIDED] and VOIDED not in change.values and change.values:
        yield Problem("", _("This record is voided. Put it back before you change it."), change.record_id)
    for name, value in change.values.items():
        if now[name] not in (value, seen.get(name)):
            spec = spec_of(change.model, name)
            message = _("{field}: someone has just changed this to “{value}”. Check it, then save again.")
            yield Problem(
                name,
                message.format(field=_(spec.label), value=show_field(spec, now[name], scope)),
                change.record_id,
            )
