"""Whatever moves a verdict is plain on the act, and an act vouches only for what is whole and current."""

import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.documents.reading import text_of

NOTHING = "No record was corrected or voided"
NEW = ("new", "Site", "--mttf", "100", "--start", "2024-01-01", "--tz", "Europe/Kyiv")


@pytest.fixture(autouse=True)
def at_the_start(tmp_path, monkeypatch, set_clock):
    monkeypatch.chdir(tmp_path)
    set_clock("2024-01-01")


@pytest.fixture
def act(fieldlog):
    def issue(*options):
        fieldlog("act", "Site", "-o", "act.html", *options)
        return text_of(Path("act.html"))

    return issue


@pytest.fixture
def become(monkeypatch):
    return lambda author: monkeypatch.setenv("FIELDLOG_AUTHOR", author)


@pytest.fixture
def accepted(fieldlog, set_clock):
    """A test that one prompt failure accepted on 1 February. Returns that failure's id."""

    def start(*limits):
        fieldlog(*NEW, *limits)
        set_clock("2024-02-01 18:00")
        logged = fieldlog(
            "log",
            "failure",
            "Site",
            "--detected",
            "2024-02-01 10:00",
            "--reported",
            "2024-02-01 10:10",
            "--restored",
            "2024-02-01 12:00",
        )
        return logged.out.strip()

    return start


def test_a_log_kept_on_time_says_that_nothing_was_changed(accepted, act):
    accepted()
    text = act()
    assert NOTHING in text and "after their event" not in text and "earlier time" not in text


def test_closing_an_assured_test_gives_a_final_act_that_explains_it(fieldlog, set_clock, act):
    fieldlog(*NEW)
    set_clock("2024-03-01")
    assert "Acceptance has been assured since 2024-01-15" in act("--draft")
    assert "conforms" in fieldlog("close", "Site").err
    text = act()
    assert "Verdict: conforms" in text and "INTERIM" not in text
    assert "accepted on closing the test, on 2024-03-01 00:00" in text and "since 2024-01-15" in text


def test_a_completed_time_that_turns_the_verdict_is_listed_with_its_effect(
    fieldlog, accepted, act, become, set_clock
):
    key = accepted("--max-detection", "0.3")
    fieldlog("details", "Site", "--number", "7")
    assert "Verdict: conforms" in act()
    become("Koval")
    set_clock("2024-02-03 09:00")
    fieldlog("complete", "Site", key, "--occurred", "2024-01-30 10:00")
    text = act()
    assert NOTHING not in text
    assert "The verdict has changed since an earlier act (act No. 7 of 2024-02-01, verdict: conforms)" in text
    assert "Occurred: set to 2024-01-30 10:00 2024-02-03 09:00 Koval Verdict: was conforms, now fails" in text


def test_a_completed_time_is_a_correction_even_before_any_act(fieldlog, accepted, act):
    fieldlog("complete", "Site", accepted(), "--occurred", "2024-01-30 10:00")
    text = act()
    assert NOTHING not in text and "Occurred: set to 2024-01-30 10:00" in text


def test_late_maintenance_stays_listed_however_often_the_act_is_issued(
    fieldlog, accepted, act, become, set_clock
):
    accepted("--max-maintenance-period", "500")
    fieldlog("log", "work", "Site", "--arrived", "2024-02-01 10:00", "--kind", "maintenance")
    fieldlog("close", "Site")
    assert "Verdict: fails" in act()
    become("Koval")
    set_clock("2025-02-01")
    fieldlog("log", "work", "Site", "--arrived", "2024-01-16", "--kind", "maintenance")
    first = act()
    assert "just as it was issued" in fieldlog("act", "Site", "-o", "act.docx").err
    fieldlog("details", "Site", "--chair", "Another chair")
    for text in (first, act()):
        assert "Verdict: conforms" in text and NOTHING not in text
        assert "scheduled maintenance 2025-02-01 00:00 Koval Verdict: was fails, now conforms, with" in text


