"""From a record's revisions to its present state. The result depends on the set alone, never on clocks."""

import heapq
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.kinds import KINDS
from fieldlog.records.log import Conflict, Entry
from fieldlog.records.revision import VOIDED, Revision


def extended(entries: Mapping[str, Entry[Record]], revisions: Iterable[Revision]) -> dict[str, Entry[Record]]:
    """`entries` with these further revisions, which they must not already hold."""
    histories: dict[str, list[Revision]] = {}
    for revision in revisions:
        histories.setdefault(revision.record_id, []).append(revision)
    merged = dict(entries)
    for key, history in histories.items():
        merged[key] = fold([*merged[key].revisions, *history] if key in merged else history)
    return merged


def fold(revisions: Sequence[Revision]) -> Entry[Record]:
    first = revisions[0]
    try:
        model = KINDS[first.kind]
        if len(revisions) == 1 and not first.parents:
            return Entry(first.record_id, model.model_validate_json(first.changes), False, (first,))
        ordered = in_history_order(revisions)
        values, conflicts = _field_values(ordered)
        voided = bool(values.pop(VOIDED, False))
        return Entry(first.record_id, model.model_validate(values), voided, ordered, conflicts)
    except (ValueError, KeyError, TypeError):
        message = _("Record {id} is damaged. Run `fieldlog verify`, then restore a backup.")
        raise StorageError(message.format(id=first.record_id)) from None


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


def _field_values(ordered: Sequence[Revision]) -> tuple[dict[str, Any], tuple[Conflict, ...]]:
    """A field's value comes from the revisions that set it and that no later setter knew of."""
    bits = {revision.id: 1 << index for index, revision in enumerate(ordered)}
    ancestors: dict[str, int] = {}
    setters: dict[str, list[tuple[Revision, Any]]] = {}
    for revision in ordered:
        known = 0
        for parent in revision.parent_ids:
            known |= ancestors[parent] | bits[parent]
        ancestors[revision.id] = known
        for name, value in revision.values.items():
            unseen = [setter for setter in setters.get(name, ()) if not bits[setter[0].id] & known]
            setters[name] = [*unseen, (revision, value)]
    values, conflicts = {}, []
    for name, rivals in sorted(setters.items()):
        # Until someone decides, a value beats a blank, so that a disputed record or time is not lost.
        rivals.sort(key=lambda rival: (rival[1] in (None, "") or rival[1] is True, rival[0].id))
        values[name] = rivals[0][1]
        if any(value != values[name] for _revision, value in rivals):
            conflicts.append(Conflict(name, tuple(revision for revision, _value in rivals)))
    return values, tuple(conflicts)
