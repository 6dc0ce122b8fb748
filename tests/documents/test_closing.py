from pathlib import Path

import pytest

from fieldlog.records.changes import add
from fieldlog.records.design import Design
from fieldlog.records.devices import detector_count
from fieldlog.records.paperwork_edits import details_of
from fieldlog.records.settings import Installation
from tests.documents.reading import act_of, fields_of, table_with
from tests.support import PROJECT_MODEL, at, site_test

REPEAT = ("repeat", "Site", "Second", "--start", "2024-08-01")


@pytest.fixture
def site(journal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return site_test(journal)


@pytest.fixture
def finish(fieldlog, site):
    def close_and_issue():
        fieldlog("close", "Site", "--at", "2024-07-01")
        fieldlog("act", "Site", "-o", "act.html")

    return close_and_issue


def test_closing_stops_the_clock_and_reopening_is_on_the_act(fieldlog, journal, site):
    hours = fieldlog("status", "Site", "--at", "2024-07-01", "--json").json["operating_hours"]
    fieldlog("close", "Site", "--at", "2024-07-01")
    assert fieldlog("status", "Site", "--json").json["operating_hours"] == hours
    assert fields_of(act_of(journal.find("Site")))["end:"] == "2024-07-01 00:00"
    fieldlog("log", "failure", "Site", "--detected", "2024-07-02", code=1)
    assert "already closed" in fieldlog("close", "Site", code=1).err
    assert "--reason" in fieldlog("close", "Site", "--reopen", code=1).err
    fieldlog("close", "Site", "--reopen", "--reason", "too early")
    (row,) = table_with(act_of(journal.find("Site")), "What was changed")
    assert (row["What was changed"], row["Reason"]) == (
        "The test, closed on 2024-07-01 00:00, was reopened",
        "too early",
    )


def test_closing_cannot_cut_off_logged_failures(fieldlog, journal, site):
    assert "after the end of the test" in fieldlog("close", "Site", "--at", "2024-03-01", code=1).err
    assert journal.find("Site").settings.closed is None


def test_a_repeat_needs_a_closed_test_its_last_act_and_a_later_start(fieldlog, journal, site):
    fieldlog("act", "Site", "-o", "interim.html", "--at", "2024-03-01")
    assert "Close it" in fieldlog(*REPEAT, code=1).err
    fieldlog("close", "Site", "--at", "2024-07-01")
    assert "First issue the act" in fieldlog(*REPEAT, code=1).err
    fieldlog("act", "Site", "-o", "act.html")
    assert "ran until" in fieldlog(*REPEAT[:-1], "2024-06-01", code=1).err
    assert "no design model" in fieldlog(*REPEAT, "--keep-model", code=1).err
    assert len(journal.tests()) == 1


def test_a_repeat_takes_the_details_a_full_kit_and_the_earlier_act(fieldlog, journal, site, finish):
    journal.save(site.id, [add(Installation(name="North", start=at("2024-02-01")))])
    fieldlog(
        "details", "Site", "--number", "7", "--address", "5 Garden St", "--chair", "A", "--kit-full", "yes"
    )
    finish()
    fieldlog(*REPEAT, "--mttf", "5000", "--max-supply", "")
    log = journal.find("Second")
    details, settings = details_of(log), log.settings
    assert (details.address, details.chair, details.number, details.kit_full) == (
        "5 Garden St",
        "A",
        "",
        None,
    )
    assert (settings.mttf, settings.max_supply, settings.max_arrival, settings.closed) == (
        5000,
        None,
        48,
        None,
    )
    assert [each.name for each in log.installations.values()] == ["1", "North"]
    status = fieldlog("status", "Second", "--json").json
    assert status["failures"] == 0
    assert [(each["stock"], each["threshold"]) for each in status["spares"]] == [(9, 5), (2, 1)]
    act = act_of(log)
    assert "repeats the test “Site”: act No. 7" in act.to_json()
    assert journal.find("Site").digest in act.to_json()
    earlier = fieldlog("act", "Second", "--list").out.splitlines()[2].split()[0]
    fieldlog("act", "Second", "--reprint", earlier, "-o", "earlier.html")
    assert Path("earlier.html").read_bytes() == Path("act.html").read_bytes()


@pytest.mark.parametrize("options", [[], ["--keep-model"]])
def test_the_design_model_is_carried_over_only_on_request(fieldlog, journal, site, finish, options):
    journal.save(site.id, [add(Design(file_name="m.xml", xml="<element/>", elements=("Bell",)))])
    finish()
    fieldlog(*REPEAT, *options)
    assert len(journal.find("Second").of(Design)) == len(options)


@pytest.mark.parametrize(
    ("options", "warned"),
    [([], True), (["--mttf", "4000", "--keep-model"], True), (["--mttf", "4000"], False)],
)
def test_a_repeat_of_the_same_design_warns_of_credit_for_spares(fieldlog, tmp_path, options, warned):
    fieldlog("new", "Site", "--model", PROJECT_MODEL, "--start", "2024-01-01", "--tz", "UTC")
    fieldlog("close", "Site", "--at", "2024-07-01")
    fieldlog("act", "Site", "-o", tmp_path / "act.html")
    assert ("Without credit for spares" in fieldlog(*REPEAT, *options).err) == warned


def test_a_repeat_keeps_the_contractor_and_the_device_counts(fieldlog, journal, site, finish):
    fieldlog("details", "Site", "--contractor", "Spark Ltd")
    fieldlog("log", "devices", "Site", "--element", "Smoke detector", "--count", "75")
    finish()
    fieldlog(*REPEAT)
    assert details_of(journal.find("Second")).contractor == "Spark Ltd"
    assert detector_count(journal.find("Second")) == 75


def test_closing_too_early_says_when_the_test_could_have_been_accepted(fieldlog):
    fieldlog("new", "Site", "--mttf", "100", "--start", "2024-01-01", "--tz", "UTC")
    said = fieldlog("close", "Site", "--at", "2024-01-10").err
    assert "only an interim act" in said and "2024-01-15" in said
