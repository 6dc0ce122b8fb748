"""Builds a record's present state from its revisions. Neither their order nor anyone's clock affects it."""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from fieldlog.errors import DamagedDatabase
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.kinds import KINDS
from fieldlog.records.log import Conflict, Entry
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.text.names import one_line


class Setter(NamedTuple):
    revision: Revision
    value: Any


def extended(entries: Mapping[str, Entry[Record]], revisions: Iterable[Revision]) -> dict[str, Entry[Record]]:
    """Returns `entries` with these new revisions merged in.

    A revision that does not match its hash is refused: digests are made of ids, so it would
    otherwise give another verdict under the same digest.
    """
    histories: dict[str, list[Revision]] = {}
    for revision in revisions:
        if not matches_hash(revision):
            raise damaged_record(revision.record_id)
        histories.setdefault(revision.record_id, []).append(revision)
    merged = dict(entries)
    for key, history in histories.items():
        merged[key] = fold([*merged[key].revisions, *history] if key in merged else history)
    return merged


def matches_hash(revision: Revision) -> bool:
    try:
        return revision.content_hash() == revision.id
    except TypeError:  # bytes where text belongs
        return False


def fold(revisions: Sequence[Revision]) -> Entry[Record]:
    """Returns the record that these revisions make, with its history and any conflicts."""
    first = revisions[0]
    try:
        model = KINDS[first.kind]
        if len(revisions) == 1 and not first.parents:
            return Entry(first.record_id, model.model_validate_json(first.changes), False, (first,))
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
    message = _("Record {id} is damaged or was altered. Run `fieldlog verify`, then restore a backup.")
    return DamagedDatabase(message.format(id=one_line(str(record_id))[:64]))


def in_history_order(revisions: Sequence[Revision]) -> tuple[Revision, ...]:
    """Returns the revisions with parents before children, and otherwise by id."""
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
    """Returns, for each field, the revisions that set it and were not overridden. The first is in force."""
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
        # An edit made without knowing of the voiding counts as a wish to keep the record.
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
    """Builds the record from the values in force.

    A failure needs one of two times, and two computers may each have cleared one. Then a cleared
    value is put back, and shown as a conflict.
    """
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
