"""When a test is decided, and what would decide a running one. The lines are in `sites.py`."""

from datetime import UTC, timedelta

import pytest

from fieldlog.records.logged import DeviceCount, FalseAlarm
from fieldlog.verdict.measurement import Decided, Prospect
from tests.support import at, failure, pause, work
from tests.verdict.sites import CONTINUOUS, SECOND, second_installation, status


def test_a_decision_at_a_failure_is_dated_by_that_failure():
    result = status(
        "2024-01-20",
        failure("2024-01-01 06:00"),
        failure("2024-01-01 09:00", excluded="dependent"),
        failure("2024-01-01 12:00"),
        failure("2024-01-01 18:00"),
        failure("2024-01-19"),
    )
    assert (result.decision, result.decided) == ("reject", Decided(3, 18, 0.75, at("2024-01-01 18:00")))
    assert (result.prospect, result.assured) == (None, False)


def test_an_acceptance_between_failures_is_dated_where_the_path_touched_the_line():
    result = status("2024-01-20", failure("2024-01-02", restored="2024-01-03"), plan=CONTINUOUS)
    assert (result.decision, result.decided) == ("accept", Decided(1, 96, 4, at("2024-01-06")))


def test_closing_does_not_move_an_earlier_acceptance():
    result = status("2024-01-20", plan=CONTINUOUS, closed=at("2024-01-10"))
    assert result.decided == Decided(0, 72, 3, at("2024-01-04"))


@pytest.mark.parametrize(
    ("time", "since"),
    [("2024-01-05 23:59", None), ("2024-01-06", "2024-01-06"), ("2024-01-09", "2024-01-06")],
)
def test_a_test_is_assured_once_its_next_failure_could_only_accept(time, since):
    result = status(time, failure("2024-01-02"))
    assert (result.decision, result.assured_since) == ("continue", at(since))
    assert result.prospect.assured_time == at("2024-01-06")


@pytest.mark.parametrize("time", ["2024-01-11", "2024-01-20"])
def test_closing_an_assured_test_accepts_it_from_that_instant(time):
    result = status(time, failure("2024-01-02"), closed=at("2024-01-11"))
    assert result.decided == Decided(1, 240, 10, at("2024-01-11"), assured_time=at("2024-01-06"))


def test_a_status_from_before_the_closing_does_not_know_of_it():
    result = status("2024-01-10", failure("2024-01-02"), closed=at("2024-01-11"))
    assert (result.decision, result.assured, result.r) == ("continue", True, 9)


def test_what_a_sync_brings_from_after_the_closing_is_left_out():
    late = *[failure("2024-01-03")] * 5, FalseAlarm(time=at("2024-01-03"))
    result = status("2024-01-20", *late, closed=at("2024-01-02"))
    assert (result.decision, result.points, result.false_alarms) == ("continue", (), ())
    assert (result.operating_hours, result.prospect) == (24, None)


def test_the_prospect_under_each_rule():
    waiting = status("2024-01-03", failure("2024-01-02"))
    assert waiting.prospect == Prospect(3, None, None, assured_r=5, assured_time=at("2024-01-06"))
    continuous = status("2024-01-03", failure("2024-01-02"), plan=CONTINUOUS)
    assert continuous.prospect == Prospect(3, 4, at("2024-01-05"), assured_r=None, assured_time=None)


@pytest.mark.parametrize(
    ("records", "accepts"),
    [
        ([second_installation()], "2024-01-02 12:00"),
        ([second_installation(end="2024-01-02")], "2024-01-03"),
        ([second_installation(), pause("2024-01-02", installation=SECOND)], "2024-01-03"),
        ([second_installation(), pause("2024-01-02")], None),
    ],
)
def test_the_last_24_hours_are_shared_by_the_installations_that_are_running(records, accepts):
    assert status("2024-01-02", *records, plan=CONTINUOUS).prospect.accept_time == at(accepts)


@pytest.mark.parametrize(("mttf", "is_dated"), [(2_922_000, True), (2_922_001, False)])
def test_an_acceptance_more_than_a_thousand_years_away_has_no_date(mttf, is_dated):
    result = status("2024-01-01", plan=CONTINUOUS, mttf=mttf)
    assert (result.prospect.accept_time is not None) == is_dated


def test_a_status_lists_only_the_works_and_false_alarms_up_to_its_time():
    records = [work("2024-01-02"), FalseAlarm(time=at("2024-01-02"))]
    later = [work("2024-01-04"), FalseAlarm(time=at("2024-01-04"))]
    result = status("2024-01-03", *records, *later)
    assert [entry.record for entry in (*result.works, *result.false_alarms)] == records


def test_false_alarms_are_given_for_100_detectors_and_a_year():
    records = DeviceCount(element="Smoke detector", count=50), *[FalseAlarm(time=at("2024-01-02"))] * 3
    half_a_year = at("2024-01-01").astimezone(UTC) + timedelta(hours=8766 / 2)
    assert status(half_a_year, *records).false_alarm_rate == 12
    assert status("2024-01-01", *records).false_alarm_rate is None
