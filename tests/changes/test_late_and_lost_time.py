"""Entries made long after the event, where the time went, and clocks that are ahead."""

from pytest import approx

from fieldlog.assessment.assess import assess
from fieldlog.changes.review import late_entries
from tests.support import LOGS


def test_a_backdated_excluded_outage_is_named_as_the_largest_loss(site):
    site.start()
    site.log("2020-01-11", "pause", "--start", "2020-01-05", "--end", "2020-01-10")
    site.log("2020-01-12", "failure", "--detected", "2020-01-09", "--restored", "2020-01-11")
    hidden = site.log(
        "2020-05-01",
        *("failure", "--occurred", "2020-02-01", "--restored", "2020-04-01"),
        *("--excluded", "external", "--element", "Mains"),
    )
    status = site.status("2020-05-10")
    time = status["time"]
    # One of the short outage's two days is inside the pause.
    assert (time["elapsed_hours"], time["pause_hours"], time["outage_hours"]) == (130 * 24, 5 * 24, 61 * 24)
    assert time["operating_hours"] == status["operating_hours"] == 64 * 24
    assert [(gap["hours"], gap["late"]) for gap in time["largest"]] == [
        (1440, True),
        (120, False),
        (48, False),
    ]
    assert time["largest"][0]["record"] == hidden
    text = site.text("2020-05-10")
    assert "3120 h elapsed − 120 h of pauses − 1464 h of outages = 1536 h" in text
    assert "Mains); excluded; entered by contractor on 2020-05-01" in text
    earlier = site.status("2020-05-10", "--at", "2020-02-11")["time"]
    assert earlier["largest"][0]["hours"] == 240 and earlier["outage_hours"] == 264


def test_the_account_adds_up_over_installations_under_the_calendar_clock(site):
    site.start("--clock", "calendar")
    site.log("2020-01-12", "installation", "--name", "B", "--start", "2020-01-11")
    site.log("2020-01-14", "pause", "--start", "2020-01-09", "--end", "2020-01-13")
    site.log(
        "2020-01-20", "failure", "--detected", "2020-01-15", "--restored", "2020-01-19", "--installation", "B"
    )
    time = site.status("2020-01-21")["time"]
    assert (time["elapsed_hours"], time["pause_hours"], time["outage_hours"]) == (720, 144, 0)
    assert [(gap["kind"], gap["hours"]) for gap in time["largest"]] == [("pause", 144)]


def test_a_backdated_closing_is_named(site):
    site.start()
    site.run("2020-05-01", "close", "Site", "--at", "2020-03-01")
    closing = site.status("2020-06-01")["time"]["backdated_closing"]
    assert (closing["author"], closing["hours"]) == ("contractor", approx(61 * 24))
    assert "dated 2020-03-01 00:00, but contractor entered it on 2020-05-01" in site.text("2020-06-01")


def test_before_any_act_late_entries_are_marked_and_an_import_is_one(site, journal):
    site.start(when="2024-08-01")
    site.run("2024-08-01", "import", "Site", LOGS / "site-works.csv")
    site.log("2024-08-02", "work", "--arrived", "2024-07-30", "--kind", "other")
    late = site.log("2024-08-03", "work", "--arrived", "2024-07-01", "--kind", "other")
    site.run("2024-08-04", "close", "Site", "--at", "2024-08-02")
    imported, typed = late_entries(assess(journal.find("Site")))
    assert (imported.imported, len(imported.edits)) == ("site-works.csv", 6)
    assert [edit.entry.id for edit in typed.edits] == [late]
    text = site.text("2024-08-05", "changes")
    assert text.count("site-works.csv") == 1 and "Work × 6: added" in text and "entered 33 days late" in text


def test_a_clock_five_years_ahead_is_warned_of_in_the_office(site):
    site.start()
    site.run("2020-01-02", "sync", site.folder / "laptop.db")
    site.log("2025-02-01", "pause", "--start", "2025-01-01", "--end", "2025-01-02", db="laptop.db")
    site.run("2025-02-01", "close", "Site", db="laptop.db")
    site.act("2025-02-02", db="laptop.db")
    site.run("2020-02-02", "sync", site.folder / "laptop.db")
    status = site.status("2020-02-02")
    assert (status["verdict"], status["closed"]) == ("pending", None)
    said = [f"{each['code']} {each['message']}" for each in status["warnings"]]
    for words in (
        "verdict-changed The verdict is now “pending”",
        "future-record 1 record is dated in the future",
        "future-record The closing is dated 2025-02-01",
        "future-record Act ",
        "clock-ahead 3 records were entered by chair, contractor on a clock that read 2025-02-02",
    ):
        assert any(each.startswith(words) for each in said), said


def test_a_laptop_in_the_wrong_zone_is_not_a_clock_ahead(site):
    site.start()
    site.log("2020-02-01 20:00", "work", "--arrived", "2020-01-31", "--kind", "other")
    assert site.codes("2020-02-01 08:00") == set()
