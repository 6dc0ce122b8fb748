"""The plan with the least mean length for given risks and a deadline. Its boundaries curve.

Put a price on each kind of wrong decision, and the cheapest rule follows by backward induction over
the failure count. The prices are then moved until that rule has the agreed risks. By Lagrange's
argument no plan with those risks and that deadline is shorter, up to the step of the time grid.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate
from operator import sub

import numpy as np
from numpy.typing import NDArray

from engine.errors import DomainError
from engine.inference.distributions import gamma_tails
from engine.inference.roots import Pair, root, root_pair
from engine.sequential.calibration import EXACT, SOUND_WEIGHT, Gauge
from engine.sequential.plan import Plan, PlanRow
from engine.sequential.truncation import (
    check_deadline,
    count_keeping_alpha,
    default_deadline,
    shortest_deadline,
)

_GRID = 2000
# How far the logarithm of a price is searched, and how far that of a risk may then be over.
_REACH = 6.0
_SAFE = 10 * EXACT
# Beyond this, exp(R) overflows.
_LONGEST = 600.0

Curve = NDArray[np.float64]


def optimal_plan(wald: Plan, deadline: float | None = None) -> Plan:
    """Returns the shortest plan with this deadline.

    If the risks cannot both be met exactly, it exceeds neither.
    """
    given, deadline = deadline, deadline or default_deadline(replace(wald, rule="optimal"))
    if deadline * wald.ratio > _LONGEST:
        raise DomainError("deadline", "too-long") if given else DomainError("plan", "too-large")
    least = least_deadline(wald)
    check_deadline(deadline, least)
    gauge, cut = Gauge(), replace(wald, rule="optimal", max_r=deadline)

    def misses(log_prices: Pair) -> Pair:
        return gauge.misses(_cheapest(cut, log_prices))

    start = math.log(wald.rmin / wald.alpha), math.log(wald.rmin / wald.beta)
    prices = root_pair(misses, start, (1.0, 1.0), EXACT / 10) or _bracketed(misses, start)
    return _cheapest(cut, prices) if max(misses(prices)) < _SAFE else _most_powerful(cut, least)


def least_deadline(wald: Plan) -> float:
    """Returns the Neyman–Pearson bound: no plan of any kind keeps both risks in less time."""
    enough = shortest_deadline(wald)
    return root(lambda r: Gauge().misses(_most_powerful(wald, r))[1], enough * 1e-3, enough, 1e-9)


def _bracketed(misses: Callable[[Pair], Pair], start: Pair) -> Pair:
    """Slower than Newton's method, but sure where the risks move almost in steps."""

    def balanced(level: float) -> Pair:
        def prices(tilt: float) -> Pair:
            return start[0] + level + tilt, start[1] + level - tilt

        return prices(root(lambda tilt: sub(*misses(prices(tilt))), -_REACH, _REACH, 1e-9))

    return balanced(root(lambda level: sum(misses(balanced(level))), -_REACH, _REACH, 1e-6))


def _most_powerful(plan: Plan, length: float) -> Plan:
    """A fixed length whose last accepting count rejects if it comes early, so as to use up α exactly."""
    count = count_keeping_alpha(plan, length)
    steps = [PlanRow(None, length)] * count
    if count > 1:
        # Given count − 1 failures in all, the last comes within a share s of the length with chance s^(count − 1).
        used, with_one_less = gamma_tails(count, length)[0], gamma_tails(count - 1, length)[0]
        share = ((plan.alpha - used) / (with_one_less - used)) ** (1 / (count - 1))
        steps[-1] = PlanRow(length * share, length)
    return replace(plan, rule="optimal", max_r=length, max_failures=count, steps=tuple(steps))


def _cheapest(plan: Plan, log_prices: Pair) -> Plan:
    """Costs are in R, as expected at the accept level; a likelihood ratio brings in the reject level."""
    deadline, log_ratio, excess = plan.max_r or 0.0, math.log(plan.ratio), plan.ratio - 1
    reject_price, accept_price = map(math.exp, log_prices)
    most = max(1, math.ceil((log_prices[0] - log_prices[1] + excess * deadline) / log_ratio))
    rs = np.linspace(0.0, deadline, _GRID + 1)
    discount = np.exp(-rs)
    # The discount is integrated exactly over a step: the trapezium rule's error would grow with each count.
    step = deadline / _GRID
    far_weight = -math.expm1(-step) / step - math.exp(-step)
    near_weight = -math.expm1(-step) - far_weight
    held = rs < (plan.rmin if plan.hold_until_rmin else 0.0)
    cost = np.full_like(rs, reject_price)
    rejects, accepts = [], []
    for count in reversed(range(most)):
        likelihood = np.exp(np.minimum(count * log_ratio - excess * rs, 50.0))
        accepting = accept_price * likelihood
        # What it costs, for each unit of R, to put off accepting.
        delay = SOUND_WEIGHT + (1 - SOUND_WEIGHT) * likelihood + cost - plan.ratio * accepting
        taken = np.where(held, delay, np.minimum(delay, 0.0))
        slices = (near_weight * taken[:-1] + far_weight * taken[1:]) * discount[:-1]
        going_on = accepting + np.append(np.cumsum(slices[::-1])[::-1], 0.0) / discount
        accepts.append(_last_positive(rs, -delay) or rs[1])
        rejects.append(_last_positive(rs, going_on - reject_price) if count else 0.0)
        cost = np.where(rs < rejects[-1], reject_price, going_on)
    rows = zip(accumulate(reversed(rejects), max), accumulate(reversed(accepts), max), strict=True)
    steps = tuple(PlanRow(float(reject) or None, float(accept)) for reject, accept in rows)
    return replace(plan, max_failures=most, steps=steps)


def _last_positive(rs: Curve, values: Curve) -> float:
    """The R at which `values` falls through zero for the last time; 0 if it is never above."""
    above = np.flatnonzero(values > 0)
    if not above.size:
        return 0.0
    index = above[-1]
    if index == _GRID:
        return float(rs[-1])
    return float(rs[index] + rs[1] * values[index] / (values[index] - values[index + 1]))
