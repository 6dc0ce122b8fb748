"""Reading and appending revisions inside a transaction.

Queries select a class's columns, because an object for each row would make a long log slow to load.
"""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection
from sqlmodel import bindparam, col, desc, func, insert, select

from fieldlog.errors import DamagedDatabase
from fieldlog.i18n import _
from fieldlog.journal.tables import JournalTable, RevisionRow, SealRow, add, fetch
from fieldlog.records.revision import Revision
from fieldlog.records.settings import Settings

_CHUNK = 2000
_MOST_ROWS = 2**62
_SEQ, _TEST_ID = col(RevisionRow.seq), col(RevisionRow.test_id)
_COLUMNS = [getattr(RevisionRow, name) for name in Revision._fields]
_SINCE = select(*_COLUMNS).where(RevisionRow.seq > bindparam("since")).order_by(_SEQ)
_OF_TEST = _SINCE.where(RevisionRow.test_id == bindparam("test"))
_OF_SETTINGS = _SINCE.where(RevisionRow.kind == Settings.KIND)
_NUMBERED = select(*[_SEQ, *_COLUMNS]).order_by(_SEQ)
_SEALS = select(SealRow.seq, SealRow.chain)
_LAST_SEAL = _SEALS.order_by(desc(SealRow.seq)).limit(1)
_CHAIN_AT = select(SealRow.chain).where(SealRow.seq == bindparam("seq"))


class Seal(NamedTuple):
    """A hash that covers the ids of all rows of one database up to `seq`."""

    seq: int = 0
    chain: str = ""


def last_seq(connection: Connection, table: type[JournalTable] = RevisionRow) -> int:
    """Returns the number of the table's last row, or 0 if it is empty."""
    seq: int = fetch(connection, select(func.max(table.seq)))[0] or 0
    return seq


def last_seal(connection: Connection) -> Seal:
    found = fetch(connection, _LAST_SEAL)
    return Seal(*found[0]) if found else Seal()


def continues(connection: Connection, seal: Seal) -> bool:
    """Whether this database grew from the one that had `seal`."""
    return not seal.seq or seal.chain in fetch(connection, _CHAIN_AT, seq=seal.seq)


def seals(connection: Connection) -> list[Seal]:
    return list(map(Seal._make, fetch(connection, _SEALS.order_by(col(SealRow.seq)))))


def count(connection: Connection, table: type[JournalTable] = RevisionRow) -> int:
    return int(fetch(connection, select(func.count()).select_from(table))[0])


def of_test(connection: Connection, test_id: str, since: int = 0) -> list[Revision]:
    return list(map(Revision._make, fetch(connection, _OF_TEST, test=test_id, since=since)))


def of_settings(connection: Connection, since: int = 0) -> list[Revision]:
    return list(map(Revision._make, fetch(connection, _OF_SETTINGS, since=since)))


def between(connection: Connection, first: int, last: int) -> list[Revision]:
    """Returns the revisions in the rows from `first` to `last`, both included."""
    return list(
        map(Revision._make, fetch(connection, _SINCE.where(RevisionRow.seq <= last), since=first - 1))
    )


def latest_written(connection: Connection, limit: int) -> Sequence[str]:
    """Returns when the last rows were written, the last to arrive first."""
    return fetch(connection, select(RevisionRow.written).order_by(desc(_SEQ)).limit(limit))


def numbered(connection: Connection) -> Iterator[tuple[int, Revision]]:
    """Yields every revision with its `seq`, in order, a few in memory at a time."""
    page = fetch(connection, _NUMBERED.limit(_CHUNK))
    while page:
        yield from ((row[0], Revision._make(row[1:])) for row in page)
        reached = max(row[0] for row in page)
        # In a damaged file the rows can be out of order, and the same ones could come back for ever.
        following = fetch(connection, _NUMBERED.where(RevisionRow.seq > reached).limit(_CHUNK))
        page = [row for row in following if row[0] > reached]


