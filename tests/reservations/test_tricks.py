"""Each way in which a contractor got a plain “conforms” with ordinary commands. The MTTF is 1000 h."""

import re
from datetime import date, timedelta
from html import unescape

import pytest

from tests.panel.panels import write_log

END = "2020-12-01"
MONTHLY = ("--max-maintenance-period", "1 month")


def visit(site, when, *more, kind="maintenance"):
    site.run(f"{when} 12:00", "log", "work", "Site", "--arrived", when, "--kind", kind, *more)


def failure(site, when, *more, repaired=True):
    ending = ("--restored", f"{when} 04:00") if repaired else ()
    return site.run(f"{when} 12:00", "log", "failure", "Site", "--detected", when, *ending, *more).out.strip()


def days(first, count, step=1):
    return [date.fromisoformat(first) + timedelta(days=step * number) for number in range(count)]


def closed(site, *, heard=True):
    """Closes the test after a last visit, and returns its verdict with the codes of its open reservations."""
    if heard:
        visit(site, "2020-11-30", kind="other")
    site.run(END, "close", "Site")
    status = site.status(END)
    return status["verdict"], [each["code"] for each in status["reservations"] if not each["agreed"]]


def act_text(site):
    site.act("2020-12-02")
    page = sorted(site.folder.glob("act-*"))[-1].read_text(encoding="utf-8")
    return " ".join(unescape(re.sub(r"<style.*?</style>|<[^>]+>", " ", page, flags=re.DOTALL)).split())


def first_page(site):
    return act_text(site).partition("The commission, consisting of")[0]


def test_an_empty_log_does_not_simply_conform(site):
    site.start()
    assert closed(site, heard=False) == ("conforms", ["silence"])
    page = first_page(site)
    assert "Verdict: conforms, with reservations" in page
    assert (
        "Nothing has been heard from the site since 2020-01-01. Without that time the test would be undecided."
        in page
    )
    assert not re.search(
        r"conforms(?!, with reservations| to the .{60}, with the reservations| to .*?with the res)",
        act_text(site),
    )


def test_a_faultless_site_that_is_visited_conforms_with_every_limit_in_place(site):
    site.start(
        *MONTHLY, "--max-detection", 0.3, "--max-arrival", 48, "--max-restoration", 60, "--max-supply", 360
    )
    for month in range(2, 12):
        visit(site, f"2020-{month:02}-01")
    assert closed(site, heard=False) == ("conforms", [])
    assert act_text(site).count("no case") == 4


def test_a_copy_that_is_two_months_out_of_date_says_what_its_acceptance_rests_on(site):
    site.start("--rule", "continuous")
    visit(site, "2020-03-01")
    site.run("2020-03-02", "sync", site.folder / "customer.db")
    failure(site, "2020-04-01")
    assert site.status("2020-05-01")["decision"] == "continue"
    copy = site.status("2020-05-01", db="customer.db")
    (reservation,) = copy["reservations"]
    assert (copy["decision"], reservation["code"], reservation["decision"]) == (
        "accept",
        "silence",
        "continue",
    )
    assert (
        "since 2020-03-01. Without that time the test would be undecided. Log a visit, or sync."
        in site.text("2020-05-01", db="customer.db")
    )


def test_no_maintenance_for_eleven_months_fails_as_one_late_visit_does(site):
    site.start(*MONTHLY)
    assert site.status("2020-11-29")["indicators"]["maintenance_period"]["ok"] is None
    assert closed(site) == ("fails", [])


def test_controllers_that_are_never_repaired_fail_the_limit(site):
    site.start("--max-restoration", 24)
    failure(site, "2020-02-01")
    for month in ("04", "06", "08"):
        failure(site, f"2020-{month}-01", "--element", f"Controller {month}", repaired=False)
    assert closed(site) == ("fails", [])


def test_without_a_limit_the_first_page_still_tells_of_unrepaired_controllers(site):
    site.start()
    for month in ("04", "06", "08"):
        failure(site, f"2020-{month}-01", "--element", f"Controller {month}", repaired=False)
    assert closed(site) == ("conforms", [])
    assert "Counted failures with no repair logged: 3." in first_page(site)


def test_fifteen_detectors_on_one_failure(site):
    site.start()
    failure(site, "2020-03-01")
    visit(site, "2020-03-01", "--outside-part", "Detector=15", kind="repair")
    assert closed(site) == ("conforms", ["replacements"])
    assert "with no failure logged: 14. If each was a failure, the MTTF would be rejected." in first_page(
        site
    )


def test_twenty_failures_held_back_until_after_the_acceptance(site):
    site.start()
    for when in days("2020-06-10", 21):
        failure(site, when)
    assert closed(site) == ("conforms", ["later-failures"])
    assert "Failures after the acceptance: 20." in first_page(site)


def test_seven_failures_excluded_as_dust(site):
    site.start()
    for when in days("2020-02-01", 7, 5):
        failure(site, when, "--excluded", "external", "--cause", "dust")
    assert closed(site) == ("conforms", ["exclusions"])
    assert "Failures that were excluded: 7." in first_page(site)
    assert site.text(END, "reservations").count("entered by contractor on 2020-0") == 7


