"""Readiness for an alarm, and the longest maintenance period that keeps it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.design import lifetime
from engine.design.figures import availability, restoration_times, spares_availabilities
from engine.design.model import MAX_HOURS, Model, Scheme, check_range
from engine.design.survival import survival
from engine.design.tree import Case, Tree, select, select_if_any
from engine.errors import DomainError

LONGEST_PERIOD = 876_600  # a century


@dataclass(frozen=True, slots=True)
class Duty:
    """What is asked of a design or of one subsystem: a maintenance period on standby, and then an alarm."""

    alarm_hours: float = 1.0  # 0 judges standby alone
    textbook_spares: bool = False
    top: int = 0  # as in Case
    without: frozenset[int] = frozenset()

    def case(self, mode: int | None) -> Case:
        return Case(mode, textbook_spares=self.textbook_spares, top=self.top, without=self.without)


# A duty, and the least readiness with which it must be done.
Demand = tuple[Duty, float]


def scheme_of(model: Model, duty: Duty) -> Scheme:
    """Returns the maintenance scheme whose period the duty lasts."""
    if (scheme := select(model, duty.case(None))[0].scheme) is None:
        raise DomainError("scheme", "no-scheme")
    return scheme


def stages(model: Model, duty: Duty) -> list[tuple[Tree, float]]:
    """Returns the tree and the length of standby, and then of the alarm.

    A design with one mode meets the alarm in that mode. A subsystem that does not work in a mode,
    as sounders do not on standby, has no such stage.
    """
    check_range("alarm_hours", duty.alarm_hours, 0, MAX_HOURS)
    modes = model.mode_indexes[:2]
    lengths = ((modes[0], scheme_of(model, duty).interval), (modes[-1], duty.alarm_hours))
    parts_of = select_if_any if duty.top or duty.without else select
    return [(tree, hours) for mode, hours in lengths if hours and (tree := parts_of(model, duty.case(mode)))]


def stage_readiness(tree: Tree, time: float, mttf: float | None = None) -> float:
    """Returns K · spares availability · P(time) of the tree's top. `mttf` saves working it out again."""
    if mttf is None:
        mttf = float(lifetime.mttf(tree, root_only=True)[0])
    k = availability(tree[0], mttf, restoration_times(tree)[0])
    return k * spares_availabilities(tree)[0] * float(survival(tree, np.array([time]))[0, 0])


def readiness(model: Model, duty: Duty) -> float:
    """Returns the readiness for an alarm: the product over the stages."""
    return float(np.prod([stage_readiness(*stage) for stage in stages(model, duty)]))


def check_required(required: float) -> None:
    if not 0 < required < 1:
        raise DomainError("readiness", "probability")


def with_period(model: Model, hours: float, scheme_id: int | None = None) -> Model:
    """Returns the design with another period in one scheme, by default the root's."""
    chosen = model.root.scheme if scheme_id is None else scheme_id
    schemes = (replace(each, interval=hours) if each.id == chosen else each for each in model.schemes)
    return replace(model, schemes=tuple(schemes))


def with_longest_periods(model: Model, demands: Sequence[Demand]) -> Model:
    """Returns the design with the longest period that meets every demand, in each scheme that has one."""
    schemes = [scheme_of(model, duty).id for duty, _required in demands]
    settled: list[Demand] = []
    for scheme_id in dict.fromkeys(schemes):
        # Earlier demands stay in, because their elements may use this scheme too.
        settled += [demand for demand, own in zip(demands, schemes, strict=True) if own == scheme_id]
        hours = min(longest_period(model, duty, required, scheme_id) for duty, required in settled)
        model = with_period(model, float(hours), scheme_id)
    return model


def longest_period(model: Model, duty: Duty, required: float, scheme_id: int) -> int:
    """Returns the scheme's longest period that gives the readiness, in whole hours up to LONGEST_PERIOD."""
    check_required(required)
    lives = [float(lifetime.mttf(tree, root_only=True)[0]) for tree, _time in stages(model, duty)]

    def reached(hours: int) -> float:
        pairs = zip(stages(with_period(model, hours, scheme_id), duty), lives, strict=True)
        return float(np.prod([stage_readiness(tree, time, mttf) for (tree, time), mttf in pairs]))

    if (best := reached(1)) < required:
        raise DomainError("readiness", "period-unreachable", best=best, node=duty.top)
    # Readiness only falls as the period grows, so halving finds it.
    low, high = 1, LONGEST_PERIOD + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if reached(middle) >= required else (low, middle)
    return low
