"""Text typed with the keyboard in the wrong layout: `dxthf` for `вчера`."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

from fieldlog.text.names import name_key

T = TypeVar("T")

_LATIN = "`qwertyuiop[]asdfghjkl;'zxcvbnm,./~{}:\"<>"
_RUSSIAN = "ёйцукенгшщзхъфывапролджэячсмитьбю.ёхъжэбю"
_UKRAINIAN = "'йцукенгшщзхїфівапролджєячсмитьбю.'хїжєбю"
_TO_CYRILLIC = [dict(zip(map(ord, _LATIN), keys, strict=True)) for keys in (_RUSSIAN, _UKRAINIAN)]
_TO_LATIN = {
    ord(letter): key
    for keys in (_RUSSIAN, _UKRAINIAN)
    for key, letter in reversed(list(zip(_LATIN, keys, strict=True)))
    if letter.isalpha()
}


@lru_cache(maxsize=256)
def in_any_layout(text: str) -> tuple[str, ...]:
    """Returns the text in lower case, then what the same keys type in the other layouts."""
    typed = text.lower()
    return tuple(dict.fromkeys((typed, *(typed.translate(table) for table in (*_TO_CYRILLIC, _TO_LATIN)))))


def search_keys(query: str) -> tuple[str, ...]:
    """Returns the `name_key` of each reading of a search, as typed first.

    Use the first key that finds anything, so that a search typed rightly gets no stray results.
    """
    return tuple(dict.fromkeys(map(name_key, in_any_layout(query))))


def best_matches(query: str, items: Iterable[T], name: Callable[[T], str]) -> list[T]:
    """Returns the items whose names hold every word of the query, in any layout, the best first.

    For `school 5` that is “School 5”, then “School No. 5”, “School No. 51” and “Preschool No. 15”.
    """
    named = [(item, _words(name(item))) for item in items]
    for reading in in_any_layout(query):
        typed = _words(reading)
        found = [(item, words) for item, words in named if all(each in "".join(words) for each in typed)]
        if found:
            return [item for item, words in sorted(found, key=lambda pair: _distance(typed, pair[1]))]
    return []


def _words(text: str) -> list[str]:
    """Keyboards and word processors write the Ukrainian apostrophe in three ways."""
    return [name_key(word) for word in text.replace("’", "'").replace("ʼ", "'").split()]


def _distance(typed: list[str], words: list[str]) -> tuple[bool, int, int, bool]:
    """Of two names that hold the typed words, the one with the smaller distance was more likely meant."""
    whole, text = "".join(words), "".join(typed)
    inside_words = sum(not any(word.startswith(each) for word in words) for each in typed)
    parts_of_numbers = sum(each.isdigit() and each not in words for each in typed)
    return whole != text, inside_words, parts_of_numbers, not whole.startswith(text)
