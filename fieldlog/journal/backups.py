"""Copies of a database: on request, automatically after saving, and before a migration."""

import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from fieldlog.files import data_folder, replacing
from fieldlog.journal import rows
from fieldlog.journal.database import Database
from fieldlog.journal.sqlite import connect
from fieldlog.text import times

INTERVAL = timedelta(hours=1)
# Up to this size a copy takes too little time to notice, so every session that saves leaves one.
SMALL_BYTES = 2 * 2**20
DAYS_KEPT = 10
MONTHS_KEPT = 12

_STAMP = "%Y-%m-%dT%H%M%SZ"
_AUTOMATIC = re.compile(r"auto-(\d{4}-\d\d-\d\dT\d{6}Z)-(\d+)-([0-9a-f]{12})\.db")
_ABANDONED_SECONDS = 86400


class Automatic(NamedTuple):
    """Its name tells when it was made and how far it goes."""

    time: datetime
    seal: rows.Seal
    path: Path


def folder_of(path: Path | None) -> Path:
    """Beside a database file; for a server, in the data folder."""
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


def before_migration(database: Database, version: int) -> None:
    write(database, unused_name(folder_of(database.path), f"format-{version}"), make_folder=True)


def automatic(folder: Path) -> list[Automatic]:
    """Oldest first."""
    found = []
    for path in folder.glob("auto-*.db"):
        if match := _AUTOMATIC.fullmatch(path.name):
            with suppress(ValueError):
                made = datetime.fromisoformat(match[1].replace("-", "")).astimezone(UTC)
                found.append(Automatic(made, rows.Seal(int(match[2]), match[3]), path))
    return sorted(found)


def rotate(database: Database, *, closing_down: bool) -> None:
    """Makes an automatic backup if one is due, and deletes those that it makes needless."""
    assert database.path
    folder, now = folder_of(database.path), times.utc_now()
    earlier = automatic(folder)
    recent = any(timedelta(0) <= now - each.time < INTERVAL for each in earlier)
    if recent and not (closing_down and database.path.stat().st_size <= SMALL_BYTES):
        return
    with database.transaction() as connection:
        seal = rows.last_seal(connection)
        # A backup with anything that this database lacks, as after a loss, is never deleted.
        covered = [each for each in earlier if rows.continues(connection, each.seal)]
    if any(each.seal.seq == seal.seq for each in covered):
        return
    path = folder / f"auto-{now:{_STAMP}}-{seal.seq}-{seal.chain[:12]}.db"
    write(database, path, make_folder=True)
    if needless := list(_needless(covered, now)):
        if not _is_readable(path):
            return
        for each in needless:
            each.path.unlink(missing_ok=True)
    for scratch in folder.glob(".fieldlog-*.part"):  # left by a killed process
        if time.time() - scratch.stat().st_mtime > _ABANDONED_SECONDS:
            scratch.unlink()


def _needless(earlier: list[Automatic], now: datetime) -> Iterator[Automatic]:
    """Today's are replaced by the new one. Of the rest, the last of each recent day and month stays."""
    others = [each for each in earlier if each.time.date() != now.date()]
    daily = list({each.time.date(): each for each in others}.values())
    monthly = list({(each.time.year, each.time.month): each for each in others}.values())
    kept = {*daily[-(DAYS_KEPT - 1) :], *monthly[-MONTHS_KEPT:]}
    return (each for each in earlier if each not in kept)


def _is_readable(path: Path) -> bool:
    try:
        with closing(connect(path, "mode=ro")) as copy:
            return bool(copy.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok")
    except (sqlite3.Error, UnicodeError):
        return False
