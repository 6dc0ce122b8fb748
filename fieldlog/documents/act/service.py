"""The act's works and spares."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from fieldlog.assessment.operating import HOUR
from fieldlog.assessment.result import Assessment, FailurePoint
from fieldlog.documents.act.cells import hours_text, number_column, table
from fieldlog.documents.act.failures import installation_cell, installation_column
from fieldlog.documents.content import Block, Column, Paragraph
from fieldlog.i18n import _, pgettext
from fieldlog.records.log import Entry
from fieldlog.records.logged import MOVEMENTS, WORK_KINDS, Movement, Work
from fieldlog.text.times import format_time

# Two people who log one arrival seldom give the same minute.
_SAME_ARRIVAL = timedelta(minutes=30)
_SIGNS = {"withdrawal": "−", "receipt": "+"}


@dataclass(slots=True)
class Visit:
    """A crew's visit, known from a work, from the failures that it repaired, or from both."""

    time: datetime
    work: Entry[Work] | None = None
    repairs: list[FailurePoint] = field(default_factory=list)

    @property
    def record_ids(self) -> list[str]:
        return [*([self.work.id] if self.work else []), *(point.entry.id for point in self.repairs)]

    @property
    def installation(self) -> str | None:
        return self.work.record.installation if self.work else self.repairs[0].entry.record.installation

    @property
    def arrival_known(self) -> bool:
        return bool(self.work) or any(point.entry.record.arrived == self.time for point in self.repairs)

    @property
    def hours(self) -> float | None:
        if self.work and (self.work.record.hours is not None or self.work.record.kind != "repair"):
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


def visits(result: Assessment) -> list[Visit]:
    logged = [Visit(entry.record.arrived, entry) for entry in result.works]
    starts = [visit.time for visit in logged]
    nearby = 2 * len(result.log.installations) + 2
    supplied = {line.entry.record.used_for for line in result.ledger}
    derived: dict[tuple[datetime, str], Visit] = {}
    for point in result.points:
        failure = point.entry.record
        time = (
            failure.arrived
            or failure.repair_started
            or (failure.restored if point.entry.id in supplied else None)
        )
        if time is None or time > result.at:
            continue
        end = bisect_right(starts, time + _SAME_ARRIVAL)
        same = [
            each for each in logged[max(0, end - nearby) : end] if each.takes_in(time, failure.installation)
        ]
        if same:
            visit = min(
                same,
                key=lambda each: (not each.work or each.work.record.kind != "repair", abs(each.time - time)),
            )
        else:
            visit = derived.setdefault((time, failure.installation), Visit(time))
        visit.repairs.append(point)
    return sorted([*logged, *derived.values()], key=lambda visit: visit.time)


def works(result: Assessment) -> Iterator[Block]:
    if not (listed := visits(result)):
        yield Paragraph(_("No works were logged."))
        return
    log = result.log
    taken: dict[str | None, list[Movement]] = {}
    for line in result.ledger:
        if line.entry.record.movement == "withdrawal":
            taken.setdefault(line.entry.record.used_for, []).append(line.entry.record)
    excluded = (point.entry.id for point in result.points if point.number is None)
    excluded_numbers = {key: number for number, key in enumerate(excluded, 1)}
    rows = [
        [
            str(number),
            format_time(visit.time if visit.arrival_known else None, log.zone),
            *installation_cell(visit.installation, log),
            _kind(visit, excluded_numbers),
            hours_text(visit.hours),
            _spares_text([movement for key in visit.record_ids for movement in taken.pop(key, ())]),
        ]
        for number, visit in enumerate(listed, 1)
    ]
    columns = [
        number_column(),
        Column(_("Crew arrival")),
        *installation_column(log),
        Column(_("Kind of work")),
        Column(_("Duration (h)"), "right"),
        Column(_("Spares taken")),
    ]
    yield from table(columns, rows)
    if taken:
        yield Paragraph(
            _("Spares that were logged apart from these works appear only in the next section."), "note"
        )


def spares(result: Assessment) -> Iterator[Block]:
    if not result.ledger:
        yield Paragraph(_("No spares were logged."))
        return
    columns = [
        number_column(),
        Column("+/−", "center"),
        Column(_("Date/time")),
        Column(pgettext("spare", "Item")),
        Column(_("Quantity"), "right"),
        Column(_("Stock after"), "right"),
    ]
    rows = [
        [
            str(number),
            _SIGNS.get(movement.movement) or _(MOVEMENTS[movement.movement]),
            format_time(movement.time, result.log.zone),
            movement.element,
            str(movement.quantity),
            str(line.stock),
        ]
        for number, line in enumerate(result.ledger, 1)
        for movement in [line.entry.record]
    ]
    yield from table(columns, rows)
    yield Paragraph(
        _("+ is a receipt and − a withdrawal. A kit sets the stock; an order does not change it."), "note"
    )


def _kind(visit: Visit, excluded_numbers: dict[str, int]) -> str:
    work = visit.work.record if visit.work else None
    lines = [_(WORK_KINDS[work.kind])] if work and not (work.kind == "repair" and visit.repairs) else []
    for point in visit.repairs:
        message = _("repair (failure {number})") if point.number else _("repair (excluded failure {number})")
        lines.append(message.format(number=point.number or excluded_numbers[point.entry.id]))
    return "\n".join([*lines, work.note] if work and work.note else lines)


def _spares_text(movements: list[Movement]) -> str:
    totals: Counter[str] = Counter()
    for movement in movements:
        totals[movement.element] += movement.quantity
    return "\n".join(f"{element} ×\u00a0{quantity}" for element, quantity in totals.items()) or "—"
