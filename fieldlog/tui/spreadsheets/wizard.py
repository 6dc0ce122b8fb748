"""The import wizard: a dry run that is shown, adjusted and repeated until the user saves it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import VerticalScroll
from textual.widget import Widget

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.fields import Scope
from fieldlog.records.log import Log
from fieldlog.spreadsheets.importer import report
from fieldlog.spreadsheets.importer.change_plan import PlannedRow
from fieldlog.spreadsheets.importer.findings import BadCell
from fieldlog.spreadsheets.importer.run import EventLog, ImportResult, import_source
from fieldlog.spreadsheets.importer.suggestion import likely_options
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import Source
from fieldlog.spreadsheets.words import unit_of
from fieldlog.text.names import one_line
from fieldlog.tui.kit.bars import Frame, KeyBar, TabBar
from fieldlog.tui.kit.dialogs import Choice, Reading
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Rows
from fieldlog.tui.spreadsheets import pages
from fieldlog.tui.spreadsheets.options_form import options_form
from fieldlog.tui.spreadsheets.saved_options_menu import choose_saved
from fieldlog.tui.spreadsheets.survey import ColumnView, FileSurvey, remapped, survey

PREVIEW, COLUMNS, BAD_ROWS, REPORT = range(4)


class Wizard(FullScreen):
    DEFAULT_CSS = """
    Wizard #problem { padding: 0 1; max-height: 6; }
    Wizard #detail { height: 3; padding: 0 1; }
    Wizard VerticalScroll { height: 1fr; padding: 0 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+e", "options", N_("Options")),
        key("f12,ctrl+s", "import", N_("Import")),
        key("right,tab", "turn(1)", N_("Tabs"), priority=True, shown=False),
        key("left,shift+tab", "turn(-1)", priority=True),
        key("escape", "leave", N_("Cancel")),
    ]

    def __init__(
        self, log: Log, file_name: str, load: Callable[[Options], Source], path: Path | None = None
    ) -> None:
        super().__init__()
        self._test, self._file_name, self._load, self._path = log, file_name, load, path
        self._options, self._survey = Options(), FileSurvey()
        self._stopping = False
        self._page, self._stage = PREVIEW, ""  # a stage is named only while a job runs
        self._records = SearchTable(
            pages.record_columns(self._scope), empty=_("No rows to show yet."), browsing=True
        )
        self._columns = SearchTable(pages.mapping_columns(), identity=lambda view: view.index, browsing=True)
        self._bad = SearchTable(pages.bad_columns(), empty=_("No bad rows."), browsing=True)
        self._report = Words()
        self._pages: list[Widget] = [self._records, self._columns, self._bad, VerticalScroll(self._report)]

    def compose(self) -> ComposeResult:
        title = _("Import {file} into “{test}”").format(file=self._file_name, test=self._test.name)
        yield Words(one_line(title), classes="title")
        yield Words(id="summary", classes="note")
        yield Words(id="problem", classes="problem")
        labels = (_("Preview"), _("Columns"), _("Bad rows"), _("Report"))
        yield TabBar(labels)
        yield Frame("", *self._pages)
        yield Words(" ", id="detail")
        yield KeyBar()

    def help_text(self) -> str:
        return _(
            "Nothing is saved until you press F12, and an import can be undone from the menu.\n\n"
            "Preview shows each row as it was understood, and whether it is new. Columns shows what each column "
            "is read as: press Enter on one to change that. Bad rows lists what cannot be imported, and Report "
            "has the warnings. Ctrl+E sets the encoding, the sheet, the order of day and month, and a filter. "
            "The menu (F9) can guess the options for a file that is refused, and keep them under a name.\n\n"
            "A file may be imported again: only new rows and new repair times are added."
        )

    def menu_entries(self) -> list[MenuEntry]:
        return [
            MenuEntry(_("Guess the options"), self._guess),
            MenuEntry(_("Saved options"), self._choose_saved),
            MenuEntry(_("Read the file again"), self._reread),
        ]

    def on_mount(self) -> None:
        self.set_interval(0.2, self._show_stage)
        self.action_page(PREVIEW)
        self._examine(self._options)

    def on_tab_bar_chosen(self, event: TabBar.Chosen) -> None:
        self.action_page(event.index)

    def on_rows_moved(self) -> None:
        self.query_one("#detail", Words).show(self._detail(self._current()) or " ")

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        if isinstance(event.item, ColumnView):
            self._ask_field(event.item)
        else:
            self.app.push_screen(Reading(self._file_name, self._detail(event.item, "\n")))

    def action_turn(self, by: int) -> None:
        self.action_page((self._page + by) % len(self._pages))

    def action_page(self, page: int) -> None:
        self._page = page
        self.query_one(TabBar).turn_to(page)
        for index, widget in enumerate(self._pages):
            widget.display = index == page
        shown = self._pages[page]
        self.set_focus(shown.rows if isinstance(shown, SearchTable) else shown)
        self.on_rows_moved()
        self.query_one("#detail").display = page != REPORT

    def action_options(self) -> None:
        if not self._stage:
            self.app.push_screen(options_form(self._options, self._survey, self._test), self._examine)

    def _guess(self) -> None:
        def guess() -> Options | None:
            return likely_options(
                journal, journal.load(self._test.id), self._load, self._options, self._progress
            )

        def use(likely: Options | None) -> None:
            # Skipping bad rows is asked about when saving.
            if (
                likely
                and not self._stopping
                and (likely := replace(likely, skip_bad_rows=False)) != self._options
            ):
                self.host.tell(
                    _("Guessed: {flags}. Check the preview.").format(flags=" ".join(likely.arguments()))
                )
                self._page = PREVIEW
                self._examine(likely)
            else:
                self.host.tell(_("No better options were found."))
                self._show(self._survey)

        if not self._stage:
            journal = self.host.journal
            self._progress(_("Opening the file"), 0, 0)
            self.host.job(guess, use, self._fail)

    def _choose_saved(self) -> None:
        if not self._stage:
            choose_saved(self.host, self._options, self._examine)

    def _reread(self) -> None:
        """For a file that has been corrected in another window."""
        if not self._stage:
            self._examine(self._options)

    def action_leave(self) -> None:
        if self._stage:
            self._stopping = True
        else:
            self.dismiss()

    def action_import(self) -> None:
        outcome = self._survey.outcome
        if self._stage:
            return
        if outcome is None or not outcome.steps:
            self.host.tell(_("There is nothing to import yet."))
        elif outcome.findings.bad:
            note = _("Bad rows: {count}. They can be corrected in the file and imported later.")
            answers = {False: _("Go back"), True: _("Import the good rows only")}
            choice = Choice(_("Bad rows"), answers, note=note.format(count=outcome.findings.bad_rows))
            self.app.push_screen(choice, lambda skip: self._save(outcome.source, skip=True) if skip else None)
        else:
            self._save(outcome.source, skip=False)

    def _scope(self) -> Scope:
        return Scope.of(self._survey.outcome.log if self._survey.outcome else self._test)

    def _current(self) -> Any:
        shown = self._pages[self._page]
        return shown.current if isinstance(shown, SearchTable) else None

    def _detail(self, item: object, between: str = " · ") -> str:
        if isinstance(item, PlannedRow):
            return between.join(
                f"{label}: {text}" for _name, label, text in pages.step_fields(item, self._scope())
            )
        if isinstance(item, BadCell):
            return report.bad_cell_line(item)
        return pages.column_detail(item) if isinstance(item, ColumnView) else ""

    def on_unmount(self) -> None:
        self._stopping = True

    def _progress(self, stage: str, done: int, total: int) -> None:
        if self._stopping:
            raise UserError(_("Stopped. Nothing was imported."))
        self._stage = report.progress_line(stage, done, total)

    def _show_stage(self) -> None:
        if self._stage:
            self.query_one("#summary", Words).show(f"{self._stage}\n ")

    def _examine(self, options: Options | None) -> None:
        if options is not None:
            self._options, journal = options, self.host.journal
            self._progress(_("Opening the file"), 0, 0)
            self.host.job(
                lambda: survey(journal, self._test.id, self._load, options, self._progress), self._show
            )

    def _show(self, found: FileSurvey) -> None:
        if self._stopping:
            self.host.tell(_("Stopped. Nothing was imported."))
            self.dismiss()
            return
        if isinstance(found.error, EventLog) and self._path:
            self._send_to_events(self._path)
            return
        self._survey, self._stage, outcome = found, "", found.outcome
        summary = [report.source_line(found.source)] if found.source else []
        lines = []
        if outcome:
            warnings = outcome.findings.warnings()
            counted = _("Warnings: {count} (see Report).").format(count=len(warnings)) if warnings else ""
            summary.append(f"{report.totals(outcome)} {counted}")
            summary += report.unread_lines(outcome)
            lines = [*report.understood(outcome), "", *map(report.warning_line, warnings)]
        self.query_one("#summary", Words).show("\n".join(summary))
        self.query_one("#problem", Words).show(self._problem(found))
        self._records.show(outcome.steps if outcome else (), keep_cursor=False)
        self._columns.show(found.columns)
        self._bad.show(outcome.findings.bad if outcome else (), keep_cursor=False)
        self._report.show("\n".join(lines))
        if found.error or self._page == COLUMNS:
            self.action_page(COLUMNS)
        else:
            self.action_page(BAD_ROWS if outcome and outcome.findings.bad else PREVIEW)

    def _send_to_events(self, path: Path) -> None:
        from fieldlog.tui.events.menu import read_export

        host = self.host
        self.dismiss()
        host.tell(_("This is a panel's event log. It is compared with the test's log, not imported."))
        read_export(host, self._test, path)

    def _problem(self, found: FileSurvey) -> str:
        on_columns = found.asked in ("mapping", "units")
        advice = (
            _("On the Columns page, press Enter on a column to say what it holds.")
            if on_columns
            else _("Press Ctrl+E to settle it.")
        )
        advice += " " + _("Or press F9 and type “guess”.")
        if isinstance(found.error, Unsettled):
            question = found.error.question
            return f"{question if len(question) < 240 else question[:239] + '…'} {advice}"
        return str(found.error) if found.error else advice if found.asked else ""

    def _ask_field(self, view: ColumnView) -> None:
        def use(field: str | None) -> None:
            if field is None or self._stage:
                return
            options = remapped(self._options, self._survey.columns, view, field)
            if not field or view.kind.specs[field].type != "hours" or unit_of(header):
                self._examine(
                    replace(
                        options, units={name: unit for name, unit in options.units.items() if name != field}
                    )
                )
                return
            units = Choice(
                header,
                {name: _(label) for name, label in report.UNITS.items()},
                note=_("What unit are its numbers in?"),
            )
            self.app.push_screen(
                units,
                lambda unit: self._examine(
                    replace(options, units={**options.units, field: unit}) if unit else None
                ),
            )

        header = view.table.label(view.index)
        fields = {name: _(spec.label) for name, spec in view.kind.specs.items()} | {"": _("not read")}
        self.app.push_screen(Choice(header, fields, note=_("What does this column hold?")), use)

    def _save(self, source: Source, *, skip: bool) -> None:
        journal, options = self.host.journal, replace(self._options, skip_bad_rows=skip)
        self._progress(_("Saving"), 0, 0)
        self.host.job(
            lambda: import_source(
                journal, journal.load(self._test.id), source, options, progress=self._progress
            ),
            self._finish,
            self._fail,
        )

    def _finish(self, outcome: ImportResult) -> None:
        if outcome.refused:  # the test has changed since the preview
            self._show(replace(self._survey, outcome=outcome))
            return
        self._stage = ""
        self.host.saved()
        self.host.tell(report.totals(outcome))
        self.dismiss()

    def _fail(self, error: UserError) -> None:
        self._show(self._survey)
        if not self._stopping:
            self.host.show_error(error)
