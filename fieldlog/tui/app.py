"""The application: its first screen, the commands that work on every screen, and watching the database and the clock."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar

from textual import events
from textual.binding import BindingType
from textual.screen import Screen
from textual.worker import Worker

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.database import DAMAGE
from fieldlog.journal.store import Journal
from fieldlog.records.log import Log
from fieldlog.text import times
from fieldlog.tui.commands import COMMANDS, Command, run_action
from fieldlog.tui.kit.drafts import waiting_titles
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.keys import key, key_name
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.log.screen import LogScreen

if TYPE_CHECKING:
    from fieldlog.tui.fleet.list_screen import ListScreen
    from fieldlog.tui.sync.arrivals import NewsWatch

WATCH_SECONDS = 1.0


class FieldlogApp(Host):
    TITLE = "fieldlog"
    BINDINGS: ClassVar[list[BindingType]] = [
        key(command.keys, f"command({index})", command.brief, priority=True)
        for index, command in enumerate(COMMANDS)
        if command.keys
    ]

    def __init__(
        self, journal: Journal, *, no_braille: bool = False, scratch: bool = False, ask_language: bool = False
    ) -> None:
        super().__init__(no_braille=no_braille)
        self.journal, self._scratch, self._asks_language = journal, scratch, ask_language
        journal.defers_backups = True
        self.taken_back: list[tuple[str, str]] = []  # for Ctrl+Y: the test and the save of each Ctrl+Z
        self._seen: object = None
        self._watching: Worker[None] | None = None
        self._list: ListScreen | None = None
        self._first_tests = journal.tests()

    def on_mount(self) -> None:
        if self._asks_language:
            run_action(self, None, "preferences_form:ask_language", self._begin)
        else:
            self._begin()

    def _begin(self) -> None:
        if len(self._first_tests) == 1:
            self.open_test(self._first_tests[0].id)
        else:
            self.action_show_list()
        if not self._first_tests:
            run_action(self, None, "terms.start_form:start_test")
        if not self.knows_author and not self._scratch:
            run_action(self, None, "author_form:ask_author")
        self.run_worker(self._read_elements())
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
            self.data_changed.publish(None)
            await self._read_elements()
            await self._news.look()

    async def _read_elements(self) -> None:
        with suppress(UserError, *DAMAGE):  # the screens report a database that cannot be read
            await asyncio.to_thread(self.elements.catch_up, self.journal.database)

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
        if site := self._site:
            await site.reload()
        self.saved()

    def follow(self, record_id: str) -> None:
        if site := self._site:
            site.follow(record_id)

    def failure_in_hand(self) -> str | None:
        return site.failure_in_hand() if (site := self._site) else None

    def open_test(self, test_id: str, then: Callable[[], object] | None = None) -> None:
        """Shows a test's screen, and calls `then` once that has its figures."""
        self._close_screens(keep=self._list)
        self.push_screen(LogScreen(test_id, then))

    def commands(self) -> list[MenuEntry]:
        return [
            MenuEntry(_(command.label), partial(self.action_command, index), key_name(command.keys))
            for index, command in enumerate(COMMANDS)
            if self._is_available(command)
        ]

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool | None:
        return action != "command" or self._is_available(COMMANDS[parameters[0]])

    def on_key(self, event: events.Key) -> None:
        if self._awaits_answer and any(event.key == command.keys for command in COMMANDS):
            self.messages.warn(_("First finish this window, or leave it with Esc."), passing=True)

    def action_command(self, index: int) -> None:
        command = COMMANDS[index]

        def run(log: Log | None) -> None:
            run_action(self, log, command.action)

        def run_at(test_id: str) -> None:
            if self.screen is self._list:
                self.open_test(test_id, partial(self.action_command, index))
            else:  # an editor or an import stays open underneath
                self.job(partial(self.journal.load, test_id), run)

        if site := self._site:
            if site.result or not command.needs_site:
                run(site.result.log if site.result else None)
        elif command.needs_site:
            from fieldlog.tui.sites import ask_which_site

            ask_which_site(self, _(command.label), run_at)
        else:
            run(None)

    def _is_available(self, command: Command) -> bool:
        """In the model editor and in advice, Ctrl+Z and Ctrl+Y leave the log alone."""
        is_taken = any(command.keys in getattr(screen, "OWN_KEYS", ()) for screen in self.screen_stack)
        return not (is_taken or self._awaits_answer)

    @property
    def _awaits_answer(self) -> bool:
        return any(getattr(screen, "AWAITS_ANSWER", False) for screen in self.screen_stack)

    @property
    def _site(self) -> LogScreen | None:
        return next((screen for screen in self.screen_stack if isinstance(screen, LogScreen)), None)

    def action_show_list(self) -> None:
        """The list is made when first wanted, and then keeps its order and cursor."""
        left = self._site
        self._close_screens(keep=self._list)
        if self._list is None:
            from fieldlog.tui.fleet.list_screen import ListScreen

            self._list = ListScreen(scratch=self._scratch)
            self.push_screen(self._list)
        if left:
            self._list.came_from(left.test_id)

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
