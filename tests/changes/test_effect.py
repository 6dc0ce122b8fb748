"""What edits did to the result. Times are days: a faultless test is accepted on day 30, and each failure adds 10."""

import pytest

from fieldlog.changes.effect import effect_of, effects_in_turn
from fieldlog.changes.selection import added_to, saves
from fieldlog.records.history import edits_of
from tests.reservations.ledger import Ledger, day


def test_an_effect_compares_the_result_with_and_without_the_edits():
    site = Ledger()
    earlier = site.log
    site.failure(5)
    edits, result = added_to(earlier, site.log), site.status(35)

    effect = effect_of(edits, result)
    assert (effect.before.at, effect.before.verdict, effect.after.verdict) == (day(35), "conforms", "pending")
    assert effect.moves_verdict
    assert not effect_of(edits, site.status(45)).moves_verdict
    assert effect_of(edits, result, since=day(4)).before.operating_hours == 96


def test_starting_the_test_has_no_effect_to_tell():
    site = Ledger()
    assert effect_of(edits_of(site.log.settings_entry), site.status(1)) is None


def test_each_save_starts_where_the_last_one_ended():
    site = Ledger()
    earlier = site.log
    first = site.failure(5)
    site.failure(15)
    site.void(20, first)
    effects = effects_in_turn(saves(site.log, added_to(earlier, site.log)), site.status(35))
    assert [(each.before.failures, each.after.failures) for each in effects] == [(0, 1), (1, 2), (2, 1)]


def test_the_last_save_ends_at_the_result_itself_with_its_reservations():
    site = Ledger()
    earlier = site.log
    site.visit(1)
    (effect,) = effects_in_turn(saves(site.log, added_to(earlier, site.log)), site.status(35))
    assert effect.after.verdict_text == "conforms, with reservations"


@pytest.mark.parametrize(("count", "failure_at"), [(20, 19), (21, 20), (25, 20), (25, 21), (25, 24), (25, 3)])
def test_of_a_long_list_the_first_twenty_are_measured_and_the_one_that_moves_the_verdict(count, failure_at):
    site = Ledger()
    earlier = site.log
    for index in range(count):
        (site.failure if index == failure_at else site.visit)(index + 1)
    effects = effects_in_turn(saves(site.log, added_to(earlier, site.log)), site.status(35))
    assert {index for index, each in enumerate(effects) if each} == {*range(20), failure_at}
    assert [index for index, each in enumerate(effects) if each and each.moves_verdict] == [failure_at]


def test_a_move_among_the_first_twenty_does_not_hide_a_later_one():
    site = Ledger()
    earlier = site.log
    for on in range(1, 20):
        site.visit(on)
    failure = site.failure(20)
    site.visit(21)
    site.void(22, failure)
    effects = effects_in_turn(saves(site.log, added_to(earlier, site.log)), site.status(35))
    assert [each and each.after.verdict for each in effects[19:]] == ["pending", None, "conforms"]
