"""Which hours count as operating time, and where each failure lies in them."""

import pytest

from fieldlog.records.logged import Failure
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.verdict.measurement import InstallationRun
from fieldlog.verdict.operating import operating_time
from tests.support import failure, pause
from tests.verdict.sites import SECOND, second_installation, status


def test_each_installation_has_its_own_outages_pauses_and_failures():
    result = status(
        "2024-01-11",
        second_installation("2024-01-06"),
        failure("2024-01-02", restored="2024-01-03", excluded="external"),
        failure("2024-01-07 00:00", restored="2024-01-07 06:00", installation=SECOND),
        pause("2024-01-08 00:00", "2024-01-08 01:00"),
        pause("2024-01-10", installation=SECOND),
    )
    assert result.installations == (
        InstallationRun(FIRST_INSTALLATION, "1", 240 - 24 - 1, failures=0, paused=False, in_test=True),
        InstallationRun(SECOND, "B", 120 - 6 - 1 - 24, failures=1, paused=True, in_test=True),
    )


@pytest.mark.parametrize(
    ("time", "hours", "in_test"),
    [
        ("2024-01-04", 0, False),
        ("2024-01-05", 0, True),
        ("2024-01-06", 24, True),
        ("2024-01-07", 48, False),
        ("2024-01-08", 48, False),
    ],
)
def test_an_installation_is_in_the_test_from_its_start_until_its_end(time, hours, in_test):
    _first, second = status(time, second_installation("2024-01-05", end="2024-01-07")).installations
    assert (second.operating_hours, second.in_test) == (hours, in_test)


@pytest.mark.parametrize(("time", "paused"), [("2024-01-02", True), ("2024-01-03", False)])
def test_a_pause_holds_from_its_start_until_its_end(time, paused):
    result = status(time, pause("2024-01-02", "2024-01-03"))
    assert (result.operating_hours, result.paused) == (24, paused)


def test_the_calendar_clock_deducts_only_pauses_unless_uptime_is_asked_for():
    records = failure("2024-01-02", restored="2024-01-04"), pause("2024-01-05", "2024-01-06")
    result = status("2024-01-11", *records, clock="calendar")
    uptime = operating_time(result.log, result.log.of(Failure), result.at, always_uptime=True)
    assert (result.operating_hours, uptime.hours_at(result.at)) == (240 - 24, 240 - 24 - 48)


def test_one_installations_clock_can_be_read_alone():
    result = status("2024-01-11", second_installation("2024-01-06"))
    both = operating_time(result.log, [], result.at)
    second = both.alone(both.runs[1])
    assert (both.hours_at(result.at), second.hours_at(result.at)) == (360, 120)
    assert (second.runs, list(second.spans)) == (both.runs[1:], [SECOND])


def test_an_excluded_failure_has_a_place_on_the_plot_and_no_number():
    result = status(
        "2024-01-11",
        failure("2024-01-02", restored="2024-01-03"),
        failure("2024-01-04", excluded="personnel"),
        failure(detected="2024-01-05"),
    )
    places = [(point.number, point.operating_hours, point.r) for point in result.points]
    assert places == [(1, 24, 1), (None, 48, 2), (2, 72, 3)]


@pytest.mark.parametrize(
    ("time", "delays", "is_open"),
    [
        ("2024-01-02 00:00", (0, None, None, None), True),
        ("2024-01-02 03:00", (0, 3, None, None), True),
        ("2024-01-02 08:00", (0, 3, 5, 8), False),
    ],
)
def test_a_delay_is_known_once_it_has_ended(time, delays, is_open):
    stages = {"reported": "2024-01-02 00:00", "arrived": "2024-01-02 03:00", "restored": "2024-01-02 08:00"}
    (point,) = status(time, failure("2024-01-02 00:00", **stages)).points
    assert (point.request_hours, point.arrival_hours, point.repair_hours, point.restoration_hours) == delays
    assert point.is_open is is_open


def test_times_that_a_merge_left_out_of_order_give_no_delay():
    (point,) = status("2024-01-11", failure("2024-01-03", reported="2024-01-02")).points
    assert point.request_hours is None


def test_a_failure_with_no_repair_is_open_unless_it_is_known_only_by_its_hours():
    result = status("2024-01-11", failure("2024-01-02", no_downtime=True), failure("2024-01-03"))
    assert ([point.number for point in result.open_repairs], result.operating_hours) == ([2], 240)
