"""One import: a file's tables into a test, in one save or not at all."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.panel.log_detection import is_event_log
from fieldlog.records.changes import add
from fieldlog.records.imports import Import
from fieldlog.records.log import Log
from fieldlog.spreadsheets import settings_sheet
from fieldlog.spreadsheets.importer.accounting import Place, account_for, name_passed_rows
from fieldlog.spreadsheets.importer.body import Body, read_body
from fieldlog.spreadsheets.importer.change_plan import Fate, PlannedRow, Planner
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.ignored_columns import warn_of_unread_columns
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.importer.operating_hours import place_by_hours
from fieldlog.spreadsheets.importer.plausibility import (
    warn_of_odd_columns,
    warn_of_other_stock,
    warn_of_swapped_dates,
)
from fieldlog.spreadsheets.importer.row_roles import Role
from fieldlog.spreadsheets.importer.rows import read_rows
from fieldlog.spreadsheets.importer.sheet_selection import choose_tables, chosen_sheets
from fieldlog.spreadsheets.kinds import IMPORT_ORDER, LINKS, SPARES
from fieldlog.spreadsheets.options import Options, Progress, Unsettled, no_progress
from fieldlog.spreadsheets.sheets import Row, Source, cell_text
from fieldlog.text.names import name_key

# One bad withdrawal makes later ones look bad, so they are dropped one at a time and the rest checked again.
# Once this many rows have been checked they are dropped together, which keeps the time linear.
_CAREFUL_ROWS = 100_000
_EVENT_SAMPLE = 300


class EventLog(UserError):
    """The file is for `fieldlog events`."""


@dataclass(frozen=True, slots=True)
class ImportResult:
    source: Source
    tables: Sequence[tuple[Layout, Body]]
    ignored_sheets: Sequence[str]
    steps: Sequence[PlannedRow]
    roles: Mapping[Place, Role]  # of every row that is not empty
    findings: Findings
    log: Log  # as it is, or would be, afterwards
    saved: bool

    @property
    def refused(self) -> bool:
        return bool(self.findings.bad) and not self.findings.skipping

    @property
    def counts(self) -> Counter[Fate]:
        return Counter(step.fate for step in self.steps)


def import_source(
    journal: Journal,
    log: Log,
    source: Source,
    options: Options,
    *,
    dry_run: bool = False,
    progress: Progress = no_progress,
) -> ImportResult:
    """Returns what was, or would be, saved. Bad rows are in the result, and unless they are skipped nothing is saved."""
    findings = Findings(options.skip_bad_rows)
    if stated := settings_sheet.stated_settings(source):
        options = replace(options, zone=options.zone or stated.get("zone"))
        if different := settings_sheet.differences(stated, log.settings):
            message = _("The file's test is set up otherwise, so its results may differ: {differences}.")
            findings.warn(message.format(differences=different))
    if not options.filters:
        _refuse_event_log(source, (sheet.rows for sheet in chosen_sheets(source, options)))
    layouts, unread = choose_tables(source, options)
    tables = [(layout, read_body(layout, options, source.separator, log)) for layout in layouts]
    if options.filters:
        # A filter that keeps only the faults makes a table of failures out of an event log.
        kept = (
            [row for _index, row in each.table.rows([*each.table.header, *body.records])]
            for each, body in tables
        )
        _refuse_event_log(source, kept)
    name_passed_rows(tables, unread, findings)
    total = sum(len(body.records) for _layout, body in tables)
    if not total and options.filters and any("filtered" in body.others.values() for _layout, body in tables):
        raise Unsettled(_("The filter leaves no row."), "filters")

    planner = Planner(log, source.file_name, options, findings)
    hours: dict[Draft, float] = {}
    done = 0
    for kind in IMPORT_ORDER:
        drafts: list[Draft] = []
        for layout, body in (table for table in tables if table[0].kind is kind):
            warn_of_unread_columns(layout, body, findings)
            warn_of_odd_columns(layout, findings)
            warn_of_swapped_dates(layout, findings)
            tick = partial(_tick, progress, done, total)
            read = read_rows(layout, body, planner.log, options, findings, tick)
            if layout.hours_field:
                refused = {layout.table.sheet.lines[index] for index in body.records} - {
                    draft.line for draft in read
                }
                hours |= place_by_hours(read, refused, planner.log, options, findings)
                read = [draft for draft in read if draft in hours]
            drafts += read
            done += len(body.records)
        progress(_("Comparing"), 0, 0)
        planner.take(kind, drafts)

    def accounted(steps: Sequence[PlannedRow]) -> dict[Place, Role]:
        return account_for(source, tables, unread, (step.draft for step in steps), findings)

    steps = _without_bad_rows(planner.steps, findings)
    accounted(steps)
    steps, after, saved = _save(journal, log, source.file_name, steps, hours, findings, dry_run, progress)
    if not findings.bad:
        warn_of_other_stock(planner.stated_stock, after, findings)
    order = [sheet.name for sheet in source.sheets]
    findings.bad.sort(key=lambda cell: (order.index(cell.sheet), cell.line))
    return ImportResult(
        source, tables, [each.name for each in unread], steps, accounted(steps), findings, after, saved
    )


def _refuse_event_log(source: Source, tables: Iterable[Sequence[Row]]) -> None:
    for rows in tables if source.format != "JSON" else ():
        if is_event_log([[cell_text(cell) for cell in row] for row in rows[:_EVENT_SAMPLE]]):
            raise EventLog(
                _(
                    "{name} is a panel's event log: its rows are events, not failures. "
                    "`fieldlog events` reads it, and compares it with the test's log."
                ).format(name=source.file_name)
            )


def _tick(progress: Progress, before: int, total: int, count: int) -> None:
    progress(_("Reading rows"), before + count, total)


def _save(
    journal: Journal,
    log: Log,
    file_name: str,
    steps: list[PlannedRow],
    hours: dict[Draft, float],
    findings: Findings,
    dry_run: bool,
    progress: Progress,
) -> tuple[list[PlannedRow], Log, bool]:
    """Even when rows were already refused, the others are checked, so that every bad row is listed."""
    checked = 0
    while changing := [step for step in steps if step.fate != "known"]:
        only_check = dry_run or (bool(findings.bad) and not findings.skipping)
        placed = [
            (step.draft.record_id, hours[step.draft])
            for step in steps
            if step.fate == "added" and step.draft in hours
        ]
        trace = add(Import(file_name=file_name, operating_hours=tuple(placed)))
        changes = [trace, *(change for step in changing if (change := step.change))]
        progress(_("Checking") if only_check else _("Saving"), 0, 0)
        try:
            after = journal.save(log.id, changes, dry_run=only_check, based_on=log)
        except InvalidInput as error:
            checked += len(changing)
            steps = _without_refused(steps, error, findings, careful=checked < _CAREFUL_ROWS)
        else:
            return steps, after, not only_check
        if not findings.skipping and not any(step.draft.layout.kind is SPARES for step in steps):
            break
    return steps, log, False


def _without_refused(
    steps: list[PlannedRow], error: InvalidInput, findings: Findings, *, careful: bool
) -> list[PlannedRow]:
    by_id = {step.draft.record_id: step for step in steps if step.fate != "known"}
    if any(problem.record_id not in by_id for problem in error.problems):
        raise error
    problems = _first_of_each_shelf(error.problems, by_id) if careful else error.problems
    for problem in problems:
        findings.refuse(by_id[problem.record_id].draft, problem.field, problem.message)
    return _without_bad_rows(steps, findings)


def _without_bad_rows(steps: list[PlannedRow], findings: Findings) -> list[PlannedRow]:
    """A row is saved whole or not at all: a work goes with its spares. Links to what is dropped go too."""
    bad = {(cell.sheet, cell.line) for cell in findings.bad}
    kept = [step for step in steps if (step.draft.layout.table.sheet.name, step.draft.line) not in bad]
    dropped = {step.draft.record_id for step in steps if step.fate == "added"} - {
        step.draft.record_id for step in kept
    }
    for step in kept:
        if (link := LINKS.get(step.draft.layout.kind)) and step.draft.values.get(link) in dropped:
            del step.draft.values[link]
    return kept


def _first_of_each_shelf(problems: Sequence[Problem], steps: dict[str, PlannedRow]) -> list[Problem]:
    first: dict[str, str] = {}
    kept = []
    for problem in problems:
        draft = steps[problem.record_id].draft
        shelf = name_key(draft.values["element"]) if draft.layout.kind is SPARES else problem.record_id
        if first.setdefault(shelf, problem.record_id) == problem.record_id:
            kept.append(problem)
    return kept
