"""Records as lines, rows and JSON."""

from datetime import datetime
from typing import Any

from typing_extensions import TypedDict

from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import FieldSpec, fields_of
from fieldlog.records.fields import Scope, show_field
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Movement
from fieldlog.records.revision import short_id
from fieldlog.text.times import iso_time


class RecordJson(TypedDict):
    id: str
    record: str
    voided: bool
    values: dict[str, Any]


class RevisionJson(TypedDict):
    id: str
    parents: list[str]
    author: str
    written: str
    reason: str
    changes: dict[str, Any]


def shown_fields(model: type[Record], scope: Scope) -> list[FieldSpec]:
    """Installations are mentioned only where there are several."""
    several = len(scope.installations) > 1
    return [
        spec
        for spec in fields_of(model)
        if several or spec.name not in ("installation", "first_installation")
    ]


def filled_fields(record: Record, scope: Scope) -> list[tuple[str, str]]:
    """The label and text of each field that has a value."""
    texts = (
        (_(spec.label), show_field(spec, getattr(record, spec.name), scope))
        for spec in shown_fields(type(record), scope)
    )
    return [(label, text) for label, text in texts if text]


def title(entry: Entry[Record]) -> str:
    return f"{_(entry.record.LABEL)} {short_id(entry.id)}" + (f" ({_('voided')})" if entry.voided else "")


def describe(entry: Entry[Record], scope: Scope) -> str:
    return " · ".join(
        (title(entry), *(f"{label}: {text}" for label, text in filled_fields(entry.record, scope)))
    )


def spares_taken(log: Log) -> dict[str, str]:
    """What each failure or work took, by its id."""
    taken: dict[str, list[str]] = {}
    for movement in (entry.record for entry in log.of(Movement)):
        if movement.used_for:
            taken.setdefault(movement.used_for, []).append(f"{movement.element} × {movement.quantity}")
    return {key: "; ".join(spares) for key, spares in taken.items()}


def record_json(entry: Entry[Record], scope: Scope) -> RecordJson:
    record = entry.record
    local = {name: iso_time(value, scope.zone) for name, value in record if isinstance(value, datetime)}
    return RecordJson(id=entry.id, record=record.KIND, voided=entry.voided, values=record.stored() | local)


def history_json(entry: Entry[Record]) -> list[RevisionJson]:
    return [
        RevisionJson(
            id=each.id,
            parents=each.parent_ids,
            author=each.author,
            written=each.written,
            reason=each.reason,
            changes=each.values,
        )
        for each in entry.revisions
    ]
