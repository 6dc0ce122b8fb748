"""The act's tables of works and of spares."""

from collections import Counter
from collections.abc import Iterator

from fieldlog.assessment.result import Assessment
from fieldlog.documents.act.cells import hours_text, installation_cell, installation_column, numbered_table
from fieldlog.documents.act.visits import Visit, visits
from fieldlog.documents.content import Block, Column, Paragraph
from fieldlog.i18n import _
from fieldlog.records.logged import MOVEMENTS, WORK_KINDS, Movement
from fieldlog.text.times import format_time

_SIGNS = {"withdrawal": "−", "receipt": "+"}


def works(result: Assessment) -> Iterator[Block]:
    listed, apart = visits(result)
    if not listed:
        yield Paragraph(_("No works were logged."))
        return
    log = result.log
    excluded = (point.entry.id for point in result.points if point.number is None)
    excluded_numbers = {key: number for number, key in enumerate(excluded, 1)}
    columns = [
        Column(_("Date/time of the crew's arrival")),
        *installation_column(log),
        Column(_("Kind of work")),
        Column(_("Duration of work (h)"), "right"),
        Column(_("Taken from the kit (name, quantity)")),
    ]
    rows = [
        [
            format_time(visit.time if visit.arrival_known else None, log.zone),
            *installation_cell(visit.installation, log),
            _kind(visit, excluded_numbers),
            hours_text(visit.hours),
            _parts_text(visit.parts),
        ]
        for visit in listed
    ]
    yield from numbered_table(columns, rows)
    if apart:
        yield Paragraph(
            _("Spares that were logged apart from these works appear only in the next section."), "note"
        )


def spares(result: Assessment) -> Iterator[Block]:
    log = result.log
    lines = [(line.entry.record, str(line.stock)) for line in result.ledger]
    logged = (entry.record for entry in log.until(Movement, result.at))
    outside = [(movement, "—") for movement in logged if movement.movement == "outside"]
    lines = sorted([*lines, *outside], key=lambda line: line[0].time)
    if not lines:
        yield Paragraph(_("No spares were logged."))
        return
    noted = any(movement.note for movement, _stock in lines)
    columns = [
        Column("+/−", "center"),
        Column(_("Date/time of withdrawal or replenishment")),
        Column(_("Name of the device")),
        Column(_("Quantity withdrawn or replenished"), "right"),
        Column(_("Total in the kit"), "right"),
        *[Column(_("Note"))] * noted,
    ]
    rows = [
        [
            _sign(movement),
            format_time(movement.time, log.zone),
            movement.element,
            str(movement.quantity),
            stock,
            *[movement.note] * noted,
        ]
        for movement, stock in lines
    ]
    yield from numbered_table(columns, rows)
    legend = _("+ is a receipt and − a withdrawal. A kit sets the stock; an order does not change it.")
    if outside:
        legend += " " + _(
            "A part from outside the kit was brought by the crew, and does not change the stock."
        )
    yield Paragraph(legend, "note")


def _sign(movement: Movement) -> str:
    sign = _SIGNS.get(movement.movement) or _(MOVEMENTS[movement.movement])
    if movement.planned == "yes":
        sign += "\n" + _("(planned replacement)")
    if movement.movement == "kit" and movement.threshold is not None:
        sign += "\n" + _("(reorder at {count})").format(count=movement.threshold)
    return sign


def _kind(visit: Visit, excluded_numbers: dict[str, int]) -> str:
    work = visit.work.record if visit.work else None
    lines = [_(WORK_KINDS[work.kind])] if work and not (visit.is_repair and visit.repairs) else []
    if counted := [str(point.number) for point in visit.repairs if point.number]:
        message = _("repair (failures {number})") if counted[1:] else _("repair (failure {number})")
        lines.append(message.format(number=", ".join(counted)))
    lines += [
        _("repair (excluded failure {number})").format(number=excluded_numbers[point.entry.id])
        for point in visit.repairs
        if not point.number
    ]
    return "\n".join([*lines, work.note] if work and work.note else lines)


def _parts_text(parts: list[Movement]) -> str:
    totals: Counter[tuple[str, bool]] = Counter()
    for part in parts:
        totals[part.element, part.movement == "outside"] += part.quantity
    lines = (
        f"{element} ×\u00a0{quantity}" + f" ({_('from outside the kit')})" * outside
        for (element, outside), quantity in totals.items()
    )
    return "\n".join(lines) or "—"