def ids(connection: Connection, test_ids: Collection[str] | None = None) -> set[str]:
    """Returns the ids of the revisions of these tests, or of all."""
    query = select(RevisionRow.id)
    if test_ids is None:
        return set(fetch(connection, query))
    return {key for chunk in _chunks(test_ids) for key in fetch(connection, query.where(_TEST_ID.in_(chunk)))}


def with_ids(connection: Connection, revision_ids: Collection[str]) -> list[Revision]:
    """Returns these revisions in the order in which they arrived here."""
    query = _NUMBERED.where(col(RevisionRow.id).in_(bindparam("ids", expanding=True)))
    found = {row[0]: row[1:] for ids in _chunks(revision_ids) for row in fetch(connection, query, ids=ids)}
    return [Revision._make(found[seq]) for seq in sorted(found)]


def by_test(
    connection: Connection, aggregate: ColumnElement[Any], test_ids: Collection[str] | None
) -> dict[str, Any]:
    """Returns the value of an SQL aggregate over each test's revisions, for these tests or all."""
    query = select(_TEST_ID, aggregate).group_by(_TEST_ID)
    return dict(fetch(connection, query if test_ids is None else query.where(_TEST_ID.in_(test_ids))))


def tests_changed(connection: Connection, since: int) -> set[str]:
    return set(fetch(connection, select(_TEST_ID).where(RevisionRow.seq > since)))


def last_saves(connection: Connection, author: str, since: str) -> dict[str, str]:
    """Returns by test the id of this author's last save, of those written at `since` or later."""
    query = select(_TEST_ID, func.max(RevisionRow.batch)).group_by(_TEST_ID)
    return dict(
        fetch(connection, query.where(RevisionRow.author == author, col(RevisionRow.written) >= since))
    )


def of_kinds(connection: Connection, kinds: Collection[str], since: int) -> list[Revision]:
    query = _SINCE.where(col(RevisionRow.kind).in_(kinds))
    return list(map(Revision._make, fetch(connection, query, since=since)))


def tests_holding(connection: Connection, kind: str) -> set[str]:
    return set(fetch(connection, select(_TEST_ID).where(RevisionRow.kind == kind)))


def next_chain(previous: str, revision_ids: Iterable[str]) -> str:
    return hashlib.sha256("\n".join((previous, *revision_ids)).encode()).hexdigest()


def append(connection: Connection, revisions: Sequence[Revision]) -> Seal:
    """Adds revisions and their seal, under the write lock. Returns the last seal."""
    seal = last_seal(connection)
    if not revisions:
        return seal
    if not (isinstance(seal.chain, str) and isinstance(seal.seq, int) and seal.seq < _MOST_ROWS):
        raise DamagedDatabase(
            _("The note of the last save is damaged. Run `fieldlog verify`, then restore a backup.")
        )
    # If the last rows were deleted, numbering on from the seal leaves a gap that `verify` reports.
    start = max(last_seq(connection), seal.seq)
    _insert(connection, enumerate(revisions, start + 1))
    seal = Seal(start + len(revisions), next_chain(seal.chain, (revision.id for revision in revisions)))
    add(connection, SealRow(seq=seal.seq, chain=seal.chain))
    return seal


def copy_all(source: Connection, empty: Connection, tables: Iterable[type[JournalTable]]) -> None:
    """Copies the revisions and these tables row for row, so the copy shows any damage that the source has."""
    _insert(empty, numbered(source))
    for table in tables:
        for chunk in _chunks(source.execute(select(table)).mappings()):
            empty.execute(insert(table), chunk)


def _insert(connection: Connection, revisions: Iterable[tuple[int, Revision]]) -> None:
    for chunk in _chunks(revisions):
        connection.execute(insert(RevisionRow), [dict(each._asdict(), seq=seq) for seq, each in chunk])


def _chunks(items: Iterable[Any]) -> Iterator[list[Any]]:
    rest = iter(items)
    while chunk := list(islice(rest, _CHUNK)):
        yield chunk
