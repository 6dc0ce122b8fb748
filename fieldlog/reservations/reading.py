"""What a reading is, and how its outcome is found."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from fieldlog.records.history import Edit
from fieldlog.records.log import Log
from fieldlog.records.revision import VOIDED
from fieldlog.verdict.measure import Replot, judge
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import Outcome

# By record id, the fields to read differently. `voided` is one of them.
Patches = Mapping[str, Mapping[str, Any]]


class Ground(NamedTuple):
    """One thing that a reading rests on. An agreement covers grounds by their keys."""

    key: str
    edit: Edit | None  # the record, with who entered it and why
    detail: str = ""  # what the record does not say by itself
    until: datetime | None = None  # for a stretch of time that may still grow, where it ends so far

    @property
    def reason(self) -> str:
        """The reason given for the edit; for a new record, its own reason, note or cause."""
        if self.edit is None:
            return ""
        given = (self.edit.revision.values.get(name) for name in ("reason", "note", "cause"))
        return str(self.edit.revision.reason or next(filter(None, given), ""))

    @classmethod
    def of(cls, edit: Edit, detail: str = "") -> "Ground":
        return cls(edit.revision.id, edit, detail)


class LazyGrounds(Sequence[Ground]):
    """Words each ground only when it is asked for: a panel's log can give thousands, and a status needs the count."""

    def __init__(self, count: int, ground: Callable[[int], Ground]) -> None:
        self._indices, self._ground = range(count), ground

    def __len__(self) -> int:
        return len(self._indices)

    def __getitem__(self, index: Any) -> Any:
        chosen = self._indices[index]
        return list(map(self._ground, chosen)) if isinstance(chosen, range) else self._ground(chosen)


@dataclass(frozen=True, slots=True)
class Reading:
    """The log read another way. With no grounds it is the log as it stands, and is skipped."""

    grounds: Sequence[Ground] = ()
    patches: Patches = field(default_factory=dict)
    replot: Replot = field(default_factory=Replot)
    outcome: Outcome | None = None  # for a reading that judges the same records by another rule
    words: Mapping[str, object] = field(default_factory=dict)  # for its sentence, which also has `count`
    way_out: str = ""  # in place of its rule's

    def outcome_for(self, result: Measurement) -> tuple[Outcome, bool]:
        """Returns its outcome, and whether failures after its acceptance cross the reject line."""
        if self.outcome:
            return self.outcome, False
        return judge(patched(result.log, self.patches), result.at, self.replot)


class Rule(NamedTuple):
    """One way to read a log, with its wording. `sentence` ends in the reading's `{outcome}`."""

    code: str
    label: str
    sentence: str
    way_out: str = ""
    either_way: bool = False  # a better outcome is a reservation too, since a customer can edit as well


Reader = Callable[[Measurement], Reading]


def patched(log: Log, patches: Patches) -> Log:
    """Returns the log with these fields changed. Nothing is saved."""
    entries = []
    for key, values in patches.items():
        entry, fields = log.entries[key], {name: value for name, value in values.items() if name != VOIDED}
        record = entry.record.model_copy(update=fields)
        entries.append(entry._replace(record=record, voided=values.get(VOIDED, entry.voided)))
    return log.with_entries(entries) if entries else log


def together(readings: Sequence[Reading]) -> Reading:
    """Returns one reading that makes all the changes of these. Where two change one field, the later holds."""
    patches: dict[str, dict[str, Any]] = {}
    for key, values in (item for each in readings for item in each.patches.items()):
        patches.setdefault(key, {}).update(values)
    replots = [each.replot for each in readings]
    replot = Replot(
        [time for each in replots for time in each.added],
        dict(item for each in replots for item in each.moved.items()),
        dict(item for each in replots for item in each.until.items()),
    )
    return Reading([ground for each in readings for ground in each.grounds], patches, replot)
