"""Records and their changes in the words of an official paper: no ids, arrows or unrounded figures."""

from collections.abc import Iterator
from typing import Any

from fieldlog.assessment.edits import Edit, ancestry
from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import limit_decimals, mttf_text
from fieldlog.documents.act.figures import PARAMETERS
from fieldlog.documents.act.plan import plan_summary
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import spec_of
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry
from fieldlog.records.logged import Failure
from fieldlog.records.revision import VOIDED
from fieldlog.records.settings import AgreedPlan, Settings
from fieldlog.text.numbers import format_limit, format_number, parse_number
from fieldlog.text.times import format_time
from fieldlog.views.changes import ACTIONS
from fieldlog.views.history import FieldChange, Step, history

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
        names = (getattr(record, name, "") for name in ("element", "location", "name"))
        time = format_time(record.when, self.scope.zone) if record.when else ""
        return separator.join(filter(None, (kind, time, *names)))

    def edit(self, edit: Edit) -> str:
        """Returns what one revision did, a line for each field."""
        step = next(each for each in history(edit.entry, self.scope) if each.revision.id == edit.revision.id)
        return self.step(edit.entry, step)

    def step(self, entry: Entry[Record], step: Step) -> str:
        if not step.revision.parents:
            told = (
                f"{each.label}: {each.new}" for each in step.changes if each.name in _TELLING and each.new
            )
            return "\n".join((_(ACTIONS["added"]), *told))
        lines = [step.action] if VOIDED in step.revision.values else []
        return "\n".join((*lines, *self._changes(entry, step))) or step.action

    def _changes(self, entry: Entry[Record], step: Step) -> Iterator[str]:
        for change in step.changes:
            if isinstance(entry.record, Settings):
                yield _term_change(change, entry, step)
            elif spec_of(type(entry.record), change.name).type == "hours":
                old, new = (text and format_number(parse_number(text)) for text in (change.old, change.new))
                yield was_and_now(change.label, old, new)
            else:
                yield was_and_now(change.label, change.old, change.new)


def was_and_now(label: str, old: str, new: str) -> str:
    if old and new:
        message = _("{label}: was {old}, now {new}")
    else:
        message = _("{label}: set to {new}") if new else _("{label}: was {old}, now removed")
    return message.format(label=label, old=old, new=new)


def _term_change(change: FieldChange, entry: Entry[Record], step: Step) -> str:
    name, revision = change.name, step.revision
    if name == "closed" and not change.new:
        return _("The test, closed on {time}, was reopened").format(time=change.old)
    if name == "closed" and not change.old:
        return _("The test was closed on {time}").format(time=change.new)
    seen = ancestry(entry, revision.parent_ids)
    earlier = [each.values[name] for each in entry.revisions if each.id in seen and name in each.values]
    values: tuple[Any, Any] = (earlier[-1] if earlier else None, revision.values[name])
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
