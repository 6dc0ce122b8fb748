"""The numbered steps from an empty database to the current format. A released step never changes."""

from collections.abc import Mapping, Sequence
from itertools import product


def _for_sqlite(tables: Sequence[str]) -> list[str]:
    """Only INTEGER makes the key SQLite's own row id."""
    return [statement.replace("BIGINT", "INTEGER") for statement in tables]


def _sqlite_triggers(events: Mapping[str, str]) -> list[str]:
    return [
        f"CREATE TRIGGER {name} {event}\nBEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END"
        for name, event in events.items()
    ]


def _updates_and_deletes(tables: Sequence[str]) -> dict[str, str]:
    events = product(tables, ("UPDATE", "DELETE"))
    return {f"{table}_no_{action.lower()}": f"BEFORE {action} ON {table}" for table, action in events}


def _postgresql_triggers(tables: Sequence[str]) -> list[str]:
    return [
        f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}\n"
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        for table in tables
    ]


_TABLES = (
    """CREATE TABLE revision (
    seq BIGINT PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    test_id TEXT NOT NULL,
    record_id TEXT NOT NULL,
    kind TEXT NOT NULL,
    parents TEXT NOT NULL,
    changes TEXT NOT NULL,
    author TEXT NOT NULL,
    written TEXT NOT NULL,
    reason TEXT NOT NULL,
    batch TEXT NOT NULL
)""",
    # With the id in it, a sync compares two databases without reading their rows.
    "CREATE INDEX revision_by_test ON revision (test_id, seq, id)",
    "CREATE INDEX revision_by_kind ON revision (kind, seq)",
    "CREATE TABLE seal (seq BIGINT PRIMARY KEY, chain TEXT NOT NULL)",
)
_SQLITE_1 = (*_for_sqlite(_TABLES), *_sqlite_triggers(_updates_and_deletes(("revision", "seal"))))
_POSTGRESQL_1 = (
    *_TABLES,
    "CREATE TABLE fieldlog_format (version INTEGER PRIMARY KEY)",
    "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql\n"
    "AS $$ BEGIN RAISE EXCEPTION 'the journal is append-only'; END $$",
    *_postgresql_triggers(("revision", "seal")),
)

# These two tables describe one database, and are never synced.
_LOCAL_TABLES = (
    """CREATE TABLE sync_arrival (
    seq BIGINT PRIMARY KEY,
    first_seq BIGINT NOT NULL,
    id TEXT NOT NULL,
    author TEXT NOT NULL,
    computer TEXT NOT NULL,
    written TEXT NOT NULL
)""",
    "CREATE TABLE sync_limit (seq BIGINT PRIMARY KEY, tests TEXT NOT NULL)",
)
_LOCAL_NAMES = ("sync_arrival", "sync_limit")
_SQLITE_GUARDS_2 = {
    **_updates_and_deletes(_LOCAL_NAMES),
    # REPLACE deletes the row in its way without firing a DELETE trigger.
    "revision_no_replace": "BEFORE INSERT ON revision\n"
    "WHEN EXISTS (SELECT 1 FROM revision WHERE seq = NEW.seq OR id = NEW.id)",
    **{
        f"{table}_no_replace": f"BEFORE INSERT ON {table}\nWHEN EXISTS (SELECT 1 FROM {table} WHERE seq = NEW.seq)"
        for table in ("seal", *_LOCAL_NAMES)
    },
}
_SQLITE_2 = (*_for_sqlite(_LOCAL_TABLES), *_sqlite_triggers(_SQLITE_GUARDS_2))
# PostgreSQL has no REPLACE, and its upserts and MERGE fire the UPDATE and DELETE triggers.
_POSTGRESQL_2 = (
    *_LOCAL_TABLES,
    *_postgresql_triggers(_LOCAL_NAMES),
    # Whoever could read or add revisions gets the same right to the new tables.
    """DO $$ DECLARE given record; BEGIN
FOR given IN SELECT grantee, privilege_type FROM pg_class, aclexplode(relacl)
    WHERE oid = 'revision'::regclass AND privilege_type IN ('SELECT', 'INSERT')
LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON sync_arrival, sync_limit TO '
        || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
END LOOP; END $$""",
)

# Step n, counted from 1, takes a database from format n - 1 to format n: its statements for each engine.
STEPS: list[Mapping[str, Sequence[str]]] = [
    {"sqlite": _SQLITE_1, "postgresql": _POSTGRESQL_1},
    {"sqlite": _SQLITE_2, "postgresql": _POSTGRESQL_2},
    # New kinds and fields need no SQL. The number alone keeps older versions from misreading them.
    {"sqlite": (), "postgresql": ()},
]


def current_format() -> int:
    return len(STEPS)


def statements(engine: str, version: int, target: int | None = None) -> list[str]:
    """Returns the SQL that takes a database from this format to `target`, by default the current one."""
    return [statement for step in STEPS[version:target] for statement in step[engine]]
