"""Kills writers, and races them, then checks what is stored. It needs fork, so not Windows.

python -m tests.sync.crashes [KILLS]     the long run; also on PostgreSQL when run under .ci/postgres
"""

import io
import multiprocessing
import os
import secrets
import shutil
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import (
    ExitStack,
    contextmanager,
    redirect_stderr,
    redirect_stdout,
    suppress,
)
from datetime import UTC, datetime, timedelta
from itertools import count
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from fieldlog.cli.main import main
from fieldlog.errors import InvalidInput
from fieldlog.journal import backups, migrations
from fieldlog.journal.store import Journal, file_of
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.settings import Settings
from fieldlog.safety.verify import verify
from fieldlog.sync.run import sync
from tests.journal.engines import dump, format_of, make_format_1, sql

START = datetime(2020, 1, 1, tzinfo=UTC)
ROWS = 100
WRITERS = 8
FAULTS = ("lost", "partial", "damaged")

Acknowledge = Callable[[str], None]


def start(location: str | Path, name: str = "Site", works: int = ROWS) -> str:
    settings = Settings(name=name, mttf=4000, start=START, zone="UTC", plan=agree(PlanRequest()))
    kit = Movement(time=START, movement="kit", element="fuse", quantity=10**6, threshold=1)
    visits = (Work(arrived=START + timedelta(days=day), kind="other") for day in range(works))
    with Journal(location, backups=False) as journal:
        return journal.create(settings, [add(record) for record in (kit, *visits)]).id


def repair(note: str, element: str = "fuse") -> list:
    """A failure and the spare that it took, which are one save."""
    failure = add(Failure(occurred=START, note=note))
    spare = Movement(
        time=START, movement="withdrawal", element=element, quantity=1, used_for=failure.record_id
    )
    return [failure, add(spare)]


class Saves:
    """Each scenario has a fresh copy of `folder`. `check` yields the faults that it finds after the kill."""

    def prepare(self, folder: Path) -> None:
        self.test = start(folder / "a.db")

    def run(self, place: str, acknowledge: Acknowledge) -> None:
        with Journal(place) as journal:
            for number in count():
                journal.save(self.test, repair(f"{os.getpid()} {number}"))
                acknowledge(f"{os.getpid()} {number}")

    def check(self, place: str, acknowledged: list[str]) -> Iterator[str]:
        with Journal(place, create=False) as journal:
            log = journal.load(self.test)
        if set(acknowledged) - {entry.record.note for entry in log.of(Failure)} or len(log.of(Work)) != ROWS:
            yield "lost"
        if {entry.id for entry in log.of(Failure)} != {each.record.used_for for each in log.of(Movement)} - {
            None
        }:
            yield "partial"


class Imports:
    def prepare(self, folder: Path) -> None:
        self.test = start(folder / "a.db")
        times = (f"{START + timedelta(days=day):%Y-%m-%d %H:%M},fuse\n" for day in range(ROWS))
        (folder / "failures.csv").write_text("occurred,element\n" + "".join(times))

    def run(self, place: str, acknowledge: Acknowledge) -> None:
        try:
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                main(["--db", place, "import", "Site", str(Path(place).with_name("failures.csv"))])
        except SystemExit as stop:
            assert stop.code == 0
        acknowledge("done")

    def check(self, place: str, acknowledged: list[str]) -> Iterator[str]:
        with Journal(place, create=False) as journal:
            log = journal.load(self.test)
        if len(log.of(Failure)) not in (0, ROWS):
            yield "partial"
        if (acknowledged and not log.of(Failure)) or len(log.of(Work)) != ROWS:
            yield "lost"


class Syncs:
    def prepare(self, folder: Path) -> None:
        start(folder / "a.db", "Ours")
        start(folder / "b.db", "Theirs")

    def run(self, place: str, acknowledge: Acknowledge) -> None:
        with Journal(place) as journal:
            sync(journal, Path(place).with_name("b.db"))
            acknowledge("done")

    def check(self, place: str, acknowledged: list[str]) -> Iterator[str]:
        with Journal(place, backups=False) as here, Journal(Path(place).with_name("b.db")) as there:
            for journal, own in ((here, "Ours"), (there, "Theirs")):
                held = {log.name: len(log.of(Work)) for log in journal.logs()}
                if set(held.values()) != {ROWS}:
                    yield "partial"
                if own not in held or (acknowledged and len(held) != 2):
                    yield "lost"
            sync(here, there.location)
            if [log.digest for log in here.logs()] != [log.digest for log in there.logs()]:
                yield "lost"


class Migrations:
    """The released format 1 fixture is upgraded."""

    def prepare(self, folder: Path) -> None:
        folder.mkdir()
        make_format_1(folder / "a.db")
        self.stored = dump(folder / "a.db")

    def run(self, place: str, acknowledge: Acknowledge) -> None:
        Journal(place).close()
        acknowledge("done")

    def check(self, place: str, acknowledged: list[str]) -> Iterator[str]:
        upgraded = format_of(place) == migrations.current_format()
        tables = (
            "pg_tables WHERE schemaname = current_schema() AND tablename"
            if not file_of(place)
            else "sqlite_master WHERE name"
        )
        if sql(place, f"SELECT count(*) FROM {tables} IN ('sync_arrival', 'sync_limit')") != [
            (2 * upgraded,)
        ]:
            yield "partial"
            return
        if (acknowledged and not upgraded) or (
            upgraded and not any(backups.folder_of(file_of(place)).glob("*.db"))
        ):
            yield "lost"
        Journal(place).close()
        if dump(place) != self.stored:
            yield "lost"


