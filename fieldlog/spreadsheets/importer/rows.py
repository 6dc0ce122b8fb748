"""From a table's rows to the values of records."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from datetime import time, timedelta
from functools import partial
from itertools import pairwise
from typing import Any

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.amounts import read_count, read_hours
from fieldlog.spreadsheets.cells.notations import notation
from fieldlog.spreadsheets.importer.body import Body
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.importer.stages import Times, follow_delays
from fieldlog.spreadsheets.kinds import FAILURES, FALSE_ALARMS, SPARES, YES_FIELDS
from fieldlog.spreadsheets.options import TICK_ROWS, Options, Unsettled
from fieldlog.spreadsheets.sheets import Cell, cell_at, cell_text
from fieldlog.spreadsheets.words import choices, is_among, is_no_value, word_key
from fieldlog.text.names import name_key
from fieldlog.text.zones import parse_zone

_REMARK = re.compile(r"\s*\([^()]*\)$")
_DAY_AND_MONTH = re.compile(r"\d\d?[.-](?:0[1-9]|1[0-2])")
_DATE_WORD = re.compile(r"\b(?:date|дата)\b", re.IGNORECASE)
_DITTO = re.compile(vocabulary.DITTO, re.IGNORECASE)


def read_rows(
    layout: Layout, body: Body, log: Log, options: Options, findings: Findings, tick: Callable[[int], None]
) -> list[Draft]:
    """The rows that can be read. The others go to `findings`."""
    kind = layout.kind
    zone = parse_zone(options.zone) if options.zone else log.zone
    times = Times(zone, body.date_order, options.repeated_time, findings)
    fields = [
        (
            name,
            layout.columns.get(name, []),
            options.defaults.get(name, ""),
            None if spec.type == "time" else _reader(layout, body, spec, log, options),
        )
        for name, spec in kind.specs.items()
        if name in layout.columns or name in options.defaults
    ]
    texts = {name for name, spec in kind.specs.items() if spec.type in ("text", "element")}
    literal = texts | {"movement", "installation"}
    drafts = []
    dittos: dict[int, Cell] = {}
    for count, (index, row) in enumerate(layout.table.rows(body.records)):
        if not count % TICK_ROWS:
            tick(count)
        draft = Draft(layout, index, {})
        faults, moments = len(findings.bad), {}
        if len(row) > len(layout.table.names) and _is_shifted(draft):
            message = _(
                "The row has more cells than the header. Put quotation marks around a cell that holds the separator."
            )
            findings.refuse(draft, "", message)
            continue
        for name, columns, default, read in fields:
            cell = cell_at(row, columns[0]) if columns else ""
            clock: Cell = ""
            if len(columns) > 1:
                if name in texts:
                    cell = "; ".join(filter(None, (cell_text(cell_at(row, column)) for column in columns)))
                else:
                    clock = _known(cell_at(row, columns[1]))
            if name == "element" and len(columns) == 1 and _is_ditto(cell):
                cell = dittos[index] = _above(draft, index, columns[0], dittos)
                findings.warn(_("A ditto mark was taken as the element above it."), draft)
            if name not in literal and isinstance(cell, str) and not cell[:1].isdigit():
                cell = _known(cell)
            # The act prints a dash for a text that is not known.
            cell = default if cell == "" or (cell == "—" and name in texts and layout.units) else cell
            try:
                if read is None:
                    if cell != "" or clock != "":
                        moments[name] = moment = times.moment(draft, cell, clock)
                        if not moment.day:
                            _check_clock(cell, layout.label(name))
                elif cell != "" and (value := read(cell)) != "":
                    draft.values[name] = value
            except UserError as error:
                findings.refuse(draft, name, error)
        readable = len(findings.bad) == faults
        times.settle(
            draft, moments if readable else {name: each for name, each in moments.items() if each.day}
        )
        if len(findings.bad) == faults:
            _complete(draft, log, findings)
        if len(findings.bad) == faults:
            drafts.append(draft)
    return drafts


def _known(cell: Cell) -> Cell:
    return "" if isinstance(cell, str) and is_no_value(cell) else cell


def _check_clock(cell: Cell, header: str) -> None:
    """Under "Date", neither 07.03 nor a formula's zero for an empty cell is a time of day."""
    if not _DATE_WORD.search(header):
        return
    if _DAY_AND_MONTH.fullmatch(cell_text(cell)):
        raise UserError(_("The date has no year. Write it like 05.03.2024."))
    if cell in (time(), timedelta(0)):
        raise UserError(_("The date is zero. Clear the cell, or give the date."))


def _is_ditto(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_DITTO.fullmatch(cell))


def _above(draft: Draft, index: int, column: int, dittos: Mapping[int, Cell]) -> Cell:
    """What a ditto mark stands for, even if that row is filtered out."""
    table = draft.layout.table
    for earlier, row in table.rows(range(index - 1, table.body.start - 1, -1)):
        if not _is_ditto(cell := dittos.get(earlier, cell_at(row, column))):
            return cell
    return ""