def test_a_backdated_outage_is_marked_late_and_named_where_the_time_went(fieldlog, act, become, set_clock):
    fieldlog(*NEW)
    set_clock("2024-06-01")
    become("Koval")
    fieldlog(
        "log",
        "failure",
        "Site",
        "--occurred",
        "2024-01-10",
        "--restored",
        "2024-03-10",
        "--excluded",
        "external",
    )
    text = act()
    assert "Time elapsed 3647 h Less pauses 0 h Less outages 1440 h Operating time 2207 h" in text
    assert "Excluded failure, 2024-01-10 00:00 1440 2024-06-01 00:00 Koval" in text
    assert "Excluded: outside influence 2024-06-01 00:00 Koval 142" in text and NOTHING not in text


def test_a_backdated_closing_is_named(fieldlog, act, set_clock):
    fieldlog(*NEW)
    set_clock("2024-06-01")
    fieldlog("close", "Site", "--at", "2024-03-01")
    text = act()
    assert "closing is dated 2024-03-01 00:00, but tester entered it on 2024-06-01" in text
    assert NOTHING not in text


def test_an_import_of_the_old_log_is_one_line(fieldlog, act, set_clock):
    fieldlog(*NEW)
    set_clock("2024-06-01")
    Path("old.csv").write_text("occurred\n2024-01-10\n2024-02-10\n2024-03-10\n", encoding="utf-8")
    fieldlog("import", "Site", "old.csv")
    text = act()
    assert text.count("old.csv") == 1
    assert "Import of “old.csv” from 2024-01-10 to 2024-03-10 Failure × 3: added" in text


def test_a_voided_test_of_the_same_name_is_on_the_act_and_in_the_list(
    fieldlog, accepted, act, become, journal
):
    accepted("--max-detection", "0.1")
    fieldlog("details", "Site", "--number", "7")
    first = act()
    old = journal.find("Site")
    become("Koval")
    fieldlog("void", "Site", old.id, "--reason", "a fresh start")
    fieldlog(*NEW)
    listed = fieldlog("act", "Site", "--list")
    assert (
        "replaced test" in listed.out and "fails" in listed.out and "No act has been issued" not in listed.err
    )
    assert act("--reprint", listed.out.splitlines()[2].split()[0]) == first
    text = act()
    assert "(verdict: fails), was voided by Koval on 2024-02-01. Reason given: “a fresh start”" in text
    assert "Its last act: act No. 7" in text and NOTHING not in text


def test_an_act_as_of_an_earlier_time_gives_the_present_verdict(fieldlog, accepted, set_clock):
    accepted("--max-detection", "0.3")
    set_clock("2024-03-02")
    fieldlog("log", "failure", "Site", "--detected", "2024-03-01 10:00", "--reported", "2024-03-01 20:00")
    warned = fieldlog("act", "Site", "-o", "act.html", "--at", "2024-02-15").err
    text = text_of(Path("act.html"))
    assert "Verdict: conforms" in text and "NOT THE PRESENT VERDICT" in text
    assert all("Later records exist: 1. The present verdict is: fails." in each for each in (text, warned))


def test_no_act_is_issued_from_a_file_whose_rows_were_deleted(fieldlog, accepted, database):
    accepted()
    with closing(sqlite3.connect(database)) as raw, raw:
        triggers = raw.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        for name, _sql in triggers:
            raw.execute(f"DROP TRIGGER {name}")
        raw.execute("DELETE FROM revision WHERE kind = 'failure'")
        for _name, sql in triggers:
            raw.execute(sql)
    assert "verify" in fieldlog("act", "Site", "-o", "act.html", code=1).err
    assert not Path("act.html").exists()


def test_a_fuller_backup_beside_the_file_is_warned_of(fieldlog, database, set_clock):
    fieldlog(*NEW)
    shutil.copy(database, "old.db")
    for day in ("02", "04"):
        set_clock(f"2024-01-{day} 12:00")
        fieldlog("log", "failure", "Site", "--detected", "now")
    shutil.copy("old.db", database)
    assert "holds revisions that the database lacks" in fieldlog("act", "Site", "-o", "act.html").err


