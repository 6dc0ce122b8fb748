"""The databases last synced with, so that the daily sync takes one key. No password is kept."""

import json
from contextlib import suppress
from pathlib import Path

from fieldlog.errors import UserError
from fieldlog.files import data_folder, write_bytes
from fieldlog.journal import address

_KEPT = 10


def recent_syncs(location: str) -> dict[str, str]:
    """Each place, latest first, with the id of the one test that it gets, or "" for all of them."""
    return _read().get(location, {})


def remember_sync(location: str, other: str, test_id: str) -> None:
    other = address.storable(other) if address.is_server(other) else other
    everything = _read()
    earlier = [(place, test) for place, test in everything.get(location, {}).items() if place != other]
    everything[location] = dict([(other, test_id), *earlier][:_KEPT])
    with suppress(UserError):
        write_bytes(_path(), json.dumps(everything, indent=2).encode(), make_folder=True)


def _path() -> Path:
    return data_folder() / "syncs.json"


def _read() -> dict[str, dict[str, str]]:
    try:
        saved = json.loads(_path().read_bytes())
        return {ours: {place: str(test) for place, test in places.items()} for ours, places in saved.items()}
    except (OSError, ValueError, AttributeError):
        return {}
