"""Unfinished waits, limits with no case, and pauses in maintenance. R counts days, and acceptance comes by day 6."""

import pytest

from fieldlog.verdict.measure import outcome_of
from tests.support import at, failure, movement, pause, work
from tests.verdict.sites import CONTINUOUS, SECOND, second_installation, status

QUICK = failure(
    "2024-01-02 00:00", reported="2024-01-02 01:00", arrived="2024-01-02 03:00", restored="2024-01-02 04:00"
)
KIT = movement("2024-01-01", "kit", "fuse", 2, 1)
TAKEN = movement("2024-01-02", "withdrawal", "fuse", 1)


def judged(key, time, *records, closed=None, **terms):
    """Returns the indicator's state, mean and count, and the verdict."""
    result = status(time, *records, plan=CONTINUOUS, closed=at(closed), **terms)
    assert outcome_of(result.log, result.at) == result.outcome
    indicator = result.indicators[key]
    return indicator.state, indicator.mean, indicator.count, result.verdict


@pytest.mark.parametrize(
    ("time", "state", "verdict"),
    [("2024-01-11 20:00", "met", "conforms"), ("2024-01-11 21:00", "undecided", "pending")],
)
def test_an_open_repair_leaves_the_limit_undecided_once_it_would_put_the_mean_over(time, state, verdict):
    found = judged("restoration", time, QUICK, failure("2024-01-10"), max_restoration=24)
    assert found == (state, 4, 1, verdict)


def test_a_limit_that_is_exceeded_stays_so_whatever_is_unfinished():
    found = judged("restoration", "2024-01-10 01:00", QUICK, failure("2024-01-10"), max_restoration=3)
    assert found == ("exceeded", 4, 1, "fails")


@pytest.mark.parametrize("restored", [None, "2024-03-01"])
@pytest.mark.parametrize(
    ("closed", "expected"),
    [("2024-01-11", ("met", 4, 1, "conforms")), ("2024-01-12", ("exceeded", 26, 2, "fails"))],
)
def test_closing_ends_a_wait_which_then_counts_if_it_is_over_the_limit(closed, expected, restored):
    for time in (closed, "2025-01-01"):
        records = QUICK, failure("2024-01-10", restored=restored)
        assert judged("restoration", time, *records, closed=closed, max_restoration=24) == expected


def test_withdrawing_an_installation_ends_its_waits():
    records = second_installation(end="2024-01-12"), QUICK, failure("2024-01-10", installation=SECOND)
    assert judged("restoration", "2024-06-01", *records, max_restoration=24) == ("exceeded", 26, 2, "fails")
    records = second_installation(end="2024-01-12"), work("2024-01-06"), work("2024-01-13")
    assert judged("maintenance_period", "2024-01-13", *records, max_maintenance_period=130) == (
        "exceeded", (120 + 168 + 120 + 144) / 4, 4, "fails"
    )  # fmt: skip


@pytest.mark.parametrize(
    ("stages", "waiting"),
    [
        ({}, "detection"),
        ({"reported": "2024-01-10"}, "arrival"),
        ({"reported": "2024-01-10", "repair_started": "2024-01-10"}, None),
        ({"restored": "2024-01-10"}, None),
        ({"no_downtime": True}, None),
    ],
)
def test_only_the_stage_after_the_last_one_logged_is_awaited(stages, waiting):
    for key in ("detection", "arrival"):
        state, *_rest = judged(
            key, "2024-02-01", QUICK, failure("2024-01-10", **stages), **{f"max_{key}": 24}
        )
        assert state == ("undecided" if key == waiting else "met")


def test_an_excluded_failure_keeps_nothing_waiting():
    unrepaired = failure("2024-01-02", excluded="external")
    assert judged("restoration", "2024-02-01", unrepaired, max_restoration=24) == (
        "no-case",
        None,
        0,
        "conforms",
    )


def test_the_only_failure_keeps_the_verdict_pending_until_its_repair_or_the_closing():
    assert judged("restoration", "2024-01-10 01:00", failure("2024-01-10"), max_restoration=24)[::3] == (
        "untimed",
        "pending",
    )
    ended = judged(
        "restoration", "2024-02-01", failure("2024-01-10"), closed="2024-01-10 01:00", max_restoration=24
    )
    assert ended[::3] == ("no-case", "conforms")


