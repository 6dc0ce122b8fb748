"""Reservations in the commands and files that people read, and agreeing to them."""

import json
import re
import sqlite3
from contextlib import closing

import jsonschema
import pytest

from fieldlog.records.changes import add
from fieldlog.records.paperwork import IssuedAct
from tests.support import ROOT, at

NOW = "2020-07-02"


@pytest.fixture
def reserved(site):
    """Returns the id of the excluded failure on which a closed test's acceptance rests."""
    site.start()
    excluded = site.log(
        "2020-02-01 12:00",
        "failure",
        "--detected",
        "2020-02-01",
        "--restored",
        "2020-02-01",
        "--excluded",
        "external",
        "--note",
        "a [/] flood",
    )
    site.log("2020-06-10 12:00", "work", "--arrived", "2020-06-10", "--kind", "maintenance")
    site.run("2020-06-11", "close", "Site")
    return excluded


def test_the_json_names_the_other_outcome_and_the_records(site, reserved):
    status = site.status(NOW)
    jsonschema.validate(status, json.loads((ROOT / "schemas" / "status.schema.json").read_text("utf-8")))
    (reservation,) = status["reservations"]
    assert {key: reservation[key] for key in ("code", "decision", "verdict", "records", "agreed")} == {
        "code": "exclusions", "decision": "continue", "verdict": "pending", "records": [reserved], "agreed": None
    }  # fmt: skip
    assert reservation["grounds"][0]["entered"] == {
        "author": "contractor", "written": "2020-02-01T12:00:00+00:00", "reason": "a [/] flood"
    }  # fmt: skip
    assert (status["verdict"], status["last_heard"]) == ("conforms", "2020-06-10T00:00:00+00:00")
    assert site.codes(NOW) == {"reservations"}


def test_the_verdict_never_stands_alone(site, reserved):
    site.act(NOW)
    site.run(NOW, "board", "-o", site.folder / "board.html")
    texts = [
        site.text(NOW),
        site.text(NOW, "changes"),
        site.text(NOW, "act", "--list"),
        site.run(NOW, "status").out,
        site.run(NOW, "fleet", "changes", "--since", "2020-06-01").out,
        site.run(NOW, "verify", "--digest", site.status(NOW)["digest"]).out,
        re.sub(
            r"<(style|script).*?</\1>|<[^>]+>",
            " ",
            (site.folder / "board.html").read_text("utf-8"),
            flags=re.DOTALL,
        ),
    ]
    for text in texts:
        assert "conforms," in text and not re.search("conforms(?!,)", text), text
    assert "Conform: 1 (1 with reservations)" in texts[3]
    site.run(NOW, "export", "--all", "-o", site.folder / "all.sqlite")
    with closing(sqlite3.connect(site.folder / "all.sqlite")) as tables:
        assert tables.execute("SELECT verdict, reservations FROM test").fetchall() == [
            ("conforms", "exclusions")
        ]
        assert tables.execute("SELECT code, agreement_id FROM reservation").fetchall() == [
            ("exclusions", None)
        ]


def test_agreeing_leaves_the_plain_verdict_and_hides_nothing(site, reserved):
    said = site.run(NOW, "agree", "Site", "exclusions", "--reason", "a real flood", author="Olha").err
    assert reserved[-6:] in said and "Verdict: conforms (" in said
    status = site.status(NOW)
    assert status["reservations"][0]["agreed"] == {
        "author": "Olha",
        "written": "2020-07-02T00:00:00+00:00",
        "reason": "a real flood",
    }
    assert status["warnings"] == []
    site.act(NOW)
    site.run(NOW, "board", "-o", site.folder / "board.html")
    for text in (
        site.text(NOW),
        *((site.folder / name).read_text("utf-8") for name in ("act-0.html", "board.html")),
    ):
        assert "Reservation agreed to by Olha on " in text and "conforms, with" not in text
    assert "Nothing was changed" in site.run(NOW, "agree", "Site", "--reason", "again").err
    assert site.status(NOW)["digest"] == status["digest"]


