"""When each installation was under test, which part of that the panel logs cover, and the gaps."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from fieldlog.i18n import N_, _
from fieldlog.panel.episodes import Episode, instant
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead
from fieldlog.text.times import format_time

Span = tuple[datetime, datetime]

_CAUSES = {
    "unread": N_("no export was read"),
    "lost": N_("the panel lost its log"),
    "clock": N_("the panel's clock was not set"),
    "silence": N_("the periodic tests are missing"),
}


class Periods:
    """When each installation is under test."""

    def __init__(self, log: Log) -> None:
        self.of: dict[str, tuple[datetime, datetime | None]] = {
            key: (each.start, min(filter(None, (each.end, log.settings.closed)), default=None))
            for key, each in log.installations.items()
        }
        self._seconds = {
            key: (start.timestamp(), end.timestamp() if end else float("inf"))
            for key, (start, end) in self.of.items()
        }

    def first_start(self, episode: Episode) -> int | None:
        """Returns when the first of its faults within the test began, or None if it has none there."""
        first, last = self._seconds.get(episode.installation, (1, 0))
        for start in episode.starts:
            if first <= start <= last:
                return start
        return None

    def began(self, episode: Episode) -> datetime:
        """Returns the time for a record that is made from the episode."""
        return instant(self.first_start(episode) or episode.start)


class CoverageGap(NamedTuple):
    first: datetime
    last: datetime
    cause: str  # a key of _CAUSES

    def text(self, log: Log) -> str:
        return f"{format_time(self.first, log.zone)} – {format_time(self.last, log.zone)}: {_(_CAUSES[self.cause])}"


class Coverage(NamedTuple):
    """The time that one installation's exports cover."""

    first: datetime
    last: datetime
    gaps: list[CoverageGap]
    # Gaps of no length: the panel said that its clock was set or its log lost, but not for how long.
    moments: list[CoverageGap]

    def covers(self, time: datetime) -> bool:
        return self.first <= time <= self.last and not any(gap.first < time < gap.last for gap in self.gaps)


def coverages(reads: Sequence[PanelRead]) -> dict[str, Coverage]:
    """Returns the coverage of each installation that has a panel log. One export fills another's gap."""
    keys = dict.fromkeys(read.installation for read in reads)
    return {key: _coverage([read for read in reads if read.installation == key]) for key in keys}


def _coverage(reads: Sequence[PanelRead]) -> Coverage:
    stated = sorted({CoverageGap(*gap) for read in reads for gap in read.gaps})
    spans = sorted(span for read in reads for span in _spans(read))
    gaps, reached = [], spans[0][1]
    for first, last in spans[1:]:
        if first > reached:
            cause = next(
                (gap.cause for gap in stated if gap.first <= reached and first <= gap.last), "unread"
            )
            gaps.append(CoverageGap(reached, first, cause))
        reached = max(reached, last)
    return Coverage(spans[0][0], reached, gaps, [gap for gap in stated if gap.first == gap.last])


def _spans(read: PanelRead) -> Iterator[Span]:
    start = read.first
    for first, last, _cause in sorted(read.gaps):
        yield start, max(start, first)
        start = max(start, last)
    yield start, read.last
