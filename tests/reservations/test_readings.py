"""Each reading on a small log. One R is 10 days: with L failures the test accepts on day 30 + 10·L."""

import pytest

from fieldlog.records.changes import add, void
from fieldlog.records.duplicates import Pairing
from fieldlog.records.logged import FalseAlarm
from fieldlog.records.settings import Installation
from tests.reservations.honest_sites import tally
from tests.reservations.ledger import ROUND, Ledger, day


def heard(ledger, on):
    """Returns the open reservations just after a visit."""
    ledger.visit(on, "other")
    return ledger.codes(on)


def add_installation(ledger, on, start=0, name="B"):
    return ledger.save(on, add(Installation(name=name, start=day(start))))


def test_silence_ends_with_a_word_from_the_time_of_the_acceptance():
    site = Ledger()
    site.visit(29)
    assert (site.codes(29.5), site.codes(31)) == ([], ["silence"])
    assert site.reservation(31).outcome.decision == "continue"
    site.save(32, add(FalseAlarm(time=day(30))))
    assert (site.codes(32), site.status(32).last_heard) == ([], day(30))


def test_the_last_word_of_a_failure_is_its_latest_time_so_far():
    site = Ledger()
    site.failure(1, reported=2, arrived=3, restored=9)
    assert [site.status(on).last_heard for on in (0.5, 2.5, 5, 10)] == [None, day(2), day(3), day(9)]


def test_a_spares_order_a_voided_visit_and_a_closing_are_no_word():
    site = Ledger()
    site.part(35, movement="order")
    site.void(35, site.visit(35))
    site.amend(36, closed=36)
    assert (site.codes(37), site.status(37).last_heard) == (["silence"], None)


def test_each_installation_is_heard_from_by_itself():
    site = Ledger()
    second = add_installation(site, 0)
    site.visit(20, installation="first")
    assert "from “B” since 2000-01-01" in site.reservation(20).finding
    site.visit(20, installation=second)
    assert site.codes(20) == []


def test_a_running_test_is_silent_after_100_days_pauses_aside():
    site = Ledger(mttf=1e6)
    site.visit(10)
    site.pause(20, 50)
    assert [site.status(on).silent for on in (139.9, 140)] == [False, True]
    site.amend(150, closed=150)
    assert not site.status(151).silent


@pytest.mark.parametrize(
    ("first", "amended"),
    [
        ({"mttf": 2400}, {"mttf": 240}),
        ({"plan": ROUND.model_copy(update={"r0": 30.0})}, {"plan": ROUND}),
        ({"max_restoration": 1}, {"max_restoration": None}),
        ({"max_restoration": 1}, {"not_counted": "Mains"}),
        ({}, {"max_restoration": 1}),  # a customer can edit too
    ],
)
def test_each_term_is_read_as_first_saved(first, amended):
    site = Ledger(**first)
    site.failure(5, restored=6, element="mains")
    site.amend(7, **amended)
    assert heard(site, 45) == ["terms"]


def test_an_amendment_that_changes_no_outcome_is_no_reservation():
    site = Ledger()
    site.amend(1, mttf=250, name="Depot")
    assert heard(site, 45) == []


def test_a_start_moved_back_is_read_without_the_failures_that_it_let_in():
    site = Ledger()
    site.amend(1, start=-20)
    site.failure(-1, on=1)
    assert heard(site, 25) == ["terms"]
    assert heard(site, 35) == []


@pytest.mark.parametrize(
    ("on", "after_a_visit", "codes"), [(2, False, []), (2, True, ["terms"]), (8, False, ["terms"])]
)
def test_an_installation_is_first_saved_only_while_the_test_is_being_set_up(on, after_a_visit, codes):
    site = Ledger()
    site.part(0, 4, "kit", threshold=1)
    if after_a_visit:
        site.visit(1)
    add_installation(site, on)
    assert heard(site, 20) == codes


def test_an_installation_withdrawn_afterwards_is_read_as_still_in_the_test():
    site = Ledger(max_maintenance_period=480)
    second = add_installation(site, 0)
    site.edit(10, second, end=10)
    for when in (20, 40, 60):
        site.visit(when, installation="first")
    assert site.codes(70) == ["terms"]


