"""Hints beside an episode that it may be no failure of the installation. They decide nothing."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate

from fieldlog.i18n import N_, _
from fieldlog.panel.episodes import Episode
from fieldlog.panel.findings import Finding
from fieldlog.records.log import Log
from fieldlog.records.logged import VISIT_HOURS, Failure, Pause, Work

MARKS = {
    "visit": N_("during a visit"),
    "pause": N_("during a pause"),
    "mains": N_("mains loss"),
    "flood": N_("flood"),
    "disabled": N_("switched off"),
    "grown": N_("grew after its dismissal"),
}
# A flood is this many devices whose episodes begin within this many seconds.
FLOOD_DEVICES, FLOOD_SECONDS = 5, 600
# Some logs name the mains only in a fault's detail.
_MAINS = re.compile(
    r"\bmains\b|\bac (?:power|loss|fail)|\b220 ?[vв]\b|основно\w+ (?:питани|живленн)", re.IGNORECASE
)

_MAINS_ELEMENT = re.compile(r"\b(?:электро|електро)?(?:сет[ьи]|мереж[аі])\b|power grid", re.IGNORECASE)


def names_the_mains(element: str) -> bool:
    return bool(_MAINS.search(element) or _MAINS_ELEMENT.search(element))


class Marks:
    """Gives the marks of a test's findings."""

    def __init__(self, log: Log, episodes: Sequence[Episode]) -> None:
        self._visits = {key: _Stretches(_visits(log, key)) for key in log.installations}
        self._pauses = {key: _Stretches(_pauses(log, key)) for key in log.installations}
        self._episodes = episodes

    @cached_property
    def _flooded(self) -> set[tuple[str, int]]:
        """Each flooded episode's installation and start. A status does not ask for these."""
        faults = [each for each in self._episodes if not each.fire]
        return {
            (key, start)
            for key in self._visits
            for start in _flood_starts([each for each in faults if each.installation == key])
        }

    def explanations(self, episode: Episode) -> dict[str, bool]:
        """Returns whether it has each of the marks that explain a fault without a failure."""
        key = episode.installation
        return {
            "visit": key in self._visits and self._visits[key].hold(episode.start),
            "pause": key in self._pauses and self._pauses[key].hold(episode.start),
            "mains": "mains" in episode.families or bool(_MAINS.search(episode.text)),
        }

    def of(self, finding: Finding) -> list[str]:
        """Returns keys of MARKS."""
        episode, key = finding.episode, finding.episode.installation
        held = {
            **self.explanations(episode),
            "flood": not episode.fire and (key, episode.start) in self._flooded,
            "disabled": "disabled" in episode.families,
            "grown": finding.waits
            and any(each.entry.record.answer == "dismissed" for each in finding.answers),
        }
        return [name for name in MARKS if held[name]]

    def text(self, finding: Finding) -> str:
        return ", ".join(_(MARKS[name]) for name in self.of(finding))


class _Stretches:
    def __init__(self, spans: Iterable[tuple[float, float]]) -> None:
        ordered = sorted(spans)
        self._starts = [start for start, _end in ordered]
        self._reached = list(accumulate((end for _start, end in ordered), max))

    def hold(self, time: int) -> bool:
        begun = bisect_right(self._starts, time)
        return bool(begun) and time <= self._reached[begun - 1]


def _visits(log: Log, installation: str) -> Iterable[tuple[float, float]]:
    for work in (entry.record for entry in log.of(Work)):
        if work.installation in (None, installation):
            start = work.arrived.timestamp()
            yield start, start + 3600 * (VISIT_HOURS if work.hours is None else min(work.hours, VISIT_HOURS))
    for failure in (entry.record for entry in log.of(Failure)):
        if failure.installation == installation and failure.arrived:
            # A repair that waits days for a part does not keep the crew on site.
            start = failure.arrived.timestamp()
            end = failure.restored.timestamp() if failure.restored else float("inf")
            yield start, min(end, start + 3600 * VISIT_HOURS)


def _pauses(log: Log, installation: str) -> Iterable[tuple[float, float]]:
    for pause in (entry.record for entry in log.of(Pause)):
        if pause.installation in (None, installation):
            yield pause.start.timestamp(), pause.end.timestamp() if pause.end else float("inf")


def _flood_starts(episodes: Sequence[Episode]) -> Iterable[int]:
    """Returns the starts of the episodes that are part of a flood. `episodes` are in order."""
    devices: Counter[str] = Counter()
    first = yielded = 0
    for last, episode in enumerate(episodes):
        devices[episode.device_key] += 1
        while episode.start - episodes[first].start > FLOOD_SECONDS:
            key = episodes[first].device_key
            devices[key] -= 1
            if not devices[key]:
                del devices[key]
            first += 1
        if len(devices) >= FLOOD_DEVICES:
            yield from (each.start for each in episodes[max(first, yielded) : last + 1])
            yielded = last + 1
