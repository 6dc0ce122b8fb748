"""The three best maintenance periods in a range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from engine.advice.domain import require_positive, require_probability
from engine.advice.maintenance import Maintenance, PeriodFigures
from engine.errors import DomainError

_GRID = 400
_PRECISION = 1e-12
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
    """Returns the model's figures at `points` periods in geometric progression, both ends included."""
    require_positive(min_period=shortest, max_period=longest)
    if shortest >= longest:
        raise DomainError("max_period", "empty_range")
    inner = (shortest * (longest / shortest) ** (step / (points - 1)) for step in range(1, points - 1))
    return [model.outcome(period) for period in (shortest, *inner, longest)]


def optima(
    model: Maintenance,
    shortest: float,
    longest: float,
    floor: float,
    points: int = _GRID,
    precision: float = _PRECISION,
) -> Optima:
    """Returns the three optima, each to within `precision` as a share of its period.

    A curve may have several dips, so a grid of `points` periods finds each one before it is refined.
    """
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

    known = sorted([*grid, *_dips(model, grid, idle, precision), *_dips(model, grid, cost, precision)])
    crossings = [
        _crossing(model, one, other, floor, precision)
        for one, other in pairwise(known)
        if (one.utilisation >= floor) != (other.utilisation >= floor)
    ]
    allowed = [each for each in (*known, *crossings) if each.utilisation >= floor]
    return Optima(best(known, idle), best(known, cost), best(allowed, cost) if allowed else None)


def _dips(
    model: Maintenance,
    grid: Sequence[PeriodFigures],
    score: Callable[[PeriodFigures], float],
    precision: float,
) -> list[PeriodFigures]:
    """Returns the bottom of each dip in `score` that the grid shows."""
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
                options={"xatol": max(1e-7, precision) * here.period},
            )
            dips.append(model.outcome(float(found.x)))
    return dips


def _crossing(
    model: Maintenance, one: PeriodFigures, other: PeriodFigures, floor: float, precision: float
) -> PeriodFigures:
    """Returns the period at which utilisation meets the floor. Bisection keeps it on the allowed side."""
    inside, outside = (one, other) if one.utilisation >= floor else (other, one)
    while abs(inside.period - outside.period) > precision * inside.period:
        middle = model.outcome((inside.period + outside.period) / 2)
        inside, outside = (middle, outside) if middle.utilisation >= floor else (inside, middle)
    return inside
