"""What the events of a panel mean. The entries are data, in `vocabularies/`, and users can add their own."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib.resources import files
from typing import NamedTuple

from fieldlog.text.names import name_key

# In the order in which they are preferred when they know as many rows.
BUILT_IN = ("contact-id", "sia", "bolid-codes", "plain", "rubezh", "bolid-names", "phoenix", "notifier")
MEANINGS = ("fault", "restore", "panel-normal", "fire", "test", "log-lost", "clock-set", "ignore")
# Any log may hold a few small numbers. They are taken for Bolid's codes only if this share of its rows are.
_NUMBERS, _LEAST_SHARE_OF_NUMBERS = "bolid-codes", 1 / 3
_PUNCTUATION = re.compile(r"[_.!:'’ʼ`-]")


class Term(NamedTuple):
    meaning: str
    kind: str = ""  # a path; a last part `*` stands for the row's detail

    def kind_for(self, detail: str) -> str:
        """Returns the kind of fault that a row with this detail begins or ends."""
        if not self.kind.endswith("*"):
            return self.kind or ("device" if self.meaning == "fault" else "")
        base, named = self.kind.rstrip("*/"), name_key(detail).replace("/", "\\")
        if named:
            return f"{base or 'device'}/{named}"
        return base or ("device" if self.meaning == "fault" else "")


# By `word_key`. An event has several terms if it ends several kinds of fault.
Vocabulary = Mapping[str, Sequence[Term]]


class Wording(NamedTuple):
    """How a row names its event. Either may be empty."""

    code: str
    event: str


def word_key(text: str) -> str:
    """Returns a key that is equal for wordings that differ in case, spacing and punctuation."""
    key = _PUNCTUATION.sub("", name_key(text))
    return key.lstrip("0") if key.isdigit() else key


def data_rows(*path: str) -> Iterator[list[str]]:
    """Returns the rows of one of this package's data files, without its comments and header."""
    text = files(__package__).joinpath(*path).read_text(encoding="utf-8")
    rows = csv.reader(line for line in text.splitlines() if not line.startswith("#"))
    next(rows)
    return rows


def vocabulary_of(entries: Iterable[Sequence[str]]) -> Vocabulary:
    """Returns the vocabulary of rows of event, meaning and kind. `|` separates the wordings of one event."""
    terms: dict[str, list[Term]] = {}
    for events, meaning, kind in entries:
        for key in dict.fromkeys(filter(None, map(word_key, events.split("|")))):
            terms.setdefault(key, []).append(Term(meaning, kind))
    return terms


_VOCABULARIES = {name: vocabulary_of(data_rows("vocabularies", f"{name}.csv")) for name in BUILT_IN}


def built_in(name: str) -> Vocabulary:
    return _VOCABULARIES[name]


def look_up(wording: Wording, vocabularies: Iterable[Vocabulary]) -> Sequence[Term]:
    """Returns the event's terms in the first vocabulary that knows it, or none.

    Only a whole wording is looked up, because a restore's name often contains the fault's.
    """
    keys = word_key(wording.code), word_key(wording.event)
    return next((terms[key] for terms in vocabularies for key in keys if key in terms), ())


def detect(wordings: Counter[Wording]) -> list[str]:
    """Returns the names of the vocabularies that a file with these rows uses, codes before words."""
    left, chosen = Counter(wordings), list[str]()
    keys = {wording: set(map(word_key, wording)) for wording in wordings}

    def known(name: str) -> list[Wording]:
        return [wording for wording in left if not built_in(name).keys().isdisjoint(keys[wording])]

    def size(name: str) -> int:
        return sum(left[wording] for wording in known(name))

    codes, words = list(BUILT_IN[:3]), list(BUILT_IN[3:])
    if size(_NUMBERS) < _LEAST_SHARE_OF_NUMBERS * wordings.total():
        codes = codes[:-1]
    for names in (codes, words):
        while size(best := max(names, key=size)):
            chosen.append(best)
            for wording in known(best):
                del left[wording]
    return chosen
