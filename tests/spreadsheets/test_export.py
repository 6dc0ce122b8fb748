"""What is written, and that it comes back."""

import csv
import json
from datetime import datetime

import jsonschema
import openpyxl
import pytest
from pydantic import TypeAdapter

from fieldlog.errors import UserError
from fieldlog.i18n import in_language
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise, void
from fieldlog.records.declaration import spec_of
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm
from fieldlog.records.paperwork import Details, details_id
from fieldlog.records.settings import Installation
from fieldlog.spreadsheets.export.archive import ArchiveJson, read_archive
from fieldlog.spreadsheets.export.writing import export
from fieldlog.spreadsheets.importer import whole_test
from fieldlog.spreadsheets.importer.run import import_source
from fieldlog.spreadsheets.importer.undo import find_import, undo_import
from fieldlog.spreadsheets.kinds import IMPORT_ORDER, LINKS
from fieldlog.spreadsheets.options import Options
from tests.spreadsheets.helpers import bring, figures, held, warned
from tests.support import SITE_LIMITS, at, failure, movement, pause, site_test, start_test, work

TEXTS = [
    "=1+1",
    "+7 921",
    "-",
    "@SUM(A1)",
    "'=kept",
    "007",
    "<r>x</r>",
    'обрыв [/]; "a",\nb',
    "_x000D_",
    "Итого",
    "http://x",
    "loop 2;=6*7;, @a\t+b|\"-c\n=d;'=e",
]
END = "2025-01-01"


@pytest.fixture
def rich(journal):
    """A test with everything that an export could lose."""
    log = site_test(journal, first_installation="Цех")
    second = add(
        Installation(
            name="=Склад", start=datetime.fromisoformat("2024-02-01T00:00:30Z"), end=at("2024-12-25")
        )
    )
    twins = [
        add(failure("2024-08-01 10:00", restored="2024-08-01 12:00", cause=text, element=text))
        for text in TEXTS
    ]
    visit = add(work("2024-09-01 10:00", "repair", hours=1.125, installation=second.record_id))
    others = [
        failure("2024-10-27 03:30+03:00", restored="2024-10-27 03:30+02:00", installation=second.record_id),
        failure("2024-11-01 10:00:07.123456", no_downtime=True),
        failure("2024-11-02 10:00:07", excluded="personnel", note="a note"),
        pause("2024-06-01", "2024-06-05", installation=second.record_id),
        pause("2024-12-20", note="repainting"),
        failure(
            "2024-08-31 10:00",
            location="007",
            excluded="dependent",
            arrived="2024-09-01 10:00",
            repair_started="2024-09-01 10:30",
            restored="2024-09-01 11:00",
            repaired_by=visit.record_id,
        ),
        work("2024-09-02 10:00", "other", note="a survey"),
        movement("2024-09-01 10:00", "outside", "РИП-12", 1, used_for=visit.record_id),
        FalseAlarm(time=at("2024-09-03 10:00")),
        FalseAlarm(
            time=at("2024-09-03 10:00"),
            element="ИП 212-189",
            location="кухня",
            cause="пар",
            note="=1",
            installation=second.record_id,
        ),
        DeviceCount(element="ИП 212-189", count=75),
        movement("2024-09-02 10:00", "outside", "РИП-12", 1, planned="yes"),
        movement("2024-09-03 10:00", "outside", "РИП-12", 1, planned="no"),
        DeviceCount(element="ИП 212-189", count=80, detector="yes"),
        DeviceCount(element="Total flooding valve", count=2, detector="no"),
        movement("2024-08-01 12:00", "withdrawal", "ИП 212-189", 1, used_for=twins[2].record_id),
        movement("2024-09-01 10:00", "withdrawal", "ИП 212-189", 1, used_for=visit.record_id, note="-x"),
    ]
    log = journal.save(
        log.id, [second, *twins, visit, *map(add, others), add(Details(chair="Иванов"), details_id(log.id))]
    )
    first, wrong = log.of(Failure)[:2]
    return journal.save(log.id, [revise(first, {"cause": "вода"}, "seen again"), void(wrong, "a drill")])


def content(log):
    """The records, with each id replaced by what it stands for."""

    def plain(record):
        values = dict(record)
        if values.get("installation"):
            values["installation"] = log.installations[values["installation"]].name
        return values | {
            name: plain(log.entries[key].record) for name in LINKS.values() if (key := values.get(name))
        }

    return [plain(entry.record) for model in LOGGED_KINDS for entry in log.of(model)]


def test_the_round_trips_cover_every_declared_field_and_choice(rich):
    for model in LOGGED_KINDS:
        records = [entry.record for entry in rich.of(model)]
        for name, info in model.model_fields.items():
            given = {getattr(record, name) for record in records} - {info.default}
            assert given and given >= spec_of(model, name).choices.keys(), (model.KIND, name)


def comparable(log):
    status = figures(log, END)
    for installation in status.get("installations", ()):
        installation.pop("id", None)
    return status, content(log)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_tables_come_back_with_the_same_assessment(journal, rich, tmp_path, suffix, language):
    start_test(journal, name="Copy", **SITE_LIMITS)
    path = tmp_path / f"out.{suffix}"
    for kind in [each.name for each in IMPORT_ORDER] if suffix == "csv" else [None]:
        with in_language(language):
            export(rich, path, kind)
        outcome = bring(journal, path.read_bytes(), test="Copy")
        assert not outcome.findings.bad and not warned(outcome)
        assert not bring(journal, path.read_bytes()).saved
    assert comparable(journal.find("Copy")) == comparable(rich)


