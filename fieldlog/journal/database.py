"""What the journal needs of an engine."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from sqlalchemy import Connection

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.journal import migrations

LOCK_WAIT_SECONDS = 15.0


class MissingDatabase(StorageError):
    pass


class DamagedDatabase(StorageError):
    pass


class ForeignDatabase(StorageError):
    pass


class Database(ABC):
    location: str  # fit to show
    path: Path | None = None  # None for a server
    created = False  # by this very opening

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[Connection]:
        """Commits on leaving. A read sees one moment; a write holds the lock, so what it checked stays true."""
        with self._begun(write=write) as connection:
            self._known_format(connection)  # a newer version may have upgraded it since we opened it
            yield connection

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def copy_to(self, path: Path) -> None:
        """Fills a new or empty file with a SQLite database of everything here."""

    @abstractmethod
    def fingerprints(self, test_ids: Collection[str] | None) -> dict[str, str]:
        """`digest_of` all the revisions of each of these tests, or of every test."""

    @abstractmethod
    def storage_faults(self, connection: Connection) -> list[str]:
        """Damage below the level of rows, in the engine's own words."""

    @abstractmethod
    def altered_parts(self, connection: Connection) -> list[str]:
        """The names of the triggers, tables or indexes that are not as the format has them."""

    @abstractmethod
    def _begun(self, *, write: bool) -> AbstractContextManager[Connection]: ...

    @abstractmethod
    def _format(self, connection: Connection) -> int:
        """0 if the database is empty."""

    @abstractmethod
    def _upgrade(self, connection: Connection, version: int) -> None: ...

    def _migrate(self, *, create: bool, upgrade: bool) -> None:
        with self._begun(write=False) as connection:
            version = self._known_format(connection)
        if version == migrations.current_format() or (version and not upgrade):
            return
        if not version and not create:
            raise self._missing()
        with self._begun(write=True) as connection:
            version = self._known_format(connection)  # another process may have got here first
            if 0 < version < migrations.current_format():
                from fieldlog.journal import backups

                backups.before_migration(self, version)
            self._upgrade(connection, version)
        self.created = not version

    def _known_format(self, connection: Connection) -> int:
        version = self._format(connection)
        self._refuse_newer(version)
        return version

    def _refuse_newer(self, version: int) -> None:
        if version > migrations.current_format():
            message = _(
                "{path} was written by a newer fieldlog (format {format}) and was left untouched. Update fieldlog."
            )
            raise StorageError(message.format(path=self.location, format=version))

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
