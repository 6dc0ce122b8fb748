"""The journal: tests by name, their logs, and saving."""

import getpass
import os
import socket
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Self

from sqlalchemy import Connection

from fieldlog.errors import DamagedDatabase, InvalidInput, StorageError, UserError
from fieldlog.files import default_database
from fieldlog.i18n import _
from fieldlog.journal import address, clock, rows, soundness
from fieldlog.journal.cache import Cache, Watch
from fieldlog.journal.database import DAMAGE, Database
from fieldlog.journal.migrations import current_format
from fieldlog.journal.saving import prepare
from fieldlog.journal.sqlite import SqliteDatabase
from fieldlog.preferences import load_preferences
from fieldlog.records.changes import Change, add
from fieldlog.records.history import last_edit
from fieldlog.records.log import Entry, Log
from fieldlog.records.revision import SHORT_ID, VOIDED, Revision, short_id
from fieldlog.records.settings import Settings
from fieldlog.text import times
from fieldlog.text.names import name_key, one_line

_RECORDS_AT_ONCE = 1000


def default_author() -> str:
    try:
        return os.environ.get("FIELDLOG_AUTHOR") or load_preferences().author or getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"


def file_of(location: str | Path | None) -> Path | None:
    """Returns the file that a location names, or None if it names a server."""
    if isinstance(location, str):
        if address.is_server(location):
            return None
        if address.is_url(location):
            raise address.bad_url()
    try:
        return Path(location or default_database()).expanduser().absolute()
    except RuntimeError:  # ~name, with no such user
        return Path(str(location)).absolute()


def open_database(location: str | Path | None, *, create: bool, upgrade: bool = True) -> Database:
    """Returns the opened file or server. Without `upgrade`, an older format is left as it is and can only be read."""
    path = file_of(location)
    database = SqliteDatabase(path, create=create) if path else _open_server(str(location), create=create)
    if upgrade:
        try:
            upgrade_format(database)
        except BaseException:
            database.close()
            raise
    return database


def upgrade_format(database: Database) -> None:
    if database.format < current_format():
        from fieldlog.journal.backups import before_upgrade

        database.upgrade(before_upgrade)


def _open_server(url: str, *, create: bool) -> Database:
    try:
        from fieldlog.journal.postgres import PostgresDatabase
    except ImportError:
        message = _(
            'PostgreSQL needs a driver. Add it with `pip install "psycopg[binary]"`, or install fieldlog with the `postgres` extra.'
        )
        raise UserError(message) from None
    return PostgresDatabase(url, create=create)


