"""Drives the UI with real key events, and reads the screen as a user would."""

import asyncio
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

from fieldlog.tui.app import FieldlogApp


class Driver:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def settle(self):
        """Waits until no background job is left, including those that jobs start."""
        quiet = 0
        while quiet < 2:
            await self.pilot.pause()
            busy = [worker for worker in self.app.workers if not worker.is_finished]
            quiet = 0 if busy else quiet + 1
            await asyncio.gather(*(worker.wait() for worker in busy), return_exceptions=True)

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
            await self.settle()

    async def type(self, text):
        for sign in text:
            self.app.post_message(events.Key(_character_to_key(sign), sign))
        await self.settle()

    async def burst(self, *keys):
        """All the keys at once, as from a quick typist on a slow computer."""
        for key in keys:
            self.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await self.settle()

    async def click_on(self, text, times=1):
        row, line = next((row, line) for row, line in enumerate(self.lines()) if text in line)
        await self.pilot.click(offset=(line.index(text), row), times=times)
        await self.settle()

    def lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    def text(self):
        return "\n".join(self.lines())

    def flowing(self):
        """The screen's words on one line, for a sentence that may wrap."""
        return " ".join(self.text().replace("│", " ").split())


@asynccontextmanager
async def running(journal, size=(80, 24), app=None):
    """With one test in the journal the UI opens on it; with none, on the new-test form; else on the list."""
    async with (app or FieldlogApp(journal)).run_test(size=size, notifications=True) as pilot:
        driver = Driver(pilot)
        await driver.settle()
        yield driver
