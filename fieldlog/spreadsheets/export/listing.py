"""A test's records in force as tables, with the headers and values that an import reads back."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from fieldlog.records.log import Log
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets import links
from fieldlog.spreadsheets.kinds import FAILURES, INSTALLATIONS, PAUSES, SPARES, WORKS, Kind

Value = str | int | float | datetime | None

# These are always written; the others only where a record needs them.
_USUAL = {
    FAILURES: "occurred detected reported arrived repair_started restored element cause excluded note",
    WORKS: "arrived kind hours note",
    SPARES: "time movement element quantity threshold",
    PAUSES: "start end note",
    INSTALLATIONS: "name start end first",
}
_OCCASIONAL = {
    FAILURES: "installation no_downtime",
    WORKS: "installation",
    SPARES: "note used_for",
    PAUSES: "installation",
    INSTALLATIONS: "",
}
# "start" and "end" alone would not tell these tables from a list of outages.
_HEADERS = {
    PAUSES: {"start": "pause_start", "end": "pause_end"},
    INSTALLATIONS: {"start": "installation_start", "end": "installation_end"},
}


class Listing(NamedTuple):
    name: str
    headers: list[str]
    rows: list[list[Value]]


def listing(log: Log, kind: Kind) -> Listing:
    fields = _USUAL[kind].split()
    fields += [
        name for name in _OCCASIONAL[kind].split() if any(record[name] for record in _records(log, kind))
    ]
    records = _records(log, kind)
    headers = [_HEADERS.get(kind, {}).get(name, name) for name in fields]
    return Listing(kind.name, headers, [[record.get(name) for name in fields] for record in records])


def _records(log: Log, kind: Kind) -> Iterator[dict[str, Any]]:
    if kind is INSTALLATIONS:
        for key, installation in log.installations.items():
            yield {**installation.__dict__, "first": "yes" if key == FIRST_INSTALLATION else None}
        return
    names = {key: each.name for key, each in log.installations.items()} if len(log.installations) > 1 else {}
    repairs = _repairs(log) if kind is SPARES else {}
    for entry in log.of(kind.model):
        values = entry.record.__dict__
        repair = repairs.get(values.get("used_for", ""))
        yield values | {
            "installation": names.get(values.get("installation", "")),
            "no_downtime": "yes" if values.get("no_downtime") else None,
            "used_for": repair and links.link_text(repair, log.zone),
        }


def _repairs(log: Log) -> dict[str, links.Target]:
    return {
        record_id: target
        for kind in (FAILURES, WORKS)
        for target, record_id in links.targets(kind.model.KIND, links.held_times(log, kind.model)).items()
    }
