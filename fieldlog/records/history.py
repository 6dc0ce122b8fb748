"""A record's history: what each revision did, what it replaced, and how the log stood without it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple

from fieldlog.records.base import Record
from fieldlog.records.changes import is_blank
from fieldlog.records.declaration import time_fields
from fieldlog.records.log import Entry, Log
from fieldlog.records.merge import fold
from fieldlog.records.paperwork import PrintedAct
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.records.settings import Settings

Action = Literal["added", "completed", "corrected", "voided"]

# A paper log that is typed up once a week is still on time.
LATE_AFTER = timedelta(days=7)


class Edit(NamedTuple):
    """One revision of one record. `entry` is the record as it is now."""

    entry: Entry[Record]
    revision: Revision

    @property
    def written(self) -> datetime:
        """When it was entered, by its author's clock."""
        return datetime.fromisoformat(self.revision.written)

    @property
    def action(self) -> Action:
        """Filling blanks completes a record, with or without a reason. Any other change corrects it.

        So giving a repair's end completes a failure, and giving another end corrects it. Excluding a failure
        corrects it too, since that blank meant "it counts"; and so does putting a voided record back.
        """
        if not self.revision.parents:
            return "added"
        values = self.revision.values
        if VOIDED in values:
            return "voided" if values[VOIDED] else "corrected"
        stated = {name for each in self.ancestors for name, old in each.values.items() if not is_blank(old)}
        return "corrected" if values.keys() & (stated | self.entry.record.SIGNIFICANT_BLANKS) else "completed"

    @property
    def ancestors(self) -> list[Revision]:
        """The revisions that its author had seen, oldest first."""
        return ancestry(self.entry, self.revision.parent_ids)

    @property
    def replaced(self) -> dict[str, Any]:
        """The stored values that its fields had before it. Settling a conflict replaces the value not chosen."""
        values, found = self.revision.values, dict[str, Any]()
        for parent in self.revision.parent_ids:
            held = {name: old for each in ancestry(self.entry, [parent]) for name, old in each.values.items()}
            found |= {
                name: held[name]
                for name in values.keys() & held
                if name not in found or held[name] != values[name]
            }
        return found

    @property
    def concerns(self) -> datetime | None:
        """The earliest time that it says something about; None for paperwork and for records with no time.

        Take a failure of 1 March. Adding its repair on 5 March concerns 5 March, and moving that to 4 March
        concerns 4 March. Changing its element concerns the failure's own time, 1 March.
        """
        record, values = self.entry.record, self.revision.values
        if not record.EVIDENCE or isinstance(record, PrintedAct):
            return None
        names, states = time_fields(type(record)), [*(each.values for each in self.ancestors), values]
        given = tuple(name for name in names if name in values)
        if given and (len(given) == len(values) or self.action == "completed"):
            names = given
        times = [datetime.fromisoformat(each[name]) for each in states for name in names if each.get(name)]
        return min(times, default=record.when)

    @property
    def days_late(self) -> int:
        """How many days after its event it was entered; 0 if within a week, and for what tells of no new event."""
        gives_a_time = self.revision.values.keys() & time_fields(type(self.entry.record))
        if self.starts_the_test or not (
            self.action == "added" or (gives_a_time and self.action == "completed")
        ):
            return 0
        delay = self.written - (self.concerns or self.written)
        return delay.days if delay > LATE_AFTER else 0

    @property
    def starts_the_test(self) -> bool:
        return self.revision.kind == Settings.KIND and not self.revision.parents


def ancestry(entry: Entry[Record], ids: Iterable[str]) -> list[Revision]:
    """Returns the record's revisions that have these ids, with all their ancestors, oldest first."""
    wanted = set(ids)
    if not wanted:
        return []
    for revision in reversed(entry.revisions):
        if revision.id in wanted:
            wanted.update(revision.parent_ids)
    return [revision for revision in entry.revisions if revision.id in wanted]


def edits_of(*entries: Entry[Record]) -> Iterator[Edit]:
    """Yields every edit of these records, parents first."""
    return (Edit(entry, revision) for entry in entries for revision in entry.revisions)


def first_edit(entry: Entry[Record]) -> Edit:
    return Edit(entry, entry.revisions[0])


def last_edit(entry: Entry[Record], *fields: str) -> Edit:
    """Returns the edit that last set one of these fields; the record's first, if none did."""
    setters = (each for each in reversed(entry.revisions[1:]) if not each.values.keys().isdisjoint(fields))
    return Edit(entry, next(setters, entry.revisions[0]))


def log_without(log: Log, edits: Iterable[Edit]) -> Log | None:
    """Returns the log without these edits or any that followed from them; None if that leaves no test."""
    dropped: dict[str, set[str]] = {}
    for edit in edits:
        dropped.setdefault(edit.entry.id, set()).add(edit.revision.id)
    entries = dict(log.entries)
    for key, ids in dropped.items():
        kept = []
        for revision in entries[key].revisions:
            if revision.id in ids or not ids.isdisjoint(revision.parent_ids):
                ids.add(revision.id)
            else:
                kept.append(revision)
        if kept:
            entries[key] = fold(kept)
        else:
            del entries[key]
    return replace(log, entries=entries) if log.id in entries else None
