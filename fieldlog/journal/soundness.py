"""Whether a database is whole enough to vouch for, as an act does."""

from contextlib import closing, suppress
from itertools import chain

from fieldlog.errors import StorageError
from fieldlog.i18n import _
from fieldlog.journal import audit, backups
from fieldlog.journal.database import DamagedDatabase, Database
from fieldlog.journal.store import open_database


def refuse_unsound(database: Database) -> None:
    """Raises DamagedDatabase unless the pages, hashes, seals and triggers are all as they were saved."""
    if finding := next(chain(list(audit.storage_findings(database)), audit.structure_findings(database)), ""):
        message = _(
            "{path} is damaged or was altered, so no act can be made from it. {finding} "
            "Run `fieldlog verify`, then mend it with `fieldlog restore`."
        )
        raise DamagedDatabase(message.format(path=database.location, finding=finding))


def fuller_backups(database: Database) -> list[str]:
    """Returns a warning for each automatic backup beside the file that holds revisions which the file lacks."""
    if database.path is None:
        return []
    warnings, accounted = [], audit.revision_ids(database)
    for each in reversed(backups.automatic(backups.folder_of(database.path))):
        with suppress(StorageError), closing(open_database(each.path, create=False, upgrade=False)) as backup:
            if lacking := audit.revision_ids(backup) - accounted:
                accounted |= lacking
                message = _(
                    "The backup {path} holds revisions that the database lacks: {count}. "
                    "An older copy may have been put in its place. `fieldlog restore` adds them."
                )
                warnings.append(message.format(path=each.path, count=len(lacking)))
    return warnings
