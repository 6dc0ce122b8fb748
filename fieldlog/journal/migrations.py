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
    "CREATE INDEX revision_by_test ON revision (test_id, seq)",
    "CREATE INDEX revision_by_kind ON revision (kind, seq)",
    "CREATE TABLE seal (seq BIGINT PRIMARY KEY, chain TEXT NOT NULL)",
)
_SQLITE_1 = (
    # Only INTEGER makes the key SQLite's own row id.
    *(statement.replace("BIGINT", "INTEGER") for statement in _TABLES),
    *(
        f"CREATE TRIGGER {table}_no_{action.lower()} BEFORE {action} ON {table}\n"
        "BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END"
        for table in ("revision", "seal")
        for action in ("UPDATE", "DELETE")
    ),
)

# Step n, counted from 1, takes a database from format n - 1 to format n: its statements for each engine.
STEPS: list[Mapping[str, Sequence[str]]] = [{"sqlite": _SQLITE_1}]


def current_format() -> int:
    return len(STEPS)
