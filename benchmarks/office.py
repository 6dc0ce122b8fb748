"""A manager's waits: the board against bare reading, and each answer against the board.

Times are the CPU seconds of whole commands, which other work on the machine disturbs less than the clock.
`python -m benchmarks.office 20 40` tries it at other sizes.
"""

import statistics
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Figure
from benchmarks.processes import cpu_seconds, fieldlog

RECORDS, FAILURE_SHARE = 200, 0.05
QUESTIONS = ("today", "changes", "contractors", "devices", "orders")
# The least that any board must do, as a process of its own.
BARE_READING = """
import json, sqlite3, sys
for row in sqlite3.connect(sys.argv[1]).execute("SELECT * FROM revision"):
    json.loads(row[6])
"""


def measure(tests: int = 200, many: int = 2_000) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (
            _commands(sites.office(Path(folder) / f"{count}.db", count, RECORDS, FAILURE_SHARE))
            for count in (tests, many)
        )
        few, lots = _cpu_seconds(small, rounds=5), _cpu_seconds(large, rounds=1)
    for count, took in ((tests, few), (many, lots)):
        what = f"board of {count:,} tests of {RECORDS} records, over reading its rows with sqlite3 and json"
        detail = f"{took['board']:.2f} s against {took['reading']:.2f} s"
        yield Figure(what, took["board"] / took["reading"], "×", detail=detail)
    for name in QUESTIONS:
        yield Figure(
            f"`fleet {name}` over the board, {tests} tests", few[name] / few["board"], "×", at_most=1.5
        )
    for name in ("board", *QUESTIONS):
        what = f"`{name}` at {many:,} tests, over {tests}"
        yield Figure(what, lots[name] / few[name], "×", at_most=many / tests)


def _commands(database: Path) -> dict[str, list[str]]:
    return {
        "reading": [sys.executable, "-c", BARE_READING, str(database)],
        "board": fieldlog(database, "board", "-o", str(database.with_suffix(".html"))),
        **{name: fieldlog(database, "fleet", name) for name in QUESTIONS},
    }


def _cpu_seconds(commands: Mapping[str, list[str]], rounds: int) -> dict[str, float]:
    """Returns each command's median. They take turns, so that a drift in speed falls on all alike."""
    timings: dict[str, list[float]] = {name: [] for name in commands}
    for _round in range(rounds):
        for name, command in commands.items():
            timings[name].append(cpu_seconds(command))
    return {name: statistics.median(seconds) for name, seconds in timings.items()}


if __name__ == "__main__":
    from benchmarks.__main__ import row

    for figure in measure(*map(int, sys.argv[1:])):
        print(row(figure))
