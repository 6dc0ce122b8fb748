"""What `changes` lists. Times are days: a faultless test is accepted on day 30, and each failure adds 10."""

from dataclasses import replace

from fieldlog.changes.listing import changes_in, changes_under, withdrawals
from fieldlog.changes.review import review
from tests.reservations.ledger import Ledger, day


def rows(listed):
    """Each row's test, its day, whether it concerns an act, and whether it moved the verdict."""
    return [
        (row.log.id, row.save.written, row.before_act, row.effect and row.effect.moves_verdict)
        for row in listed
    ]


def test_with_no_act_everything_is_listed_or_all_since_a_time():
    site = Ledger()
    site.failure(5)
    started, failed = (site.id, day(0), False, None), (site.id, day(5), False, None)
    assert rows(changes_in(site.log, None)) == [started, failed]
    assert rows(changes_in(site.log, None, day(5))) == [failed]
    assert changes_under(None) == []


def test_after_an_act_the_edits_about_its_time_are_marked_and_have_effects():
    site = Ledger()
    site.visit(1)
    site.act(35)
    site.failure(5, on=36)
    site.visit(37)
    found = review(site.status(38))
    forgotten, ordinary = (site.id, day(36), True, True), (site.id, day(37), False, None)
    assert rows(changes_in(site.log, found)) == [forgotten, ordinary]
    assert rows(changes_in(site.log, found, day(37))) == [ordinary]
    assert rows(changes_under(found)) == [forgotten]


def test_a_voided_test_with_no_act_lists_only_its_voiding():
    site = Ledger()
    site.failure(5)
    site.void(6, site.id)
    assert rows(changes_in(site.log, None)) == [(site.id, day(6), False, None)]


def test_a_test_lists_the_withdrawal_of_each_one_that_it_replaced():
    voided, renamed = Ledger(), Ledger()
    voided.act(5)
    voided.void(6, voided.id)
    renamed.amend(7, name="Old site")
    renamed.amend(8, max_supply=48)
    log = replace(Ledger().log, replaced=(voided.log, renamed.log))
    both = [(voided.id, day(6), True, None), (renamed.id, day(7), False, None)]
    assert (rows(withdrawals(log)), rows(withdrawals(log, day(7)))) == (both, both[1:])
