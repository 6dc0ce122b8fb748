"""The period that the stored panel logs cover, and the gaps in it."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from fieldlog.i18n import N_, _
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


class Gap(NamedTuple):
    first: datetime
    last: datetime
    cause: str  # a key of _CAUSES

    def text(self, log: Log) -> str:
        return f"{format_time(self.first, log.zone)} – {format_time(self.last, log.zone)}: {_(_CAUSES[self.cause])}"


class Coverage(NamedTuple):
    """Of one installation."""

    first: datetime
    last: datetime
    gaps: list[Gap]
    # When the panel said that its clock was set, or that it lost its log, with no stretch to tell.
    marks: list[Gap]

    def covers(self, time: datetime) -> bool:
        return self.first <= time <= self.last and not any(gap.first < time < gap.last for gap in self.gaps)


def coverages(log: Log) -> dict[str, Coverage]:
    """Returns the coverage of each installation that has a panel log. One export fills another's gap."""
    reads: dict[str, list[PanelRead]] = {}
    for entry in log.of(PanelRead):
        reads.setdefault(entry.record.installation, []).append(entry.record)
    return {key: _coverage(own) for key, own in reads.items()}


def _coverage(reads: Sequence[PanelRead]) -> Coverage:
    stated = sorted({Gap(*gap) for read in reads for gap in read.gaps})
    spans = sorted(span for read in reads for span in _spans(read))
    gaps, reached = [], spans[0][1]
    for first, last in spans[1:]:
        if first > reached:
            cause = next(
                (gap.cause for gap in stated if gap.first <= reached and first <= gap.last), "unread"
            )
            gaps.append(Gap(reached, first, cause))
        reached = max(reached, last)
    return Coverage(spans[0][0], reached, gaps, [gap for gap in stated if gap.first == gap.last])


def _spans(read: PanelRead) -> Iterator[Span]:
    start = read.first
    for first, last, _cause in sorted(read.gaps):
        yield start, max(start, first)
        start = max(start, last)
    yield start, read.last
