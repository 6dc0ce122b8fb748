"""A journal in one SQLite file."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import Connection, NullPool
from sqlalchemy.exc import DBAPIError
from sqlmodel import create_engine, func

from fieldlog.errors import StorageError
from fieldlog.files import EXPORT_MARK
from fieldlog.i18n import _
from fieldlog.journal import database, local, migrations, rows
from fieldlog.journal.database import (
    Database,
    ForeignDatabase,
    MissingDatabase,
    ReadOnlyDatabase,
    Unavailable,
)
from fieldlog.journal.tables import RevisionRow, SyncLimit
from fieldlog.records.revision import digest_of

APPLICATION_ID = int.from_bytes(b"fLog")
_PARTS = "SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL"


def file_uri(path: Path, options: str) -> str:
    uri = path.absolute().as_uri()
    # SQLite wants no host in the URI, so a Windows share goes into the path.
    return f"{uri if uri.startswith('file:///') else uri.replace('file://', 'file:////', 1)}?{options}"


def connect(path: Path, options: str = "mode=rw") -> sqlite3.Connection:
    return sqlite3.connect(
        file_uri(path, options), uri=True, timeout=database.LOCK_WAIT_SECONDS, isolation_level=None
    )


def is_journal(path: Path) -> bool:
    """Whether the file's header marks it as a fieldlog database."""
    with suppress(sqlite3.Error), closing(connect(path, "immutable=1")) as probe:
        return bool(probe.execute("PRAGMA application_id").fetchone()[0] == APPLICATION_ID)
    return False


