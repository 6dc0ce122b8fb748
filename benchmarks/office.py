"""A manager's waits: the list and the board of many tests."""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks import sites
from benchmarks.measuring import Figure
from benchmarks.processes import fieldlog, seconds_and_megabytes, terminal

TESTS, RECORDS, FAILURE_SHARE = 1_000, 200, 0.05
ROUNDS = 5


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        offices = [
            sites.build(Path(folder) / f"{tests}.db", tests, RECORDS, FAILURE_SHARE)
            for tests in (TESTS, 10 * TESTS)
        ]
        # The two sizes take turns, so that a drift in the machine's speed falls on both alike.
        rounds = [[_waits(office) for office in offices] for _round in range(ROUNDS)]
    small, large = (
        [statistics.median(column) for column in zip(*office, strict=True)]
        for office in zip(*rounds, strict=True)
    )
    first, board, memory = small
    yield Figure("list of 1,000 tests of 200 records: first screen", first, "s", at_most=1)
    yield Figure("their whole board", board, "s", at_most=5)
    yield Figure("its peak memory", memory, "MB", at_most=300)
    for name, base, tenfold in zip(("first screen", "board", "peak memory"), small, large, strict=True):
        yield Figure(f"{name} at 10,000 tests, over 1,000", tenfold / base, "×", at_most=10)


def _waits(database: Path) -> tuple[float, float, float]:
    board = fieldlog(database, "board", "-o", str(database.with_suffix(".html")))
    return _first_screen(database), *seconds_and_megabytes(board)


def _first_screen(database: Path) -> float:
    start = time.perf_counter()
    with terminal(fieldlog(database)) as window:
        window.wait_for(r"Site \d+", "F2 New test")
        return time.perf_counter() - start
