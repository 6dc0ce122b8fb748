"""The numbered steps from an empty database to the current format. A released step never changes."""

from collections.abc import Mapping, Sequence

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
_SQLITE_GUARDS = {
    f"{table}_no_{action.lower()}": f"BEFORE {action} ON {table}"
    for table in ("revision", "seal")
    for action in ("UPDATE", "DELETE")
}
_SQLITE_1 = (
    # Only INTEGER makes the key SQLite's own row id.
    *(statement.replace("BIGINT", "INTEGER") for statement in _TABLES),
    *(
        f"CREATE TRIGGER {name} {event}\nBEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END"
        for name, event in _SQLITE_GUARDS.items()
    ),
)
_POSTGRESQL_1 = (
    *_TABLES,
    "CREATE TABLE fieldlog_format (version INTEGER PRIMARY KEY)",
    "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql\n"
    "AS $$ BEGIN RAISE EXCEPTION 'the journal is append-only'; END $$",
    *(
        f"CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}\n"
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        for table in ("revision", "seal")
    ),
)

# Step n, counted from 1, takes a database from format n - 1 to format n: its statements for each engine.
STEPS: list[Mapping[str, Sequence[str]]] = [{"sqlite": _SQLITE_1, "postgresql": _POSTGRESQL_1}]


def current_format() -> int:
    return len(STEPS)


def statements(engine: str, version: int) -> list[str]:
    """What takes a database of this format to the current one."""
    return [statement for step in STEPS[version:] for statement in step[engine]]
