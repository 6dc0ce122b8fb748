"""A record in a few words, for a title, a question or a message."""

from datetime import tzinfo

from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.logged import MOVEMENTS, WORK_KINDS, Failure, FalseAlarm, Movement, Pause, Work
from fieldlog.records.opinions import Agreement
from fieldlog.reservations.standing import LABELS
from fieldlog.text.names import in_a_sentence, one_line
from fieldlog.text.times import format_date, format_time

_LONGEST_NAME = 36


def device(record: Record) -> str:
    """Returns the element and its location, as far as the record names them."""
    return one_line(", ".join(filter(None, (getattr(record, name, "") for name in ("element", "location")))))


def kind_name(record: Record) -> str:
    """Returns what sort of record it is, in lower case: "failure", "order", "scheduled maintenance"."""
    if isinstance(record, Work):
        return _(WORK_KINDS[record.kind]) if record.kind != "other" else _(record.LABEL).lower()
    if isinstance(record, Movement):
        return _(MOVEMENTS[record.movement])
    return in_a_sentence(_(record.LABEL))


def short_name(record: Record) -> str:
    name = f"“{_(LABELS.get(record.code, record.code))}”" if isinstance(record, Agreement) else device(record)
    if isinstance(record, Pause):
        name = f"({_('ended') if record.end else _('not ended')})"
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 1] + "…"
    return f"{kind_name(record)} {name}".strip()


def incident_line(record: Failure | FalseAlarm, zone: tzinfo, *, dated_only: bool = False) -> str:
    """Returns when it happened, to what, and why."""
    what = " — ".join(filter(None, (device(record), one_line(record.cause))))
    return f"{(format_date if dated_only else format_time)(record.when, zone)}  {what}".strip()
