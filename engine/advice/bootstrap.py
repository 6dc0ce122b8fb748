"""How far the best maintenance period could move if the same installation had given another log."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from engine.advice.lifetime import CV_RANGE, DN, Exponential, Law
from engine.advice.maintenance import Maintenance
from engine.advice.optima import optima

if TYPE_CHECKING:
    from numpy.random import Generator

REPLICATES = 200
COVERAGE = 0.9
# Fixed, so that one log always gives one answer.
_SEED = 1
_GRID = 24


def optimum_range(
    model: Maintenance,
    edges: tuple[float, float],
    floor: float,
    failures: int,
    responses: Sequence[float] = (),
    repairs: Sequence[float] = (),
) -> tuple[float, float]:
    """Returns the middle 90% of the best periods of redrawn logs.

    Each log has `failures` intervals drawn from the model's law. The logged hours of `responses` and
    `repairs` are drawn with replacement; without them the model's own means stay.
    """
    import numpy as np

    random = np.random.default_rng(_SEED)

    def mean(logged: Sequence[float], otherwise: float) -> float:
        return float(random.choice(logged, len(logged)).mean()) if logged else otherwise

    redrawn = (
        replace(
            model,
            law=_redrawn(model.law, failures, random),
            response_hours=mean(responses, model.response_hours),
            repair_hours=mean(repairs, model.repair_hours),
        )
        for _replicate in range(REPLICATES)
    )
    periods = sorted(optima(each, *edges, floor, _GRID).best.period for each in redrawn)
    tail = round(REPLICATES * (1 - COVERAGE) / 2)
    return periods[tail], periods[-1 - tail]


def _redrawn(law: Law, failures: int, random: "Generator") -> Law:
    """Returns a law that may be the true one: where a redrawn log errs by a factor, the fit is divided by it."""
    if isinstance(law, Exponential):
        return Exponential(law.mean / float(random.exponential(size=failures).mean()))
    intervals = random.wald(1, law.cv**-2, max(2, failures))
    mean = float(intervals.mean())
    cv = math.sqrt(max(float((mean / intervals).mean()) - 1, CV_RANGE[0] ** 2))
    return DN(law.mean / mean, min(max(law.cv**2 / cv, CV_RANGE[0]), CV_RANGE[1]))
