"""Everyday steps that become several changes, saved together."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta, tzinfo
from typing import Any, NamedTuple

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, add, revise, void
from fieldlog.records.declaration import FieldSpec, fields_of
from fieldlog.records.fields import build, restored_after
from fieldlog.records.log import Entry
from fieldlog.records.logged import REPAIR_HOURS, VISIT_END, Failure, FalseAlarm, Movement, Work
from fieldlog.records.revision import short_id
from fieldlog.text import times
from fieldlog.text.times import format_time

# The kinds that can take spares in the same save.
TAKE_SPARES = (Failure, Work)
_IN_PLACE_OF_A_FIELD: dict[type[Record], tuple[FieldSpec, ...]] = {
    Failure: (REPAIR_HOURS,),
    Work: (VISIT_END,),
}
_HOUR = timedelta(hours=1)


class Part(NamedTuple):
    """A part that a repair used: from the kit, or brought from `outside` it."""

    element: str
    quantity: int = 1
    outside: bool = False
    planned: bool = False


Parts = Sequence[Part | tuple[str, int]]


def asked_fields(model: type[Record]) -> tuple[FieldSpec, ...]:
    """Returns the values that can be given for this kind: to `repair_visit` for a work, else to `record_changes`."""
    return (*fields_of(model), *_IN_PLACE_OF_A_FIELD.get(model, ()))


def record_changes(
    model: type[Record],
    values: Mapping[str, Any],
    entry: Entry[Record] | None = None,
    *,
    reason: str = "",
    spares: Parts = (),
) -> list[Change]:
    """Returns a new record, or a revision of `entry`, followed by the spares that it took.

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
    return [change, *(_withdrawal(record, change.record_id, Part(*spare)) for spare in spares)]


def repair_visit(
    values: Mapping[str, Any],
    failures: Sequence[Entry[Failure]],
    entry: Entry[Work] | None = None,
    *,
    reason: str = "",
    spares: Parts = (),
) -> list[Change]:
    """Returns a work, or a revision of `entry`, then its spares, then the repair of each open failure.

    `values` are the work's. They may hold the visit's end, as `ended`, in place of `hours`.
    """
    values = dict(values)
    ended: datetime | None = values.pop(VISIT_END.name, None)
    work = build(Work, entry.record.with_values(values) if entry else {"kind": "repair", **values})
    if ended is not None:
        if ended < work.arrived:
            raise InvalidInput.at(
                VISIT_END.name, _("The visit cannot end before the crew arrived. Check both times.")
            )
        typed_hours = values.get("hours")
        values["hours"] = (ended - work.arrived) / _HOUR
        if typed_hours is not None and abs(typed_hours - values["hours"]) > 1 / 3600:
            raise InvalidInput.at(
                "hours", _("Give either when the repair ended or how long it took, not both.")
            )
        if ended > times.utc_now():
            raise InvalidInput.at(
                VISIT_END.name, _("The visit's end is in the future. Check it, and this computer's clock.")
            )
    elif failures:
        if work.hours is None:
            raise InvalidInput.at(
                "hours", _("To close failures, give when the visit ended or how long it took.")
            )
        ended = restored_after({"arrived": work.arrived}, work.hours)
    changes = record_changes(Work, {"kind": work.kind, **values}, entry, reason=reason, spares=spares)
    return [
        *changes,
        *(_repaired(failure, work, changes[0].record_id, ended) for failure in failures if ended),
    ]


def same_fault_again(entry: Entry[Failure], again: Failure, zone: tzinfo) -> Change:
    """Returns a line added to an open failure's note, in place of a second failure of the same device."""
    seen = _("The same fault again")
    said = "; ".join(filter(None, (again.cause, again.note)))
    line = f"{seen}: {format_time(again.when, zone)}" + (f" ({said})" if said else "")
    note = entry.record.note
    return revise(entry, {"note": f"{note}\n{line}" if note else line}, seen if note else "")


def false_alarm_to_failure(
    entry: Entry[FalseAlarm], values: Mapping[str, Any] | None = None, *, spares: Parts = ()
) -> list[Change]:
    """Returns a failure made from a false alarm, its spares, and the voiding of the alarm.

    The failure is detected at the alarm's time. `values` add to what the alarm says, or replace it.
    """
    if entry.voided:
        raise UserError(_("This record is voided. Put it back before you change it."))
    shared = {name: value for name, value in entry.record if name in Failure.model_fields}
    changes = record_changes(
        Failure, {**shared, "detected": entry.record.time, **(values or {})}, spares=spares
    )
    reason = _("The device proved faulty: now failure {id}").format(id=short_id(changes[0].record_id))
    return [*changes, void(entry, reason)]


def _repaired(entry: Entry[Failure], work: Work, work_id: str, ended: datetime) -> Change:
    failure = entry.record
    known = [time for name in ("occurred", "detected", "reported") if (time := getattr(failure, name))]
    if entry.voided or not failure.is_open:
        message = _("Failure {id} does not await repair. Leave it out of the visit.")
    elif max(known) > ended:
        message = _(
            "The visit ended before failure {id} was known. Check the times, or leave it out of the visit."
        )
    elif work.installation not in (None, failure.installation):
        message = _("Failure {id} is of another installation. Leave it out of the visit.")
    else:
        # A fault that was found during the visit had the crew on site already.
        arrived = failure.arrived or max(work.arrived, *known)
        return revise(entry, {"arrived": arrived, "restored": ended, "repaired_by": work_id})
    raise InvalidInput.at("", message.format(id=short_id(entry.id)))


def _withdrawal(record: Record, record_id: str, part: Part) -> Change:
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
        "movement": "outside" if part.outside else "withdrawal",
        "element": part.element,
        "quantity": part.quantity,
        "used_for": record_id,
        "planned": "yes" if part.planned else None,
    }
    return add(build(Movement, values))
