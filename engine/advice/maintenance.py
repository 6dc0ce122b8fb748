"""A seven-state semi-Markov model of maintenance (after Avramenko, Sarapin, Yablonskyi and Fedorov).

The paper does not publish its states, so these are a reconstruction:

    1 sound                                   → 2 false alarm, 3 period over, 6 signalled or 7 hidden failure
    2 checking a false alarm                  → 1
    3 scheduled check of a sound system       → 1, or 4 by mistake
    4 restoration                             → 1
    5 scheduled check of a failed system      → 4, or 7 if missed
    6 checking a signalled failure            → 4, or 7 if missed
    7 hidden failure, until the next check    → 5

Every return to state 1 renews the unit's age, and every check restarts the period.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from engine.advice.domain import require_not_negative, require_positive, require_probability
from engine.advice.lifetime import Law
from engine.errors import DomainError

# Below this many false alarms in a stay, the exact stay is lost to rounding and they cannot shorten it.
_NEGLIGIBLE = 1e-8


class PeriodFigures(NamedTuple):
    period: float
    utilisation: float  # K(T)
    cost: float  # C(T), per sound hour


@dataclass(frozen=True, slots=True)
class Costs:
    running: float  # an hour in state 1
    downtime: float  # an hour in any other state
    labour: float  # an hour of the crew's work, in states 2 to 5
    visit: float  # a transition to 3 or 5
    callout: float  # a transition to 2 or 6
    parts: float  # a transition to 4

    def __post_init__(self) -> None:
        require_not_negative(**{name: getattr(self, name) for name in self.__slots__})


@dataclass(frozen=True, slots=True)
class Maintenance:
    law: Law
    false_alarm_rate: float
    signalled: float  # the share of failures that monitoring signals
    miss: float  # a check overlooks a failure
    mistake: float  # a scheduled check sends a sound system to repair
    false_alarm_hours: float
    check_hours: float
    response_hours: float
    repair_hours: float
    costs: Costs

    def __post_init__(self) -> None:
        require_probability(signalled=self.signalled, miss=self.miss, mistake=self.mistake)
        if self.miss == 1:
            raise DomainError("miss", "certain")
        require_not_negative(
            false_alarm_rate=self.false_alarm_rate,
            false_alarm_hours=self.false_alarm_hours,
            check_hours=self.check_hours,
            response_hours=self.response_hours,
            repair_hours=self.repair_hours,
        )

    def outcome(self, period: float) -> PeriodFigures:
        """Returns the utilisation and the cost at this maintenance period.

        The counts below are the embedded chain's frequencies π, for each visit to state 1.
        """
        require_positive(period=period)
        rate, costs = self.false_alarm_rate, self.costs
        failures, failure_age = self.law.failing_first(period, rate)
        sound_checks = math.exp(-rate * period) * self.law.survival(period)
        sound = failure_age + period * sound_checks
        if rate * min(period, self.law.mean) > _NEGLIGIBLE:
            sound = (1 - failures - sound_checks) / rate
        false_alarms = rate * sound
        signals = self.signalled * failures
        unnoticed = failures - signals
        failed_checks = (unnoticed + signals * self.miss) / (1 - self.miss)
        repairs = failures + sound_checks * self.mistake

        # An unnoticed failure waits out the rest of its period; one that a check missed waits a whole one.
        hidden = period * failed_checks - (1 - self.signalled) * failure_age
        worked = (
            false_alarms * self.false_alarm_hours
            + (sound_checks + failed_checks) * self.check_hours
            + repairs * self.repair_hours
        )
        down = worked + signals * self.response_hours + max(0.0, hidden)
        spent = (
            sound * costs.running
            + down * costs.downtime
            + worked * costs.labour
            + (sound_checks + failed_checks) * costs.visit
            + (false_alarms + signals) * costs.callout
            + repairs * costs.parts
        )
        return PeriodFigures(period, sound / (sound + down), spent / sound)
