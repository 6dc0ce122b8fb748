"""Selecting edits by when they were written or synced, and grouping them by the save that wrote them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

from fieldlog.records.history import Edit, edits_of
from fieldlog.records.imports import Import
from fieldlog.records.log import Log

_MOST_LINES_OF_A_SAVE = 6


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

    @property
    def is_bulk(self) -> bool:
        """Whether every list gives it one line: an import, or any save of more than 6 records."""
        return bool(self.imported) or len(self.edits) > _MOST_LINES_OF_A_SAVE


class Period(NamedTuple):
    """A stretch of time as one database saw it. An edit belongs to it if it was written or synced in it."""

    since: datetime
    until: datetime | None
    # By test: the ids of the revisions that were written before the period, and came by a sync within it.
    delayed: dict[str, set[str]]

    def holds(self, edit: Edit) -> bool:
        is_delayed = edit.revision.id in self.delayed.get(edit.revision.test_id, ())
        return is_delayed or self.since <= edit.written <= (self.until or edit.written)


def with_ids(log: Log, ids: Collection[str]) -> list[Edit]:
    """Returns the edits that have these revision ids, such as those that a sync brought."""
    return [edit for edit in edits_of(*log.entries.values()) if edit.revision.id in ids] if ids else []


def added_to(earlier: Log, log: Log) -> list[Edit]:
    """Returns the edits that the log has gained since it was `earlier`."""
    changed = (entry for key, entry in log.entries.items() if entry is not earlier.entries.get(key))
    return [
        edit
        for edit in edits_of(*changed)
        if edit.entry.id not in earlier.entries
        or edit.revision not in earlier.entries[edit.entry.id].revisions
    ]


def written_since(log: Log, time: datetime) -> list[Edit]:
    """Returns the edits entered at or after this time, by their authors' clocks."""
    # Every `written` has this one form, so the texts sort as the times do.
    text = time.astimezone(UTC).isoformat(timespec="seconds")
    return [
        Edit(entry, each)
        for entry in log.entries.values()
        for each in entry.revisions
        if each.written >= text
    ]


def saves(log: Log, edits: Iterable[Edit]) -> list[Save]:
    """Groups edits by the step that saved them. Returns the oldest first, but never one before its parent."""
    files = {trace.revisions[0].batch: trace.record.file_name for trace in log.of(Import, voided=True)}
    batches: dict[str, list[Edit]] = {}
    for edit in sorted(edits, key=_order_of_entry):
        batches.setdefault(edit.revision.batch, []).append(edit)
    return [Save(tuple(together), files.get(batch, "")) for batch, together in batches.items()]


def _order_of_entry(edit: Edit) -> tuple[str, str, int, str]:
    """A clock that is behind must not put a correction before what it corrects."""
    revisions = edit.entry.revisions
    index = revisions.index(edit.revision)
    written, batch = max((each.written, each.batch) for each in revisions[: index + 1])
    return written, batch, index, edit.entry.id