def test_a_workbooks_import_is_undone_as_a_whole(journal, rich, tmp_path):
    start_test(journal, name="Copy")
    export(rich, tmp_path / "out.xlsx")
    log = bring(journal, (tmp_path / "out.xlsx").read_bytes(), test="Copy").log
    undo_import(journal, log, find_import(log, None))
    assert (content(journal.find("Copy")), journal.find("Copy").settings.first_installation) == ([], "1")


def test_csv_is_as_excel_needs_it(rich, tmp_path):
    with in_language("ru"):
        export(rich, tmp_path / "works.csv", "works")
    written = (tmp_path / "works.csv").read_bytes()
    assert written.startswith(b"\xef\xbb\xbfarrived;kind;hours;note;installation\r\n")
    assert written.decode().split("\r\n")[-3] == "2024-09-01 10:00;repair;1,125;;'=Склад"


@pytest.mark.parametrize("written_with", ",;\t|")
def test_csv_has_no_formula_whatever_separator_opens_it(rich, tmp_path, written_with):
    export(rich, tmp_path / "out.csv", separator=written_with)
    for separator in ",;\t|":
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
        assert not [cell for cell in cells if cell.lstrip(' "').startswith(("=", "+", "-", "@"))]


def test_xlsx_has_typed_cells_and_no_formula(rich, tmp_path):
    export(rich, tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == [
        "failures",
        "works",
        "spares",
        "pauses",
        "installations",
        "false-alarms",
        "devices",
        "test",
    ]
    assert [cell.value for cell in book["works"][4][:3]] == [
        datetime.fromisoformat("2024-03-29"),
        "maintenance",
        2.5,
    ]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert "f" not in {cell.data_type for cell in cells} and set(TEXTS[:7]) <= {cell.value for cell in cells}


def test_a_workbook_keeps_its_instants_in_a_test_of_another_zone(journal, tmp_path):
    log = site_test(journal)
    export(log, tmp_path / "out.xlsx")
    journal.create(log.settings.model_copy(update={"name": "Far", "zone": "UTC", "mttf": 100.0}))
    outcome = bring(journal, (tmp_path / "out.xlsx").read_bytes(), test="Far")
    assert held(journal, test="Far") == held(journal) and "mttf is 3458 in the file and 100 here" in warned(
        outcome
    )


@pytest.fixture
def archive(rich, tmp_path):
    export(rich, tmp_path / "out.json")
    return tmp_path / "out.json"


@pytest.fixture
def other(tmp_path):
    with Journal(tmp_path / "other.db") as opened:
        yield opened


def test_json_follows_its_schema(archive):
    jsonschema.validate(json.loads(archive.read_text("utf-8")), TypeAdapter(ArchiveJson).json_schema())


@pytest.mark.parametrize("placeholder", [False, True])
def test_json_restores_the_test_with_its_history(rich, archive, other, placeholder):
    if placeholder:
        start_test(other, mttf=1)
    read = read_archive(archive)
    assert whole_test.receiving_test(other, "Site", read) is None
    whole_test.restore(other, "Site", read, "out.json")
    assert (other.find("Site").digest, other.find("Site").entries) == (rich.digest, rich.entries)
    assert len(other.tests()) == 1


def test_json_under_another_name_is_a_separate_copy(journal, rich, archive):
    whole_test.restore(journal, "Copy", read_archive(archive), "out.json")
    copy = journal.find("Copy")
    assert comparable(copy) == comparable(rich) and journal.find("Site").digest == rich.digest
    assert not copy.entries.keys() & rich.entries.keys()
    assert copy.entries[details_id(copy.id)].record.chair == "Иванов"
    assert [revision.reason for revision in copy.of(Failure)[0].revisions] == ["", "seen again"]


def test_json_into_another_test_brings_the_records(journal, rich, archive):
    start_test(journal, name="Other", **SITE_LIMITS)
    read = read_archive(archive)
    target = whole_test.receiving_test(journal, "Other", read)
    outcome = import_source(journal, target, whole_test.as_tables(read, "out.json"), Options())
    assert comparable(outcome.log) == comparable(rich)


def test_an_older_json_loses_nothing_newer(journal, rich, archive):
    newer = journal.save(rich.id, [add(failure("2024-12-01"))])
    whole_test.restore(journal, "Site", read_archive(archive), "out.json")
    assert journal.find("Site").digest == newer.digest


@pytest.mark.parametrize("spoil, words", [
    (lambda text: text.replace('"cause": "затопление"', '"cause": "x"', 1), "was edited"),
    (lambda text: text.replace('"reason": "a drill"', '"reason": "x"'), "does not match its hash"),
    (lambda text: "\n".join(line for line in text.split("\n") if "затопление" not in line), "was edited"),
    (lambda text: text[:-100], "not whole JSON"),
    (lambda text: text.replace('"version": ', '"version": 99'), "newer fieldlog"),
    (lambda text: text.replace('"history": [', '"history": [1, ', 1), "not a test exported"),
    (lambda _text: "[1]", "not a test exported"),
])  # fmt: skip
def test_a_spoilt_json_is_refused(archive, spoil, words):
    archive.write_text(spoil(archive.read_text("utf-8")), "utf-8")
    with pytest.raises(UserError, match=words):
        read_archive(archive)


def test_json_survives_being_reformatted(rich, archive):
    archive.write_text(json.dumps(json.loads(archive.read_text("utf-8")), indent=4, sort_keys=True), "utf-16")
    assert read_archive(archive).digest == rich.digest
