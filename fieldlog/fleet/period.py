"""The period of "what changed?". An entry belongs to it if it was written in it, or first got here in it."""

from datetime import datetime
from typing import NamedTuple

from fieldlog.assessment.edits import Edit, written_since
from fieldlog.journal.local import older_ids_synced_in
from fieldlog.journal.store import Journal
from fieldlog.records.log import Log


class Period(NamedTuple):
    since: datetime
    until: datetime | None
    # By test: the ids of the revisions that were written before the period, and came by a sync within it.
    delayed: dict[str, set[str]]

    def holds(self, edit: Edit) -> bool:
        is_delayed = edit.revision.id in self.delayed.get(edit.revision.test_id, ())
        return is_delayed or self.since <= edit.written <= (self.until or edit.written)

    def written_edits(self, log: Log) -> list[Edit]:
        return [edit for edit in written_since(log, self.since) if self.holds(edit)]

    def delayed_edits(self, log: Log) -> list[Edit]:
        ids = self.delayed.get(log.id, ())
        entries = log.entries.values() if ids else ()
        return [Edit(entry, each) for entry in entries for each in entry.revisions if each.id in ids]


def period_of(journal: Journal, since: datetime, until: datetime | None = None) -> Period:
    """Returns the period from `since` to `until`, or to now, as this database saw it."""
    return Period(since, until, older_ids_synced_in(journal.database, since, until))
