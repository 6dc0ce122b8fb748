"""Warnings about what no single save allows, but a merge can bring together.

They run in every assessment, so each is linear, and does next to nothing for a log that has no such trouble.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from itertools import islice

from fieldlog.assessment.duplicates import likely_duplicates
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import _, ngettext
from fieldlog.notices import Code, Notice
from fieldlog.records.base import Record
from fieldlog.records.checks import record_problems
from fieldlog.records.duplicates import Pairing, origin
from fieldlog.records.imports import Import
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm, Movement, Work
from fieldlog.records.revision import Revision, short_id
from fieldlog.records.settings import Installation
from fieldlog.records.stock import Line
from fieldlog.text.names import name_key
from fieldlog.text.times import format_time

_WITHDRAWALS_SHOWN = 3
_END_OF_TIME = datetime.max.replace(tzinfo=UTC)


def dispute_warnings(result: Assessment) -> Iterator[Notice]:
    """Yields the warnings of conflicts, duplicates and records that no longer fit together."""
    log = result.log
    revised = [entry for entry in log.entries.values() if len(entry.revisions) > 1]
    if disputed := sorted({entry.id for entry in revised if entry.conflicts} | ruled_both_ways(log).keys()):
        message = ngettext(
            "{count} record was changed differently on two computers. Choose the right value.",
            "{count} records were changed differently on two computers. Choose the right values.",
            len(disputed),
        )
        yield Notice(Code.CONFLICT, message.format(count=len(disputed)), tuple(disputed))
    yield from _imported_twice(log)
    yield from _logged_twice(result)
    for ring in voided_twice(log):
        message = _(
            "The records {ids} were voided as duplicates of each other, so none is counted. Put one back."
        )
        keys = tuple(entry.id for entry in ring)
        yield Notice(Code.VOIDED_TWICE, message.format(ids=", ".join(map(short_id, keys))), keys)
    yield from _negative_stock(result)
    if log.namesakes:
        message = _("Another test is also called “{name}”. Both are kept; rename one. This one's id is {id}.")
        yield Notice(Code.SAME_NAME, message.format(name=log.name, id=short_id(log.id)), (log.id,))
    if misfits := dict(_misfits(result, revised)):
        key = min(misfits)
        message = ngettext(
            "After a sync, {count} record does not fit the rest. Record {id}: {problem}",
            "After a sync, {count} records do not fit the rest. Record {id}: {problem}",
            len(misfits),
        ).format(count=len(misfits), id=short_id(key), problem=misfits[key])
        yield Notice(Code.INVALID_RECORD, message, tuple(sorted(misfits)))


def _logged_twice(result: Assessment) -> Iterator[Notice]:
    for model in (Failure, FalseAlarm, Work, Movement):
        if pairs := likely_duplicates(result, model):
            repeats = len({second.id for _first, second in pairs})
            ids = dict.fromkeys(entry.id for pair in pairs for entry in pair)
            yield Notice(Code.LIKELY_DUPLICATE, _repeats(model, repeats).format(count=repeats), tuple(ids))


def _repeats(model: type[Record], count: int) -> str:
    if model is Failure:
        return ngettext(
            "{count} failure seems to be logged twice, and is counted twice until someone decides.",
            "{count} failures seem to be logged twice, and are counted twice until someone decides.",
            count,
        )
    if model is FalseAlarm:
        return ngettext(
            "{count} false alarm seems to be logged twice, which raises their rate until someone decides.",
            "{count} false alarms seem to be logged twice, which raises their rate until someone decides.",
            count,
        )
    if model is Work:
        return ngettext(
            "{count} maintenance seems to be logged twice, which can shorten the mean period until someone decides.",
            "{count} maintenances seem to be logged twice, which can shorten the mean period until someone decides.",
            count,
        )
    return ngettext(
        "{count} spares movement seems to be logged twice, and is counted twice until someone decides.",
        "{count} spares movements seem to be logged twice, and are counted twice until someone decides.",
        count,
    )


def ruled_both_ways(log: Log) -> dict[str, list[Entry[Pairing]]]:
    """Returns the rulings on each record that one computer voided as a duplicate and another kept.

    The voiding is first.
    """
    apart: dict[frozenset[str], list[Entry[Pairing]]] = {}
    for ruling in log.of(Pairing):
        if not ruling.record.same:
            apart.setdefault(frozenset((ruling.record.kept, ruling.record.other)), []).append(ruling)
    found = {}
    for ruling in log.of(Pairing) if apart else ():
        kept, other = ruling.record.kept, log.entries.get(ruling.record.other)
        if (
            other
            and other.voided
            and other.revisions[-1].batch == ruling.revisions[0].batch
            and kept in log.entries
            and (against := apart.get(frozenset((kept, other.id))))
        ):
            found[other.id] = [ruling, *against]
    return found


def voided_twice(log: Log) -> list[list[Entry[Record]]]:
    """Returns groups of duplicates of which none is left: each was voided in favour of another, or its import undone."""
    rulings = (each.record for each in log.of(Pairing) if each.record.same)
    favoured = {
        ruling.other: ruling.kept
        for ruling in rulings
        if (entry := log.entries.get(ruling.other)) and entry.voided
    }
    rings = []
    while favoured:
        path = [next(iter(favoured))]
        while path[-1] in favoured:
            path.append(favoured.pop(path[-1]))
        if ring := path[path.index(path[-1]) : -1]:
            rings.append([log.entries[key] for key in sorted(ring)])
        elif _went_with_import(log, path[-1]) and not _went_with_import(log, path[-2]):
            rings.append([log.entries[key] for key in sorted(path[-2:])])
    return rings


def _went_with_import(log: Log, key: str) -> bool:
    entry = log.entries.get(key)
    undone = (trace.revisions[0].batch for trace in log.of(Import, voided=True) if trace.voided)
    return entry is not None and entry.voided and entry.revisions[0].batch in undone


def _imported_twice(log: Log) -> Iterator[Notice]:
    """Yields a warning for each pair of imports, made on different computers, that brought the same rows."""
    traces = {entry.revisions[0].batch: entry for entry in log.of(Import)}
    if len({origin(trace.revisions[0]) for trace in traces.values()}) < 2:
        return
    sizes: Counter[str] = Counter()
    shared: Counter[tuple[str, str]] = Counter()
    first_with: dict[tuple[str, str], Revision] = {}
    for key in sorted(log.entries):
        entry = log.entries[key]
        row = entry.revisions[0]
        if row.batch in traces and row.kind != Import.KIND:
            sizes[row.batch] += 1
            if not entry.voided:
                twin = first_with.setdefault((row.kind, row.changes), row)
                if origin(twin) != origin(row):
                    shared[twin.batch, row.batch] += 1
    for batches, count in shared.items():
        # Every computer names the same one, or two people could each undo a different copy.
        kept, surplus = (traces[batch] for batch in sorted(batches, key=lambda batch: -sizes[batch]))
        message = _(
            "“{file}” repeats another computer's import. Rows counted twice: {count}. "
            "Undo the import {id}; if its file has other rows too, import it again."
        ).format(file=surplus.record.file_name, count=count, id=short_id(surplus.id))
        yield Notice(Code.IMPORTED_TWICE, message, (surplus.id, kept.id))


def _negative_stock(result: Assessment) -> Iterator[Notice]:
    reported = set()
    for index, line in enumerate(result.ledger):
        if line.stock < 0 and (key := name_key(line.entry.record.element)) not in reported:
            reported.add(key)
            movement = line.entry.record
            message = _(
                "After a sync, the stock of “{element}” is {stock} on {time}. "
                "Void a withdrawal that was logged twice, or log the missing receipt."
            ).format(
                element=movement.element, stock=line.stock, time=format_time(movement.time, result.log.zone)
            )
            yield Notice(Code.NEGATIVE_STOCK, message, _last_withdrawals(result.ledger[: index + 1], key))


def _last_withdrawals(ledger: Sequence[Line], element_key: str) -> tuple[str, ...]:
    """Returns the ids of the last few withdrawals, since any of them may be the one logged twice."""
    taken = (
        line.entry.id
        for line in reversed(ledger)
        if line.entry.record.movement == "withdrawal" and name_key(line.entry.record.element) == element_key
    )
    return tuple(islice(taken, _WITHDRAWALS_SHOWN))


def _misfits(result: Assessment, revised: list[Entry[Record]]) -> Iterator[tuple[str, str]]:
    log = result.log
    # Two revisions with the same parents were written apart, and were never checked together.
    suspects = [
        entry for entry in revised if len({each.parents for each in entry.revisions}) < len(entry.revisions)
    ]
    if len(log.settings_entry.revisions) > 1 or log.of(Installation, voided=True):
        suspects += _near_the_limits(log)
    else:
        # One installation added on two computers would double its operating time.
        names = Counter(name_key(each.name) for each in log.installations.values())
        suspects += (entry for entry in log.of(Installation) if names[name_key(entry.record.name)] > 1)
    for entry in suspects:
        if not entry.voided and (problem := next(record_problems(entry.record, log, _END_OF_TIME), None)):
            yield entry.id, problem[1]
    for line in result.ledger:
        if line.second_order:
            message = _("“{element}” has two open orders. Void one, or log the first one's receipt.")
            yield line.entry.id, message.format(element=line.entry.record.element)


def _near_the_limits(log: Log) -> Iterator[Entry[Record]]:
    """Yields the records that may lie outside the test, after another computer moved a start or an end."""
    closed = log.settings.closed or _END_OF_TIME
    periods: dict[str | None, tuple[datetime, datetime]] = {
        key: (each.start, min(each.end or closed, closed)) for key, each in log.installations.items()
    }
    periods[None] = log.settings.start, closed
    for model in LOGGED_KINDS:
        for entry in log.of(model):
            period, when = periods.get(entry.record.__dict__.get("installation")), entry.record.when
            if model is Installation or not (period and when and period[0] <= when <= period[1]):
                yield entry
