"""What this computer remembers of each place that it has synced with. No password is kept."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fieldlog.errors import UserError
from fieldlog.files import data_folder, write_bytes
from fieldlog.i18n import _
from fieldlog.journal import address
from fieldlog.journal.store import file_of


class Place(NamedTuple):
    address: str
    tests: frozenset[str] | None  # the ids of the only tests that it may get; None for all
    databases: frozenset[str]  # ours that were synced with it
    stores_limit: bool  # whether the database there holds the choice of tests itself


def remembered(other: str | Path) -> Place | None:
    """Returns None for a new place. An unreadable memory is an error, since it may have limited the tests."""
    path = _path(other)
    try:
        return _read(path)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError):
        message = _("{path} cannot be read, so it is not known which tests this place may get. {advice}")
        raise UserError(message.format(path=path, advice=choosing_advice())) from None


def known_places() -> list[Place]:
    """Returns the places that this computer has synced with, latest first."""
    found = []
    for path in _folder().glob("*.json"):
        with suppress(OSError, ValueError):
            found.append((path.stat().st_mtime_ns, _read(path)))
    return [place for _time, place in sorted(found, key=lambda each: -each[0])]


def remember(other: str | Path, tests: frozenset[str] | None, database: str, *, stores_limit: bool) -> None:
    databases = {database}
    with suppress(OSError, ValueError):
        databases |= _read(_path(other)).databases
    saved = {
        "address": str(file_of(other) or address.storable(str(other))),
        "tests": None if tests is None else sorted(tests),
        "databases": sorted(databases),
        "stores_limit": stores_limit,
    }
    write_bytes(_path(other), json.dumps(saved, indent=2).encode(), make_folder=True)


def choosing_advice() -> str:
    return _("Choose the tests: --test NAME or --all, or “What to sync” in the UI.")


def _folder() -> Path:
    return data_folder() / "syncs"


def _path(other: str | Path) -> Path:
    """Each place has its own file, however its address is spelled, so two syncs at once do not collide."""
    file = file_of(other)
    key = os.path.normcase(os.path.realpath(file)) if file else address.server_key(str(other))
    return _folder() / f"{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:32]}.json"


def _read(path: Path) -> Place:
    match json.loads(path.read_bytes()):
        case {"address": str(place), "tests": None | list() as tests, "databases": list(databases), **more}:
            chosen = None if tests is None else frozenset(map(str, tests))
            return Place(place, chosen, frozenset(map(str, databases)), more.get("stores_limit") is True)
    raise ValueError("not a remembered place")