SCENARIOS = {"saves": Saves, "imports": Imports, "syncs": Syncs, "migrations": Migrations}


def kill(scenario, kills: int, server: str = "") -> Counter[str]:
    """Half the kills fall at any moment of the work. The others wait until a transaction has begun to write."""
    random, counts = Random(kills), Counter[str]()
    with TemporaryDirectory() as scratch:
        template, folder = Path(scratch, "template"), Path(scratch, "trial")
        scenario.prepare(template)
        place = server or str(folder / "a.db")
        if server:
            with Journal(template / "a.db", backups=False) as journal:
                sync(journal, server)
        shutil.copytree(template, folder)
        _warm_up(scenario, place)
        span = 0.1
        while counts["kills"] < kills:
            shutil.rmtree(folder)
            shutil.copytree(template, folder)
            with _child(scenario.run, place) as (process, pipe):
                if server or counts["kills"] % 2:
                    time.sleep(random.uniform(0, span))
                else:
                    while process.is_alive() and not any(folder.glob("*-journal")):
                        time.sleep(0.0002)
                    time.sleep(random.uniform(0, span / 20))
                process.kill()
                acknowledged = list(_messages(pipe))
            assert process.exitcode in (0, -signal.SIGKILL), "the writer failed by itself"
            # One that comes after the end is checked, but not counted. The span follows the machine's speed.
            in_time = process.exitcode != 0 and "done" not in acknowledged
            span *= 0.8 if not in_time or len(acknowledged) > 3 else 1.05
            counts.update(
                kills=in_time, in_transaction=any(folder.glob("*-journal")), acknowledged=len(acknowledged)
            )
            counts.update(scenario.check(place, acknowledged))
            counts.update(
                "damaged" for each in ([server] if server else folder.rglob("*.db")) if _is_damaged(each)
            )
    return counts


def race(location: str | Path, rounds: int) -> Counter[str]:
    """In each round every writer logs a visit, then all reach at once for the last spare of one element."""
    test = start(location, works=0)
    kits = (
        Movement(time=START, movement="kit", element=f"part {n}", quantity=1, threshold=0)
        for n in range(rounds)
    )
    with Journal(location) as journal:
        journal.save(test, [add(kit) for kit in kits])
    together = multiprocessing.get_context("fork").Barrier(WRITERS, timeout=60)

    def write(place: str, acknowledge: Acknowledge) -> None:
        with Journal(place) as journal:
            for number in range(rounds):
                visit = add(Work(arrived=START, kind="other"))
                journal.save(test, [visit])
                acknowledge(visit.record_id)
                together.wait()
                with suppress(InvalidInput):
                    journal.save(test, taken := repair("", f"part {number}"))
                    acknowledge(taken[0].record_id)

    with ExitStack() as stack:
        writers = [stack.enter_context(_child(write, str(location))) for _each in range(WRITERS)]
        acknowledged = {key for _process, pipe in writers for key in _messages(pipe)}
    with Journal(location) as journal:
        log = journal.load(test)
    taken = Counter(each.record.element for each in log.of(Movement) if each.record.used_for)
    return Counter(
        acknowledged=len(acknowledged),
        failed_writers=sum(process.exitcode != 0 for process, _pipe in writers),
        lost=len(acknowledged - log.entries.keys()),
        partial=len(log.of(Failure)) - taken.total(),
        damaged=int(_is_damaged(location)),
        taken_once=sum(times == 1 for times in taken.values()),
        taken_twice=sum(times > 1 for times in taken.values()),
    )


@contextmanager
def _child(work: Callable[[str, Acknowledge], None], place: str) -> Iterator[tuple[BaseProcess, Connection]]:
    """Forked, so that no time goes on starting Python."""
    reader, writer = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=work, args=(place, writer.send))
    process.start()
    writer.close()
    try:
        yield process, reader
    finally:
        process.join(5)
        process.kill()
        reader.close()


def _messages(pipe: Connection) -> Iterator[str]:
    with suppress(EOFError):
        while True:
            yield pipe.recv()


def _warm_up(scenario, place: str) -> None:
    def stop(_message: str) -> None:
        raise StopIteration

    with suppress(StopIteration):
        scenario.run(place, stop)


def _is_damaged(location: str | Path) -> bool:
    with Journal(location, create=False, upgrade=False) as journal:
        return bool(verify(journal).findings)


def _everything(kills: int) -> Iterator[tuple[str, Counter[str]]]:
    for name, scenario in SCENARIOS.items():
        yield f"SQLite, {name}", kill(scenario(), kills // len(SCENARIOS))
    with TemporaryDirectory() as scratch:
        yield "SQLite, writers", race(Path(scratch, "a.db"), kills // 10)
    if url := os.environ.get("FIELDLOG_TEST_POSTGRES"):
        yield "PostgreSQL, saves", kill(Saves(), kills // 10, f"{url}_{secrets.token_hex(4)}")
        yield "PostgreSQL, writers", race(f"{url}_{secrets.token_hex(4)}", kills // 10)


if __name__ == "__main__":
    failed = False
    for title, found in _everything(int(sys.argv[1]) if sys.argv[1:] else 1000):
        print(title, dict.fromkeys(FAULTS, 0) | found, flush=True)
        failed |= any(found[fault] for fault in (*FAULTS, "taken_twice", "failed_writers"))
    sys.exit(failed)
