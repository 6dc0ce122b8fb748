"""Walks a test's path through a plan. The first decision stands."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.sequential.plan import Plan


@dataclass(frozen=True, slots=True)
class Stop:
    """Where the path was decided: at its `failures`-th failure, or between failures."""

    decision: Literal["accept", "reject"]
    r: float
    failures: int
    at_failure: bool
    by_closing: bool = False


def quiet_accept_r(plan: Plan, failures: int) -> float:
    """Returns the R at which the test accepts if no further failure comes; infinite if it must wait for one."""
    if plan.accepts_between_failures:
        return plan.accept_r(failures)
    return math.inf if plan.max_r is None else plan.max_r


def assured_r(plan: Plan, failures: int) -> float:
    """Returns the R from which the next failure can only accept; infinite for rules that do not wait for it."""
    return math.inf if plan.accepts_between_failures else plan.accept_r(failures + 1)


def passing_r(plan: Plan, failures: int) -> float:
    """Returns the R from which this many failures can only end in acceptance, at once or at the next failure."""
    return min(quiet_accept_r(plan, failures), assured_r(plan, failures))


def decide(plan: Plan, failure_rs: Iterable[float], r_now: float, *, closed: bool = False) -> Stop | None:
    """Returns the decision on failures at ascending `failure_rs`, none past `r_now`; None means continue.

    A test that is `closed` at `r_now` accepts if its next failure could only have accepted.
    """
    failures = 0
    for r in failure_rs:
        if quiet_accept_r(plan, failures) <= r:
            break
        failures += 1
        if r <= plan.reject_r(failures):
            return Stop("reject", r, failures, at_failure=True)
        if r >= plan.accept_r(failures):
            return Stop("accept", r, failures, at_failure=True)
    touch = quiet_accept_r(plan, failures)
    if touch <= r_now:
        return Stop("accept", touch, failures, at_failure=False)
    if closed and assured_r(plan, failures) <= r_now:
        return Stop("accept", r_now, failures, at_failure=False, by_closing=True)
    return None


def failures_to_reject(plan: Plan, failures: int, r_now: float) -> int:
    """Returns how many more failures at `r_now` would put the path in the reject zone."""
    if plan.steps:
        total = next(
            n for n in range(failures + 1, failures + len(plan.steps) + 2) if r_now <= plan.reject_r(n)
        )
    else:
        total = math.ceil(plan.a * r_now + plan.l0)
        if plan.max_failures is not None:
            total = min(total, plan.max_failures)
    return max(1, total - failures)