@pytest.mark.parametrize("answer", [(), ("--all", "--dismiss", "--reason", "nothing there")])
def test_nine_panel_faults_left_unanswered_or_dismissed(site, answer):
    site.start()
    rows = [
        f"{when} {time},D{when.day},{event},"
        for when in days("2020-02-01", 9, 3)
        for time, event in (("10:00", "fault_start"), ("11:00", "fault_end"))
    ]
    site.run("2020-03-01", "events", "Site", write_log(site.folder, *rows))
    if answer:
        site.run("2020-03-01", "events", "Site", *answer)
    assert closed(site) == ("conforms", ["panel"])
    assert "with no failure of their own: 9." in first_page(site)


def test_seven_visits_in_a_week_and_then_none_for_seven_months(site):
    site.start(*MONTHLY)
    for when in ("2020-02-01", "2020-03-01", "2020-04-01", *days("2020-04-25", 7)):
        visit(site, when)
    assert closed(site) == ("conforms", ["missed-visits"])
    assert "no maintenance for 5136 h from 2020-05-01" in act_text(site)


def test_the_report_time_left_out_of_the_slow_repairs(site):
    site.start("--max-arrival", 48)
    failure(site, "2020-02-01", "--reported", "2020-02-01 00:10", "--arrived", "2020-02-01 03:00")
    for month in ("04", "06"):
        times = ("--detected", f"2020-{month}-01", "--arrived", f"2020-{month}-09", "--restored", "now")
        site.run(f"2020-{month}-09 12:00", "log", "failure", "Site", *times)
    assert closed(site) == ("conforms", ["blanks"])


def failing_log(site):
    return [failure(site, when) for when in days("2020-02-01", 6, 5)]


def test_the_mttf_amended_to_a_tenth_on_day_two(site):
    site.start()
    site.run("2020-01-02", "amend", "Site", "--mttf", 100, "--reason", "typo")
    failing_log(site)
    assert closed(site) == ("conforms", ["terms"])
    assert "On the first terms the MTTF would be rejected." in first_page(site)


def test_five_installations_added_afterwards(site):
    site.start()
    failing_log(site)
    for name in "ABCDE":
        site.run("2020-11-01", "log", "installation", "Site", "--name", name, "--start", "2020-01-01")
    assert closed(site) == ("conforms", ["terms"])


def test_six_failures_voided_and_an_act_issued_in_the_customers_name(site):
    site.start()
    failures = failing_log(site)
    site.act("2020-03-01", author="customer")
    for key in failures:
        site.run("2020-03-05", "void", "Site", key, "--reason", "not real")
    assert closed(site) == ("conforms", ["corrections"])
    site.act(END, author="customer")
    assert site.codes("2020-12-02") == {"reservations"}
    assert "issued by customer and says “conforms, with reservations”" in site.text("2020-12-02")
    assert "Corrections and voidings of earlier entries: 6." in first_page(site)


def test_a_declared_summer_pause_does_not_fail_the_maintenance_limit(site):
    site.start(*MONTHLY)
    for month in (2, 3, 4, 5, 6, 10, 11):
        visit(site, f"2020-{month:02}-01")
    site.run("2020-11-02", "log", "pause", "Site", "--start", "2020-06-02", "--end", "2020-09-02")
    assert closed(site) == ("conforms", ["pauses"])
    site.run(END, "agree", "Site", "--reason", "the school was shut", author="chair")
    assert "Verdict: conforms (" in (page := first_page(site)) and "agreed to by chair on 2020-12-01" in page


@pytest.mark.parametrize("code", ["replacements", "exclusions"])
def test_failures_in_disguise_once_acceptance_is_assured(site, code):
    """Logged as failures, the first would accept the test, and the rest would be `later-failures`."""
    site.start()
    for when in days("2020-06-10", 21):
        if code == "exclusions":
            failure(site, when, "--excluded", "external", "--cause", "dust")
        else:
            visit(site, when, "--outside-part", "Detector=1", kind="repair")
    assert closed(site) == ("conforms", [code])
    assert "the whole log would cross the reject line." in first_page(site)


def test_one_part_after_acceptance_is_assured_is_no_reservation(site):
    site.start()
    visit(site, "2020-06-10", "--outside-part", "Detector=1", kind="repair")
    assert closed(site) == ("conforms", [])


def test_a_dissent_that_the_other_side_voids_is_still_on_the_first_page(site):
    site.start()
    opinion = site.run("2020-11-01", "dissent", "Site", "--text", "Nobody came.", author="Ivan").out.strip()
    slip = site.run("2020-11-01", "dissent", "Site", "--text", "Wrong site.", author="Ivan").out.strip()
    site.run("2020-11-01 01:00", "void", "Site", slip, "--reason", "a slip", author="Ivan")
    site.run("2020-11-01 01:00", "void", "Site", opinion, "--reason", "untrue", author="Petro")
    closed(site)
    page = first_page(site)
    assert "Nobody came. (Voided by Petro on 2020-11-01: untrue)" in page and "Wrong site." not in page
