"""Every place that tells of a change tells the same."""

import pytest

from fieldlog.records.changes import add, void
from fieldlog.records.logged import Work
from tests.support import work

SLOW_REPAIR = ("failure", "Site", "--detected", "2020-08-01", "--restored", "2020-08-09")
CHANGE = "This changed the result of “Site” from ACCEPT (conforms) to ACCEPT (fails)."


@pytest.fixture
def accepted(site):
    site.start("--max-restoration", 24)
    site.log("2020-07-01 12:00", "failure", "--detected", "2020-07-01", "--restored", "2020-07-01 04:00")
    assert site.status("2020-07-02")["verdict"] == "conforms"


def test_a_save_that_fails_the_test_says_so_before_any_act(site, accepted):
    assert CHANGE in site.run("2020-08-10", "log", *SLOW_REPAIR).err


def test_a_sync_of_that_save_says_the_same(site, accepted):
    site.run("2020-07-02", "sync", site.folder / "laptop.db")
    site.run("2020-08-10", "log", *SLOW_REPAIR, db="laptop.db")
    ran = site.run("2020-08-10", "sync", site.folder / "laptop.db")
    assert CHANGE in ran.out + ran.err


def test_an_import_of_that_record_says_the_same_and_so_does_undoing_it(site, accepted):
    (table := site.folder / "slow.csv").write_text("detected,restored\n2020-08-01 00:00,2020-08-09 00:00\n")
    assert CHANGE in site.run("2020-08-10", "import", "Site", table).err
    assert (
        "from ACCEPT (fails) to ACCEPT (conforms)" in site.run("2020-08-10", "import", "Site", "--undo").err
    )


def test_a_save_that_ends_the_assurance_says_so(site):
    site.start()
    said = site.run("2020-06-01", "log", "failure", "Site", "--detected", "2020-05-01").err
    assert "from ASSURED (pending) to CONTINUE (pending)" in said


def test_a_save_that_changes_nothing_tells_of_no_change(site, accepted):
    assert (
        "changed"
        not in site.run("2020-07-05", "log", "work", "Site", "--arrived", "now", "--kind", "other").err
    )


@pytest.mark.parametrize(
    ("option", "value", "action"),
    [
        ("--cause", "dust", "completed"),
        ("--element", "Siren", "corrected"),
        ("--excluded", "external", "corrected"),
    ],
)
def test_history_changes_and_the_act_classify_an_edit_alike(site, option, value, action):
    site.start()
    failure = site.log("2020-02-01 12:00", "failure", "--detected", "2020-02-01", "--element", "Panel")
    site.run("2020-02-02", "correct", "Site", failure, option, value, "--reason", "as found")
    assert site.changes("2020-02-03")[-1]["action"] == action
    assert f"contractor  {action}: as found" in site.text("2020-02-03", "history", failure)
    site.act("2020-02-03")
    act = (site.folder / "act-0.html").read_text(encoding="utf-8")
    assert ("Corrections to the records" in act) == (action == "corrected")


@pytest.mark.parametrize(("count", "lines"), [(6, 6), (7, 1)])
def test_every_list_folds_a_save_of_more_than_six_records(site, journal, count, lines):
    site.start()
    site.set_clock("2020-02-01 00:00Z")
    log = journal.save(
        journal.find("Site").id, [add(work(f"2020-01-{25 + day}", "other")) for day in range(count)]
    )
    site.set_clock("2020-03-01 00:00Z")
    journal.save(log.id, [void(entry, "never happened") for entry in log.of(Work)])
    assert site.text("2020-03-02", "changes").count(": voided") == lines
    assert len(site.run("2020-03-02", "fleet", "changes", "--json").json) == lines
    site.act("2020-03-02")
    assert (site.folder / "act-0.html").read_text(encoding="utf-8").count("never happened") == lines
