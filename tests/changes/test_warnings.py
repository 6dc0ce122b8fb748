"""The warnings about changes. Times are days: a faultless test is accepted on day 30, and each failure adds 10."""

from copy import copy
from dataclasses import replace

import pytest

from fieldlog.changes.replaced import voided_test_warnings, withdrawal_message
from fieldlog.changes.review import review
from fieldlog.changes.warnings import change_warnings, restated_sentence
from fieldlog.records.changes import add
from fieldlog.records.paperwork import EarlierAct
from fieldlog.verdict.measure import measure
from tests.reservations.ledger import MINUTE, Ledger, day

# Nine hours ahead of UTC, so that the date of an evening is the next day's.
EAST = "Asia/Tokyo"


def warnings(site, on, *, today=None, replaces=(), reserved=False):
    log = replace(site.log, replaced=tuple(old.log for old in replaces))
    result = replace(measure(log, day(on)), reserved=reserved)
    return list(change_warnings(result, review(result), day(today or on)))


def codes(site, on, **how):
    return [notice.code for notice in warnings(site, on, **how)]


def test_a_failure_entered_after_the_act_is_named_with_the_verdict_that_it_changed():
    site = Ledger()
    act = site.act(35, number="7")
    assert warnings(site, 36) == []
    forgotten = site.failure(5, on=36, by="owner")
    assert warnings(site, 37) == [
        (
            "verdict-changed",
            "The verdict is now “pending”, but act No. 7 of 2000-02-05 says “conforms”.",
            (act,),
        ),
        (
            "changed-after-act",
            "After act No. 7 of 2000-02-05, 1 record of the time that it covers was added or changed by owner.",
            (forgotten,),
        ),
    ]


@pytest.mark.parametrize(("authors", "named"), [("cbab", "a, b, c"), ("dcba", "a, b, c, …")])
def test_records_are_counted_once_and_three_authors_are_named(authors, named):
    site = Ledger()
    site.act(10, number="7")
    first, second = site.visit(1, on=11, by=authors[0]), site.visit(2, on=11, by=authors[1])
    site.void(12, first, by=authors[2])
    site.void(12, second, by=authors[3])
    message = f"After act No. 7 of 2000-01-11, 2 records of the time that it covers were added or changed by {named}."
    assert warnings(site, 13) == [("changed-after-act", message, (first, second))]


def test_a_verdict_reached_since_an_interim_act_only_asks_for_a_new_one():
    site = Ledger()
    act = site.act(10, number="7")
    message = "The test has reached the verdict “conforms” since the interim act No. 7 of 2000-01-11. Issue a new act."
    assert warnings(site, 35) == [("verdict-changed", message, (act,))]
    site.visit(5, on=34)
    assert warnings(site, 35)[0].message.startswith("The verdict is now “conforms”, but act No. 7")


def test_an_interim_act_after_a_final_one_does_not_make_the_change_ordinary():
    site = Ledger()
    site.act(35)
    site.failure(5, on=36)
    site.act(37)
    assert warnings(site, 45)[0].message.startswith("The verdict is now “conforms”, but act")


@pytest.mark.parametrize(
    ("reserved", "read_as"), [(False, "conforms"), (True, "conforms, with reservations")]
)
def test_a_verdict_that_corrected_rules_changed_blames_nobody(reserved, read_as):
    site = Ledger()
    act = site.act(35, number="7", verdict="fails")
    message = (
        "Act No. 7 of 2000-02-05 says “fails”, but the corrected rules of this version of fieldlog read the same "
        f"records as “{read_as}”. Nobody's entry caused that."
    )
    assert warnings(site, 36, reserved=reserved) == [("verdict-changed", message, (act,))]


def test_corrected_rules_and_a_later_entry_are_both_told():
    site = Ledger()
    site.act(35, number="7", verdict="fails")
    assert restated_sentence(review(site.status(34))) == ""
    site.failure(5, on=36)
    message = warnings(site, 37, reserved=True)[0].message
    assert message.startswith(
        "The verdict is now “pending”, but act No. 7 of 2000-02-05 says “fails”. Act No. 7"
    )
    assert message.endswith("read the same records as “conforms”. Nobody's entry caused that.")


def two_acts_issued_apart(laptop_finds):
    """The office's act of day 36 covers more, so it is in force. It lacks what the laptop's act of day 35 has."""
    office = Ledger()
    laptop = copy(office)
    found = laptop_finds(laptop, 5)
    rival = laptop.act(35, number="7")
    office.visit(1)
    office.visit(2)
    office.act(36)
    office.receive(laptop)
    return office, found, rival


def test_an_act_with_another_verdict_from_another_computer_is_not_forgotten():
    office, failure, rival = two_acts_issued_apart(Ledger.failure)
    office.void(37, failure)
    message = "The verdict is now “conforms”, but act No. 7 of 2000-02-05 says “pending”."
    for on in (35, 38):
        assert warnings(office, on, today=38)[0] == ("verdict-changed", message, (rival,))
    assert codes(office, 34, today=38) == ["changed-after-act"]
    office.act(39)
    assert warnings(office, 40) == []