def test_a_clock_years_ahead_is_remarked_on_there_and_in_the_office(fieldlog, act, set_clock):
    fieldlog(*NEW)
    set_clock("2029-01-01")
    fieldlog("close", "Site")
    assert "The clock of the computer that printed this act read 2029-01-01" in act()
    set_clock("2024-01-03")
    assert "Records entered on a computer whose clock was ahead" in act()


def test_a_fault_that_only_the_panel_shows_is_on_the_act(fieldlog, accepted, act):
    accepted()
    rows = "time,device,event\n2024-01-20 10:00,D1,fault_start\n2024-01-20 15:00,D1,fault_end\n"
    Path("panel.csv").write_text(rows, encoding="utf-8")
    fieldlog("events", "Site", "panel.csv")
    text = act()
    assert "Check against the panel's event log" in text and "faults that nobody has reviewed" in text


def test_a_verdict_reached_after_an_interim_act_reads_calmly(fieldlog, act, set_clock):
    fieldlog(*NEW)
    set_clock("2024-01-05")
    failure = fieldlog("log", "failure", "Site", "--detected", "2024-01-04").out.strip()
    act()
    set_clock("2024-01-06")
    fieldlog("complete", "Site", failure, "--restored", "now")
    set_clock("2024-03-01")
    fieldlog("close", "Site")
    text = act()
    assert "reached its verdict after an interim act" in text
    assert "has changed since" not in text and "Records added or changed" not in text


def test_a_change_that_its_author_put_in_an_act_is_listed_once_in_the_next(fieldlog, accepted, act, become):
    failure = accepted("--max-restoration", "24")
    act()
    become("Koval")
    fieldlog("complete", "Site", failure, "--occurred", "2024-01-28")
    act()
    become("Chair")
    fieldlog("details", "Site", "--chair", "Chair")
    assert act().count("Verdict: was conforms, now fails") == 1
    assert fieldlog("status", "Site", "--json").json["last_act"]["author"] == "Chair"


@pytest.mark.parametrize(
    ("first", "amended", "original"),
    [
        (("--max-restoration", "1"), ("--max-restoration", "24"), "the installation would fail a limit"),
        (("--max-restoration", "1"), ("--max-restoration", ""), "the installation would fail a limit"),
        (("--mttf", "3458"), ("--mttf", "100"), "the test would be undecided"),
        (("--max-restoration", "24"), ("--max-restoration", "48"), None),
        (("--max-supply", "360"), ("--max-supply", ""), None),
    ],
)
def test_terms_that_moved_the_verdict_before_any_act_are_on_the_first_page(
    fieldlog, accepted, act, first, amended, original
):
    accepted(*first)
    fieldlog("amend", "Site", *amended, "--reason", "agreed")
    text = act()
    opening = text.split("The commission, consisting of")[0]
    assert "Verdict: conforms" in opening and "changed after its start. Annex 2" in text
    assert re.findall(r"On the first terms ([\w ]+)", opening) == [original] * bool(original)


def test_a_slip_mended_while_setting_up_is_not_taken_for_the_original_terms(fieldlog, act, set_clock):
    fieldlog(*NEW, "--mttf", "10000")
    fieldlog("amend", "Site", "--mttf", "100", "--reason", "typo")
    set_clock("2024-03-01")
    fieldlog("close", "Site")
    text = act()
    assert "Verdict: conforms" in text and "original terms" not in text


def test_an_old_log_typed_in_one_day_is_one_line_but_a_pause_keeps_its_own(fieldlog, act, set_clock):
    set_clock("2025-01-01")
    fieldlog(*NEW)
    for month in range(1, 9):
        fieldlog("log", "work", "Site", "--arrived", f"2024-{month:02}-16", "--kind", "maintenance")
    fieldlog("log", "pause", "Site", "--start", "2024-03-01", "--end", "2024-03-05")
    late = act().split("days after their event")[1]
    assert "1 Records entered on one day from 2024-01-16 to 2024-08-16 Work × 8: added" in late
    assert "2 Pause 2024-03-01 00:00 added" in late


def test_a_doubtful_clock_is_warned_of_once(fieldlog, set_clock):
    fieldlog(*NEW)
    set_clock("2029-01-01")
    assert fieldlog("act", "Site", "-o", "act.html").err.count("Check the clock") == 1
