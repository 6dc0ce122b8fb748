"""Tells whoever opens a database what other people's syncs have put into it since they last looked.

The database lists the syncs. Which of them were read is kept on the reader's computer, so that
nobody can mark them read for someone else, and so that reading needs no right to write.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from fieldlog.errors import StorageError, UserError
from fieldlog.files import data_folder, write_bytes
from fieldlog.journal.database import DAMAGE
from fieldlog.journal.local import arrivals_after
from fieldlog.journal.store import Journal
from fieldlog.journal.tables import Arrival

# One id is kept for each reading, which marks that sync and all before it in its database.
_READINGS_KEPT = 1000


def unread(journal: Journal) -> list[Arrival]:
    """Returns the syncs into this database that have not been shown on this computer, oldest first."""
    try:
        return arrivals_after(journal.database, set(_read_ids()))
    except StorageError:  # the caller's own work will meet it and report it
        return []


def mark_read(arrivals: Sequence[Arrival]) -> None:
    """If the mark cannot be stored, the news is simply shown again."""
    if arrivals:
        ids = [*_read_ids(), str(arrivals[-1].id)][-_READINGS_KEPT:]
        with suppress(UserError):
            write_bytes(_path(), "\n".join(ids).encode(), make_folder=True)


def news_text(journal: Journal, arrivals: Sequence[Arrival]) -> str:
    """Returns who synced, any verdict that changed, and what arrived; empty if a test cannot be read."""
    from fieldlog.sync.arrivals_text import (
        described,  # it loads the assessment, which most openings do not need
    )

    try:
        return described(journal, arrivals)
    except (*DAMAGE, StorageError):
        return ""


def tell_on_opening(journal: Journal, show: Callable[[str], None]) -> None:
    if (arrivals := unread(journal)) and (text := news_text(journal, arrivals)):
        show(f"{text}\n")
        mark_read(arrivals)


def _path() -> Path:
    return data_folder() / "syncs-read.txt"


def _read_ids() -> list[str]:
    try:
        return _path().read_text(encoding="utf-8", errors="replace").split()
    except OSError:
        return []
