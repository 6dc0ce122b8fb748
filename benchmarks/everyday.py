"""A technician's waits in an open window: saving, and the cost of leaving it idle."""

import itertools
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Figure, in_turns, ratio, seconds
from benchmarks.processes import TEST_SCREEN, fieldlog, terminal

# The real application, where F11 opens a form that has nothing of ours in it and saves nothing.
WITH_EMPTY_FORM = """
import sys
from textual.screen import ModalScreen
from textual.widgets import Input
from fieldlog.cli.main import main
from fieldlog.tui.app import FieldlogApp
class EmptyForm(ModalScreen):
    def compose(self):
        yield Input(placeholder="Empty form")
    def on_input_submitted(self):
        self.dismiss()
FieldlogApp._merged_bindings.bind("f11", "empty_form")
FieldlogApp.action_empty_form = lambda app: app.push_screen(EmptyForm())
main(sys.argv[1:])
"""
F2, F11, ENTER = "\x1bOQ", "\x1b[23~", "\r"
FAILURE_SHARE = 0.5
IDLE_SECONDS = 65


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:

        def site(records: int, share: float = FAILURE_SHARE) -> Path:
            return sites.build(Path(folder) / f"{records}.db", 1, records, share)

        saves = {
            records: _save_over_empty_form(site(records), records) for records in (1_000, 10_000, 100_000)
        }
        what = "save to redrawn plot at 1,000 records, over Textual closing an empty form"
        yield ratio(what, *saves[1_000], at_most=2)
        yield ratio("a save at 10,000 records, over 1,000", saves[10_000][0], saves[1_000][0], at_most=10)
        yield ratio("a save at 100,000 records, over 10,000", saves[100_000][0], saves[10_000][0], at_most=10)
        with terminal(fieldlog(site(200, 0.05))) as window:
            window.wait_for(*TEST_SCREEN)
            window.rest(2)
            before = window.cpu_seconds()
            window.rest(IDLE_SECONDS)
            share = (window.cpu_seconds() - before) / IDLE_SECONDS
            yield Figure("an idle window's processor time, over the time passed", share, "×", at_most=0.01)


def _save_over_empty_form(database: Path, records: int) -> list[float]:
    """Returns the times from Enter until the test's screen is drawn again: after a failure, and after an empty form."""
    counts = itertools.count(round(records * FAILURE_SHARE) + 1)
    with terminal([sys.executable, "-c", WITH_EMPTY_FORM, *fieldlog(database)[1:]]) as window:
        window.wait_for(*TEST_SCREEN)

        def close(opening: str, title: str, *marks: str) -> float:
            window.rest(0.3)
            window.send(opening)
            window.wait_for(title)
            window.rest(0.7)
            window.send(ENTER)
            return seconds(lambda: window.wait_for(*TEST_SCREEN, *marks))

        def save() -> float:
            count = next(counts)
            return close(f"{F2}device {count}{ENTER}", "Enter Save", rf"Failures L +{count}\b")

        return in_turns(save, partial(close, F11, "Empty form"), rounds=11)
