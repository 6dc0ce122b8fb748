"""`import` and `export`."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from fieldlog.assessment.aftermath import outcome_change_of_save
from fieldlog.cli.output import print_table, to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.spreadsheets.advice import command_line
from fieldlog.cli.spreadsheets.options import (
    chosen_options,
    kind_option,
    row_options,
    separator_option,
    table_options,
)
from fieldlog.cli.spreadsheets.progress import shown_progress
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.records.log import Log
from fieldlog.records.revision import short_id
from fieldlog.spreadsheets.export import writing
from fieldlog.spreadsheets.export.archive import is_archive, read_archive
from fieldlog.spreadsheets.importer import report, undo, whole_test
from fieldlog.spreadsheets.importer.run import EventLog, ImportResult, import_source
from fieldlog.spreadsheets.importer.suggestion import likely_options
from fieldlog.spreadsheets.options import Options, Unsettled, flag_hint, parse_separator
from fieldlog.spreadsheets.readers.sources import file_name, loader
from fieldlog.spreadsheets.saved_options import load_options, save_options, saved_options
from fieldlog.text.times import format_time


class BadRows(UserError):
    pass


@click.command(
    "import",
    help=_(
        "Read records from a CSV, TSV, xlsx, xlsb, xls or ods table, or a whole test from its JSON export. "
        "Only what is new is added. Most files need no option."
    ),
)
@click.argument("name")
@click.argument("file", type=click.Path(path_type=Path), required=False)
@click.option("--dry-run", is_flag=True, help=_("Check and report, but save nothing."))
@table_options
@row_options
@click.option(
    "--options", "saved", metavar="NAME", help=_("Use the options that were saved under this name.")
)
@click.option(
    "--save-options",
    "save_as",
    metavar="NAME",
    help=_("If the file is read, save its options under this name."),
)
@click.option(
    "--undo",
    "undoing",
    is_flag=True,
    help=_("Undo the last import, or the one that FILE names or is the id of."),
)
@click.option("--list", "listing", is_flag=True, help=_("List the test's imports, and the saved options."))
@pass_session
def import_table(
    session: Session,
    name: str,
    file: Path | None,
    dry_run: bool,
    undoing: bool,
    listing: bool,
    saved: str | None,
    save_as: str | None,
    **given: Any,
) -> None:
    if listing:
        _list_imports(session.find(name))
        for saved_name, options in saved_options().items():
            to_stderr(
                _("Saved options “{name}”: {flags}").format(
                    name=saved_name, flags=" ".join(options.arguments())
                )
            )
        return
    if undoing:
        _undo(session.journal(), session.find(name), file, dry_run)
    elif file is None:
        raise click.UsageError(_("Name the file to import."))
    else:
        options = (load_options(saved) if saved else Options()).overlaid(chosen_options(given))
        (_import_archive if is_archive(file) else _import_tables)(session, name, file, options, dry_run)
        if save_as is not None:
            save_options(save_as, options)
            to_stderr(
                _("The options were saved. Next time add: {flag}").format(flag=f'--options "{save_as}"')
            )
    if dry_run:
        to_stderr(_("This was a dry run: nothing was saved."))


@click.command(
    help=_(
        "Write a test to a file: one table as .csv, all tables as .xlsx, or everything with its history as .json."
    )
)
@click.argument("name", required=False)
@click.option(
    "--all", "every_test", is_flag=True, help=_("Write every test as plain tables, to .xlsx or .sqlite.")
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help=_("The file to write."),
)
@kind_option(_("Write only this table. For CSV the default is failures."))
@separator_option(_("For CSV; by default a comma in English, and a semicolon in Russian and Ukrainian."))
@pass_session
def export(
    session: Session,
    name: str | None,
    every_test: bool,
    output: Path,
    kind: str | None,
    separator: str | None,
) -> None:
    if every_test:
        if name or kind or separator:
            raise click.UsageError(
                _("--all writes every table of every test. Leave out the name, --kind and --separator.")
            )
        from fieldlog.spreadsheets.export.all_tests import export_all

        to_stderr(report.exported_line(output, export_all(session.journal(), output)))
        return
    if name is None:
        raise click.UsageError(_("Name the test to export, or give --all."))
    log = session.find(name)
    counts = writing.export(log, output, kind, parse_separator(separator) if separator else None)
    to_stderr(report.exported_line(output, counts))


def _import_tables(session: Session, name: str, file: Path, options: Options, dry_run: bool) -> None:
    log, load = session.find(name), loader(file)
    flags = ["--dry-run"] * dry_run
    try:
        with shown_progress() as progress:
            progress(_("Opening the file"), 0, 0)
            outcome = import_source(
                session.journal(), log, load(options), options, dry_run=dry_run, progress=progress
            )
        _report(outcome)
        _tell_of_outcome(session.journal(), log)
    except EventLog as error:
        shared = replace(options, kind=None, mapping=(), defaults={}, units={}, skip_bad_rows=False)
        raise UserError(f"{error}\n  {command_line(session, 'events', name, file, shared, *flags)}") from None
    except (Unsettled, BadRows) as error:
        with shown_progress() as progress:
            likely = likely_options(session.journal(), log, load, options, progress)
        if likely is None:
            raise
        advice = _("This command reads the file. Its options are guesses, so check them and its report:")
        raise UserError(
            f"{error}\n{advice}\n  {command_line(session, 'import', name, file, likely, *flags)}"
        ) from None


def _import_archive(session: Session, name: str, file: Path, options: Options, dry_run: bool) -> None:
    with shown_progress() as progress:
        progress(_("Opening the file"), 0, 0)
        archive = read_archive(file)
        journal = session.journal(create=True)
        progress(_("Saving"), 0, 0)
        if log := whole_test.receiving_test(journal, name, archive):
            source = whole_test.as_tables(archive, file_name(file))
            result: ImportResult | whole_test.RestoredTest = import_source(
                journal, log, source, options, dry_run=dry_run, progress=progress
            )
        elif options != Options():
            raise UserError(_("A whole test is restored as it is. Leave out the options for tables."))
        else:
            result = whole_test.restore(journal, name, archive, file_name(file), dry_run=dry_run)
    if isinstance(result, ImportResult):
        _report(result)
    else:
        to_stdout(result.summary)
        _warn(result.warnings)


def _report(outcome: ImportResult) -> None:
    for line in report.understood(outcome):
        to_stdout(line)
    findings = outcome.findings
    _warn(findings.warnings())
    for cell in findings.bad:
        to_stderr(report.bad_cell_line(cell))
    for option in dict.fromkeys(cell.option for cell in findings.bad if cell.option):
        to_stderr(flag_hint(option))
    if outcome.refused:
        message = _(
            "Nothing was imported. Bad rows: {count}. Correct them, or leave them out with --skip-bad-rows."
        )
        raise BadRows(message.format(count=findings.bad_rows))
    if findings.bad and not outcome.steps:
        raise UserError(_("Nothing was imported, because every row is bad."))
    to_stdout(report.totals(outcome))


def _undo(journal: Journal, log: Log, file: Path | None, dry_run: bool) -> None:
    undone = undo.undo_import(
        journal, log, undo.find_import(log, file_name(file) if file else None), dry_run=dry_run
    )
    to_stdout(report.undone_line(undone))
    _warn(undone.warnings)
    _tell_of_outcome(journal, log)


def _tell_of_outcome(journal: Journal, before: Log) -> None:
    _warn(outcome_change_of_save(before, journal.load(before.id)))


def _list_imports(log: Log) -> None:
    if not (imports := undo.past_imports(log)):
        to_stderr(_("Nothing has been imported into this test."))
        return
    rows = (
        (
            short_id(each.entry.id),
            format_time(each.written, log.zone),
            each.entry.revisions[0].author,
            each.entry.record.file_name,
            str(each.added),
            str(each.changed),
            _("undone") if each.entry.voided else "",
        )
        for each in imports
    )
    print_table(("ID", _("Time"), _("Author"), _("File"), _("Added"), _("Changed"), ""), rows, right=(4, 5))


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        to_stderr(report.warning_line(warning))
