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


def remembered(other: str | Path) -> Place | None:
    """Refuses to guess if the memory is unreadable, since it may have kept tests from a customer."""
    path = _path(other)
    try:
        return _read(path)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError):
        message = _("{path} cannot be read, so it is not known which tests this place may get. {advice}")
        raise UserError(message.format(path=path, advice=choosing_advice())) from None


def known_places() -> list[Place]:
    """Latest first."""
    found = []
    for path in _folder().glob("*.json"):
        with suppress(OSError, ValueError):
            found.append((path.stat().st_mtime_ns, _read(path)))
    return [place for _time, place in sorted(found, key=lambda each: -each[0])]


def remember(other: str | Path, tests: frozenset[str] | None, database: str) -> None:
    databases = {database}
    with suppress(OSError, ValueError):
        databases |= _read(_path(other)).databases
    saved = {
        "address": str(file_of(other) or address.storable(str(other))),
        "tests": None if tests is None else sorted(tests),
        "databases": sorted(databases),
    }
    write_bytes(_path(other), json.dumps(saved, indent=2).encode(), make_folder=True)


def choosing_advice() -> str:
    return _("Choose the tests: --test NAME or --all, or “What to sync” in the UI.")


def _folder() -> Path:
    return data_folder() / "syncs"


def _path(other: str | Path) -> Path:
    """A file for each place, however its address is spelled, so that two syncs at once forget nothing."""
    file = file_of(other)
    key = os.path.normcase(os.path.realpath(file)) if file else address.server_key(str(other))
    return _folder() / f"{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:32]}.json"


def _read(path: Path) -> Place:
    match json.loads(path.read_bytes()):
        case {"address": str(place), "tests": None | list() as tests, "databases": list(databases)}:
            chosen = None if tests is None else frozenset(map(str, tests))
            return Place(place, chosen, frozenset(map(str, databases)))
    raise ValueError("not a remembered place")
