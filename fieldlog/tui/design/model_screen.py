"""The editor's screen without its keys: the tree, and results that follow every change."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal

from engine.design.model import Address, Model
from engine.design.tree import Case
from fieldlog.design.editing import ModelEdit
from fieldlog.design.requirements import Requirements, requirements
from fieldlog.design.results import mode_name
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.text.names import one_line
from fieldlog.tui.design.live_results import LiveResults, live_results
from fieldlog.tui.design.open_model import ModelDraft, OpenModel
from fieldlog.tui.design.tree_view import NodeRow, details, rows_of, tree_columns
from fieldlog.tui.kit.bars import Frame, KeyBar
from fieldlog.tui.kit.dialogs import Reading
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.tui.kit.search_table import SearchTable

# What the user can leave out of the calculation, by the fields of Case.
SWITCHES = {
    "permanent_only": N_("non-restorable elements only"),
    "no_spares": N_("no credit for spares"),
    "textbook_spares": N_("textbook count of spares"),
    "no_maintenance": N_("no maintenance"),
}


class ModelScreen(FullScreen):
    """The editor's menus and forms work on this class, and `Editor` binds keys to them."""

    DEFAULT_CSS = """
    ModelScreen #headline { min-height: 2; max-height: 4; text-style: bold; }
    ModelScreen #below { height: 47%; max-height: 17; }
    ModelScreen #details { width: 33; height: 100%; padding: 0 1; text-wrap: nowrap; text-overflow: ellipsis; }
    ModelScreen Drawing { width: 1fr; }
    """

    def __init__(self, opened: OpenModel) -> None:
        super().__init__()
        self.opened, self.results = opened, LiveResults()
        self.case = Case(opened.model.mode_indexes[0])
        self._table: SearchTable[NodeRow] = SearchTable([], identity=lambda row: row.address)
        self._table.rows.marks_its_place = True

    @property
    def model(self) -> Model:
        return self.opened.model

    @property
    def address(self) -> Address:
        """The place of the node under the cursor."""
        return row.address if (row := self._table.rows.at_cursor) else ()

    @property
    def required(self) -> list[Requirements]:
        return requirements(self.model, textbook_spares=self.case.textbook_spares)

    def compose(self) -> ComposeResult:
        yield Words(" ", id="title", classes="title")
        yield Words(_("Calculating…"), id="headline", classes="note")
        yield Frame(_("Tree"), self._table, classes="rule")
        yield Horizontal(Drawing(), Words(" ", id="details"), id="below")
        yield KeyBar()

    def on_mount(self) -> None:
        self.set_focus(self._table.rows)
        path, warnings = self.opened.path, self.opened.warnings
        if path and (unsaved := ModelDraft(path).load()) and unsaved != self.model:
            self.opened.history.apply(ModelEdit(unsaved), ())
            warnings += (_("These are the changes that were not saved last time. Undo returns to the file."),)
        self._show_model()
        self._table.rows.set_selected(True)
        self.call_after_refresh(self.show_warnings, warnings)

    def on_rows_moved(self) -> None:
        row = self._table.rows.at_cursor
        chart = self.results.chart(row.id if row else 0)
        self.query_one(Drawing).show(chart.draw if chart else None)
        self.query_one("#details", Words).show(details(row, self.model, self.results) if row else " ")

    def apply(self, edit: ModelEdit) -> None:
        """Makes a change, as one step of undo."""
        self.opened.history.apply(edit, self.address)
        self.after_change()

    def attempt(self, change: Callable[[Model, Address], ModelEdit]) -> None:
        """Makes a change at the cursor, or shows why it cannot be made."""
        try:
            self.apply(change(self.model, self.address))
        except UserError as error:
            self.host.show_error(error)

    def replace_model(self, model: Model) -> None:
        self.apply(ModelEdit(model, self.address))

    def after_change(self) -> None:
        if not ModelDraft(self.opened.path).keep(self.opened):
            self.host.tell(_("A draft cannot be kept on this disk. Save before you close the window."))
        self._show_model()

    def show_case(self, case: Case) -> None:
        """Calculates the model in this mode, off the UI's thread, and shows the results."""
        self.case = case
        calculate = partial(live_results, self.model, case, self.required)

        async def run() -> None:
            self.results = await asyncio.to_thread(calculate)
            self.query_one("#headline", Words).show(self.results.headline)
            self._table.rows.show(self._table.rows.items)

        self.show_title()
        self.run_worker(run, group="results", exclusive=True)  # type: ignore[arg-type]

    def show_title(self) -> None:
        parts = [
            self.opened.name + (" *" if self.opened.is_changed else ""),
            mode_name(self.model, self.case.mode),
        ]
        parts += [_(label) for name, label in SWITCHES.items() if getattr(self.case, name)]
        self.query_one("#title", Words).show(one_line(" · ".join(parts)))

    def show_warnings(self, warnings: tuple[str, ...]) -> None:
        if warnings:
            self.host.push_screen(Reading(_("Check these"), "\n".join(warnings)))

    def _show_model(self) -> None:
        model, cursor = self.opened.history.now
        rows, table = rows_of(model), self._table
        # Old figures stay until the new ones come, unless the rows have shifted under them.
        if [row.address for row in rows] != [row.address for row in table.rows.items]:
            self.results = LiveResults()
        table.rows.columns = tree_columns(model, lambda: self.results, self.app.size.width)
        table.show(rows)
        table.rows.move_to(
            next((index for index, row in enumerate(table.rows.items) if row.address == cursor), 0)
        )
        is_gone = self.case.mode not in (None, *model.mode_indexes)
        self.show_case(replace(self.case, mode=model.mode_indexes[0]) if is_gone else self.case)
