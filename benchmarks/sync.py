"""Sync, loading and polling on 1,000 tests of 200 records each."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import Figure, median_seconds, seconds
from fieldlog.journal import rows
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, Work
from fieldlog.records.revision import Revision, encode_changes, new_id
from fieldlog.records.settings import Settings
from fieldlog.safety.verify import verify
from fieldlog.sync.run import sync

TESTS, RECORDS = 1000, 200
START = datetime(2010, 1, 1, tzinfo=UTC)


def build(path: Path) -> None:
    """A quarter of the records are repaired failures, and the rest visits. Each has a save of its own."""
    records = [
        Work(arrived=time, kind="maintenance", hours=2)
        if number % 4
        else Failure(
            occurred=time, reported=time, arrived=time, restored=time + timedelta(hours=9), element="loop"
        )
        for number in range(1, RECORDS)
        for time in [START + timedelta(days=20 * number)]
    ]
    contents = [(record.KIND, encode_changes(add(record).values)) for record in records]
    plan = agree(PlanRequest())
    with Journal(path, backups=False) as journal, journal.database.transaction(write=True) as connection:
        for number in range(TESTS):
            first = add(Settings(name=f"Site {number}", mttf=2000, start=START, zone="UTC", plan=plan))
            test = first.record_id
            parts = [
                (test, Settings.KIND, encode_changes(first.values)),
                *((new_id(), *each) for each in contents),
            ]
            revisions = [
                Revision("", test, key, kind, "", changes, "bench", START.isoformat(), "", new_id()).sealed()
                for key, kind, changes in parts
            ]
            rows.append(connection, revisions)


def measure() -> Iterable[Figure]:
    with TemporaryDirectory() as folder:
        build(here := Path(folder, "here.db"))
        there = shutil.copy(here, Path(folder, "there.db"))
        command = [sys.executable, "-m", "fieldlog", "--db", here, "sync", there]

        def run_sync() -> None:
            subprocess.run(command, check=True, capture_output=True)

        def load_all() -> None:
            with Journal(here) as fresh:
                assert sum(len(log.entries) for log in fresh.logs()) == TESTS * RECORDS

        idle, loading = median_seconds(run_sync, load_all, rounds=3)
        yield Figure("Sync of 200,000 records with nothing new, whole command", idle, "s", at_most=2)
        yield Figure("Loading 1,000 tests of 200 records", loading, "s")
        with Journal(here, backups=False) as journal:
            journal.save(journal.find("Site 1").id, [add(Work(arrived=START, kind="other"))])
            yield Figure("The same sync with one new record, whole command", seconds(run_sync), "s")
            used = time.process_time()
            for _poll in range(1000):
                journal.version()
            share = (time.process_time() - used) / 1000 * 100
            yield Figure("Looking for others' writes once a second", share, "% of a core", at_most=0.2)
            first = seconds(lambda: sync(journal, Path(folder, "new.db")))
            yield Figure("First sync of 200,000 records to a new file", first, "s")
            yield Figure("Verifying 200,000 records", seconds(lambda: verify(journal)), "s")
