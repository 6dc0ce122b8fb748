"""The act's tables of corrected records and changed terms, over the whole test."""

from collections.abc import Iterator
from datetime import datetime

from fieldlog.assessment.result import Assessment
from fieldlog.changes.selection import Save, saves
from fieldlog.documents.act.cells import entered, numbered_table
from fieldlog.documents.act.describing import Describer
from fieldlog.documents.content import Block, Column, Heading
from fieldlog.i18n import _, ngettext
from fieldlog.records.base import Record
from fieldlog.records.declaration import time_fields
from fieldlog.records.history import Edit, edits_of
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry
from fieldlog.records.logged import Failure
from fieldlog.records.opinions import Dissent
from fieldlog.text.times import format_time
from fieldlog.views.edits import save_counts


def record_corrections(result: Assessment) -> Iterator[Block]:
    """Yields nothing if no record was corrected or voided."""
    log, words = result.log, Describer(result)
    kinds: tuple[type[Record], ...] = (*LOGGED_KINDS, Dissent)
    entries = (entry for model in kinds for entry in log.of(model, voided=True))
    revised = (entry for entry in entries if len(entry.revisions) > 1 and _ever_by(entry, result.at))
    if steps := saves(log, filter(_changes_what_was_known, edits_of(*revised))):
        yield Heading(_("Corrections to the records"), 2)
        rows = (row for save in steps for row in _rows(save, words))
        yield from numbered_table([Column(_("Record")), *_columns()], rows)


def term_changes(result: Assessment) -> Iterator[Block]:
    """Yields the changes of the plan, the limits and the other terms; nothing if there were none."""
    words = Describer(result)
    if edits := [
        edit for edit in edits_of(result.log.settings_entry) if edit.action in ("corrected", "voided")
    ]:
        yield Heading(_("Changes of plan, limits and terms after the start"), 2)
        yield from numbered_table(_columns(), ([words.edit(edit), *_signed(edit, words)] for edit in edits))


def _rows(save: Save, words: Describer) -> list[list[str]]:
    if not save.is_bulk:
        return [[words.subject(edit.entry), words.edit(edit), *_signed(edit, words)] for edit in save.edits]
    counts, dated = save_counts(save)
    subject = ngettext(
        "{kind}: {count} record, from {first} to {last}",
        "{kind}: {count} records, from {first} to {last}",
        len(save.edits),
    ).format(
        kind=", ".join(dict.fromkeys(_(edit.entry.record.LABEL) for edit in save.edits)),
        count=len(save.edits),
        first=format_time(min(dated, default=None), words.log.zone),
        last=format_time(max(dated, default=None), words.log.zone),
    )
    return [[subject, "\n".join(counts), *_signed(save.edits[0], words)]]


def _changes_what_was_known(edit: Edit) -> bool:
    """Adding when a failure occurred does, as it lengthens the outage. Rewording a work's note does not."""
    names = edit.revision.values.keys()
    if edit.action == "completed":
        return "occurred" in names
    return edit.action != "added" and (isinstance(edit.entry.record, Failure) or names != {"note"})


def _ever_by(entry: Entry[Record], at: datetime) -> bool:
    """Returns whether the record was ever dated at or before `at`. If it was moved past `at`, the act must say so."""
    given = (each.values.get(name) for each in entry.revisions for name in time_fields(type(entry.record)))
    return entry.record.when is None or any(datetime.fromisoformat(time) <= at for time in given if time)


def _columns() -> list[Column]:
    return [Column(_("What was changed")), Column(_("Reason")), Column(_("When and by whom"))]


def _signed(edit: Edit, words: Describer) -> list[str]:
    return [edit.revision.reason or "—", entered(edit.revision, words.log)]
