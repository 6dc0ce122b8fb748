"""What some edits did to a test's result."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache
from typing import NamedTuple

from fieldlog.changes.selection import Save
from fieldlog.records.history import Edit, log_without
from fieldlog.verdict.measure import measure
from fieldlog.verdict.measurement import Measurement

# Each effect takes a measurement, so only this many saves get their own, and one that moves the verdict.
MOST_EFFECTS = 20


class Effect(NamedTuple):
    before: Measurement
    after: Measurement

    @property
    def moves_verdict(self) -> bool:
        """Whether the decision, its being assured or the verdict has changed."""
        return self.before.outcome != self.after.outcome


def effect_of(edits: Iterable[Edit], result: Measurement, since: datetime | None = None) -> Effect | None:
    """Compares a result with what it would be without these edits; None if the test itself is among them.

    With `since`, the earlier side is taken at that time, so the effect includes the time that has passed.
    """
    earlier = log_without(result.log, edits)
    return Effect(measure(earlier, since or result.at), result) if earlier else None


def effects_in_turn(steps: Sequence[Save], result: Measurement) -> list[Effect | None]:
    """Returns the effect of each save, each starting where the last ended. Most of a long list get None."""

    @cache
    def before(index: int) -> Measurement:
        later = [edit for step in steps[index:] for edit in step.edits]
        effect = effect_of(later, result) if later else None
        return effect.before if effect else result

    def moves_verdict(last: int) -> bool:
        return Effect(before(MOST_EFFECTS), before(last + 1)).moves_verdict

    measured, rest = set(range(MOST_EFFECTS)), range(MOST_EFFECTS, len(steps))
    if rest and moves_verdict(rest[-1]):
        # A flood of harmless saves must not hide the one that matters. Halving finds it.
        measured.add(rest[bisect_left(rest, True, key=moves_verdict)])
    return [
        Effect(before(index), before(index + 1)) if index in measured else None for index in range(len(steps))
    ]
