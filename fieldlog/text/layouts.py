"""Text typed with the keyboard in the wrong layout: `dxthf` for `вчера`."""

from functools import lru_cache

from fieldlog.text.names import name_key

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
