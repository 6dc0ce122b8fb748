"""A journal on a PostgreSQL server, for many users at once."""

from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import psycopg
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict
from sqlalchemy import Connection
from sqlalchemy.dialects.postgresql import aggregate_order_by
from sqlalchemy.exc import DBAPIError
from sqlmodel import col, create_engine, func, literal

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.journal import address, database, local, migrations, rows
from fieldlog.journal.database import Database, ReadOnlyDatabase, Unavailable
from fieldlog.journal.sqlite import APPLICATION_ID, SqliteDatabase
from fieldlog.journal.tables import Arrival, RevisionRow, SealRow, SyncLimit

# A dead network link is noticed in about half a minute rather than hours. The URL may set its own.
_DEFAULTS = {
    "connect_timeout": 10,
    "keepalives_idle": 15,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 30_000,
    "application_name": "fieldlog",
}
# Likewise on the server's side, so that a laptop that drops out in mid-save frees the lock.
_SESSION = """SET lock_timeout = {wait}; SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5;
SET tcp_keepalives_count = 3; SET idle_in_transaction_session_timeout = '10min';
SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'"""
# LOCK TABLE would need the right to update, which an appending role must not have.
_WRITE = f"""SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
SELECT pg_advisory_xact_lock({APPLICATION_ID}, oid::int) FROM pg_namespace WHERE nspname = current_schema()"""
_READ = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
# What `digest_of` gives, computed on the server so that the ids need not cross the network.
_SORTED_IDS = func.string_agg(
    RevisionRow.id, aggregate_order_by(literal("\n"), col(RevisionRow.id).collate("C"))
)
_FINGERPRINT = func.encode(func.sha256(func.convert_to(_SORTED_IDS, "UTF8")), "hex")
_TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
_UNGUARDED = """SELECT count(*) FROM pg_class WHERE relnamespace = to_regnamespace(quote_ident(current_schema()))
AND relname IN ('revision', 'seal', 'sync_arrival', 'sync_limit') AND NOT EXISTS (
    SELECT FROM pg_trigger WHERE tgrelid = pg_class.oid AND tgname = 'append_only' AND tgenabled IN ('O', 'A'))"""


