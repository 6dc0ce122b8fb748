"""Importing 100,000 failures, each run in a process of its own so that its memory can be read."""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.measuring import Figure

ROWS = 100_000
HEADERS = ("Возник", "Обнаружен", "Заявка", "Прибытие", "Начало ремонта", "Устранен", "Элемент", "Причина")


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole, quarter, workbook = folder / "whole.csv", folder / "quarter.csv", folder / "whole.xlsx"
        write_log(whole, ROWS)
        write_log(quarter, ROWS // 4)
        quarter_seconds, _memory = run(new_test(folder / "quarter.db"), "import", "Site", quarter)
        database = new_test(folder / "whole.db")
        seconds, memory = run(database, "import", "Site", whole)
        yield from figures("Import 100,000 rows of cp1251 CSV", seconds, memory)
        yield Figure("Import time, 100,000 rows against 25,000", seconds / quarter_seconds, "×", at_most=5)
        yield from figures("Import the same 100,000 rows again", *run(database, "import", "Site", whole))
        write_log(unrepaired := folder / "unrepaired.csv", ROWS, stages_known=3)
        run(waiting := new_test(folder / "unrepaired.db"), "import", "Site", unrepaired)
        yield from figures("Complete 100,000 failures by import", *run(waiting, "import", "Site", whole))
        run(database, "export", "Site", "-o", workbook)
        fresh = new_test(folder / "workbook.db")
        yield from figures("Import 100,000 rows of xlsx", *run(fresh, "import", "Site", workbook))
        run(database, "export", "Site", "-o", archive := folder / "whole.json")
        yield from figures("Restore 100,000 rows of JSON", *run(folder / "new.db", "import", "Site", archive))


def figures(what: str, seconds: float, megabytes: float) -> Iterator[Figure]:
    yield Figure(what, seconds, "s", at_most=20, detail="six times and two texts a row; the whole command")
    yield Figure(f"{what}: peak memory", megabytes, "MB", at_most=500)


def write_log(path: Path, rows: int, stages_known: int = 6) -> None:
    dice = random.Random(5)
    moment = datetime.fromisoformat("2001-01-01")
    with path.open("w", encoding="cp1251", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(HEADERS)
        for _row in range(rows):
            stage = moment = moment + timedelta(minutes=dice.randrange(200))
            stages = [stage := stage + timedelta(minutes=dice.randrange(15)) for _stage in range(6)]
            texts = f"ИП 212-{dice.randrange(200)}", f"запыление камеры, шлейф {dice.randrange(40)}"
            times = [f"{each:%d.%m.%Y %H:%M}" for each in stages[:stages_known]]
            writer.writerow([*times, *[""] * (6 - stages_known), *texts])


def new_test(database: Path) -> Path:
    run(database, "new", "Site", "--mttf", "3458", "--start", "2001-01-01", "--tz", "UTC")
    return database


def run(database: Path, *arguments: object) -> tuple[float, float]:
    """Seconds and peak megabytes. It needs wait4, which Windows lacks."""
    command = [sys.executable, "-m", "fieldlog", "--db", str(database), *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