class SqliteDatabase(Database):
    path: Path

    def __init__(self, path: Path, *, create: bool, target: int | None = None) -> None:
        """A file that is created gets the `target` format, by default the current one."""
        self.path = path.absolute()
        self.location = str(self.path)
        # A connection for each transaction: any thread can use it, and between transactions the file is
        # not held open, so a stick can be ejected and a restore can replace it on Windows too.
        self._engine = create_engine("sqlite://", creator=lambda: connect(self.path), poolclass=NullPool)
        with self._explained():
            if not self.path.exists():
                if not create:
                    raise self._missing()
                self.path.parent.mkdir(parents=True, exist_ok=True)
                connect(self.path, "mode=rwc").close()
            self._refuse_foreign_file()
        self._open(create=create, target=target)

    def copy_to(self, path: Path) -> None:
        with self._begun(write=False) as connection:
            self._format(connection)  # takes the read lock, for which `backup` would wait without end
            source = connection.connection.driver_connection
            assert source is not None
            try:
                with closing(connect(path, "mode=rwc")) as copy:
                    # The caller flushes the copy, and throws it away unless it is whole.
                    copy.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
                    source.backup(copy)
            except sqlite3.Error as error:
                raise explain(error, path.parent) from error  # the scratch file's name means nothing to users

    def fingerprints(self, test_ids: Collection[str] | None) -> dict[str, str]:
        with self.transaction() as connection:
            joined = rows.by_test(connection, func.group_concat(RevisionRow.id), test_ids)
        return {test_id: digest_of(str(ids).split(",")) for test_id, ids in joined.items()}

    def storage_faults(self, connection: Connection) -> list[str]:
        faults = connection.exec_driver_sql("PRAGMA integrity_check(3)").scalars().all()
        return [" ".join(fault.split()) for fault in faults if fault != "ok"]

    def altered_parts(self, connection: Connection) -> list[str]:
        with closing(sqlite3.connect(":memory:")) as fresh:
            for statement in migrations.statements("sqlite", 0, self.format):
                fresh.execute(statement)
            expected = set(fresh.execute(_PARTS))
        found = set(map(tuple, connection.exec_driver_sql(_PARTS)))
        # Someone's own view, index or table does no harm, but a trigger could swallow a save.
        added = {part for part in found - expected if part[0] == "trigger"}
        return sorted({str(name) for _type, name, _sql in (expected - found) | added})

    @contextmanager
    def _begun(self, *, write: bool) -> Iterator[Connection]:
        with self._explained(), self._engine.connect() as connection:
            if write:
                # The rollback journal, unlike WAL, works on shares and leaves everything in the one file.
                connection.exec_driver_sql("PRAGMA synchronous = EXTRA")
                connection.exec_driver_sql("PRAGMA fullfsync = ON")
                # Readers are shut out once a large write overflows the cache, so let that come late.
                connection.exec_driver_sql("PRAGMA cache_size = -32768")
            connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            before = self._state(connection) if write else None
            yield connection
            if before and connection.in_transaction():
                self._commit(connection, before)

    def _commit(self, connection: Connection, before: tuple[object, ...]) -> None:
        """A commit can fail after it took effect, so on a failure the file is read again to see if it did."""
        intended = self._state(connection)
        try:
            connection.commit()
        except (DBAPIError, OSError) as error:
            cause = error.orig if isinstance(error, DBAPIError) else error
            if cause and error_code(cause) == "BUSY":
                raise
            connection.invalidate()
            found = None
            with suppress(StorageError), self._begun(write=False) as reading:
                found = self._state(reading)
            if found == before:
                raise
            if found != intended:
                message = _(
                    "The disk that holds {path} failed while saving: {cause}. All of it was saved or none; "
                    "check the disk, and look before you enter it again."
                )
                raise StorageError(message.format(path=self.location, cause=cause)) from error
            if intended[0] != before[0]:
                return  # a new format, which would simply be applied again after a power cut
            message = _(
                "It was saved, but the disk that holds {path} did not confirm it: {cause}. "
                "Do not enter it again. A power cut could still undo it, so back up to another disk."
            )
            if (warning := message.format(path=self.location, cause=cause)) not in self.warnings:
                self.warnings.append(warning)

    def _state(self, connection: Connection) -> tuple[object, ...]:
        """Returns the format's version, followed by values that every other write changes."""
        version = self._format(connection)
        if not 0 < version <= migrations.current_format():
            return (version,)
        has_limits = version >= local.FIRST_FORMAT
        return version, rows.last_seal(connection), has_limits and rows.count(connection, SyncLimit)

    def _missing(self) -> MissingDatabase:
        if not self.path.exists():
            return super()._missing()
        message = _("{path} is empty. If it held records, use `fieldlog restore`; otherwise, `fieldlog new`.")
        return MissingDatabase(message.format(path=self.location))

    def _refuse_foreign_file(self) -> None:
        """Reads the header without locking or crash recovery, which could alter another program's file."""
        if self.path.is_dir():
            raise StorageError(_("{path} is a folder. Name a database file in it.").format(path=self.path))
        if not self.path.is_file():
            raise self._foreign()
        if not self.path.stat().st_size:
            return
        with closing(connect(self.path, "immutable=1")) as probe:
            probe.execute("PRAGMA writable_schema = ON")  # lets a file in mid-write be read
            application, version = (
                probe.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
            )
            if application == int.from_bytes(EXPORT_MARK):
                message = _("{path} is an export of plain tables, not a fieldlog database. Check the name.")
                raise ForeignDatabase(message.format(path=self.location))
            # An empty file is another process's new database, or one whose creation has just been undone.
            if application != APPLICATION_ID and self.path.stat().st_size:
                raise self._foreign()
        self._refuse_newer(version)

    def _format(self, connection: Connection) -> int:
        version: int = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
        if version < 1 and connection.exec_driver_sql("SELECT count(*) FROM sqlite_master").scalar_one():
            raise self._foreign()
        return version

    def _migrate(self, connection: Connection, version: int, target: int) -> None:
        for statement in migrations.statements("sqlite", version, target):
            connection.exec_driver_sql(statement)
        connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.exec_driver_sql(f"PRAGMA user_version = {target}")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError as error:  # SQLite's own message quotes the damaged bytes
            raise self._damaged() from error
        except (DBAPIError, sqlite3.Error, OSError) as error:
            cause = (error.orig or error) if isinstance(error, DBAPIError) else error
            code = error_code(cause)
            if code == "NOTADB":
                raise self._foreign() from None
            # ERROR is a missing table or column; no code at all, text that is not UTF-8.
            if code in ("CORRUPT", "ERROR", "CONSTRAINT") or (isinstance(cause, sqlite3.Error) and not code):
                raise self._damaged() from error
            raise explain(cause, self.path) from error


def error_code(error: BaseException) -> str:
    return (getattr(error, "sqlite_errorname", None) or "").removeprefix("SQLITE_").partition("_")[0]


def explain(error: BaseException, path: Path) -> Unavailable:
    """Returns the error to show for a failure of SQLite or the disk."""
    code = error_code(error)
    message = {
        "BUSY": _("{path} is locked by another program. Close that program and try again."),
        "FULL": _("The disk that holds {path} is full. Free some space and try again."),
        "READONLY": _("{path} or its folder is read-only. Allow writing and try again."),
    }.get(
        code,
        _("Cannot use {path}: {cause}. Check that the disk is there and has room, and your access to it."),
    )
    kind = ReadOnlyDatabase if code == "READONLY" else Unavailable
    return kind(message.format(path=path, cause=getattr(error, "strerror", None) or error))
