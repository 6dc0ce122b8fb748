"""Tests run on random failures through the product's own decision code."""

import math
import random
from dataclasses import replace

from engine.sequential.calibration import calibrated, calibrated_truncated
from engine.sequential.decision import decide
from engine.sequential.optimal import optimal_plan
from engine.sequential.plan import PlanRow, wald_plan
from engine.sequential.table import table_plan
from engine.sequential.truncation import fixed_plan, truncated

WALD = wald_plan()
CONTINUOUS = replace(WALD, rule="continuous")
HELD = replace(WALD, hold_until_rmin=True)
STEPS = [
    PlanRow(None, 1.0),
    PlanRow(None, 1.8),
    PlanRow(0.3, 2.5),
    PlanRow(0.9, 3.0),
    PlanRow(1.7, 3.0),
    PlanRow(None, None),
]
PLANS = {
    "at-failure": WALD,
    "continuous": CONTINUOUS,
    "calibrated": calibrated(WALD),
    "at-failure, truncated": truncated(WALD),
    "at-failure, held": HELD,
    "calibrated, truncated": calibrated_truncated(WALD),
    "calibrated, held": calibrated(HELD),
    "unequal risks": wald_plan(3, 0.05, 0.3),
    "optimal": optimal_plan(WALD),
    "table": table_plan(wald_plan(2), STEPS),
    "fixed": fixed_plan(WALD),
}


def stops(plan, rate, runs, seed, before=(), r=0.0):
    """How `runs` tests end, each having had failures at `before` by `r`."""
    chance = random.Random(seed)

    def failures():
        yield from before
        time = r
        while True:
            time += chance.expovariate(rate)
            yield time

    return [decide(plan, failures(), math.inf) for _run in range(runs)]


def margin(share, runs):
    """Four standard errors of a simulated share."""
    return 4 * math.sqrt(share * (1 - share) / runs)
