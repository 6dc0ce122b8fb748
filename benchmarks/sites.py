"""Seeded databases of lifelike tests."""

import random
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.base import Record
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.settings import Settings
from fieldlog.text import times

HOUR = timedelta(hours=1)
SPAN_HOURS = 8 * 8760
ELEMENTS = ("ИП 212-189", "Молния 12 ВЫХОД", "ИПР 3СУ", "С2000-КДЛ")


def build(path: Path, tests: int, records: int, failure_share: float) -> Path:
    """Tests "Site 0", "Site 1" … of eight years. Half of what is not a failure is maintenance, half spares."""
    chance = random.Random(1)
    start = times.utc_now().replace(minute=0, second=0, microsecond=0) - (SPAN_HOURS + 100) * HOUR
    failures = round(records * failure_share)
    with Journal(path, backups=False) as journal:
        for number in range(tests):
            settings = Settings(
                name=f"Site {number}",
                # Between the accept and reject levels, where tests run longest and cost most to forecast.
                mttf=round(1.2 * SPAN_HOURS / failures, 3),
                start=start,
                zone="Europe/Kyiv",
                plan=agree(PlanRequest()),
                max_arrival=48,
                max_maintenance_period=720,
            )
            journal.create(
                settings, [add(record) for record in _records(chance, settings, records, failures)]
            )
    return path


def _records(chance: random.Random, settings: Settings, count: int, failures: int) -> Iterator[Record]:
    start, repair = settings.start, min(24.0, settings.mttf / 50) * HOUR
    for _failure in range(failures):
        time = start + timedelta(minutes=chance.randrange(SPAN_HOURS * 60))
        yield Failure(
            occurred=time,
            detected=time,
            reported=time + repair / 100,
            arrived=time + repair * 0.9,
            restored=time + repair,
            element=chance.choice(ELEMENTS),
            cause="запыление камеры",
        )
    works = (count - failures) // 2
    for index in range(works):
        yield Work(arrived=start + (index + 1) * SPAN_HOURS / works * HOUR, kind="maintenance", hours=3)
    movements = count - failures - works - len(ELEMENTS)
    yield from (
        Movement(time=start, movement="kit", element=name, quantity=2, threshold=1) for name in ELEMENTS
    )
    for index in range(movements):
        time = start + (index + 1) * SPAN_HOURS / movements * HOUR
        step = ("withdrawal", "order", "receipt")[index % 3]
        yield Movement(time=time, movement=step, element=ELEMENTS[index // 3 % len(ELEMENTS)], quantity=1)
