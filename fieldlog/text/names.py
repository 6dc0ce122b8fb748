"""Comparing and showing the text that users type."""

import re
import unicodedata
from functools import lru_cache

# Cyrillic letters that look like Latin ones in either case, and the dashes that word processors substitute.
_LOOK_ALIKES = str.maketrans("авеёкмнорстухіѕј–—−‑", "abeekmhopctyxisj----")
_ALPHABET = str.maketrans({"ґ": "г\uffff", "ё": "е", "є": "е\uffff", "і": "и\ufffe", "ї": "и\uffff"})
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Returns a key that is equal for names that differ only in case, spacing or look-alike letters."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().translate(_LOOK_ALIKES).split())


def in_a_sentence(label: str) -> str:
    """Returns a label without its opening capital. An abbreviation keeps its capitals."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def alphabetical(name: str) -> list[str | int]:
    """A sort key that puts ґ, є, ё, і and ї where their alphabets do, and "Site 2" before "Site 10"."""
    parts = re.split(r"([0-9]{1,18})", name.casefold().translate(_ALPHABET))
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def printable(text: str) -> str:
    """The text with each control character, other than tab and newline, made a visible mark."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def one_line(text: str) -> str:
    """Returns `printable` text on one line, for a table cell or a title."""
    return printable(text).replace("\n", " ").replace("\t", " ")
