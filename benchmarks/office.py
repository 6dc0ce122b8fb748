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


def measure() -> Iterator[Figure]:
    first, board, memory = _office(TESTS)
    yield Figure("list of 1,000 tests of 200 records: first screen", first, "s", at_most=1)
    yield Figure("their whole board", board, "s", at_most=5)
    yield Figure("its peak memory", memory, "MB", at_most=300)
    tenfold = zip(
        ("first screen", "board", "peak memory"), _office(10 * TESTS), (first, board, memory), strict=True
    )
    for name, large, small in tenfold:
        yield Figure(f"{name} at 10,000 tests, over 1,000", large / small, "×", at_most=10)


def _office(tests: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        database = sites.build(Path(folder) / "office.db", tests, RECORDS, FAILURE_SHARE)
        board = fieldlog(database, "board", "-o", str(Path(folder) / "board.html"))
        rounds = [(_first_screen(database), *seconds_and_megabytes(board)) for _round in range(3)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def _first_screen(database: Path) -> float:
    start = time.perf_counter()
    with terminal(fieldlog(database)) as window:
        window.wait_for(r"Site \d+", "F2 New test")
        return time.perf_counter() - start
