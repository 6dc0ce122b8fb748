"""The model editor: its keys, help and menus."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from textual.binding import BindingType

from engine.design.model import Node, node_at
from engine.design.tree import Case
from fieldlog.design import editing
from fieldlog.design.results import legend, limit_note, mode_name
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.text.names import one_line
from fieldlog.tui.design import lists, saving
from fieldlog.tui.design.add_menu import ask_what_to_add
from fieldlog.tui.design.answers_menu import ask_which_answer
from fieldlog.tui.design.catalogue_dialog import Lifetime, ask_lifetime
from fieldlog.tui.design.model_screen import SWITCHES, ModelScreen
from fieldlog.tui.design.node_form import NodeForm
from fieldlog.tui.design.open_model import ModelDraft
from fieldlog.tui.design.requirement_forms import ask_details
from fieldlog.tui.kit.dialogs import ask_action, when_given
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry

_HELP = N_(
    "─ marks a node in series, which fails with any of its children. ═ marks one in parallel, which fails only "
    "with all of them. Grey rows do not work in the chosen mode.\n\n"
    "Ctrl+D adds into the node under the cursor, or after the element. Enter changes the selected one. "
    "The menu (F9) has the rest. Every change can be undone. Unsaved changes survive a closed window: open the same file again.\n\n"
    "Loss is what the system's P(Tm) would gain if the element never failed. Improve the longest bars first."
)
_ALARM_HELP = N_(
    "Readiness for an alarm, in the top line, is the chance that the system is sound at the end of a maintenance "
    "period and then works through an alarm. So it is below the Readiness column, which is for one mode. "
    "Ctrl+R sets the required value.\n\n"
    "A subsystem, such as suppression or the fire alarm, is judged against its own minimum. A node is one if its "
    "name says so, or if you give it a kind: put the cursor on it and press Ctrl+R."
)


class Editor(ModelScreen):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+d,insert", "add", N_("Add")),
        key("ctrl+r", "answers", N_("Answers")),
        key("f12,ctrl+s", "save", N_("Save")),
        key("ctrl+e", "view", N_("Mode"), shown=False),
        key("ctrl+z", "undo", N_("Undo"), shown=False),
        key("ctrl+y", "redo", N_("Redo"), shown=False),
        key("delete", "delete", N_("Delete"), shown=False),
        key("ctrl+up", "move(-1)", N_("Move up"), shown=False),
        key("ctrl+down", "move(1)", N_("Move down"), shown=False),
        key("escape", "leave", N_("Close"), shown=False),
    ]
    OWN_KEYS = ("ctrl+z", "ctrl+y")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action != "delete" or self._table.current is not None

    def help_text(self) -> str:
        return "\n\n".join((_(_HELP), _(_ALARM_HELP), legend(), limit_note(1)))

    def on_rows_chosen(self) -> None:
        self._open_form(node_at(self.model.root, self.address))

    def action_add(self) -> None:
        ask_what_to_add(self)

    def action_delete(self) -> None:
        self._remove(_("Deleted: {name}. Ctrl+Z brings it back."))

    def _remove(self, message: str) -> None:
        """Nothing stays selected, or a second Del would take the node that the cursor falls on."""
        before, name = self.model, node_at(self.model.root, self.address).label
        self.attempt(editing.removed)
        if self.model is not before:
            self.host.let_go()
            self.host.tell(message.format(name=one_line(name)))

    def action_move(self, by: int) -> None:
        self.attempt(partial(editing.moved, by=by))

    def _copy(self) -> None:
        self.opened.copied = editing.extracted(self.model, self.address)
        self.host.tell(_("Copied. The menu can paste it."))

    def _cut(self) -> None:
        self._copy()
        self._remove(_("Cut: {name}. The menu can paste it."))

    def _paste(self) -> None:
        if copied := self.opened.copied:
            self.attempt(partial(editing.inserted, other=copied))

    def action_undo(self) -> None:
        self.opened.history.undo()
        self.after_change()

    def action_redo(self) -> None:
        self.opened.history.redo()
        self.after_change()

    def action_answers(self) -> None:
        ask_which_answer(self)

    def action_save(self) -> None:
        saving.save(self)

    def action_view(self) -> None:
        case, model = self.case, self.model

        def of_mode(index: int | None) -> tuple[str, Case]:
            number = "" if index is None else f"{index}: "
            return f"({'*' if index == case.mode else ' '}) {number}{mode_name(model, index)}", replace(
                case, mode=index
            )

        cases = dict(map(of_mode, (*model.mode_indexes, None)))
        for name, label in SWITCHES.items():
            is_on = getattr(case, name)
            switched: dict[str, Any] = {name: not is_on}
            cases[f"[{'x' if is_on else ' '}] {_(label)}"] = replace(case, **switched)
        ask_action(
            self.host, _("Mode"), {label: partial(self.show_case, each) for label, each in cases.items()}
        )

    def menu_entries(self) -> list[MenuEntry]:
        def open_list(listing: lists.ModelList) -> None:
            self.app.push_screen(lists.ListDialog(listing, self.model, self.replace_model))

        actions: dict[str, Callable[[], object]] = {
            **{
                _(each.title): partial(open_list, each)
                for each in (lists.SCHEMES, lists.MODES, lists.COLUMNS)
            },
            _("Save under another name"): partial(saving.save_as, self),
            _("Save this node as a file"): partial(saving.save_node, self, as_template=False),
            _("Save this node as a template"): partial(saving.save_node, self, as_template=True),
            _("Details for the report"): partial(ask_details, self),
            _("Turn this element into a node"): partial(self.attempt, editing.turned_into_node),
            _("Take this element's lifetime from the catalogue"): self._take_lifetime,
            _("Copy"): self._copy,
            _("Cut"): self._cut,
            _("Paste"): self._paste,
        }
        return [MenuEntry(label, run) for label, run in actions.items()]

    def action_leave(self) -> None:
        def discard() -> None:
            ModelDraft(self.opened.path).drop()
            self._close()

        if not self.opened.is_changed:
            self._close()
            return
        actions: dict[str, Callable[[], object]] = {
            _("Save and close"): partial(saving.save, self, self._close),
            _("Go back to the editor"): lambda: None,
            _("Discard the changes"): discard,
        }
        ask_action(self.host, _("The model is not saved"), actions)

    def _close(self) -> None:
        if self.app.screen is self:
            self.dismiss(None)

    def _open_form(self, node: Node) -> None:
        """Offers `node` for editing, to take the place of the node under the cursor."""
        form = NodeForm(_("Change"), self.model, node, self.address, editing.changed)
        self.app.push_screen(form, when_given(self.apply))

    def _take_lifetime(self) -> None:
        node = node_at(self.model.root, self.address)

        def use(chosen: Lifetime) -> None:
            self._open_form(replace(node, law=chosen.law, source=chosen.source))

        if node.law:
            ask_lifetime(self.host, use)
        else:
            self.host.show_error(UserError(_("Only an element has a lifetime. Move the cursor to one.")))
