import time

import pytest

from fieldlog.cli.spreadsheets import progress
from fieldlog.spreadsheets import limits
from tests.spreadsheets.helpers import held
from tests.support import LOGS, site_test


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return tmp_path / "log.csv"

    return write


def test_it_reports_what_it_understood(site, fieldlog, table):
    path = table("Журнал\n№;Дата отказа;Элемент;Кто\n1;25/02/2024 10:00;ИП [/];Иванов\nИтого;1\n", "cp866")
    assert fieldlog("import", "Site", path).out.splitlines() == [
        "log.csv: CSV, cp866, separator: semicolon",
        "Failures, header on line 2, rows: 1",
        "  Columns: Дата отказа → occurred, Элемент → element",
        "  Ignored columns: №, Кто",
        "  Date order: day, month, year (dmy)",
        "  Titles, headings and signatures: line 1",
        "  Totals: line 4",
        "Rows: 4 = records 1 + headers 1 + titles and headings 1 + totals 1",
        "New: 1.",
    ]


def test_a_dry_run_saves_nothing(site, fieldlog):
    ran = fieldlog("import", "Site", LOGS / "site-failures.csv", "--dry-run")
    assert "New: 5." in ran.out and "nothing was saved" in ran.err and held(site) == []


def test_bad_rows_fail_the_command_unless_skipped(site, fieldlog, table):
    path = table("occurred\n2024-02-01 10:00\n2024-13-01 10:00\n2024-10-27 03:30\n")
    ran = fieldlog("import", "Site", path, code=1)
    assert "line 3, column “occurred”, “2024-13-01 10:00”: There is no such date" in ran.err
    assert "--repeated-time" in ran.err and "--skip-bad-rows" in ran.err and held(site) == []
    assert "New: 1; bad rows skipped: 2." in fieldlog("import", "Site", path, "--skip-bad-rows").out


def test_listing_and_undoing_by_file_name(site, fieldlog):
    for kind in ("failures", "works"):
        fieldlog("import", "Site", LOGS / f"site-{kind}.csv")
    assert "voided: 5" in fieldlog("import", "Site", LOGS / "site-failures.csv", "--undo").out
    listed = fieldlog("import", "Site", "--list").out.splitlines()[2:]
    assert held(site) == [] and ["undone" in line for line in listed] == [True, False]


@pytest.mark.parametrize("arguments, words", [
    (["--map", "occurred"], "lacks the sign ="),
    (["--map", "occurred=Nope"], "There is no column “Nope”"),
    (["--map", "nope=cause2"], "not a field"),
    (["--where", "element=Nope"], "leaves no row"),
    (["--encoding", "nope"], "not an encoding"),
    (["--encoding", "hex"], "not an encoding"),
    (["--separator", "nope"], "not a separator"),
    (["--sheet", "nope"], "no sheet"),
    (["--header-row", "99"], "Line 99 is empty"),
    (["--tz", "Nope"], "not a time zone"),
    (["--kind", "spares"], "No column gives"),
])  # fmt: skip
def test_bad_options_are_explained(site, fieldlog, arguments, words):
    assert words in fieldlog("import", "Site", LOGS / "site-failures.csv", *arguments, code=1).err


def test_files_that_cannot_be_read(site, fieldlog, database, tmp_path, monkeypatch):
    assert "Cannot read" in fieldlog("import", "Site", tmp_path / "none.csv", code=1).err
    assert "fieldlog sync" in fieldlog("import", "Site", database, code=1).err
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    assert "larger than the limit" in fieldlog("import", "Site", LOGS / "site-failures.csv", code=1).err


def test_json_restores_into_a_database_that_does_not_exist_yet(journal, fieldlog, tmp_path):
    digest = site_test(journal).digest
    fieldlog("export", "Site", "-o", tmp_path / "site.json")
    fieldlog("--db", tmp_path / "new.db", "import", "Site", tmp_path / "site.json")
    assert fieldlog("--db", tmp_path / "new.db", "status", "Site", "--json").json["digest"] == digest


def test_export_refuses_what_it_cannot_write(site, fieldlog, tmp_path):
    assert "must end in" in fieldlog("export", "Site", "-o", tmp_path / "out.pdf", code=1).err
    assert "Cannot write" in fieldlog("export", "Site", "-o", tmp_path / "no" / "out.csv", code=1).err


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_an_empty_test_goes_out_and_comes_back(site, fieldlog, tmp_path, suffix):
    digest = site.find("Site").digest
    fieldlog("export", "Site", "-o", tmp_path / f"out.{suffix}")
    fieldlog("import", "Site", tmp_path / f"out.{suffix}")
    assert site.find("Site").digest == digest


def test_progress_is_shown_once_the_work_takes_long(capsys, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.001)
    with progress.shown_progress() as report:
        report("Reading rows", 2000, 9000)
        shown = next(text for _try in range(5000) if time.sleep(0.002) or (text := capsys.readouterr().err))
    assert shown == "Reading rows… 2000 / 9000\n"
