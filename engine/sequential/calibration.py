"""Moves Wald's lines until the true risks are the agreed ones."""

import math
from dataclasses import replace

from engine.inference.roots import Pair, root, root_pair
from engine.sequential.figures import true_risks
from engine.sequential.plan import Plan
from engine.sequential.truncation import (
    check_deadline,
    default_deadline,
    fixed_failures,
    midway_failures,
    shortest_deadline,
)
from engine.sequential.walk import walk

# Plans are ranked by their mean length, that at the accept level counting twice that at the reject level.
SOUND_WEIGHT = 2 / 3
# A true risk this close to the agreed one, relatively, equals it.
EXACT = 1e-6
# Both lines stay clear of the origin, or the test would be decided before it began.
_LEAST_INTERCEPT = 1e-3


def risk_misses(plan: Plan) -> Pair:
    """The logarithms of the true risks over the agreed ones."""
    alpha, beta = true_risks(plan)
    return math.log(max(alpha, 1e-300) / plan.alpha), math.log(max(beta, 1e-300) / plan.beta)


def calibrated(wald: Plan) -> Plan:
    """The lines with both risks exact or, if there are none, the nearest with neither risk exceeded."""
    plan = replace(wald, rule="calibrated")
    # A rejecting failure overshoots the line, by about a third of a failure.
    plan = _with_lines(plan, (plan.l0 - 1 / 3, plan.r0))
    return _exact(plan) or _nearest_safe(plan) or replace(wald, rule="calibrated", r0=_safe_r0(wald))


def calibrated_truncated(wald: Plan, deadline: float | None = None) -> Plan:
    """As `calibrated`, with the rejecting count that makes the test shortest."""
    shortest = shortest_deadline(wald)
    deadline = deadline or default_deadline(replace(wald, rule="calibrated"))
    check_deadline(deadline, shortest)
    middle = midway_failures(wald, deadline)
    counts = [count for step in (0, -1, 1, -2, 2) if (count := middle + step) > 0]
    cut = replace(wald, rule="calibrated", max_r=deadline)
    found: list[Plan] = []
    for count in counts:
        if found and abs(count - middle) > 1:
            break
        if plan := _exact(replace(found[0] if found else cut, max_failures=count)):
            found.append(plan)
    if found:
        return min(found, key=_weighted_length)
    if safe := [plan for count in counts[:3] if (plan := _nearest_safe(replace(cut, max_failures=count)))]:
        return max(safe, key=lambda plan: round(sum(risk_misses(plan)), 5))
    # Lines that nothing touches leave the shortest fixed-length test, which keeps both risks.
    count = fixed_failures(wald)
    return replace(cut, l0=float(count), r0=shortest, max_r=shortest, max_failures=count)


def _weighted_length(plan: Plan) -> float:
    return SOUND_WEIGHT * walk(plan, 1.0).mean_r + (1 - SOUND_WEIGHT) * walk(plan, plan.ratio).mean_r


def _with_lines(plan: Plan, lines: Pair) -> Plan:
    return replace(plan, l0=max(lines[0], _LEAST_INTERCEPT), r0=max(lines[1], _LEAST_INTERCEPT / plan.a))


def _exact(plan: Plan) -> Plan | None:
    stride = 1 / math.log(plan.ratio)
    lines = root_pair(
        lambda lines: risk_misses(_with_lines(plan, lines)),
        (plan.l0, plan.r0),
        (stride, stride / plan.a),
        EXACT / 10,
    )
    return _with_lines(plan, lines) if lines else None


def _safe_r0(plan: Plan) -> float:
    """Wald's bound: from this r0 on, β cannot exceed the agreed one, wherever the reject line is."""
    return -math.log(plan.beta) / (plan.ratio - 1)


def _nearest_safe(plan: Plan) -> Plan | None:
    """Slower than Newton's method, but sure: each risk moves one way with each line, up to the line's limit."""

    def keeping_beta(l0: float) -> Plan:
        farthest = plan.max_r or _safe_r0(plan)
        r0 = root(lambda r0: risk_misses(_with_lines(plan, (l0, r0)))[1], 0.0, farthest, 1e-8)
        return _with_lines(plan, (l0, r0))

    highest = plan.max_failures or -math.log(plan.alpha) / math.log(plan.ratio)
    nearest = keeping_beta(root(lambda l0: risk_misses(keeping_beta(l0))[0], 0.0, highest, 1e-7))
    return nearest if max(risk_misses(nearest)) < EXACT else None