@pytest.mark.parametrize(("not_counted", "codes"), [("", ["exclusions"]), ("siren; MAINS", [])])
def test_excluded_failures_count_unless_the_terms_leave_their_element_uncounted(not_counted, codes):
    site = Ledger(not_counted=not_counted)
    site.failure(5, element="Mains", excluded="external")
    assert heard(site, 35) == codes


def test_an_uncounted_elements_failure_is_shown_and_its_outage_deducted():
    site = Ledger(not_counted="Mains", max_restoration=1)
    site.failure(5, restored=7, element="mains")
    status = site.status(35)
    assert (status.failures, status.excluded, status.operating_hours, status.verdict) == (
        0,
        1,
        33 * 24,
        "conforms",
    )


def test_excluding_a_failure_later_is_one_reservation_and_not_two():
    site = Ledger()
    site.edit(10, site.failure(5), excluded="external")
    assert heard(site, 35) == ["exclusions"]


@pytest.mark.parametrize(
    ("on", "by", "act", "codes"),
    [
        (6, "contractor", None, []),
        (6.01, "contractor", None, ["corrections"]),
        (5.5, "someone else", None, ["corrections"]),
        (5.5, "contractor", 5.2, ["corrections"]),
    ],
)
def test_only_ones_own_slip_mended_within_a_day_and_before_an_act_is_no_correction(on, by, act, codes):
    site = Ledger()
    site.act(1)
    failure = site.failure(5)
    if act:
        site.act(act)
    site.void(on, failure, by=by)
    site.act(7)
    assert heard(site, 35) == codes


def test_the_day_of_grace_runs_from_when_that_value_was_given():
    site = Ledger(max_restoration=24)
    failure = site.failure(5, restored=None)
    site.edit(10, failure, restored=9)
    site.edit(10.5, failure, restored=5.5)
    assert heard(site, 45) == []
    site.edit(11.4, failure, restored=8)  # within a day of the last change, but not of the first
    assert (site.status(45).verdict, site.codes(45)) == ("fails", ["corrections"])


def test_a_correction_is_undone_without_the_blanks_that_were_filled_after_it():
    site = Ledger(max_restoration=24)
    failure = site.failure(5, reported=None, arrived=None, restored=None)
    site.edit(9, failure, occurred=8)
    site.edit(9, failure, restored=8.5, cause="dust")
    assert heard(site, 45) == ["corrections"]
    reservation = site.reservation(45)
    assert reservation.outcome.verdict == "fails"
    assert [ground.edit.revision.values.keys() for ground in reservation.grounds] == [{"occurred"}]


def test_naming_an_uncounted_element_afterwards_is_a_correction():
    site = Ledger(not_counted="Mains")
    site.edit(9, site.failure(5), element="Mains")
    assert heard(site, 35) == ["corrections"]


def test_a_voiding_that_was_taken_back_is_no_correction():
    site = Ledger()
    failure = site.failure(5)
    site.void(8, failure)
    site.void(12, failure, voided=False)
    assert heard(site, 35) == []


def test_a_ruled_duplicate_stays_voided_while_its_twin_stands():
    site = Ledger()
    kept, twin = site.failure(5), site.failure(5, by="someone else")
    site.save(9, add(Pairing(kept=kept, other=twin, same=True)), void(site.log.entries[twin], "twice"))
    assert heard(site, 45) == []
    site.void(46, kept)
    assert site.reservation(46).record_ids == (kept, twin)


def test_a_pause_that_covers_missing_maintenance_is_a_reservation():
    site = Ledger(max_maintenance_period=960)
    pause = site.pause(10, 50)
    site.visit(75)
    assert (site.status(75).verdict, site.reservation(75).record_ids) == ("conforms", (pause,))


@pytest.mark.parametrize(
    ("time", "more", "codes"),
    [
        (6, {}, []),
        (7.9, {}, []),  # logged the next day
        (8.1, {}, ["replacements"]),
        (3.9, {}, ["replacements"]),
        (6, {"quantity": 2}, ["replacements"]),
        (20, {"planned": "yes"}, []),
        (20, {"element": "Battery"}, []),  # uncounted
        (20, {"movement": "receipt"}, []),
    ],
)
def test_a_part_belongs_to_a_failure_that_was_open_then(time, more, codes):
    site = Ledger(not_counted="Battery")
    site.failure(5, restored=7)
    site.part(time, **more)
    assert heard(site, 45) == codes


