"""Counts a spare once where it is listed twice, as in an act: beside its work, and in the ledger of spares.

The two tables may come in one file or in two, in either order. A work's spare is the ledger's withdrawal of that
element on the day of the work, or before the work ended.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta, tzinfo
from typing import Any

from fieldlog.i18n import _
from fieldlog.records.actions import Part
from fieldlog.records.log import Log
from fieldlog.records.logged import Movement, Work
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.kinds import SPARES
from fieldlog.text.names import name_key

_SLACK = timedelta(minutes=30)


@dataclass(slots=True)
class _Taken:
    """A movement that the file lists or the test holds, and how much of it no work has claimed yet."""

    time: datetime
    left: int
    used_for: str | None
    draft: Draft | None = None  # None if the test holds it


class _Ledger:
    def __init__(self) -> None:
        self._taken: dict[tuple[str, str], list[_Taken]] = {}

    def add(self, values: Mapping[str, Any], draft: Draft | None) -> None:
        each = _Taken(values["time"], values["quantity"], values.get("used_for"), draft)
        insort(self._taken.setdefault(_shelf(values), []), each, key=lambda taken: taken.time)

    def during(self, work: Mapping[str, Any], shelf: tuple[str, str], zone: tzinfo) -> list[_Taken]:
        """Returns the unclaimed movements of this shelf during the work, those nearest to the arrival first."""
        arrived = work["arrived"]
        midnight = datetime.combine(arrived.astimezone(zone).date(), time(), zone)
        ended = arrived + timedelta(hours=min(work.get("hours") or 0, 10_000)) + _SLACK
        last = max((midnight + timedelta(days=1, microseconds=-1)).astimezone(UTC), ended)
        taken = self._taken.get(shelf, [])
        first, end = (bisect_left(taken, edge, key=lambda each: each.time) for edge in (midnight, last))
        return sorted(
            (each for each in taken[first:end] if each.left > 0), key=lambda each: abs(each.time - arrived)
        )


def held_with_works(listed: Sequence[Draft], log: Log) -> dict[Draft, str]:
    """Returns the ledger's rows that the test already holds as a work's spares, each with that record's id."""
    held = {_signature(entry.record.__dict__): entry for entry in log.of(Movement)}
    ledger = _Ledger()
    for draft in listed:
        if _signature(draft.values) not in held and "used_for" not in draft.values:
            ledger.add(draft.values, draft)
    signatures, found = {_signature(draft.values) for draft in listed}, dict[Draft, str]()
    for signature, entry in held.items():
        movement = entry.record
        work = log.entries[movement.used_for or ""].record if movement.used_for in log.entries else None
        if signature in signatures or not isinstance(work, Work) or work.arrived != movement.time:
            continue
        rows, left = [], movement.quantity
        for each in ledger.during(work.__dict__, _shelf(movement.__dict__), log.zone):
            if each.left <= left:
                rows.append(each)
                left -= each.left
        for each in rows if not left else ():
            each.left = 0
            found |= {each.draft: entry.id} if each.draft else {}
    return found


def missing_withdrawals(
    works: Mapping[Draft, Sequence[Part]], listed: Sequence[Draft], log: Log, findings: Findings
) -> Iterator[Draft]:
    """Yields a movement for each spare of these works that neither the ledger's rows nor the test has."""
    if not works:
        return
    ledger, held = _Ledger(), [entry.record.__dict__ for entry in log.of(Movement)]
    known = set(map(_signature, held))
    for movement in held:
        ledger.add(movement, None)
    for draft in listed:
        if _signature(draft.values) not in known:
            ledger.add(draft.values, draft)
    stocked = {name_key(values["element"]) for values in (*held, *(draft.values for draft in listed))}
    other_works = {entry.id for entry in log.of(Work)} | {work.record_id for work in works}
    for work, parts in works.items():
        for part in parts:
            values: dict[str, Any] = {
                "movement": "outside" if part.outside else "withdrawal",
                "element": part.element,
            }
            needed = part.quantity
            for each in ledger.during(work.values, _shelf(values), log.zone):
                if needed and (each.used_for == work.record_id or each.used_for not in other_works):
                    claimed = min(needed, each.left)
                    needed, each.left = needed - claimed, each.left - claimed
                    if each.draft:
                        each.draft.values.setdefault("used_for", work.record_id)
            if needed and not part.outside and name_key(part.element) not in stocked:
                message = _(
                    "The test has no kit of “{name}”, so this spare was not recorded. Log the kit, then import this table again."
                )
                findings.warn(message.format(name=part.element), work)
            elif needed:
                columns = dict.fromkeys(SPARES.specs, work.layout.columns.get("spares_taken", []))
                values |= {"time": work.values["arrived"], "quantity": needed, "used_for": work.record_id}
                yield Draft(replace(work.layout, kind=SPARES, columns=columns, units={}), work.index, values)


def _shelf(values: Mapping[str, Any]) -> tuple[str, str]:
    return values["movement"], name_key(values["element"])


def _signature(values: Mapping[str, Any]) -> tuple[object, ...]:
    return values["time"], values["quantity"], *_shelf(values)