def test_a_record_that_the_agreeing_member_did_not_have_opens_it_again(site, reserved):
    site.run(NOW, "sync", site.folder / "laptop.db")
    site.log(
        NOW,
        "failure",
        "--detected",
        "2020-03-01",
        "--restored",
        "2020-03-01",
        "--excluded",
        "personnel",
        db="laptop.db",
    )
    site.run("2020-07-03", "agree", "Site", "--reason", "seen", author="Olha")
    site.run("2020-07-04", "sync", site.folder / "laptop.db")
    assert site.status("2020-07-04")["reservations"][0]["agreed"] is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("silence", "--reason", "x"), "No reservation “silence” stands. Those that do: exclusions."),
        (("exclusions", "exlcusions", "--reason", "x"), "“exlcusions”"),
        (("--reason", " "), "Give a reason"),
    ],
)
def test_a_slip_in_agreeing_saves_nothing(site, reserved, arguments, words):
    assert words in site.run(NOW, "agree", "Site", *arguments, code=1).err
    assert site.codes(NOW) == {"reservations"}


def test_a_dissenting_opinion_is_in_the_act_and_so_is_its_removal(site, reserved):
    opinion = site.run(
        NOW, "dissent", "Site", "--text", "No <b>flood</b> took place.", author="Ivan"
    ).out.strip()
    site.act(NOW)
    assert (site.folder / "act-0.html").read_text("utf-8").count("Ivan, 2020-07-02: No &lt;b&gt;flood") == 2
    site.run("2020-07-03", "void", "Site", opinion, "--reason", "he changed his mind")
    site.act("2020-07-03")
    assert "he changed his mind" in (site.folder / "act-1.html").read_text("utf-8")
    assert "needed" in site.run(NOW, "dissent", "Site", "--text", " ", code=1).err


def test_what_closing_will_give_is_said_before_it(site):
    site.start("--max-maintenance-period", "1 month")
    site.log("2020-07-01 12:00", "work", "--arrived", "now", "--kind", "other")
    status, text = site.status(NOW), site.text(NOW)
    assert (status["assured"], status["closing_verdict"]) == (True, "fails")
    assert (
        "Close the test to accept it" not in text and "closing it now would give the verdict “fails”" in text
    )
    assert "would fail on closing" in site.run(NOW, "status").out
    assert "Closing will give the verdict “fails”" in site.text(NOW, "close", "--dry-run")
    assert site.status(NOW)["digest"] == status["digest"]


def test_a_reservation_that_only_closing_brings_is_named_before_it(site):
    site.start("--max-maintenance-period", 3000)
    site.log("2020-07-01", "work", "--arrived", "2020-04-01", "--kind", "maintenance")
    site.log("2020-07-01", "work", "--arrived", "now", "--kind", "other")
    assert site.status(NOW)["reservations"] == []
    for text in (site.text(NOW), site.text(NOW, "close", "--dry-run")):
        assert (
            "will give the verdict “conforms, with reservations”" in text
            and "more than 7 days afterwards" in text
        )
    assert "Close it first" in site.run(NOW, "agree", "Site", "--reason", "seen").err
    assert 'fieldlog agree "Site"' in site.run(NOW, "close", "Site").err


def test_a_silent_site_goes_to_a_crew_and_not_to_closing(site):
    site.start()
    assert site.codes("2020-04-09") == set() and site.codes("2020-04-10") == {"silent"}
    assert [task["step"] for task in site.status(NOW)["todo"]] == ["visit"]
    (errand,) = site.run(NOW, "fleet", "today", "--json").json
    assert (errand["code"], errand["group"]) == ("silent", "crew")
    assert "close it" not in site.run(NOW, "status").out
    site.log(NOW, "work", "--arrived", "now", "--kind", "maintenance")
    assert [task["step"] for task in site.status(NOW)["todo"]] == ["close"] and site.codes(NOW) == set()


def test_device_hours_of_a_running_test_stop_at_its_last_word(site):
    site.start()
    site.log("2020-01-01", "devices", "--element", "Detector", "--count", 10)
    site.log("2020-01-11", "work", "--arrived", "now", "--kind", "maintenance")
    assert [row["device_hours"] for row in site.run(NOW, "fleet", "devices", "--json").json] == [2400]
    site.run(NOW, "close", "Site")
    assert [row["device_hours"] for row in site.run(NOW, "fleet", "devices", "--json").json] == [2400]


def test_the_status_of_a_test_to_close_gives_each_reservation_once(site):
    site.start()
    assert site.text(NOW).count("Nothing has been heard from the site since 2020-01-01. Without") == 1


def test_a_change_that_leaves_the_verdict_alone_does_not_claim_to_move_it(site, reserved):
    site.act(NOW)
    site.run("2020-07-03", "correct", "Site", reserved, "--cause", "rain", "--reason", "a typo")
    said = site.text("2020-07-03", "changes")
    assert "rain" in said and "Verdict: conforms →" not in said


