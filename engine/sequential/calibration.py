"""Moves Wald's lines until the true risks are the agreed ones."""

import math
from dataclasses import replace

from engine.errors import DomainError
from engine.inference.roots import Pair, root, root_pair
from engine.sequential.figures import risks_of
from engine.sequential.plan import Plan
from engine.sequential.truncation import (
    check_deadline,
    count_keeping_alpha,
    default_deadline,
    fairest_count,
    fixed_failures,
    shortest_deadline,
)
from engine.sequential.walk import walk

# Plans are ranked by their mean length, that at the accept level counting twice that at the reject level.
SOUND_WEIGHT = 2 / 3
# A true risk this close to the agreed one, relatively, equals it.
EXACT = 1e-6
# Both lines stay clear of the origin, or the test would be decided before it began.
_LEAST_INTERCEPT = 1e-3
# In a walk's units: a few seconds.
_MOST_WORK = 25_000_000
# Rejection is found by subtraction, so a smaller α drowns in rounding.
_LEAST_ALPHA = 1e-7


class Gauge:
    """Measures the plans that one search tries, and ends a search that would keep the user waiting."""

    def __init__(self) -> None:
        self._work = 0

    def misses(self, plan: Plan) -> Pair:
        """The logarithms of the true risks over the agreed ones."""
        sound = walk(plan, 1.0)
        self._work += sound.work
        if self._work > _MOST_WORK or plan.alpha < _LEAST_ALPHA:
            raise DomainError("plan", "too-large")
        alpha, beta = risks_of(sound, plan.ratio)
        return math.log(max(alpha, 1e-300) / plan.alpha), math.log(max(beta, 1e-300) / plan.beta)


def calibrated(wald: Plan) -> Plan:
    """Returns the lines with both risks exact or, if there are none, the nearest with neither risk exceeded."""
    gauge, plan = Gauge(), replace(wald, rule="calibrated")
    # A rejecting failure overshoots the line, by about a third of a failure.
    plan = _with_lines(plan, (plan.l0 - 1 / 3, plan.r0))
    return (
        _exact(gauge, plan)
        or _nearest_safe(gauge, plan)
        or replace(wald, rule="calibrated", r0=_safe_r0(wald))
    )


def calibrated_truncated(wald: Plan, deadline: float | None = None) -> Plan:
    """Returns calibrated lines with a deadline, and the rejecting count that makes the test shortest."""
    gauge, cut = Gauge(), replace(wald, rule="calibrated")
    deadline = deadline or default_deadline(cut)
    if deadline >= (shortest := shortest_deadline(wald)):
        # Lines that nothing touches leave the shortest fixed-length test, which keeps both risks.
        count = fixed_failures(wald)
        last_resort = replace(cut, l0=float(count), r0=shortest, max_r=shortest, max_failures=count)
    else:
        least = root(lambda r: gauge.misses(_sharpest(gauge, cut, r))[1], shortest * 1e-3, shortest, 1e-8)
        check_deadline(deadline, least)
        last_resort = _sharpest(gauge, cut, least)
    fairest = fairest_count(wald, deadline)
    near = [
        replace(cut, max_r=deadline, max_failures=count)
        for count in (fairest, fairest - 1, fairest + 1)
        if count
    ]
    if best := next(filter(None, (_exact(gauge, plan) for plan in near)), None):
        for step in (-1, 1):
            while other := _shorter(gauge, best, step):
                best = other
        return best
    if safe := [nearest for plan in near if (nearest := _nearest_safe(gauge, plan))]:
        return max(safe, key=lambda plan: round(sum(gauge.misses(plan)), 5))
    return last_resort


def _sharpest(gauge: Gauge, plan: Plan, length: float) -> Plan:
    """The lines with the least β that keep α within this length.

    Deciding early costs power, so only one line moves in, just far enough to use up α.
    """
    count = count_keeping_alpha(plan, length)

    def rejecting_early(l0: float) -> Plan:
        return _with_lines(replace(plan, max_r=length, max_failures=count), (l0, length))

    def accepting_early(r0: float) -> Plan:
        return _with_lines(replace(plan, max_r=length, max_failures=count - 1), (count, r0))

    best = rejecting_early(root(lambda l0: gauge.misses(rejecting_early(l0))[0], 0.0, count, 1e-9))
    if count > 1:
        other = accepting_early(root(lambda r0: gauge.misses(accepting_early(r0))[0], 0.0, length, 1e-9))
        alpha_miss, beta_miss = gauge.misses(other)
        if alpha_miss < EXACT and beta_miss < gauge.misses(best)[1]:
            return other
    return best


def _shorter(gauge: Gauge, plan: Plan, step: int) -> Plan | None:
    """The exact plan with the next rejecting count, if it is shorter by more than a trifle."""
    count = (plan.max_failures or 0) + step
    other = _exact(gauge, replace(plan, max_failures=count)) if count else None
    return other if other and _weighted_length(other) < _weighted_length(plan) * (1 - 1e-4) else None


def _weighted_length(plan: Plan) -> float:
    return SOUND_WEIGHT * walk(plan, 1.0).mean_r + (1 - SOUND_WEIGHT) * walk(plan, plan.ratio).mean_r


def _with_lines(plan: Plan, lines: Pair) -> Plan:
    return replace(plan, l0=max(lines[0], _LEAST_INTERCEPT), r0=max(lines[1], _LEAST_INTERCEPT / plan.a))


def _exact(gauge: Gauge, plan: Plan) -> Plan | None:
    stride = 1 / math.log(plan.ratio)
    lines = root_pair(
        lambda lines: gauge.misses(_with_lines(plan, lines)),
        (plan.l0, plan.r0),
        (stride, stride / plan.a),
        EXACT / 10,
    )
    return _with_lines(plan, lines) if lines else None


def _safe_r0(plan: Plan) -> float:
    """Wald's bound: from this r0 on, β cannot exceed the agreed one, wherever the reject line is."""
    return -math.log(plan.beta) / (plan.ratio - 1)


def _nearest_safe(gauge: Gauge, plan: Plan) -> Plan | None:
    """Slower than Newton's method, but sure: each risk moves one way with each line, up to the line's limit."""

    def keeping_beta(l0: float) -> Plan:
        farthest = plan.max_r or _safe_r0(plan)
        r0 = root(lambda r0: gauge.misses(_with_lines(plan, (l0, r0)))[1], 0.0, farthest, 1e-8)
        return _with_lines(plan, (l0, r0))

    highest = plan.max_failures or -math.log(plan.alpha) / math.log(plan.ratio)
    nearest = keeping_beta(root(lambda l0: gauge.misses(keeping_beta(l0))[0], 0.0, highest, 1e-7))
    return nearest if max(gauge.misses(nearest)) < EXACT else None
