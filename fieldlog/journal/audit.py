"""Looks for damage and alteration in what is stored."""

from collections import deque
from collections.abc import Collection, Iterator

from sqlalchemy import Connection

from fieldlog.i18n import _
from fieldlog.journal import local, rows
from fieldlog.journal.database import DAMAGE, Database
from fieldlog.journal.intake import Fault, history_faults
from fieldlog.records.merge import matches_hash
from fieldlog.records.revision import Revision
from fieldlog.text.names import one_line


def storage_findings(database: Database) -> Iterator[str]:
    """Yields a sentence for damaged pages, edited rows, and rows that were removed, added or rehashed."""
    try:
        with database.transaction() as connection:
            for fault in database.storage_faults(connection):
                yield _("The file is damaged: {detail}.").format(detail=fault[:200])
        with database.transaction() as connection:
            yield from _row_findings(connection)
            if (arrived := local.last_arrived_seq(database, connection)) > rows.last_seal(connection).seq:
                yield _count_finding(rows.count(connection), arrived)
    except DAMAGE:
        yield unreadable()


def history_findings(database: Database, test_id: str) -> list[str]:
    with database.transaction() as connection:
        revisions = rows.of_test(connection, test_id)
    faults = list(history_faults(revisions))
    edited = {revision.record_id for revision in revisions if not matches_hash(revision)} if faults else ()
    return [str(fault) for fault in faults if fault.record_id not in edited]  # those are reported as edited


def count_findings(database: Database) -> Iterator[str]:
    """A quick check that compares the number of rows with the last seal."""
    with database.transaction() as connection:
        held, sealed = rows.count(connection), rows.last_seal(connection).seq
        sealed = max(sealed, local.last_arrived_seq(database, connection))
    if held != sealed:
        yield _count_finding(held, sealed)


def _count_finding(held: int, sealed: int) -> str:
    return _("Revisions saved: {sealed}; found: {held}.").format(held=held, sealed=sealed)


def stored_tests(database: Database) -> set[str]:
    """Returns the id of every test that a row names, even if the test's own record is gone."""
    with database.transaction() as connection:
        return rows.tests_changed(connection, 0)


def tests_holding(database: Database, kind: str) -> set[str]:
    with database.transaction() as connection:
        return rows.tests_holding(connection, kind)


def revision_ids(database: Database, test_ids: Collection[str] | None = None) -> set[str]:
    with database.transaction() as connection:
        return rows.ids(connection, test_ids)


def all_revisions(database: Database) -> list[Revision]:
    with database.transaction() as connection:
        return [revision for _seq, revision in rows.numbered(connection)]


def size(database: Database) -> int:
    with database.transaction() as connection:
        return rows.count(connection)


def structure_findings(database: Database) -> Iterator[str]:
    """Reports changed triggers. If the last saves were deleted with their seals, nothing else shows it."""
    with database.transaction() as connection:
        parts = database.altered_parts(connection)
    if parts:
        message = _("Triggers, tables or indexes were changed outside fieldlog: {names}.")
        yield message.format(names=one_line(", ".join(parts))[:200])


def unreadable() -> str:
    return _("Part of the database cannot be read.")


def _row_findings(connection: Connection) -> Iterator[str]:
    seals = deque(rows.seals(connection))
    previous, ids = rows.Seal(), list[str]()
    for seq, revision in rows.numbered(connection):
        while seals and seals[0].seq < seq:
            yield from _seal_findings(previous, seals[0], ids)
            previous, ids = seals.popleft(), []
        ids.append(str(revision.id))
        if seq < 1:  # its seal covers it, but loading starts at row 1
            yield _("Record {id} was moved out of its row.").format(id=one_line(str(revision.record_id))[:64])
        if not matches_hash(revision):
            yield str(Fault("edited", revision.record_id))
    for seal in seals:
        yield from _seal_findings(previous, seal, ids)
        previous, ids = seal, []
    if ids:
        yield _("Rows at the end that fieldlog did not save: {count}.").format(count=len(ids))


def _seal_findings(previous: rows.Seal, seal: rows.Seal, ids: list[str]) -> Iterator[str]:
    span = {"first": previous.seq + 1, "last": seal.seq}
    if (missing := seal.seq - previous.seq - len(ids)) > 0:
        yield _("Revisions missing from rows {first}–{last}: {count}.").format(count=missing, **span)
    elif rows.next_chain(str(previous.chain), ids) != seal.chain:
        yield _("Rows {first}–{last} are not the ones that were saved there.").format(**span)