def test_each_failure_explains_one_part():
    site = Ledger()
    long, _short = site.failure(5, restored=15), site.failure(6, restored=7)
    site.part(6)
    site.part(14)
    assert heard(site, 65) == []
    site.part(15, used_for=long)
    assert site.codes(65) == ["replacements"]


def test_marking_a_part_as_planned_afterwards_is_a_correction():
    site = Ledger()
    site.edit(20, site.part(5), planned="yes")
    assert heard(site, 35) == ["corrections"]


@pytest.mark.parametrize(
    ("failure", "part", "codes"), [(5, None, ["replacements"]), (20, None, []), (5, 20, [])]
)
def test_a_repair_visit_needs_an_open_failure_or_a_part(failure, part, codes):
    site = Ledger()
    site.failure(failure)
    visit = site.visit(20, "repair")
    if part:
        site.part(part, used_for=visit, planned="yes")
    assert heard(site, 45) == codes


def test_a_missing_arrival_is_the_end_of_the_repair():
    site = Ledger(max_arrival=24, clock="calendar")
    site.failure(5)
    slow = site.failure(15, arrived=None, restored=20)
    assert (heard(site, 55), site.reservation(55).record_ids) == (["blanks"], (slow,))
    site.edit(56, slow, arrived=15.5)
    assert site.codes(56) == []


@pytest.mark.parametrize(("found", "codes"), [(25.1, ["blanks"]), (25.4, [])])
def test_failures_found_at_a_visit_date_from_the_visit_before(found, codes):
    site = Ledger()
    site.visit(5)
    site.visit(25)
    for _each in range(3):
        site.failure(None, detected=found, reported=found, arrived=found, restored=found)
    assert heard(site, 65) == codes


@pytest.mark.parametrize(("entered", "codes"), [(27, []), (27.1, ["late-visits"])])
def test_maintenance_entered_over_a_week_late_is_other_work(entered, codes):
    site = Ledger(max_maintenance_period=480)
    site.visit(20, on=entered)
    site.visit(40)
    assert site.codes(40) == codes


@pytest.mark.parametrize(("on", "codes"), [(65, []), (65.1, ["missed-visits"])])
def test_a_gap_of_over_one_and_a_half_limits_is_a_reservation_even_while_it_runs(on, codes):
    site = Ledger(max_maintenance_period=480)
    for when in (10, 20, 30, 35):
        site.visit(when)
    assert (site.status(on).verdict, site.codes(on)) == ("conforms", codes)


@pytest.mark.parametrize(("count", "codes"), [(5, []), (6, ["later-failures"])])
def test_later_failures_are_a_reservation_from_the_reject_line(count, codes):
    site = Ledger()
    for _each in range(count):
        site.failure(40)
    assert site.codes(100) == codes


def test_doubts_that_change_nothing_alone_are_weighed_together():
    site = Ledger()
    excluded, voided, part = site.failure(5, excluded="external"), site.failure(10), site.part(15)
    site.void(20, voided)
    assert heard(site, 55) == ["combined"]
    assert site.reservation(55).record_ids == (excluded, voided, part)
    assert heard(site, 60) == []


def test_a_failed_test_has_no_reservation_that_could_only_make_it_worse():
    site = Ledger()
    for when in (1, 2, 3):
        site.failure(when)
    site.failure(4, excluded="external")
    assert (site.status(200).verdict, site.codes(200)) == ("fails", [])


def test_an_agreement_covers_the_records_that_its_author_had():
    site = Ledger()
    first = site.failure(5, excluded="external", restored=None)
    site.visit(35)
    agreement = site.agree(35)
    site.edit(36, first, restored=6)
    status = site.status(36)
    assert (status.verdict_text, status.reservations[0].agreed.entry.id) == ("conforms", agreement)
    site.failure(8, excluded="external", on=36)
    assert (site.status(36).verdict_text, site.codes(36)) == ("conforms, with reservations", ["exclusions"])
    second = site.agree(37, "exclusions")
    assert site.codes(37) == []
    site.void(38, second)
    assert site.codes(38) == ["exclusions"]


