"""Plans that end by a deadline: Wald's lines cut short, and the fixed-length test."""

from dataclasses import replace

from engine.errors import DomainError
from engine.inference.distributions import gamma_above, gamma_below, gamma_tails
from engine.sequential.plan import Plan, PlanRow

MOST_FAILURES = 100_000
# A rule that keeps both risks needs more time than the fixed-length test, to have room to decide early.
_ROOM = {"calibrated": 1.25, "optimal": 1.25}


def fixed_failures(plan: Plan) -> int:
    """Returns the least rejecting count with which a fixed-length test keeps both risks."""

    def suffices(count: int) -> bool:
        return gamma_below(count, plan.alpha) * plan.ratio >= gamma_above(count, plan.beta)

    too_few, enough = 0, 1
    while not suffices(enough):
        if enough == MOST_FAILURES:
            raise DomainError("plan", "too-large")
        too_few, enough = enough, min(2 * enough, MOST_FAILURES)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if suffices(middle) else (middle, enough)
    return enough


def default_deadline(plan: Plan) -> float:
    """Returns the rule's default deadline, based on the length at which a fixed-length test has exactly the agreed α."""
    return _ROOM.get(plan.rule, 1.0) * gamma_below(fixed_failures(plan), plan.alpha)


def shortest_deadline(plan: Plan) -> float:
    """Returns the least length of a fixed-length test that keeps both risks. There β is exactly as agreed."""
    return gamma_above(fixed_failures(plan), plan.beta) / plan.ratio


def check_deadline(deadline: float, shortest: float, code: str = "too-short") -> None:
    if deadline < shortest:
        raise DomainError("deadline", code, shortest=shortest)


def count_keeping_alpha(plan: Plan, length: float) -> int:
    """Returns the least rejecting count with which a test of this fixed length keeps α."""
    count = fixed_failures(plan)
    while gamma_tails(count, length)[0] > plan.alpha:
        count += 1
    while count > 1 and gamma_below(count - 1, plan.alpha) >= length:
        count -= 1
    return count


def truncated(plan: Plan, deadline: float | None = None) -> Plan:
    """Returns the same lines with a deadline and a rejecting count. This moves the true risks."""
    if deadline is None:
        return replace(plan, max_r=default_deadline(plan), max_failures=fixed_failures(plan))
    check_deadline(deadline, shortest_deadline(plan), "cut-too-short")
    return replace(plan, max_r=deadline, max_failures=fairest_count(plan, deadline))


def fixed_plan(plan: Plan, length: float | None = None, reject_at: int | None = None) -> Plan:
    """Returns a plan that accepts at `length` unless failure number `reject_at` comes first.

    What is not given follows from the risks.
    """
    if reject_at is None and length is not None:
        check_deadline(length, shortest_deadline(plan))
        reject_at = fairest_count(plan, length)
    elif reject_at is None:
        reject_at = fixed_failures(plan)
    if not 1 <= reject_at <= MOST_FAILURES:
        raise DomainError("reject_at", "count", most=MOST_FAILURES)
    length = length or gamma_below(reject_at, plan.alpha)
    steps = (PlanRow(None, length),) * reject_at
    return replace(
        plan, rule="fixed", hold_until_rmin=False, max_r=length, max_failures=reject_at, steps=steps
    )


def fairest_count(plan: Plan, length: float) -> int:
    """Returns the rejecting count with which a fixed-length test exceeds either agreed risk least."""
    if length * plan.ratio > MOST_FAILURES:
        raise DomainError("deadline", "too-long")

    def overrun(count: int) -> tuple[float, float]:
        alpha, beta = gamma_tails(count, length)[0], gamma_tails(count, length * plan.ratio)[1]
        return alpha / plan.alpha, beta / plan.beta

    count = max(1, round(plan.a * length))
    step = 1 if overrun(count)[0] > overrun(count)[1] else -1
    while count + step >= 1 and max(overrun(count + step)) < max(overrun(count)):
        count += step
    return count
