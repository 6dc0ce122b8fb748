"""What the panel's log shows and the count of failures does not."""

from collections.abc import Iterator
from datetime import datetime

from fieldlog.panel.episodes import Episode, merge_hours
from fieldlog.panel.findings import Finding
from fieldlog.panel.marks import names_the_mains
from fieldlog.panel.panel_log import PanelLog
from fieldlog.records.history import Edit, first_edit
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure
from fieldlog.records.panel import DEFAULT_MERGE_HOURS, PanelRead


def unlogged_faults(log: Log, end: datetime) -> Iterator[tuple[Episode, datetime, Edit]]:
    """Yields each episode that has no failure of its own, when it began, and its answer or read.

    A logged failure, or a likely match, stands for one episode. A merge window of over 24 hours is taken as 24,
    since a wide one can join a year's faults into one.
    """
    panel = PanelLog.of(log)
    if merge_hours(log) > DEFAULT_MERGE_HOURS:
        panel = PanelLog(log, hours=DEFAULT_MERGE_HOURS)
    reads = {entry.record.installation: entry for entry in log.of(PanelRead)}
    served: set[str] = set()
    faults = [each for each in panel.findings_until(end) if not each.episode.fire and each.state != "outside"]
    for finding in sorted(faults, key=lambda each: each.state == "doubtful"):
        episode = finding.episode
        if not _has_its_failure(finding, served) and not any(panel.marks.explanations(episode).values()):
            entry = finding.answers[-1].entry if finding.answers else reads[episode.installation]
            yield episode, panel.periods.began(episode), first_edit(entry)


def uncounted_mains_failures(log: Log) -> set[str]:
    """Returns the ids of the failures that stand for a loss of mains, if the terms leave the mains uncounted."""
    if not any(map(names_the_mains, log.settings.uncounted_elements)):
        return set()
    panel = PanelLog.of(log)
    mains = (each for each in panel.findings if each.record and "mains" in panel.marks.of(each))
    return {entry.id for finding in mains for entry in finding.records}


def _has_its_failure(finding: Finding, served: set[str]) -> bool:
    """Adds to `served` the failure that stands for this episode."""
    for entry in finding.records:
        if isinstance(entry.record, Failure) and not entry.voided and entry.id not in served:
            served.add(entry.id)
            return True
    return False
