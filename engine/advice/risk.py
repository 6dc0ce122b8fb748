"""A hall's fire risk, and the equipment that meets it at the least loss plus cost (Koval and Hulida)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Literal

from engine.advice.domain import require_not_negative, require_positive, require_probability
from engine.advice.fire import Brigade, Evacuation, Fire, Hall, burn

DEVICES = ("panels", "detectors", "sounders", "vents", "curtains", "doors")
RiskClass = Literal["negligible", "medium", "high", "unacceptable"]

_CLASS_LIMITS: dict[RiskClass, float] = {"negligible": 1e-6, "medium": 5e-5, "high": 5e-4}
_COVERED_M2 = {"detectors": 49, "sounders": 72, "vents": 900, "curtains": 1600}
# Devices of a kind count towards the class of risk only if they cover this share of the need.
ENOUGH_COVER = 0.8
_FITTING = 1.1  # installed cost against the price
_SOUNDER_MTTF, _SOUNDER_HOURS = 100, 6
_DOOR_MTTF = 8760
_SMOKE_MEAN, _SMOKE_DEVIATION = 50, 16.7


def risk_class(risk: float) -> RiskClass:
    return next((name for name, limit in _CLASS_LIMITS.items() if risk <= limit), "unacceptable")


@dataclass(frozen=True, slots=True)
class Protection:
    """What one set of equipment gives."""

    equipment: Mapping[str, int]
    fire: Fire
    failing: Mapping[str, float]  # ε of each kind
    risk: float  # by the paper's formula, which credits any device that is present
    # The kinds that are present but cannot protect the hall, and the risk with no credit for them.
    ineffective: tuple[str, ...]
    credited_risk: float
    equipment_cost: float

    @property
    def risk_class(self) -> RiskClass:
        return risk_class(self.credited_risk)

    @property
    def total(self) -> float:
        return self.fire.loss + self.equipment_cost


@dataclass(frozen=True, slots=True)
class ProtectedSite:
    hall: Hall
    brigade: Brigade
    evacuation: Evacuation
    fires_per_year: float
    occupied_share: float
    manual_call_minutes: float  # detection plus notification by people
    automatic_call_minutes: float  # the same by a panel with detectors over the whole hall
    panel_mttf: float
    detector_mttf: float
    period: float  # between checks of the panel and detectors
    doors_needed: int
    prices: Mapping[str, float]  # a kind without a price is not on offer

    def __post_init__(self) -> None:
        require_positive(
            panel_mttf=self.panel_mttf, detector_mttf=self.detector_mttf, doors_needed=self.doors_needed
        )
        require_not_negative(fires_per_year=self.fires_per_year, period=self.period)
        require_probability(occupied_share=self.occupied_share)

    @property
    def needed(self) -> dict[str, int]:
        # Rounded first, so that an area of exactly n devices does not ask for one more.
        by_area = {kind: max(1, math.ceil(round(self.hall.area / m2, 9))) for kind, m2 in _COVERED_M2.items()}
        return {"panels": 1, **by_area, "doors": self.doors_needed}

    def protection(self, equipment: Mapping[str, int]) -> Protection:
        counts, needed = {kind: equipment.get(kind, 0) for kind in DEVICES}, self.needed
        require_not_negative(**counts)
        call = self.automatic_call_minutes if self._has_alarm(counts) else self.manual_call_minutes
        fire = burn(self.hall, self.brigade, call)
        failing = {
            kind: min(1.0, chance * math.ceil(needed[kind] / counts[kind])) if counts[kind] else 1.0
            for kind, chance in self._failure_chances(fire.duration / 60).items()
        }
        exposure = self.fires_per_year * self.occupied_share * self.evacuation.trapped
        cost = _FITTING * math.fsum(count * self.prices.get(kind, 0.0) for kind, count in counts.items())
        ineffective = self._ineffective(counts)
        credited = exposure * math.prod(chance for kind, chance in failing.items() if kind not in ineffective)
        return Protection(
            counts, fire, failing, exposure * math.prod(failing.values()), ineffective, credited, cost
        )

    def choices(self, installed: Mapping[str, int]) -> Iterator[Protection]:
        """Yields the sets on offer. Each kind is left as it is or brought up to full cover.

        Nothing is taken out, and nothing is added that would be ineffective.
        """
        now, needed = {kind: installed.get(kind, 0) for kind in DEVICES}, self.needed
        options = (
            (count, needed[kind]) if kind in self.prices and count < needed[kind] else (count,)
            for kind, count in now.items()
        )
        for chosen in product(*options):
            offered = self.protection(dict(zip(DEVICES, chosen, strict=True)))
            if all(offered.equipment[kind] == now[kind] for kind in offered.ineffective):
                yield offered

    def best(self, installed: Mapping[str, int], permitted: float) -> Protection | None:
        allowed = (each for each in self.choices(installed) if each.credited_risk <= permitted)
        return min(allowed, key=lambda each: (each.total, each.credited_risk), default=None)

    def safest(self, installed: Mapping[str, int]) -> Protection:
        return min(self.choices(installed), key=lambda each: (each.credited_risk, each.total))

    def _ineffective(self, counts: Mapping[str, int]) -> tuple[str, ...]:
        """A panel and detectors work only together, and every other kind acts on their signal."""
        enough = {kind for kind, need in self.needed.items() if counts[kind] >= ENOUGH_COVER * need}
        working = enough if {"panels", "detectors"} <= enough else set()
        return tuple(kind for kind in DEVICES if counts[kind] and kind not in working)

    def _has_alarm(self, counts: Mapping[str, int]) -> bool:
        return counts["panels"] > 0 and counts["detectors"] >= self.needed["detectors"]

    def _failure_chances(self, fire_hours: float) -> dict[str, float]:
        smoke = math.erfc((_SMOKE_MEAN - fire_hours) / (_SMOKE_DEVIATION * math.sqrt(2))) / 2
        return {
            "panels": -math.expm1(-self.period / self.panel_mttf),
            "detectors": -math.expm1(-self.period / self.detector_mttf),
            "sounders": -math.expm1(-_SOUNDER_HOURS / _SOUNDER_MTTF),
            "vents": smoke,
            "curtains": smoke,
            "doors": -math.expm1(-fire_hours / _DOOR_MTTF),
        }
