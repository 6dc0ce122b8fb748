"""Paths through plans with round numbers, so that a point can lie exactly on a line."""

import math
from dataclasses import replace

import pytest

from engine.sequential.decision import Stop, assured_r, decide, failures_to_reject, passing_r
from engine.sequential.plan import PlanRow, wald_plan
from engine.sequential.table import table_plan

# L failures reject at R ≤ (L − 2) / 2, and are in the accept zone from R = 3 + L / 2.
AT_FAILURE = replace(wald_plan(), a=2.0, l0=2.0, r0=3.0)
CONTINUOUS = replace(AT_FAILURE, rule="continuous")
# The fifth failure always rejects, and R = 4.25 always accepts.
TRUNCATED = replace(AT_FAILURE, max_failures=5, max_r=4.25)
TABLE = table_plan(
    wald_plan(), [PlanRow(None, 2), PlanRow(None, 3), PlanRow(1, 4), PlanRow(2, 5), PlanRow(None, None)]
)


def test_a_failure_on_the_reject_line_rejects_and_later_ones_change_nothing():
    assert decide(AT_FAILURE, [0.1, 0.2, 0.5, 9], 10) == Stop("reject", 0.5, 3, at_failure=True)
    assert decide(AT_FAILURE, [0.1, 0.2, 0.51], 1) is None


def test_a_failure_on_the_accept_line_accepts_and_later_ones_change_nothing():
    assert decide(AT_FAILURE, [3.5] * 20, 10) == Stop("accept", 3.5, 1, at_failure=True)
    assert decide(AT_FAILURE, [3.49], 10) is None


def test_the_continuous_rule_accepts_as_the_path_touches_the_line():
    assert decide(CONTINUOUS, [1], 3.49) is None
    assert decide(CONTINUOUS, [1], 3.5) == Stop("accept", 3.5, 1, at_failure=False)


def test_a_failure_at_the_instant_of_acceptance_comes_too_late():
    assert decide(CONTINUOUS, [1, 3.5], 10) == Stop("accept", 3.5, 1, at_failure=False)


def test_a_truncated_test_accepts_at_its_deadline_and_rejects_at_its_failure_cap():
    assert decide(TRUNCATED, [3] * 4, 10) == Stop("accept", 4.25, 4, at_failure=False)
    assert decide(TRUNCATED, [3] * 5, 10) == Stop("reject", 3, 5, at_failure=True)


def test_only_the_rule_that_waits_for_a_failure_has_an_assured_point():
    assert (assured_r(AT_FAILURE, 1), assured_r(CONTINUOUS, 1)) == (4, math.inf)


def test_closing_accepts_once_the_next_failure_could_only_accept():
    assert decide(AT_FAILURE, [1], 3.99, closed=True) is None
    assert decide(AT_FAILURE, [1], 4) is None
    assert decide(AT_FAILURE, [1], 4, closed=True) == Stop("accept", 4, 1, at_failure=False, by_closing=True)


@pytest.mark.parametrize(
    ("plan", "failures", "r"), [(AT_FAILURE, 1, 4), (CONTINUOUS, 1, 3.5), (TRUNCATED, 4, 4.25)]
)
def test_from_where_a_path_can_only_end_in_acceptance(plan, failures, r):
    assert passing_r(plan, failures) == r


def test_a_path_at_the_failure_cap_never_passes():
    assert passing_r(replace(CONTINUOUS, max_failures=5), 5) == math.inf


@pytest.mark.parametrize(
    ("plan", "failures", "r_now", "more"),
    [
        (AT_FAILURE, 0, 0, 2),
        (AT_FAILURE, 1, 3, 7),
        (AT_FAILURE, 1, 3.1, 8),
        (AT_FAILURE, 2, 0.5, 1),
        (TRUNCATED, 1, 0.5, 2),
        (TRUNCATED, 1, 3, 4),  # the line would take 7, but the fifth failure rejects
        (TABLE, 0, 1, 2),
        (TABLE, 0, 1.5, 3),
        (TABLE, 1, 1, 1),
        (TABLE, 1, 2.5, 3),
        (TABLE, 3, 4, 1),
    ],
)
def test_how_many_more_failures_would_reject(plan, failures, r_now, more):
    assert failures_to_reject(plan, failures, r_now) == more


def test_no_table_row_but_the_last_rejects_at_a_late_time():
    lenient = table_plan(wald_plan(), [PlanRow(None, 2), PlanRow(None, 3), PlanRow(None, None)])
    assert failures_to_reject(lenient, 0, 1) == 2


@pytest.mark.parametrize("plan", [AT_FAILURE, TABLE])
def test_rejecting_always_takes_one_more_failure(plan):
    assert failures_to_reject(plan, 3, 0.5) == 1
