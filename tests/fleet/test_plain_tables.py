"""`export --all`."""

import re
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook
from sqlmodel import Session, SQLModel, create_engine, select

from fieldlog.journal.export_schema import COLUMNS, PlainFailure
from fieldlog.records.actions import record_changes, repair_visit
from fieldlog.records.changes import void
from fieldlog.records.declaration import is_hidden
from fieldlog.records.kinds import KINDS
from fieldlog.records.logged import Failure, Work
from tests.fleet.sites import site
from tests.support import ROOT, at, failure, movement, site_test

TABLE_OF_KIND = {"details": "test", "devices": "device"}
# Kinds that hold no fact about the installation, or whose facts another table has.
NO_TABLE = {"design", "import", "pairing", "earlier-act", "panel-window"}
COLUMN_OF_FIELD = {
    "installation": "installation_id",
    "test.plan": "rule",
    "test.first_installation": "id",  # it is a row of `installation`
    **{f"details.{name}": f"act_{name}" for name in ("number", "place", "date", "copies")},
}


@pytest.fixture
def exported(fieldlog, tmp_path):
    def query(sql):
        fieldlog("export", "--all", "-o", tmp_path / "all.sqlite")
        with closing(sqlite3.connect(tmp_path / "all.sqlite")) as connection:
            assert connection.execute("PRAGMA foreign_key_check").fetchall() == []
            return connection.execute(sql).fetchall()

    return query


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - NO_TABLE))
def test_every_declared_kind_and_field_has_a_table_and_column(kind):
    model, columns = KINDS[kind], COLUMNS[TABLE_OF_KIND.get(kind, kind.replace("-", "_"))]
    wanted = {
        COLUMN_OF_FIELD.get(f"{kind}.{name}") or COLUMN_OF_FIELD.get(name, name)
        for name in model.model_fields
        if not is_hidden(model, name)
    }
    assert wanted - set(columns) == set(), "add these to journal/export_schema.py"


def test_the_journal_does_not_know_these_tables():
    assert not COLUMNS.keys() & SQLModel.metadata.tables.keys()


def test_the_status_is_that_of_the_status_command(examples, fieldlog, exported):
    columns = "decision", "verdict", "assured", "failures", "operating_hours", "digest", "unreviewed_events"
    statuses = {
        each["test"]: tuple(each[key] for key in columns) for each in fieldlog("status", "--json").json
    }
    assert {
        name: tuple(rest) for name, *rest in exported(f"SELECT name, {', '.join(columns)} FROM test")
    } == statuses
    assert exported("SELECT count(*) FROM failure") == [
        (sum(len(log.of(Failure)) for log in examples.logs()),)
    ]


def test_the_classes_read_typed_values_back(journal, exported, tmp_path):
    site(journal, "Site", failure("2024-07-01 12:00", reported="2024-07-01 12:30", element="Pump"))
    assert exported("SELECT typeof(number), typeof(request_hours), cause FROM failure") == [
        ("integer", "real", None)
    ]
    engine = create_engine(f"sqlite:///{tmp_path / 'all.sqlite'}")
    with Session(engine) as session:
        row = session.exec(select(PlainFailure)).one()
    engine.dispose()
    assert (row.occurred.replace(tzinfo=UTC), row.is_open, row.request_hours) == (
        datetime(2024, 7, 1, 9, tzinfo=UTC),
        True,
        0.5,
    )


def test_links_are_foreign_keys_and_voided_records_are_left_out(journal, exported):
    log = site(journal, "Site", failure("2024-02-01"), movement("2024-01-01", "kit", "Pump", 5, 1))
    visit = {"arrived": at("2024-02-02"), "hours": 1}
    journal.save(log.id, repair_visit(visit, log.of(Failure), spares=[("Pump", 1)]))
    times = {"occurred": at("2024-03-01"), "restored": at("2024-03-02")}
    log = journal.save(log.id, record_changes(Failure, times, spares=[("Pump", 2)]))
    work, second = log.of(Work)[0], log.of(Failure)[1]
    links = "SELECT failure_id, work_id FROM movement WHERE movement = 'withdrawal' ORDER BY time"
    assert exported(links) == [(None, work.id), (second.id, None)]
    assert exported("SELECT work_id FROM failure ORDER BY time") == [(work.id,), (None,)]
    assert {row[2] for row in exported("PRAGMA foreign_key_list(movement)")} == {"test", "failure", "work"}
    journal.save(log.id, [void(work, "wrong site"), void(second, "wrong site")])
    assert exported(links) == [(None, None)] * 2
    assert exported("SELECT work_id FROM failure") == [(None,)]


def test_an_export_replaces_an_export_and_never_a_journal(journal, fieldlog, exported, tmp_path):
    for number in (1, 2):
        site(journal, f"Site {number}")
        assert exported("SELECT count(*) FROM test") == [(number,)]
    other = tmp_path / "office.sqlite"
    fieldlog("sync", other)
    before = other.read_bytes()
    assert "never overwritten" in fieldlog("export", "--all", "-o", other, code=1).err
    assert other.read_bytes() == before
    assert ".xlsx or .sqlite" in fieldlog("export", "--all", "-o", tmp_path / "all.csv", code=1).err
    fieldlog("--db", tmp_path / "all.sqlite", "new", "X", "--mttf", 100, "--start", "now", code=1)


def test_the_workbook_has_the_same_tables_with_local_times(journal, fieldlog, tmp_path):
    site(journal, "=Site", failure("2024-07-01 12:00", element="Pump"))
    fieldlog("export", "--all", "-o", tmp_path / "all.xlsx")
    book = load_workbook(tmp_path / "all.xlsx")
    assert book.sheetnames == list(COLUMNS)
    row = dict(zip(*book["failure"].values, strict=True))
    assert (row["test"], row["occurred"].isoformat(), row["number"], row["is_open"]) == (
        "=Site",
        "2024-07-01T12:00:00",
        1,
        True,
    )
    assert book["failure"]["A2"].data_type == "s"


def test_rows_that_a_sheet_cannot_hold_are_not_dropped(journal, fieldlog, tmp_path, monkeypatch):
    monkeypatch.setattr("fieldlog.fleet.export_rows.SHEET_ROWS", 3)
    site_test(journal)
    assert "End the name in .sqlite" in fieldlog("export", "--all", "-o", tmp_path / "all.xlsx", code=1).err
    assert not (tmp_path / "all.xlsx").exists()


def test_the_documented_queries(journal, fieldlog, exported, set_clock):
    set_clock("2024-07-01")
    site_test(journal)
    fieldlog("details", "Site", "--contractor", "Alfa")
    page = (ROOT / "docs" / "reference" / "fleet.md").read_text(encoding="utf-8")
    still_open, by_year, parts = map(exported, re.findall(r"```sql\n(.*?)```", page, re.DOTALL))
    assert still_open == [("Site", "Alfa", "ИП 212-189", None, 10.8)]
    # 26, 10 and 0 hours: the clocks went forward during the second wait.
    assert by_year == [("Alfa", "2024", 3, 12.0)]
    assert parts == [("2024", "ИП 212-189", 4, 1), ("2024", "Молния 12 ВЫХОД", 1, 1)]
