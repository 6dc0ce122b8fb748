"""Reading and appending revisions inside a transaction."""

import hashlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, insert, select

from fieldlog.errors import DamagedDatabase
from fieldlog.i18n import _
from fieldlog.journal.tables import REVISION, SEAL
from fieldlog.records.revision import Revision
from fieldlog.records.settings import Settings

_CHUNK = 2000
_MOST_ROWS = 2**62
_COLUMNS = [REVISION.c[name] for name in Revision._fields]
_SINCE = select(*_COLUMNS).where(REVISION.c.seq > bindparam("since")).order_by(REVISION.c.seq)
_OF_TEST = _SINCE.where(REVISION.c.test_id == bindparam("test"))
_OF_SETTINGS = _SINCE.where(REVISION.c.kind == Settings.KIND)
_NUMBERED = select(REVISION.c.seq, *_COLUMNS).order_by(REVISION.c.seq)
_LAST_SEQ = select(func.coalesce(func.max(REVISION.c.seq), 0))
_LAST_SEAL = select(SEAL).order_by(SEAL.c.seq.desc()).limit(1)
_CHAIN_AT = select(SEAL.c.chain).where(SEAL.c.seq == bindparam("seq"))


class Seal(NamedTuple):
    """A hash that covers the ids of all rows of one database up to `seq`."""

    seq: int = 0
    chain: str = ""


def last_seq(connection: Connection) -> int:
    seq: int = connection.execute(_LAST_SEQ).scalar_one()
    return seq


def last_seal(connection: Connection) -> Seal:
    return Seal(*connection.execute(_LAST_SEAL).first() or ())


def continues(connection: Connection, seal: Seal) -> bool:
    """Whether this database grew from the one that had `seal`."""
    return not seal.seq or connection.execute(_CHAIN_AT, {"seq": seal.seq}).scalar() == seal.chain


def seals(connection: Connection) -> list[Seal]:
    return list(map(Seal._make, connection.execute(select(SEAL).order_by(SEAL.c.seq)).all()))


def count(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(REVISION)).scalar_one()


def of_test(connection: Connection, test_id: str, since: int = 0) -> list[Revision]:
    return list(map(Revision._make, connection.execute(_OF_TEST, {"test": test_id, "since": since}).all()))


def of_settings(connection: Connection, since: int = 0) -> list[Revision]:
    return list(map(Revision._make, connection.execute(_OF_SETTINGS, {"since": since}).all()))


def between(connection: Connection, first: int, last: int) -> list[Revision]:
    """Returns the revisions in the rows from `first` to `last`, both included."""
    query = _SINCE.where(REVISION.c.seq <= last)
    return list(map(Revision._make, connection.execute(query, {"since": first - 1}).all()))


def latest_written(connection: Connection, limit: int) -> Sequence[str]:
    """Returns when the last rows were written, the last to arrive first."""
    query = select(REVISION.c.written).order_by(REVISION.c.seq.desc()).limit(limit)
    return connection.execute(query).scalars().all()


def numbered(connection: Connection) -> Iterator[tuple[int, Revision]]:
    """Yields every revision with its `seq`, in order, a few in memory at a time."""
    page = connection.execute(_NUMBERED.limit(_CHUNK)).all()
    while page:
        yield from ((row[0], Revision._make(row[1:])) for row in page)
        reached = max(row[0] for row in page)
        # In a damaged file the rows can be out of order, and the same ones could come back for ever.
        following = connection.execute(_NUMBERED.where(REVISION.c.seq > reached).limit(_CHUNK))
        page = [row for row in following if row[0] > reached]


def ids(connection: Connection, test_ids: Collection[str] | None = None) -> set[str]:
    query = select(REVISION.c.id)
    if test_ids is None:
        return set(connection.execute(query).scalars())
    queries = (query.where(REVISION.c.test_id.in_(chunk)) for chunk in _chunks(list(test_ids)))
    return {key for each in queries for key in connection.execute(each).scalars().all()}


def with_ids(connection: Connection, revision_ids: Collection[str]) -> list[Revision]:
    """Returns these revisions in the order in which they arrived here."""
    query = _NUMBERED.where(REVISION.c.id.in_(bindparam("ids", expanding=True)))
    found = {
        row[0]: Revision._make(row[1:])
        for chunk in _chunks(list(revision_ids))
        for row in connection.execute(query, {"ids": chunk}).all()
    }
    return [found[seq] for seq in sorted(found)]


def tests_changed(connection: Connection, since: int) -> set[str]:
    query = select(REVISION.c.test_id).where(REVISION.c.seq > since)
    return set(connection.execute(query).scalars())


def tests_holding(connection: Connection, kind: str) -> set[str]:
    return set(connection.execute(select(REVISION.c.test_id).where(REVISION.c.kind == kind)).scalars())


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
    connection.execute(insert(SEAL), seal._asdict())
    return seal


def copy_all(source: Connection, empty: Connection) -> None:
    """Copies row for row, so that the copy shows whatever damage the source has."""
    _insert(empty, numbered(source))
    for chunk in _chunks(seals(source)):
        empty.execute(insert(SEAL), [seal._asdict() for seal in chunk])


def _insert(connection: Connection, revisions: Iterable[tuple[int, Revision]]) -> None:
    mark = "?" if connection.dialect.paramstyle == "qmark" else "%s"
    statement = f"INSERT INTO revision (seq, {', '.join(Revision._fields)}) VALUES ({mark}{f', {mark}' * len(Revision._fields)})"
    for chunk in _chunks(revisions):
        connection.exec_driver_sql(statement, [(seq, *revision) for seq, revision in chunk])


def _chunks(items: Iterable[Any]) -> Iterator[list[Any]]:
    rest = iter(items)
    while chunk := list(islice(rest, _CHUNK)):
        yield chunk
