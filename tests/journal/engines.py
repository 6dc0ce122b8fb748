"""Empty databases on either engine, and a way into them behind fieldlog's back."""

import os
import secrets
import shutil
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from fieldlog.journal import migrations

ENGINES = ("sqlite", "postgresql")
FIXTURES = Path(__file__).with_name("fixtures")


def server_url():
    if not (url := os.environ.get("FIELDLOG_TEST_POSTGRES")):
        pytest.skip("no PostgreSQL server: run the tests under .ci/postgres")
    return url


@contextmanager
def empty_database(engine, path):
    """On the server it is a schema, which is far quicker to make than a database."""
    if engine == "sqlite":
        yield path
        return
    url, schema = server_url(), f"test_{secrets.token_hex(6)}"
    sql(url, f"CREATE SCHEMA {schema}")
    try:
        yield f"{url}?options=-csearch_path%3D{schema}"
    finally:
        sql(url, f"DROP SCHEMA {schema} CASCADE")


def is_server(location):
    return str(location).startswith("postgresql://")


def connect(location):
    if not is_server(location):
        return closing(sqlite3.connect(location, isolation_level=None))
    import psycopg

    return closing(psycopg.connect(location, autocommit=True))


def sql(location, statement):
    with connect(location) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def tamper(location, *statements):
    """As the owner of the file or the server can, leaving the triggers as they were."""
    with connect(location) as connection:
        if is_server(location):
            connection.execute("SET session_replication_role = replica")
            guards = []
        else:
            guards = connection.execute(
                "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
            ).fetchall()
        for statement in (
            *(f"DROP TRIGGER {name}" for name, _ in guards),
            *statements,
            *(text for _, text in guards),
        ):
            connection.execute(statement)


def dump(location):
    return [sql(location, f"SELECT * FROM {table} ORDER BY seq") for table in ("revision", "seal")]


def format_of(location):
    return sql(
        location, "SELECT max(version) FROM fieldlog_format" if is_server(location) else "PRAGMA user_version"
    )[0][0]


def make_format_1(location):
    """Fills an empty database with what 0.1.0 wrote, in its format."""
    released = FIXTURES / "format-1.db"
    if not is_server(location):
        return shutil.copy(released, location)
    with (
        connect(location) as server,
        closing(sqlite3.connect(f"{released.as_uri()}?immutable=1", uri=True)) as file,
    ):
        for statement in (
            *migrations.statements("postgresql", 0, 1),
            "INSERT INTO fieldlog_format VALUES (1)",
        ):
            server.execute(statement)
        for table in ("revision", "seal"):
            rows = file.execute(f"SELECT * FROM {table}").fetchall()
            server.cursor().executemany(
                f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(rows[0]))})", rows
            )
    return location


def make_newer(location):
    newer = migrations.current_format() + 1
    sql(
        location,
        f"INSERT INTO fieldlog_format VALUES ({newer})"
        if is_server(location)
        else f"PRAGMA user_version = {newer}",
    )


def add_step(monkeypatch, *statements):
    monkeypatch.setattr(migrations, "STEPS", [*migrations.STEPS, dict.fromkeys(ENGINES, statements)])


def revisions_of(log):
    return [revision for entry in log.entries.values() for revision in entry.revisions]
