"""Lets each key finish its work before the next is delivered.

Textual sends a key to whatever has the focus when it arrives. With a quick typist on a slow laptop,
text would then reach the screen behind a form that is opening, and Enter would save before the last letters.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

from fieldlog.tui.kit.keys import key

# A key waits this long at most for a background job, so that the keyboard never feels dead.
_JOB_SECONDS = 3.0
_SCREEN_SECONDS = 20.0
_GLANCE_SECONDS = 0.01
_QUIT_KEYS = key("f10,ctrl+q", "quit").key.split(",")


class TypeAhead:
    def __init__(self, app: App[Any], busy: Callable[[], bool]) -> None:
        self._app, self._busy = app, busy
        self._waiting: deque[events.Event] = deque()
        self._released: events.Event | None = None

    def holds(self, event: events.Event) -> bool:
        """Queues a key or paste, to be posted again in its turn. Returns False for an event to handle now."""
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded or event is self._released:
            return False
        self._waiting.append(event)
        if len(self._waiting) == 1:
            self._app.run_worker(self._deliver())
        return True

    async def _deliver(self) -> None:
        app = self._app
        while self._waiting:
            await self._wait_for_save()
            self._released = self._waiting[0]
            route = (app.focused or app.screen).ancestors_with_self
            app.post_message(self._released)
            for node in (app, *route):
                await _caught_up(node)
            await self._settled(route[-2:])
            self._waiting.popleft()

    async def _settled(self, askers: Sequence[MessagePump]) -> None:
        """A dialog's answer reaches the screen that asked, which may start a job, which may open another dialog."""
        app, screen, deadline = self._app, None, time.monotonic() + _JOB_SECONDS

        def is_working() -> bool:
            return self._busy() and time.monotonic() < deadline

        while app.screen_stack and (app.screen is not screen or is_working()):
            while is_working():
                await asyncio.sleep(_GLANCE_SECONDS)
            screen = app.screen
            for node in (*askers, screen, app):
                await _caught_up(node)

    async def _wait_for_save(self) -> None:
        """However slow a save is, the keys that follow are meant for the screen after it. Quitting does not wait."""
        while getattr(self._app.screen, "is_saving", False):
            if any(getattr(event, "key", "") in _QUIT_KEYS for event in self._waiting):
                return
            await asyncio.sleep(_GLANCE_SECONDS)


async def _caught_up(node: MessagePump) -> None:
    """Returns once the node has handled all that it was sent so far, or has closed."""
    done, deadline = asyncio.Event(), time.monotonic() + _SCREEN_SECONDS
    if node.call_later(done.set):
        waiting = asyncio.ensure_future(done.wait())
        while not done.is_set() and node.is_attached and time.monotonic() < deadline:
            await asyncio.wait([waiting], timeout=_GLANCE_SECONDS)
        waiting.cancel()
