"""Merges two journals both ways. Each only gains revisions, so the order of syncs cannot matter."""

from collections.abc import Collection
from dataclasses import dataclass

from fieldlog.errors import DamagedDatabase, StorageError
from fieldlog.i18n import _
from fieldlog.journal import audit, local, rows
from fieldlog.journal.database import Database, Unavailable
from fieldlog.journal.intake import BadRevisions, Intake, admit, examine
from fieldlog.journal.store import Journal
from fieldlog.records.revision import Revision

# A file of up to this many revisions is checked whole before a sync, which takes a moment at most.
CHECKED_WHOLE = 20_000


@dataclass(frozen=True, slots=True)
class Exchange:
    received: list[Revision]
    sent: list[Revision]


def exchange(
    here: Journal, there: Journal, test_ids: Collection[str] | None = None, *, dry_run: bool = False
) -> Exchange:
    """Gives each journal the revisions that it lacks. Both directions are checked before either is written."""
    refuse_damaged(there.database)
    refuse_damaged(here.database)
    ours, theirs = here.database.fingerprints(test_ids), there.database.fingerprints(test_ids)
    differing = {key for key in ours.keys() | theirs.keys() if ours.get(key) != theirs.get(key)}
    our_ids, their_ids = (audit.revision_ids(side.database, differing) for side in (here, there))
    inward = _examined(there.database, here.database, their_ids - our_ids)
    outward = _examined(here.database, there.database, our_ids - their_ids)
    if dry_run:
        return Exchange(inward.revisions, outward.revisions)
    received = _admitted(here, inward)
    try:
        return Exchange(received, _admitted(there, outward))
    except StorageError as error:
        if not received:
            raise
        message = _("Changes received and saved here: {count}. Sending failed, so sync again later. {error}")
        trouble = error.trouble if isinstance(error, Unavailable) else error
        raise StorageError(message.format(count=len(received), error=trouble)) from None


def refuse_damaged(database: Database) -> None:
    whole = database.path is not None and audit.size(database) <= CHECKED_WHOLE
    if findings := list(audit.storage_findings(database) if whole else audit.count_findings(database)):
        raise _refusal(database, findings[0])


def _examined(source: Database, target: Database, revision_ids: set[str]) -> Intake:
    with source.transaction() as connection:
        revisions = rows.with_ids(connection, revision_ids)
    if {revision.id for revision in revisions} != revision_ids:
        raise _refusal(source, audit.unreadable())
    try:
        with target.transaction() as connection:
            return examine(connection, revisions)
    except BadRevisions as error:
        raise _refusal(source, str(error.fault)) from None


def _admitted(journal: Journal, intake: Intake) -> list[Revision]:
    if not intake.revisions:
        return []
    with journal.database.transaction(write=True) as connection:
        added = admit(connection, intake)
        local.record_arrival(connection, len(added), journal.author)
    journal.back_up_if_due()
    return added


def _refusal(database: Database, finding: str) -> DamagedDatabase:
    message = _("{path} is damaged, so nothing was synced. {finding} Run `fieldlog verify` on it.")
    return DamagedDatabase(message.format(path=database.location, finding=finding))
