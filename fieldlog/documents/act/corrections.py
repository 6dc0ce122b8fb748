"""What was changed after it had been recorded, by whom and why."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import number_column, table
from fieldlog.documents.act.plan import plan_summary
from fieldlog.documents.content import Block, Column, Heading, Paragraph
from fieldlog.i18n import _, ngettext
from fieldlog.records.base import Record
from fieldlog.records.declaration import spec_of
from fieldlog.records.fields import Scope
from fieldlog.records.kinds import KINDS, LOGGED_KINDS
from fieldlog.records.log import Entry
from fieldlog.records.logged import Failure
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.times import format_time
from fieldlog.views.history import FieldChange, Step, history

# Undoing an import voids many records for one reason. More than this many share a row.
_MOST_VOIDED_ROWS = 10


class _Row(NamedTuple):
    step: Step
    subject: str
    change: str
    when: datetime | None = None


def record_corrections(result: Assessment) -> Iterator[Block]:
    log, scope = result.log, Scope.of(result.log)
    numbers = {point.entry.id: point.number for point in result.counted}
    rows = [
        _Row(step, _subject(entry, numbers.get(entry.id), scope), _described(step), entry.record.when)
        for model in LOGGED_KINDS
        for entry in log.of(model, voided=True)
        if len(entry.revisions) > 1 and _ever_by(entry, result.at)
        for step in _corrections(entry, scope)
    ]
    if rows:
        yield Heading(_("Corrections to the records"), 2)
        yield from _table(list(_with_mass_voidings_joined(rows, scope)), scope, subjects=True)
    else:
        yield Paragraph(_("No record was corrected or voided."), "note")


def term_changes(result: Assessment) -> Iterator[Block]:
    """The plan, the limits and everything else that was agreed at the start."""
    entry, scope = result.log.settings_entry, Scope.of(result.log)
    rows = []
    plans: dict[str, object] = {}
    for step in history(entry, scope):
        revision = step.revision
        before = [plans[parent] for parent in revision.parent_ids]
        plans[revision.id] = revision.values.get("plan") or before[0]
        changes = [
            _plan_change(change, before[0], revision) if change.name == "plan" else _term_change(change)
            for change in step.changes
            if before and not (change.name == "closed" and not change.old)
        ]
        if changes:
            rows.append(_Row(step, "", "\n".join(changes)))
    if rows:
        yield Heading(_("Changes of plan, limits and terms after the start"), 2)
        yield from _table(rows, scope, subjects=False)
    else:
        yield Paragraph(_("The plan and the limits were not changed after the start."), "note")


def _corrections(entry: Entry[Record], scope: Scope) -> Iterator[Step]:
    """Filling in a later stage is no correction, and nor is rewording the note of a work or a pause."""
    for step in history(entry, scope):
        names = {
            change.name
            for change in step.changes
            if change.old or change.name in entry.record.SIGNIFICANT_BLANKS
        }
        if not isinstance(entry.record, Failure):
            names.discard("note")
        explained = isinstance(entry.record, Failure) and step.revision.reason
        if step.revision.parents and (names or explained or VOIDED in step.revision.values):
            yield step


def _ever_by(entry: Entry[Record], at: datetime) -> bool:
    """Whether any revision dated the record by `at`: one that was moved later is still missed on this act."""
    model = type(entry.record)
    return any(
        value and spec_of(model, name).type == "time" and datetime.fromisoformat(value) <= at
        for revision in entry.revisions
        for name, value in revision.values.items()
    )


def _subject(entry: Entry[Record], number: int | None, scope: Scope) -> str:
    record = entry.record
    kind = _("Failure {number}").format(number=number) if number else _(record.LABEL)
    name = getattr(record, "element", "") or getattr(record, "name", "")
    return "\n".join(filter(None, (kind, format_time(record.when, scope.zone), name)))


def _described(step: Step) -> str:
    lines = [_from_to(change.label, change.old, change.new) for change in step.changes]
    return "\n".join([step.action, *lines] if VOIDED in step.revision.values else lines)


def _from_to(label: str, old: str, new: str) -> str:
    return f"{label}: {old or '—'} → {new or '—'}"


def _term_change(change: FieldChange) -> str:
    is_limit = change.name.startswith("max_")
    label = _("{indicator}, limit (h)").format(indicator=change.label) if is_limit else change.label
    return _from_to(label, change.old, change.new)


def _plan_change(change: FieldChange, before: object, revision: Revision) -> str:
    old, new = (plan_summary(AgreedPlan.model_validate(plan)) for plan in (before, revision.values["plan"]))
    return _from_to(change.label, old, new)


def _with_mass_voidings_joined(rows: Iterable[_Row], scope: Scope) -> Iterator[_Row]:
    def occasion(row: _Row) -> tuple[str, ...]:
        revision = row.step.revision
        return revision.written, revision.batch, revision.kind, revision.reason, revision.changes

    for _occasion, together in groupby(sorted(rows, key=occasion), key=occasion):
        group = list(together)
        revision = group[0].step.revision
        if len(group) <= _MOST_VOIDED_ROWS or set(revision.values) != {VOIDED}:
            yield from group
            continue
        dated = [row.when for row in group if row.when]
        subject = ngettext(
            "{kind}: {count} record, from {first} to {last}",
            "{kind}: {count} records, from {first} to {last}",
            len(group),
        ).format(
            kind=_(KINDS[revision.kind].LABEL),
            count=len(group),
            first=format_time(min(dated), scope.zone),
            last=format_time(max(dated), scope.zone),
        )
        yield group[0]._replace(subject=subject)


def _table(rows: list[_Row], scope: Scope, *, subjects: bool) -> Iterator[Block]:
    columns = [
        number_column(),
        *([Column(_("Record"))] if subjects else []),
        Column(_("What was changed")),
        Column(_("Reason")),
        Column(_("When and by whom")),
    ]
    cells = [
        [
            str(number),
            *([row.subject] if subjects else []),
            row.change,
            row.step.revision.reason or "—",
            f"{format_time(row.step.written, scope.zone)}\n{row.step.revision.author}",
        ]
        for number, row in enumerate(rows, 1)
    ]
    return table(columns, cells)