def test_an_act_with_the_same_verdict_from_another_computer_is_no_rival():
    office, _visit, _act = two_acts_issued_apart(Ledger.visit)
    assert codes(office, 38) == ["changed-after-act"]


def test_a_voided_test_is_told_of_with_its_verdict_and_its_act():
    old = Ledger(zone=EAST)
    old.failure(5)
    old.act(10, number="7")
    old.void(11.75, old.id, by="owner")
    standing = (
        "on 2000-01-13 (why). That test's verdict is “conforms”; failures counted: 1. "
        "Its act No. 7 of 2000-01-11 says “pending”."
    )
    assert withdrawal_message(old.log) == f"owner voided the test “Site” (id {old.id[-6:]}) {standing}"
    message = f"This test replaces “Site” (id {old.id[-6:]}), which owner voided {standing}"
    assert warnings(Ledger(), 20, replaces=[old]) == [("replaced-test", message, (old.id,))]


def test_a_renamed_test_is_told_of_by_its_new_name():
    old = Ledger()
    old.amend(11, name="Old site")
    old.edit(12, old.id, by="owner", max_supply=48)
    assert withdrawal_message(old.log) == (
        "Another test had this name until contractor renamed it “Old site” on 2000-01-12 (why). "
        "That test's verdict is “conforms”; failures counted: 0."
    )


@pytest.mark.parametrize(
    ("held", "warned"), [(Ledger.visit, False), (Ledger.failure, True), (Ledger.act, True)]
)
def test_an_act_ends_the_warning_of_a_false_start_but_not_of_a_test_with_a_failure_or_an_act(held, warned):
    old, new = Ledger(), Ledger()
    held(old, 5)
    old.void(6, old.id)
    assert codes(new, 10, replaces=[old]) == ["replaced-test"]
    new.act(10)
    assert codes(new, 11, replaces=[old]) == ["replaced-test"] * warned


def test_an_act_ends_the_warning_of_the_test_that_this_one_repeats_unless_that_was_voided():
    repeated, other, new = Ledger(), Ledger(), Ledger()
    for old in (repeated, other):
        old.failure(5)
        old.amend(6, name="Old site")
    new.save(7, add(EarlierAct(at=day(6), digest="", test_id=repeated.id, test_name="Old site")))
    new.act(10)
    assert [each.record_ids for each in warnings(new, 11, replaces=[repeated, other])] == [(other.id,)]
    repeated.void(12, repeated.id)
    assert codes(new, 13, replaces=[repeated]) == ["replaced-test"]


def test_records_dated_ahead_are_counted_but_not_when_looking_back():
    site = Ledger()
    site.failure(10)
    first = site.failure(10.25)
    message = (
        "1 record is dated in the future and is not counted yet. Check its date and this computer's clock."
    )
    assert warnings(site, 10) == [("future-record", message, (first,))]
    second = site.visit(10.5)
    message = "2 records are dated in the future and are not counted yet. Check their dates and this computer's clock."
    assert warnings(site, 10) == [("future-record", message, (first, second))]
    assert warnings(site, 9, today=10) == []


def test_a_closing_dated_ahead_is_given_in_the_sites_time():
    site = Ledger(zone=EAST)
    site.amend(10.5, closed=10.5)
    message = "The closing is dated 2000-01-11 21:00, in the future, so the test is still running."
    assert (warnings(site, 10), warnings(site, 10.5)) == ([("future-record", message, (site.id,))], [])


def test_an_act_may_be_dated_a_day_ahead_and_no_more():
    site = Ledger()
    act = site.act(5, at=11, number="7")
    message = "Act No. 7 of 2000-01-12 is dated in the future: it vouches for time that has not passed."
    assert (warnings(site, 10), warnings(site, 10 - MINUTE)) == ([], [("future-record", message, (act,))])


def test_a_clock_that_is_a_day_ahead_is_told_of_with_its_latest_date():
    site = Ledger(zone=EAST)
    site.visit(1, on=11 - MINUTE)
    first = site.failure(2, on=11, by="owner")
    advice = "in the future. Either that clock or this computer's is wrong."
    message = f"1 record was entered by owner on a clock that read 2000-01-12, {advice}"
    assert warnings(site, 10) == [("clock-ahead", message, (first,))]
    second = site.failure(3, on=20.75)
    site.void(12, first)
    message = f"2 records were entered by contractor, owner on a clock that read 2000-01-22, {advice}"
    assert warnings(site, 10) == [("clock-ahead", message, (first, second))]


def test_only_voided_tests_that_had_an_act_are_told_of_beside_a_list(journal):
    sites = {name: Ledger(name=name) for name in ("North mill", "South mill", "No act", "Running")}
    for name, site in sites.items():
        if name != "No act":
            site.act(5)
        if name != "Running":
            site.void(6, site.id)
        journal.receive([each for entry in site.log.entries.values() for each in entry.revisions])
    north, south = (withdrawal_message(sites[name].log) for name in ("North mill", "South mill"))
    assert (voided_test_warnings(journal), voided_test_warnings(journal, "SOUTH")) == (
        [north, south],
        [south],
    )
