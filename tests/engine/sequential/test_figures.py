import statistics
from dataclasses import replace

import pytest
from pytest import approx
from scipy import stats

from engine.errors import DomainError
from engine.sequential.decision import failures_to_reject, passing_r
from engine.sequential.figures import acceptance_curve, figures, predict, true_risks
from engine.sequential.plan import wald_plan
from engine.sequential.truncation import fixed_plan, truncated
from engine.sequential.walk import walk
from tests.engine.simulation import CONTINUOUS, PLANS, WALD, margin, stops
from tests.engine.tabulated import tabulated_plan

RUNS = 6000


@pytest.mark.parametrize(
    ("name", "risks", "means"),
    [
        ("at-failure", (0.18890, 0.13518), (13.1534, 10.0479)),
        ("continuous", (0.17328, 0.20668), (9.3430, 8.5401)),
        ("calibrated", (0.2, 0.2), (8.8082, 7.7215)),
    ],
)
def test_the_default_plans_have_their_known_figures(name, risks, means):
    found = figures(PLANS[name])
    assert found.risks == approx(risks, abs=5e-6)
    assert (found.at_accept_level.mean, found.at_reject_level.mean) == approx(means, abs=5e-5)


def test_truncating_walds_lines_raises_both_risks():
    plan = truncated(CONTINUOUS)
    assert (plan.max_failures, plan.max_r) == (18, approx(14.36748, abs=5e-6))
    assert true_risks(plan) == approx((0.2100, 0.2303), abs=5e-5)


@pytest.mark.parametrize("number", range(1, 9))
def test_tabulated_plans_have_their_known_figures(number):
    plan, known = tabulated_plan(number)
    found = figures(plan)
    assert (
        100 * found.risks.alpha,
        100 * found.risks.beta,
        found.at_accept_level.mean * plan.ratio,
        found.at_reject_level.mean * plan.ratio,
        plan.max_r * plan.ratio,
        plan.max_failures,
    ) == approx(list(known.values())[2:], abs=0.005)


@pytest.mark.parametrize(
    ("ratio", "length", "count", "risk"), [(1.5, 32.168, 40, 0.1009), (2, 9.475, 14, 0.1003)]
)
def test_fixed_lengths_have_the_risks_in_gost_27_402(ratio, length, count, risk):
    assert true_risks(fixed_plan(wald_plan(ratio), length, count)) == approx((risk, risk), abs=1e-4)


def test_a_long_fixed_test_agrees_with_scipy():
    plan = fixed_plan(wald_plan(1.05, 0.05, 0.1))
    count, length = plan.max_failures, plan.max_r
    found = figures(plan)
    assert found.risks == approx((0.05, stats.poisson.cdf(count - 1, 1.05 * length)))
    assert found.risks.beta <= 0.1
    assert found.at_reject_level.median == approx(stats.gamma.median(count) / 1.05)


def test_the_example_in_surpyvals_manual():
    plan = replace(wald_plan(2, 0.1, 0.1, "continuous"), max_r=2012.8 / 200, max_failures=15)
    found = figures(plan)
    assert found.risks == approx((0.102968, 0.128195), abs=2e-6)
    assert (found.at_accept_level.mean * 200, found.at_reject_level.mean * 200) == approx(
        (1082, 914), abs=0.5
    )


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize(("ratio", "alpha", "beta"), [(2, 0.2, 0.2), (3, 0.05, 0.3), (2, 0.3, 0.1)])
def test_against_surpyval(ratio, alpha, beta, cut):
    planning = pytest.importorskip("surpyval.test_planning")
    peer = planning.sequential_mtbf_test(1 / ratio, 1.0, alpha_ci=beta, producer_risk=alpha, truncate=cut)
    plan = replace(
        wald_plan(ratio, alpha, beta, "continuous"), max_r=peer.max_time, max_failures=peer.max_failures
    )
    found = figures(plan)
    assert found.risks == approx((peer.producer_risk, peer.consumer_risk), abs=1e-8)
    assert found.at_accept_level.mean == approx(peer.expected_test_time(1.0), rel=1e-6)
    assert acceptance_curve(plan, [0.7]) == approx([peer.pass_probability(0.7)], abs=1e-8)


