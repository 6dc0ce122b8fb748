"""The one menu, in which an entry is found by typing, in any layout.

Textual's command palette searches in the background, so a quick Enter runs a match of the letters before.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, ClassVar, NamedTuple

from textual.binding import BindingType
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Input

from fieldlog.i18n import N_, _
from fieldlog.text.layouts import best_matches
from fieldlog.tui.kit.bars import TabBar
from fieldlog.tui.kit.keys import KEY_STYLE, is_command_key, key, labelled_keys
from fieldlog.tui.kit.table import Column, Rows
from fieldlog.tui.kit.window import Window


class MenuEntry(NamedTuple):
    label: str
    run: Callable[[], object]
    key: str = ""  # the key that does the same, as it is shown


def entries_here(screen: Screen[Any]) -> Iterator[MenuEntry]:
    """Yields what the screen and its focused widgets offer: their `menu_entries`, and each of their command keys."""
    for node in (screen.focused or screen).ancestors_with_self:
        yield from getattr(node, "menu_entries", list)()
    commands = (
        each for each in screen.active_bindings.values() if is_command_key(each.binding.key_display or "")
    )
    for node, binding, *_rest in labelled_keys(each for each in commands if each.node is not screen.app):
        run = partial(screen.app.call_later, screen.app.run_action, binding.action, node)
        yield MenuEntry(_(binding.description), run, binding.key_display or "")


def tab_entries(screen: Screen[Any]) -> Iterator[MenuEntry]:
    for bar in screen.query(TabBar):
        for index, label in enumerate(bar.labels):
            yield MenuEntry(_("Tab: {name}").format(name=label), partial(bar.choose, index))


class Menu(Window[None]):
    """Nothing is selected until a letter or an arrow, so a stray Enter runs nothing."""

    DEFAULT_CSS = """
    Menu > #frame { height: 100%; max-height: 44; }
    Menu Input { margin: 0 1 1 1; background: $primary 30%; }
    """
    AWAITS_ANSWER = True
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "run", N_("Choose"), priority=True),
        key("down", "move(1)", N_("Select")),
        key("up", "move(-1)"),
        key("pagedown", "move(15)", priority=True),
        key("pageup", "move(-15)", priority=True),
    ]

    def __init__(self, title: str, entries: Sequence[MenuEntry], prompt: str) -> None:
        super().__init__(title, classes="narrow")
        self._entries = entries
        self._typed = Input(placeholder=prompt, compact=True)
        self._typed.cursor_blink = False
        columns: list[Column[MenuEntry]] = [
            Column("", lambda entry: entry.key, style=lambda _entry: KEY_STYLE),
            Column("", lambda entry: entry.label, flexible=True, keeps_end=True),
        ]
        self.rows = Rows(columns, id, _("Nothing matches."), header=False)
        self.rows.can_focus = False

    def body(self) -> Iterable[Widget]:
        return self._typed, self.rows

    def on_mount(self) -> None:
        self.rows.show(self._entries)

    def on_input_changed(self, event: Input.Changed) -> None:
        query = event.value.strip()
        found = best_matches(query, self._entries, lambda entry: entry.label) if query else self._entries
        self.rows.show(found, keep_cursor=False)
        self.rows.set_selected(bool(query))

    def on_rows_chosen(self) -> None:
        self.action_run()

    def action_move(self, by: int) -> None:
        self.rows.action_move(by)

    def action_run(self) -> None:
        if (entry := self.rows.current) and self.is_active:
            self.dismiss(None)
            entry.run()