class Journal:
    """Safe to share between threads. It remembers the last log used, and reads only what is new."""

    def __init__(
        self,
        location: str | Path | None = None,
        *,
        create: bool = True,
        author: str | None = None,
        backups: bool = True,
        upgrade: bool = True,
    ) -> None:
        """`location` is a path or a PostgreSQL URL. With `backups`, saving to a file makes automatic ones."""
        self.database = open_database(location, create=create, upgrade=upgrade)
        self.author = one_line(author or default_author())
        self._backups = backups and self.database.path is not None
        self._wrote = self._backup_owed = self._looked_over = False
        # A window sets this, and calls `back_up_if_owed` when the user is not waiting.
        self.defers_backups = False
        self._lock = threading.RLock()
        self._cache = Cache(self.database)
        self._left_out: set[str] = set()
        self._watch = Watch(self.database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_details: object) -> None:
        self.close()

    def close(self) -> None:
        if self._wrote:
            self.back_up_if_due(closing_down=True)
        self.database.close()

    @property
    def location(self) -> str:
        """The path, or the URL without its password."""
        return self.database.location

    def take_warnings(self) -> list[str]:
        """Returns each warning once: of an upgrade, lost rows, a doubtful clock, or a save that the disk did not confirm."""
        warnings = self.database.take_warnings()
        if not self._looked_over:
            self._looked_over = True
            with suppress(*DAMAGE, StorageError, OSError):  # the caller's own work will meet it and report it
                warnings += soundness.signs_of_loss(self.database)
                warnings += filter(None, [clock.doubt(self.database)])
        return warnings

    def version(self) -> int:
        """Returns a number that grows when anyone writes to or replaces the database. Each Journal has its own."""
        return self._watch.version()

    def changed_since(self, version: int) -> set[str]:
        """Returns the ids of the tests written to since, or of all tests if the database was replaced."""
        return self._watch.changed_since(version)

    def tests(self, *, voided: bool = False) -> list[Entry[Settings]]:
        """Returns every test's settings, sorted by name. With `voided`, the voided tests too."""
        with self._lock, self.database.transaction() as connection:
            self._cache.refresh(connection)
            tests = [test for test in self._cache.tests.values() if voided or not test.voided]
        return sorted(tests, key=lambda test: (test.record.name.casefold(), test.id))

    def matching(self, name: str) -> list[Entry[Settings]]:
        """Returns the tests with this name, or else this id. A voided test is found by its id alone."""
        tests = self.tests(voided=True)
        return [
            test for test in tests if not test.voided and name_key(test.record.name) == name_key(name)
        ] or [test for test in tests if len(name) >= SHORT_ID and test.id.endswith(name)]

    def find(self, name: str) -> Log:
        """Returns the one test with this name or id."""
        found = self.matching(name)
        if len(found) == 1:
            return self.load(found[0].id)
        if found:
            message = _("Several tests are called “{name}”. Use one's id in place of the name: {ids}.")
            raise UserError(message.format(name=name, ids=", ".join(short_id(test.id) for test in found)))
        self._refuse_voided(name)
        from difflib import get_close_matches

        message = _("There is no test “{name}” in {location}.").format(name=name, location=self.location)
        similar = get_close_matches(name, [test.record.name for test in self.tests()], 1)
        hint = (
            _("Did you mean “{name}”?").format(name=similar[0])
            if similar
            else _("`fieldlog status` lists them all.")
        )
        raise UserError(f"{message} {hint}")

    def load(self, test_id: str) -> Log:
        """Returns the test as it is now. It is the same object as last time if nothing has changed."""
        with self._lock, self.database.transaction() as connection:
            self._cache.refresh(connection)
            return self._read_log(connection, test_id)

    def logs(self, test_ids: Iterable[str] | None = None) -> Iterator[Log]:
        """Yields these tests, or all, and raises DamagedDatabase on reaching a damaged one."""
        return self._logs(test_ids, skip_damaged=False)

    def every_log(self) -> Iterator[Log]:
        """Yields the `sound_logs` of every test, the voided ones too."""
        return self.sound_logs([test.id for test in self.tests(voided=True)])

    def sound_logs(self, test_ids: Iterable[str] | None = None) -> Iterator[Log]:
        """Yields these tests, or all, except the damaged ones. The user must then be shown `left_out`."""
        return self._logs(test_ids, skip_damaged=True)

    def left_out(self) -> str:
        """Returns a message that names the tests which `sound_logs` could not read, or "" if there are none."""
        with self._lock:
            tests = self._cache.tests
            names = sorted(tests[key].record.name for key in self._left_out if key in tests)
        message = _(
            "Left out, because a record is damaged or was altered: {names}. "
            "Run `fieldlog verify`, then restore a backup."
        )
        return message.format(names=", ".join(f"“{name}”" for name in names)) if names else ""

    def _logs(self, test_ids: Iterable[str] | None, *, skip_damaged: bool) -> Iterator[Log]:
        """Reads a few tests at a time, so that writers are not kept waiting."""
        waiting = deque([test.id for test in self.tests()] if test_ids is None else test_ids)
        while waiting:
            loaded, records = [], 0
            with self._lock, self.database.transaction() as connection:
                self._cache.refresh(connection)
                while waiting and records < _RECORDS_AT_ONCE:
                    test_id = waiting.popleft()
                    try:
                        loaded.append(self._read_log(connection, test_id))
                    except DamagedDatabase:
                        if not skip_damaged:
                            raise
                        self._left_out.add(test_id)
                    else:
                        self._left_out.discard(test_id)
                        records += len(loaded[-1].entries)
            yield from loaded

    def create(
        self, settings: Settings, changes: Sequence[Change] = (), *, test_id: str | None = None
    ) -> Log:
        """Starts a test, together with any first records, and returns its log."""
        first = add(settings, test_id)
        return self._write(first.record_id, [first, *changes], exists=False, dry_run=False)

    def save(
        self,
        test_id: str,
        changes: Sequence[Change],
        *,
        dry_run: bool = False,
        based_on: Log | None = None,
        author: str = "",
    ) -> Log:
        """One durable transaction: all the changes, or InvalidInput and none. Returns the log after it.

        With `based_on`, it is refused if anyone has written to the test since that log was read.
        With `author`, this one save is signed by someone other than the journal's user.
        """
        return self._write(test_id, changes, exists=True, dry_run=dry_run, based_on=based_on, author=author)

    def receive(self, revisions: Iterable[Revision], *, dry_run: bool = False) -> list[Revision]:
        """Merges revisions written elsewhere, in any order and of any tests. Returns those that were new.

        If one is altered, invalid or lacks its parent or test, it raises `BadRevisions` and adds none.
        """
        from fieldlog.journal.intake import admit, examine

        with self.database.transaction() as connection:
            intake = examine(connection, revisions)
        if dry_run or not intake.revisions:
            return intake.revisions
        with self.database.transaction(write=True) as connection:
            added = admit(connection, intake)
        self.back_up_if_due()
        return added

    def back_up_if_owed(self) -> None:
        if self._backup_owed:
            self._backup_owed = False
            self.back_up_if_due()

    def back_up_if_due(self, *, closing_down: bool = False) -> None:
        """Called after every write. A failed backup does not fail the write; `verify` names the latest one."""
        self._wrote = not closing_down
        if self._backups:
            from fieldlog.journal.backups import rotate

            with suppress(UserError, OSError):
                rotate(self.database, closing_down=closing_down)

    def _write(
        self,
        test_id: str,
        changes: Sequence[Change],
        *,
        exists: bool,
        dry_run: bool,
        based_on: Log | None = None,
        author: str = "",
    ) -> Log:
        author = one_line(author) or self.author
        place = f"{socket.gethostname()} {self.location}"
        with self._lock:
            with self.database.transaction(write=not dry_run) as connection:
                self._cache.refresh(connection)
                if not exists and test_id in self._cache.tests:
                    raise ValueError(f"test {test_id} exists")
                before = self._read_log(connection, test_id) if exists else None
                if based_on and before and before is not based_on and before.digest != based_on.digest:
                    raise UserError(_("Someone has just changed this test. Nothing was saved; try again."))
                revisions, after = prepare(test_id, before, changes, author, place, times.utc_now())
                self._refuse_taken_name(before, after)
                if dry_run:
                    return after
                seal = rows.append(connection, revisions)
            after = self._cache.saved(after, revisions, seal)
        if revisions:
            self._wrote = self._backup_owed = True
            if not self.defers_backups:
                self.back_up_if_owed()
        return after

    def _refuse_voided(self, name: str) -> None:
        for test in self.tests(voided=True):
            if test.voided and name_key(test.record.name) == name_key(name):
                voiding = last_edit(test, VOIDED).revision
                message = _(
                    "There is no test “{name}” now: {author} voided it on {date} ({reason}). "
                    "To see it, use its id in place of the name: {id}."
                )
                said = message.format(
                    name=test.record.name,
                    author=voiding.author,
                    date=voiding.written[:10],
                    reason=voiding.reason,
                    id=short_id(test.id),
                )
                raise UserError(one_line(said))

    def _refuse_taken_name(self, before: Log | None, after: Log) -> None:
        keeps_name = (
            before and not before.settings_entry.voided and name_key(before.name) == name_key(after.name)
        )
        if not keeps_name and not after.settings_entry.voided and self._cache.called(after.name):
            message = _("There is already a test called “{name}”. Choose another name.")
            raise InvalidInput.at("name", message.format(name=after.name))

    def _read_log(self, connection: Connection, test_id: str) -> Log:
        if test_id not in self._cache.tests:
            raise StorageError(_("This test is no longer in {location}.").format(location=self.location))
        return self._cache.log(connection, test_id)
