"""Whatever moves a verdict after an act is plain to the other party."""

import pytest
from pytest import approx

from fieldlog.assessment.assess import assess
from fieldlog.assessment.hindsight import later_records
from fieldlog.changes import effect as reviewing
from fieldlog.changes.acts import acts_in_order
from fieldlog.changes.effect import MOST_EFFECTS
from fieldlog.changes.review import review, reviews
from fieldlog.records.changes import add
from tests.support import at, work

BOTH = {"verdict-changed", "changed-after-act"}


def backdate(site, failure, when="2021-02-01", **how):
    site.run(when, "complete", "Site", failure, "--occurred", "2020-02-08 10:00", **how)


def test_an_earlier_occurrence_that_fails_the_test_is_shown_with_its_effect(site, conforming):
    backdate(site, conforming, author="customer")
    status = site.status("2021-02-02")
    assert (status["verdict"], site.codes("2021-02-02")) == ("fails", BOTH)
    assert (status["last_act"]["number"], status["last_act"]["verdict"]) == ("7", "conforms")
    (change,) = site.changes("2021-02-02")
    assert status["changed_after_act"] == [change]
    assert {key: change[key] for key in ("test", "record", "action", "author", "written", "reason")} == {
        "test": "Site",
        "record": conforming,
        "action": "completed",
        "author": "customer",
        "written": "2021-02-01T00:00:00+00:00",
        "reason": "",
    }
    before, after = change["effect"]["before"], change["effect"]["after"]
    assert (before["indicators"]["restoration"], after["indicators"]["restoration"]) == (4, 52)
    assert before["operating_hours"] - after["operating_hours"] == approx(48)
    for command in ("status", "changes"):
        text = site.text("2021-02-02", command)
        for words in (
            "act No. 7",
            "customer",
            "Detector, Room 12",
            "Verdict: conforms → fails",
            "4 h → 52 h",
        ):
            assert words in text


def test_maintenance_entered_two_years_late_cannot_pass_unseen(site):
    site.start("--max-maintenance-period", 3000)
    site.log("2020-07-01 12:00", "work", "--arrived", "2020-07-01", "--kind", "maintenance")
    site.run("2020-08-01", "close", "Site")
    site.act("2020-08-02")
    assert site.status("2020-08-03")["verdict"] == "fails"
    site.log("2022-04-02", "work", "--arrived", "2020-04-01", "--kind", "maintenance")
    assert site.codes("2022-04-03") == {*BOTH, "reservations"}
    text = site.text("2022-04-03")
    assert "contractor, entered 731 days late" in text and "Verdict: fails → conforms" in text


@pytest.mark.parametrize("clock", ["2020-06-01", "2026-01-01"])
def test_the_writers_clock_plays_no_part(site, conforming, clock):
    site.run("2021-01-03", "sync", site.folder / "laptop.db")
    backdate(site, conforming, clock, db="laptop.db")
    site.run("2021-02-02", "sync", site.folder / "laptop.db")
    assert site.codes("2021-02-02") >= BOTH
    assert [change["before_act"] for change in site.changes("2021-02-02")] == [True]


def test_a_record_written_before_the_act_and_synced_after_it_is_listed(site):
    site.start()
    site.run("2020-01-02", "sync", site.folder / "laptop.db")
    late = site.log("2020-02-01 12:00", "failure", "--detected", "2020-02-01", db="laptop.db")
    site.act("2020-03-01")
    site.run("2020-03-02", "sync", site.folder / "laptop.db")
    (change,) = site.status("2020-03-02")["changed_after_act"]
    assert (change["record"], change["effect"]["after"]["failures"], change["late"]) == (late, 1, False)


def test_ordinary_work_after_an_act_is_listed_without_a_warning(site):
    site.start()
    still_open = site.log("2020-02-29 12:00", "failure", "--detected", "2020-02-29")
    site.act("2020-03-01 12:00:30")
    site.log("2020-03-01 12:00:50", "work", "--arrived", "now", "--kind", "repair")
    site.run("2020-03-02", "complete", "Site", still_open, "--restored", "now", "--cause", "dust")
    site.run("2020-03-03", "details", "Site", "--chair", "Petrenko")
    site.run("2020-03-04", "close", "Site")
    assert site.codes("2020-03-05") == set()
    assert [
        (change["kind"], change["action"], change["before_act"]) for change in site.changes("2020-03-05")
    ] == [
        ("work", "added", False),
        ("failure", "completed", False),
        ("details", "added", False),
        ("test", "completed", False),
    ]


