"""Whether a database is whole: a quick look on opening it, and the full checks before an act vouches for it."""

from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import chain

from fieldlog.errors import DamagedDatabase, StorageError
from fieldlog.i18n import _
from fieldlog.journal import audit, backups, rows
from fieldlog.journal.database import Database
from fieldlog.journal.sqlite import SqliteDatabase

# Counting more rows than this would slow every command down.
_COUNTED_ON_OPENING = 100_000


def signs_of_loss(database: Database) -> Iterator[str]:
    """Yields a warning if rows were deleted, or if the file has fewer than one of its automatic backups."""
    with database.transaction() as connection:
        sealed = rows.last_seal(connection).seq
        held = rows.count(connection) if sealed <= _COUNTED_ON_OPENING else sealed
    if held < sealed:
        message = _(
            "Revisions are missing from {path}: {count}. The results may be wrong. Run `fieldlog verify`."
        )
        yield message.format(path=database.location, count=sealed - held)
    elif database.path and any(
        each.size > held for each in backups.automatic(backups.folder_of(database.path))
    ):
        yield from fuller_backups(database)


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
        with suppress(StorageError), closing(SqliteDatabase(each.path, create=False)) as backup:
            if lacking := audit.revision_ids(backup) - accounted:
                accounted |= lacking
                message = _(
                    "The backup {path} holds revisions that the database lacks: {count}. "
                    "An older copy may have been put in its place. `fieldlog restore` adds them."
                )
                warnings.append(message.format(path=each.path, count=len(lacking)))
    return warnings
