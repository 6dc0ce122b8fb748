"""The act's tables of corrected records and changed terms, over the whole test."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import entered, numbered_table
from fieldlog.documents.act.describing import Describer
from fieldlog.documents.content import Block, Column, Heading
from fieldlog.i18n import _, ngettext
from fieldlog.records.base import Record
from fieldlog.records.declaration import spec_of
from fieldlog.records.fields import Scope
from fieldlog.records.kinds import KINDS, LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure
from fieldlog.records.revision import VOIDED, Revision
from fieldlog.text.times import format_time
from fieldlog.views.history import Step, history

# Undoing an import voids many records for one reason. More than this many share a row.
_MOST_VOIDED_ROWS = 10


class _Row(NamedTuple):
    revision: Revision
    subject: str
    change: str
    when: datetime | None = None


def record_corrections(result: Assessment) -> Iterator[Block]:
    """Yields nothing if no record was corrected or voided."""
    log, words = result.log, Describer(result)
    rows = [
        _Row(step.revision, words.subject(entry), words.step(entry, step), entry.record.when)
        for model in LOGGED_KINDS
        for entry in log.of(model, voided=True)
        if len(entry.revisions) > 1 and _ever_by(entry, result.at)
        for step in _corrections(entry, words.scope)
    ]
    if rows:
        yield Heading(_("Corrections to the records"), 2)
        yield from _table(_with_mass_voidings_joined(rows, log), log, subjects=True)


def term_changes(result: Assessment) -> Iterator[Block]:
    """Yields the changes of the plan, the limits and the other terms; nothing if there were none."""
    entry, words = result.log.settings_entry, Describer(result)
    rows = [
        _Row(step.revision, "", words.step(entry, step))
        for step in history(entry, words.scope)
        if step.revision.parents
        and (
            VOIDED in step.revision.values or any(each.name != "closed" or each.old for each in step.changes)
        )
    ]
    if rows:
        yield Heading(_("Changes of plan, limits and terms after the start"), 2)
        yield from _table(rows, result.log, subjects=False)


def _corrections(entry: Entry[Record], scope: Scope) -> Iterator[Step]:
    """Yields the steps that changed what was already known.

    Adding a later stage of a repair is no correction, and nor is rewording the note of a work or a pause.
    Adding when a failure occurred is one, because it moves the failure and lengthens its outage.
    """
    for step in history(entry, scope):
        names = {
            change.name
            for change in step.changes
            if change.old or change.name in (*entry.record.SIGNIFICANT_BLANKS, "occurred")
        }
        if not isinstance(entry.record, Failure):
            names.discard("note")
        explained = isinstance(entry.record, Failure) and step.revision.reason
        if step.revision.parents and (names or explained or VOIDED in step.revision.values):
            yield step


def _ever_by(entry: Entry[Record], at: datetime) -> bool:
    """Returns whether the record was ever dated at or before `at`. If it was moved past `at`, the act must say so."""
    model = type(entry.record)
    return entry.record.when is None or any(
        value and spec_of(model, name).type == "time" and datetime.fromisoformat(value) <= at
        for revision in entry.revisions
        for name, value in revision.values.items()
    )


def _with_mass_voidings_joined(rows: Iterable[_Row], log: Log) -> Iterator[_Row]:
    def occasion(row: _Row) -> tuple[str, ...]:
        revision = row.revision
        return revision.written, revision.batch, revision.kind, revision.reason, revision.changes

    for _occasion, together in groupby(sorted(rows, key=occasion), key=occasion):
        group = list(together)
        revision = group[0].revision
        dated = [row.when for row in group if row.when]
        if len(dated) <= _MOST_VOIDED_ROWS or set(revision.values) != {VOIDED}:
            yield from group
            continue
        subject = ngettext(
            "{kind}: {count} record, from {first} to {last}",
            "{kind}: {count} records, from {first} to {last}",
            len(group),
        ).format(
            kind=_(KINDS[revision.kind].LABEL),
            count=len(group),
            first=format_time(min(dated), log.zone),
            last=format_time(max(dated), log.zone),
        )
        yield group[0]._replace(subject=subject)


def _table(rows: Iterable[_Row], log: Log, *, subjects: bool) -> Iterator[Block]:
    headers = [*[_("Record")] * subjects, _("What was changed"), _("Reason"), _("When and by whom")]
    cells = (
        [*[row.subject] * subjects, row.change, row.revision.reason or "—", entered(row.revision, log)]
        for row in rows
    )
    return numbered_table(list(map(Column, headers)), cells)
