import random
from itertools import accumulate

import pytest
from pytest import approx
from scipy import stats

from engine.inference.distributions import binomial_tail, gamma_above, gamma_below, gamma_tails
from engine.inference.fit import equal_rates_p, gini_exponentiality, laplace_trend
from engine.inference.limits import chi_square_limits
from engine.sequential.decision import Stop
from engine.sequential.stopped import stopped_limits
from tests.engine.simulation import CONTINUOUS, PLANS, margin, stops
from tests.engine.tabulated import rows


@pytest.mark.parametrize("shape", [0.5, 1, 2.5, 18, 700, 30000])
def test_gamma_tails_agree_with_scipy(shape):
    for x in stats.gamma.ppf([1e-12, 0.05, 0.5, 0.95, 1 - 1e-9], shape):
        assert gamma_tails(shape, x) == approx(
            (stats.gamma.cdf(x, shape), stats.gamma.sf(x, shape)), rel=1e-8
        )
    if shape % 1 == 0:
        assert gamma_below(shape, 0.01) == approx(stats.gamma.ppf(0.01, shape))
        assert gamma_above(shape, 1e-9) == approx(stats.gamma.isf(1e-9, shape))


def test_binomial_tails_agree_with_scipy():
    assert binomial_tail(3, 40, 0.3) == approx(stats.binom.cdf(3, 40, 0.3))
    assert binomial_tail(900, 2000, 0.4) == approx(stats.binom.sf(899, 2000, 0.4))
    assert binomial_tail(5, 5, 0.5) == approx(1 / 32)


def test_chi_square_limits_match_the_nist_handbook_and_scipy():
    assert chi_square_limits(2, 800, 0.9) == approx((127.069, 2251.229), abs=1e-3)
    assert chi_square_limits(56, 16000, 0.9) == approx(32000 / stats.chi2.ppf([0.95, 0.05], [114, 112]))


def test_without_a_failure_there_is_only_a_lower_limit():
    assert chi_square_limits(0, 1000, 0.9) == (approx(2000 / stats.chi2.isf(0.05, 2)), None)
    at_once = Stop("accept", CONTINUOUS.r0, 0, at_failure=False)
    assert stopped_limits(CONTINUOUS, at_once, 0.9) == (approx(CONTINUOUS.r0 / stats.expon.isf(0.05)), None)


def test_on_a_fixed_length_the_stopping_rules_limits_are_the_classical_ones():
    plan = PLANS["fixed"]
    accepted, rejected = Stop("accept", plan.max_r, 11, False), Stop("reject", 9.0, 18, True)
    assert stopped_limits(plan, accepted, 0.9) == approx(chi_square_limits(11, plan.max_r, 0.9))
    assert stopped_limits(plan, rejected, 0.9) == approx(18 / stats.chi2.ppf([0.95, 0.05], 36))


@pytest.mark.parametrize("mttf", [0.6, 1.0, 2.0])
@pytest.mark.parametrize("name", ["at-failure", "calibrated, truncated", "at-failure, held", "table"])
def test_limits_after_stopping_cover_the_true_mttf(name, mttf):
    runs = 500
    limits = [stopped_limits(PLANS[name], stop, 0.9) for stop in stops(PLANS[name], 1 / mttf, runs, seed=3)]
    too_high = sum(each.lower > mttf for each in limits) / runs
    too_low = sum(each.upper is not None and each.upper < mttf for each in limits) / runs
    assert max(too_high, too_low) <= 0.05 + margin(0.05, runs)
    if name.startswith("at-failure"):
        # This rule stops at any R, not at a few, so its coverage is exact and not merely safe.
        assert too_high + too_low == approx(0.1, abs=margin(0.1, runs))


def test_laplace_matches_the_reliability_packages_example():
    times = list(accumulate(float(row["interval"]) for row in rows("field", "rocof_doc_example.csv")))
    assert laplace_trend(times, times[-1]).z == approx(2.409, abs=5e-4)


def test_ties_are_legal():
    assert laplace_trend([1, 1, 3, 3], 4).z == 0
    assert gini_exponentiality([5] * 12).z > 3
    assert laplace_trend([0] * 12, 0) is None and gini_exponentiality([0] * 12) is None


@pytest.mark.parametrize("count", [10, 60])
def test_false_alarms_come_at_the_stated_rates(count):
    chance, runs = random.Random(4), 3000
    samples = [sorted(chance.random() for _failure in range(count)) for _run in range(runs)]
    trends = sum(laplace_trend(times, 1.0).p < 0.05 for times in samples) / runs
    shapes = sum(gini_exponentiality(times).p < 0.01 for times in samples) / runs
    assert trends == approx(0.05, abs=margin(0.05, runs))
    assert shapes == approx(0.01, abs=margin(0.01, runs))


@pytest.mark.parametrize(("shape", "sign"), [(0.5, 1), (2.5, -1)])
def test_weibull_gaps_are_told_from_exponential_ones(shape, sign):
    chance = random.Random(5)
    score = gini_exponentiality(list(accumulate(chance.weibullvariate(1, shape) for _gap in range(40))))
    assert score.p < 0.01 and score.z * sign > 0


def test_two_installations_get_the_exact_binomial_test():
    assert equal_rates_p([12, 2], [1000, 1000]) == approx(stats.binomtest(12, 14).pvalue)
    assert equal_rates_p([12, 2], [6000, 1000]) == 1


def test_a_general_spread_is_found_where_no_installation_stands_out():
    counts = [12, 28] * 10
    assert equal_rates_p(counts, [1] * 20) == approx(2 * stats.chisquare(counts).pvalue)


@pytest.mark.parametrize("failures", [6, 200])
def test_equal_installations_are_seldom_said_to_differ(failures):
    chance, hours, runs = random.Random(6), [1, 2, 3, 4], 2000
    draws = (chance.choices(range(4), hours, k=failures) for _run in range(runs))
    alarms = sum(equal_rates_p([draw.count(each) for each in range(4)], hours) < 0.01 for draw in draws)
    assert alarms / runs <= 0.01 + margin(0.01, runs)
