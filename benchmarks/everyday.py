"""A technician's waits: starting, everyday commands, saving, and the cost of an idle window."""

import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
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
F2, ENTER = "\x1bOQ", "\r"
TEST_SCREEN = ("Rmin", "F2 Failure")
FAILURE_SHARE = 0.5
IDLE_SECONDS = 65


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:

        def site(records: int, share: float = FAILURE_SHARE) -> Path:
            return sites.build(Path(folder) / f"{records}.db", 1, records, share)

        small = site(200, 0.05)
        yield from _start(small)
        yield from _commands(small, site(2_000, 0.05))
        saves = {records: _save_seconds(site(records), records) for records in (1_000, 10_000, 100_000)}
        yield Figure("save to redrawn plot, 1,000 records", 1000 * saves[1_000], "ms", at_most=50)
        yield Figure("save to redrawn plot, 10,000 records", 1000 * saves[10_000], "ms", at_most=150)
        yield Figure(
            "the same at 100,000 records, over 10,000", saves[100_000] / saves[10_000], "×", at_most=10
        )
        with terminal(fieldlog(small)) as window:
            window.wait_for(*TEST_SCREEN)
            window.rest(2)
            before = window.cpu_seconds()
            window.rest(IDLE_SECONDS)
            yield Figure(
                "idle UI", 100 * (window.cpu_seconds() - before) / IDLE_SECONDS, "% of a core", at_most=1
            )


def _start(database: Path) -> Iterator[Figure]:
    def first_screen(command: list[str], *marks: str) -> float:
        start = time.perf_counter()
        with terminal(command) as window:
            window.wait_for(*marks)
            return time.perf_counter() - start

    rounds = [
        (
            first_screen(fieldlog(database), *TEST_SCREEN),
            first_screen([sys.executable, "-c", MINIMAL_APP], "ready"),
        )
        for _round in range(16)
    ]
    ours, minimal = (statistics.median(column) for column in zip(*rounds[1:], strict=True))
    detail = f"{1000 * ours:.0f} and {1000 * minimal:.0f} ms"
    yield Figure(
        "start to a usable test screen, over a minimal Textual app",
        ours / minimal,
        "×",
        at_most=1.3,
        detail=detail,
    )


def _commands(small: Path, large: Path) -> Iterator[Figure]:
    baseline = [sys.executable, "-c", "import sqlmodel"]
    excluded = ("--detected", "now", "--excluded", "external")
    for name, arguments in (
        ("status NAME", ("status", "Site 0")),
        ("log failure", ("log", "failure", "Site 0", *excluded)),
    ):
        commands = fieldlog(small, *arguments), fieldlog(large, *arguments), baseline
        ours, tenfold, bare = median_seconds(
            *(lambda command=command: run(command) for command in commands), rounds=15
        )
        detail = f"{1000 * ours:.0f} and {1000 * bare:.0f} ms"
        yield Figure(
            f"`{name}`, 200 records, over `import sqlmodel`", ours / bare, "×", at_most=1.75, detail=detail
        )
        yield Figure("the same at 2,000 records, over 200", tenfold / ours, "×", at_most=10)


def _save_seconds(database: Path, records: int) -> float:
    """From Enter in the failure form until the plot's screen shows the new count."""
    timings = []
    with terminal(fieldlog(database)) as window:
        window.wait_for(*TEST_SCREEN)
        for count in range(1, 12):
            window.rest(0.3)
            window.send(F2)
            window.wait_for("New failure", "Esc Cancel")
            window.rest(0.5)
            window.send(ENTER)
            shown = rf"Failures L +{round(records * FAILURE_SHARE) + count}\b"
            timings.append(seconds(lambda shown=shown: window.wait_for(shown)))
    return statistics.median(timings)
