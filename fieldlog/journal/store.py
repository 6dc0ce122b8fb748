"""The journal: tests by name, their logs, and saving."""

import getpass
import os
import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Self, cast

from sqlalchemy import Connection

from fieldlog.errors import InvalidInput, StorageError, UserError
from fieldlog.files import default_database
from fieldlog.i18n import _
from fieldlog.journal import rows
from fieldlog.journal.merge import extended
from fieldlog.journal.saving import prepare
from fieldlog.journal.sqlite import SqliteDatabase
from fieldlog.preferences import load_preferences
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, add
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import SHORT_ID, short_id
from fieldlog.records.settings import Settings
from fieldlog.text import times
from fieldlog.text.names import name_key, one_line


def default_author() -> str:
    try:
        return os.environ.get("FIELDLOG_AUTHOR") or load_preferences().author or getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


class Journal:
    """Safe to share between threads. It remembers the last log used, and reads only what is new."""

    def __init__(
        self, location: str | Path | None = None, *, create: bool = True, author: str | None = None
    ) -> None:
        self.database = SqliteDatabase(Path(location or default_database()), create=create)
        self.author = one_line(author or default_author())
        self._lock = threading.RLock()
        self._tests: dict[str, Entry[Record]] = {}
        self._tests_seq = 0
        self._name_counts: Counter[str] = Counter()
        self._last: tuple[Log, int] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_details: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    @property
    def location(self) -> str:
        """Where the data is, fit to show."""
        return self.database.location

    def version(self) -> int:
        """Grows whenever anyone writes."""
        with self.database.transaction() as connection:
            return rows.last_seq(connection)

    def changed_since(self, version: int) -> set[str]:
        with self.database.transaction() as connection:
            return rows.tests_changed(connection, version)

    def tests(self, *, voided: bool = False) -> list[Entry[Settings]]:
        """Every test's settings, by name. With `voided`, the voided tests too."""
        with self._lock, self.database.transaction() as connection:
            tests = [test for test in self._read_tests(connection) if voided or not test.voided]
        return sorted(tests, key=lambda test: (test.record.name.casefold(), test.id))

    def find(self, name: str) -> Log:
        """The test with this name or id. A voided test is found by its id alone."""
        tests = self.tests(voided=True)
        live = [test for test in tests if not test.voided]
        found = [test for test in live if name_key(test.record.name) == name_key(name)] or [
            test for test in tests if len(name) >= SHORT_ID and test.id.endswith(name)
        ]
        if len(found) == 1:
            return self.load(found[0].id)
        if found:
            message = _("Several tests are called “{name}”. Use one's id in place of the name: {ids}.")
            raise UserError(message.format(name=name, ids=", ".join(short_id(test.id) for test in found)))
        from difflib import get_close_matches

        message = _("There is no test “{name}” in {location}.").format(name=name, location=self.location)
        similar = get_close_matches(name, [test.record.name for test in live], 1)
        hint = (
            _("Did you mean “{name}”?").format(name=similar[0])
            if similar
            else _("`fieldlog status` lists them all.")
        )
        raise UserError(f"{message} {hint}")

    def load(self, test_id: str) -> Log:
        """The test as it is now: the very same object if nothing about it has changed."""
        with self._lock, self.database.transaction() as connection:
            return self._read_log(connection, test_id)

    def logs(self, test_ids: Iterable[str] | None = None) -> Iterator[Log]:
        """These tests, or all, one at a time, so that memory stays flat and writers are not kept waiting."""
        for test_id in [test.id for test in self.tests()] if test_ids is None else test_ids:
            yield self.load(test_id)

    def create(self, settings: Settings, changes: Sequence[Change] = ()) -> Log:
        """Starts a test, together with any first records."""
        first = add(settings)
        return self._write(first.record_id, [first, *changes], exists=False, dry_run=False)

    def save(self, test_id: str, changes: Sequence[Change], *, dry_run: bool = False) -> Log:
        """One durable transaction: all the changes, or InvalidInput and none. Returns the log after it."""
        return self._write(test_id, changes, exists=True, dry_run=dry_run)

    def _write(self, test_id: str, changes: Sequence[Change], *, exists: bool, dry_run: bool) -> Log:
        with self._lock:
            with self.database.transaction(write=not dry_run) as connection:
                before = self._read_log(connection, test_id) if exists else None
                revisions, after = prepare(test_id, before, changes, self.author, times.utc_now())
                self._refuse_taken_name(connection, before, after)
                if dry_run:
                    return after
                seq = rows.append(connection, revisions)
            self._last = after, seq
            return after

    def _refuse_taken_name(self, connection: Connection, before: Log | None, after: Log) -> None:
        key = name_key(after.name)
        if after.settings_entry.voided or (
            before and not before.settings_entry.voided and name_key(before.name) == key
        ):
            return
        self._read_tests(connection)
        if self._name_counts[key]:
            raise InvalidInput.at(
                "name",
                _("There is already a test called “{name}”. Choose another name.").format(name=after.name),
            )

    def _read_tests(self, connection: Connection) -> Iterable[Entry[Settings]]:
        seq = rows.last_seq(connection)
        if seq != self._tests_seq and (revisions := rows.of_settings(connection, self._tests_seq)):
            self._tests = extended(self._tests, revisions)
            live = (cast(Settings, test.record) for test in self._tests.values() if not test.voided)
            self._name_counts = Counter(name_key(settings.name) for settings in live)
        self._tests_seq = seq
        return cast(Iterable[Entry[Settings]], self._tests.values())

    def _read_log(self, connection: Connection, test_id: str) -> Log:
        self._read_tests(connection)
        if test_id not in self._tests:
            raise StorageError(_("This test is no longer in {location}.").format(location=self.location))
        test = cast(Entry[Settings], self._tests[test_id])
        namesakes = 0 if test.voided else self._name_counts[name_key(test.record.name)] - 1
        log, seq = self._last if self._last and self._last[0].id == test_id else (None, 0)
        revisions = rows.of_test(connection, test_id, seq)
        if log is None or revisions or log.namesakes != namesakes:
            log = Log(test_id, extended(log.entries if log else {}, revisions), namesakes)
        self._last = log, self._tests_seq
        return log
