"""What a journal remembers between transactions. It notices when the database has been swapped for another."""

import threading
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import cast

from sqlalchemy import Connection

from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.merge import damaged_record, extended
from fieldlog.journal.rows import Seal
from fieldlog.records.base import Record
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import Revision
from fieldlog.records.settings import Settings
from fieldlog.text.names import name_key


class Cache:
    """Every test's settings and the last log used. The caller holds a lock."""

    def __init__(self) -> None:
        self._seal = Seal()
        self._tests: dict[str, Entry[Record]] = {}
        self._names: Counter[str] = Counter()
        self._last: tuple[Log, int] | None = None

    @property
    def tests(self) -> dict[str, Entry[Settings]]:
        return cast(dict[str, Entry[Settings]], self._tests)

    def called(self, name: str) -> int:
        """How many tests that are not voided have this name."""
        return self._names[name_key(name)]

    def refresh(self, connection: Connection) -> None:
        seal = rows.last_seal(connection)
        if seal == self._seal:
            return
        if not rows.continues(connection, self._seal):
            self._seal, self._tests, self._names, self._last = Seal(), {}, Counter(), None
        self._add_settings(rows.of_settings(connection, self._seal.seq))
        self._seal = seal

    def log(self, connection: Connection, test_id: str) -> Log:
        """Follows `refresh`, in the same transaction."""
        log, seq = self._last if self._last and self._last[0].id == test_id else (None, 0)
        revisions = rows.of_test(connection, test_id, seq) if log is None or seq != self._seal.seq else []
        if log is None or revisions:
            log = Log(test_id, extended(log.entries if log else {}, revisions))
            if test_id not in log.entries:
                raise damaged_record(test_id)
        return self._keep(log)

    def saved(self, log: Log, revisions: Iterable[Revision], seal: Seal) -> Log:
        """Follows the commit of a transaction that began with `refresh`."""
        self._add_settings([revision for revision in revisions if revision.kind == Settings.KIND])
        self._seal = seal
        return self._keep(log)

    def _keep(self, log: Log) -> Log:
        test = self.tests[log.id]
        namesakes = 0 if test.voided else self.called(test.record.name) - 1
        log = log if log.namesakes == namesakes else replace(log, namesakes=namesakes)
        self._last = log, self._seal.seq
        return log

    def _add_settings(self, revisions: list[Revision]) -> None:
        if revisions:
            self._tests = extended(self._tests, revisions)
            self._names = Counter(
                name_key(test.record.name) for test in self.tests.values() if not test.voided
            )


class Watch:
    """A number that grows with every write, and also when the database is swapped for an older one."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._lock = threading.Lock()
        self._seal = Seal()
        self._base = 0

    def version(self) -> int:
        with self._lock, self._database.transaction() as connection:
            return self._look(connection)

    def changed_since(self, version: int) -> set[str]:
        with self._lock, self._database.transaction() as connection:
            self._look(connection)
            return rows.tests_changed(connection, max(0, version - self._base))

    def _look(self, connection: Connection) -> int:
        seal = rows.last_seal(connection)
        if seal != self._seal and not rows.continues(connection, self._seal):
            self._base += self._seal.seq + 1
        self._seal = seal
        return self._base + seal.seq
