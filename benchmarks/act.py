"""How long a user waits for the act of a test with 300 failures."""

import random
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import count
from pathlib import Path

from benchmarks.measuring import Figure, median_seconds
from fieldlog.documents.writing import FORMATS
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.actions import record_changes
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.settings import Settings

FAILURES = 300
START = datetime(2015, 1, 1, tzinfo=UTC)
DETECTOR = "ИП 212-189"


def measure() -> Iterable[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        database = Path(folder, "act.db")
        _fill(database)
        days = count()

        def run(*arguments: object) -> None:
            command = [sys.executable, "-m", "fieldlog", "--db", database, "--lang", "ru", *arguments]
            subprocess.run(list(map(str, command)), check=True, capture_output=True)

        def issue(suffix: str) -> None:
            # A new time in each run, so that every act is composed and recorded anew.
            at = START + timedelta(days=3000 + next(days))
            run("act", "Site", "--at", at.isoformat(), "-o", Path(folder, f"act.{suffix}"))

        issues = (partial(issue, suffix) for suffix in FORMATS)
        status, *timings = median_seconds(partial(run, "status", "Site"), *issues, rounds=3)
    for suffix, taken in zip(FORMATS, timings, strict=True):
        yield Figure(
            f"Act of {FAILURES} failures as {suffix.upper()}, against the test's status",
            taken / status,
            "×",
            at_most=4,
            detail=f"whole commands, {taken:.2f} s and {status:.2f} s; each failure has a repair and a spare",
        )


def _fill(database: Path) -> None:
    chance, time = random.Random(1), START
    changes = [add(Movement(time=START, movement="kit", element=DETECTOR, quantity=FAILURES, threshold=5))]
    for _failure in range(FAILURES):
        time += timedelta(hours=chance.randint(30, 300))
        values = {
            "occurred": time,
            "reported": time + timedelta(minutes=chance.randint(5, 30)),
            "arrived": time + timedelta(hours=20),
            "restored": time + timedelta(hours=22),
            "element": DETECTOR,
            "cause": "запыление дымовой камеры",
        }
        changes += record_changes(Failure, values, spares=[(DETECTOR, 1)])
    settings = Settings(name="Site", mttf=3458, start=START, zone="Europe/Kyiv", plan=agree(PlanRequest()))
    with Journal(database) as journal:
        journal.create(settings, changes)
