"""The present state of one test's records, each with its history."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar, cast
from zoneinfo import ZoneInfo

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.design import Design
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.paperwork import IssuedAct
from fieldlog.records.revision import SHORT_ID, Revision, digest_of
from fieldlog.records.settings import FIRST_INSTALLATION, Installation, Settings
from fieldlog.text.names import name_key

T = TypeVar("T")
R = TypeVar("R", bound=Record)
R_co = TypeVar("R_co", bound=Record, covariant=True)


class Conflict(NamedTuple):
    """Revisions made apart that gave one field different values. The first one's value is used."""

    field: str
    rivals: tuple[Revision, ...]


class Entry(NamedTuple, Generic[R_co]):
    id: str
    record: R_co
    voided: bool
    revisions: tuple[Revision, ...]  # parents before children, in the same order on every machine
    conflicts: tuple[Conflict, ...] = ()

    @property
    def heads(self) -> list[str]:
        replaced = {parent for revision in self.revisions for parent in revision.parent_ids}
        return sorted(revision.id for revision in self.revisions if revision.id not in replaced)


_ByKind = dict[type[Record], tuple[list[Entry[Record]], list[Entry[Record]]]]


def zone_or_utc(name: str) -> ZoneInfo:
    """A sync can bring a zone that is newer than this computer's list."""
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return ZoneInfo("UTC")


@dataclass(frozen=True, eq=False)
class Log:
    id: str
    entries: Mapping[str, Entry[Record]]
    # How many other tests in the database have the same name, as can happen after a merge.
    namesakes: int = 0
    # The voided or renamed tests that this one stands in for.
    replaced: tuple["Log", ...] = ()
    # `dataclasses.replace` hands `_reused` on to the new log, and starts `_derived` afresh.
    _derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False)
    _reused: dict[object, tuple[object, Any]] = field(default_factory=dict, repr=False)

    def derived(self, build: Callable[["Log"], T]) -> T:
        """Returns `build(self)`, which is worked out once for this log."""
        if build not in self._derived:
            self._derived[build] = build(self)
        return cast(T, self._derived[build])

    def reused(self, work: Callable[..., T], *inputs: object) -> T:
        """Returns `work(*inputs)`, and keeps it across the saves that leave those inputs equal."""
        last = self._reused.get(work)
        if last is None or last[0] != inputs:
            last = self._reused[work] = inputs, work(*inputs)
        return cast(T, last[1])

    @property
    def settings_entry(self) -> Entry[Settings]:
        return cast("Entry[Settings]", self.entries[self.id])

    @cached_property
    def settings(self) -> Settings:
        return self.settings_entry.record

    @property
    def name(self) -> str:
        return self.settings.name

    @cached_property
    def zone_is_known(self) -> bool:
        return self.zone.key == self.settings.zone

    @cached_property
    def zone(self) -> ZoneInfo:
        """The test's zone, or UTC if this computer does not know it. The assessment then warns."""
        return zone_or_utc(self.settings.zone)

    def of(self, model: type[R], *, voided: bool = False) -> list[Entry[R]]:
        """Returns the records of one kind, oldest first. With `voided`, the voided ones too."""
        every, live = self._by_kind.get(model, ((), ()))
        return cast("list[Entry[R]]", list(every if voided else live))

    def until(self, model: type[R], time: datetime) -> list[Entry[R]]:
        """Returns the records of one kind that are dated up to and including this time, oldest first."""
        entries = self.of(model)
        return entries[: bisect_right(entries, time, key=lambda entry: entry.record.when or time)]

    @cached_property
    def installations(self) -> dict[str, Installation]:
        first = Installation(name=self.settings.first_installation, start=self.settings.start)
        return {FIRST_INSTALLATION: first} | {entry.id: entry.record for entry in self.of(Installation)}

    @cached_property
    def uncounted(self) -> frozenset[str]:
        """The keys of the elements that the terms leave uncounted."""
        return frozenset(map(name_key, self.settings.uncounted_elements))

    def counts(self, element: str) -> bool:
        """Whether the terms count this element's failures."""
        return not self.uncounted or name_key(element) not in self.uncounted

    def counts_failure(self, failure: Failure) -> bool:
        return failure.excluded is None and self.counts(failure.element)

    def with_entries(self, changed: Sequence[Entry[Record]]) -> "Log":
        """Returns the log with these entries replaced or added. Only their kinds are put in order again."""
        log = replace(self, entries={**self.entries, **{entry.id: entry for entry in changed}})
        kinds = {type(entry.record) for entry in changed}
        ids = {entry.id for model in kinds for entry in self.of(model, voided=True)} | {
            entry.id for entry in changed
        }
        vars(log)["_by_kind"] = self._by_kind | log._in_order(ids)
        return log

    @cached_property
    def elements(self) -> list[str]:
        """One spelling of each known element, the most often failed first."""
        failed = Counter(entry.record.element for entry in self.of(Failure) if entry.record.element)
        stocked = [entry.record.element for entry in self.of(Movement)]
        designed = [name for entry in self.of(Design) for name in entry.record.elements]
        spellings: dict[str, str] = {}
        counts: Counter[str] = Counter()
        for name in (*stocked, *designed, *failed):
            spellings.setdefault(name_key(name), name)
        for name, count in failed.items():
            counts[name_key(name)] += count
        return [spellings[key] for key in sorted(spellings, key=lambda key: -counts[key])]

    @cached_property
    def digest(self) -> str:
        return digest_of(revision.id for entry in self.digested for revision in entry.revisions)

    @property
    def digested(self) -> Iterable[Entry[Record]]:
        return (entry for entry in self.entries.values() if entry.record.KIND != IssuedAct.KIND)

    def find(self, reference: str) -> Entry[Record]:
        """Returns the record whose id is `reference` or ends with it."""
        ending = reference.strip().lower()
        found = [
            entry for key, entry in self.entries.items() if len(ending) >= SHORT_ID and key.endswith(ending)
        ]
        if len(found) > 1:
            message = _("Several records end in “{id}”. Give one in full: {ids}.")
            raise UserError(message.format(id=reference, ids=", ".join(entry.id for entry in found)))
        if not found:
            message = _("“{test}” has no record “{id}”. `fieldlog list` shows the ids.")
            raise UserError(message.format(test=self.name, id=reference))
        return found[0]

    @cached_property
    def _by_kind(self) -> _ByKind:
        return self._in_order(self.entries)

    def _in_order(self, ids: Iterable[str]) -> _ByKind:
        """Each kind's entries in order: all of them, and those not voided."""
        start = self.settings.start
        kinds: defaultdict[type[Record], list[Entry[Record]]] = defaultdict(list)
        # The second sort is stable, so ties stay in the order of their ids.
        for key in sorted(ids):
            entry = self.entries[key]
            kinds[type(entry.record)].append(entry)
        for entries in kinds.values():
            entries.sort(key=lambda entry: entry.record.when or start)
        return {
            model: (entries, [entry for entry in entries if not entry.voided])
            for model, entries in kinds.items()
        }
