"""Changes that are asked for but not yet saved. `Journal.save` takes several as one transaction."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fieldlog.records.base import Record
from fieldlog.records.fields import build
from fieldlog.records.log import Entry
from fieldlog.records.revision import VOIDED, new_id


@dataclass(frozen=True, slots=True)
class Change:
    record_id: str
    model: type[Record]
    values: Mapping[str, Any]  # the fields to set, as they are stored
    seen: Entry[Record] | None = None  # the record as the user saw it; None for a new one
    reason: str = ""


def add(record: Record, record_id: str | None = None) -> Change:
    """Returns the change that logs a new record. Fields left at a blank default are not stored."""
    fields = type(record).model_fields
    values = {
        name: value
        for name, value in record.stored().items()
        if not is_blank(value) or getattr(record, name) != fields[name].default
    }
    return Change(record_id or new_id(), type(record), values)


def revise(
    entry: Entry[Record], values: Mapping[str, Any], reason: str = "", *, settle: Iterable[str] = ()
) -> Change:
    """Completes or corrects a record. Fields in `settle` are set even if unchanged, which ends a conflict."""
    model = type(entry.record)
    before, after = entry.record.stored(), build(model, entry.record.with_values(values)).stored()
    settled = set(settle)
    changed = {name: value for name, value in after.items() if value != before[name] or name in settled}
    return Change(entry.id, model, changed, entry, reason.strip())


def void(entry: Entry[Record], reason: str, *, voided: bool = True) -> Change:
    """Takes a record out of the assessment, or with `voided=False` puts it back. Its history stays."""
    return Change(entry.id, type(entry.record), {VOIDED: voided}, entry, reason.strip())


def is_blank(value: object) -> bool:
    return value is None or value is False or value in ("", [], ())


def needs_reason(current: Entry[Record], values: Mapping[str, Any]) -> bool:
    """Whether setting `values` would change something already recorded, and not only fill in blanks."""
    record = current.record
    stored = record.stored()
    return record.EVIDENCE and any(
        name == VOIDED
        or (value != stored[name] and (not is_blank(stored[name]) or name in record.SIGNIFICANT_BLANKS))
        for name, value in values.items()
    )
