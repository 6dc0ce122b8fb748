"""The editor's screen: the tree, with results that follow every change."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal

from engine.design.model import Address, Model, node_at
from engine.design.tree import Case
from fieldlog.design import editing
from fieldlog.design.editing import Edit
from fieldlog.design.requirements import Requirements, requirements
from fieldlog.design.results import legend, limit_note, mode_name
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.text.names import one_line
from fieldlog.tui.design import lists, saving
from fieldlog.tui.design.add_menu import ask_what_to_add, show_warnings
from fieldlog.tui.design.live_results import LiveResults, outcome
from fieldlog.tui.design.node_form import NodeForm
from fieldlog.tui.design.open_model import OpenModel, Rescue
from fieldlog.tui.design.requirement_forms import ask_which_answer
from fieldlog.tui.design.tree_view import Row, details, rows_of, tree_columns
from fieldlog.tui.kit.file_dialogs import ask_action, when_given
from fieldlog.tui.kit.keys import KeyBar, key
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Drawing, Words
from fieldlog.tui.kit.table import SearchTable

_HELP = N_(
    "─ marks a node in series, which fails with any of its children. ═ marks one in parallel, which fails only "
    "with all of them. Grey rows do not work in the chosen mode.\n\n"
    "F2 adds into the node under the cursor, or after the element. C copies, X cuts and V pastes; Ctrl+↑ and Ctrl+↓ "
    "move. Every change can be undone. Unsaved changes survive a closed window: open the same file again.\n\n"
    "Loss is what the system's P(Tm) would gain if the element never failed. Improve the longest bars first."
)
_ALARM_HELP = N_(
    "Readiness for an alarm, in the top line, is the chance that the system is sound at the end of a maintenance "
    "period and then works through an alarm. So it is below the Readiness column, which is for one mode. "
    "F7 sets the required value."
)


class Editor(FullScreen):
    DEFAULT_CSS = """
    Editor #headline { min-height: 2; text-style: bold; }
    Editor #below { height: 50%; max-height: 18; border-top: solid $primary; }
    Editor #details { width: 33; height: 100%; padding: 0 1; text-wrap: nowrap; text-overflow: ellipsis; }
    Editor Drawing { width: 1fr; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        key("f2,insert,a", "add", N_("Add")),
        key("f3,o", "view", N_("Mode")),
        key("f4,e", "change", N_("Change")),
        key("f5,ctrl+z,u", "undo", N_("Undo")),
        key("f6,ctrl+y", "redo", N_("Redo")),
        key("f7,r", "answers", N_("Answers")),
        key("f8,delete", "delete", N_("Delete")),
        key("f9,m", "menu", N_("Menu")),
        key("f12,ctrl+s", "save", N_("Save")),
        key("escape,f10,q", "leave", N_("Close")),
        key("c", "copy"),
        key("x", "cut"),
        key("v", "paste"),
        key("ctrl+up", "move(-1)"),
        key("ctrl+down", "move(1)"),
    ]

    def __init__(self, work: OpenModel) -> None:
        super().__init__()
        self.work, self.outcome = work, LiveResults()
        self._case = Case(work.model.mode_indexes[0])
        self._table: SearchTable[Row] = SearchTable([], identity=lambda row: row.address)

    @property
    def address(self) -> Address:
        return self._table.current.address if self._table.current else ()

    @property
    def required(self) -> Requirements:
        return requirements(self.work.required, textbook_spares=self._case.textbook_spares)

    def compose(self) -> ComposeResult:
        yield Words(" ", id="title", classes="title")
        yield Words(_("Working…"), id="headline", classes="note")
        yield self._table
        yield Horizontal(Drawing(), Words(" ", id="details"), id="below")
        yield KeyBar()

    def on_mount(self) -> None:
        self._table.action_to_rows()
        warnings = self.work.warnings
        if self.work.path and (rescued := Rescue(self.work.path).load()) and rescued != self.work.model:
            self.work.history.apply(Edit(rescued), ())
            warnings += (_("These are the changes that were not saved last time. Undo returns to the file."),)
        self._show_model()
        self.call_after_refresh(show_warnings, self.host, warnings)

    def help_text(self) -> str:
        return "\n\n".join((_(_HELP), _(_ALARM_HELP), legend(), limit_note(1)))

    def apply(self, edit: Edit) -> None:
        self.work.history.apply(edit, self.address)
        self._after_change()

    def attempt(self, change: Callable[[Model, Address], Edit]) -> None:
        try:
            self.apply(change(self.work.model, self.address))
        except UserError as error:
            self.host.show_error(error)

    def replace_model(self, model: Model) -> None:
        self.apply(Edit(model, self.address))

    def recalculate(self) -> None:
        work = partial(outcome, self.work.model, self._case, self.required)

        async def run() -> None:
            self.outcome = await asyncio.to_thread(work)
            self.query_one("#headline", Words).show(self.outcome.headline)
            self._table.rows.show(self._table.rows.items)

        self.show_title()
        self.run_worker(run, group="outcome", exclusive=True)  # type: ignore[arg-type]

    def show_title(self) -> None:
        parts = [
            self.work.name + (" *" if self.work.is_changed else ""),
            mode_name(self.work.model, self._case.mode or 0),
        ]
        parts += [label for name, label in _switches().items() if getattr(self._case, name)]
        self.query_one("#title", Words).show(one_line(" · ".join(parts)))

    def on_rows_moved(self) -> None:
        row = self._table.current
        chart = self.outcome.chart(row.id if row else 0)
        self.query_one(Drawing).show(chart.draw if chart else None)
        self.query_one("#details", Words).show(details(row, self.work.model, self.outcome) if row else " ")

    def on_rows_chosen(self) -> None:
        self.action_change()

    def action_add(self) -> None:
        ask_what_to_add(self)

    def action_change(self) -> None:
        model, address = self.work.model, self.address
        form = NodeForm(
            _("Change"), model, node_at(model.root, address), partial(editing.changed, model, address)
        )
        self.app.push_screen(form, when_given(self.apply))

    def action_delete(self) -> None:
        self.attempt(editing.removed)

    def action_move(self, by: int) -> None:
        self.attempt(partial(editing.moved, by=by))

    def action_copy(self) -> None:
        self.work.copied = editing.extracted(self.work.model, self.address)

    def action_cut(self) -> None:
        self.action_copy()
        self.action_delete()

    def action_paste(self) -> None:
        if copied := self.work.copied:
            self.attempt(partial(editing.inserted, other=copied))

    def action_undo(self) -> None:
        self.work.history.undo()
        self._after_change()

    def action_redo(self) -> None:
        self.work.history.redo()
        self._after_change()

    def action_answers(self) -> None:
        ask_which_answer(self)

    def action_save(self) -> None:
        saving.save(self)

    def action_view(self) -> None:
        def use(case: Case) -> None:
            self._case = case
            self.recalculate()

        case, model = self._case, self.work.model
        cases = {
            f"({'*' if index == case.mode else ' '}) {index}: {mode_name(model, index)}": replace(
                case, mode=index
            )
            for index in model.mode_indexes
        }
        for name, label in _switches().items():
            is_on = getattr(case, name)
            cases[f"[{'x' if is_on else ' '}] {label}"] = replace(case, **{name: not is_on})
        ask_action(self.host, _("Mode"), {label: partial(use, each) for label, each in cases.items()})

    def action_menu(self) -> None:
        def open_list(listing: lists.Listing) -> None:
            self.app.push_screen(lists.ListDialog(listing, self.work.model, self.replace_model))

        actions: dict[str, Callable[[], object]] = {
            **{
                _(each.title): partial(open_list, each)
                for each in (lists.SCHEMES, lists.MODES, lists.COLUMNS)
            },
            _("Save under another name"): partial(saving.save_as, self),
            _("Save this node as a file"): partial(saving.save_node, self, as_template=False),
            _("Save this node as a template"): partial(saving.save_node, self, as_template=True),
            _("Copy (C)"): self.action_copy,
            _("Cut (X)"): self.action_cut,
            _("Paste (V)"): self.action_paste,
            _("Move up (Ctrl+↑)"): partial(self.action_move, -1),
            _("Move down (Ctrl+↓)"): partial(self.action_move, 1),
        }
        ask_action(self.host, _("Menu"), actions)

    def action_leave(self) -> None:
        def discard() -> None:
            Rescue(self.work.path).drop()
            self._close()

        if not self.work.is_changed:
            self._close()
            return
        actions: dict[str, Callable[[], object]] = {
            _("Save and close"): partial(saving.save, self, self._close),
            _("Go back to the editor"): lambda: None,
            _("Discard the changes"): discard,
        }
        ask_action(self.host, _("This is not saved"), actions)

    def _close(self) -> None:
        if self.app.screen is self:
            self.dismiss(None)

    def _after_change(self) -> None:
        if not Rescue(self.work.path).keep(self.work):
            self.host.tell(_("A draft cannot be kept on this disk. Save before you close the window."))
        self._show_model()

    def _show_model(self) -> None:
        model, cursor = self.work.history.now
        if self._case.mode not in model.mode_indexes:
            self._case = replace(self._case, mode=model.mode_indexes[0])
        rows, table = rows_of(model), self._table
        # Old figures stay until the new ones come, unless the rows have shifted under them.
        if [row.address for row in rows] != [row.address for row in table.rows.items]:
            self.outcome = LiveResults()
        table.rows.columns = tree_columns(model, lambda: self.outcome, self.app.size.width)
        table.show(rows)
        table.rows.move_to(
            next((index for index, row in enumerate(table.rows.items) if row.address == cursor), 0)
        )
        self.recalculate()


def _switches() -> dict[str, str]:
    return {
        "permanent_only": _("non-restorable elements only"),
        "no_spares": _("no credit for spares"),
        "textbook_spares": _("textbook count of spares"),
    }
