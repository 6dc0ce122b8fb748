"""The rows of an export that matter, as they are stored, and the union of several exports."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, groupby
from operator import itemgetter
from typing import Any, Literal, NamedTuple

from engine.episodes import Action, Event
from fieldlog.text.names import name_key

_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")


class Said(NamedTuple):
    """What a row says, apart from when. Most rows of a log repeat an earlier one's."""

    device: str
    action: Action | Literal["fire"]
    kind: str
    panel: str
    text: str  # the panel's own words for the event
    place: str  # and for the device, if `device` is only an address
    label: str = ""  # the device without its panel, where that says enough


Signal = tuple[int, Said]  # with its time, in seconds since 1970 in UTC


def device_key(device: str) -> str:
    """Returns a key that is equal for one device in any export. A spreadsheet drops leading zeros."""
    return _LEADING_ZEROS.sub("", name_key(device))


def stored_form(signals: Sequence[Signal]) -> list[Any]:
    """Returns three lists: each distinct `Said`, each signal's seconds since the last, and the index of its `Said`."""
    numbers: dict[Said, int] = {}
    used = [numbers.setdefault(said, len(numbers)) for _time, said in signals]
    times = [time for time, _said in signals]
    return [list(numbers), [time - before for time, before in zip(times, [0, *times], strict=False)], used]


def from_stored(value: Any) -> list[Signal]:
    sayings, steps, used = value
    said = [Said(*each) for each in sayings]
    return list(zip(accumulate(steps), (said[number] for number in used), strict=True))


def union(exports: Iterable[Sequence[Signal]]) -> Sequence[Signal]:
    """Returns every signal once, in order of time, whatever the order of the exports.

    Times may lack seconds, so the order within one time is that of the export that began earliest.
    """
    ordered = sorted(filter(None, exports), key=_beginning)
    if len(ordered) == 1:
        return ordered[0]
    by_time: dict[int, list[Said]] = {}
    for export in ordered:
        for time, together in groupby(export, itemgetter(0)):
            sayings = [said for _time, said in together]
            held = by_time.setdefault(time, sayings)
            if held != sayings:
                unmatched = Counter(map(identity, held))
                for said in sayings:
                    unmatched[identity(said)] -= 1
                    if unmatched[identity(said)] < 0:
                        held.append(said)
    return [(time, said) for time in sorted(by_time) for said in by_time[time]]


def engine_events(signals: Iterable[Signal]) -> list[Event]:
    """Returns them as the engine takes them. None may be a fire signal."""
    key_of = cache(device_key)
    return [
        Event(time, key_of(said.device), said.action, said.kind, key_of(said.panel))  # type: ignore[arg-type]
        for time, said in signals
    ]


def identity(said: Said) -> tuple[str, str, str]:
    """Returns what two exports agree on, although their wording may differ."""
    return device_key(said.device), said.action, said.kind


def _beginning(export: Sequence[Signal]) -> tuple[int, int, Sequence[Signal]]:
    """Orders exports by their first time. On a tie, the one with more signals at that time starts further back."""
    time, together = next(groupby(export, itemgetter(0)))
    return time, -len(list(together)), export
