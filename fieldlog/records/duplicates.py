"""Telling one event that was logged twice from two events."""

import hashlib

from fieldlog.i18n import N_
from fieldlog.records.base import Name, Record
from fieldlog.records.revision import Revision, new_id

_ORIGIN_DIGITS = 8


class Pairing(Record):
    """Someone's ruling on a likely duplicate. If the two are the `same`, `other` was voided with it."""

    KIND = "pairing"
    LABEL = N_("Ruling on a duplicate")
    EVIDENCE = False

    kept: Name
    other: Name
    same: bool


def new_batch(place: str) -> str:
    """The id of one save. Its end stands for the computer and database, without naming them."""
    return new_id() + hashlib.sha256(place.encode(errors="replace")).hexdigest()[:_ORIGIN_DIGITS]


def origin(revision: Revision) -> tuple[str, str]:
    """Equal for what one person wrote in one place, and so presumably knew of."""
    return revision.author, revision.batch[-_ORIGIN_DIGITS:]
