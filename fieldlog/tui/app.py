"""The application: its first screen, and watching the database and the clock."""

import asyncio
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from textual.binding import BindingType
from textual.screen import Screen
from textual.worker import Worker

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.records.log import Entry
from fieldlog.records.settings import Settings
from fieldlog.text import times
from fieldlog.tui.kit.drafts import waiting_titles
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.keys import key
from fieldlog.tui.log.screen import LogScreen

if TYPE_CHECKING:
    from fieldlog.tui.fleet.list_screen import ListScreen
    from fieldlog.tui.sync.arrivals import NewsWatch

WATCH_SECONDS = 1.0


class FieldlogApp(Host):
    TITLE = "fieldlog"
    # Quitting loses nothing: saves are done at once, and forms keep drafts.
    BINDINGS: ClassVar[list[BindingType]] = [key("ctrl+q", "quit", priority=True), key("ctrl+c", "quit")]

    def __init__(self, journal: Journal, *, no_braille: bool = False, scratch: bool = False) -> None:
        super().__init__(no_braille=no_braille)
        self.journal, self._scratch = journal, scratch
        journal.defers_backups = True
        self._seen: object = None
        self._watching: Worker[None] | None = None
        self._list: ListScreen | None = None
        self._first_tests = journal.tests()

    def on_mount(self) -> None:
        if len(self._first_tests) == 1:
            self.open_test(self._first_tests[0].id)
        else:
            self.action_show_list()
        if not self._first_tests:
            from fieldlog.tui.terms.start_form import start_test

            start_test(self)
        if not self.knows_author and not self._scratch:
            from fieldlog.tui.author_form import ask_author

            ask_author(self, None)
        self.set_interval(WATCH_SECONDS, self._start_watching)
        if titles := list(waiting_titles(self.journal.location)):
            message = _("Typed but not saved: {forms}. Open the same form to go on.").format(
                forms="; ".join(titles)
            )
            self.messages.warn(message)

    def _start_watching(self) -> None:
        """Looks at the database in a worker, so that a locked file or a dead server never holds up the keyboard."""
        if self._watching is None or self._watching.is_finished:
            self._watching = self.run_worker(self.watch_database())

    async def watch_database(self) -> None:
        """Redraws the screens if anyone has written, or a new minute has begun."""
        state = await asyncio.to_thread(self._look)
        if state != self._seen:
            self._seen = state
            self.saved()
            await self._news.look()

    @cached_property
    def _news(self) -> "NewsWatch":
        """Tells when someone else has synced into this file. It is imported after the first screen is drawn."""
        from fieldlog.tui.sync.arrivals import NewsWatch

        return NewsWatch(self)

    def _look(self) -> object:
        self.journal.back_up_if_owed()
        with suppress(UserError):  # the screen will meet the same error, and show it
            return self.journal.version(), times.utc_now().replace(second=0, microsecond=0)
        return None

    async def catch_up(self) -> None:
        for screen in self.screen_stack:
            if isinstance(screen, LogScreen):
                await screen.reload()
        self.saved()

    def follow(self, record_id: str) -> None:
        for screen in self.screen_stack:
            if isinstance(screen, LogScreen):
                screen.follow(record_id)

    def open_test(self, test_id: str, action: str = "") -> None:
        self._close_screens(keep=self._list)
        self.push_screen(LogScreen(test_id, action))

    def action_leave_test(self) -> None:
        """Esc is pressed once too often, so it does not leave the only test there is."""
        if not isinstance(screen := self.screen, LogScreen):
            return

        def leave(tests: list[Entry[Settings]]) -> None:
            if [test.id for test in tests] == [screen.test_id]:
                self.tell(_("This is the only test. F9, T shows the list; F10 quits."))
            elif self.screen is screen:
                self.action_show_list()

        self.job(self.journal.tests, leave)

    def action_show_list(self) -> None:
        """The list is made when first wanted, and then keeps its order and cursor."""
        left = next((each.test_id for each in self.screen_stack if isinstance(each, LogScreen)), None)
        self._close_screens(keep=self._list)
        if self._list is None:
            from fieldlog.tui.fleet.list_screen import ListScreen

            self._list = ListScreen(scratch=self._scratch)
            self.push_screen(self._list)
        if left:
            self._list.came_from(left)

    def rebuild(self, test_id: str | None) -> None:
        """Makes the screens anew, in the language now in force."""
        self._list = None
        if test_id:
            self.open_test(test_id)
        else:
            self.action_show_list()

    def _close_screens(self, keep: Screen[None] | None) -> None:
        while len(self.screen_stack) > 1 and self.screen is not keep:
            self.pop_screen()
