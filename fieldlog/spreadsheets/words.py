"""Looks headers and cells up in the vocabulary."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from fieldlog.i18n import LANGUAGES, _, in_language
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.kinds import KINDS, Kind
from fieldlog.text.calendar_words import MONTHS
from fieldlog.text.names import name_key
from fieldlog.text.units import NEEDS_A_NUMBER, UNIT_HOURS

LONGEST_HEADER = 200

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LAST_WORDS = (
    re.compile(r"(.+?)[\s,_/]+(?:in|в|у)\s+(\w+)\.?"),
    re.compile(r"(.+?)[\s,_/]+(\w+[\s.:]+\w+)\.?"),
    re.compile(r"(.+?)[\s,_/]+(\w+)\.?"),
)
_ALSO_OTHER_WORDS = ("day", "second", "час", "год")
_PIECES = ("шт", "pcs", "штук", "ед", "од")


class Meaning(NamedTuple):
    field: str  # empty for a bare "date" or "time", which belongs to whichever event needs it
    part: str = ""  # for a time: date, time or both
    telling: bool = True  # whether it tells the table's kind
    unit: float | None = None  # in hours
    remark: str = ""  # what the header said in brackets, if that was not a unit
    is_actual: bool = False  # the header says "actual", and so wins over one that does not


@lru_cache(maxsize=4096)
def word_key(text: str) -> str:
    """Returns a key that ignores case, spaces and look-alike letters and, in words, punctuation."""
    key = name_key(text)
    return (
        re.sub(r"[\W_]", "", key)
        if re.search(r"[^\W_]{2}|[^\W_].*[^\W_]", key)
        else key.strip(".:/\\*") or key
    )


def phrases(text: str) -> Iterator[str]:
    for phrase in text.split(","):
        pieces = (piece.split("|") for piece in re.split(r"[()]", phrase))
        yield from (" ".join(words).strip() for words in product(*pieces))


def keys(text: str) -> list[str]:
    return [word_key(phrase) for phrase in phrases(text) if phrase]


def is_intended(header: str) -> bool:
    """Returns whether a header says that its column holds a plan, a deadline or a limit."""
    return bool(re.search(vocabulary.INTENDED, header.lower().replace("_", " ")))


@lru_cache(maxsize=4096)
def meaning(header: str, kind: Kind) -> Meaning | None:
    """Returns what a column with this header holds in a table of this kind, or None if that is not known."""
    if not header or len(header) > LONGEST_HEADER:
        return None
    if is_intended(header) and word_key(header) not in _own_labels(kind):
        return None
    known = _headers(kind.name)
    plain, is_actual = re.subn(vocabulary.ACTUAL, "", header.replace("_", " "), flags=re.IGNORECASE)
    if is_actual:
        plain = plain.replace("()", "").strip(" ,/-")
        found = meaning(plain, kind) if plain else Meaning("", "both", telling=False)
        return found and found._replace(is_actual=True)
    for name, unit, remark in _readings(header):
        found = known.get(word_key(name))
        if found is None:
            continue
        if unit is not None and found.part:
            if found.field in vocabulary.DELAY_OF and kind.name == "failures":
                return found._replace(field=vocabulary.DELAY_OF[found.field], unit=unit)
            if not found.field:
                # "Time, h" is some duration, and nothing says which.
                return Meaning("hours", telling=False, unit=unit) if "hours" in kind.specs else None
        return found._replace(unit=unit, remark=remark)
    return None


@lru_cache(maxsize=4096)
def is_header(text: str) -> bool:
    return any(meaning(text, kind) for kind in KINDS.values())


def unit_of(header: str) -> float | None:
    """Returns the unit that a header names, in hours."""
    units = (unit for _name, unit, _remark in _readings(header[:LONGEST_HEADER]) if unit)
    return _units().get(word_key(header)) or next(units, None)


def unit_among_words(header: str) -> float | None:
    """Returns the one unit that a header of durations names anywhere, as in "Minutes lost" or "DaysDown"."""
    words = re.findall(r"[^\W\d_]{2,}", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:LONGEST_HEADER]).lower())
    units = {unit_of(word) for word in words if word not in _ALSO_OTHER_WORDS} - {None}
    return units.pop() if len(units) == 1 else None


def is_unit(text: str) -> bool:
    key = word_key(text.strip("()[]"))
    return key in _units() or key in map(word_key, _PIECES)


def is_known_word(word: str) -> bool:
    return word.lower() in _known_words()


def is_no_value(text: str) -> bool:
    return len(text) < 20 and word_key(text) in _key_set(vocabulary.NO_VALUE)


def is_among(text: str, listed: str) -> bool:
    """Whether the text is one of these phrases of the vocabulary."""
    return len(text) < LONGEST_HEADER and word_key(text) in _key_set(listed)


@cache
def choices(kind_name: str, field: str) -> dict[str, str]:
    """Returns the field's value for each `word_key`. It is empty where the cell means "no"."""
    known = {key: value for value, text in vocabulary.CHOICES.get(field, {}).items() for key in keys(text)}
    for value, label in KINDS[kind_name].specs[field].choices.items():
        known |= {word_key(text): value for text in (value, *_translations(label))}
    return known


