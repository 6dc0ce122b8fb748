"""One spreadsheet, imported on two laptops that were set up by copying the file."""

import shlex
import shutil

import pytest

from tests.support import ROOT

EXAMPLES = ROOT / "docs" / "examples"


@pytest.fixture
def boris(fieldlog, database, tmp_path):
    fieldlog("new", "Site", "--mttf", 3458, "--start", "2024-01-01", "--tz", "Europe/Kyiv")
    return shutil.copy(database, tmp_path / "boris.db")


def figures(fieldlog):
    status = fieldlog("status", "Site", "--at", "2024-07-01", "--json").json
    return [status[key] for key in ("failures", "spares", "indicators")]


def codes(fieldlog):
    return [question["code"] for question in fieldlog("conflicts", "--json").json]


def advice(fieldlog, *options):
    lines = fieldlog(*options, "conflicts").out.splitlines()
    return next(shlex.split(line)[1:] for line in lines if line.endswith("--undo"))


@pytest.mark.parametrize("table", ["failures.csv", "works.csv", "spares.csv"])
def test_it_is_flagged_and_both_laptops_are_told_to_undo_the_same_copy(fieldlog, boris, table):
    fieldlog("import", "Site", EXAMPLES / table)
    once = figures(fieldlog)
    fieldlog("--db", boris, "import", "Site", EXAMPLES / table)
    fieldlog("sync", boris)
    assert codes(fieldlog)[0] == "imported-twice"
    fieldlog("--db", boris, *advice(fieldlog, "--db", boris))
    fieldlog(*advice(fieldlog))
    fieldlog("sync", boris)
    assert (codes(fieldlog), figures(fieldlog)) == ([], once)


def test_the_shorter_import_is_the_one_to_undo(fieldlog, boris, tmp_path):
    older = tmp_path / "older.csv"
    older.write_bytes(b"".join((EXAMPLES / "works.csv").read_bytes().splitlines(keepends=True)[:3]))
    fieldlog("import", "Site", older)
    fieldlog("--db", boris, "import", "Site", EXAMPLES / "works.csv")
    fieldlog("sync", boris)
    assert (
        "“older.csv” repeats another computer's import. Rows counted twice: 2." in fieldlog("conflicts").out
    )


def test_different_tables_are_not_flagged(fieldlog, boris):
    fieldlog("import", "Site", EXAMPLES / "works.csv")
    fieldlog("--db", boris, "import", "Site", EXAMPLES / "spares.csv")
    fieldlog("sync", boris)
    assert codes(fieldlog) == []


def test_a_failure_is_not_lost_when_the_copy_that_was_kept_goes_with_its_import(fieldlog, boris):
    fieldlog("import", "Site", EXAMPLES / "failures.csv")
    once = figures(fieldlog)
    fieldlog("--db", boris, "import", "Site", EXAMPLES / "failures.csv")
    fieldlog("sync", boris)
    fieldlog("resolve", "Site", fieldlog("conflicts", "--json").json[1]["id"], 2)
    fieldlog(*advice(fieldlog))
    (question,) = fieldlog("conflicts", "--json").json
    assert question["code"] == "voided-twice"
    fieldlog("resolve", "Site", question["id"], 1)
    assert (codes(fieldlog), figures(fieldlog)) == ([], once)