@pytest.mark.parametrize("name", PLANS)
def test_figures_match_a_simulation_of_the_decision_code(name):
    plan = PLANS[name]
    found = figures(plan)
    levels = (
        (1.0, 1 - found.risks.alpha, found.at_accept_level),
        (plan.ratio, found.risks.beta, found.at_reject_level),
    )
    for rate, accept, length in levels:
        ends = stops(plan, rate, RUNS, seed=1)
        rs = [stop.r for stop in ends]
        assert sum(stop.decision == "accept" for stop in ends) / RUNS == approx(
            accept, abs=margin(accept, RUNS)
        )
        assert statistics.fmean(rs) == approx(length.mean, abs=4 * statistics.stdev(rs) / RUNS**0.5)
        assert_quantile(rs, 0.5, length.median)
        assert_quantile(rs, 0.95, length.p95)


def assert_quantile(rs, share, r):
    # Many tests accept at the very same R, so the share may be stepped over.
    before, by = (sum(each <= r + nudge for each in rs) / len(rs) for nudge in (-1e-9, 1e-9))
    assert before - margin(share, len(rs)) <= share <= by + margin(share, len(rs))


@pytest.mark.parametrize("name", PLANS)
def test_the_curve_from_one_walk_equals_a_walk_at_each_mttf(name):
    mttfs = (0.2, 0.6, 0.8, 1.0, 3.0)
    direct = [walk(PLANS[name], 1 / mttf).accept for mttf in mttfs]
    assert acceptance_curve(PLANS[name], mttfs) == approx(direct, abs=1e-8)
    assert direct == sorted(direct)


def test_a_wide_band_keeps_walds_identity():
    # Acceptance has no overshoot, so β / (1 − α) is exactly the nominal ratio.
    alpha, beta = figures(wald_plan(1.1, 0.2, 0.1, "continuous")).risks
    assert beta / (1 - alpha) == approx(0.1 / 0.8, rel=1e-7)


@pytest.mark.parametrize("name", PLANS)
def test_a_forecast_matches_a_simulation_from_the_same_point(name):
    plan, before, r, rate = PLANS[name], (0.5, 0.8), 0.9, 1.3
    ahead = predict(plan, len(before), r, rate)
    ends = stops(plan, rate, RUNS, seed=2, before=before, r=r)
    accepted = sum(stop.decision == "accept" for stop in ends) / RUNS
    assert accepted == approx(ahead.accept, abs=margin(ahead.accept, RUNS))
    assert ahead.accept == approx(walk(plan, rate, failures=2, r=r).accept, abs=1e-3)
    # The failure that ends an assured test comes after the moment at which it could have been closed.
    over = [
        passing_r(plan, stop.failures - 1) if stop.decision == "accept" and stop.at_failure else stop.r
        for stop in ends
    ]
    for share, quantile in ((0.1, ahead.early_r), (0.5, ahead.median_r), (0.9, ahead.late_r)):
        assert_quantile(over, share, quantile)
    assert min(stop.r for stop in ends if stop.decision == "accept") >= passing_r(plan, 2)


def test_an_assured_test_waits_one_exponential_gap_unless_it_is_closed():
    waiting = walk(WALD, 2.0, r=50.0, shares=[0.5])
    assert (waiting.accept, *waiting.quantiles) == (1, approx(50 + stats.expon.median(scale=0.5)))
    ahead = predict(WALD, 0, 50.0, 2.0)
    assert (ahead.accept, ahead.late_r) == (1, 50)


@pytest.mark.parametrize("name", PLANS)
def test_the_failures_said_to_reject_are_the_fewest_that_do(name):
    plan = PLANS[name]
    count = failures_to_reject(plan, 0, 0.25)
    assert plan.reject_r(count) >= 0.25 and not plan.reject_r(count - 1) >= 0.25


@pytest.mark.parametrize("plan", [wald_plan(1.01), wald_plan(1 + 1e-7), wald_plan(1.1, 1e-12, 1e-12)])
def test_a_vast_plan_is_refused(plan):
    with pytest.raises(DomainError, match="too-large"):
        figures(plan)
