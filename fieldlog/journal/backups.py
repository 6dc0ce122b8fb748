"""Copies of a database: on request, automatically after saving, and before a migration."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from fieldlog.files import data_folder, replacing
from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.sqlite import connect, file_uri
from fieldlog.records.revision import Revision
from fieldlog.text import times

# Up to this size a copy is too quick to notice, so nearly every save is followed by one.
SMALL_BYTES = 2 * 2**20
SMALL_INTERVAL = timedelta(seconds=2)
LARGE_INTERVAL = timedelta(hours=1)
DAYS_KEPT = 10
MONTHS_KEPT = 12

_STAMP = "%Y-%m-%dT%H%M%SZ"
_AUTOMATIC = re.compile(r"auto-(\d{4}-\d\d-\d\dT\d{6}Z)-(\d+)\.db")
_ABANDONED_SECONDS = 86400


class Automatic(NamedTuple):
    """An automatic backup. The time and size are read from its file name."""

    time: datetime
    size: int  # in revisions
    path: Path


def folder_of(path: Path | None) -> Path:
    """Returns the folder of backups: beside a database file, or in the data folder for a server."""
    return path.with_name(f"{path.name}.backups") if path else data_folder() / "server.backups"


def unused_name(folder: Path, purpose: str) -> Path:
    stem = f"{purpose}-{times.utc_now():{_STAMP}}"
    path, number = folder / f"{stem}.db", 1
    while path.exists():
        number += 1
        path = folder / f"{stem}-{number}.db"
    return path


def write(database: Database, path: Path, *, make_folder: bool = False) -> None:
    with replacing(path, make_folder=make_folder) as scratch:
        database.copy_to(scratch)


def before_upgrade(database: Database) -> Path:
    """Returns the path of a new copy in the database's present format."""
    path = unused_name(folder_of(database.path), f"format-{database.format}")
    write(database, path, make_folder=True)
    return path


def automatic(folder: Path) -> list[Automatic]:
    """Returns the automatic backups in this folder, oldest first."""
    found = []
    for path in folder.glob("auto-*.db"):
        if match := _AUTOMATIC.fullmatch(path.name):
            with suppress(ValueError):
                taken = datetime.fromisoformat(match[1].replace("-", ""))
                found.append(Automatic(taken, int(match[2]), path))
    return sorted(found)


def rotate(database: Database, *, closing_down: bool) -> None:
    """Makes an automatic backup if one is due, then deletes the expired ones whose rows it holds."""
    assert database.path
    folder, now = folder_of(database.path), times.utc_now()
    earlier = automatic(folder)
    small = database.path.stat().st_size <= SMALL_BYTES
    interval = SMALL_INTERVAL if small else LARGE_INTERVAL
    recent = [each for each in earlier if timedelta(0) <= now - each.time < interval]
    if recent and not (closing_down and small):
        return
    with database.transaction() as connection:
        size = rows.last_seq(connection)
    if recent and recent[-1].size == size:
        return
    path = folder / f"auto-{now:{_STAMP}}-{size}.db"
    write(database, path, make_folder=True)
    for each in _expired(earlier, now):
        if _holds_all(path, each.path):
            each.path.unlink(missing_ok=True)
    for scratch in folder.glob(".fieldlog-*.part"):  # left by a killed process
        if time.time() - scratch.stat().st_mtime > _ABANDONED_SECONDS:
            scratch.unlink()


def _expired(earlier: list[Automatic], now: datetime) -> Iterator[Automatic]:
    """Yields all of today's backups, and the older ones that are not the last of a recent day or month."""
    others = [each for each in earlier if each.time.date() != now.date()]
    daily = list({each.time.date(): each for each in others}.values())
    monthly = list({(each.time.year, each.time.month): each for each in others}.values())
    kept = {*daily[-(DAYS_KEPT - 1) :], *monthly[-MONTHS_KEPT:]}
    return (each for each in earlier if each not in kept)


def _holds_all(new: Path, old: Path) -> bool:
    """Whether the new backup has every row of the old one, which may otherwise be that row's only sound copy."""
    same = " AND ".join(f"ours.{name} = theirs.{name}" for name in Revision._fields)
    lacking = (
        f"SELECT 1 FROM old.revision theirs WHERE NOT EXISTS (SELECT 1 FROM main.revision ours WHERE {same})"
    )
    try:
        with closing(connect(new, "mode=ro")) as copy:
            copy.execute("ATTACH ? AS old", (file_uri(old, "mode=ro"),))
            return not copy.execute(lacking).fetchone()
    except (sqlite3.Error, UnicodeError):
        return False
