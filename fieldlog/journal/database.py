"""What SQLite and PostgreSQL have in common: transactions, the format's version, and storage errors."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from sqlalchemy import Connection, Engine

from fieldlog.errors import DamagedDatabase, StorageError
from fieldlog.i18n import _
from fieldlog.journal import migrations

LOCK_WAIT_SECONDS = 15.0


class MissingDatabase(StorageError):
    pass


# What reading a damaged file can raise, since any column can then hold anything.
DAMAGE = (DamagedDatabase, TypeError)


class ForeignDatabase(StorageError):
    pass


class Unavailable(StorageError):
    """A lock, a full disk, a lost connection or the like. The same work can succeed later."""

    def __init__(self, trouble: str) -> None:
        super().__init__(trouble)
        self.trouble = trouble
        # False where the failure may follow a save that did take effect.
        self.nothing_saved = True

    def __str__(self) -> str:
        return f"{self.trouble} {_('Nothing was saved.')}" if self.nothing_saved else self.trouble


class ReadOnlyDatabase(Unavailable):
    pass


class Database(ABC):
    """A SQLite file or a PostgreSQL schema. One in an older format stays so until `upgrade` is called."""

    location: str  # has no password, so it can be shown
    path: Path | None = None  # None for a server
    created = False  # True if this opening created it
    format = 0  # as last read
    warnings: list[str]  # what the user has yet to be told
    _engine: Engine

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[Connection]:
        """Commits on leaving. A read sees one moment; a write holds the lock, so what it checked stays true."""
        try:
            with self._begun(write=write) as connection:
                # Another program may have upgraded it since we opened it.
                if self._known_format(connection) < migrations.current_format() and write:
                    raise self._not_upgraded()
                yield connection
        except Unavailable as error:
            error.nothing_saved &= write
            raise

    def file_number(self) -> int:
        """Returns a number that changes when a restore puts a new file in this one's place; 0 for a server."""
        try:
            return self.path.stat().st_ino if self.path else 0
        except OSError:  # reading it will say why
            return 0

    def take_warnings(self) -> list[str]:
        """Returns each warning once."""
        warnings, self.warnings = self.warnings, []
        return warnings

    def upgrade(self, back_up: Callable[["Database"], Path]) -> None:
        """Brings an older format up to date after a backup. One that may not be written stays readable as it is."""
        if self.format == migrations.current_format():
            return
        try:
            # A trial, so that someone who may not upgrade it does not make a backup at every opening.
            with self._begun(write=True) as connection:
                self._migrate(connection, self._known_format(connection), migrations.current_format())
                connection.rollback()
        except ReadOnlyDatabase:
            return
        with self._begun(write=True) as connection:
            if (version := self._known_format(connection)) == migrations.current_format():
                return  # another process got here first
            backup = back_up(self)
            self._migrate(connection, version, migrations.current_format())
        self.format = migrations.current_format()
        message = _(
            "{path} was upgraded to format {format}, which older versions of fieldlog refuse. "
            "Update fieldlog on every computer that uses it. A copy in the old format is {backup}."
        )
        self.warnings.append(message.format(path=self.location, format=self.format, backup=backup))

    def close(self) -> None:
        self._engine.dispose()

    @abstractmethod
    def copy_to(self, path: Path) -> None:
        """Fills a new or empty file with a SQLite database of everything here."""

    @abstractmethod
    def fingerprints(self, test_ids: Collection[str] | None) -> dict[str, str]:
        """Returns a hash of each test's revision ids, for these tests or all."""

    @abstractmethod
    def storage_faults(self, connection: Connection) -> list[str]:
        """Returns damage to pages and indexes, in the engine's own words."""

    @abstractmethod
    def altered_parts(self, connection: Connection) -> list[str]:
        """Returns the names of the triggers, tables or indexes that are not as the format has them."""

    @abstractmethod
    def _begun(self, *, write: bool) -> AbstractContextManager[Connection]: ...

    @abstractmethod
    def _format(self, connection: Connection) -> int:
        """Returns the stored format's version, or 0 if the database is empty."""

    @abstractmethod
    def _migrate(self, connection: Connection, version: int, target: int) -> None: ...

    def _open(self, *, create: bool, target: int | None = None) -> None:
        """Creates the tables of the `target` format, by default the current one, if there are none."""
        self.warnings = []
        with self._begun(write=False) as connection:
            if self._known_format(connection):
                return
        if not create:
            raise self._missing()
        with self._begun(write=True) as connection:
            if self._known_format(connection):
                return  # another process got here first
            self._migrate(connection, 0, version := target or migrations.current_format())
        self.format, self.created = version, True

    def _known_format(self, connection: Connection) -> int:
        self.format = self._format(connection)
        self._refuse_newer(self.format)
        return self.format

    def _refuse_newer(self, version: int) -> None:
        if version > migrations.current_format():
            message = _(
                "{path} was written by a newer fieldlog (format {format}) and was left untouched. Update fieldlog."
            )
            raise StorageError(message.format(path=self.location, format=version))

    def _not_upgraded(self) -> ReadOnlyDatabase:
        message = _(
            "{path} is in an older format, and you may not write to it or upgrade it. "
            "Its owner must first open it with this version of fieldlog, for example with `fieldlog verify`."
        )
        return ReadOnlyDatabase(message.format(path=self.location))

    def _missing(self) -> MissingDatabase:
        message = _("There is no database at {path}. Check the path, or start a test with `fieldlog new`.")
        return MissingDatabase(message.format(path=self.location))

    def _foreign(self) -> ForeignDatabase:
        message = _(
            "{path} is not a fieldlog database and was left untouched. "
            "Check the name; if it was one, use `fieldlog restore`."
        )
        return ForeignDatabase(message.format(path=self.location))

    def _damaged(self) -> DamagedDatabase:
        message = _("{path} is damaged. Mend it from a backup with `fieldlog restore`.")
        return DamagedDatabase(message.format(path=self.location))
