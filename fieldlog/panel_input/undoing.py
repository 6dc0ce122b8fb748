"""Undoing a read. Nothing is erased: the read is voided, with what was made from it alone."""

from dataclasses import dataclass

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.panel.failure_times import follow_episodes
from fieldlog.panel.findings import panel_batches
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel_input.taking_times import give_back_times
from fieldlog.records.base import Record
from fieldlog.records.changes import void
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm, Movement
from fieldlog.records.panel import PanelAnswer, PanelRead
from fieldlog.records.undo import take_back
from fieldlog.spreadsheets.importer.undo import is_named


@dataclass(frozen=True, slots=True)
class UndoneRead:
    file_name: str
    log: Log
    voided: int  # failures and false alarms
    kept: list[str]  # the ids of those that stay because someone has worked on them since


def find_read(log: Log, reference: str | None) -> Entry[PanelRead]:
    """Returns the latest read that is in force: of any file, of the one with this name, or with this id."""
    if not (found := [entry for entry in log.of(PanelRead) if is_named(entry, reference)]):
        message = _("“{test}” has no such read to undo. `fieldlog events NAME --reads` shows them.")
        raise UserError(message.format(test=log.name))
    return found[-1]


def undo_read(journal: Journal, log: Log, read: Entry[PanelRead], *, dry_run: bool = False) -> UndoneRead:
    """Takes back the read's own save, and later answers on episodes that no other read shows."""
    reason = _("The read of {file} was undone").format(file=read.record.file_name)
    batch, answers = read.revisions[0].batch, PanelLog.of(log).answers
    rest = PanelLog(log, [entry.record for entry in log.of(PanelRead) if entry.id != read.id])
    staying = [
        answer
        for episode in rest.episodes
        for answer in answers.about(episode)
        if answer.entry.revisions[0].batch != batch
    ]
    made = {answer.subject.record for answer in answers.every if answer.made_record}
    needed = {answer.subject.record for answer in staying if answer.made_record}
    orphans = [entry for key in sorted(made - needed) if (entry := log.entries.get(key)) and not entry.voided]
    kept = _worked_on(log, orphans)
    changes = {
        change.record_id: change
        for change in take_back(log, batch, reason).changes
        # Another computer may have made the same failure from its own read.
        if change.record_id not in kept and not (change.record_id in needed and change.values.get("voided"))
    }
    changes |= {entry.id: void(entry, reason) for entry in orphans if entry.id not in kept}
    held = {answer.entry.id for answer in staying}
    changes |= {entry.id: void(entry, reason) for entry in log.of(PanelAnswer) if entry.id not in held}
    for change in (
        *follow_episodes(log, PanelLog.of(log).findings, rest.findings, reason),
        *give_back_times(log, rest.findings, reason),
    ):
        changes.setdefault(change.record_id, change)
    after = journal.save(log.id, list(changes.values()), dry_run=dry_run, based_on=log)
    voided = sum(
        change.model in (Failure, FalseAlarm) and bool(change.values.get("voided"))
        for change in changes.values()
    )
    return UndoneRead(read.record.file_name, after, voided, sorted(kept))


def _worked_on(log: Log, entries: list[Entry[Record]]) -> set[str]:
    """Returns the ids of those that someone completed, corrected or took spares for. They are real failures."""
    panel_saves = panel_batches(log)
    repaired = {entry.record.used_for for entry in log.of(Movement)}
    return {
        entry.id
        for entry in entries
        if entry.id in repaired or any(revision.batch not in panel_saves for revision in entry.revisions)
    }
