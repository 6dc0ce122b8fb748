"""Records that seem to tell of one event. It runs in every assessment, so only neighbours in time are compared."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cached_property
from itertools import pairwise
from operator import itemgetter, sub

from fieldlog.assessment.result import Assessment
from fieldlog.records.base import Record
from fieldlog.records.duplicates import Pairing, origin
from fieldlog.records.log import Entry, Log, R
from fieldlog.records.logged import Failure, FalseAlarm, Movement, Work
from fieldlog.text.names import name_key

Pair = tuple[Entry[Record], Entry[Record]]

# Wide enough for a laptop that is set to a neighbouring zone, or to UTC.
CLOSE_WITHIN = timedelta(hours=3)
# Two people may name one failed element differently.
ANY_ELEMENT_WITHIN = timedelta(minutes=15)
_LONGEST_DAY = timedelta(hours=25)
_NEIGHBOURS = 8


def likely_duplicates(result: Assessment, model: type[Record]) -> list[Pair]:
    """Returns the pairs of this kind that nobody has ruled on. In each, the one logged first comes first."""
    search = {Failure: _failures, FalseAlarm: _false_alarms, Work: _maintenances, Movement: _movements}[model]
    pairs: dict[frozenset[str], Pair] = {}
    for one, other in search(result):
        pairs[frozenset((one.id, other.id))] = (one, other) if one.id < other.id else (other, one)
    for ruling in (entry.record for entry in result.log.of(Pairing)):
        if not ruling.same:
            pairs.pop(frozenset((ruling.kept, ruling.other)), None)
    return list(pairs.values())


def _failures(result: Assessment) -> Iterator[Pair]:
    counted = [point.entry for point in result.counted]
    if len({entry.revisions[0].batch for entry in counted}) < 2:
        return
    moments: dict[str, list[tuple[datetime, Entry[Failure]]]] = {}
    for entry in counted:
        failure = entry.record
        own = moments.setdefault(failure.installation, [])
        # One technician may know when it occurred, and the other only when it was detected.
        if failure.occurred:
            own.append((failure.occurred, entry))
        if failure.detected and failure.detected != failure.occurred:
            own.append((failure.detected, entry))
    for own in moments.values():
        own.sort(key=itemgetter(0))
        for one, other, apart in _neighbours(own, CLOSE_WITHIN):
            if _failures_look_alike(one, other, apart):
                yield one, other


def _failures_look_alike(one: Entry[Failure], other: Entry[Failure], apart: timedelta) -> bool:
    first, second = one.revisions[0], other.revisions[0]
    if first.batch == second.batch or _told_apart(one.record, other.record):
        return False
    shorter, longer = sorted((name_key(one.record.element), name_key(other.record.element)), key=len)
    if origin(first) == origin(second):
        return one.record.when == other.record.when and shorter == longer
    return shorter in longer or apart <= ANY_ELEMENT_WITHIN


def _told_apart(one: Failure, other: Failure) -> bool:
    """Whether one visit is logged as repairing both, or they are logged at different places."""
    one_visit = one.repaired_by is not None and one.repaired_by == other.repaired_by
    return one_visit or _in_different_places(one, other)


def _in_different_places(one: Failure | FalseAlarm, other: Failure | FalseAlarm) -> bool:
    return bool(one.location and other.location) and name_key(one.location) != name_key(other.location)


def _false_alarms(result: Assessment) -> Iterator[Pair]:
    """One detector can give several alarms in an hour, so only those minutes apart are doubted."""
    alarms = [(entry.record.time, entry) for entry in result.false_alarms]
    for one, other, _apart in _neighbours(alarms, ANY_ELEMENT_WITHIN):
        if (
            one.record.installation == other.record.installation
            and _from_several((one, other))
            and not _in_different_places(one.record, other.record)
        ):
            yield one, other


def _maintenances(result: Assessment) -> Iterator[Pair]:
    if not _from_several(result.works):
        return
    visits = [(each.record.arrived, each) for each in result.works if each.record.kind == "maintenance"]
    for one, other, apart in _neighbours(visits, _LONGEST_DAY):
        first, second = one.record, other.record
        if (
            (first.installation == second.installation or None in (first.installation, second.installation))
            and _from_several((one, other))
            and (apart <= CLOSE_WITHIN or _same_day(first.arrived, second.arrived, result.log.zone))
        ):
            yield one, other


def _movements(result: Assessment) -> Iterator[Pair]:
    entries = [line.entry for line in result.ledger]
    if not _from_several(entries):
        return
    repairs = _Repairs(result.log)
    # A repair lends its spares whichever of its times was then known, so theirs can be days apart.
    first_for: dict[tuple[object, str | None], Entry[Movement]] = {}
    for entry in repairs.maybe_shared(entries):
        if repair := repairs.served_by(entry.record):
            twin = first_for.setdefault((_what_moved(entry.record), repair), entry)
            if _from_several((twin, entry)):
                yield twin, entry
    alike: dict[object, list[tuple[datetime, Entry[Movement]]]] = {}
    for entry in _in_mixed_runs(entries):
        if entry.record.movement in ("withdrawal", "receipt"):
            alike.setdefault(_what_moved(entry.record), []).append((entry.record.time, entry))
    for own in alike.values():
        for one, other, apart in _neighbours(own, _LONGEST_DAY):
            if _from_several((one, other)) and _movements_look_alike(
                one.record, other.record, apart, repairs
            ):
                yield one, other


def _what_moved(movement: Movement) -> tuple[str, str, int]:
    return movement.movement, name_key(movement.element), movement.quantity


def _in_mixed_runs(entries: list[Entry[Movement]]) -> Iterator[Entry[Movement]]:
    """Yields the movements worth comparing: those in a run, at most a day apart, that several people logged."""
    moments = [entry.record.time for entry in entries]
    breaks = [index for index, gap in enumerate(map(sub, moments[1:], moments), 1) if gap > _LONGEST_DAY]
    for start, end in pairwise((0, *breaks, len(entries))):
        if end - start > 1 and _from_several(entries[start:end]):
            yield from entries[start:end]


class _Repairs:
    """What spares were taken for."""

    def __init__(self, log: Log) -> None:
        self.log = log
        self._joined = {each.record.other: each.record.kept for each in log.of(Pairing) if each.record.same}

    def maybe_shared(self, entries: list[Entry[Movement]]) -> list[Entry[Movement]]:
        """Returns the movements worth comparing: those whose repair took other spares too."""
        links = [entry.record.used_for for entry in entries]
        shared = {key for key, count in Counter(links).items() if key and count > 1}
        shared |= {*self._joined, *self._joined.values()}
        return [entry for entry, key in zip(entries, links, strict=True) if key in shared] if shared else []

    def served_by(self, movement: Movement) -> str | None:
        """Returns the id of the failure or work that took it; if that was voided as a duplicate, of the one kept."""
        key = movement.used_for
        for _step in range(len(self._joined) + 1):  # rulings made apart can form a ring
            entry = self.log.entries.get(key or "")
            if entry is None or not entry.voided:
                return entry.id if entry else None
            key = self._joined.get(entry.id)
        return None

    @cached_property
    def by_element_and_day(self) -> Counter[tuple[str, date]]:
        failures = (entry.record for entry in self.log.of(Failure))
        return Counter(
            (name_key(each.element), (each.restored or each.when).astimezone(self.log.zone).date())
            for each in failures
        )


def _movements_look_alike(first: Movement, second: Movement, apart: timedelta, repairs: _Repairs) -> bool:
    zone = repairs.log.zone
    if first.movement == "receipt":
        return apart <= CLOSE_WITHIN or _same_day(first.time, second.time, zone)
    if repairs.served_by(first) and repairs.served_by(second):
        return False
    earlier = first.time.astimezone(zone)
    # A date typed without a time is stored as its midnight.
    close = apart <= CLOSE_WITHIN or (earlier.time() == time.min and _same_day(earlier, second.time, zone))
    return close and repairs.by_element_and_day[name_key(first.element), earlier.date()] < 2


def _neighbours(
    moments: Sequence[tuple[datetime, Entry[R]]], within: timedelta
) -> Iterator[tuple[Entry[R], Entry[R], timedelta]]:
    """Yields pairs close in time: the earlier, the later and the gap. `moments` must be in order."""
    for index in range(1, len(moments)):
        moment, entry = moments[index]
        if moment - moments[index - 1][0] <= within:
            for earlier, other in moments[max(0, index - _NEIGHBOURS) : index]:
                if (apart := moment - earlier) <= within:
                    yield other, entry, apart


def _from_several(entries: Iterable[Entry[Record]]) -> bool:
    """Whether several people or computers logged these.

    One person on one computer is unlikely to repeat a record.
    """
    first, batch = None, None
    for entry in entries:
        revision = entry.revisions[0]
        if revision.batch != batch:
            first, batch = first or origin(revision), revision.batch
            if origin(revision) != first:
                return True
    return False


def _same_day(one: datetime, other: datetime, zone: tzinfo) -> bool:
    return one.astimezone(zone).date() == other.astimezone(zone).date()
