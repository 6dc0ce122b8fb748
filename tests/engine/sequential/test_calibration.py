from dataclasses import replace
from itertools import product

import pytest
from pytest import approx
from scipy import stats

from engine.errors import DomainError
from engine.sequential.calibration import calibrated, calibrated_truncated
from engine.sequential.figures import figures, true_risks
from engine.sequential.optimal import least_deadline, optimal_plan
from engine.sequential.plan import wald_plan
from engine.sequential.truncation import fixed_failures, fixed_plan, shortest_deadline, truncated
from tests.engine.simulation import HELD, PLANS, WALD
from tests.engine.tabulated import tabulated_plan

RISKS = (0.05, 0.1, 0.2, 0.3)
RECOMMENDED = list(product((1.5, 2, 3), RISKS, RISKS))


def weighted_length(plan):
    found = figures(plan)
    assert found.risks == approx((plan.alpha, plan.beta), abs=1e-6)
    return 2 * found.at_accept_level.mean + found.at_reject_level.mean


@pytest.mark.parametrize("solve", [calibrated, calibrated_truncated, optimal_plan])
def test_every_recommended_plan_keeps_both_risks_exactly(solve):
    for ratio, alpha, beta in RECOMMENDED:
        assert figures(solve(wald_plan(ratio, alpha, beta))).risks == approx((alpha, beta), abs=1e-6)


def test_the_default_calibrated_plan_is_a_third_shorter():
    plan = PLANS["calibrated"]
    assert (plan.l0, plan.r0) == approx((3.08648, WALD.r0), abs=5e-6)
    assert WALD.rmin < figures(plan).at_accept_level.mean <= 8.81


def test_the_default_truncated_calibrated_plan():
    plan = PLANS["calibrated, truncated"]
    assert (plan.max_failures, plan.l0, plan.r0) == approx((22, 3.704, 2.975), abs=5e-4)
    assert plan.max_r <= 17.96
    assert figures(plan).at_accept_level.mean <= 9.36


@pytest.mark.parametrize("solve", [calibrated, calibrated_truncated, optimal_plan])
def test_a_hold_is_kept_and_so_are_the_risks(solve):
    plan = solve(HELD)
    assert plan.accept_r(0) >= WALD.rmin
    assert max(true_risks(plan)) == approx(0.2, abs=1e-6)


@pytest.mark.parametrize("solve", [calibrated, calibrated_truncated, optimal_plan])
def test_where_no_plan_is_exact_the_nearest_is_on_the_safe_side(solve):
    alpha, beta = true_risks(solve(wald_plan(10, 0.3, 0.3)))
    # The most that can be done to raise α is to reject at the first failure.
    assert (alpha, beta) == approx((1 - 0.3**0.1, 0.3), abs=1e-5)


def test_the_fixed_length_follows_the_chi_square_rule():
    for ratio, alpha, beta in RECOMMENDED:
        plan = truncated(wald_plan(ratio, alpha, beta))
        count = next(
            r for r in range(1, 99) if stats.chi2.ppf(alpha, 2 * r) * ratio >= stats.chi2.isf(beta, 2 * r)
        )
        assert (plan.max_failures, plan.max_r) == (count, approx(stats.chi2.ppf(alpha, 2 * count) / 2))


@pytest.mark.parametrize("solve", [calibrated_truncated, optimal_plan, fixed_plan])
@pytest.mark.parametrize("wald", [WALD, wald_plan(2, 0.05, 0.3), wald_plan(3, 0.3, 0.05)])
def test_the_shortest_deadline_that_is_named_works(solve, wald):
    with pytest.raises(DomainError, match="too-short") as refused:
        solve(wald, 0.01)
    shortest = refused.value.details["shortest"]
    with pytest.raises(DomainError, match="too-short"):
        solve(wald, shortest * 0.999)
    plan = solve(wald, shortest * 1.0001)
    alpha, beta = true_risks(plan)
    assert plan.max_r <= shortest * 1.0001
    assert alpha <= wald.alpha + 1e-5 and beta <= wald.beta + 1e-5


def test_lines_keep_both_risks_in_less_time_than_a_fixed_length():
    deadline = 14.25
    assert least_deadline(WALD) < deadline < shortest_deadline(WALD)
    plan = calibrated_truncated(WALD, deadline)
    assert (plan.max_r, *true_risks(plan)) == approx((deadline, 0.2, 0.2))


def test_the_least_deadline_is_the_neyman_pearson_bound():
    length, count = least_deadline(WALD), fixed_failures(WALD) - 1
    toss = (0.2 - stats.poisson.sf(count, length)) / stats.poisson.pmf(count, length)
    beta = stats.poisson.cdf(count, 1.5 * length) - toss * stats.poisson.pmf(count, 1.5 * length)
    assert 0 < toss < 1 and beta == approx(0.2)
    assert length < shortest_deadline(WALD)


@pytest.mark.parametrize("deadline", [15, 16.5, 25, 60])
def test_a_given_deadline_is_kept_and_curved_boundaries_beat_lines(deadline):
    curved, straight = optimal_plan(WALD, deadline), calibrated_truncated(WALD, deadline)
    assert curved.max_r == straight.max_r == deadline
    assert weighted_length(curved) < weighted_length(straight)


def test_curved_boundaries_beat_lines_on_a_test_of_hundreds_of_failures():
    wald = wald_plan(1.25, 0.05, 0.05)
    assert weighted_length(optimal_plan(wald)) < weighted_length(calibrated_truncated(wald))


def test_walds_lines_take_a_deadline_too():
    assert truncated(WALD, 20.0) == replace(WALD, max_r=20.0, max_failures=25)
    with pytest.raises(DomainError, match="too-short"):
        truncated(WALD, 10.0)


@pytest.mark.parametrize("number", range(1, 9))
def test_the_optimal_plan_is_shorter_than_each_tabulated_one(number):
    plan, _known = tabulated_plan(number)
    theirs = figures(plan)
    rival = optimal_plan(wald_plan(plan.ratio, *theirs.risks), plan.max_r)
    ours = figures(rival)
    assert rival.max_r == plan.max_r and ours.risks == approx(theirs.risks, abs=1e-6)
    assert ours.at_accept_level.mean < theirs.at_accept_level.mean
