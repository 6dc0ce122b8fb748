"""Copies the panel's times into logged failures, and clears them again when a read is undone."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from fieldlog.i18n import _
from fieldlog.panel.episodes import instant
from fieldlog.panel.failure_times import closings, time_offers
from fieldlog.panel.findings import Finding
from fieldlog.panel.panel_log import PanelLog
from fieldlog.records.changes import Change, revise
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure


def fill_occurred(log: Log, found: Sequence[Finding]) -> list[Change]:
    """Returns the changes that fill in a blank `occurred` from the matching episode."""
    reason = _("The time is from the panel's log")
    return [revise(each.entry, {"occurred": each.occurred}, reason) for each in time_offers(log, found)]


def take_times(log: Log, found: Sequence[Finding]) -> list[Change]:
    """Returns the changes that fill in `occurred`, and close the failures made from episodes that have ended."""
    filled = fill_occurred(log, found)
    others = {entry.id for each in found for entry in each.records} - {each.record_id for each in filled}
    return [*filled, *(change for change in closings(log) if change.record_id in others)]


def give_back_times(log: Log, remaining: Sequence[Finding], reason: str) -> Iterator[Change]:
    """Returns the changes that clear `occurred` where it was taken from a fault that is not among `remaining`."""

    def starts(found: Sequence[Finding]) -> set[tuple[str, datetime]]:
        return {
            (entry.id, instant(start))
            for each in found
            for entry in each.records
            if each.record and not each.made(entry)
            for start in each.episode.starts
        }

    gone = starts(PanelLog.of(log).findings) - starts(remaining)
    for entry in log.of(Failure):
        was_blank = "occurred" not in entry.revisions[0].values
        if (entry.id, entry.record.occurred) in gone and was_blank and entry.record.detected:
            yield revise(entry, {"occurred": None}, reason)
