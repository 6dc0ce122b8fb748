"""What a database records about itself and never syncs: the syncs into it, and the tests that it may get."""

import json
import socket
from collections.abc import Collection, Container, Iterable
from datetime import UTC, datetime
from itertools import takewhile

from sqlalchemy import Connection
from sqlmodel import col, desc, select

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.tables import Arrival, RevisionRow, SyncLimit, add, fetch
from fieldlog.records.revision import Revision, new_id
from fieldlog.text import times
from fieldlog.text.names import one_line

# The first format that has these tables. A read-only database can be older.
FIRST_FORMAT = 2


class UnreadableLimit(StorageError):
    pass


def record_arrival(connection: Connection, count: int, author: str) -> None:
    """Records that the last `count` rows came by a sync. A sync into an empty database is not recorded."""
    seq = rows.last_seq(connection)
    if 0 < count < seq:
        written = times.utc_now().isoformat(timespec="seconds")
        first, computer = seq - count + 1, one_line(socket.gethostname())
        arrival = Arrival(
            seq=seq, first_seq=first, id=new_id(), author=author, computer=computer, written=written
        )
        add(connection, arrival)


def last_arrived_seq(database: Database, connection: Connection) -> int:
    """Returns the number of the last row that a sync added, or 0."""
    return rows.last_seq(connection, Arrival) if database.format >= FIRST_FORMAT else 0


def arrivals_after(database: Database, known_ids: Container[str]) -> list[Arrival]:
    """Returns the arrivals that follow the latest known one, oldest first."""
    if database.format < FIRST_FORMAT:
        return []
    latest_first = select(Arrival).order_by(desc(Arrival.seq))
    with database.transaction() as connection:
        latest = fetch(connection, latest_first.limit(1))
        every = fetch(connection, latest_first) if latest and latest[0].id not in known_ids else []
    return list(takewhile(lambda arrival: arrival.id not in known_ids, every))[::-1]


def revisions_of(database: Database, arrivals: Iterable[Arrival]) -> list[Revision]:
    with database.transaction() as connection:
        return [row for each in arrivals for row in rows.between(connection, each.first_seq, each.seq)]


def older_ids_synced_in(database: Database, since: datetime, until: datetime | None) -> dict[str, set[str]]:
    """Returns, by test, the ids of the revisions that a sync added in this period but were written before it."""
    if database.format < FIRST_FORMAT:
        return {}
    # Every `written` has this one form, so the texts sort as the times do.
    first, last = (time and time.astimezone(UTC).isoformat(timespec="seconds") for time in (since, until))
    syncs = select(Arrival.first_seq, Arrival.seq).where(col(Arrival.written) >= first)
    older = select(RevisionRow.test_id, RevisionRow.id).where(col(RevisionRow.written) < first)
    found: dict[str, set[str]] = {}
    with database.transaction() as connection:
        for added in fetch(connection, syncs.where(Arrival.written <= last) if last else syncs):
            for test_id, key in fetch(connection, older.where(col(RevisionRow.seq).between(*added))):
                found.setdefault(test_id, set()).add(key)
    return found


def sync_limit(database: Database) -> frozenset[str] | None:
    """Returns the ids of the tests that were chosen for this database, or None if it may get any."""
    if database.format < FIRST_FORMAT:
        return None
    with database.transaction() as connection:
        latest = fetch(connection, select(SyncLimit).order_by(desc(SyncLimit.seq)).limit(1))
    try:
        tests = json.loads(latest[0].tests) if latest and latest[0].tests is not None else None
        return None if tests is None else frozenset(map(str, tests))
    except (ValueError, TypeError):
        message = _("The choice of tests stored in {path} cannot be read. Give --test NAME or --all.")
        raise UnreadableLimit(message.format(path=database.location)) from None


def set_sync_limit(database: Database, test_ids: Collection[str] | None) -> None:
    """Chooses the tests that a sync may bring to this database. None allows any."""
    tests = json.dumps(None if test_ids is None else sorted(test_ids))
    with database.transaction(write=True) as connection:
        add(connection, SyncLimit(seq=rows.last_seq(connection, SyncLimit) + 1, tests=tests))
