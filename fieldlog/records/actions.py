"""Everyday steps that become several changes, saved together."""

from collections.abc import Mapping, Sequence
from typing import Any

from fieldlog.errors import InvalidInput
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, add, revise
from fieldlog.records.declaration import FieldSpec, fields_of
from fieldlog.records.fields import build, restored_after
from fieldlog.records.log import Entry
from fieldlog.records.logged import REPAIR_HOURS, Failure, Movement, Work

# The kinds that can take spares in the same save.
TAKE_SPARES = (Failure, Work)


def asked_fields(model: type[Record]) -> tuple[FieldSpec, ...]:
    """Returns the values that `record_changes` takes for this kind."""
    return (*fields_of(model), REPAIR_HOURS) if model is Failure else fields_of(model)


def record_changes(
    model: type[Record],
    values: Mapping[str, Any],
    entry: Entry[Record] | None = None,
    *,
    reason: str = "",
    spares: Sequence[tuple[str, int]] = (),
) -> list[Change]:
    """A new record, or a revision of `entry`, followed by the spares that it took.

    A failure's values may hold `repair_hours` in place of `restored`.
    """
    values = dict(values)
    if (repair_hours := values.pop("repair_hours", None)) is not None:
        restored = restored_after(entry.record.with_values(values) if entry else values, repair_hours)
        if values.get("restored") not in (None, restored):
            raise InvalidInput.at(
                "repair_hours", _("Give either when the repair ended or how long it took, not both.")
            )
        values["restored"] = restored
    record = build(model, entry.record.with_values(values) if entry else values)
    change = revise(entry, values, reason) if entry else add(record)
    return [change, *(_withdrawal(record, change.record_id, *spare) for spare in spares)]


def _withdrawal(record: Record, record_id: str, element: str, quantity: int) -> Change:
    if isinstance(record, Work):
        time = record.arrived
    elif isinstance(record, Failure) and (
        repaired := record.restored or record.repair_started or record.arrived
    ):
        time = repaired
    else:
        raise InvalidInput.at(
            "arrived", _("Spares are taken by a work or a repair. Give when the crew arrived or finished.")
        )
    values = {
        "time": time,
        "movement": "withdrawal",
        "element": element,
        "quantity": quantity,
        "used_for": record_id,
    }
    return add(build(Movement, values))
