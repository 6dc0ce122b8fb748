"""Builders that let a test read as a small log."""

import csv
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.logged import STAGES, Failure, Movement, Pause, Work
from fieldlog.records.settings import Settings
from fieldlog.text.times import parse_time

ROOT = Path(__file__).parent.parent
LOGS = ROOT / "tests" / "data" / "logs"
PROJECT_MODEL = ROOT / "docs" / "examples" / "alarm-project.xml"
KYIV = ZoneInfo("Europe/Kyiv")
SITE_LIMITS = {
    "max_detection": 0.3,
    "max_arrival": 48,
    "max_restoration": 62.7,
    "max_supply": 360,
    "max_maintenance_period": 720,
}


def outside_data(*parts):
    """Other people's data, which may not be copied into the project. Skips where it is absent."""
    path = ROOT.parent.joinpath("shared", "reference", *parts)
    if not path.exists():
        pytest.skip(f"third-party data set {parts[-1]} is not distributed with the project")
    return path


def at(time):
    return time if time is None or isinstance(time, datetime) else parse_time(time, KYIV)


def settings(name="Site", mttf=3458, start="2024-01-01", plan=None, **more):
    return Settings(
        name=name, mttf=mttf, start=at(start), zone=KYIV.key, plan=plan or agree(PlanRequest()), **more
    )


def failure(occurred=None, **more):
    values = {"occurred": occurred, **more}
    return Failure(**{key: at(value) if key in STAGES else value for key, value in values.items()})


def work(arrived, kind="maintenance", **more):
    return Work(arrived=at(arrived), kind=kind, **more)


def movement(time, kind, element, quantity, threshold=None, **more):
    return Movement(
        time=at(time), movement=kind, element=element, quantity=quantity, threshold=threshold, **more
    )


def pause(start, end=None, **more):
    return Pause(start=at(start), end=at(end), **more)


def start_test(journal, *records, **chosen):
    return journal.create(settings(**chosen), [add(record) for record in records])


def rows_of(name):
    with (LOGS / name).open(encoding="utf-8", newline="") as file:
        return [{key: value for key, value in row.items() if value} for row in csv.DictReader(file)]


def site_test(journal, **chosen):
    """The invented site whose figures are known as of 2024-07-01."""
    records = [
        *(failure(**row) for row in rows_of("site-failures.csv")),
        *(work(**row) for row in rows_of("site-works.csv")),
        *(movement(kind=row.pop("movement"), **row) for row in rows_of("site-spares.csv")),
    ]
    return start_test(journal, *records, **SITE_LIMITS | chosen)


def hours_test(journal, hours, mttf=4138, start="2010-01-01", **chosen):
    """A test whose failures are known only by their cumulative operating hours."""
    records = (failure(at(start) + timedelta(hours=each), no_downtime=True) for each in hours)
    return start_test(journal, *records, mttf=mttf, start=start, **chosen)


def example_hours(name):
    """`rejected`, `undecided` or `accepted`: the methodology's worked examples."""
    return [float(row["operating_hours"]) for row in rows_of(f"{name}.csv")]
