"""The application: its first screen, and watching the database and the clock."""

import asyncio
from contextlib import suppress
from typing import ClassVar

from textual.binding import BindingType

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.text import times
from fieldlog.tui.kit.drafts import waiting_titles
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.keys import key
from fieldlog.tui.list_screen import ListScreen

WATCH_SECONDS = 1.0


class FieldlogApp(Host):
    TITLE = "fieldlog"
    # Quitting loses nothing: saves are done at once, and forms keep drafts.
    BINDINGS: ClassVar[list[BindingType]] = [key("ctrl+q", "quit", priority=True), key("ctrl+c", "quit")]

    def __init__(self, journal: Journal, *, no_braille: bool = False, scratch: bool = False) -> None:
        super().__init__(no_braille=no_braille)
        self.journal, self._scratch = journal, scratch
        self._seen: object = None

    def on_mount(self) -> None:
        self.push_screen(ListScreen(scratch=self._scratch))
        self.set_interval(WATCH_SECONDS, self.watch_database)
        if titles := list(waiting_titles(self.journal.location)):
            message = _("Not saved last time: {forms}. Open the same form to go on.").format(
                forms="; ".join(titles)
            )
            self.notify(message, markup=False, severity="warning", timeout=15)

    async def watch_database(self) -> None:
        """Screens redraw when anyone has written, and each minute."""
        state: object = None
        with suppress(UserError):  # the screen will meet the same error, and show it
            state = (
                await asyncio.to_thread(self.journal.version),
                times.utc_now().replace(second=0, microsecond=0),
            )
        if state != self._seen:
            self._seen = state
            self.saved()

    def open_test(self, test_id: str) -> None:
        from fieldlog.tui.test_screen import TestScreen

        self._back_to_list()
        self.push_screen(TestScreen(test_id))

    def rebuild(self, test_id: str | None) -> None:
        """Makes the screens anew, in the language now in force."""
        self._back_to_list()
        self.switch_screen(ListScreen(scratch=self._scratch, lead_on=False))
        if test_id:
            self.open_test(test_id)

    def _back_to_list(self) -> None:
        while not isinstance(self.screen, ListScreen):
            self.pop_screen()
