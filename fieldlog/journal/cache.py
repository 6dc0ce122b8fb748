"""What a journal remembers between transactions. It notices when the database has been swapped for another."""

import threading
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import cast

from sqlalchemy import Connection

from fieldlog.errors import DamagedDatabase
from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.rows import Seal
from fieldlog.records.base import Record
from fieldlog.records.log import Entry, Log
from fieldlog.records.merge import damaged_record, extended
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.revision import Revision, short_id
from fieldlog.records.settings import Settings
from fieldlog.records.succession import is_withdrawn, started_on_voiding, took_name_of
from fieldlog.text.names import name_key, one_line


class Cache:
    """Every test's settings and the last log used. The caller holds a lock."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._file = 0
        self._forget()

    def _forget(self) -> None:
        self._seal = Seal()
        self._tests: dict[str, Entry[Record]] = {}
        self._has_stand_ins = False
        self._names: Counter[str] = Counter()
        self._last: tuple[Log, int] | None = None
        # The tests that were voided or renamed, and the logs of those that another has replaced.
        self._withdrawn: set[str] = set()
        self._replaced: dict[str, tuple[Log, int]] = {}

    @property
    def tests(self) -> dict[str, Entry[Settings]]:
        return cast(dict[str, Entry[Settings]], self._tests)

    def called(self, name: str) -> int:
        """Returns how many tests that are not voided have this name."""
        return self._names[name_key(name)]

    def refresh(self, connection: Connection) -> None:
        seal, file = rows.last_seal(connection), self._database.file_number()
        # A restore can mend rows and leave the seals as they were, so the file is compared too.
        if self._has_stand_ins or file != self._file or not _grew_from(self._seal, seal, connection):
            self._forget()
        self._file = file
        if seal != self._seal:
            self._add_settings(rows.of_settings(connection, self._seal.seq))
            self._seal = seal

    def log(self, connection: Connection, test_id: str) -> Log:
        """Returns the test's log. Call `refresh` first, in the same transaction."""
        log = self._read(connection, test_id, self._last)
        replaced = tuple(self._replaced_by(connection, log))
        return self._keep(log if log.replaced == replaced else replace(log, replaced=replaced))

    def _replaced_by(self, connection: Connection, log: Log) -> Iterator[Log]:
        """Yields the tests that had this one's name, or had an act and were voided to start this one."""
        test = self.tests[log.id]
        for key in sorted(() if test.voided else self._withdrawn - {log.id}):
            same_name = took_name_of(test, self.tests[key])
            if same_name or started_on_voiding(test, self.tests[key]):
                old = self._read(connection, key, self._replaced.get(key))
                self._replaced[key] = old, self._seal.seq
                if same_name or old.of(IssuedAct):
                    yield old

    def _read(self, connection: Connection, test_id: str, known: tuple[Log, int] | None) -> Log:
        """Returns the log, reading only what is newer than `known`, if that is of the same test."""
        log, seq = known if known and known[0].id == test_id else (None, 0)
        revisions = rows.of_test(connection, test_id, seq) if log is None or seq != self._seal.seq else []
        if log is None or revisions:
            log = Log(test_id, extended(log.entries if log else {}, revisions))
            if test_id not in log.entries:
                raise damaged_record(test_id)
        return log

    def saved(self, log: Log, revisions: Iterable[Revision], seal: Seal) -> Log:
        """Takes note of a save, once its transaction is committed. That must have begun with `refresh`."""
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
        by_test: dict[str, list[Revision]] = {}
        for revision in revisions:
            by_test.setdefault(str(revision.test_id), []).append(revision)
        for key, added in by_test.items():
            known = {key: self._tests[key]} if key in self._tests else {}
            try:
                self._tests |= extended(known, added)
            except DamagedDatabase:
                earlier = known[key].revisions if known else ()
                self._tests[key], self._has_stand_ins = _stand_in(key, [*earlier, *added]), True
            self._withdrawn.discard(key)
            if is_withdrawn(self.tests[key]):
                self._withdrawn.add(key)
        if revisions:
            self._names = Counter(
                name_key(test.record.name) for test in self.tests.values() if not test.voided
            )


def _grew_from(earlier: Seal, last: Seal, connection: Connection) -> bool:
    return last == earlier or rows.continues(connection, earlier)


def _stand_in(test_id: str, revisions: list[Revision]) -> Entry[Record]:
    """Returns an entry with only a name, which keeps a test with damaged settings listed. Loading it still fails."""
    name = short_id(test_id)
    for revision in revisions:
        with suppress(ValueError, TypeError, AttributeError, RecursionError):
            name = str(revision.values.get("name") or name)
    return Entry(test_id, Settings.model_construct(name=one_line(name)), False, ())


class Watch:
    """A number that grows with every write, and also when the database is swapped for an older one."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._lock = threading.Lock()
        self._seal = Seal()
        self._file = database.file_number()
        self._base = 0

    def version(self) -> int:
        with self._lock, self._database.transaction() as connection:
            return self._look(connection)

    def changed_since(self, version: int) -> set[str]:
        with self._lock, self._database.transaction() as connection:
            self._look(connection)
            return rows.tests_changed(connection, max(0, version - self._base))

    def _look(self, connection: Connection) -> int:
        seal, file = rows.last_seal(connection), self._database.file_number()
        if file != self._file or not _grew_from(self._seal, seal, connection):
            self._base += self._seal.seq + 1
        self._seal, self._file = seal, file
        return self._base + seal.seq
