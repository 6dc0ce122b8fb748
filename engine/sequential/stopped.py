"""Confidence limits of the MTTF once a plan has stopped the test.

Outcomes are ranked along the boundary: an early rejection is the worst, then a late one, then
acceptance with many failures, then with few. A longer MTTF can only move a path up this ranking,
so the limits are the MTTFs at which the outcome seen falls on the edge of a tail.
"""

import math
from collections.abc import Sequence

from engine.inference.limits import Limits
from engine.inference.roots import positive_root
from engine.sequential.decision import Stop, passing_r
from engine.sequential.plan import Plan
from engine.sequential.walk import State, chance_at_rate, walk


def stopped_limits(plan: Plan, stop: Stop, confidence: float) -> Limits:
    """Returns the confidence limits, in design MTTFs. The stop must be at a positive R."""
    tail = (1 - confidence) / 2
    accepted = stop.decision == "accept"
    # The failure that ends an assured test only shows how long the last gap was.
    count = stop.failures - (accepted and stop.at_failure)
    until = min(stop.r, passing_r(plan, count)) if accepted else stop.r
    rate = max(count, 1) / until
    walked = walk(plan, rate, until=until, leaving=0.0)

    def mttf_where(states: Sequence[State], chance: float, quiet: float = 0.0) -> float:
        """`quiet` is a further time that the last state must pass without a failure."""

        def excess(mttf: float) -> float:
            last = chance_at_rate(states[-1:], rate, 1 / mttf) * math.exp(-quiet / mttf)
            return chance_at_rate(states[:-1], rate, 1 / mttf) + last - chance

        return positive_root(excess, 1 / rate)

    if not accepted:
        better = walked.passed + walked.undecided
        return Limits(mttf_where(better, tail), mttf_where(better, 1 - tail))
    as_good = [state for state in walked.passed if state.failures <= count]
    lower = mttf_where(as_good, tail, stop.r - until)
    if stop.at_failure:
        return Limits(lower, mttf_where(as_good, 1 - tail, stop.r - until))
    return Limits(lower, mttf_where(as_good[:-1], 1 - tail) if count else None)
