"""Everything that one test's stored panel logs show, each part worked out once and only when it is needed."""

from collections.abc import Sequence
from datetime import datetime
from functools import cached_property

from fieldlog.panel.answers import AnswerIndex
from fieldlog.panel.coverage import Coverage, Periods, coverages
from fieldlog.panel.episodes import Episode, episodes_of, merge_hours, reads_of
from fieldlog.panel.findings import Finding, compare
from fieldlog.panel.marks import Marks
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelAnswer, PanelRead


class PanelLog:
    """Get it with `PanelLog.of(log)`. Build one only to see what other reads or another window would show."""

    def __init__(
        self, log: Log, reads: Sequence[PanelRead] | None = None, hours: float | None = None
    ) -> None:
        self.log = log
        self.reads = reads_of(log) if reads is None else reads
        self.merge_hours = merge_hours(log) if hours is None else hours
        self.periods = Periods(log)

    @staticmethod
    def of(log: Log) -> "PanelLog":
        return log.derived(PanelLog)

    @cached_property
    def episodes(self) -> Sequence[Episode]:
        """The episodes and fire signals, in order of their start."""
        return self.log.reused(episodes_of, self.reads, self.merge_hours)

    @cached_property
    def answers(self) -> AnswerIndex:
        return self.log.reused(AnswerIndex, self.log.of(PanelAnswer))

    @cached_property
    def findings(self) -> list[Finding]:
        """How each episode compares with the logged records, in the order of `episodes`."""
        in_force = self.log.reused(AnswerIndex.in_force, self.answers, self.episodes)
        return compare(self.log, self.episodes, in_force, self.merge_hours)

    @cached_property
    def marks(self) -> Marks:
        return Marks(self.log, self.episodes)

    @cached_property
    def coverage(self) -> dict[str, Coverage]:
        """By installation, for those that have a panel log."""
        return coverages(self.reads)

    def worked_out(self) -> "PanelLog":
        """Does the slow parts now, so that a screen can have them done in the background."""
        _parts = self.findings, self.marks
        return self

    def findings_until(self, at: datetime | None) -> list[Finding]:
        """Returns the findings of the episodes that began by this time; without one, all."""
        last = at.timestamp() if at else float("inf")
        return [each for each in self.findings if each.episode.start <= last]
