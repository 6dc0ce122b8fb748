"""The engine against closed forms, scipy.stats and repyability."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from engine.design import laws
from engine.design.figures import figures, losses
from engine.design.model import Law
from engine.design.survival import curves, survival
from engine.errors import DomainError
from tests.design.building import element, parallel, series, top, tree_of

PEERS = {
    Law("exp", 500): stats.expon(scale=500),
    Law("weibull", 500, 2.5): stats.weibull_min(2.5, scale=500),
    Law("weibull", 500, 0.4): stats.weibull_min(0.4, scale=500),
    Law("normal", 500, 300): stats.norm(500, 300),
    Law("gamma", 500, 3.5): stats.gamma(3.5, scale=500),
    Law("gamma", 500, 0.3): stats.gamma(0.3, scale=500),
    Law("rayleigh", 500): stats.rayleigh(scale=500),
}


@pytest.mark.parametrize(("law", "peer"), PEERS.items())
def test_each_distribution_matches_scipy_stats(law, peer):
    node, times = element(law.med, law.distr, law.dev), np.array([1.0, 100, 700, 3000])
    p, density, hazard = (each[0] for each in curves(tree_of(node), times))
    assert p == approx(peer.sf(times), rel=1e-9)
    assert density == approx(peer.pdf(times), rel=1e-9)
    assert hazard == approx(peer.pdf(times) / peer.sf(times), rel=1e-9)
    mean = integrate.quad(peer.sf, 0, np.inf)[0]
    assert (top(node).mttf, laws.mean_life(law)) == approx((mean, mean), rel=1e-7)
    assert top(node).t_worn == approx(peer.isf(0.1), rel=1e-6)


@pytest.mark.parametrize("count", [2, 3, 50, 100_000])
def test_copies_in_parallel_live_a_harmonic_sum(count):
    expected = 1000 * sum(1 / index for index in range(1, count + 1))
    assert top(element(1000, count=count, parallel=True)).mttf == approx(expected, rel=1e-8)
    assert top(series(element(2000, count=2), count=count, parallel=True)).mttf == approx(expected, rel=1e-8)


@pytest.mark.parametrize("shape", [0.05, 0.3, 1.7, 40, 10_000])
@pytest.mark.parametrize("count", [1, 10**6])
def test_weibull_copies_in_series_are_weibull(shape, count):
    expected = 1e4 * count ** (-1 / shape) * math.gamma(1 + 1 / shape)
    assert top(element(1e4, "weibull", shape, count=count)).mttf == approx(expected, rel=1e-7, abs=0)


def exact_mttf(groups):
    """Of parallel groups of exponential elements in series, by inclusion and exclusion in fractions."""
    terms = [(1, Fraction(0))]
    for group in groups:
        subsets = [subset for size in range(1, len(group) + 1) for subset in combinations(group, size)]
        terms = [
            (sign * (-1) ** (len(subset) + 1), rate + sum(1 / Fraction(life) for life in subset))
            for sign, rate in terms
            for subset in subsets
        ]
    return float(sum(sign / rate for sign, rate in terms))


@settings(max_examples=60)
@given(
    st.lists(
        st.lists(st.floats(0, 11).map(lambda power: 10**power), min_size=1, max_size=3),
        min_size=1,
        max_size=3,
    )
)
def test_every_mttf_is_within_a_millionth_with_lives_from_1_to_1e11(groups):
    groups = [[1, 1e11], *groups]
    found = figures(tree_of(series(*(parallel(*map(element, group)) for group in groups))))
    expected = [exact_mttf(groups), *(life for group in groups for life in (exact_mttf([group]), *group))]
    assert [each.mttf for each in found] == approx(expected, rel=1e-6)


@pytest.mark.parametrize("deviation", [1e-3, 1, 1e3])
def test_a_sharp_wear_out_is_not_missed(deviation):
    root = series(element(123_456, "normal", deviation), element(1e6))
    expected = 1e6 * (1 - math.exp(-0.123456 + (deviation / 1e6) ** 2 / 2))
    assert top(root).mttf == approx(expected, rel=1e-7)


def test_a_mixed_tree_matches_repyability():
    surpyval, repyability = pytest.importorskip("surpyval"), pytest.importorskip("repyability")
    lives = {
        "a": surpyval.Weibull.from_params([9000, 1.8]),
        "b": surpyval.Gamma.from_params([2.5, 1 / 800]),
        "c": surpyval.Normal.from_params([3000, 900]),
        "d": surpyval.Exponential.from_params([1 / 2500]),
        "e": surpyval.Exponential.from_params([1 / 2500]),
    }
    edges = [
        ("in", "a"),
        ("a", "b"),
        ("a", "c"),
        *((one, two) for one in "bc" for two in "de"),
        ("d", "out"),
        ("e", "out"),
    ]
    peer = repyability.NonRepairableRBD(edges, lives)
    root = series(
        element(9000, "weibull", 1.8),
        parallel(element(800, "gamma", 2.5), element(3000, "normal", 900)),
        element(2500, count=2, parallel=True),
    )
    times = np.linspace(1, 9000, 10)
    assert survival(tree_of(root), times)[0] == approx(peer.sf(times), rel=1e-7)


def test_density_is_the_slope_of_p_in_a_nested_tree():
    spared = element(900, count=4, kit=3, threshold=1)
    inner = parallel(element(700, "rayleigh"), element(300, "gamma", 2, count=2, parallel=True), count=2)
    tree, times = tree_of(series(spared, inner, count=3, parallel=True)), np.array([200.0, 600, 1500])
    slope = (survival(tree, times - 0.01) - survival(tree, times + 0.01)) / 0.02
    assert curves(tree, times).density == approx(slope, rel=1e-6)
    assert curves(tree, times).p == approx(survival(tree, times))


@pytest.mark.parametrize(("textbook", "failures"), [(False, 8), (True, 9)])
def test_spares_follow_reliab_or_the_textbook(textbook, failures):
    found = top(element(30000, count=75, kit=8, threshold=5, scheme=0), textbook_spares=textbook)
    assert found.mttf == approx(failures * 30000 / 75)
    assert found.p_period == approx(stats.poisson.cdf(failures - 1, 75 * 720 / 30000))
    assert found.k_spares == approx(0.9966, abs=5e-5)


def test_a_vast_kit_overflows_nothing():
    found = top(element(10, count=1000, kit=900_000, threshold=450_000, scheme=0))
    assert found.mttf == approx(9000, rel=1e-7)
    assert 0.99 < found.k_spares <= 1


def test_repair_time_counts_the_ancestors_copies():
    found = top(series(element(5000, count=2, scheme=0, repair_time=0.5), count=3, scheme=0, repair_time=1))
    mttr = 1 + (0.5 * 6 + 48.333) * (1 - math.exp(-2 * 720 / 5000))
    assert (found.mttr, found.mtbf) == approx((mttr, 5000 / 6 + mttr))
    assert found.k_availability == approx(5000 / 6 / (5000 / 6 + mttr + 48.333))


def test_limit_state_matches_reliab_and_follows_the_step():
    assert top(element(40000), step=2.44132).t_limit == approx(1081573, rel=0.002)
    for life in (1, 40000, 1e11):
        assert top(element(life)).t_limit == approx(life * math.log(-math.expm1(-1 / life) * 2**53), rel=1e-5)
    assert top(element(1e12), step=1e-9).t_limit is None


def test_limit_state_is_in_the_tail_and_not_where_spares_keep_p_flat():
    found = top(element(60000, count=63, kit=30, threshold=5))
    life = stats.gamma(30, scale=60000 / 63)
    assert found.t_limit > found.mttf
    assert life.sf(found.t_limit) - life.sf(found.t_limit + 1) == approx(2**-53, rel=1e-3, abs=0)


def test_a_mode_drops_emptied_nodes_and_keeps_the_ids():
    root = series(parallel(element(1, modes=(1,))), series(element(2), modes=(1,)), element(3))
    assert [part.id for part in tree_of(root, mode=0)] == [0, 5]
    with pytest.raises(DomainError):
        tree_of(series(element(1, modes=(1,))), mode=0)


def test_losses_are_what_a_perfect_element_would_gain():
    def system(lives):
        a, b, c = map(element, lives)
        return series(a, parallel(b, c, count=2), scheme=0)

    lives = [9000, 2000, 3000]
    gains = {part.node.law.med: gain for part, gain in losses(tree_of(system(lives)), 720)}
    for life in lives:
        perfect = system([1e12 if each == life else each for each in lives])
        assert gains[life] == approx(top(perfect).p_period - top(system(lives)).p_period, abs=1e-8)
