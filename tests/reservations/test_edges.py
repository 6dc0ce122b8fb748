"""The edges of the rules for parts, repair visits, setting up and the last word. Times are days from the start."""

import pytest

from fieldlog.records.changes import add
from fieldlog.records.logged import Work
from fieldlog.records.repairs import unexplained_parts, unexplained_visits
from fieldlog.records.settings import Installation
from fieldlog.reservations.first_given import amendments, corrections
from fieldlog.reservations.last_word import last_words
from fieldlog.reservations.reading import patched
from fieldlog.reservations.readings import corrected, terms
from tests.reservations.ledger import MINUTE, Ledger, day

# A failure of days 5 to 7 explains what was done from day 4 to day 8.
AROUND_A_FAILURE = [(4 - MINUTE, False), (4, True), (8, True), (8 + MINUTE, False)]


def parts(site, on=50):
    return [(entry.id, count) for entry, count in unexplained_parts(site.log, day(on))]


def visits(site, on=50):
    return [entry.id for entry in unexplained_visits(site.log, day(on))]


@pytest.mark.parametrize(("time", "explained"), AROUND_A_FAILURE)
def test_a_failure_explains_a_part_from_a_day_before_it_to_a_day_after(time, explained):
    site = Ledger()
    site.failure(5, restored=7)
    site.failure(20)
    part = site.part(time)
    assert parts(site) == parts(site, time) == ([] if explained else [(part, 1)])


@pytest.mark.parametrize(("time", "explained"), AROUND_A_FAILURE)
def test_a_failure_explains_a_repair_visit_from_a_day_before_it_to_a_day_after(time, explained):
    site = Ledger()
    site.failure(5, restored=7)
    site.failure(20)
    visit = site.visit(time, "repair")
    assert visits(site) == ([] if explained else [visit])


def test_a_failure_that_is_still_open_explains_a_later_part_and_visit():
    with_part, with_visit = Ledger(), Ledger()
    for site in (with_part, with_visit):
        site.failure(5, restored=None)
    with_part.part(30)
    with_visit.visit(30, "repair")
    assert (parts(with_part), visits(with_visit)) == ([], [])


def test_the_failure_that_took_parts_explains_one_of_them_whenever_it_was():
    site = Ledger()
    part = site.part(20, 4, used_for=site.failure(5))
    assert parts(site) == [(part, 3)]


def test_a_repair_visit_on_the_first_day_needs_a_failure_too():
    site = Ledger()
    visit = site.visit(0.5, "repair")
    assert visits(site) == [visit]


@pytest.mark.parametrize(("fitted", "explained"), [(19, True), (21, True), (21 + MINUTE, False)])
def test_a_repair_visit_is_not_counted_again_beside_a_part_fitted_within_a_day(fitted, explained):
    site = Ledger()
    visit = site.visit(20, "repair")
    site.part(fitted)
    assert visits(site) == ([] if explained else [visit])


def amended(site):
    return [each.edit.entry.id for each in amendments(site.log)]


@pytest.mark.parametrize(("on", "is_amendment"), [(7, False), (7 + MINUTE, True)])
def test_setting_up_lasts_a_week(on, is_amendment):
    site = Ledger()
    second = site.save(on, add(Installation(name="B", start=day(0))))
    assert amended(site) == [second] * is_amendment


def test_an_installation_saved_with_the_test_is_no_amendment():
    assert amended(Ledger(set_up_with=[Installation(name="B", start=day(0))])) == []


def test_an_event_ends_the_setting_up_even_if_it_is_voided():
    site = Ledger()
    site.void(1, site.visit(1))
    second = site.save(2, add(Installation(name="B", start=day(0))))
    assert amended(site) == [second]


def test_an_event_saved_together_with_an_installation_does_not_end_the_setting_up():
    site = Ledger()
    site.save(2, add(Work(arrived=day(1), kind="other")), add(Installation(name="B", start=day(0))))
    assert amended(site) == []


def test_a_voiding_is_a_correction_only_while_it_stands():
    site = Ledger()
    failure = site.failure(5)
    site.void(8, failure)
    assert [each.values for each in corrections(site.log)] == [{"voided": False}]
    site.void(12, failure, voided=False)
    assert list(corrections(site.log)) == []


def test_reading_a_field_differently_does_not_put_a_voided_record_back():
    site = Ledger()
    failure = site.failure(5)
    site.void(5, failure)
    assert patched(site.log, {failure: {"element": "cable"}}).entries[failure].voided


def test_a_stage_is_a_word_from_its_very_moment():
    site = Ledger()
    site.failure(1, reported=2, arrived=3, restored=9)
    assert [last_words(site.log, day(on))["first"].time for on in (1, 2, 9)] == [day(1), day(2), day(9)]


def test_of_two_words_at_one_moment_the_first_stays_the_last_word():
    site = Ledger()
    first, _second = site.visit(5), site.visit(5, "other")
    assert last_words(site.log, day(6))["first"].entry.id == first


def test_an_installations_own_pause_is_not_silence():
    site = Ledger(mttf=1e6)
    site.pause(20, 50, installation="first")
    assert [site.status(on).silent for on in (129, 130)] == [False, True]


def test_a_new_name_is_no_amendment_and_nor_is_a_late_installation_that_was_voided():
    site = Ledger()
    site.amend(1, name="Depot")
    site.void(9, site.save(8, add(Installation(name="B", start=day(0)))))
    late = site.save(10, add(Installation(name="C", start=day(1))))
    assert amended(site) == [late]


def test_voiding_one_of_the_first_installations_is_an_amendment():
    site = Ledger()
    second = site.save(0, add(Installation(name="B", start=day(0))))
    site.void(9, second)
    assert amended(site) == [second]


@pytest.mark.parametrize("when", [0, 20])
def test_on_the_first_terms_a_failure_counts_at_either_end_of_the_time(when):
    site = Ledger(mttf=2400)
    site.amend(1, mttf=240)
    site.failure(when, on=20)
    assert terms(site.status(20)).patches == {site.id: {"mttf": 2400}}


def test_a_voided_part_comes_back_as_one_more_failure_and_the_others_are_left_to_their_own_reading():
    site = Ledger()
    site.part(5)
    site.void(20, site.part(10))
    assert corrected(site.status(35)).replot.added == [day(10)]


def test_a_voided_failure_brings_back_no_part():
    site = Ledger()
    failure = site.failure(5)
    site.part(5)
    site.void(20, failure)
    assert corrected(site.status(35)).replot.added == []


def test_one_long_failure_explains_two_repair_visits_and_no_more():
    site = Ledger()
    site.failure(4, restored=23)
    _looked, _mended, *more = (site.visit(when, "repair") for when in range(5, 23, 3))
    assert visits(site) == more != []
