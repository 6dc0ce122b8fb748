"""From a file's bytes to its text: a byte-order mark, then strict UTF-8, then the likeliest code page.

General detectors are unsure on short or all-capital Cyrillic, so the few likely code pages are
weighed here by letter frequencies, and a close call is left to the user.
"""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.encodings import marked_encoding, unmarked_utf16

# Each with the logarithm of how likely it is before the text is seen.
CODE_PAGES = {"cp1251": 2.0, "cp1252": 0.0, "cp866": 0.0, "koi8-r": -1.0, "koi8-u": -1.0}

_SAMPLE_BYTES = 200_000
_SAMPLE_WORDS = 1000
_CLEAR_LEAD = 4.0
_KNOWN_WORD = 6.0
_NONSENSE = -12.0
_POOREST_MEAN = -5.5
# Rough shares of Russian and Ukrainian text together, of accented letters, and of signs.
_WEIGHTS = {
    sign: math.log(share)
    for share, signs in (
        (0.09, "оа"),
        (0.065, "еинт"),
        (0.045, "срвл"),
        (0.03, "кмдпуі"),
        (0.018, "яызьб"),
        (0.012, "гчй"),
        (0.007, "хжюшц"),
        (0.003, "щэфїє"),
        (0.0007, "ъёґ"),
        (0.05, "éèàäöüßáíóñç\u00a0"),
        (0.01, "âêîôûëïùúãõåæøœìòšžÿ«»№–—’“”°"),
        (0.001, "…„‘±µ²³×§€£·•½©®"),
    )
    for sign in signs
}
# What a wrong Cyrillic code page soon produces, and neither language does.
_UNSAYABLE = re.compile("[бвгджзклмнпрстфхцчшщ][йэ]|(?:^|[аеиоуыэюяіїєйь])[ьъы]|^й[^о]|[жшщ]ы|[аеиоуыэюя]{3}")
_DEFAULTS = re.compile(r"utf|unicode|us-ascii|iso-8859-1$|windows-1252", re.IGNORECASE)
_WORD = re.compile(rb"[0-9A-Za-z\x80-\xff]+")


class Decoded(NamedTuple):
    text: str
    encoding: str


class UnknownEncoding(UserError):
    """The caller adds which option names an encoding. `likeliest` is the best guess, if there is one."""

    def __init__(self, message: str, likeliest: str | None = None) -> None:
        super().__init__(message)
        self.likeliest = likeliest


def decode(
    content: bytes,
    encoding: str | None = None,
    is_known: Callable[[str], bool] = lambda _word: False,
    declared: str | None = None,
) -> Decoded:
    """Returns the text and its encoding. A reading with words that `is_known` recognises is preferred.

    What a file has `declared` is often a template's default, so it only chooses among code pages.
    """
    chosen = marked_encoding(content) or encoding or unmarked_utf16(content)
    if not chosen and _is_utf8(content):
        chosen = "utf-8"
    if not chosen and declared and not _DEFAULTS.match(declared):
        chosen = declared
    chosen = chosen or _code_page(content, is_known)
    try:
        return Decoded(content.decode(chosen).removeprefix("\ufeff"), chosen)
    except UnicodeDecodeError as error:
        message = _("Line {line} is not {encoding} text. Retype it, or save the file again as UTF-8.")
        line = content.count(b"\n", 0, error.start) + 1
        raise UnknownEncoding(message.format(line=line, encoding=chosen)) from None
    except (LookupError, ValueError):
        raise UnknownEncoding(_("“{name}” is not an encoding.").format(name=chosen)) from None


def _is_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd") - content.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    # A few broken letters among many sound ones are damage, not a code page.
    return not broken or sound > 3 * broken


def _code_page(content: bytes, is_known: Callable[[str], bool]) -> str:
    start = next(re.finditer(rb"[\x80-\xff]", content)).start()
    sample = content[max(0, start - 50) : start + _SAMPLE_BYTES]
    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()][:_SAMPLE_WORDS]
    # Code pages that give the same text are one reading, under the likeliest name.
    readings: dict[str, str] = {}
    for name in CODE_PAGES:
        readings.setdefault(b" ".join(words).decode(name, "replace"), name)

    def weigh(text: str) -> float:
        return sum(_weight(word) + _KNOWN_WORD * is_known(word) for word in text.split(" "))

    ranked = sorted(((weigh(text) + CODE_PAGES[name], name, text) for text, name in readings.items()))[::-1]
    (best, name, _text), (second, *_rest) = ranked[:2]
    signs = sum(byte > 127 for word in words for byte in word)
    if best - second >= _CLEAR_LEAD and best / signs > _POOREST_MEAN:
        # The two differ only in letters that Russian lacks, which may come after the sample.
        ukrainian = name == "koi8-r" and re.search(rb"[\xa4\xa6\xa7\xad\xb4\xb6\xb7\xbd]", content)
        return "koi8-u" if ukrainian else name
    shown = "; ".join(f"{name}: “{text[:30]}”" for _score, name, text in ranked[:3])
    raise UnknownEncoding(
        _("The file's encoding is unclear. It could be {readings}.").format(readings=shown), name
    )


def _weight(word: str) -> float:
    total = -5.0 * len(_UNSAYABLE.findall(word.lower()))
    for index, sign in enumerate(word):
        if sign.isascii():
            continue
        total += _WEIGHTS.get(sign.lower(), _NONSENSE)
        before, after = word[max(0, index - 1) : index], word[index + 1 : index + 2]
        if not sign.isalpha():
            total -= 4 * (before.isalpha() and after.isalpha() and sign not in "\u00a0’–—")
            continue
        beside_latin = any(other.isascii() and other.isalpha() for other in (before, after))
        if sign >= "Ѐ":
            total -= 4 * beside_latin + 4 * (before.isdigit() and after.isdigit())
        elif not beside_latin:
            total -= 5
        total -= 4 * (before.islower() and sign.isupper())
    return total
