"""Joins works, repairs and the parts that they used into visits: the rows of the act's table of works."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from fieldlog.assessment.result import Assessment
from fieldlog.records.log import Entry
from fieldlog.records.logged import Movement, Work
from fieldlog.text.names import name_key
from fieldlog.verdict.measurement import FailurePoint
from fieldlog.verdict.operating import HOUR

# Two people who log one arrival seldom give the same minute.
_SAME_ARRIVAL = timedelta(minutes=30)
_LONGEST_VISIT = timedelta(days=1)
_MOST_OPEN_AT_ONCE = 50


@dataclass(slots=True)
class Visit:
    """A crew's visit, known from a work, from the failures that it repaired, or from both."""

    time: datetime
    work: Entry[Work] | None = None
    repairs: list[FailurePoint] = field(default_factory=list)
    parts: list[Movement] = field(default_factory=list)

    @property
    def installation(self) -> str | None:
        return self.work.record.installation if self.work else self.repairs[0].entry.record.installation

    @property
    def is_repair(self) -> bool:
        return self.work is None or self.work.record.kind == "repair"

    @property
    def arrival_known(self) -> bool:
        return bool(self.work) or any(point.entry.record.arrived == self.time for point in self.repairs)

    @property
    def hours(self) -> float | None:
        if self.work and (self.work.record.hours is not None or not self.is_repair):
            return self.work.record.hours
        if any(point.is_open for point in self.repairs):
            return None
        return max(
            (each.repair_hours for each in self.repairs if each.repair_hours is not None), default=None
        )

    def takes_in(self, time: datetime, installation: str) -> bool:
        if self.installation not in (None, installation):
            return False
        if self.work is None:
            return time == self.time
        return abs(time - self.time) <= _SAME_ARRIVAL or 0 <= (time - self.time) / HOUR <= (
            self.work.record.hours or 0
        )


def visits(result: Assessment) -> tuple[list[Visit], list[Movement]]:
    """Returns the visits in order of time, and the used parts that belong to none of them."""
    logged = {entry.id: Visit(entry.record.arrived, entry) for entry in result.works}
    works = list(logged.values())
    starts = [visit.time for visit in works]
    nearby = 2 * len(result.log.installations) + 2

    def works_before(time: datetime) -> list[Visit]:
        end = bisect_right(starts, time + _SAME_ARRIVAL)
        return works[max(0, end - nearby) : end]

    used = list(_used_parts(result))
    supplied = {owner for owner, _part in used}
    derived: dict[tuple[datetime, str], Visit] = {}
    by_record = dict(logged)
    for point in result.points:
        failure = point.entry.record
        time = (
            failure.arrived
            or failure.repair_started
            or (failure.restored if point.entry.id in supplied else None)
        )
        if failure.repaired_by in logged:
            visit = logged[failure.repaired_by]
        elif time is None or time > result.at:
            continue
        elif same := [each for each in works_before(time) if each.takes_in(time, failure.installation)]:
            visit = min(same, key=lambda each: (not each.is_repair, abs(each.time - time)))
        else:
            visit = derived.setdefault((time, failure.installation), Visit(time))
        visit.repairs.append(point)
        by_record[point.entry.id] = visit
    apart: list[Movement] = []
    for owner, part in used:
        (by_record[owner].parts if owner in by_record else apart).append(part)
    return sorted([*works, *derived.values()], key=lambda visit: visit.time), apart


def _used_parts(result: Assessment) -> Iterator[tuple[str | None, Movement]]:
    """Yields each part that was fitted, after the id of the failure or work that took it.

    A part logged on its own belongs to the repair of that element that was under way at its time.
    """
    by_element: dict[str, list[FailurePoint]] = {}
    for point in result.points:
        by_element.setdefault(name_key(point.entry.record.element), []).append(point)
    for entry in result.log.until(Movement, result.at):
        part = entry.record
        if part.movement in ("withdrawal", "outside"):
            owner = part.used_for
            # The form's table of failures names no element, so such a repair may have taken any part.
            for element in (name_key(part.element), ""):
                owner = owner or _under_repair(by_element.get(element, ()), part.time)
            yield owner, part


def _under_repair(points: Sequence[FailurePoint], time: datetime) -> str | None:
    """Returns the id of the failure under repair at this time. Of several, the one that the crew had reached."""
    end = bisect_right(points, time, key=lambda point: point.entry.record.when)
    found = []
    for point in points[max(0, end - _MOST_OPEN_AT_ONCE) : end]:
        failure = point.entry.record
        began = failure.arrived or failure.repair_started
        # A repair with no logged end must not collect the parts of all later years.
        ended = failure.restored or (began and began + _LONGEST_VISIT)
        if ended and time <= ended:
            found.append((bool(began and time < began), ended, point.entry.id))
    return min(found)[-1] if found else None
