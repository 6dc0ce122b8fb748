"""The public Python API: read a test's status. It returns the documents that `status --json` prints.

It never upgrades a database, since that would lock older versions out without a word to anyone.
"""

from datetime import datetime
from pathlib import Path

from fieldlog.assessment.assess import assess
from fieldlog.errors import UserError
from fieldlog.journal.store import Journal
from fieldlog.views.status_json import StatusJson, status_json

__all__ = ["UserError", "status", "statuses"]


def status(name: str, *, db: str | Path | None = None, at: datetime | None = None) -> StatusJson:
    """One test, as of `at` or now. An `at` without an offset is refused, not guessed."""
    with Journal(db, create=False, upgrade=False) as journal:
        return status_json(assess(journal.find(name), _aware(at)))


def statuses(*, db: str | Path | None = None, at: datetime | None = None) -> list[StatusJson]:
    """Every test, by name."""
    with Journal(db, create=False, upgrade=False) as journal:
        return [status_json(assess(log, _aware(at))) for log in journal.logs()]


def _aware(at: datetime | None) -> datetime | None:
    if at is not None and at.utcoffset() is None:
        raise ValueError("`at` needs a time zone")
    return at
