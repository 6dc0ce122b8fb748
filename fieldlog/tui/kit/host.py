"""What every screen may ask of the application."""

import asyncio
import inspect
import os
import sys
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar, cast

from textual import events
from textual.app import App
from textual.binding import BindingType
from textual.dom import DOMNode
from textual.message_pump import MessagePump
from textual.signal import Signal
from textual.widgets import Input

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.journal.lookups import ElementNames
from fieldlog.journal.store import Journal, default_author
from fieldlog.preferences import Preferences, load_preferences
from fieldlog.text.names import one_line
from fieldlog.tui.kit.escape_key import keep_escape_apart
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import Menu, MenuEntry, entries_here, tab_entries
from fieldlog.tui.kit.messages import Messages
from fieldlog.tui.kit.palette import palettes
from fieldlog.tui.kit.table import SelectionHolder
from fieldlog.tui.kit.typeahead import TypeAhead
from fieldlog.tui.kit.window import Reading

T = TypeVar("T")


def terminal_has_braille() -> bool:
    """Returns False for the classic Windows console and the Linux console, whose fonts have no braille."""
    return "WT_SESSION" in os.environ if sys.platform == "win32" else os.environ.get("TERM") != "linux"


class Host(App[None]):
    """The base of our applications: colours, background jobs and messages. Those with a database set `journal`."""

    ENABLE_COMMAND_PALETTE = False
    # Quitting loses nothing: saves are done at once, and forms and the editor keep drafts.
    BINDINGS: ClassVar[list[BindingType]] = [
        key("f9,ctrl+p", "menu", N_("Menu"), priority=True),
        key("f10,ctrl+q", "quit", N_("Quit"), priority=True),
        key("ctrl+c", "quit"),
    ]
    journal: Journal
    braille: bool
    CSS = """
    * { scrollbar-size-vertical: 1; }
    .title { height: 1; padding: 0 1; background: $primary; color: $text; text-style: bold; text-wrap: nowrap; text-overflow: ellipsis; }
    .note { height: auto; padding: 0 1; }
    .muted { color: $text-muted; }
    .problem { height: auto; color: $text-error; text-style: bold; }
    """

    def __init__(self, *, no_braille: bool = False) -> None:
        keep_escape_apart()
        super().__init__()
        self.animation_level = "none"
        self._jobs = 0
        self.messages = Messages(self)
        self.ansi_theme_dark, self.ansi_theme_light = palettes(colour=not self.no_color)
        self.type_ahead = TypeAhead(self, lambda: self._jobs > 0)
        self.elements = ElementNames()
        self.data_changed: Signal[None] = Signal(self, "data_changed")
        self.adopt(load_preferences())
        self.braille = self.braille and not no_braille

    async def on_event(self, event: events.Event) -> None:
        if not self.type_ahead.holds(event):
            if isinstance(event, events.Paste) and not event.is_forwarded and isinstance(self.focused, Input):
                # A one-line field would silently keep the first line alone.
                lines = event.text.strip("\r\n").splitlines()
                if take_paste := getattr(self.screen, "take_paste", None):
                    lines = take_paste(lines)
                event.text = one_line(" ".join(lines))
            await super().on_event(event)

    def on_key(self, event: events.Key) -> None:
        """Text gets this far only if no field or search took it."""
        if event.is_printable and event.key != "space":
            self.on_paste()

    def on_paste(self) -> None:
        self.messages.warn(_("No field is open, so what you typed was ignored."), passing=True)

    def action_menu(self) -> None:
        if isinstance(self.screen, Menu):
            self.screen.dismiss(None)
            return
        entries = [
            *entries_here(self.screen),
            *self.commands(),
            *tab_entries(self.screen),
            MenuEntry(_("Quit"), self.exit, "F10"),
        ]
        menu = Menu(_("Menu"), entries, _("Type a few letters of what you want"))
        if getattr(self.screen, "AWAITS_ANSWER", False):
            menu.rows.empty = _("First finish this window, or leave it with Esc.")
        self.push_screen(menu)

    def commands(self) -> list[MenuEntry]:
        """Returns the menu's entries that do not depend on the screen."""
        return []

    @property
    def knows_author(self) -> bool:
        """Returns False while records would be signed with nothing better than the system's login."""
        named = self.preferences.author or os.environ.get("FIELDLOG_AUTHOR")
        return bool(named) or self.journal.author != default_author()

    def adopt(self, preferences: Preferences) -> None:
        self.preferences = preferences
        self.braille = preferences.plot == "braille" if preferences.plot else terminal_has_braille()
        self.theme = "textual-light" if preferences.theme == "light" else "textual-dark"

    def tell(self, text: str) -> None:
        """Shows a passing message above the keys. Users' text in it stays text."""
        self.messages.tell(text)

    def notify(self, message: str, *, severity: str = "information", **_look: Any) -> None:
        """Textual's own notifications would cover part of the screen."""
        (self.messages.tell if severity == "information" else self.messages.warn)(message)

    def let_go(self) -> None:
        """Leaves nothing selected, so that text and Enter which run on after a save or a form write nothing."""
        self.messages.clear_passing()
        for screen in self.screen_stack:
            for holder in screen.walk_children(SelectionHolder):
                holder.let_go()

    def saved(self) -> None:
        """Call after writing to the journal. The screens redraw at once, with nothing selected."""
        self.let_go()
        self.data_changed.publish(None)

    async def catch_up(self) -> None:
        """Brings the open screens up to date. A form waits for this, so that closing it never shows old figures."""
        self.saved()

    def job(
        self,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[UserError], object] | None = None,
    ) -> None:
        """Runs `work` off the UI's thread, then `done` on it. A UserError is shown unless `failed` takes it."""

        async def run() -> None:
            try:
                outcome = await asyncio.to_thread(work)
            except UserError as error:
                if self.is_running:
                    (failed or self.show_error)(error)
            else:
                if self.is_running and inspect.iscoroutine(ending := done(outcome)):
                    await ending
            finally:
                self._jobs -= 1

        self._jobs += 1
        self.run_worker(run())

    def show_error(self, error: UserError) -> None:
        self.push_screen(Reading(_("That did not work"), str(error)))

    def follow(self, record_id: str) -> None:
        """Notes a record that was just saved: the next arrow selects it in the open test's lists."""

    def failure_in_hand(self) -> str | None:
        """Returns the id of the record that is selected, or else of the failure that was just logged."""
        return None

    def open_test(self, test_id: str) -> None:
        raise NotImplementedError


def host_of(node: DOMNode | MessagePump) -> Host:
    app: Any = node.app
    return cast(Host, app)