@pytest.mark.parametrize(
    ("later", "state"),
    [
        ([], "undecided"),
        ([movement("2024-01-03", "order", "fuse", 1)], "undecided"),
        ([movement("2024-01-03", "kit", "fuse", 2, 1)], "undecided"),
        ([movement("2024-01-19", "order", "fuse", 1)], "no-case"),
        ([movement("2024-01-03", "receipt", "fuse", 1)], "met"),
    ],
)
def test_only_a_receipt_ends_a_shelfs_wait(later, state):
    assert judged("supply", "2024-01-20", KIT, TAKEN, *later, max_supply=48)[0] == state


def test_a_shelf_that_is_low_at_the_closing_counts_up_to_it():
    records = KIT, TAKEN, movement("2024-03-01", "receipt", "fuse", 1)
    assert judged("supply", "2024-04-01", *records, closed="2024-01-12", max_supply=48) == (
        "exceeded",
        240,
        1,
        "fails",
    )


@pytest.mark.parametrize(("time", "state"), [("2024-01-11", "no-case"), ("2024-01-11 01:00", "undecided")])
def test_maintenance_has_no_case_until_it_is_due(time, state):
    assert judged("maintenance_period", time, max_maintenance_period=240)[0] == state


def test_pauses_are_deducted_from_maintenance_gaps_once_and_by_installation():
    records = (
        second_installation(),
        pause("2024-01-05", "2024-01-20"),
        pause("2024-01-15", "2024-01-25", installation=SECOND),
        work("2024-01-31"),
    )
    assert judged("maintenance_period", "2024-01-31", *records, max_maintenance_period=300) == (
        "met",
        300,
        2,
        "conforms",
    )


@pytest.mark.parametrize(
    ("stop", "due"),
    [
        (pause("2024-01-05", "2024-01-20"), "2024-01-26"),
        (pause("2024-01-05"), None),
        (pause("2024-01-05", "2024-03-01"), None),
        (pause("2024-01-11"), "2024-01-11"),
    ],
)
def test_a_pause_puts_off_the_next_maintenance(stop, due):
    assert status("2024-01-21", stop, max_maintenance_period=240).maintenance_due == at(due)


def test_a_pause_puts_off_maintenance_from_the_moment_it_ends_and_for_its_own_installation():
    records = (
        second_installation(),
        pause("2024-01-05", "2024-01-07", installation=SECOND),
        work("2024-01-06", installation="first"),
    )
    assert status("2024-01-07", *records, max_maintenance_period=240).maintenance_due == at("2024-01-13")


def test_maintenance_is_due_from_the_moment_of_the_start():
    assert status("2024-01-01", max_maintenance_period=240).maintenance_due == at("2024-01-11")


def test_a_wait_of_no_time_counts_and_so_does_one_that_ends_this_moment():
    records = failure("2024-01-02", restored="2024-01-02"), failure("2024-01-10", restored="2024-01-10 06:00")
    assert judged("restoration", "2024-01-10 06:00", *records) == ("no-limit", 3, 2, "conforms")


def test_a_repair_that_ends_this_moment_ends_the_wait_for_the_crew():
    unattended = failure("2024-01-10", reported="2024-01-10", restored="2024-01-20")
    assert judged("arrival", "2024-01-19 23:00", QUICK, unattended, max_arrival=24)[0] == "undecided"
    assert judged("arrival", "2024-01-20", QUICK, unattended, max_arrival=24)[0] == "met"


def test_a_wait_that_has_just_begun_adds_no_time():
    assert judged("restoration", "2024-01-10", failure("2024-01-10"), max_restoration=0.5)[0] == "untimed"


def test_the_supply_time_is_the_mean_over_every_shelf():
    records = (
        *(KIT, TAKEN, movement("2024-01-03", "receipt", "fuse", 1)),
        movement("2024-01-01", "kit", "siren", 2, 1),
        movement("2024-01-02", "withdrawal", "siren", 1),
        movement("2024-01-05", "receipt", "siren", 1),
    )
    assert judged("supply", "2024-01-20", *records, max_supply=48) == ("met", 48, 2, "conforms")
