"""The schema of `export --all`: its plain tables as SQLModel classes, and how they are written to SQLite.

They hold the records in force and each test's status, for Excel and BI tools. fieldlog never reads them back.
Times are in UTC and durations in hours. What is unknown or empty is NULL.
"""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from sqlalchemy import NullPool, insert
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import registry
from sqlmodel import Field, SQLModel, create_engine

from fieldlog.files import EXPORT_MARK, replacing
from fieldlog.journal.sqlite import connect, explain

Row = dict[str, Any]


class PlainTable(SQLModel, registry=registry()):
    """Has its own metadata, so that an export never gets the journal's tables, nor the journal these."""


def _test_id(*, primary_key: bool = False) -> Any:
    return Field(foreign_key="test.id", index=not primary_key, primary_key=primary_key)


def _link(table: str) -> Any:
    return Field(foreign_key=f"{table}.id")


class PlainTest(PlainTable, table=True):
    __tablename__ = "test"

    id: str = Field(primary_key=True)
    name: str
    contractor: str | None
    # The status.
    at: datetime
    decision: str
    verdict: str
    reservations: str | None  # the codes of those that are open
    last_heard: datetime | None
    assured: bool
    decided: datetime | None
    failures: int
    excluded: int
    open_repairs: int
    false_alarms: int
    unreviewed_events: int
    operating_hours: float
    r: float
    maintenance_due: datetime | None
    digest: str
    # What was agreed.
    mttf: float  # the one that is tested
    start: datetime
    closed: datetime | None
    zone: str
    clock: str
    rule: str
    ratio: float
    alpha: float
    beta: float
    max_detection: float | None
    max_arrival: float | None
    max_restoration: float | None
    max_supply: float | None
    max_maintenance_period: float | None
    not_counted: str | None
    # No foreign key, since the earlier test may be in another database.
    repeats_test_id: str | None
    # The details for the act.
    system: str | None
    facility: str | None
    address: str | None
    installer: str | None
    design_documents: str | None
    designer: str | None
    governed_by: str | None
    required_mttf: float | None
    design_mttf: float | None
    act_number: str | None
    act_place: str | None
    act_date: datetime | None
    act_copies: int | None
    chair: str | None
    service_member: str | None
    design_member: str | None
    other_members: str | None
    maintenance_done: bool | None
    on_standby: bool | None
    staff_trained: bool | None
    kit_full: bool | None
    documents_on_site: bool | None
    conclusions: str | None
    recommendations: str | None


class PlainInstallation(PlainTable, table=True):
    """A test's first installation has the test's own id."""

    __tablename__ = "installation"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    name: str
    start: datetime
    end: datetime | None
    operating_hours: float


class PlainWork(PlainTable, table=True):
    __tablename__ = "work"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    arrived: datetime
    kind: str
    hours: float | None
    note: str | None
    installation_id: str | None = _link("installation")


class PlainFailure(PlainTable, table=True):
    __tablename__ = "failure"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    number: int | None  # among the test's counted failures; NULL if it does not count
    time: datetime  # when it occurred or, if that is unknown, was detected
    element: str | None
    location: str | None
    cause: str | None
    excluded: str | None
    occurred: datetime | None
    detected: datetime | None
    reported: datetime | None
    arrived: datetime | None
    repair_started: datetime | None
    restored: datetime | None
    is_open: bool
    operating_hours: float | None
    request_hours: float | None
    arrival_hours: float | None
    repair_hours: float | None
    restoration_hours: float | None
    no_downtime: bool
    note: str | None
    installation_id: str | None = _link("installation")
    work_id: str | None = _link("work")


class PlainMovement(PlainTable, table=True):
    __tablename__ = "movement"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    time: datetime
    movement: str
    element: str
    quantity: int
    threshold: int | None
    note: str | None
    planned: str | None
    failure_id: str | None = _link("failure")
    work_id: str | None = _link("work")


class PlainPause(PlainTable, table=True):
    __tablename__ = "pause"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    start: datetime
    end: datetime | None
    note: str | None
    installation_id: str | None = _link("installation")


