"""From a record's revisions to its present state. The result depends on the set alone, never on clocks."""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from fieldlog.i18n import _
from fieldlog.journal.database import DamagedDatabase
from fieldlog.records.base import Record
from fieldlog.records.kinds import KINDS
from fieldlog.records.log import Conflict, Entry
from fieldlog.records.revision import VOIDED, Revision

# From this many records on, memory matters more than the time that it takes to save it.
LARGE = 5000
_FIELD_SETS: dict[frozenset[str], set[str]] = {}


class Setter(NamedTuple):
    revision: Revision
    value: Any


def extended(entries: Mapping[str, Entry[Record]], revisions: Iterable[Revision]) -> dict[str, Entry[Record]]:
    """`entries` with these further revisions, which they must not already hold."""
    histories: dict[str, list[Revision]] = {}
    for revision in revisions:
        histories.setdefault(revision.record_id, []).append(revision)
    merged, build = dict(entries), lean_fold if len(histories) >= LARGE else fold
    for key, history in histories.items():
        merged[key] = build([*merged[key].revisions, *history] if key in merged else history)
    return merged


def fold(revisions: Sequence[Revision]) -> Entry[Record]:
    first = revisions[0]
    try:
        model = KINDS[first.kind]
        if len(revisions) == 1 and not first.parents:
            # Nearly every record is like this. The Python wrappers would add a third to the time of loading.
            record = model.__pydantic_validator__.validate_json(first.changes)
            return tuple.__new__(Entry, (first.record_id, record, False, (first,), ()))
        ordered = in_history_order(revisions)
        rivals = _rivals(ordered)
        record = _record(model, ordered, rivals)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise damaged_record(first.record_id) from None
    voided = VOIDED in rivals and bool(rivals[VOIDED][0].value)
    # A voided record counts for nothing, so its differences can wait until it is put back.
    conflicts = tuple(
        Conflict(name, tuple(setter.revision for setter in setters))
        for name, setters in sorted(rivals.items())
        if len(setters) > 1 and not voided and any(setter.value != setters[0].value for setter in setters)
    )
    return Entry(first.record_id, record, voided, ordered, conflicts)


def damaged_record(record_id: str) -> DamagedDatabase:
    message = _("Record {id} is damaged. Run `fieldlog verify`, then restore a backup.")
    return DamagedDatabase(message.format(id=record_id))


def lean_fold(revisions: Sequence[Revision]) -> Entry[Record]:
    """pydantic gives each record its own set of field names, a quarter of its memory. Frozen ones can share."""
    entry = fold(revisions)
    names = entry.record.__pydantic_fields_set__
    object.__setattr__(
        entry.record, "__pydantic_fields_set__", _FIELD_SETS.setdefault(frozenset(names), names)
    )
    return entry


def in_history_order(revisions: Sequence[Revision]) -> tuple[Revision, ...]:
    """Parents before children; otherwise by id."""
    waiting = {revision.id: len(revision.parent_ids) for revision in revisions}
    children: dict[str, list[Revision]] = {}
    for revision in revisions:
        for parent in revision.parent_ids:
            children.setdefault(parent, []).append(revision)
    ready = sorted(revision for revision in revisions if not revision.parents)
    ordered = []
    while ready:
        ordered.append(revision := heapq.heappop(ready))
        for child in children.get(revision.id, ()):
            waiting[child.id] -= 1
            if not waiting[child.id]:
                heapq.heappush(ready, child)
    if len(ordered) != len(revisions):
        raise ValueError("a revision's parent is missing")
    return tuple(ordered)


def _rivals(ordered: Sequence[Revision]) -> dict[str, list[Setter]]:
    """For each field, the revisions that set it and that no later setter knew of. The first is in force."""
    bits = {revision.id: 1 << index for index, revision in enumerate(ordered)}
    lineage: dict[str, int] = {}  # the bits of each revision and its ancestors
    rivals: dict[str, list[Setter]] = {}
    for revision in ordered:
        known = bits[revision.id]
        for parent in revision.parent_ids:
            known |= lineage[parent]
        lineage[revision.id] = known
        for name, value in revision.values.items():
            unseen = [setter for setter in rivals.get(name, ()) if not bits[setter.revision.id] & known]
            rivals[name] = [*unseen, Setter(revision, value)]
    if VOIDED in rivals and all(setter.value for setter in rivals[VOIDED]):
        # Whoever edits a record takes it to stand, which disputes a voiding that did not know of the edit.
        known = reduce(or_, (lineage[setter.revision.id] for setter in rivals[VOIDED]))
        edits = [revision for revision in ordered if revision.parents and not bits[revision.id] & known]
        rivals[VOIDED] += [Setter(revision, False) for revision in edits[:1]]
    for setters in rivals.values():
        # Until someone decides, a value beats a blank, so that a disputed record or time is not lost.
        setters.sort(
            key=lambda setter: (setter.value in (None, "", []) or setter.value is True, setter.revision.id)
        )
    return rivals


def _record(model: type[Record], ordered: Sequence[Revision], rivals: dict[str, list[Setter]]) -> Record:
    """Two computers may each clear a field of which the record needs one. Then one returns, as a rival."""
    values = {name: setters[0].value for name, setters in rivals.items() if name != VOIDED}
    try:
        return model.model_validate(values)
    except ValueError:
        for revision in reversed(ordered):
            for name, value in sorted(revision.values.items()):
                if value is not None and name != VOIDED and values[name] is None:
                    with suppress(ValueError):
                        record = model.model_validate(values | {name: value})
                        rivals[name].insert(0, Setter(revision, value))
                        return record
        raise
