"""How far the best maintenance period could move if the same installation had given another log."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from engine.advice.lifetime import CV_RANGE, DN, Exponential, Law
from engine.advice.maintenance import Maintenance
from engine.advice.optima import optima

if TYPE_CHECKING:
    from numpy.random import Generator

REPLICATES = 200
# A range of 90% would miss a period that is already the best one time in ten, which is too often.
COVERAGE = 0.95
# Fixed, so that one log always gives one answer.
_SEED = 1
_GRID, _PRECISION = 16, 2e-3


@dataclass(frozen=True, slots=True)
class Evidence:
    """The records that a model's inputs were estimated from. An input that has none is taken as exact."""

    failures: int
    responses: Sequence[float] = ()  # hours from a signal to the crew's arrival
    repairs: Sequence[float] = ()  # hours from the arrival to the end of the repair
    detections: int = 0  # the failures that show whether monitoring signalled them
    false_alarms: int = 0


def optimum_range(
    model: Maintenance, edges: tuple[float, float], floor: float, evidence: Evidence
) -> tuple[float, float]:
    """Returns the middle 95% of the best periods of the models that could have given this evidence."""
    import numpy as np

    random = np.random.default_rng(_SEED)
    models = (_redrawn_model(model, evidence, random) for _replicate in range(REPLICATES))
    periods = sorted(optima(each, *edges, floor, _GRID, _PRECISION).best.period for each in models)
    tail = round(REPLICATES * (1 - COVERAGE) / 2)
    return periods[tail], periods[-1 - tail]


def _redrawn_model(model: Maintenance, evidence: Evidence, random: "Generator") -> Maintenance:
    """Returns the model with every estimated input drawn again."""

    def mean(logged: Sequence[float], otherwise: float) -> float:
        return float(random.choice(logged, len(logged)).mean()) if logged else otherwise

    signalled, rate = model.signalled, model.false_alarm_rate
    if count := evidence.detections:
        # Jeffreys' distribution. Drawing the records again would take five out of five as a certainty.
        signalled = float(random.beta(signalled * count + 0.5, (1 - signalled) * count + 0.5))
    if count := evidence.false_alarms:
        rate *= float(random.gamma(count + 0.5)) / count
    return replace(
        model,
        law=_redrawn_law(model.law, evidence.failures, random),
        signalled=signalled,
        false_alarm_rate=rate,
        response_hours=mean(evidence.responses, model.response_hours),
        repair_hours=mean(evidence.repairs, model.repair_hours),
    )


def _redrawn_law(law: Law, failures: int, random: "Generator") -> Law:
    """Returns a law that may be the true one.

    A log of the same size is drawn and fitted. The real fit may be wrong by the same factor as that one,
    so it is divided by that factor.
    """
    if isinstance(law, Exponential):
        return Exponential(law.mean / float(random.exponential(size=failures).mean()))
    intervals = random.wald(1, law.cv**-2, max(2, failures))
    mean = float(intervals.mean())
    cv = math.sqrt(max(float((mean / intervals).mean()) - 1, CV_RANGE[0] ** 2))
    return DN(law.mean / mean, min(max(law.cv**2 / cv, CV_RANGE[0]), CV_RANGE[1]))
