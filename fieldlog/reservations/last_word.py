"""When each installation was last heard from. A broken device stays broken, so a word vouches for the time before it."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

from fieldlog.records.base import Record
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import STAGES, Failure, FalseAlarm, Work
from fieldlog.records.panel import PanelRead
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.waits import pause_spans, unpaused_hours

SILENT_DAYS = 100


class Word(NamedTuple):
    time: datetime
    entry: Entry[Record]


def last_words(log: Log, at: datetime) -> dict[str, Word]:
    """Returns the last word up to `at` by installation, for those that were ever heard from."""
    last: dict[str, Word] = {}
    for installation, time, entry in _words(log, at):
        for key in (installation,) if installation else log.installations:
            if key not in last or time > last[key].time:
                last[key] = Word(time, entry)
    return last


def heard_until(log: Log, words: Mapping[str, Word]) -> dict[str, datetime]:
    """Returns up to when each installation's time is vouched for: its last word, or else its start."""
    return {key: words[key].time if key in words else each.start for key, each in log.installations.items()}


def is_silent(result: Measurement, last_heard: datetime | None) -> bool:
    """Whether a running test has had no word for 100 days, pauses aside."""
    log, at = result.log, result.at
    return any(
        unpaused_hours(max(start, last_heard or start), at, pause_spans(log, run.id, at)) >= 24 * SILENT_DAYS
        for run in result.installations
        for start in [log.installations[run.id].start]
        if run.in_test
    )


def _words(log: Log, at: datetime) -> Iterator[tuple[str | None, datetime, Entry[Record]]]:
    for entry in log.until(Failure, at):
        failure = entry.record
        if not (time := failure.restored) or time > at:
            time = max(time for stage in STAGES if (time := getattr(failure, stage)) and time <= at)
        yield failure.installation, time, entry
    for visit in log.until(Work, at):
        yield visit.record.installation, visit.record.arrived, visit
    for alarm in log.until(FalseAlarm, at):
        yield alarm.record.installation, alarm.record.time, alarm
    for read in log.of(PanelRead):
        if time := _last_event(read.record, at):
            yield read.record.installation, time, read


def _last_event(read: PanelRead, at: datetime) -> datetime | None:
    """A period that was only declared is no word. Before the last row, only faults and fire signals are known."""
    if read.last_event and read.last_event <= at:
        return read.last_event
    from fieldlog.panel.episodes import instant, signals_of

    times = [time for time, _said in signals_of(read) if time <= at.timestamp()]
    return instant(max(times)) if times else None
