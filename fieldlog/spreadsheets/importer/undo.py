"""Undoing an import as a whole. Its records are voided and its completions reverted; the history stays."""

from dataclasses import dataclass
from datetime import datetime

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.records.imports import Import
from fieldlog.records.log import Entry, Log
from fieldlog.records.panel import PanelRead
from fieldlog.records.revision import SHORT_ID, short_id
from fieldlog.records.undo import take_back
from fieldlog.spreadsheets.importer.matching import undone_batches


@dataclass(frozen=True, slots=True)
class PastImport:
    entry: Entry[Import]
    added: int
    changed: int

    @property
    def written(self) -> datetime:
        return datetime.fromisoformat(self.entry.revisions[0].written)


@dataclass(frozen=True, slots=True)
class Undone:
    file_name: str
    voided: int
    reverted: int
    warnings: tuple[str, ...]


def past_imports(log: Log) -> list[PastImport]:
    """Returns the test's imports, oldest first, including those that were undone."""
    imports = log.of(Import, voided=True)
    counts = {entry.revisions[0].batch: [-1, 0] for entry in imports}  # less the Import record itself
    for entry in log.entries.values():
        for revision in entry.revisions:
            if revision.batch in counts:
                counts[revision.batch][bool(revision.parents)] += 1
    return [PastImport(entry, *counts[entry.revisions[0].batch]) for entry in imports]


def is_named(entry: Entry[Import] | Entry[PanelRead], reference: str | None) -> bool:
    """Whether the reference is the record's file name or the end of its id. No reference names them all."""
    if reference is None or reference == entry.record.file_name:
        return True
    return len(reference) >= SHORT_ID and entry.id.endswith(reference)


def find_import(log: Log, reference: str | None) -> Entry[Import]:
    """Returns the latest import not yet undone. `reference` narrows it to a file name or an id."""
    if not (found := [entry for entry in log.of(Import) if is_named(entry, reference)]):
        message = _("“{test}” has no such import to undo. `fieldlog import --list` shows its imports.")
        raise UserError(message.format(test=log.name))
    return found[-1]


def undo_import(journal: Journal, log: Log, trace: Entry[Import], *, dry_run: bool = False) -> Undone:
    batch, undone = trace.revisions[0].batch, undone_batches(log)
    reason = _("The import of {file} was undone").format(file=trace.record.file_name)
    reversal = take_back(log, batch, reason)
    edited = [
        change.record_id
        for change in reversal.voidings
        if any(revision.batch not in undone for revision in log.entries[change.record_id].revisions[1:])
    ]
    try:
        journal.save(log.id, reversal.changes, dry_run=dry_run, based_on=log)
    except InvalidInput as error:
        message = _(
            "The import cannot be undone, because later records depend on it. Undo or void those first."
        )
        raise UserError(f"{message}\n{error}") from None
    warnings = (
        (
            edited,
            _(
                "These records were changed after the import, and are voided with it: {ids}. Put back any that should count."
            ),
        ),
        (reversal.kept, _("These records keep values that were changed after the import: {ids}.")),
    )
    shown = tuple(message.format(ids=", ".join(map(short_id, ids))) for ids, message in warnings if ids)
    voided = sum(change.record_id != trace.id for change in reversal.voidings)
    return Undone(trace.record.file_name, voided, len(reversal.reversions), shown)
