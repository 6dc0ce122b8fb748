"""A technician's waits: starting, everyday commands, saving, and the cost of an idle window.

Every figure is a ratio of two times taken in turns. To compare start-up with another checkout, such as
the last release: `python -m benchmarks.everyday --against FOLDER`.
"""

import argparse
import compileall
import itertools
import os
import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Figure, median_seconds, seconds
from benchmarks.processes import fieldlog, run, terminal

MINIMAL_APP = """
import sqlmodel
from textual.app import App
from textual.widgets import Static
class Minimal(App):
    def compose(self):
        yield Static("ready")
Minimal().run()
"""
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
TEST_SCREEN = ("Rmin", "F2 Failure")
EXCLUDED_FAILURE = ("log", "failure", "Site 0", "--detected", "now", "--excluded", "external")
FAILURE_SHARE = 0.5
IDLE_SECONDS = 65


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:

        def site(records: int, share: float = FAILURE_SHARE) -> Path:
            return sites.build(Path(folder) / f"{records}.db", 1, records, share)

        small = site(200, 0.05)
        yield from _start(small)
        yield from _commands(small, site(2_000, 0.05))
        saves = {
            records: _save_over_empty_form(site(records), records) for records in (1_000, 10_000, 100_000)
        }
        what = "save to redrawn plot at 1,000 records, over Textual closing an empty form"
        yield _ratio(what, *saves[1_000], at_most=2)
        yield _ratio("a save at 10,000 records, over 1,000", saves[10_000][0], saves[1_000][0], at_most=10)
        yield _ratio(
            "a save at 100,000 records, over 10,000", saves[100_000][0], saves[10_000][0], at_most=10
        )
        with terminal(fieldlog(small)) as window:
            window.wait_for(*TEST_SCREEN)
            window.rest(2)
            before = window.cpu_seconds()
            window.rest(IDLE_SECONDS)
            share = (window.cpu_seconds() - before) / IDLE_SECONDS
            yield Figure("an idle window's processor time, over the time passed", share, "×", at_most=0.01)


def against(checkout: Path, rounds: int) -> Iterator[Figure]:
    """Measures this checkout's start-up in turns with another's, on the same records."""
    here = Path(__file__).resolve().parent.parent
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FIELDLOG_HOME"] = folder
        # The other checkout writes the file, since an older one could not read ours.
        databases = {here: Path(folder) / "ours.db", checkout: Path(folder) / "theirs.db"}
        build = "import sys, pathlib, benchmarks.sites as sites; sites.build(pathlib.Path(sys.argv[1]), 1, 200, 0.05)"
        run([sys.executable, "-c", build, str(databases[checkout])], checkout)
        shutil.copy(databases[checkout], databases[here])

        def command(root: Path, *arguments: str) -> list[str]:
            return [sys.executable, "-m", "fieldlog", *fieldlog(databases[root], *arguments)[1:]]

        for root in databases:
            for package in ("fieldlog", "engine"):
                compileall.compile_dir(root / package, quiet=1)
        run(command(here, "status"), here)  # brings our copy to the present format
        starts = (partial(_first_screen, command(root), TEST_SCREEN, root) for root in databases)
        what = "start to a usable test screen, over the other checkout"
        yield _ratio(what, *_in_turns(*starts, rounds=rounds), at_most=1)
        for name, arguments in (("status NAME", ("status", "Site 0")), ("log failure", EXCLUDED_FAILURE)):
            runs = (partial(run, command(root, *arguments), root) for root in databases)
            ours, theirs = median_seconds(*runs, rounds=rounds)
            yield _ratio(f"`{name}`, over the other checkout", ours, theirs, at_most=1)


def _ratio(what: str, ours: float, other: float, *, at_most: float) -> Figure:
    return Figure(
        what, ours / other, "×", at_most=at_most, detail=f"{1000 * ours:.0f} and {1000 * other:.0f} ms"
    )


def _in_turns(*timings: Callable[[], float], rounds: int) -> tuple[float, float]:
    """Returns the medians of two functions that each time something, after one warm-up."""
    taken = [[timing() for timing in timings] for _round in range(rounds + 1)]
    first, second = (statistics.median(column) for column in zip(*taken[1:], strict=True))
    return first, second


def _first_screen(command: list[str], marks: tuple[str, ...], folder: Path | None = None) -> float:
    start = time.perf_counter()
    with terminal(command, folder) as window:
        window.wait_for(*marks)
        return time.perf_counter() - start


def _start(database: Path) -> Iterator[Figure]:
    ours = partial(_first_screen, fieldlog(database), TEST_SCREEN)
    minimal = partial(_first_screen, [sys.executable, "-c", MINIMAL_APP], ("ready",))
    what = "start to a usable test screen, over a minimal Textual app"
    yield _ratio(what, *_in_turns(ours, minimal, rounds=15), at_most=1.3)


def _commands(small: Path, large: Path) -> Iterator[Figure]:
    baseline = [sys.executable, "-c", "import sqlmodel"]
    for name, arguments in (("status NAME", ("status", "Site 0")), ("log failure", EXCLUDED_FAILURE)):
        commands = fieldlog(small, *arguments), fieldlog(large, *arguments), baseline
        ours, tenfold, bare = median_seconds(*(partial(run, command) for command in commands), rounds=15)
        yield _ratio(f"`{name}`, 200 records, over `import sqlmodel`", ours, bare, at_most=1.75)
        yield _ratio("the same at 2,000 records, over 200", tenfold, ours, at_most=10)


def _save_over_empty_form(database: Path, records: int) -> tuple[float, float]:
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

        return _in_turns(save, partial(close, F11, "Empty form"), rounds=11)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Measures start-up in turns with another checkout.")
    parser.add_argument("--against", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--rounds", type=int, default=15)
    options = parser.parse_args()
    for figure in against(options.against.resolve(), options.rounds):
        print(f"{figure.what}: {figure.value:.2f} ({figure.detail})")