def kind_named_in(text: str) -> Kind | None:
    named = [name for name, stem in vocabulary.KIND_STEMS.items() if re.search(stem, text.lower())]
    return KINDS[named[0]] if len(named) == 1 else None


@lru_cache(maxsize=4096)
def _readings(header: str) -> list[tuple[str, float | None, str]]:
    """Returns each way to split the header into a name, a unit and a remark."""
    text = " ".join(unicodedata.normalize("NFKC", header).lower().split())
    inside = _BRACKETS.findall(text)
    bare = _BRACKETS.sub("", text).strip()
    units = _units()
    unit = next(filter(None, (units.get(word_key(re.sub(r"^(in|в|у) ", "", each))) for each in inside)), None)
    # A time of day is headed "(hh:mm)" as well as a duration.
    if any(":" in each for each in inside):
        unit = None
    readings = [] if unit else [(text, None, "")]
    splits = (split for pattern in _LAST_WORDS if (split := pattern.fullmatch(bare)))
    with_unit = [(split[1], units.get(word_key(split[2])), "") for split in splits if is_unit(split[2])]
    return [*readings, (bare, unit, "" if unit else " ".join(inside)), *with_unit]


@cache
def _headers(kind_name: str) -> dict[str, Meaning]:
    """Returns the meaning of each known header, by its `word_key`. Later entries replace earlier ones."""
    known: dict[str, Meaning] = {}
    parts = [(part, key) for part, text in vocabulary.TIME_PARTS.items() for key in keys(text)]
    for name, spec in KINDS[kind_name].specs.items():
        plain = Meaning(name, "both" if spec.type == "time" else "")
        known |= {word_key(text): plain for text in (name, spec.header or name, *_translations(spec.label))}
    for events, telling in ((vocabulary.COMMON_EVENTS, False), (vocabulary.EVENTS, True)):
        for name, text in events.get(kind_name, {}).items():
            for event in keys(text):
                for part, word in parts:
                    known[word + event] = known[event + word] = Meaning(name, part, telling)
                known[event] = Meaning(name, "both", telling)
    for columns, telling in ((vocabulary.COMMON_COLUMNS, False), (vocabulary.COLUMNS, True)):
        for name, text in columns.get(kind_name, {}).items():
            known |= dict.fromkeys(keys(text), Meaning(name, telling=telling))
    return known | {word: Meaning("", part, False) for part, word in parts if len(word) > 2}


@cache
def _own_labels(kind: Kind) -> frozenset[str]:
    return frozenset(word_key(text) for spec in kind.specs.values() for text in _translations(spec.label))


def _translations(label: str) -> Iterator[str]:
    for code in LANGUAGES:
        with in_language(code):
            text = _(label)
        yield text
        yield text.partition(",")[0]


@cache
def _units() -> dict[str, float]:
    named = {word_key(word): hours for word, hours in UNIT_HOURS.items() if word not in NEEDS_A_NUMBER}
    return named | dict.fromkeys(keys(vocabulary.TWO_PART_HOURS), 1.0)


@cache
def _key_set(listed: str) -> frozenset[str]:
    return frozenset(keys(listed))


@cache
def _known_words() -> frozenset[str]:
    listed = (vocabulary.TIME_PARTS, vocabulary.EVENTS, vocabulary.COLUMNS, vocabulary.COMMON_COLUMNS)
    words = re.findall(r"[^\W\d]{3,}", f"{listed} {vocabulary.CHOICES} {MONTHS}".lower())
    return frozenset((*words, *vocabulary.TRADE_WORDS.split()))