def _is_shifted(draft: Draft) -> bool:
    """Empty cells past the header are harmless, unless a decimal comma has split a number in two."""
    layout, texts = draft.layout, [cell_text(cell) for cell in draft.row]
    if layout.table.sheet.name:
        return False
    amounts = {layout.columns[name][0] for name in layout.units}
    split = any(
        i in amounts and left.isdigit() and right.isdigit() for i, (left, right) in enumerate(pairwise(texts))
    )
    return split or any(texts[len(layout.table.names) :])


def _complete(draft: Draft, log: Log, findings: Findings) -> None:
    layout, values = draft.layout, draft.values
    for name, spec in layout.kind.specs.items():
        if spec.required and name not in values:
            findings.refuse(draft, name, _("This is needed. Fill it in."))
    if layout.kind is SPARES:
        _settle_threshold(draft, findings)
    if layout.kind in (FAILURES, FALSE_ALARMS):
        _settle_installation(draft, log, findings)
    if layout.kind is not FAILURES:
        return
    _refuse_if_no_failure(draft, findings)
    if not values.keys() & {*FAILURES.anchors, layout.hours_field}:
        findings.refuse(draft, "occurred", _("This is needed. Fill it in."))
    if "excluded" in layout.columns:
        values.setdefault("excluded", None)  # here an empty cell is a statement: the failure counts
    if layout.units:
        follow_delays(draft, findings)


def _settle_installation(draft: Draft, log: Log, findings: Findings) -> None:
    if "installation" not in draft.values and len(log.installations) > 1:
        message = _("This test has several installations. Say which failed: {names}.")
        names = ", ".join(installation.name for installation in log.installations.values())
        findings.refuse(draft, "installation", Unsettled(message.format(names=names), "defaults"))
    draft.values.setdefault("installation", FIRST_INSTALLATION)


def _settle_threshold(draft: Draft, findings: Findings) -> None:
    """As on the form, a kit needs one and nothing else has one. A ledger may repeat it on every row."""
    values = draft.values
    if values.get("movement") == "kit":
        if "threshold" not in values:
            message = _(
                "A kit needs the stock at which to reorder, often half its size. "
                "Give it in a column “{name}”, or one value for all kits as threshold=N."
            )
            name = draft.layout.label("threshold") or _(SPARES.specs["threshold"].label)
            findings.refuse(draft, "threshold", Unsettled(message.format(name=name), "defaults"))
    elif values.pop("threshold", None) is not None and "threshold" in draft.layout.columns:
        findings.warn(_("Only a kit has a threshold, so those of other rows were not used."))


def _refuse_if_no_failure(draft: Draft, findings: Findings) -> None:
    """A journal of rounds has a row for each, and most say that all was well."""
    values = draft.values
    if "restored" in values:
        return
    for name in ("element", "cause" if "cause" in values else "note"):
        # A column headed by the field's own name is an export, where every row is a failure.
        if is_among(values.get(name, ""), vocabulary.NO_FAILURE) and draft.layout.label(name) != name:
            message = _(
                "The row says that there was no failure. Leave it out, or reword it if there was one."
            )
            findings.refuse(draft, name, Unsettled(message, "filters"))


def _reader(layout: Layout, body: Body, spec: FieldSpec, log: Log, options: Options) -> Callable[[Cell], Any]:
    marks = body.marks.get(spec.name, {".": True, ",": True})
    match spec.type:
        case "hours":
            read = partial(read_hours, marks=marks, unit=layout.units.get(spec.name, 1.0))
            rewrite = notation(layout.label(spec.name), spec.name in options.units)
            return (lambda cell: read(rewrite(cell))) if rewrite else read
        case "count":
            return partial(read_count, marks=marks)
        case "choice":
            return partial(_choice, spec, choices(layout.kind.name, spec.name))
        case "installation":
            return partial(
                _installation, {name_key(each.name): key for key, each in log.installations.items()}, log
            )
    return _text


def _text(cell: Cell) -> str:
    return unicodedata.normalize("NFC", cell_text(cell)).replace("\r\n", "\n").replace("\0", "")


def _choice(spec: FieldSpec, known: Mapping[str, str], cell: Cell) -> str | bool:
    text = cell_text(cell)[:200]
    # The act writes "repair (failure 3)".
    value = known.get(word_key(text), known.get(word_key(_REMARK.sub("", text))))
    if value is None:
        options = (key if _(label) == label else _(label) for key, label in spec.choices.items())
        raise UserError(
            _("This is not known here. Use one of: {options}.").format(options=", ".join(options))
        )
    return True if value and spec.name in YES_FIELDS else value


def _installation(known: Mapping[str, str], log: Log, cell: Cell) -> str:
    if key := known.get(name_key(cell_text(cell))):
        return key
    if is_no_value(cell_text(cell)):
        return ""
    message = _("The test has no such installation, only: {names}. Add it first, or leave this column out.")
    names = ", ".join(installation.name for installation in log.installations.values())
    raise Unsettled(message.format(names=names), "mapping")
