"""Everything that one test's stored panel logs show, worked out once for each log."""

from collections.abc import Sequence
from datetime import datetime

from fieldlog.panel.answers import AnswerIndex
from fieldlog.panel.coverage import Periods, coverages
from fieldlog.panel.episodes import episodes_of, merge_hours, reads_of
from fieldlog.panel.findings import Finding, compare
from fieldlog.panel.marks import Marks
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelAnswer, PanelRead


class PanelLog:
    """Get it with `PanelLog.of(log)`. Build one only to see what other reads or another window would show."""

    def __init__(
        self, log: Log, reads: Sequence[PanelRead] | None = None, hours: float | None = None
    ) -> None:
        # It keeps no reference to the log that holds it, so both are freed as soon as a save replaces them.
        self.reads = reads_of(log) if reads is None else reads
        hours = merge_hours(log) if hours is None else hours
        self.periods = Periods(log)
        self.coverage = coverages(self.reads)
        self.episodes = log.reused(episodes_of, self.reads, hours)
        self.answers = log.reused(AnswerIndex, log.of(PanelAnswer))
        in_force = log.reused(AnswerIndex.in_force, self.answers, self.episodes)
        self.findings = compare(log, self.episodes, in_force, hours)
        self.marks = Marks(log, self.episodes)

    @staticmethod
    def of(log: Log) -> "PanelLog":
        return log.derived(PanelLog)

    def findings_until(self, at: datetime | None) -> list[Finding]:
        """Returns the findings of the episodes that began by this time; without one, all."""
        last = at.timestamp() if at else float("inf")
        return [each for each in self.findings if each.episode.start <= last]
