"""What a database records about itself and never syncs: the syncs into it, and the tests that it may get."""

import json
import socket
from collections.abc import Collection, Container, Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, insert, select

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.tables import REVISION, SYNC_ARRIVAL, SYNC_LIMIT
from fieldlog.records.revision import Revision, new_id
from fieldlog.text import times
from fieldlog.text.names import one_line

# The first format that has these tables. A read-only database can be older.
FIRST_FORMAT = 2


class UnreadableLimit(StorageError):
    pass


class Arrival(NamedTuple):
    """One sync into this database, which added the rows from `first_seq` to `seq`."""

    seq: int
    first_seq: int
    id: str
    author: str
    computer: str
    written: str


def record_arrival(connection: Connection, count: int, author: str) -> None:
    """Records that the last `count` rows came by a sync. The first rows of a new database are not news."""
    seq = rows.last_seq(connection)
    if 0 < count < seq:
        written = times.utc_now().isoformat(timespec="seconds")
        arrival = Arrival(seq, seq - count + 1, new_id(), author, one_line(socket.gethostname()), written)
        connection.execute(insert(SYNC_ARRIVAL), arrival._asdict())


def last_arrived_seq(database: Database, connection: Connection) -> int:
    """Returns the number of the last row that a sync added, or 0."""
    if database.format < FIRST_FORMAT:
        return 0
    seq: int = connection.execute(select(func.coalesce(func.max(SYNC_ARRIVAL.c.seq), 0))).scalar_one()
    return seq


def arrivals_after(database: Database, known_ids: Container[str]) -> list[Arrival]:
    """Returns the arrivals that follow the latest known one, oldest first."""
    if database.format < FIRST_FORMAT:
        return []
    latest_first = select(SYNC_ARRIVAL).order_by(SYNC_ARRIVAL.c.seq.desc())
    with database.transaction() as connection:
        latest = connection.execute(latest_first.limit(1)).first()
        if latest is None or latest.id in known_ids:
            return []
        every = [Arrival(*row) for row in connection.execute(latest_first)]
    new = next((index for index, arrival in enumerate(every) if arrival.id in known_ids), len(every))
    return every[:new][::-1]


def revisions_of(database: Database, arrivals: Iterable[Arrival]) -> list[Revision]:
    with database.transaction() as connection:
        return [row for each in arrivals for row in rows.between(connection, each.first_seq, each.seq)]


def older_ids_synced_in(database: Database, since: datetime, until: datetime | None) -> dict[str, set[str]]:
    """Returns, by test, the ids of the revisions that a sync added in this period but were written before it."""
    if database.format < FIRST_FORMAT:
        return {}
    # Every `written` has this one form, so the texts sort as the times do.
    first, last = (time and time.astimezone(UTC).isoformat(timespec="seconds") for time in (since, until))
    arrival = SYNC_ARRIVAL.c
    syncs = select(arrival.first_seq, arrival.seq).where(arrival.written >= first)
    older = select(REVISION.c.test_id, REVISION.c.id).where(REVISION.c.written < first)
    found: dict[str, set[str]] = {}
    with database.transaction() as connection:
        for added in connection.execute(syncs.where(arrival.written <= last) if last else syncs).all():
            for test_id, key in connection.execute(older.where(REVISION.c.seq.between(*added))):
                found.setdefault(test_id, set()).add(key)
    return found


def sync_limit(database: Database) -> frozenset[str] | None:
    """Returns the ids of the tests that were chosen for this database, or None if it may get any."""
    if database.format < FIRST_FORMAT:
        return None
    with database.transaction() as connection:
        stored = connection.execute(select(SYNC_LIMIT.c.tests).order_by(SYNC_LIMIT.c.seq.desc())).scalar()
    try:
        tests = None if stored is None else json.loads(stored)
        return None if tests is None else frozenset(map(str, tests))
    except (ValueError, TypeError):
        message = _("The choice of tests stored in {path} cannot be read. Give --test NAME or --all.")
        raise UnreadableLimit(message.format(path=database.location)) from None


def set_sync_limit(database: Database, test_ids: Collection[str] | None) -> None:
    """The table is append-only like the others, and its last row is in force."""
    tests = json.dumps(None if test_ids is None else sorted(test_ids))
    with database.transaction(write=True) as connection:
        last = connection.execute(select(func.coalesce(func.max(SYNC_LIMIT.c.seq), 0))).scalar_one()
        connection.execute(insert(SYNC_LIMIT), {"seq": last + 1, "tests": tests})


def copy_all(source: Connection, empty: Connection) -> None:
    for table in (SYNC_ARRIVAL, SYNC_LIMIT):
        if found := [dict(row) for row in source.execute(select(table)).mappings()]:
            empty.execute(insert(table), found)
