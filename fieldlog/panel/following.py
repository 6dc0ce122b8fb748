"""Keeping the failures that were made from episodes in step with those episodes."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from fieldlog.panel.episodes import instant
from fieldlog.panel.review import Finding, Periods, own_saves, review
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, revise
from fieldlog.records.checks import record_problems
from fieldlog.records.log import Entry, Log
from fieldlog.text import times


def closings(log: Log) -> list[Change]:
    """Returns the changes that close open failures whose episodes have ended.

    A read makes these itself. They are left over when the failure and the export met only in a sync.
    """
    return list(follow_episodes(log, review(log), review(log), ""))


def follow_episodes(
    log: Log, before: Sequence[Finding], after: Sequence[Finding], reason: str
) -> Iterator[Change]:
    """Returns the changes that keep failures made from episodes in step with what the panel is now known to show.

    They close what was open, and move a time that is still the panel's. What someone typed or cleared stays.
    """
    periods, now, panel_saves = Periods(log), times.utc_now(), own_saves(log)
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


def _was_reopened(entry: Entry[Record], panel_saves: set[str]) -> bool:
    """Whether a person cleared its repair time, and so said that the panel's clear was no repair."""
    edits = (each for each in entry.revisions if each.parents and each.batch not in panel_saves)
    return any("restored" in each.values and each.values["restored"] is None for each in edits)
