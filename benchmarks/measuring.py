"""What every benchmark shares."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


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


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def median_seconds(*actions: Callable[[], object], rounds: int = 9) -> list[float]:
    """Each action's median, after one warm-up. They take turns, so that load falls on all alike."""
    timings = [[seconds(action) for action in actions] for _round in range(rounds + 1)]
    return [statistics.median(column) for column in zip(*timings[1:], strict=True)]
