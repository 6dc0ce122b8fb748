"""Which act is in force, and which edits concern it. Times are days from the start."""

import pytest

from fieldlog.changes.acts import (
    act_name,
    act_verdict,
    acts_in_order,
    concerning,
    edits_not_seen_by_act,
    last_act,
    successive_acts,
)
from fieldlog.records.changes import add
from fieldlog.records.paperwork import Details, details_id
from tests.reservations.ledger import MINUTE, Ledger, day


def ids(entries):
    return [entry.id for entry in entries]


def unseen(site):
    return edits_not_seen_by_act(site.log, last_act(site.log))


def told(edits):
    return [(edit.entry.id, edit.action) for edit in edits]


def test_an_act_that_covers_more_is_in_force_though_its_clock_was_behind():
    site = Ledger()
    first = site.act(20)
    site.failure(5)
    second = site.act(10)
    assert ids(successive_acts(site.log)) == [first, second]
    assert last_act(site.log).id == second


def test_acts_of_the_same_records_go_by_their_time_and_then_by_when_they_were_printed():
    site = Ledger()
    last, reprinted, first = site.act(20), site.act(40, at=10), site.act(30, at=10)
    assert ids(acts_in_order(site.log)) == [first, reprinted, last]


@pytest.mark.parametrize(("dated", "in_force"), [(11, True), (11 + MINUTE, False)])
def test_an_act_dated_over_a_day_ahead_gives_way_to_one_of_today(set_clock, dated, in_force):
    set_clock(day(10))
    site = Ledger()
    ahead, today = site.act(dated), site.act(10)
    assert last_act(site.log).id == (ahead if in_force else today)


@pytest.mark.parametrize(
    ("printed", "at", "in_force"),
    [(25, 15, False), (20, 15, False), (25, 20 - 2 * MINUTE, False), (25, 20 - MINUTE, True)],
)
def test_an_act_printed_for_an_earlier_time_does_not_replace_the_one_in_force(printed, at, in_force):
    site = Ledger()
    earlier = [site.act(5), site.act(10), site.act(20)]
    site.failure(1)
    backdated = site.act(printed, at=at)
    assert ids(successive_acts(site.log)) == earlier + [backdated] * in_force


def test_an_act_dated_at_the_closing_shows_as_much_as_any_later_one():
    site = Ledger()
    site.amend(35, closed=35)
    site.act(40)
    site.visit(1, on=45)
    at_closing = site.act(50, at=35)
    assert last_act(site.log).id == at_closing


def test_an_act_is_named_by_its_number_or_its_id_and_by_the_sites_date():
    site = Ledger(zone="Asia/Tokyo")
    plain, numbered = site.act(1.75), site.act(40.75, number="7\nbis", reserved=True)
    acts = site.log.entries
    assert act_name(acts[plain], site.log) == f"{plain[-6:]} of 2000-01-03"
    assert act_name(acts[numbered], site.log) == "No. 7 bis of 2000-02-11"
    assert act_verdict(acts[numbered].record) == "conforms, with reservations"


def test_an_act_has_seen_the_whole_history_of_its_records_and_nothing_later():
    site = Ledger()
    twice, once = site.failure(1), site.failure(2)
    site.edit(3, twice, element="cable")
    assert len(unseen(site)) == 4
    site.act(10)
    assert unseen(site) == []
    site.void(11, once)
    later = site.failure(12)
    assert told(unseen(site)) == [(once, "voided"), (later, "added")]


def test_only_evidence_about_the_time_up_to_the_act_concerns_it():
    site = Ledger()
    site.act(10)
    site.save(11, add(Details(chair="Ivanova"), details_id(site.id)))
    site.failure(10 + MINUTE, on=12)
    on_the_dot = site.failure(10, on=12)
    assert told(concerning(unseen(site), day(10))) == [(on_the_dot, "added")]


def test_finishing_a_repair_that_was_open_concerns_the_act_only_when_asked():
    site = Ledger()
    broken = site.failure(5, restored=None)
    site.act(10)
    site.edit(12, broken, restored=12)
    site.save(12, add(Details(chair="Ivanova"), details_id(site.id)))
    site.failure(13)
    assert told(concerning(unseen(site), day(10))) == []
    assert told(concerning(unseen(site), day(10), later_stages=True)) == [(broken, "completed")]


def test_what_is_logged_as_now_in_the_minute_of_the_act_is_taken_to_follow_it():
    site, issued = Ledger(), 10 + MINUTE / 2
    broken, mistaken = site.failure(5, restored=None), site.failure(10)
    site.act(issued)
    site.edit(issued, broken, restored=10)
    site.failure(10, on=issued)
    site.void(issued, mistaken)
    a_minute_old = site.failure(issued - MINUTE, on=issued)
    on_a_slow_clock = site.failure(9)
    assert told(concerning(unseen(site), day(issued))) == [
        (mistaken, "voided"),
        (a_minute_old, "added"),
        (on_a_slow_clock, "added"),
    ]
