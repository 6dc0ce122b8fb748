"""What the UI looks up across all tests, without loading their logs."""

from collections import Counter
from datetime import UTC, datetime

from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Movement
from fieldlog.records.merge import matches_hash
from fieldlog.records.revision import VOIDED

_WITH_AN_ELEMENT = [model.KIND for model in (Failure, FalseAlarm, Movement, DeviceCount)]


def last_saves(database: Database, author: str, since: datetime) -> dict[str, str]:
    """Returns by test the id of this author's last save, for the tests that they have written to since then."""
    with database.transaction() as connection:
        return rows.last_saves(connection, author, since.astimezone(UTC).isoformat(timespec="seconds"))


class ElementNames:
    """The elements that records name, the most used first. A name that was corrected or voided is left out."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._by_record: dict[str, str] = {}
        self._seq = 0

    def catch_up(self, database: Database) -> None:
        """Reads only the revisions that have arrived since the last call."""
        with database.transaction() as connection:
            arrived, self._seq = (
                rows.of_kinds(connection, _WITH_AN_ELEMENT, self._seq),
                rows.last_seq(connection),
            )
        for revision in filter(matches_hash, arrived):
            values = revision.values
            if values.get(VOIDED) or "element" in values:
                self._by_record[revision.record_id] = values.get("element", "")
        if arrived:
            self.names = [name for name, _count in Counter(self._by_record.values()).most_common() if name]
