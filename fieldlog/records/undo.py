"""Taking a whole save back. Nothing is erased: what it added is voided, and what it set is set back."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from typing import Any

from fieldlog.records.base import Record
from fieldlog.records.changes import Change, void
from fieldlog.records.history import Edit
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import VOIDED, Revision


@dataclass(frozen=True, slots=True)
class Reversal:
    voidings: list[Change] = field(default_factory=list)
    reversions: list[Change] = field(default_factory=list)
    # The ids of the records that keep a value because it was changed again after the save.
    kept: list[str] = field(default_factory=list)

    @property
    def changes(self) -> list[Change]:
        return [*self.voidings, *self.reversions]


def last_batch(log: Log, author: str, undo_reasons: Container[str] = ()) -> str | None:
    """Returns the id of this author's latest save that they have not taken back. Ids of saves ascend with time.

    A revision with one of `undo_reasons` is no save of its own, and cancels the author's last one of that record.
    So after “add, correct, take back”, the latest is “add”.
    """

    def standing(entry: Entry[Record]) -> Iterator[str]:
        batches: list[str] = []
        for revision in (each for each in entry.revisions if each.author == author):
            batches = batches[:-1] if revision.reason in undo_reasons else [*batches, revision.batch]
        yield from batches

    return max((batch for entry in log.entries.values() for batch in standing(entry)), default=None)


def saved_in(log: Log, batch: str) -> list[tuple[Entry[Record], Revision]]:
    """Returns each record that the save touched, with the revision that it wrote."""
    return [
        (entry, revision)
        for entry in log.entries.values()
        for revision in entry.revisions
        if revision.batch == batch
    ]


def take_back(log: Log, batch: str, reason: str) -> Reversal:
    """Returns the changes that undo a save. The caller decides which kinds of record may be undone."""
    reversal = Reversal()
    for entry, own in saved_in(log, batch):
        if entry.voided and VOIDED not in own.values:
            continue
        if not own.parents:
            reversal.voidings.append(void(entry, reason))
            continue
        values = _values_before(entry, own)
        if values:
            reversal.reversions.append(Change(entry.id, type(entry.record), values, entry, reason))
        if len(values) < len(own.values):
            reversal.kept.append(entry.id)
    return reversal


def _values_before(entry: Entry[Record], own: Revision) -> dict[str, Any]:
    """Returns what the revision replaced, in the fields that still hold what it set."""
    defaults = {name: info.default for name, info in type(entry.record).model_fields.items()}
    earlier = defaults | {VOIDED: False} | Edit(entry, own).replaced
    present = entry.record.stored() | {VOIDED: entry.voided}
    return {name: earlier[name] for name, value in own.values.items() if present[name] == value}