class PostgresDatabase(Database):
    def __init__(self, url: str, *, create: bool) -> None:
        given = _parameters(url)
        self._parameters: dict[str, Any] = _DEFAULTS | given | {"client_encoding": "utf8"}
        self.location = "postgresql://{}{}{}/{}".format(
            f"{given['user']}@" if "user" in given else "",
            given.get("host", ""),
            f":{given['port']}" if "port" in given else "",
            given.get("dbname", ""),
        )
        self._is_set_up = False
        self._may_create = create
        # The engine never sees the URL, so none of its errors or logs can quote it.
        self._engine = create_engine(
            "postgresql+psycopg://", creator=self._connect, pool_pre_ping=True, pool_size=2, max_overflow=-1
        )
        try:
            self._open(create=create)
        except BaseException:
            self.close()
            raise
        self._is_set_up = True

    def copy_to(self, path: Path) -> None:
        with self._begun(write=False) as source:
            version = self._known_format(source)
            local_tables = (Arrival, SyncLimit) if version >= local.FIRST_FORMAT else ()
            with (
                closing(SqliteDatabase(path, create=True, target=version)) as file,
                file._begun(write=True) as copy,
            ):
                rows.copy_all(source, copy, [SealRow, *local_tables])

    def fingerprints(self, test_ids: Collection[str] | None) -> dict[str, str]:
        with self.transaction() as connection:
            return rows.by_test(connection, _FINGERPRINT, test_ids)

    def storage_faults(self, connection: Connection) -> list[str]:
        return []  # the server checks its pages as it reads them

    def altered_parts(self, connection: Connection) -> list[str]:
        return ["append_only"] if connection.exec_driver_sql(_UNGUARDED).scalar_one() else []

    def _connect(self) -> psycopg.Connection[Any]:
        try:
            connection = psycopg.connect(**self._parameters)
        except (psycopg.Error, UnicodeError) as error:
            if not self._create_database(error):
                raise self._cannot_connect(error) from None
            return self._connect()
        connection.execute(_SESSION.format(wait=round(database.LOCK_WAIT_SECONDS * 1000)))
        connection.commit()
        return connection

    def _cannot_connect(self, error: Exception) -> Unavailable:
        message = _("Cannot connect to {path}: {cause}. Check the network, the address and the password.")
        trouble = message.format(path=self.location, cause=_cause(error))
        if "password" in str(error):
            hint = _("This computer's password file is {path}.").format(path=address.password_file())
            trouble = f"{trouble} {hint}"
        return Unavailable(trouble)

    def _create_database(self, refusal: Exception) -> bool:
        """Creates the database if it is missing and may be created. Returns whether it did.

        A refusal has no code and is in the server's language, so `pg_database` is asked instead.
        """
        name = self._parameters.get("dbname")
        if self._is_set_up or not name or name not in str(refusal):
            return False
        maintenance: dict[str, Any] = self._parameters | {"dbname": "postgres"}
        statement = sql.SQL("CREATE DATABASE {} ENCODING 'UTF8' TEMPLATE template0")
        with suppress(psycopg.Error, UnicodeError), psycopg.connect(**maintenance, autocommit=True) as server:
            if server.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name]).fetchone():
                return False
            if not self._may_create:
                raise self._missing()
            self._may_create = False
            server.execute(statement.format(sql.Identifier(name)))
            return True
        return False

    @contextmanager
    def _begun(self, *, write: bool) -> Iterator[Connection]:
        committing = False
        try:
            with self._engine.connect() as connection:
                connection.exec_driver_sql(_WRITE if write else _READ)
                yield connection
                committing = write
                connection.commit()
        except (DBAPIError, psycopg.Error) as error:
            cause = (error.orig or error) if isinstance(error, DBAPIError) else error
            raise self._explain(cause, committing=committing) from None

    def _format(self, connection: Connection) -> int:
        if not self._is_set_up:
            tables = set(connection.exec_driver_sql(_TABLES).scalars())
            if not tables:
                return 0
            if "fieldlog_format" not in tables:
                raise self._foreign()
        version: int | None = connection.exec_driver_sql("SELECT max(version) FROM fieldlog_format").scalar()
        if not version:
            raise self._damaged()
        return version

    def _migrate(self, connection: Connection, version: int, target: int) -> None:
        for statement in migrations.statements("postgresql", version, target):
            connection.exec_driver_sql(statement)
        if version < target:
            connection.exec_driver_sql(f"INSERT INTO fieldlog_format VALUES ({target})")

    def _explain(self, error: BaseException, *, committing: bool) -> StorageError:
        state = getattr(error, "sqlstate", None) or ""
        dropped = not state or state.startswith(("08", "57P", "25P03"))
        if state in ("42P01", "42703", "XX001", "XX002"):
            return self._damaged()
        kind: type[StorageError] = Unavailable
        if dropped and committing:
            kind = StorageError
            message = _(
                "The connection to {path} was lost while saving. All of it was saved or none; "
                "when the server is back, look before you enter it again."
            )
        elif dropped:
            message = _("The connection to {path} was lost. Try again when the server is back.")
        elif state in ("42501", "25006"):
            kind = ReadOnlyDatabase
            message = _("Your role may not do this in {path}: {cause}. Ask the server's administrator.")
        elif state == "55P03":
            message = _("{path} is busy with someone else's long save. Try again in a minute.")
        elif state == "53100":
            message = _("The disk that holds {path} is full. Free some space and try again.")
        else:
            message = _("{path} refused: {cause}. Ask the server's administrator.")
        return kind(message.format(path=self.location, cause=_cause(error)))


def _parameters(url: str) -> dict[str, Any]:
    try:
        given = conninfo_to_dict(address.libpq_url(url))
    except (psycopg.Error, UnicodeError):
        raise address.bad_url() from None  # the driver's message quotes the URL
    # Without its @HOST, USER:PASSWORD is read as HOST:PORT.
    if str(given.get("port", "")).strip("0123456789,"):
        raise address.bad_url()
    return given


def _cause(error: BaseException) -> str:
    first_line = str(error).strip().partition("\n")[0]
    return " ".join(first_line.rpartition("failed: ")[2].removeprefix("FATAL:").split()).rstrip(".")
