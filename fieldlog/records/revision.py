"""A revision: the fields of one record that one person set at one time."""

import hashlib
import json
import secrets
import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from json.encoder import encode_basestring_ascii
from typing import Any, NamedTuple

# Set like any field, so that voiding has a history and merges.
VOIDED = "voided"
SHORT_ID = 6

_encode_values = json.JSONEncoder(
    sort_keys=True, ensure_ascii=False, separators=(",", ":"), allow_nan=False
).encode
_id_lock = threading.Lock()
_last_tick = 0


class Revision(NamedTuple):
    """Every part is text, hashed exactly as stored, so no library's spelling of a value can change an id."""

    id: str
    test_id: str
    record_id: str
    kind: str
    parents: str  # sorted ids, separated by spaces; empty for a record's first revision
    changes: str  # a JSON object of the fields that it sets
    author: str
    written: str  # ISO 8601 in UTC, by the author's clock; never used to order or merge revisions
    reason: str
    batch: str  # shared by the revisions of one save

    @property
    def parent_ids(self) -> list[str]:
        return self.parents.split()

    @property
    def values(self) -> dict[str, Any]:
        values: dict[str, Any] = json.loads(self.changes)
        return values

    def content_hash(self) -> str:
        """Hashes the parts as a compact JSON array. Every row is hashed on loading, and `json.dumps` is slower."""
        array = f"[{','.join(map(encode_basestring_ascii, self[1:]))}]"
        return hashlib.sha256(array.encode("ascii")).hexdigest()

    def sealed(self) -> "Revision":
        return Revision(self.content_hash(), *self[1:])


def encode_changes(values: Mapping[str, Any]) -> str:
    return _encode_values(values)


def ids_by_test(revisions: Iterable[Revision]) -> defaultdict[str, set[str]]:
    ids: defaultdict[str, set[str]] = defaultdict(set)
    for revision in revisions:
        ids[revision.test_id].add(revision.id)
    return ids


def digest_of(revision_ids: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(sorted(revision_ids)).encode()).hexdigest()


def new_id() -> str:
    """Globally unique, and ascending within a process, so that tied records keep the order of entry."""
    global _last_tick
    with _id_lock:
        _last_tick = max(_last_tick + 1, time.time_ns() // 1000)
        return f"{_last_tick:014x}{secrets.token_hex(9)}"


def short_id(record_id: str) -> str:
    """Returns the last 6 characters of an id, which are what users see and type."""
    return record_id[-SHORT_ID:]
