"""How long the UI and the everyday commands take, over the least that any program with sqlmodel must."""

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Figure, in_turns, ratio, seconds
from benchmarks.processes import TEST_SCREEN, cpu_seconds, fieldlog, run, terminal

IMPORT_SQLMODEL = [sys.executable, "-c", "import sqlmodel"]
MINIMAL_APP = """
import sqlmodel
from textual.app import App
from textual.widgets import Static
class Minimal(App):
    def compose(self):
        yield Static("ready")
Minimal().run()
"""
COMMANDS = {
    "status NAME": ("status", "Site 0"),
    # Excluded, so that repeating it leaves the decision as it is.
    "log failure": ("log", "failure", "Site 0", "--detected", "now", "--excluded", "external"),
}
ROUNDS = 31


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (sites.build(Path(folder) / f"{size}.db", 1, size, 0.05) for size in (200, 2_000))
        ours = partial(_first_screen, fieldlog(small), *TEST_SCREEN)
        minimal = partial(_first_screen, [sys.executable, "-c", MINIMAL_APP], "ready")
        what = "start to a usable test screen, over a minimal Textual app"
        yield ratio(what, *in_turns(ours, minimal, rounds=ROUNDS), at_most=1.3)
        for name, arguments in COMMANDS.items():
            yield from _command(name, fieldlog(small, *arguments), fieldlog(large, *arguments))


def _command(name: str, small: list[str], large: list[str]) -> Iterator[Figure]:
    by_clock = (partial(seconds, partial(run, command)) for command in (small, IMPORT_SQLMODEL))
    what = f"`{name}`, 200 records, over `import sqlmodel`"
    yield ratio(what, *in_turns(*by_clock, rounds=ROUNDS), at_most=1.4)
    by_processor = (partial(cpu_seconds, command) for command in (small, IMPORT_SQLMODEL, large))
    ours, bare, tenfold = in_turns(*by_processor, rounds=ROUNDS)
    yield ratio("the same in processor time", ours, bare, at_most=1.4)
    yield ratio("processor time at 2,000 records, over 200", tenfold, ours, at_most=10)


def _first_screen(command: list[str], *marks: str) -> float:
    start = time.perf_counter()
    with terminal(command) as window:
        window.wait_for(*marks)
        return time.perf_counter() - start
