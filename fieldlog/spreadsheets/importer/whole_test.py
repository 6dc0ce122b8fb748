"""Importing a JSON export. What that means depends on the tests that the database already has."""

import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from fieldlog.i18n import _
from fieldlog.journal.saving import prepare
from fieldlog.journal.store import Journal
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, revise, void
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Log
from fieldlog.records.logged import DeviceCount, Movement
from fieldlog.records.merge import extended
from fieldlog.records.paperwork import IssuedAct, details_id
from fieldlog.records.revision import Revision
from fieldlog.records.settings import Installation
from fieldlog.spreadsheets import settings_sheet
from fieldlog.spreadsheets.export.listing import Listing, Value, listing
from fieldlog.spreadsheets.export.writing import settings_listing
from fieldlog.spreadsheets.kinds import KINDS
from fieldlog.spreadsheets.links import time_text
from fieldlog.spreadsheets.sheets import Cell, Row, Sheet, Source, cell_text
from fieldlog.text import times
from fieldlog.text.names import name_key

_ID = re.compile(r"\b[0-9a-f]{32}\b")
_TIME_DIGITS = 14  # the start of an id, which keeps tied records in their order


@dataclass(frozen=True, slots=True)
class RestoredTest:
    test_id: str
    summary: str
    warnings: tuple[str, ...] = ()


def receiving_test(journal: Journal, name: str, archive: Log) -> Log | None:
    """Returns the test with this name if it is not the file's own. It then takes the records as from a workbook."""
    if not journal.matching(name) or (log := journal.find(name)).id == archive.id:
        return None
    return None if _is_placeholder(journal, log, archive) else log


def as_tables(archive: Log, file_name: str) -> Source:
    def cell(value: Value) -> Cell:
        if isinstance(value, datetime):
            return time_text(value, archive.zone)
        return float(value) if isinstance(value, int) else "" if value is None else value

    def sheet(table: Listing) -> Sheet:
        rows: list[Row] = [table.headers, *([cell(value) for value in row] for row in table.rows)]
        return Sheet(table.name, rows, range(1, len(rows) + 1))

    tables = [*(listing(archive, kind) for kind in KINDS.values()), settings_listing(archive)]
    return Source(file_name, "JSON", [sheet(table) for table in tables])


def restore(
    journal: Journal, name: str, archive: Log, file_name: str, *, dry_run: bool = False
) -> RestoredTest:
    """Brings in the test with its history, where `receiving_test` found no other test to take its records."""
    name = name.strip()
    revisions = [revision for entry in archive.entries.values() for revision in entry.revisions]
    named = journal.find(name) if journal.matching(name) else None
    held = next((test for test in journal.tests(voided=True) if test.id == archive.id), None)
    if named and named.id == archive.id:
        new = journal.receive(revisions, dry_run=dry_run)
        message = _("Merged the file's history into “{name}”. New revisions: {count}.")
        merged = extended(named.entries, new)
        disputed = _("The file and the test disagree on some values. `fieldlog conflicts` lists them.")
        warnings = (disputed,) if any(entry.conflicts for entry in merged.values()) else ()
        return RestoredTest(archive.id, message.format(name=named.name, count=len(new)), warnings)
    if named or (not held and name_key(name) == name_key(archive.name) and not archive.settings_entry.voided):
        replaced = (
            list(_revisions(journal, named, void(named.settings_entry, _reason(file_name)))) if named else []
        )
        journal.receive([*revisions, *replaced], dry_run=dry_run)
        message = _("Restored “{name}” with its history. Digest: {digest}.")
        return RestoredTest(
            archive.id,
            message.format(name=archive.name, digest=archive.digest),
            tuple(_replacement(named, archive)),
        )
    copy = _copied(archive)
    entry = copy.settings_entry
    steps = [void(entry, _reason(file_name), voided=False)] if entry.voided else []
    added = _revisions(journal, copy, *steps, revise(entry, {"name": name}, _reason(file_name)))
    journal.receive(
        [*(revision for each in copy.entries.values() for revision in each.revisions), *added],
        dry_run=dry_run,
    )
    message = _(
        "Made “{name}” as a copy of “{original}”, with its history but not its issued acts. It is a separate test, with its own digest."
    )
    return RestoredTest(copy.id, message.format(name=name, original=archive.name))


def _is_placeholder(journal: Journal, log: Log, archive: Log) -> bool:
    """Returns whether the test was started only to take the file: the same name, and nothing logged but perhaps a kit."""
    models: list[type[Record]] = [*LOGGED_KINDS, IssuedAct]
    events = [model for model in models if model not in (Installation, Movement, DeviceCount)]
    logged = any(log.of(model, voided=True) for model in events)
    logged = logged or any(entry.record.movement != "kit" for entry in log.of(Movement))
    is_held = any(test.id == archive.id for test in journal.tests(voided=True))
    return not (logged or is_held or archive.settings_entry.voided) and name_key(log.name) == name_key(
        archive.name
    )


def _replacement(named: Log | None, archive: Log) -> Iterator[str]:
    if named:
        yield _("It takes the place of the empty test of that name, which is now voided.")
        stated = {name: cell_text(value) for name, value in settings_sheet.settings_rows(archive.settings)}
        if different := settings_sheet.differences(stated, named.settings):
            yield _("The file's settings are now in force: {differences}.").format(differences=different)


def _reason(file_name: str) -> str:
    return _("Imported from {file}").format(file=file_name)


def _revisions(journal: Journal, log: Log, *changes: Change) -> list[Revision]:
    """Returns the revisions for these changes unsaved, so that they go into one transaction with the file's own."""
    return prepare(log.id, log, changes, journal.author, journal.location, times.utc_now())[0]


def _copied(archive: Log) -> Log:
    """Returns the same history under new ids, so that a sync never takes the copy for the original."""
    ids = {key: key[:_TIME_DIGITS] + secrets.token_hex(9) for key in archive.entries}
    test_id = ids[archive.id]
    ids[details_id(archive.id)] = details_id(test_id)
    hashes: dict[str, str] = {}
    revisions = []
    for entry in archive.entries.values():
        for revision in () if isinstance(entry.record, IssuedAct) else entry.revisions:
            copy = revision._replace(
                test_id=test_id,
                record_id=ids[entry.id],
                parents=" ".join(sorted(hashes[parent] for parent in revision.parent_ids)),
                changes=_ID.sub(lambda found: ids.get(found[0], found[0]), revision.changes),
            ).sealed()
            hashes[revision.id] = copy.id
            revisions.append(copy)
    return Log(test_id, extended({}, revisions))
