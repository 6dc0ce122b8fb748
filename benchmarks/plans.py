"""Exact risks against surpyval, calibration, forecasts, and the coverage of the limits after stopping."""

import math
import random
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, count, product

from benchmarks.measuring import Figure, median_seconds, seconds
from engine.inference import distributions
from engine.inference.limits import Limits, chi_square_limits
from engine.sequential import walk
from engine.sequential.calibration import calibrated, calibrated_truncated
from engine.sequential.decision import Stop, decide
from engine.sequential.figures import figures, predict
from engine.sequential.optimal import optimal_plan
from engine.sequential.plan import Plan, wald_plan
from engine.sequential.stopped import stopped_limits

WALD = wald_plan()
RISKS = (0.05, 0.1, 0.2, 0.3)
RUNS = 10_000
TRUE_MTTFS = (0.5, 2 / 3, 0.8, 1.0, 1.5, 3.0)


def measure() -> Iterator[Figure]:
    yield from _against_surpyval()
    solvers = {
        "calibrated": calibrated,
        "truncated calibrated": calibrated_truncated,
        "optimal": optimal_plan,
    }
    for name, solve in solvers.items():
        plans = [wald_plan(*asked) for asked in product((1.5, 2, 3), RISKS, RISKS)]
        slowest = max(seconds(partial(_uncached, solve, plan)) for plan in plans)
        yield Figure(f"Slowest of the 48 recommended plans, {name}", slowest, "s", at_most=1)
    (thousand,) = median_seconds(
        lambda: [predict(WALD, 3, 1 + step / 250, 1.0) for step in range(1000)], rounds=3
    )
    yield Figure("One forecast under the default plan", thousand, "ms")
    yield from coverage()


def coverage() -> Iterator[Figure]:
    plans = {
        "at-failure": WALD,
        "continuous": replace(WALD, rule="continuous"),
        "calibrated, truncated": calibrated_truncated(WALD),
        "optimal": optimal_plan(WALD),
    }
    four_standard_errors = 4 * math.sqrt(0.9 * 0.1 / RUNS)
    for name, plan in plans.items():
        respecting = cache(partial(stopped_limits, plan, confidence=0.9))
        ours, naive = [], []
        for seed, mttf in enumerate(TRUE_MTTFS):
            ends = _simulated(plan, 1 / mttf, seed)
            ours.append(_covered([respecting(stop) for stop in ends], mttf))
            naive.append(_covered([chi_square_limits(stop.failures, stop.r, 0.9) for stop in ends], mttf))
        yield Figure(
            f"Least coverage of the 90% limits after stopping, {name}",
            min(ours),
            "%",
            at_least=100 * (0.9 - four_standard_errors),
            detail=f"greatest {max(ours):.1f}%; χ² limits {min(naive):.1f}% to {max(naive):.1f}%",
        )


def _simulated(plan: Plan, rate: float, seed: int) -> list[Stop]:
    """Returns how RUNS tests end when failures come at random at this rate."""
    chance = random.Random(seed)
    paths = (accumulate(chance.expovariate(rate) for _failure in count()) for _run in range(RUNS))
    return [stop for path in paths if (stop := decide(plan, path, math.inf))]


def _against_surpyval() -> Iterator[Figure]:
    from surpyval.test_planning import sequential_mtbf_test

    for (ratio, risk), cut in product(((1.5, 0.2), (2, 0.1), (3, 0.3)), (True, False)):
        theirs = partial(
            sequential_mtbf_test, 1 / ratio, 1.0, alpha_ci=risk, producer_risk=risk, truncate=cut
        )
        peer = theirs()
        plan = wald_plan(ratio, risk, risk, "continuous")
        plan = replace(plan, max_r=peer.max_time, max_failures=peer.max_failures)
        alpha, beta = figures(plan).risks
        their_time, our_time = median_seconds(theirs, partial(_uncached, figures, plan), rounds=5)
        difference = max(abs(alpha - peer.producer_risk), abs(beta - peer.consumer_risk))
        yield Figure(
            f"Exact risks against surpyval, d = {ratio}, risks {risk}{', truncated' if cut else ''}",
            their_time / our_time,
            "times as fast",
            at_least=3,
            detail=f"the risks differ by {difference:.0e}",
        )


def _uncached(compute: Callable[[Plan], object], plan: Plan) -> None:
    for cached in (walk._jumps, walk._rows, distributions.gamma_above, distributions.gamma_below):
        cached.cache_clear()
    compute(plan)


def _covered(limits: list[Limits], mttf: float) -> float:
    return (
        100 * sum(lower <= mttf and (upper is None or mttf <= upper) for lower, upper in limits) / len(limits)
    )
