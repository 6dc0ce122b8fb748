"""Seeded databases of lifelike tests."""

import random
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from fieldlog.demo.story import Setting, Story
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.base import Record
from fieldlog.records.changes import add
from fieldlog.records.logged import DeviceCount, Failure, Movement, Work
from fieldlog.records.paperwork import Details, details_id
from fieldlog.records.settings import Settings
from fieldlog.text import times

HOUR = timedelta(hours=1)
SPAN_HOURS = 8 * 8760
ELEMENTS = ("ИП 212-189", "Молния 12 ВЫХОД", "ИПР 3СУ", "С2000-КДЛ")
CONTRACTORS = 12


def build(path: Path, tests: int, records: int, failure_share: float) -> Path:
    """Writes tests "Site 0", "Site 1" … of eight years, and returns the path.

    Half of what is not a failure is maintenance, and half is spares.
    """
    with Journal(path, backups=False) as journal:
        for settings, logged in _tests(tests, records, failure_share):
            journal.create(settings, [add(record) for record in logged])
    return path


def office(path: Path, tests: int, records: int, failure_share: float, **other_terms: float) -> Path:
    """Like `build`, but with contractors and device counts, and each record entered when it happened.

    One test in ten has a failure of the last week that awaits its crew.
    """
    now = times.utc_now().replace(microsecond=0)
    with Journal(path, backups=False) as journal:
        for number, (settings, logged) in enumerate(_tests(tests, records, failure_share)):
            counts = [DeviceCount(element=name, count=3 + number % 40) for name in ELEMENTS]
            terms = (
                settings.model_dump(include={"mttf", "max_arrival", "max_maintenance_period"}) | other_terms
            )
            story = Story(
                Setting(now, settings.zone, settings.plan), settings.name, settings.start, *counts, **terms
            )
            details = Details(contractor=f"Contractor {number % CONTRACTORS}")
            story.enter(settings.start, [add(details, details_id(story.id))])
            for record in logged:
                story.add(record)
            if number % 10 == 0:
                time = now - (1 + number % 140) * HOUR
                story.add(Failure(detected=time, reported=time, element=ELEMENTS[0], location="склад"))
            journal.receive(story.revisions)
    return path


def _tests(tests: int, records: int, failure_share: float) -> Iterator[tuple[Settings, list[Record]]]:
    chance = random.Random(1)
    start = times.utc_now().replace(minute=0, second=0, microsecond=0) - (SPAN_HOURS + 100) * HOUR
    failures = round(records * failure_share)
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
        yield settings, list(_records(chance, settings, records, failures))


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
