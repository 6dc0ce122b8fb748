"""Reads a table's rows as the values of records."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import time, timedelta
from itertools import pairwise
from typing import Any

from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.amounts import read_count, read_hours
from fieldlog.spreadsheets.cells.dates import CellTime
from fieldlog.spreadsheets.cells.notations import notation
from fieldlog.spreadsheets.importer.body import Body
from fieldlog.spreadsheets.importer.day_headings import dated_field, under_day
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.importer.row_cells import RowCells
from fieldlog.spreadsheets.importer.stages import TimeReader, follow_delays
from fieldlog.spreadsheets.kinds import FAILURES, FALSE_ALARMS, PAUSES, SPARES, WORKS, YES_FIELDS
from fieldlog.spreadsheets.options import TICK_ROWS, Filter, Options, Unsettled
from fieldlog.spreadsheets.sheets import TOO_MANY_CELLS, Row, cell_at, cell_text
from fieldlog.spreadsheets.words import choices, is_among, is_no_value, word_key
from fieldlog.text.names import name_key

# What may follow a choice in its cell: the act writes "repair (failure 3)", and a note on the next line.
_REMARK = re.compile(r"\s*(?:\n|(?=\())\s*")
_DAY_AND_MONTH = re.compile(r"\d\d?[.-](?:0[1-9]|1[0-2])")
_DATE_WORD = re.compile(r"\b(?:date|дата)\b", re.IGNORECASE)
_LOOKS = {
    "hidden_rows": N_("The row is hidden in the workbook. Say whether hidden rows count."),
    "struck_rows": N_("The row is struck out in the workbook. Say whether such rows count."),
}


def read_rows(
    layout: Layout, body: Body, log: Log, options: Options, findings: Findings, tick: Callable[[int], None]
) -> list[Draft]:
    """Returns the rows that can be read. The others go to `findings`."""
    times = TimeReader(body.zone, body.date_order, options.repeated_time, findings)
    cells = RowCells(layout, findings)
    readers = {
        name: None if spec.type == "time" else _reader(layout, body, spec, log, options, findings)
        for name, spec in layout.kind.specs.items()
        if name in layout.columns or name in options.defaults
    }
    for name, columns in layout.columns.items():
        if any(column in layout.table.sheet.hidden_columns for column in columns):
            findings.warn(
                _("The column “{name}” is hidden in the workbook, but was read.").format(
                    name=layout.label(name)
                )
            )
    drafts = []
    for count, index in enumerate(body.records):
        if not count % TICK_ROWS:
            tick(count)
        draft, faults = Draft(layout, index, {}), len(findings.bad)
        if doubt := _doubt_of_row(draft, options):
            findings.refuse(draft, "", doubt)
            continue
        moments = {}
        for name, read in readers.items():
            try:
                given = cells.of(draft, name)
                if index in body.days and name == dated_field(layout):
                    given = under_day(body.days[index], given)
                if not any(cell != "" for cell in given):
                    given = [options.defaults.get(name, "")]
                if given == [""]:
                    continue
                if read:
                    draft.values |= read(given)
                else:
                    moments[name] = _moment(draft, name, given, times)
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


def _doubt_of_row(draft: Draft, options: Options) -> UserError | None:
    for option in draft.layout.looks(draft.index):
        if getattr(options, option) is None:
            return Unsettled(_(_LOOKS[option]), option)
    if len(draft.row) > len(draft.layout.table.names) and _is_shifted(draft):
        return UserError(_(TOO_MANY_CELLS))
    return None


def _moment(draft: Draft, name: str, cells: Row, times: TimeReader) -> CellTime:
    moment = times.moment(draft, *cells)
    # Under "Date", neither 07.03 nor the zero of an empty cell is a time of day.
    if not moment.day and _DATE_WORD.search(draft.layout.label(name)):
        if _DAY_AND_MONTH.fullmatch(cell_text(cells[0])):
            raise UserError(_("The date has no year. Write it like 05.03.2024."))
        if cells[0] in (time(), timedelta(0)):
            raise UserError(_("The date is zero. Clear the cell, or give the date."))
    return moment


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
    if layout.kind is SPARES and "movement" not in values and values.get("quantity", 0) < 0:
        values["movement"] = "withdrawal"
    for name, spec in layout.kind.specs.items():
        if spec.required and name not in values:
            findings.refuse(draft, name, _("This is needed. Fill it in."))
    if layout.kind is SPARES:
        _settle_threshold(draft, findings)
        # A ledger writes what goes out as negative.
        if values.get("movement") == "withdrawal" and "quantity" in values:
            values["quantity"] = abs(values["quantity"])
    if layout.kind in (FAILURES, FALSE_ALARMS):
        _settle_installation(draft, log, findings)
    if layout.kind is not FAILURES:
        return
    _refuse_if_no_failure(draft, findings)
    if not values.keys() & {*FAILURES.anchors, layout.hours_field}:
        findings.refuse(draft, "occurred", _("This is needed. Fill it in."))
    if "excluded" in layout.columns:
        values.setdefault("excluded", None)  # here an empty cell is a statement: the failure counts
    if layout.outages and layout.table.number_column is not None:
        number = cell_text(cell_at(draft.row, layout.table.number_column))
        with suppress(UserError):  # the annex has a dash, or "open"
            values.setdefault("downtime_hours", read_hours(layout.outages.get(number, ""), {}))
    if layout.units:
        follow_delays(draft, findings)


def _settle_installation(draft: Draft, log: Log, findings: Findings) -> None:
    if "installation" not in draft.values and len(log.installations) > 1:
        message = _("This test has several installations. Say which failed: {names}.")
        names = ", ".join(installation.name for installation in log.installations.values())
        findings.refuse(
            draft,
            "installation",
            Unsettled(
                message.format(names=names), "defaults", {"installation": log.settings.first_installation}
            ),
        )
    draft.values.setdefault("installation", FIRST_INSTALLATION)


def _settle_threshold(draft: Draft, findings: Findings) -> None:
    """As on the form, a kit needs one and nothing else has one. A ledger may repeat it on every row."""
    values = draft.values
    if values.get("movement") == "kit":
        # An act's ledger gives the stock and may lack the threshold. The change plan then supplies one.
        if "threshold" not in values and "stock" not in draft.layout.columns:
            message = _(
                "A kit needs the stock at which to reorder, often half its size. "
                "Give it in a column “{name}”, or one value for all kits as threshold=N."
            )
            name = draft.layout.label("threshold") or _(SPARES.specs["threshold"].label)
            findings.refuse(
                draft,
                "threshold",
                Unsettled(
                    message.format(name=name), "defaults", {"threshold": str(values.get("quantity", 0) // 2)}
                ),
            )
    elif values.pop("threshold", None) is not None and "threshold" in draft.layout.columns:
        findings.warn(_("Only a kit has a threshold, so those of other rows were not used."))


def _refuse_if_no_failure(draft: Draft, findings: Findings) -> None:
    """A journal of inspection rounds has a row for each round, and most of them say that all was well."""
    values = draft.values
    if "restored" in values:
        return
    for name in ("element", "cause" if "cause" in values else "note"):
        # A column headed by the field's own name is an export, where every row is a failure.
        if is_among(values.get(name, ""), vocabulary.NO_FAILURE) and draft.layout.label(name) != name:
            message = _(
                "The row says that there was no failure. Leave it out, or reword it if there was one."
            )
            column = (
                draft.layout.table.reference(draft.layout.columns[name][0])
                if name in draft.layout.columns
                else name
            )
            findings.refuse(
                draft, name, Unsettled(message, "filters", (Filter(column, values[name], wanted=False),))
            )


def _reader(
    layout: Layout, body: Body, spec: FieldSpec, log: Log, options: Options, findings: Findings
) -> Callable[[Row], dict[str, Any]]:
    """Returns a function from a field's cells to the values that they give. Only texts have several cells."""
    name, marks = spec.name, body.marks.get(spec.name, {".": True, ",": True})
    match spec.type:
        case "hours":
            unit = layout.units.get(name, 1.0)
            rewrite = notation(layout.label(name), name in options.units) or (lambda cell: cell)
            return lambda cells: {name: read_hours(rewrite(cells[0]), marks, unit)}
        case "count":
            return lambda cells: {name: read_count(cells[0], marks)}
        case "choice":
            return lambda cells: _choice(layout, spec, _text(cells), findings)
        case "installation":
            known = {name_key(each.name): key for key, each in log.installations.items()}
            return lambda cells: _installation(known, log, layout, _text(cells))
    return lambda cells: {name: _text(cells)}


