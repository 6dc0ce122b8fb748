"""A test that is voided or renamed to make way for another."""

import pytest

from fieldlog.journal.store import Journal


@pytest.fixture
def rejected(site):
    """Returns the id of a rejected test with an act, which the contractor's laptop holds too."""
    site.start()
    for day in range(2, 6):
        site.run(f"2020-01-0{day} 12:00", "log", "failure", "Site", "--detected", "now", "--restored", "now")
    site.act("2020-01-10")
    site.run("2020-01-10", "sync", site.folder / "laptop.db")
    assert site.status("2020-01-10")["verdict"] == "fails"
    return site.status("2020-01-10")["id"]


def replaced_message(site, **how):
    (message,) = (
        each["message"]
        for each in site.status("2021-01-03", **how)["warnings"]
        if each["code"] == "replaced-test"
    )
    return message


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (["void Site ID --reason oops"], "which contractor voided on 2021-01-01 (oops)"),
        (["amend Site --name Old --reason oops"], "until contractor renamed it “Old” on 2021-01-01 (oops)"),
        (["amend Site --name Old --reason x", "void Old ID --reason oops"], "replaces “Old”"),
    ],
)
def test_the_customer_learns_that_a_rejected_test_was_replaced(site, rejected, steps, words):
    for step in steps:
        site.run("2021-01-01", *step.replace("ID", rejected).split(), db="laptop.db")
    site.start("--rule", "continuous", when="2021-01-01", db="laptop.db")
    site.run("2021-01-02", "sync", site.folder / "test.db", db="laptop.db")
    assert site.status("2021-01-03")["verdict"] == "conforms"
    message = replaced_message(site)
    assert (
        words in message
        and "verdict is “fails”; failures counted: 4" in message
        and "says “fails”" in message
    )
    assert message in site.text("2021-01-03") and message in site.text("2021-01-03", "changes")
    assert (rejected, "oops") in [(row["record"], row["reason"]) for row in site.changes("2021-01-03")]
    site.act("2021-01-02", db="laptop.db")
    assert replaced_message(site, db="laptop.db") == message


def test_another_name_does_not_hide_the_replacement(site, rejected):
    site.run("2021-01-01", "void", "Site", rejected, "--reason", "oops")
    site.name = "Site (2)"
    site.start(when="2021-01-01 00:10")
    assert "replaces “Site”" in replaced_message(site)
    site.name = "Unrelated"
    site.start(when="2021-01-01 00:20", author="someone else")
    assert site.codes("2021-01-03") == {"reservations", "silent"}
    assert [each["code"] for each in site.status("2021-01-03")["reservations"]] == ["silence"]


def test_a_voided_test_that_had_an_act_is_named_with_no_successor(site, rejected):
    site.run("2021-01-01", "void", "Site", rejected, "--reason", "oops")
    words = "contractor voided the test “Site”"
    assert words in site.run("2021-01-02", "status").err
    assert words in site.run("2021-01-02", "changes").out and words in site.text("2021-01-02", "changes")
    (row,) = site.run("2021-01-02", "changes", "--json").json
    assert (row["test"], row["record"], row["action"]) == ("Site", rejected, "voided")


def test_a_test_of_the_same_name_is_named_even_without_an_act(site):
    site.start()
    site.run("2020-01-02", "void", "Site", site.status("2020-01-02")["id"], "--reason", "wrong MTTF")
    site.start(when="2020-06-01", author="someone else")
    assert "(wrong MTTF)" in replaced_message(site)
    site.log("2021-01-04", "work", "--arrived", "now", "--kind", "maintenance")
    site.act("2021-01-04")
    assert site.codes("2021-01-05") == set()


def test_renaming_a_test_replaces_nothing_but_is_a_change_behind_its_act(site, rejected):
    site.run("2021-01-01", "amend", "Site", "--name", "Depot", "--reason", "sold")
    site.name = "Depot"
    assert site.codes("2021-01-02") == {"changed-after-act", "silent"}


def test_a_repeat_test_that_takes_the_old_name_is_pointed_out_until_its_own_act(site, rejected):
    site.run("2020-02-01", "close", "Site")
    site.act("2020-02-02")
    site.run("2020-02-03", "amend", "Site", "--name", "First try", "--reason", "repeat")
    site.run("2020-02-03", "repeat", "First try", "Site", "--start", "now")
    assert site.codes("2020-02-04") == {"replaced-test"}
    site.act("2020-02-05")
    assert site.codes("2020-02-06") == set()


def test_an_open_journal_notices_a_replacement_and_its_undoing(site, rejected, database):
    site.run("2021-01-01", "amend", "Site", "--name", "Old", "--reason", "x")
    site.start(when="2021-01-01")
    with Journal(database) as window:
        log = window.find("Site")
        assert [old.name for old in log.replaced] == ["Old"] and window.load(log.id) is log
        site.run("2021-01-02", "amend", "Old", "--name", "Older", "--reason", "x")
        assert [old.name for old in window.load(log.id).replaced] == ["Older"]
        site.run("2021-01-03", "amend", "Site", "--name", "New", "--reason", "x")
        assert window.load(log.id).replaced == ()
