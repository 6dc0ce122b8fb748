"""Turns changes into revisions of the log as it stands now, or refuses them all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from fieldlog.errors import InvalidInput, Problem
from fieldlog.i18n import _
from fieldlog.records.base import MAX_TEXT, Record
from fieldlog.records.changes import Change, is_blank, needs_reason
from fieldlog.records.checks import new_problems
from fieldlog.records.declaration import spec_of, time_fields
from fieldlog.records.duplicates import new_batch
from fieldlog.records.fields import Scope, build, show_field
from fieldlog.records.log import Entry, Log
from fieldlog.records.merge import fold
from fieldlog.records.revision import VOIDED, Revision, encode_changes
from fieldlog.records.settings import Settings
from fieldlog.text.names import one_line, printable


class ChangedMeanwhile(InvalidInput):
    """Someone else set the same field after the user opened the record."""


def prepare(
    test_id: str, before: Log | None, changes: Sequence[Change], author: str, place: str, now: datetime
) -> tuple[list[Revision], Log]:
    """Returns the new revisions and the log with them. It writes nothing, and raises InvalidInput on a fault."""
    entries = dict(before.entries) if before else {}
    batch, written = new_batch(place), now.isoformat(timespec="seconds")
    revisions = []
    for change in changes:
        current = entries.get(change.record_id)
        _refuse_misplaced(change, current, test_id)
        values = _still_to_set(change, current, before or Log(test_id, entries)) if current else change.values
        if current and not values:
            continue
        parents = " ".join(current.heads) if current else ""
        content = change.model.KIND, parents, encode_changes(values)
        signature = author, written, printable(change.reason), batch
        revision = Revision("", test_id, change.record_id, *content, *signature).sealed()
        entries[change.record_id] = fold((*current.revisions, revision) if current else (revision,))
        revisions.append(revision)
    after = replace(before, entries=entries) if before else Log(test_id, entries)
    changed = dict.fromkeys(revision.record_id for revision in revisions)
    _refuse_unknown_zone(after, changes)
    if problems := new_problems(before, after, changed, now):
        raise InvalidInput(problems)
    return revisions, after


def _refuse_unknown_zone(log: Log, changes: Sequence[Change]) -> None:
    """A sync can bring a zone that this computer lacks. A time typed here would then be hours out."""
    if log.zone.key == log.settings.zone:
        return
    for change in changes:
        if change.values.keys() & {"zone", *time_fields(change.model)}:
            message = _(
                "This computer does not know the test's time zone, “{zone}”, so no time can be entered. "
                "Update fieldlog, or agree on another zone and set it with `fieldlog amend`."
            )
            zone = one_line(log.settings.zone)
            raise InvalidInput([Problem("", message.format(zone=zone), change.record_id)])


def _refuse_misplaced(change: Change, current: Entry[Record] | None, test_id: str) -> None:
    if change.seen and not current:
        message = _("This record is no longer in the database, which has been replaced. Enter it again.")
        raise InvalidInput([Problem("", message, change.record_id)])
    if (change.model is Settings) != (change.record_id == test_id) or (
        current and not isinstance(current.record, change.model)
    ):
        raise ValueError(f"record {change.record_id} cannot be a {change.model.KIND}")


def _still_to_set(change: Change, current: Entry[Record], log: Log) -> Mapping[str, Any]:
    now = _state(current)
    if stale := list(_set_by_others(change, now, log)) or list(_newly_disputed(change, current)):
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


def _set_by_others(change: Change, now: Mapping[str, Any], log: Log) -> Iterator[Problem]:
    seen = _state(change.seen) if change.seen else {}
    if now[VOIDED] and VOIDED not in change.values and change.values:
        yield Problem("", _("This record is voided. Put it back before you change it."), change.record_id)
    for name, value in change.values.items():
        # Without `seen`, the user was starting a record that someone else has started too.
        untouched = now[name] == seen[name] if seen else is_blank(now[name])
        if not untouched and now[name] != value:
            spec = spec_of(change.model, name)
            message = _("{field}: someone has just changed this to “{value}”. Check it, then save again.")
            shown = show_field(spec, now[name], Scope.of(log))
            yield Problem(name, message.format(field=_(spec.label), value=shown), change.record_id)


def _newly_disputed(change: Change, current: Entry[Record]) -> Iterator[Problem]:
    """Setting a field settles its conflict, so it is refused if the user has not seen that conflict."""
    seen = change.seen.conflicts if change.seen else ()
    for conflict in current.conflicts:
        if conflict.field in change.values and conflict not in seen:
            message = _("{field}: a sync has just brought another value. Open the record again.")
            label = _(spec_of(change.model, conflict.field).label)
            yield Problem(conflict.field, message.format(field=label), change.record_id)
