"""Importing failures: how the time grows, and what each kind of import costs against the plainest one."""

import csv
import io
import random
import tempfile
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout, suppress
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path

from benchmarks.measuring import Figure, median_seconds
from fieldlog.cli.main import main
from fieldlog.journal.store import Journal
from fieldlog.spreadsheets.export.writing import export
from fieldlog.spreadsheets.importer.run import import_source
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.sources import source_of

ROWS = 4000
HEADERS = ("Возник", "Обнаружен", "Заявка", "Прибытие", "Начало ремонта", "Устранен", "Элемент", "Причина")


def measure() -> Iterator[Figure]:
    whole, quarter, unrepaired = log_text(ROWS), log_text(ROWS // 4), log_text(ROWS, stages_known=3)
    with tempfile.TemporaryDirectory() as name:
        folder, numbers = Path(name), count()

        def new_test(*contents: bytes) -> Path:
            database = folder / f"{next(numbers)}.db"
            with suppress(SystemExit), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                main(
                    [
                        "--db",
                        str(database),
                        "new",
                        "Site",
                        "--mttf",
                        "3458",
                        "--start",
                        "2001-01-01",
                        "--tz",
                        "UTC",
                    ]
                )
            for content in contents:
                bring(database, content, dry_run=False)
            return database

        def trial(database: Path, content: bytes) -> Callable[[], None]:
            return lambda: bring(database, content, dry_run=True)

        empty, full, waiting = new_test(), new_test(whole), new_test(unrepaired)
        with Journal(full) as journal:
            export(journal.find("Site"), folder / "whole.xlsx")
        workbook = (folder / "whole.xlsx").read_bytes()
        plain, small, again, completing, from_workbook = median_seconds(
            trial(empty, whole),
            trial(empty, quarter),
            trial(full, whole),
            trial(waiting, whole),
            trial(empty, workbook),
            rounds=3,
        )
    detail = f"dry runs of {ROWS} rows of cp1251 CSV, with six times and two texts in a row"
    yield Figure("Import time, four times the rows", plain / small, "×", at_most=5, detail=detail)
    yield Figure("Importing the same rows again, against the first time", again / plain, "×", at_most=3)
    yield Figure("Completing every failure, against adding it", completing / plain, "×", at_most=4)
    yield Figure("Importing xlsx, against CSV", from_workbook / plain, "×", at_most=3)


def bring(database: Path, content: bytes, *, dry_run: bool) -> None:
    with Journal(database) as journal:
        source = source_of(content, "log", Options())
        if import_source(journal, journal.find("Site"), source, Options(), dry_run=dry_run).refused:
            raise RuntimeError("the log was refused")


def log_text(rows: int, stages_known: int = 6) -> bytes:
    dice, file = random.Random(5), io.StringIO()
    moment = datetime.fromisoformat("2001-01-01")
    writer = csv.writer(file, delimiter=";")
    writer.writerow(HEADERS)
    for _row in range(rows):
        stage = moment = moment + timedelta(minutes=dice.randrange(200))
        stages = [stage := stage + timedelta(minutes=dice.randrange(15)) for _stage in range(6)]
        texts = f"ИП 212-{dice.randrange(200)}", f"запыление камеры, шлейф {dice.randrange(40)}"
        times = [f"{each:%d.%m.%Y %H:%M}" for each in stages[:stages_known]]
        writer.writerow([*times, *[""] * (6 - stages_known), *texts])
    return file.getvalue().encode("cp1251")