def test_uncounted_elements_are_a_term_that_can_be_repeated_amended_and_lifted(site):
    site.start("--not-counted", "Mains", "--not-counted", "GSM link")
    site.log("2020-02-01", "failure", "--detected", "now", "--element", "gsm  LINK")
    status = site.status("2020-02-02")
    assert (status["not_counted"], status["failures"], status["excluded"]) == (["Mains", "GSM link"], 0, 1)
    site.act("2020-02-02")
    assert "not counted by the terms" in (site.folder / "act-0.html").read_text("utf-8")
    site.run("2020-02-03", "amend", "Site", "--max-arrival", 48, "--reason", "x")
    assert site.status("2020-02-03")["failures"] == 0
    site.run("2020-02-03", "amend", "Site", "--not-counted", "", "--reason", "x")
    assert site.status("2020-02-03")["failures"] == 1


def test_a_part_with_no_failure_is_pointed_out_unless_it_is_planned(site):
    site.start()
    site.log(
        "2020-01-01",
        "spares",
        "--time",
        "now",
        "--movement",
        "kit",
        "--element",
        "Battery",
        "--quantity",
        9,
        "--threshold",
        1,
    )
    visit = ("log", "work", "Site", "--arrived", "now", "--kind", "maintenance")
    assert "no failure is logged" not in site.run("2020-02-01", *visit, "--planned-spare", "Battery=2").err
    said = site.run("2020-03-01", *visit, "--spare", "Battery=2").err
    assert "“Battery” × 2: no failure is logged" in said and "--planned yes" in said


@pytest.mark.parametrize(("successor", "codes"), [("new", ["replaced"]), ("repeat", [])])
def test_a_test_that_stands_in_for_a_failed_one_has_a_reservation_unless_it_is_its_repeat(
    site, successor, codes
):
    site.start()
    for day in range(2, 6):
        site.log(f"2020-01-0{day}", "failure", "--detected", "now", "--restored", "now")
    site.run("2020-01-06", "close", "Site")
    site.act("2020-01-06")
    site.run("2020-01-07", "amend", "Site", "--name", "Old", "--reason", "x")
    if successor == "new":
        site.start(when="2020-01-07")
    else:
        site.run("2020-01-07", "repeat", "Old", "Site", "--start", "now")
    site.log(NOW, "work", "--arrived", "now", "--kind", "maintenance")
    assert [each["code"] for each in site.status(NOW)["reservations"]] == codes


def test_nobody_is_blamed_for_what_an_upgrade_changed(site, journal):
    """Version 0.2.0 left an unrepaired failure out of the mean, and its act said that the test conforms."""
    site.start("--max-restoration", 24, "--clock", "calendar")
    site.log("2020-02-01 12:00", "failure", "--detected", "2020-02-01", "--restored", "2020-02-01 04:00")
    unrepaired = site.log("2020-03-01", "failure", "--detected", "now")
    site.run("2020-12-01", "close", "Site")
    log = journal.find("Site")
    heads = tuple(head for entry in log.digested for head in entry.heads)
    journal.save(
        log.id,
        [add(IssuedAct(at=at("2020-12-01 00:00Z"), digest=log.digest, heads=heads, verdict="conforms"))],
    )
    site.run("2020-12-05", "complete", "Site", unrepaired, "--restored", "now", author="Petro")
    status = site.status("2020-12-06")
    (changed,) = (each["message"] for each in status["warnings"] if each["code"] == "verdict-changed")
    assert "corrected rules of this version of fieldlog read the same records as “fails”" in changed
    assert status["changed_after_act"] == [] and "Petro" not in site.text("2020-12-06")
    site.act("2020-12-06")
    assert "entry caused that" in (site.folder / "act-0.html").read_text("utf-8")


def test_the_list_and_the_history_still_show_an_agreed_reservation(site, reserved):
    assert "ACCEPT?" in site.run(NOW, "status").out
    site.run(NOW, "agree", "Site", "--reason", "seen")
    listed = site.run(NOW, "status").out
    assert "ACCEPT*" in listed and "*: the commission agreed" in listed
    assert "(excluded failures)" in site.text(NOW, "changes")


def test_an_uncounted_element_that_the_log_does_not_know_is_pointed_out(site):
    site.start()
    site.log("2020-02-01 12:00", "failure", "--detected", "2020-02-01", "--element", "Mains")
    amend = ("amend", "Site", "--reason", "x", "--not-counted")
    assert "No element in the log is called “Main”" in site.run(NOW, *amend, "Main").err
    assert "No element" not in site.run(NOW, *amend, "MAINS").err
