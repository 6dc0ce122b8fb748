"""The three best maintenance periods in a range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.advice.domain import require_positive, require_probability
from engine.advice.maintenance import Maintenance, PeriodFigures
from engine.errors import DomainError

_GRID = 400
# Curves level off towards long periods. Where they differ by less than this, the edge is as good as any.
_LEVEL = 1e-9


@dataclass(frozen=True, slots=True)
class Optima:
    """An optimum at an edge of the range has exactly the edge's period."""

    highest_utilisation: PeriodFigures
    lowest_cost: PeriodFigures
    lowest_cost_at_floor: PeriodFigures | None  # None if no period reaches the floor

    @property
    def best(self) -> PeriodFigures:
        """The cheapest period that reaches the floor, or else the one that comes closest."""
        return self.lowest_cost_at_floor or self.highest_utilisation


def curve(model: Maintenance, shortest: float, longest: float, points: int) -> list[PeriodFigures]:
    """At periods in geometric progression, both ends included."""
    require_positive(min_period=shortest, max_period=longest)
    if shortest >= longest:
        raise DomainError("max_period", "empty_range")
    inner = (shortest * (longest / shortest) ** (step / (points - 1)) for step in range(1, points - 1))
    return [model.outcome(period) for period in (shortest, *inner, longest)]


def optima(model: Maintenance, shortest: float, longest: float, floor: float, points: int = _GRID) -> Optima:
    """A curve may have several dips, so a grid finds each one before it is refined."""
    require_probability(floor=floor)
    grid = curve(model, shortest, longest, points)

    def idle(outcome: PeriodFigures) -> float:
        return -outcome.utilisation

    def cost(outcome: PeriodFigures) -> float:
        return outcome.cost

    def best(outcomes: Sequence[PeriodFigures], score: Callable[[PeriodFigures], float]) -> PeriodFigures:
        least = min(map(score, outcomes))
        level = [each for each in outcomes if score(each) <= least + _LEVEL * abs(least)]
        edges = [each for each in level if each.period in (shortest, longest)]
        return edges[-1] if edges else min(level, key=score)

    known = sorted([*grid, *_dips(model, grid, idle), *_dips(model, grid, cost)])
    crossings = [
        _crossing(model, one, other, floor)
        for one, other in pairwise(known)
        if (one.utilisation >= floor) != (other.utilisation >= floor)
    ]
    allowed = [each for each in (*known, *crossings) if each.utilisation >= floor]
    return Optima(best(known, idle), best(known, cost), best(allowed, cost) if allowed else None)


def _dips(
    model: Maintenance, grid: Sequence[PeriodFigures], score: Callable[[PeriodFigures], float]
) -> list[PeriodFigures]:
    from scipy.optimize import minimize_scalar

    dips = []
    for index, here in enumerate(grid):
        before, after = grid[max(0, index - 1)], grid[min(len(grid) - 1, index + 1)]
        low, high = sorted((score(before), score(after)))
        if score(here) <= low and high - score(here) > _LEVEL * abs(high):
            found = minimize_scalar(
                lambda period: score(model.outcome(period)),
                bounds=(before.period, after.period),
                method="bounded",
                options={"xatol": 1e-7 * here.period},
            )
            dips.append(model.outcome(float(found.x)))
    return dips


def _crossing(model: Maintenance, one: PeriodFigures, other: PeriodFigures, floor: float) -> PeriodFigures:
    """Bisects rather than solves, so that the answer is never a rounding error under the floor."""
    inside, outside = (one, other) if one.utilisation >= floor else (other, one)
    for _step in range(40):
        middle = model.outcome((inside.period + outside.period) / 2)
        inside, outside = (middle, outside) if middle.utilisation >= floor else (inside, middle)
    return inside