@pytest.mark.parametrize(
    ("command", "action"),
    [
        ("void Site ID --reason why", "voided"),
        ("correct Site ID --excluded external --reason why", "corrected"),
        ("correct Site ID --element Panel --reason why", "corrected"),
        ("complete Site ID --cause dust", "completed"),
        ("amend Site --max-restoration 100 --reason why", "corrected"),
        ("amend Site --mttf 500 --reason why", "corrected"),
        ("amend Site --rule continuous --reason why", "corrected"),
        ("close Site --reopen --reason why", "corrected"),
        ("log pause Site --start 2020-03-01 --end 2020-04-01", "added"),
        ("log installation Site --name B --start 2020-01-01", "added"),
        ("log false-alarm Site --time 2020-05-01", "added"),
        ("log spares Site --time 2020-05-01 --movement outside --element Fuse --quantity 1", "added"),
    ],
)
def test_every_kind_of_change_behind_an_act_is_warned_of(site, conforming, command, action):
    site.run("2021-02-01", *command.replace("ID", conforming).split())
    assert "changed-after-act" in site.codes("2021-02-02")
    (change,) = site.changes("2021-02-02")
    assert (change["action"], change["before_act"]) == (action, True)
    assert change["reason"] == ("why" if "why" in command else "")
    assert "Effect — " in site.text("2021-02-02", "changes")


def test_a_later_repair_that_changes_the_verdict_is_given_as_the_cause(site):
    site.start("--max-restoration", 24)
    site.log("2020-02-02", "failure", "--detected", "2020-02-01", "--restored", "2020-02-01 04:00")
    still_open = site.log("2020-12-01", "failure", "--detected", "2020-12-01")
    site.act("2020-12-01 12:00")
    site.run("2020-12-20", "complete", "Site", still_open, "--restored", "now")
    (change,) = site.status("2020-12-21")["changed_after_act"]
    # Without the entry, the repair would still be open and the limit undecided.
    assert (change["effect"]["before"]["verdict"], change["effect"]["after"]["verdict"]) == (
        "pending",
        "fails",
    )


def test_a_record_moved_out_of_the_acts_time_is_warned_of(site):
    site.start()
    failure = site.log("2020-02-01 12:00", "failure", "--detected", "2020-02-01")
    site.act("2020-03-01")
    site.run("2020-05-01", "correct", "Site", failure, "--detected", "2020-04-01", "--reason", "typo")
    assert "changed-after-act" in site.codes("2020-05-02")


def test_a_closing_dated_before_the_act_is_warned_of_with_the_time_that_it_removes(site):
    site.start()
    site.act("2020-04-01")
    site.run("2020-04-01 00:30", "close", "Site", "--at", "2020-03-01")
    (change,) = site.status("2020-04-02")["changed_after_act"]
    effect = change["effect"]
    assert (effect["before"]["operating_hours"], effect["after"]["operating_hours"]) == (92 * 24, 60 * 24)


def test_a_verdict_that_time_alone_has_changed_is_warned_of_but_not_in_the_past(site):
    site.start("--rule", "continuous")
    site.act("2020-02-01")
    assert site.codes("2021-01-01") == {"verdict-changed", "reservations", "silent"}
    site.log("2021-01-01", "work", "--arrived", "now", "--kind", "maintenance")
    site.act("2021-01-02")
    assert site.codes("2021-01-03") == site.codes("2021-01-03", "--at", "2020-03-01") == set()


def test_the_next_act_clears_the_warnings_and_a_third_hides_nothing(site, conforming, journal):
    backdate(site, conforming)
    site.act("2021-02-02")
    site.run("2021-02-03", "details", "Site", "--number", "8")
    site.act("2021-02-03")
    assert (site.codes("2021-02-04"), site.changes("2021-02-04")) == (set(), [])
    assert "An earlier act, No. 7 of 2021-01-02, says “conforms”." in site.text("2021-02-04")
    first, second, third = reviews(assess(journal.find("Site")))
    assert first.verdict_changed and first.effect.after.verdict == "fails" and len(first.changes) == 1
    assert not any(each.changes or each.verdict_changed for each in (second, third))


