"""Carries the distribution of the failure count from one corner of the boundaries to the next.

Between two corners the count grows by a Poisson number. What reaches the reject boundary is removed
on the way, and what meets the accept boundary is removed at the corner. Nothing is simulated.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import mul
from typing import NamedTuple

from engine.errors import DomainError
from engine.inference.distributions import poisson_chance
from engine.inference.roots import root
from engine.sequential.decision import passing_r
from engine.sequential.plan import Plan

# From this many undecided counts, numpy repays the time that it takes to import.
_WIDE = 28
# Work is counted, not timed, so that every machine refuses the same plans. A corner costs its
# undecided counts and this overhead; the most that a walk may cost takes about half a second.
_CORNER_WORK = 60
_MOST_WORK = 3_000_000


class State(NamedTuple):
    """The chance that a path is at this point, and was undecided until then."""

    failures: int
    r: float
    chance: float


@dataclass(frozen=True, slots=True)
class Walk:
    rate: float  # failures for each design MTTF
    passed: list[State]  # where acceptance became certain, by rising count
    undecided: list[State]  # what was left when the walk ended
    reject: float
    mean_r: float
    quantiles: tuple[float, ...]
    work: int

    @property
    def accept(self) -> float:
        return math.fsum(state.chance for state in self.passed)


def chance_at_rate(states: Iterable[State], walked: float, rate: float) -> float:
    """Returns the chance at `rate` of states that a walk from the origin reached at the rate `walked`.

    All paths to one point have the same likelihood ratio, so one walk serves every rate.
    """
    log_ratio, excess = math.log(rate / walked), rate - walked
    return sum(
        math.exp(math.log(chance) + failures * log_ratio - excess * r)
        for failures, r, chance in states
        if chance > 0
    )


def walk(
    plan: Plan,
    rate: float,
    *,
    failures: int = 0,
    r: float = 0.0,
    until: float = math.inf,
    shares: Sequence[float] = (),
    leaving: float | None = None,
    most_work: int = _MOST_WORK,
    closing: bool = False,
) -> Walk:
    """Follows an undecided test from (`r`, `failures`) to `until`, or until only `leaving` is undecided.

    The quantiles are the R by which the ascending `shares` of all tests have been decided.
    With `closing`, a test is closed as soon as it is assured, and does not wait for its next failure.
    """
    if leaving is None:
        leaving = max(1e-8 * min(plan.alpha, plan.beta), 1e-16)
    _refuse_if_vast(plan, until - r, most_work)
    last_r = plan.max_r or math.inf
    waits = not (closing or plan.accepts_between_failures)
    low, top, chances = failures, failures + 1, [1.0]
    pass_r, reject_r = passing_r(plan, low), plan.reject_r(top)
    passed: list[State] = []
    quantiles: list[float] = []
    # `waiting` is certain to accept, and waits for the failure that lets it. By Wald's identity
    # the mean length is the mean count of further failures over the rate.
    start, alive, waiting, rejected, further, work = r, 1.0, 0.0, 0.0, 0.0, 0
    while True:
        lowest = low
        for chance in chances:
            if pass_r > r:
                break
            passed.append(State(low, r, chance))
            further += chance * (low - failures)
            if waits:
                waiting += chance
                further -= chance * math.expm1(rate * (r - last_r))
            low += 1
            pass_r = passing_r(plan, low)
        if low > lowest:
            chances = chances[low - lowest :]
            alive = sum(chances)
        if alive <= leaving or r >= until:
            break
        while reject_r <= r:
            top += 1
            reject_r = plan.reject_r(top)
        end, size = min(pass_r, reject_r, until), top - low
        if (work := work + size + _CORNER_WORK) > most_work:
            raise DomainError("plan", "too-large")
        after = _advance(chances, rate * (end - r), size)
        alive_after = sum(after)
        waiting_after = waiting * math.exp(rate * (r - end)) if waiting else 0.0
        while len(quantiles) < len(shares) and alive_after + waiting_after <= 1 - shares[len(quantiles)]:
            left = 1 - shares[len(quantiles)]
            quantiles.append(r + _mean_until(left, chances, waiting, size, rate * (end - r)) / rate)
        rejected += alive - alive_after
        further += (alive - alive_after) * (top - failures)
        r, chances, alive, waiting = end, after, alive_after, waiting_after
    for share in shares[len(quantiles) :]:
        quantiles.append(min(last_r, r + math.log(max(1.0, waiting / (1 - share))) / rate))
    undecided = [State(count, r, chance) for count, chance in enumerate(chances, low)]
    mean_r = start + (further + alive * (low - failures)) / rate
    return Walk(rate, passed, undecided, max(0.0, rejected), mean_r, tuple(quantiles), work)


def _refuse_if_vast(plan: Plan, length: float, most_work: int) -> None:
    """Spares the wait for a walk that would be given up. A path crosses a band in about width² failures."""
    if not plan.steps:
        width = min(plan.l0 + plan.a * plan.r0, plan.max_failures or math.inf)
        counts = min(3 * width * width, plan.a * min(length, plan.max_r or math.inf))
        if (width + _CORNER_WORK) * max(2 * counts, 100) > most_work:
            raise DomainError("plan", "too-large")


def _mean_until(left: float, chances: list[float], waiting: float, size: int, most: float) -> float:
    """The expected count of failures after which only `left` is undecided."""

    def excess(mean: float) -> float:
        below = sum(_jumps(mean, size)[: size - len(chances)])
        total = 0.0
        for chance, jump in zip(reversed(chances), _jumps(mean, size)[size - len(chances) :], strict=True):
            below += jump
            total += chance * below
        return total + waiting * math.exp(-mean) - left

    return 0.0 if sum(chances) + waiting <= left else root(excess, 0.0, most, 1e-9)


def _advance(chances: list[float], mean: float, size: int) -> list[float]:
    # Parallel lines repeat the same two gaps; rounding lets the caches see that.
    mean = round(mean, 12)
    if len(chances) == 1:
        return [chances[0] * jump for jump in _jumps(mean, size)]
    if size < _WIDE:
        return [sum(map(mul, chances, row)) for row in _rows(mean, size)]
    import numpy as np

    after: list[float] = np.convolve(chances, _jumps(mean, size))[:size].tolist()
    return after


@lru_cache(maxsize=32)
def _jumps(mean: float, size: int) -> list[float]:
    if mean > 700:  # exp(−mean) underflows
        return [poisson_chance(count, mean) for count in range(size)]
    jumps = [math.exp(-mean)]
    for count in range(1, size):
        jumps.append(jumps[-1] * mean / count)
    return jumps


@lru_cache(maxsize=256)
def _rows(mean: float, size: int) -> list[list[float]]:
    jumps = _jumps(mean, size)
    return [jumps[count::-1] for count in range(size)]
