"""Readiness for an alarm, and the longest maintenance period that keeps it."""

from dataclasses import dataclass, replace

import numpy as np

from engine.design import lifetime
from engine.design.figures import availability, restoration_times, spares_availabilities
from engine.design.model import MAX_HOURS, Model, check_range
from engine.design.survival import survival
from engine.design.tree import Case, Tree, select
from engine.errors import DomainError

LONGEST_PERIOD = 876_600  # a century


@dataclass(frozen=True, slots=True)
class Duty:
    """A maintenance period on standby, and then an alarm. An alarm of no length leaves standby alone."""

    alarm_hours: float = 1.0
    textbook_spares: bool = False


def stages(model: Model, duty: Duty) -> list[tuple[Tree, float]]:
    """The tree and length of standby and of the alarm. A design with one mode meets the alarm in that mode."""
    check_range("alarm_hours", duty.alarm_hours, 0, MAX_HOURS)
    modes = model.mode_indexes[:2]
    standby = select(model, Case(modes[0], textbook_spares=duty.textbook_spares))
    if standby[0].scheme is None:
        raise DomainError("scheme", "no-scheme")
    found = [(standby, standby[0].scheme.interval)]
    if duty.alarm_hours:
        found.append((select(model, Case(modes[-1], textbook_spares=duty.textbook_spares)), duty.alarm_hours))
    return found


def stage_readiness(tree: Tree, time: float, mttf: float | None = None) -> float:
    if mttf is None:
        mttf = float(lifetime.mttf(tree, root_only=True)[0])
    k = availability(tree[0], mttf, restoration_times(tree)[0])
    return k * spares_availabilities(tree)[0] * float(survival(tree, np.array([time]))[0, 0])


def readiness(model: Model, duty: Duty) -> float:
    return float(np.prod([stage_readiness(*stage) for stage in stages(model, duty)]))


def check_required(required: float) -> None:
    if not 0 < required < 1:
        raise DomainError("readiness", "probability")


def with_period(model: Model, hours: float) -> Model:
    """The design with another period in the root's scheme. Other schemes keep theirs."""
    schemes = (
        replace(each, interval=hours) if each.id == model.root.scheme else each for each in model.schemes
    )
    return replace(model, schemes=tuple(schemes))


def longest_period(model: Model, duty: Duty, required: float) -> int:
    """In whole hours, up to LONGEST_PERIOD. Readiness only falls as the period grows."""
    check_required(required)
    lives = [float(lifetime.mttf(tree, root_only=True)[0]) for tree, _time in stages(model, duty)]

    def reached(hours: int) -> float:
        pairs = zip(stages(with_period(model, hours), duty), lives, strict=True)
        return float(np.prod([stage_readiness(tree, time, mttf) for (tree, time), mttf in pairs]))

    if (best := reached(1)) < required:
        raise DomainError("readiness", "period-unreachable", best=best)
    low, high = 1, LONGEST_PERIOD + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if reached(middle) >= required else (low, middle)
    return low
