"""The act's tables of corrected records and changed terms, over the whole test."""

from collections.abc import Iterator
from datetime import datetime

from fieldlog.assessment.result import Assessment
from fieldlog.changes.selection import Save, saves
from fieldlog.documents.act.cells import entered, numbered_table
from fieldlog.documents.act.describing import Describer
from fieldlog.documents.content import Block, Column, Heading
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import time_fields
from fieldlog.records.history import Edit, edits_of
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry
from fieldlog.records.logged import Failure


def record_corrections(result: Assessment) -> Iterator[Block]:
    """Yields nothing if no record was corrected or voided."""
    log, words = result.log, Describer(result)
    entries = (entry for model in LOGGED_KINDS for entry in log.of(model, voided=True))
    revised = (entry for entry in entries if len(entry.revisions) > 1 and _ever_by(entry, result.at))
    if steps := saves(log, filter(_changes_what_was_known, edits_of(*revised))):
        yield Heading(_("Corrections to the records"), 2)
        rows = ([*cells, *_signed(save, words)] for save in steps for cells in words.save(save))
        yield from numbered_table([Column(_("Record")), *_columns()], rows)


def term_changes(result: Assessment) -> Iterator[Block]:
    """Yields the changes of the plan, the limits and the other terms; nothing if there were none."""
    words = Describer(result)
    if edits := [
        edit for edit in edits_of(result.log.settings_entry) if edit.action in ("corrected", "voided")
    ]:
        yield Heading(_("Changes of plan, limits and terms after the start"), 2)
        yield from numbered_table(
            _columns(), ([words.edit(edit), *_signed(Save((edit,)), words)] for edit in edits)
        )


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


def _signed(save: Save, words: Describer) -> list[str]:
    return [save.reason or "—", entered(save.edits[0].revision, words.log)]
