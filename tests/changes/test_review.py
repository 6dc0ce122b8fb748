"""What followed an act. Times are days: a faultless test is accepted on day 30, and each failure adds 10."""

import pytest

from fieldlog.changes.review import late_entries, review, reviews
from fieldlog.records.logged import Movement, Work
from fieldlog.verdict.measure import measure
from tests.reservations.ledger import MINUTE, Ledger, day


def reviewed(site, on):
    return review(measure(site.log, day(on)))


def records(edits):
    return [edit.entry.id for edit in edits]


def late(site, on):
    return [records(save.edits) for save in late_entries(measure(site.log, day(on)))]


def test_a_test_with_no_act_has_no_review():
    result = Ledger().status(35)
    assert (review(result), reviews(result)) == (None, [])


def test_a_failure_entered_after_the_act_overturns_it():
    site = Ledger()
    act = site.act(35)
    forgotten = site.failure(5, on=36)
    found = reviewed(site, 37)
    assert (found.act.id, found.verdict, found.verdict_changed, found.restated) == (
        act,
        "pending",
        True,
        None,
    )
    assert records(found.edits) == [forgotten]
    assert (found.effect.before.verdict, found.effect.after.verdict) == ("conforms", "pending")
    assert [effect.moves_verdict for _save, effect in found.changes] == [True]


def test_ordinary_work_after_the_act_is_not_reviewed():
    site = Ledger()
    site.act(35)
    site.failure(36)
    found = reviewed(site, 37)
    assert (found.verdict_changed, found.edits, found.effect, found.changes) == (False, (), None, [])


def test_looking_back_before_the_act_shows_no_changed_verdict_and_no_edit_about_a_later_time():
    site = Ledger()
    site.act(35)
    earlier = site.failure(5, on=36)
    site.failure(25, on=36)
    found = reviewed(site, 20)
    assert (found.verdict_changed, records(found.edits)) == (False, [earlier])
    assert reviewed(site, 35).verdict_changed


def test_an_act_dated_ahead_is_compared_with_today(set_clock):
    set_clock(day(20))
    site = Ledger()
    site.act(35)
    assert (reviewed(site, 19).verdict_changed, reviewed(site, 20).verdict_changed) == (False, True)


def repaired_after_the_act(act, repaired, **printed):
    """A failure of day 44.5 is open at the act. The limit is a day, and an earlier repair took no time."""
    site = Ledger(max_restoration=24)
    site.failure(5)
    broken = site.failure(44.5, restored=None)
    site.act(act, **printed)
    site.edit(repaired, broken, restored=repaired)
    return site, broken


def test_finishing_a_repair_is_reviewed_only_if_it_overturns_a_final_verdict():
    site, broken = repaired_after_the_act(45, 60)
    found = reviewed(site, 61)
    assert (found.act.record.verdict, found.verdict, records(found.edits)) == ("conforms", "fails", [broken])

    site, _broken = repaired_after_the_act(45, 46)
    found = reviewed(site, 61)
    assert (found.verdict, found.edits) == ("conforms", ())

    site, _broken = repaired_after_the_act(50, 60)
    found = reviewed(site, 61)
    assert (found.act.record.verdict, found.verdict, found.edits) == ("pending", "fails", ())


def test_nobody_is_blamed_for_a_verdict_that_corrected_rules_changed():
    site, _broken = repaired_after_the_act(50, 60, verdict="conforms")
    found = reviewed(site, 61)
    assert (found.restated, found.verdict, found.edits) == ("pending", "fails", ())

    site, _broken = repaired_after_the_act(45, 46, verdict="fails")
    found = reviewed(site, 61)
    assert (found.restated, found.verdict, found.edits) == ("conforms", "conforms", ())


def test_a_further_act_hides_nothing():
    site = Ledger()
    first = site.act(35)
    forgotten = site.failure(5, on=36)
    second = site.act(37, reserved=True)
    site.void(38, forgotten)
    one, two = reviews(measure(site.log, day(39)))
    assert (one.act.id, one.verdict, one.verdict_changed) == (first, "pending", True)
    assert (one.result.at, one.result.failures, one.result.reserved) == (day(37), 1, True)
    assert [edit.action for edit in one.edits] == ["added"]
    assert (two.act.id, two.verdict, two.verdict_changed) == (second, "conforms", True)
    assert [edit.action for edit in two.edits] == ["voided"]


@pytest.mark.parametrize(
    ("second", "seen_on", "changed"), [(25, 40, False), (35, 40, True), (35, 20, True), (35, 19, False)]
)
def test_the_next_act_changes_the_verdict_if_it_has_another_and_the_first_is_in_view(
    second, seen_on, changed
):
    site = Ledger()
    site.act(20)
    site.act(second)
    assert reviews(measure(site.log, day(seen_on)))[0].verdict_changed is changed


def test_an_entry_is_late_after_a_week_unless_it_is_voided_or_out_of_view():
    site = Ledger()
    site.failure(1, on=8)
    first, second = site.visit(2, on=9 + MINUTE), site.visit(20, on=30)
    site.void(31, site.visit(3, on=30))
    assert (late(site, 40), late(site, 10)) == ([[first], [second]], [[first]])


def test_a_late_entry_that_a_review_shows_is_not_listed_again():
    site = Ledger()
    before_the_act = site.visit(1, on=9)
    site.act(10)
    site.visit(2, on=30)
    about_a_later_time = site.visit(11, on=30)
    assert late(site, 40) == [[before_the_act], [about_a_later_time]]


def test_the_kit_that_a_test_is_set_up_with_is_not_late_but_its_past_events_are():
    kit = Movement(time=day(0), movement="kit", element="fuse", quantity=2, threshold=1)
    site = Ledger(on=20, set_up_with=[kit])
    site.amend(21, max_supply=48)
    assert late(site, 40) == []
    added_later = site.part(0, 2, "kit", "cable", threshold=1, on=22)
    assert late(site, 40) == [[added_later]]

    site = Ledger(on=20, set_up_with=[kit, Work(arrived=day(1), kind="other")])
    assert [len(save) for save in late(site, 40)] == [2]