class PlainFalseAlarm(PlainTable, table=True):
    __tablename__ = "false_alarm"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    time: datetime
    element: str | None
    location: str | None
    cause: str | None
    note: str | None
    installation_id: str | None = _link("installation")


class PlainDevice(PlainTable, table=True):
    """The counts in force, whether logged or from the design model."""

    __tablename__ = "device"

    test_id: str = _test_id(primary_key=True)
    element: str = Field(primary_key=True)
    count: int  # in one installation
    detector: bool


class PlainAct(PlainTable, table=True):
    __tablename__ = "act"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    at: datetime
    number: str | None
    dated: datetime | None
    verdict: str
    reserved: bool
    language: str
    digest: str


class PlainPanelRead(PlainTable, table=True):
    """One export of a panel's event log that was read."""

    __tablename__ = "panel_read"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    file_name: str | None
    vocabulary: str | None
    first: datetime
    last: datetime
    rows: int
    unread: int
    installation_id: str | None = _link("installation")


class PlainPanelAnswer(PlainTable, table=True):
    """One decision on a panel's episodes."""

    __tablename__ = "panel_answer"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    answer: str
    count: int
    reason: str | None
    merge_hours: float


class PlainAgreement(PlainTable, table=True):
    __tablename__ = "agreement"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    code: str
    author: str
    written: datetime
    reason: str | None


class PlainDissent(PlainTable, table=True):
    __tablename__ = "dissent"

    id: str = Field(primary_key=True)
    test_id: str = _test_id()
    author: str
    written: datetime
    text: str | None


class PlainIndicator(PlainTable, table=True):
    __tablename__ = "indicator"

    test_id: str = _test_id(primary_key=True)
    name: str = Field(primary_key=True)
    mean: float | None
    worst: float | None
    count: int
    limit_hours: float | None
    ok: bool | None
    state: str


class PlainStock(PlainTable, table=True):
    __tablename__ = "stock"

    test_id: str = _test_id(primary_key=True)
    element: str = Field(primary_key=True)
    stock: int
    size: int | None
    threshold: int | None
    reorder: bool
    to_order: int
    on_order: int
    ordered: datetime | None


class PlainReservation(PlainTable, table=True):
    """One that stands. The decision and verdict are those of the other reading."""

    __tablename__ = "reservation"

    test_id: str = _test_id(primary_key=True)
    code: str = Field(primary_key=True)
    decision: str
    verdict: str
    message: str
    agreement_id: str | None = _link("agreement")


class PlainWarning(PlainTable, table=True):
    __tablename__ = "warning"

    test_id: str = _test_id(primary_key=True)
    number: int = Field(primary_key=True)
    code: str
    message: str


# Each table's column names. A table comes after those that it refers to.
COLUMNS = {name: table.columns.keys() for name, table in PlainTable.metadata.tables.items()}


def write_sqlite_export(tests: Iterable[Mapping[str, Sequence[Row]]], path: Path) -> dict[str, int]:
    """Writes each test's rows, given by table, to a new SQLite file. Returns the number of rows in each table.

    It replaces an earlier export, and refuses to replace any other database.
    """
    written = dict.fromkeys(COLUMNS, 0)
    with replacing(path) as scratch:
        engine = create_engine("sqlite://", creator=lambda: connect(scratch), poolclass=NullPool)
        try:
            with engine.begin() as connection:
                # The scratch file is flushed when it is whole, and thrown away otherwise.
                for setting in ("journal_mode = MEMORY", "synchronous = OFF", "foreign_keys = ON"):
                    connection.exec_driver_sql(f"PRAGMA {setting}")
                connection.exec_driver_sql("BEGIN")
                connection.exec_driver_sql(f"PRAGMA application_id = {int.from_bytes(EXPORT_MARK)}")
                PlainTable.metadata.create_all(connection)
                for tables in tests:
                    for name, table in PlainTable.metadata.tables.items():
                        if rows := tables[name]:
                            connection.execute(insert(table), rows)
                            written[name] += len(rows)
        except (DBAPIError, sqlite3.Error) as error:
            raise explain(getattr(error, "orig", error), path) from error
    return written
