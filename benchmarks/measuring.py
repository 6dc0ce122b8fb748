"""What every benchmark shares."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def met(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        return not too_high and not (self.at_least is not None and self.value < self.at_least)


def ratio(what: str, ours: float, other: float, *, at_most: float) -> Figure:
    """Returns the figure for one time in seconds over another."""
    detail = f"{1000 * ours:.0f} and {1000 * other:.0f} ms"
    return Figure(what, ours / other, "×", at_most=at_most, detail=detail)


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def in_turns(*timings: Callable[[], float], rounds: int) -> list[float]:
    """Each timing's median, after one warm-up. They take turns, so that load falls on all alike."""
    taken = [[timing() for timing in timings] for _round in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*taken[1:], strict=True)]


def median_seconds(*actions: Callable[[], object], rounds: int = 9) -> list[float]:
    return in_turns(*(partial(seconds, action) for action in actions), rounds=rounds)
