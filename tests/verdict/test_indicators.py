"""The five indicators, the spares, and what they do to the verdict."""

import pytest

from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.verdict.measurement import Spare
from tests.support import at, failure, movement, work
from tests.verdict.sites import CONTINUOUS, SECOND, second_installation, status


def figures(result, key):
    indicator = result.indicators[key]
    return indicator.mean, indicator.worst, indicator.count


def test_each_delay_is_a_mean_over_the_counted_failures_that_have_both_times():
    result = status(
        "2024-01-20",
        failure("2024-01-02 00:00", reported="2024-01-02 01:00", arrived="2024-01-02 05:00", restored="2024-01-02 06:00"),
        failure("2024-01-03 00:00", reported="2024-01-03 03:00", arrived="2024-01-03 11:00", restored="2024-01-03 15:00"),
        failure("2024-01-04 00:00", restored="2024-01-04 03:00"),
        failure("2024-01-05", reported="2024-01-06", arrived="2024-01-08", restored="2024-01-11", excluded="external"),
    )  # fmt: skip
    assert figures(result, "detection") == (2, 3, 2)
    assert figures(result, "arrival") == (6, 8, 2)
    assert figures(result, "restoration") == (8, 15, 3)
    assert figures(result, "supply") == (None, None, 0)
    assert [indicator.ok for indicator in result.indicators.values()] == [None] * 5


@pytest.mark.parametrize(("limit", "ok", "verdict"), [(6, True, "conforms"), (5.99, False, "fails")])
def test_a_mean_may_equal_its_limit(limit, ok, verdict):
    repaired = failure("2024-01-02 00:00", restored="2024-01-02 06:00")
    result = status("2024-01-20", repaired, plan=CONTINUOUS, max_restoration=limit)
    restoration = result.indicators["restoration"]
    assert (restoration.limit, restoration.ok, result.verdict) == (limit, ok, verdict)


def test_binary_rounding_does_not_put_a_mean_over_its_limit():
    result = status(
        "2024-01-04",
        failure("2024-01-02 00:00", reported="2024-01-02 00:06"),
        failure("2024-01-03 00:00", reported="2024-01-03 00:12"),
        max_detection=0.15,
    )
    assert result.indicators["detection"].mean > 0.15 and result.indicators["detection"].ok


def test_a_limit_whose_cases_all_lack_their_times_keeps_the_verdict_pending():
    unreported = failure("2024-01-02 00:00", restored="2024-01-02 06:00")
    result = status("2024-01-20", unreported, plan=CONTINUOUS, max_detection=1)
    assert (result.decision, result.verdict, result.unmeasured) == ("accept", "pending", ["detection"])


def test_before_acceptance_only_the_plot_gives_a_verdict():
    slow = failure("2024-01-02", restored="2024-01-03")
    assert status("2024-01-04", slow, max_restoration=1).verdict == "pending"
    assert status("2024-01-04", slow, slow, slow).verdict == "fails"


def test_maintenance_gaps_run_from_the_start_and_only_between_maintenances():
    result = status(
        "2024-01-31",
        work("2024-01-01"),  # the maintenance that began the test
        work("2024-01-11"),
        work("2024-01-11"),  # typed twice
        work("2024-01-15", "repair"),
        work("2024-01-31"),
    )
    assert figures(result, "maintenance_period") == (360, 480, 2)


def test_one_installations_maintenance_does_not_count_for_another():
    result = status(
        "2024-01-31",
        second_installation(),
        work("2024-01-11", installation=FIRST_INSTALLATION),
        work("2024-01-21", installation=FIRST_INSTALLATION),
        work("2024-01-31"),  # of both; the second had waited 720 h
        plan=CONTINUOUS,
        max_maintenance_period=300,
    )
    assert figures(result, "maintenance_period") == (360, 720, 4)
    assert (result.decision, result.verdict) == ("accept", "fails")