def test_an_act_from_a_clock_ahead_does_not_stay_the_last(site, conforming, journal):
    site.run("2021-01-03", "details", "Site", "--number", "8")
    site.act("2026-01-01")
    backdate(site, conforming)
    site.run("2021-02-02", "details", "Site", "--number", "9")
    site.act("2021-02-02")
    assert [act.record.number for act in acts_in_order(journal.find("Site"))] == ["7", "8", "9"]
    assert site.status("2021-02-03")["last_act"]["number"] == "9"
    assert not site.codes("2021-02-03") & BOTH


def test_an_act_for_an_earlier_time_does_not_clear_the_warnings(site, conforming):
    backdate(site, conforming)
    site.act("2021-02-02", "--at", "2020-01-15")
    assert site.codes("2021-02-03") == BOTH


def test_an_act_issued_in_ignorance_of_another_does_not_silence_it(site, conforming):
    site.run("2021-01-03", "sync", site.folder / "laptop.db")
    backdate(site, conforming, author="customer")
    site.act("2021-02-02")
    site.run("2021-02-03", "amend", "Site", "--max-restoration", 99, "--reason", "x", db="laptop.db")
    site.run("2021-02-03", "details", "Site", "--number", "9", db="laptop.db")
    site.act("2021-02-04", db="laptop.db")
    site.run("2021-02-05", "sync", site.folder / "laptop.db")
    status = site.status("2021-02-05")
    assert (status["verdict"], status["last_act"]["number"]) == ("conforms", "9")
    assert "says “fails”" in status["warnings"][0]["message"]


def test_an_earlier_time_tells_of_later_records_and_the_present_verdict(site, journal):
    site.start("--rule", "continuous", "--max-maintenance-period", 4500)
    site.log("2020-02-01 12:00", "work", "--arrived", "2020-02-01", "--kind", "maintenance")
    site.log("2021-02-01 12:00", "work", "--arrived", "2021-02-01", "--kind", "maintenance")
    log = journal.find("Site")
    then = assess(log, at("2020-12-01"))
    later = later_records(then)
    assert (then.verdict, later.count, later.present.verdict) == ("conforms", 1, "fails")
    assert later_records(assess(log, at("2021-02-01 11:00Z"))) is None


def test_a_flood_of_saves_costs_few_assessments_and_hides_nothing(site, conforming, journal, monkeypatch):
    log = journal.find("Site")
    for day in range(1, 61):
        if day == 41:
            backdate(site, conforming, f"2021-02-01 10:{day - 1}", author="culprit")
        site.set_clock(f"2021-02-01 10:{day - 1:02}:30Z")
        journal.save(log.id, [add(work("2020-03-01", "other", note=str(day)))])
    calls, measure = [], reviewing.measure
    monkeypatch.setattr(reviewing, "measure", lambda *given: calls.append(1) or measure(*given))
    result = assess(journal.find("Site"))
    assert not calls
    moving = [save.author for save, effect in review(result).changes if effect and effect.moves_verdict]
    assert moving == ["culprit"] and len(calls) <= MOST_EFFECTS + 9
    text = site.text("2021-02-02")
    assert "culprit, entered" in text and "And 56 more" in text


@pytest.mark.parametrize("issuer", ["contractor", "chair"])
@pytest.mark.parametrize("clock", ["2021-02-02", "2020-03-02"])
def test_whoever_issues_the_next_act_and_on_whatever_clock_the_earlier_verdict_is_still_told(
    site, conforming, issuer, clock
):
    backdate(site, conforming, clock)
    site.act(clock, author=issuer)
    assert "No. 7 of 2021-01-02, says “conforms”." in site.text("2021-02-04")


def test_work_finished_after_an_interim_act_is_not_blamed_for_the_final_verdict(site):
    site.start()
    failure = site.log("2020-02-01 12:00", "failure", "--detected", "2020-02-01")
    pause = site.log("2020-02-01 13:00", "pause", "--start", "now")
    site.act("2020-02-02")
    site.run("2020-02-03", "complete", "Site", failure, "--restored", "now")
    site.run("2020-02-03", "complete", "Site", pause, "--end", "now")
    site.log("2020-12-01", "work", "--arrived", "now", "--kind", "maintenance")
    site.run("2020-12-01", "close", "Site")
    (warning,) = site.status("2020-12-01")["warnings"]
    assert warning["code"] == "verdict-changed" and "since the interim act" in warning["message"]
