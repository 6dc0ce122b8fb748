"""Drives the UI with real key events, and reads the screen as a user would."""

import asyncio
from contextlib import asynccontextmanager
from unittest.mock import patch

from textual import events
from textual.keys import _character_to_key
from textual.widgets import OptionList

from fieldlog.tui.app import FieldlogApp
from fieldlog.tui.kit import desktop
from fieldlog.tui.kit.bars import TabBar
from fieldlog.tui.kit.choosers import Chooser
from fieldlog.tui.kit.form import Form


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
        """One key at a time, as from someone who looks at the screen before each."""
        for key in keys:
            await self.pilot.press(key)
            await self.settle()

    async def save(self):
        """Saves the open form, from whichever field has the cursor."""
        assert isinstance(self.app.screen, Form), self.text()
        await self.press("f12")

    async def fill(self, **texts):
        """Tabs to each named field of the open form and types its text, or turns it to that choice's key."""
        for name, text in texts.items():
            row = self.app.screen.rows[name]
            await self._press_until("tab", lambda row=row: row.editor.has_focus)
            if isinstance(row.editor, Chooser):
                await self._press_until("right", lambda row=row, text=text: row.text == text)
            else:
                await self.burst("end", "ctrl+u", *text)

    async def choose(self, label):
        """Goes down to the option that holds this text, in the open question, and presses Enter."""
        options = self.app.screen.query_one(OptionList)
        await self._press_until(
            "down", lambda: options.highlighted_option and label in str(options.highlighted_option.prompt)
        )
        await self.press("enter")

    async def menu(self, typed):
        await self.press("f9")
        await self.type(typed)
        assert self.app.screen.rows.current, self.text()
        await self.press("enter")

    async def tab(self, label):
        """Turns to the tab with this label."""
        bar = self.app.screen.query_one(TabBar)
        await self._press_until("right", lambda: bar.active_tab.label_text == label)

    async def _press_until(self, key, reached):
        for _ in range(60):
            if reached():
                return
            await self.burst(key)
        raise AssertionError(self.text())

    async def type(self, text):
        for sign in text:
            self.app.post_message(events.Key(_character_to_key(sign), sign))
        await self.settle()

    async def burst(self, *keys):
        """All the keys at once, as from a quick typist on a slow computer."""
        for key in keys:
            self.app.post_message(
                events.Key(_character_to_key(key), key) if len(key) == 1 else events.Key(key, None)
            )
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
    with patch.object(desktop, "has_desktop", lambda: False):
        async with (app or FieldlogApp(journal)).run_test(size=size, notifications=True) as pilot:
            driver = Driver(pilot)
            await driver.settle()
            yield driver


def records(journal, model, name="Site"):
    """Returns a test's records of one kind that are not voided, oldest first."""
    return [entry.record for entry in journal.find(name).of(model)]


def option(number):
    """The keys that choose an option of a question, counting from 1."""
    return (*["down"] * number, "enter")


def command(typed):
    """The keys that run the menu's entry which this text finds."""
    return ("f9", *typed, "enter")
