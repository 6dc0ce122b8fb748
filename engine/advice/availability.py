"""Availability of a repairable unit that starts sound (Feshchenko and Zakora)."""

import math
from dataclasses import dataclass

from engine.advice.domain import require_not_negative, require_positive


@dataclass(frozen=True, slots=True)
class RepairableUnit:
    mttf: float
    mttr: float

    def __post_init__(self) -> None:
        require_positive(mttf=self.mttf)
        require_not_negative(mttr=self.mttr)

    @property
    def steady(self) -> float:
        return self.mttf / (self.mttf + self.mttr)

    @property
    def time_constant(self) -> float:
        """The time in which the gap between P(t) and the steady state falls by a factor of e."""
        return self.mttr * self.steady

    def availability(self, hours: float) -> float:
        require_not_negative(hours=hours)
        if self.time_constant == 0:
            return 1.0
        ratio = self.mttr / self.mttf
        return (1 + ratio * math.exp(-hours / self.time_constant)) / (1 + ratio)
