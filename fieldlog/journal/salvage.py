"""Takes what is sound out of a damaged database. A revision that matches its hash can be trusted wherever it was found."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.intake import by_record, history_fault, is_storable
from fieldlog.journal.sqlite import connect, error_code, explain
from fieldlog.records.merge import matches_hash
from fieldlog.records.revision import Revision

_ROWS = f"SELECT seq, {', '.join(Revision._fields)} FROM revision"
_DAMAGE = (sqlite3.Error, ValueError, TypeError, MemoryError)
# No row is smaller, which bounds the search when the seals are unreadable too.
_ROW_BYTES = 200


class Remains(NamedTuple):
    revisions: list[Revision]  # as read, sound or not
    expected: int  # how many it once held, as far as can be told


def remains_on_server(database: Database) -> Remains:
    with database.transaction() as connection:
        revisions = [revision for _seq, revision in rows.numbered(connection)]
        return Remains(revisions, rows.last_seal(connection).seq)


def remains_in_file(path: Path) -> Remains:
    try:
        with closing(connect(path)) as file:
            file.text_factory = lambda raw: raw.decode(errors="replace")
            file.execute("PRAGMA writable_schema = ON")  # lets a file that was cut short be read
            file.execute("BEGIN")
            file.execute("PRAGMA user_version")
            most = path.stat().st_size // _ROW_BYTES
            expected = 0
            with suppress(*_DAMAGE):
                expected = int(file.execute("SELECT max(seq) FROM seal").fetchone()[0])
            expected = expected if 0 <= expected <= 10 * most else 0  # the seals may be damaged too
            return Remains(list(_readable(file, min(expected or most, most))), expected)
    except (sqlite3.Error, UnicodeError) as error:
        if isinstance(error, UnicodeError) or error_code(error) in ("NOTADB", "CORRUPT", "ERROR"):
            return Remains([], 0)
        raise explain(error, path) from error


def holds_revisions(path: Path) -> bool:
    """Whether the file has sound revisions, as one rebuilt with sqlite3's `.dump` has despite its blank header."""
    if not path.is_file():
        return False
    with suppress(*_DAMAGE), closing(connect(path, "immutable=1")) as file:
        return any(matches_hash(Revision._make(row[1:])) for row in file.execute(_ROWS))
    return False


def sound_part(database: Database, found: list[Revision]) -> list[Revision]:
    """Returns the revisions that the database can take: unaltered, valid, and with their parents and their test."""
    by_test: dict[str, dict[str, Revision]] = {}
    for revision in found:
        if matches_hash(revision) and is_storable(revision):
            by_test.setdefault(revision.test_id, {})[revision.id] = revision
    sound = []
    for test_id, offered in by_test.items():
        with database.transaction() as connection:
            held = {revision.id: revision for revision in rows.of_test(connection, test_id)}
        histories = map(_with_all_ancestors, by_record((held | offered).values()).values())
        usable = [revision for each in histories if each and not history_fault(each) for revision in each]
        if any(revision.record_id == test_id for revision in usable):
            sound += usable
    return sound


def _with_all_ancestors(history: list[Revision]) -> list[Revision]:
    """Drops each revision that has lost an ancestor. Of A ← B ← C ← D with B lost, only A is kept."""
    ids = {revision.id for revision in history}
    kept = [revision for revision in history if ids.issuperset(revision.parent_ids)]
    return kept if len(kept) == len(history) else _with_all_ancestors(kept)


def _readable(file: sqlite3.Connection, last: int) -> Iterator[Revision]:
    """A scan ends at the first bad page. The rows beyond it can still be asked for one by one."""
    seq = 0
    try:
        for row in file.execute(_ROWS):
            seq = int(row[0] or 0)
            yield Revision._make(row[1:])
    except _DAMAGE:
        for each in range(max(0, min(seq, last)) + 1, last + 1):
            with suppress(*_DAMAGE):
                for row in file.execute(f"{_ROWS} WHERE seq = ?", (each,)).fetchall():
                    yield Revision._make(row[1:])