def test_visits_count_for_an_installation_only_from_its_start_to_its_end():
    result = status(
        "2024-01-23",
        second_installation("2024-01-11", end="2024-01-21"),
        work("2024-01-06"),
        work("2024-01-21"),  # the second installation's only gap, of 240 h
        work("2024-01-22"),
        work("2024-01-23"),
        plan=CONTINUOUS,
        max_maintenance_period=150,
    )
    assert figures(result, "maintenance_period") == ((120 + 360 + 24 + 24 + 240) / 5, 360, 5)
    assert (result.decision, result.verdict) == ("accept", "fails")


@pytest.mark.parametrize(("end", "due"), [(None, "2024-01-15"), ("2024-01-09", "2024-01-19")])
def test_maintenance_is_due_by_the_installation_in_test_that_has_waited_longest(end, due):
    result = status(
        "2024-01-10",
        second_installation(end=end),
        work("2024-01-02"),
        work("2024-01-05", installation=SECOND),
        work("2024-01-09", installation=FIRST_INSTALLATION),
        max_maintenance_period=240,
    )
    assert result.maintenance_due == at(due)


@pytest.mark.parametrize(("limit", "is_due"), [(None, False), (1_000_000, True), (1_000_001, False)])
def test_maintenance_is_never_due_without_a_limit_or_with_one_beyond_a_century(limit, is_due):
    assert (status("2024-01-10", max_maintenance_period=limit).maintenance_due is not None) == is_due


def test_no_maintenance_is_due_once_the_test_is_closed():
    assert status("2024-01-10", max_maintenance_period=240, closed=at("2024-01-05")).maintenance_due is None


def test_each_shelf_says_what_is_left_and_what_to_order():
    result = status(
        "2024-01-10",
        movement("2024-01-01", "kit", "fuse", 9, 5),
        movement("2024-01-01", "kit", "lamp", 2, 0),
        movement("2024-01-02", "withdrawal", "fuse", 4),
        movement("2024-01-03", "order", "fuse", 3),
        movement("2024-01-04", "receipt", "lamp", 1),
        movement("2024-01-05", "order", "relay", 2),  # of which there is no kit
    )
    assert result.spares == (
        Spare("fuse", 5, 9, 5, False, to_order=4, on_order=3, ordered=at("2024-01-03"), low_since=at("2024-01-02"),
              waiting_since=at("2024-01-03"), kit_added=9),
        Spare("lamp", 3, 2, 0, False, to_order=0, on_order=0, ordered=None, low_since=None,
              waiting_since=None, kit_added=2),
        Spare("relay", 0, None, None, False, to_order=0, on_order=2, ordered=at("2024-01-05"), low_since=None,
              waiting_since=at("2024-01-05"), kit_added=0),
    )  # fmt: skip


@pytest.mark.parametrize(
    ("time", "reorder"), [("2024-01-01", False), ("2024-01-02", True), ("2024-01-03", False)]
)
def test_a_shelf_is_to_be_reordered_from_its_threshold_until_the_order(time, reorder):
    result = status(
        time,
        movement("2024-01-01", "kit", "fuse", 9, 5),
        movement("2024-01-02", "withdrawal", "fuse", 4),
        movement("2024-01-03", "order", "fuse", 4),
    )
    assert [spare.reorder for spare in result.spares] == [reorder]


def test_supply_runs_from_the_order_to_the_receipt():
    result = status(
        "2024-01-10",
        movement("2024-01-01", "kit", "fuse", 9, 5),
        movement("2024-01-02", "withdrawal", "fuse", 4),
        movement("2024-01-03", "order", "fuse", 4),
        movement("2024-01-05", "receipt", "fuse", 4),
    )
    assert figures(result, "supply") == (48, 48, 1)


def test_the_ledger_goes_by_time_whatever_was_entered_first():
    records = movement("2024-01-03", "kit", "fuse", 9, 5), movement("2024-01-01", "kit", "lamp", 2, 0)
    later = movement("2024-01-05", "withdrawal", "lamp", 1)
    ledger = status("2024-01-10", later, *records).ledger
    assert [(line.entry.record.element, line.stock) for line in ledger] == [
        ("lamp", 2),
        ("fuse", 9),
        ("lamp", 1),
    ]
