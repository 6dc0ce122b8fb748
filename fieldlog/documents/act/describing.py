"""Records and their changes in the words of an official paper: no ids, arrows or unrounded figures."""

from typing import Any

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import limit_decimals, mttf_text
from fieldlog.documents.act.figures import PARAMETERS
from fieldlog.documents.act.plan import plan_summary
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import spec_of
from fieldlog.records.fields import Scope
from fieldlog.records.history import Edit
from fieldlog.records.log import Entry
from fieldlog.records.logged import Failure
from fieldlog.records.revision import VOIDED
from fieldlog.records.settings import AgreedPlan, Settings
from fieldlog.text.numbers import format_limit, format_number, parse_number
from fieldlog.text.times import format_time
from fieldlog.views.history import FieldChange, action_word, field_changes

# Of a new record's fields, those that bear on the count, the clock or the stock.
_TELLING = ("kind", "movement", "quantity", "count", "restored", "end", "excluded")


class Describer:
    """Words the records of one result. A counted failure is called by its number in the act."""

    def __init__(self, result: Assessment) -> None:
        self.log, self.scope = result.log, Scope.of(result.log)
        self._numbers = {point.entry.id: point.number for point in result.counted}

    def subject(self, entry: Entry[Record], separator: str = "\n") -> str:
        """Returns the record's kind, time, device and place."""
        record = entry.record
        if isinstance(record, Settings):
            return _("Terms of the test")
        if number := self._numbers.get(entry.id):
            kind = _("Failure {number}").format(number=number)
        else:
            kind = (
                _("Excluded failure") if isinstance(record, Failure) and record.excluded else _(record.LABEL)
            )
        names = (getattr(record, name, "") for name in ("element", "location", "name", "text"))
        time = format_time(record.when, self.scope.zone) if record.when else ""
        return separator.join(filter(None, (kind, time, *names)))

    def edit(self, edit: Edit) -> str:
        """Returns what one revision did, a line for each field."""
        fields = field_changes(edit, self.scope)
        if not edit.revision.parents:
            told = (f"{each.label}: {each.new}" for each in fields if each.name in _TELLING and each.new)
            return "\n".join((action_word(edit), *told))
        lines = [action_word(edit)] if VOIDED in edit.revision.values else []
        return "\n".join((*lines, *(_field_change(each, edit) for each in fields))) or action_word(edit)


def _field_change(change: FieldChange, edit: Edit) -> str:
    if isinstance(edit.entry.record, Settings):
        return _term_change(change, edit)
    old, new = change.old, change.new
    if spec_of(type(edit.entry.record), change.name).type == "hours":
        old, new = (text and format_number(parse_number(text)) for text in (old, new))
    return was_and_now(change.label, old, new)


def was_and_now(label: str, old: str, new: str) -> str:
    if old and new:
        message = _("{label}: was {old}, now {new}")
    else:
        message = _("{label}: set to {new}") if new else _("{label}: was {old}, now removed")
    return message.format(label=label, old=old, new=new)


def _term_change(change: FieldChange, edit: Edit) -> str:
    name = change.name
    if name == "closed" and not change.new:
        return _("The test, closed on {time}, was reopened").format(time=change.old)
    if name == "closed" and not change.old:
        return _("The test was closed on {time}").format(time=change.new)
    values: tuple[Any, Any] = edit.replaced.get(name), edit.revision.values[name]
    if name == "plan":
        return was_and_now(change.label, *(plan_summary(AgreedPlan.model_validate(plan)) for plan in values))
    if name == "mttf":
        old, new = (mttf_text(hours) for hours in values)
        # Rounding must not hide a change.
        return was_and_now(_("MTTF under test"), *((old, new) if old != new else (change.old, change.new)))
    if name.startswith("max_"):
        label = _("{indicator}, limit").format(indicator=_(PARAMETERS[name.removeprefix("max_")]))
        limits = ("" if hours is None else format_limit(hours, limit_decimals(hours)) for hours in values)
        return was_and_now(label, *limits)
    return was_and_now(change.label, change.old, change.new)
