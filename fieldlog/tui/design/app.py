"""The editor as a program of its own, which needs no database."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType

from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.tui.design.editor import Editor
from fieldlog.tui.design.menu import open_editor
from fieldlog.tui.design.open_model import OpenModel
from fieldlog.tui.kit.bars import KeyBar
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.page import FullScreen
from fieldlog.tui.kit.parts import Words


class NoModelScreen(FullScreen):
    """Shown while no model is open."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter,ctrl+o", "open", N_("Open")),
        key("escape", "app.quit", N_("Quit")),
    ]

    def compose(self) -> ComposeResult:
        yield Words(_("Design model editor"), classes="title")
        yield Words(self.help_text(), classes="note")
        yield KeyBar()

    def help_text(self) -> str:
        return _("Enter opens a model, or starts a new one.")

    def action_open(self) -> None:
        open_editor(self.host, None)


class EditorApp(Host):
    TITLE = "fieldlog"

    def __init__(
        self,
        opened: OpenModel | None,
        *,
        no_braille: bool = False,
        open_journal: Callable[[], Journal] | None = None,
    ) -> None:
        """`open_journal` is called only when the catalogue looks for measured MTTFs."""
        super().__init__(no_braille=no_braille)
        self._opened, self.open_journal = opened, open_journal

    def on_mount(self) -> None:
        if self._opened:
            self.push_screen(Editor(self._opened), lambda _nothing: self.exit())
        else:
            self.push_screen(NoModelScreen())
            open_editor(self, None)
