"""What the reservations cost: `python -m benchmarks.reservations CHECKOUT`, against a checkout that has none.

Times are the CPU seconds of whole commands, taken in turns.
"""

import compileall
import shutil
import sqlite3
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import timedelta
from functools import partial
from pathlib import Path

from benchmarks import sites
from benchmarks.__main__ import row
from benchmarks.measuring import Figure, in_turns, ratio
from benchmarks.processes import cpu_seconds
from fieldlog.journal.store import Journal
from fieldlog.records.changes import revise, void
from fieldlog.records.logged import Failure

ROOT = Path(__file__).parent.parent
TESTS, RECORDS, FAILURE_SHARE = 200, 200, 0.07


def measure(older: Path) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        new = _office(Path(folder) / "new.db")
        old = Path(shutil.copy(new, Path(folder) / "old.db"))
        with closing(sqlite3.connect(old)) as file:
            file.execute("PRAGMA user_version = 2")  # these sites use nothing of format 3
        commands = {
            "`status NAME`": ("status", "Site 1"),
            f"`status` of {TESTS} tests": ("status",),
            f"The board of {TESTS} tests": ("board", "-o", f"{folder}/board.html"),
        }
        for what, arguments in commands.items():
            timings = (partial(cpu_seconds, _run(*side, arguments)) for side in ((ROOT, new), (older, old)))
            yield ratio(what, *in_turns(*timings, rounds=21), at_most=1.3)


def _office(path: Path) -> Path:
    """Gives each test three exclusions, two corrections and a voiding. Its spares are tied to no failure.

    The tests meet their limits, since most readings are skipped for one that fails.
    """
    sites.office(path, TESTS, RECORDS, FAILURE_SHARE, max_maintenance_period=800)
    with Journal(path, backups=False) as journal:
        for log in journal.logs():
            failures = log.of(Failure)
            changes = [revise(entry, {"excluded": "external"}, "a storm") for entry in failures[:6:2]]
            changes += [
                revise(entry, {"occurred": entry.record.when - timedelta(minutes=1)}, "by the panel")
                for entry in failures[3:7:2]
            ]
            journal.save(log.id, [*changes, void(failures[7], "a drill")])
    return path


def _run(checkout: Path, database: Path, arguments: tuple[str, ...]) -> list[str]:
    start = f"import sys; sys.path.insert(0, {str(checkout)!r}); from fieldlog.cli.main import main; main()"
    return [sys.executable, "-c", start, "--lang", "en", "--db", str(database), *arguments]


if __name__ == "__main__":
    for checkout in (ROOT, Path(sys.argv[1])):
        for package in ("fieldlog", "engine"):
            compileall.compile_dir(checkout / package, quiet=1)
    for figure in measure(Path(sys.argv[1]).absolute()):
        print(row(figure), flush=True)
