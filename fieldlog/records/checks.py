"""The rules that a save must keep: among a record's own values, and with the rest of its test."""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime

from fieldlog.errors import Problem
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import label_of, time_fields
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Movement, Pause, Work
from fieldlog.records.revision import short_id
from fieldlog.records.settings import Installation, Settings
from fieldlog.records.stock import Line, replay
from fieldlog.text.names import name_key, one_line
from fieldlog.text.times import format_time

_LONGEST_WORK = 8784


def new_problems(before: Log | None, after: Log, changed: Collection[str], now: datetime) -> list[Problem]:
    """Returns the rules that a save would newly break. A fault left by a sync does not block other work."""
    models = {type(after.entries[key].record) for key in changed}
    # Every record depends on when the test and its installations begin and end.
    affected = after.entries.keys() if models & {Settings, Installation} else changed
    known = set(_problems(before, affected, now)) if before else set()
    problems = [
        problem if problem.record_id in changed else _naming_its_record(problem, after)
        for problem in _problems(after, affected, now)
        if problem not in known
    ]
    problems.sort(key=lambda problem: not problem.record_id)
    if Movement in models:
        problems += _stock_problems(before, after, changed)
    return problems


def record_problems(record: Record, log: Log, now: datetime) -> Iterator[tuple[str, str]]:
    """Yields a field's name and a message for each rule that this record breaks. Stock is checked elsewhere."""
    model = type(record)
    # The date of an act is no event of the test: it may be later, or still to come.
    names = time_fields(model) if model.EVIDENCE else ()
    times = [(name, time) for name in names if (time := getattr(record, name))]
    for name, cause in (
        *_time_faults(model, times, log, now),
        *_period_faults(record, times, log),
        *_value_faults(record, log),
    ):
        yield name, f"{label_of(model, name)}: {cause}"


def _problems(log: Log, record_ids: Iterable[str], now: datetime) -> Iterator[Problem]:
    for key in record_ids:
        if (entry := log.entries.get(key)) and not entry.voided:
            for name, message in record_problems(entry.record, log, now):
                yield Problem(name, message, key)


def _naming_its_record(problem: Problem, log: Log) -> Problem:
    message = _("This does not fit the record {id} ({kind}). {problem}").format(
        id=short_id(problem.record_id),
        kind=_(log.entries[problem.record_id].record.LABEL),
        problem=problem.message,
    )
    return Problem("", message)


def _time_faults(
    model: type[Record], times: list[tuple[str, datetime]], log: Log, now: datetime
) -> Iterator[tuple[str, str]]:
    previous: tuple[str, datetime] | None = None
    for name, time in times:
        if time > now:
            message = _("{time} is in the future. Check the date, and this computer's clock.")
            yield name, message.format(time=format_time(time, log.zone))
            continue
        if previous and time < previous[1]:
            message = _("{time} is before “{other}” ({other_time}). Correct one of them.").format(
                time=format_time(time, log.zone),
                other=label_of(model, previous[0]),
                other_time=format_time(previous[1], log.zone),
            )
            yield name, message
        previous = name, time


def _period_faults(record: Record, times: list[tuple[str, datetime]], log: Log) -> Iterator[tuple[str, str]]:
    if not times or isinstance(record, Settings):
        return
    name, time = times[0]
    start, ends = log.settings.start, [log.settings.closed]
    if key := record.__dict__.get("installation"):
        if (installation := log.installations.get(key)) is None:
            yield "installation", _("This installation is not in the test. Choose another.")
            return
        start, ends = installation.start, [*ends, installation.end]
    if time < start:
        message = _("{time} is before the start ({start}). Check the date.")
        yield name, message.format(time=format_time(time, log.zone), start=format_time(start, log.zone))
    if end := next((end for end in ends if end and time > end), None):
        message = _("{time} is after the end of the test ({end}). Check the date, or reopen the test.")
        yield name, message.format(time=format_time(time, log.zone), end=format_time(end, log.zone))


def _value_faults(record: Record, log: Log) -> Iterator[tuple[str, str]]:
    if isinstance(record, Movement):
        if record.quantity < 1:
            yield "quantity", _("It must be at least {limit}.").format(limit=1)
        if record.movement != "kit":
            if record.threshold is not None:
                yield "threshold", _("Only a kit has a threshold. Leave it empty.")
        elif record.threshold is None:
            yield "threshold", _("A kit needs the stock at which to reorder, often half its size.")
        elif record.threshold >= record.quantity:
            yield "threshold", _("It must be less than the kit's size, {size}.").format(size=record.quantity)
    elif isinstance(record, Work) and (record.hours or 0) > _LONGEST_WORK:
        yield "hours", _("It must be at most {limit}.").format(limit=_LONGEST_WORK)
    elif isinstance(record, Pause) and record.end is None:
        if (
            sum(
                each.record.end is None and each.record.installation == record.installation
                for each in log.of(Pause)
            )
            > 1
        ):
            yield "end", _("Another pause has not ended. End that one, or give this one's end.")
    elif isinstance(record, Installation | Settings):
        if one_line(record.name) != record.name or not record.name.strip():
            yield "name", _("A name is one line of visible text. Type it again.")
        field, own = (
            ("name", record.name)
            if isinstance(record, Installation)
            else ("first_installation", record.first_installation)
        )
        if sum(name_key(other.name) == name_key(own) for other in log.installations.values()) > 1:
            yield field, _("Another installation is called “{name}”. Choose another name.").format(name=own)


def _stock_problems(before: Log | None, after: Log, changed: Collection[str]) -> Iterator[Problem]:
    def movements(log: Log) -> list[Entry[Movement]]:
        return [entry for entry in log.of(Movement) if name_key(entry.record.element) in touched]

    touched = {
        name_key(entry.record.element): key
        for log in (before, after)
        for key in changed
        if log and (entry := log.entries.get(key)) and isinstance(entry.record, Movement)
    }
    known = {
        line.entry.id: line for shelf in replay(movements(before) if before else ()) for line in shelf.lines
    }
    for shelf in replay(movements(after)):
        blamed = set()
        for line in shelf.lines:
            culprit = line.entry.id if line.entry.id in changed else touched[name_key(shelf.element)]
            if culprit not in blamed and (fault := _stock_fault(line, known.get(line.entry.id), after)):
                blamed.add(culprit)
                yield Problem(*fault, culprit)


def _stock_fault(line: Line, was: Line | None, log: Log) -> tuple[str, str] | None:
    movement = line.entry.record
    if movement.movement == "withdrawal" and line.stock < min(0, was.stock if was else 0):
        name = "quantity"
        message = _(
            "The stock of “{element}” would be {stock} on {time}. "
            "Check the quantity and time, or first log its kit or a receipt."
        )
        message += " " + _("If the crew brought the part, log it as from outside the kit.")
    elif line.second_order and not (was and was.second_order):
        name = "movement"
        message = _(
            "“{element}” would have two open orders on {time}. Log the first one's receipt, or correct it."
        )
    else:
        return None
    return name, message.format(
        element=movement.element, stock=line.stock, time=format_time(movement.time, log.zone)
    )