def _text(cells: Row) -> str:
    text = "; ".join(filter(None, map(cell_text, cells)))
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\0", "")


def _choice(layout: Layout, spec: FieldSpec, text: str, findings: Findings) -> dict[str, Any]:
    known = choices(layout.kind.name, spec.name)
    value, remark = known.get(word_key(text[:200])), ""
    if value is None:
        choice, *rest = _REMARK.split(text, maxsplit=1)
        value, remark = known.get(word_key(choice[:200])), "".join(rest)
    if value is None and layout.kind is WORKS:
        kinds = [
            kind for kind, stems in vocabulary.WORK_STEMS.items() if re.search(stems, text, re.IGNORECASE)
        ]
        if len(kinds) == 1:
            message = _("The work “{text}” was taken as: {kind}.")
            findings.warn(message.format(text=text[:60], kind=_(spec.choices[kinds[0]])))
            return {spec.name: kinds[0], "note": text}
    if value is None:
        options = (key if _(label) == label else _(label) for key, label in spec.choices.items())
        raise UserError(
            _("This is not known here. Use one of: {options}.").format(options=", ".join(options))
        )
    values: dict[str, Any] = {spec.name: True if spec.name in YES_FIELDS else value} if value else {}
    if value == "kit" and (threshold := re.fullmatch(r"\(\D+(\d{1,9})\)", remark)):
        return values | {"threshold": int(threshold[1])}  # the act's "kit (reorder at 5)"
    if "\n" in text and remark and "note" in layout.kind.specs and "note" not in layout.columns:
        # The act gives a line to each failure that the visit repaired, and then the note.
        lines = [line for line in text.split("\n")[1:] if word_key(line.partition("(")[0]) not in known]
        return values | ({"note": "\n".join(lines)} if lines else {})
    return values


def _installation(known: Mapping[str, str], log: Log, layout: Layout, text: str) -> dict[str, str]:
    if key := known.get(name_key(text)):
        return {"installation": key}
    if is_no_value(text) or (layout.kind in (WORKS, PAUSES) and is_among(text, vocabulary.ALL_INSTALLATIONS)):
        return {}
    message = _("The test has no such installation, only: {names}. Add it first, or leave this column out.")
    names = ", ".join(installation.name for installation in log.installations.values())
    likely = (("installation", ""),) if len(known) == 1 else None
    raise Unsettled(message.format(names=names), "mapping", likely)
