"""Long lists as one short text, so that loading a test need not decode them."""

import base64
import hashlib
import json
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

from fieldlog.errors import StorageError
from fieldlog.i18n import _

T = TypeVar("T")

_MOST_BYTES = 256 * 2**20


def pack(value: object) -> str:
    return base64.b64encode(zlib.compress(_encoded(value))).decode()


def unpack(text: str, build: Callable[[Any], T]) -> T:
    """Returns what `build` makes of the packed value."""
    try:
        return build(json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES)))
    except (ValueError, TypeError, LookupError, RecursionError, zlib.error):
        message = _("A stored panel log cannot be read. Run `fieldlog verify`, then restore a backup.")
        raise StorageError(message) from None


def fingerprint(*parts: object) -> str:
    """Returns a hash that is the same on every computer. It has the length of a record's id."""
    return hashlib.sha256(_encoded(parts)).hexdigest()[:32]


def _encoded(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()
