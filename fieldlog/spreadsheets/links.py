"""How a table names another record, such as the repair that took a spare: `failure 2024-02-10 08:00`.

Ids would not survive an import into another test. Of several records at one time, the second is `… #2`.
"""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import datetime, tzinfo

from fieldlog.errors import UserError
from fieldlog.records.base import Record
from fieldlog.records.log import Log
from fieldlog.spreadsheets.cells.dates import read_moment
from fieldlog.text.times import localize

Target = tuple[str, datetime, int]  # a kind of record, a time, and which of the records at that time

_LINK = re.compile(r"(failure|work) (.+?)(?: #(\d{1,9}))?")


def targets(kind: str, records: Iterable[tuple[datetime, str]]) -> dict[Target, str]:
    """Returns the id of each target, from the records' times and ids in their order."""
    seen: Counter[datetime] = Counter()
    found = {}
    for when, record_id in records:
        seen[when] += 1
        found[kind, when, seen[when]] = record_id
    return found


def held_times(log: Log, model: type[Record]) -> list[tuple[datetime, str]]:
    return [(when, entry.id) for entry in log.of(model) if (when := entry.record.when)]


def link_text(target: Target, zone: tzinfo) -> str:
    kind, when, number = target
    return f"{kind} {time_text(when, zone)}" + (f" #{number}" if number > 1 else "")


def read_link(text: str, zone: tzinfo) -> Target | None:
    if not (link := _LINK.fullmatch(text)):
        return None
    try:
        day, clock, offset = read_moment(link[2])
        if day is None or clock is None:
            return None
        return (
            link[1],
            localize(datetime.combine(day, datetime.min.time()) + clock, offset or zone),
            int(link[3] or 1),
        )
    except UserError:
        return None


def time_text(instant: datetime, zone: tzinfo) -> str:
    """Returns local time as spreadsheets read it, with seconds and an offset only where they are needed."""
    local = instant.astimezone(zone)
    precision = "auto" if local.second or local.microsecond else "minutes"
    return (local if is_repeated(local) else local.replace(tzinfo=None)).isoformat(" ", precision)


def is_repeated(local: datetime) -> bool:
    return local.utcoffset() != local.replace(fold=1 - local.fold).utcoffset()
