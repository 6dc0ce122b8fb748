"""Giving failures the panel's times."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from fieldlog.i18n import _
from fieldlog.panel.episodes import instant
from fieldlog.panel.following import closings
from fieldlog.panel.review import Finding, Periods, review
from fieldlog.records.changes import Change, revise
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure


class Offer(NamedTuple):
    """A logged failure that lacks `occurred`, and when the panel says that it did."""

    entry: Entry[Failure]
    occurred: datetime
    finding: Finding


def offers(log: Log, found: Sequence[Finding]) -> list[Offer]:
    """Returns an offer for each such failure that an episode matches, unless the panel's time is after its detection."""
    periods, offered = Periods(log), dict[str, Offer]()
    for finding in found:
        entry: Any = finding.record
        if entry and isinstance(entry.record, Failure) and entry.record.occurred is None:
            start = periods.first_start(finding.episode)
            if start is not None and instant(start) <= entry.record.when:
                offered.setdefault(entry.id, Offer(entry, instant(start), finding))
    return list(offered.values())


def fill_occurred(log: Log, found: Sequence[Finding]) -> list[Change]:
    """Returns the changes that take what is offered."""
    reason = _("The time is from the panel's log")
    return [revise(each.entry, {"occurred": each.occurred}, reason) for each in offers(log, found)]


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

    gone = starts(review(log)) - starts(remaining)
    for entry in log.of(Failure):
        was_blank = "occurred" not in entry.revisions[0].values
        if (entry.id, entry.record.occurred) in gone and was_blank and entry.record.detected:
            yield revise(entry, {"occurred": None}, reason)
