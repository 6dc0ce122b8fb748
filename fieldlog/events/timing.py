"""Giving failures the panel's times."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from fieldlog.i18n import _
from fieldlog.panel.episodes import instant
from fieldlog.panel.review import Finding, Periods, review
from fieldlog.records.changes import Change, revise
from fieldlog.records.checks import record_problems
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure
from fieldlog.text import times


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
    """Returns the changes that fill in `occurred`, and close the failures made from episodes that have ended.

    A read closes those itself, unless a sync brought the failure afterwards.
    """
    filled = fill_occurred(log, found)
    others = {entry.id for each in found for entry in each.records} - {each.record_id for each in filled}
    closed = follow_episodes(log, review(log), review(log), "")
    return [*filled, *(change for change in closed if change.record_id in others)]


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


def follow_episodes(
    log: Log, before: Sequence[Finding], after: Sequence[Finding], reason: str
) -> Iterator[Change]:
    """Returns the changes that keep failures made from episodes in step with what the panel is now known to show.

    They close what was open, and move a time that is still the panel's. A time that someone typed stays.
    """
    periods, now = Periods(log), times.utc_now()
    old = _spans(before, periods)
    for key, span in _spans(after, periods).items():
        entry = log.entries[key]
        held, was = dict(entry.record), old.get(key, {})
        values = {
            name: time
            for name, time in span.items()
            if time != held[name] and (held[name] == was.get(name) if held[name] else name == "restored")
        }
        if values and not any(record_problems(entry.record.model_copy(update=values), log, now)):
            yield revise(entry, values, reason if any(held[name] for name in values) else "")


def _spans(found: Sequence[Finding], periods: Periods) -> dict[str, dict[str, datetime | None]]:
    """Returns the times that the episodes give to each failure that was made from them, and is their only one."""
    own: dict[str, list[Finding]] = {}
    for finding in found:
        for entry in finding.records if finding.record and not finding.episode.fire else ():
            if finding.made(entry):
                own.setdefault(entry.id, []).append(finding)
    spans: dict[str, dict[str, datetime | None]] = {}
    for key, its in own.items():
        first, last = its[0].episode, its[-1].episode
        # Of several failures in one episode, the first has its start and the last its end.
        span: dict[str, datetime | None] = {}
        if its[0].records[0].id == key:
            span["occurred"] = instant(periods.first_start(first) or first.start)
        if its[-1].records[-1].id == key:
            span["restored"] = None if last.end is None else instant(last.end)
        spans[key] = span
    return spans
