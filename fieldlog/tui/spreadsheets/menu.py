"""What the menu opens: import, undoing an import, and export."""

from pathlib import Path
from typing import Any

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.spreadsheets.export import writing
from fieldlog.spreadsheets.export.archive import is_archive, read_archive
from fieldlog.spreadsheets.importer import report, undo, whole_test
from fieldlog.spreadsheets.kinds import KINDS
from fieldlog.spreadsheets.readers.sources import file_name, loader
from fieldlog.text.times import format_time
from fieldlog.tui.kit.dialogs import Choice, Reading
from fieldlog.tui.kit.file_dialogs import ReadForm, WriteForm, offer_to_open, safe_name
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item
from fieldlog.tui.spreadsheets.wizard import Wizard

_READ = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".xml", ".html", ".htm", ".json")
_WRITTEN = {
    "xlsx": N_("xlsx: every table, for a spreadsheet"),
    "csv": N_("CSV: one table"),
    "json": N_("JSON: the whole test with its history"),
}


def open_import(host: Host, log: Log | None) -> None:
    def opened(path: Path, _values: dict[str, Any]) -> tuple[Path, Log | None]:
        if is_archive(path):
            return path, read_archive(path)
        if log is None and not host.journal.tests():
            raise UserError(_("A table goes into a test. Start the test first."))
        return path, None

    def go_on(chosen: tuple[Path, Log | None] | None) -> None:
        if chosen is None:
            return
        path, archive = chosen
        if archive:
            _ask_name(host, log.name if log else archive.name, archive, file_name(path))
        elif log:
            _open_wizard(host, log, path)
        else:
            tests = Choice(
                _("Into which test?"), {test.id: test.record.name for test in host.journal.tests()}
            )
            host.push_screen(
                tests, lambda key: _open_wizard(host, host.journal.load(key), path) if key else None
            )

    note = _(
        "A CSV, TSV, xlsx, xls or ods table, or a test's JSON export. You will see a preview before anything is saved."
    )
    host.push_screen(ReadForm(_("Import from a file"), opened, suffixes=_READ, note=note), go_on)


def undo_import(host: Host, log: Log | None) -> None:
    def confirm(key: str | None) -> None:
        if key:
            host.job(lambda: run(key, dry_run=True), lambda undone: ask(key, undone))

    def ask(key: str, undone: undo.Undone) -> None:
        note = "\n".join(
            (
                report.undone_line(undone),
                *undone.warnings,
                _("The history keeps them, and the file can be imported again."),
            )
        )
        choice = Choice(_("Undo an import"), {False: _("Go back"), True: _("Undo it")}, note=note)
        host.push_screen(
            choice, lambda sure: host.job(lambda: run(key, dry_run=False), done) if sure else None
        )

    def run(key: str, *, dry_run: bool) -> undo.Undone:
        latest = host.journal.load(test.id)
        return undo.undo_import(host.journal, latest, undo.find_import(latest, key), dry_run=dry_run)

    def done(undone: undo.Undone) -> None:
        host.saved()
        host.tell(report.undone_line(undone))

    assert log is not None
    test = host.journal.load(log.id)
    imports = {
        each.entry.id: f"{format_time(each.written, test.zone)}  {each.entry.record.file_name} (+{each.added})"
        for each in reversed(undo.past_imports(test))
        if not each.entry.voided
    }
    if imports:
        host.push_screen(Choice(_("Undo an import"), imports), confirm)
    else:
        host.tell(_("There is no import to undo."))


def open_export(host: Host, log: Log | None) -> None:
    def write(path: Path, values: dict[str, Any]) -> tuple[Path, str]:
        counts = writing.export(host.journal.load(test.id), path, values.get("kind"))
        return path, report.exported_line(path, counts)

    def done(written: tuple[Path, str] | None) -> None:
        if written and written[0].suffix.lower() == ".json":
            host.tell(written[1])
        elif written:
            offer_to_open(host, *written)

    assert log is not None
    test, tables = log, {key: kind.label for key, kind in KINDS.items()}
    table = Item(
        FieldSpec("kind", N_("Table"), "choice", required=True, choices=tables),
        "failures",
        shown=lambda texts: texts["format"] == "csv",
    )
    name = f"{safe_name(test.name)}.xlsx"
    host.push_screen(
        WriteForm(_("Export"), name, write, formats=_WRITTEN, more=[table], verb=N_("Export")), done
    )


def _open_wizard(host: Host, log: Log, path: Path) -> None:
    host.push_screen(Wizard(log, file_name(path), loader(path), path))


def _ask_name(host: Host, name: str, archive: Log, file: str) -> None:
    def restore(values: dict[str, Any]) -> Log | whole_test.RestoredTest:
        other = whole_test.receiving_test(host.journal, values["name"], archive)
        return other or whole_test.restore(host.journal, values["name"], archive, file)

    def done(result: Log | whole_test.RestoredTest | None) -> None:
        if isinstance(result, Log):
            host.push_screen(Wizard(result, file, lambda _options: whole_test.as_tables(archive, file)))
        elif result:
            text = "\n\n".join((result.summary, *result.warnings))
            host.push_screen(
                Reading(_("Import from a file"), text), lambda _closed: host.open_test(result.test_id)
            )

    note = _(
        "The file holds the whole test “{name}”. Under that name it is restored or merged, with its history. "
        "A new name makes a separate copy; another test's name adds the records to that test."
    ).format(name=archive.name)
    item = Item(FieldSpec("name", N_("Name"), required=True), name)
    host.push_screen(Form(_("Import from a file"), [item], restore, note=note, verb=N_("Import")), done)