def test_under_one_in_twenty_honest_acceptances_has_a_reservation_other_than_exclusions():
    counts = tally(150)
    assert counts["accepted"] > 100 and counts["exclusions"] > 50
    assert counts["any but exclusions"] < 0.05 * counts["accepted"]


def test_one_more_failure_does_not_remove_the_doubt_about_later_ones():
    site = Ledger()
    for on in [40] * 6 + [300]:
        site.failure(on)
    assert site.codes(301) == ["later-failures"]


@pytest.mark.parametrize(("ordered", "codes"), [(12, []), (12.1, ["late-orders"])])
def test_an_order_placed_after_the_limit_does_not_restart_the_wait(ordered, codes):
    site = Ledger(max_supply=240)
    site.part(0, 2, "kit", threshold=1)
    site.part(2, 1, "withdrawal", planned="yes")
    site.part(ordered, 1, "order")
    site.part(13, 1, "receipt")
    assert (heard(site, 45), site.status(45).verdict) == (codes, "conforms")


def test_a_wait_that_a_new_kit_left_unfinished_is_a_task():
    site = Ledger(max_supply=240)
    site.part(0, 2, "kit", threshold=1)
    site.part(2, 1, "withdrawal", planned="yes")
    site.part(3, 5, "kit", threshold=1)
    assert [(task.step, task.since, task.quantity) for task in site.status(4).todo] == [
        ("receipt", day(2), 4)
    ]


def test_an_uncounted_failure_explains_no_counted_part():
    site = Ledger(not_counted="Mains")
    site.part(5, used_for=site.failure(5, element="Mains"))
    assert heard(site, 35) == ["replacements"]


def test_the_way_out_of_silence_suits_a_closed_test():
    site = Ledger()
    assert site.reservation(35).sentence.endswith("Log a visit, or sync.")
    site.amend(36, closed=36)
    assert site.reservation(37).sentence.endswith("before the closing.")


def test_a_failure_moved_to_cover_a_part_leaves_that_part_unexplained():
    site = Ledger()
    failed = site.failure(5)
    site.part(15)
    site.edit(20, failed, occurred=15, reported=15, arrived=15, restored=15)
    assert heard(site, 45) == ["corrections"]


def test_silence_after_the_acceptance_does_not_make_up_for_an_exclusion():
    site = Ledger()
    site.failure(5, excluded="external")
    site.visit(35)
    assert (site.codes(36), site.codes(55), heard(site, 55)) == (["exclusions"], ["combined"], [])


def test_a_missing_report_is_the_arrival_where_only_the_request_has_a_limit():
    site = Ledger(max_detection=24, clock="calendar")
    site.failure(5)
    site.failure(10, reported=None, arrived=20, restored=20)
    assert heard(site, 60) == ["blanks"]


def test_a_visit_moved_back_is_late_by_its_present_date():
    site = Ledger(max_maintenance_period=720)
    site.edit(30, site.visit(30), arrived=20)
    site.visit(45, "other")
    assert [each.detail for each in site.reservation(45).grounds] == ["days late: 10"]


@pytest.mark.parametrize(("kept", "codes"), [("earlier", []), ("later", ["corrections"])])
def test_keeping_the_later_of_two_twins_corrects_the_earlier(kept, codes):
    site = Ledger(max_restoration=24)
    repaired = {"earlier": 9, "later": 9} | {kept: 5.5}
    twins = {
        name: site.failure(5, restored=repaired[name], on=on) for name, on in (("earlier", 9), ("later", 44))
    }
    (other,) = (key for name, key in twins.items() if name != kept)
    site.save(
        44, add(Pairing(kept=twins[kept], other=other, same=True)), void(site.log.entries[other], "twice")
    )
    assert heard(site, 50) == codes


def test_an_agreed_gap_is_in_doubt_again_once_it_has_gone_on_for_a_week():
    site = Ledger(max_maintenance_period=480)
    for when in range(1, 5):
        site.visit(when)
    site.visit(35, "other")
    site.agree(35, "missed-visits")
    assert (site.codes(41.9), site.codes(42.1)) == ([], ["missed-visits"])


def test_an_agreed_silence_does_not_stretch_to_cover_failures_that_come_to_light():
    site = Ledger()
    site.visit(29)
    site.agree(31, "silence")
    assert site.codes(90) == []
    site.failure(15, on=90)
    assert site.codes(90) == ["silence"]
