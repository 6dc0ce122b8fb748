"""Sync, loading and verifying, on an office of 200 tests of 200 records each. Every target is a ratio."""

import shutil
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import Figure, median_seconds
from fieldlog.journal import rows
from fieldlog.journal.soundness import refuse_unsound
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, Work
from fieldlog.records.revision import Revision, encode_changes, new_id
from fieldlog.records.settings import Settings
from fieldlog.safety.verify import verify
from fieldlog.sync.run import sync

TESTS, RECORDS = 200, 200
START = datetime(2010, 1, 1, tzinfo=UTC)


def build(path: Path, tests: int) -> None:
    """A quarter of the records are repaired failures, and the rest visits."""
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
        for number in range(tests):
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


def load_all(path: Path) -> None:
    with Journal(path) as journal:
        assert all(len(log.entries) == RECORDS for log in journal.logs())


def sync_to_new_file(path: Path) -> None:
    with TemporaryDirectory() as folder, Journal(path, backups=False) as journal:
        sync(journal, folder)


def measure() -> Iterable[Figure]:
    with TemporaryDirectory() as folder:
        build(office := Path(folder, "office.db"), TESTS)
        build(quarter := Path(folder, "quarter.db"), TESTS // 4)
        size = f"{TESTS * RECORDS:,} records"
        for what, work in (("Loading", load_all), ("First sync of", sync_to_new_file)):
            whole, part = median_seconds(partial(work, office), partial(work, quarter), rounds=3)
            title = f"{what} {size}, against a quarter of them"
            yield Figure(title, whole / part, "×", at_most=5, detail=f"{whole:.2f} s")
        copy = shutil.copy(office, Path(folder, "copy.db"))
        with Journal(office, backups=False) as journal:
            loading, idle, before_act, verifying = median_seconds(
                partial(load_all, office),
                lambda: sync(journal, copy),
                lambda: refuse_unsound(journal.database),
                lambda: verify(journal),
                rounds=3,
            )
        for what, taken, most in (
            (f"Sync of {size} with nothing new", idle, 0.5),
            (f"Checking {size} before an act", before_act, 1.5),
            (f"Verifying {size}", verifying, None),
        ):
            title = f"{what}, against loading them"
            yield Figure(title, taken / loading, "×", at_most=most, detail=f"{taken:.2f} s")
