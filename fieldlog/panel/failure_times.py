"""The times that episodes give to failures: a missing `occurred`, or a new start or end."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from fieldlog.panel.coverage import Periods
from fieldlog.panel.episodes import instant
from fieldlog.panel.findings import Finding, panel_batches
from fieldlog.panel.panel_log import PanelLog
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, revise
from fieldlog.records.checks import record_problems
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure
from fieldlog.text import times


class TimeOffer(NamedTuple):
    """A logged failure that lacks `occurred`, and when the panel says that it did."""

    entry: Entry[Failure]
    occurred: datetime
    finding: Finding


def time_offers(log: Log, found: Sequence[Finding] | None = None) -> list[TimeOffer]:
    """Returns the offers of these findings, or of all. A time after the failure's detection is not offered."""
    panel, offered = PanelLog.of(log), dict[str, TimeOffer]()
    for finding in panel.findings if found is None else found:
        entry: Any = finding.record
        if entry and isinstance(entry.record, Failure) and entry.record.occurred is None:
            start = panel.periods.first_start(finding.episode)
            if start is not None and instant(start) <= entry.record.when:
                offered.setdefault(entry.id, TimeOffer(entry, instant(start), finding))
    return list(offered.values())


def closings(log: Log) -> list[Change]:
    """Returns the changes that close open failures whose episodes have ended.

    A read closes them itself. Some remain if one laptop made the failure and another read the export.
    """
    found = PanelLog.of(log).findings
    return list(follow_episodes(log, found, found, ""))


def follow_episodes(
    log: Log, before: Sequence[Finding], after: Sequence[Finding], reason: str
) -> Iterator[Change]:
    """Returns the changes that keep the failures made from episodes in step, as `before` becomes `after`.

    A failure was made from an episode that ended at 10:00, and a new export extends it to 14:00. Its
    `restored` moves to 14:00, or is filled in if it was open. A time that someone typed or cleared stays.
    """
    periods, now, panel_saves = PanelLog.of(log).periods, times.utc_now(), panel_batches(log)
    old = _spans(before, periods)
    for key, span in _spans(after, periods).items():
        entry = log.entries[key]
        held, was = dict(entry.record), old.get(key, {})
        may_close = not _was_reopened(entry, panel_saves)
        values = {
            name: time
            for name, time in span.items()
            if time != held[name]
            and (held[name] == was.get(name) if held[name] else name == "restored" and may_close)
        }
        if values and not any(record_problems(entry.record.model_copy(update=values), log, now)):
            yield revise(entry, values, reason if any(held[name] for name in values) else "")


def _spans(found: Sequence[Finding], periods: Periods) -> dict[str, dict[str, datetime | None]]:
    """Returns `occurred` and `restored` by the panel, for each failure that was made from episodes."""
    own: dict[str, list[Finding]] = {}
    for finding in found:
        for entry in finding.records if finding.record and not finding.episode.fire else ():
            if finding.made(entry):
                own.setdefault(entry.id, []).append(finding)
    spans: dict[str, dict[str, datetime | None]] = {}
    for key, findings in own.items():
        first, last = findings[0].episode, findings[-1].episode
        # Of several failures in one episode, the first has its start and the last its end.
        span: dict[str, datetime | None] = {}
        if findings[0].records[0].id == key:
            span["occurred"] = periods.began(first)
        if findings[-1].records[-1].id == key:
            span["restored"] = None if last.end is None else instant(last.end)
        spans[key] = span
    return spans


def _was_reopened(entry: Entry[Record], panel_saves: set[str]) -> bool:
    """Whether a person cleared its repair time, and so said that the panel's clear was no repair."""
    edits = (each for each in entry.revisions if each.parents and each.batch not in panel_saves)
    return any("restored" in each.values and each.values["restored"] is None for each in edits)
