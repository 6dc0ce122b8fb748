"""A log's revisions as edits: who added, completed, corrected or voided what, and what time that concerns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any, Literal, NamedTuple

from fieldlog.records.base import Record
from fieldlog.records.changes import is_blank
from fieldlog.records.declaration import time_fields
from fieldlog.records.imports import Import
from fieldlog.records.log import Entry, Log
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
        """Putting a voided record back counts as a correction."""
        if not self.revision.parents:
            return "added"
        values, record = self.revision.values, self.entry.record
        if VOIDED in values:
            return "voided" if values[VOIDED] else "corrected"
        stated = {name for earlier in self._earlier() for name, old in earlier.items() if not is_blank(old)}
        return "corrected" if values.keys() & (stated | record.SIGNIFICANT_BLANKS) else "completed"

    @property
    def concerns(self) -> datetime | None:
        """The earliest time that it says something about; None for paperwork and for records with no time.

        A later stage of a repair concerns the times that it adds. Any other edit concerns the record's own.
        """
        record, values = self.entry.record, self.revision.values
        if not record.EVIDENCE or isinstance(record, PrintedAct):
            return None
        names, history = time_fields(type(record)), [*self._earlier(), values]
        given = tuple(name for name in names if name in values)
        if given and (len(given) == len(values) or self.action == "completed"):
            names = given
        times = [datetime.fromisoformat(each[name]) for each in history for name in names if each.get(name)]
        return min(times, default=record.when)

    @property
    def delay_hours(self) -> float | None:
        """How long after the time that it concerns it was entered."""
        concerns = self.concerns
        return (self.written - concerns) / timedelta(hours=1) if concerns else None

    @property
    def is_late(self) -> bool:
        """Whether it tells of an event more than a week afterwards. Setting up a test is no such event."""
        if self.action in ("corrected", "voided") or self.starts_the_test:
            return False
        concerns = self.concerns
        gives_a_time = not self.revision.parents or self.revision.values.keys() & time_fields(
            type(self.entry.record)
        )
        return bool(gives_a_time and concerns and self.written - concerns > LATE_AFTER)

    @property
    def starts_the_test(self) -> bool:
        return self.revision.kind == Settings.KIND and not self.revision.parents

    def _earlier(self) -> Iterator[dict[str, Any]]:
        """Yields the values of the revisions that its author had seen."""
        if self.revision.parents:
            seen = ancestry(self.entry, self.revision.parent_ids)
            yield from (revision.values for revision in self.entry.revisions if revision.id in seen)


@dataclass(frozen=True, slots=True)
class Save:
    """The edits that one person saved in one step."""

    edits: tuple[Edit, ...]
    imported: str = ""  # the file's name, if the step was an import

    @property
    def batch(self) -> str:
        return self.edits[0].revision.batch

    @property
    def author(self) -> str:
        return self.edits[0].revision.author

    @property
    def written(self) -> datetime:
        return self.edits[0].written

    @property
    def reason(self) -> str:
        return next((edit.revision.reason for edit in self.edits if edit.revision.reason), "")


def ancestry(entry: Entry[Record], ids: Iterable[str]) -> set[str]:
    """Returns these revision ids with those of all their ancestors in this record."""
    found = set(ids)
    for revision in reversed(entry.revisions):
        if revision.id in found:
            found.update(revision.parent_ids)
    return found


def written_since(log: Log, time: datetime) -> list[Edit]:
    """Returns the edits entered at or after this time, by their authors' clocks."""
    # Every `written` has this one form, so the texts sort as the times do.
    text = time.astimezone(UTC).isoformat(timespec="seconds")
    return [
        Edit(entry, revision)
        for entry in log.entries.values()
        for revision in entry.revisions
        if revision.written >= text
    ]


def saves(log: Log, edits: Iterable[Edit]) -> list[Save]:
    """Groups edits by the step that saved them. Returns the oldest first, but never one before its parent."""
    files = {trace.revisions[0].batch: trace.record.file_name for trace in log.of(Import, voided=True)}
    batches: dict[str, list[Edit]] = {}
    for edit in sorted(edits, key=_order_of_entry):
        batches.setdefault(edit.revision.batch, []).append(edit)
    return [Save(tuple(together), files.get(batch, "")) for batch, together in batches.items()]


def log_without(log: Log, edits: Iterable[Edit]) -> Log | None:
    """Returns the log without these edits or any that followed from them; None if that leaves no test."""
    from fieldlog.records.merge import fold  # it loads SQLAlchemy, which a result's readers may not need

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


def _order_of_entry(edit: Edit) -> tuple[str, str, int, str]:
    """A clock that is behind must not put a correction before what it corrects."""
    revisions = edit.entry.revisions
    index = revisions.index(edit.revision)
    written, batch = max((each.written, each.batch) for each in revisions[: index + 1])
    return written, batch, index, edit.entry.id
