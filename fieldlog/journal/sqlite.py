"""A journal in one SQLite file."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, NullPool
from sqlalchemy.exc import DBAPIError
from sqlmodel import create_engine

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.journal import migrations

APPLICATION_ID = int.from_bytes(b"fLog")
LOCK_WAIT_SECONDS = 15.0


class MissingDatabase(StorageError):
    pass


class SqliteDatabase:
    def __init__(self, path: Path, *, create: bool) -> None:
        self.path = path.expanduser().absolute()
        self.location = str(self.path)
        # A connection for each transaction: any thread may use us, and no handle outlives a USB stick.
        self._engine = create_engine("sqlite://", creator=self._connect, poolclass=NullPool)
        with self._explained():
            if not self.path.exists():
                if not create:
                    message = _(
                        "There is no database at {path}. Check the path, or start a test with `fieldlog new`."
                    )
                    raise MissingDatabase(message.format(path=self.path))
                self.path.parent.mkdir(parents=True, exist_ok=True)
                sqlite3.connect(self.path).close()
            self._refuse_foreign_file()
        self._migrate()

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[Connection]:
        """Commits on leaving. A write holds the lock from the start, so what it checked stays true."""
        with self._begun(write=write) as connection:
            self._known_format(connection)  # a newer version may have upgraded the file since we opened it
            yield connection

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _begun(self, *, write: bool) -> Iterator[Connection]:
        with self._explained(), self._engine.connect() as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            yield connection
            connection.commit()

    def _uri(self, options: str) -> str:
        # SQLite wants no host in the URI, so a Windows share goes into the path.
        uri = self.path.as_uri()
        return f"{uri if uri.startswith('file:///') else uri.replace('file://', 'file:////', 1)}?{options}"

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(
            self._uri("mode=rw"), uri=True, timeout=LOCK_WAIT_SECONDS, isolation_level=None
        )
        # The rollback journal, unlike WAL, works on shares and leaves everything in the one file.
        connection.execute("PRAGMA synchronous = EXTRA")
        connection.execute("PRAGMA fullfsync = ON")
        return connection

    def _refuse_foreign_file(self) -> None:
        """Looks without locking or recovering, which would alter another program's file."""
        if self.path.is_dir():
            raise StorageError(_("{path} is a folder. Name a database file in it.").format(path=self.path))
        if not self.path.stat().st_size:
            return
        try:
            with closing(sqlite3.connect(self._uri("immutable=1"), uri=True)) as probe:
                application, version = (
                    probe.execute(f"PRAGMA {name}").fetchone()[0]
                    for name in ("application_id", "user_version")
                )
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorname == "SQLITE_CORRUPT":
                return  # perhaps caught in mid-write; a real connection will tell
            raise
        if application != APPLICATION_ID:
            raise self._foreign()
        self._refuse_newer(version)

    def _known_format(self, connection: Connection) -> int:
        version: int = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
        self._refuse_newer(version)
        return version

    def _migrate(self) -> None:
        with self._begun(write=False) as connection:
            ours = connection.exec_driver_sql("PRAGMA application_id").scalar_one() == APPLICATION_ID
            if not ours and connection.exec_driver_sql("PRAGMA page_count").scalar_one():
                raise self._foreign()
            if self._known_format(connection) == migrations.current_format():
                return
        with self._begun(write=True) as connection:
            for step in migrations.STEPS[self._known_format(connection) :]:
                for statement in step["sqlite"]:
                    connection.exec_driver_sql(statement)
            connection.exec_driver_sql(f"PRAGMA application_id = {APPLICATION_ID}")
            connection.exec_driver_sql(f"PRAGMA user_version = {migrations.current_format()}")

    def _refuse_newer(self, version: int) -> None:
        if version > migrations.current_format():
            message = _(
                "{path} was written by a newer fieldlog (format {format}) and was left untouched. Update fieldlog."
            )
            raise StorageError(message.format(path=self.location, format=version))

    def _foreign(self) -> StorageError:
        message = _("{path} is not a fieldlog database and was left untouched. Name another file with --db.")
        return StorageError(message.format(path=self.path))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error, OSError) as error:
            cause = error.orig if isinstance(error, DBAPIError) else error
            code = getattr(cause, "sqlite_errorname", "").removeprefix("SQLITE_").partition("_")[0]
            if code == "NOTADB":
                raise self._foreign() from None
            message = {
                "BUSY": _(
                    "{path} is locked by another program. Nothing was saved; close that program and try again."
                ),
                "FULL": _(
                    "The disk that holds {path} is full. Nothing was saved; free some space and try again."
                ),
                "READONLY": _(
                    "{path} or its folder is read-only. Nothing was saved; allow writing and try again."
                ),
                "CORRUPT": _("{path} is damaged. Keep a copy of it, then restore a backup."),
            }.get(
                code,
                _("Cannot use {path}: {cause}. Nothing was saved; check the disk and your access to it."),
            )
            raise StorageError(message.format(path=self.path, cause=cause)) from error
