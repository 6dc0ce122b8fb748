"""Whether inspecting a stored item helps and pays (Rudakov, Gerasimov and Podorozhnyak)."""

import math
from dataclasses import dataclass

from engine.advice.domain import require_not_negative, require_positive, require_probability


def sound_after_storage(stored_hours: float, storage_mttf: float) -> float:
    require_not_negative(stored_hours=stored_hours)
    require_positive(storage_mttf=storage_mttf)
    return math.exp(-stored_hours / storage_mttf)


@dataclass(frozen=True, slots=True)
class Inspection:
    sound: float  # Pc
    metrology: float  # Kz
    instrument_sound: float  # Pz
    unharmed: float  # Pk
    restorable: float  # Pv
    skill: float  # Kn
    conditions: float  # Kf
    benefit: float  # C+
    loss: float  # C−
    running_cost: float  # Cp
    cost: float  # Ck

    def __post_init__(self) -> None:
        require_probability(
            sound=self.sound,
            metrology=self.metrology,
            instrument_sound=self.instrument_sound,
            unharmed=self.unharmed,
            restorable=self.restorable,
            skill=self.skill,
            conditions=self.conditions,
        )
        require_not_negative(
            benefit=self.benefit, loss=self.loss, running_cost=self.running_cost, cost=self.cost
        )

    @property
    def spoiled(self) -> float:
        """The chance that a sound item fails the check and is not restored."""
        return (1 - self.metrology * self.instrument_sound * self.unharmed) * (1 - self.restorable)

    @property
    def gain(self) -> float:
        """Pc′ − Pc, in a form that is exactly zero where the check changes nothing."""
        return (1 - self.sound) * self.restorable - self.sound * self.spoiled

    @property
    def sound_after(self) -> float:
        return self.sound + self.gain

    @property
    def helps(self) -> bool:
        return self.gain > 0

    @property
    def helps_below(self) -> float:
        """The Pc at which the check stops helping."""
        return self.restorable / (self.restorable + self.spoiled) if self.restorable else 0.0

    @property
    def break_even_cost(self) -> float:
        """The highest cost at which a check pays. It is negative if even a free check loses money."""
        return self.gain * self.skill * self.conditions * (self.benefit + self.loss)

    @property
    def pays(self) -> bool:
        return self.break_even_cost > self.cost

    def effect(self, sound: float) -> float:
        serves = sound * self.skill * self.conditions
        return serves * self.benefit - (1 - serves) * self.loss - self.running_cost
