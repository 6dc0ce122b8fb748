"""Shows what others' syncs brought, and the journal's own warnings, while the UI is open."""

import asyncio

from textual.screen import ModalScreen

from fieldlog.i18n import _
from fieldlog.sync.arrivals import mark_read, news_text, unread
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.window import Reading

_WAIT_SECONDS = 1.0


class NewsWatch:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._warnings: list[str] = []
        self._waiting = False

    async def look(self) -> None:
        """Call it when the database may have changed. It never covers a dialog, but waits for it to close."""
        if self._waiting:
            return
        journal = self._host.journal
        self._warnings += await asyncio.to_thread(journal.take_warnings)
        arrivals = await asyncio.to_thread(unread, journal)
        text = await asyncio.to_thread(news_text, journal, arrivals) if arrivals and self._is_free else ""
        if not (self._warnings or arrivals) or not self._host.is_running:
            return
        if not self._is_free:
            self._waiting = True
            self._host.set_timer(_WAIT_SECONDS, self._look_again)
        elif self._warnings or text:
            title = _("New in this database") if text else _("Warning")
            reading = Reading(title, "\n\n".join(filter(None, (*self._warnings, text))))
            self._warnings = []
            self._host.push_screen(reading, lambda _closed: mark_read(arrivals if text else ()))

    @property
    def _is_free(self) -> bool:
        return not any(isinstance(screen, ModalScreen) for screen in self._host.screen_stack)

    def _look_again(self) -> None:
        self._waiting = False
        self._host.run_worker(self.look())
