"""Reading a year of one station's events, against a plain import of as many rows."""

import csv
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from benchmarks.measuring import Figure, median_seconds, seconds

ROWS = 200_000
SITES = 100
START = datetime.fromisoformat("2023-01-01")


def measure(rows: int = ROWS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def timed(test: str, *arguments: object) -> float:
            run(folder, test, "new", "Site", "--mttf", "3458", "--start", f"{START:%F}", "--tz", "UTC")
            return seconds(partial(run, folder, test, *arguments))

        write_failures(table := folder / "failures.csv", rows)
        plain = timed("plain", "import", "Site", table)
        for what, sites in (("one site chosen from 100", SITES), ("all of one site", 1)):
            taken = []
            for size in (rows // 4, rows):
                write_station(station := folder / "station.csv", size, sites)
                taken.append(
                    timed(f"{sites}-{size}", "events", "Site", station, "--where", "AccountNumber=1000")
                )
            title = f"Read {rows:,} events, {what}"
            detail = f"{taken[1]:.1f} s and {plain:.1f} s; whole commands"
            yield Figure(
                f"{title}, against importing as many failures",
                taken[1] / plain,
                "×",
                at_most=2,
                detail=detail,
            )
            yield Figure(f"{title}, against a quarter of them", taken[1] / taken[0], "×", at_most=5)
        timed("empty", "status", "Site")
        tests = ("empty", f"{SITES}-{rows}", f"1-{rows}")
        empty, chosen, whole = median_seconds(
            *(partial(run, folder, test, "status", "Site") for test in tests), rounds=5
        )
        yield Figure(
            "Status after the read of one site from 100, against before it", chosen / empty, "×", at_most=1.2
        )
        yield Figure(
            "Status after the read of all those rows, against before it", whole / empty, "×", at_most=2
        )


def write_station(path: Path, rows: int, sites: int) -> None:
    """A year of Contact ID, newest first: faults that clear, periodic tests, and codes that no vocabulary has."""
    dice, events = random.Random(5), []
    while len(events) < rows:
        time = START + timedelta(seconds=dice.randrange(360 * 86400))
        account, zone = 1000 + dice.randrange(sites), dice.randrange(1, 200)
        if dice.random() < 0.5:
            code = dice.choice((301, 331, 373, 380, 385))
            end = time + timedelta(seconds=dice.randrange(7200))
            events += [
                (time, account, 1, zone, f"E{code}", "Неисправность"),
                (end, account, 1, zone, f"R{code}", "Норма"),
            ]
        else:
            events.append((time, account, 1, 0, *dice.choice((("E602", "Тест"), ("E401", "Снятие")))))
    with path.open("w", encoding="cp1251", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(("DateTime", "AccountNumber", "PartNumber", "ZoneUser", "EventCode", "EventDesc"))
        writer.writerows(
            (f"{time:%d.%m.%Y %H:%M:%S}", *rest) for time, *rest in sorted(events[:rows], reverse=True)
        )


def write_failures(path: Path, rows: int) -> None:
    with path.open("w", encoding="cp1251", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(("Возник", "Элемент", "Причина"))
        for row in range(rows):
            time = START + timedelta(seconds=row * 360 * 86400 // rows)
            writer.writerow((f"{time:%d.%m.%Y %H:%M:%S}", f"ИП 212-{row % 200}", "запыление камеры"))


def run(folder: Path, test: str, *arguments: object) -> None:
    command = [sys.executable, "-m", "fieldlog", "--db", str(folder / f"{test}.db"), *map(str, arguments)]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
