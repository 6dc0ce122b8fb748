"""A test's records in force as tables, with the headers and values that an import reads back."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from fieldlog.records.log import Log
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets import links
from fieldlog.spreadsheets.kinds import FAILURES, INSTALLATIONS, LINKS, WORKS, YES_FIELDS, Kind

Value = str | int | float | datetime | None


class Listing(NamedTuple):
    name: str
    headers: list[str]
    rows: list[list[Value]]


def listing(log: Log, kind: Kind) -> Listing:
    """Returns one kind's table. Occasional columns come last, and only if some record fills them."""
    records = list(_records(log, kind))
    stored = [
        spec for name, spec in kind.specs.items() if name in kind.model.model_fields or name in YES_FIELDS
    ]
    specs = [spec for spec in stored if not spec.occasional]
    specs += [spec for spec in stored if spec.occasional and any(record[spec.name] for record in records)]
    headers = [spec.header or spec.name for spec in specs]
    return Listing(kind.name, headers, [[record[spec.name] for spec in specs] for record in records])


def _records(log: Log, kind: Kind) -> Iterator[dict[str, Any]]:
    if kind is INSTALLATIONS:
        for key, installation in log.installations.items():
            yield {**installation.__dict__, "first": "yes" if key == FIRST_INSTALLATION else None}
        return
    names = {key: each.name for key, each in log.installations.items()} if len(log.installations) > 1 else {}
    link = LINKS.get(kind)
    repairs = _repairs(log) if link else {}
    for entry in log.of(kind.model):
        values = entry.record.__dict__
        if link:
            repair = repairs.get(values[link])
            values = values | {link: repair and links.link_text(repair, log.zone)}
        yield values | {
            "installation": names.get(values.get("installation", "")),
            "no_downtime": "yes" if values.get("no_downtime") else None,
        }


def _repairs(log: Log) -> dict[str, links.Target]:
    return {
        record_id: target
        for kind in (FAILURES, WORKS)
        for target, record_id in links.targets(kind.model.KIND, links.held_times(log, kind.model)).items()
    }
