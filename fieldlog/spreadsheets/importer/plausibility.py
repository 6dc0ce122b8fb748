"""Warnings about what is allowed but is often a slip: minutes typed as hours, a wrong month, a heading with a date."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from math import isclose

from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.imports import Import
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Movement
from fieldlog.records.revision import short_id
from fieldlog.records.stock import replay
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.notations import notation
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.kinds import FAILURES, HOURS_FIELDS, WORKS, Kind
from fieldlog.spreadsheets.sheets import Cell, Row, cell_text
from fieldlog.spreadsheets.words import unit_of

_LONG_WORK_HOURS = 48
_LONG_STAGES = (
    (
        None,
        "reported",
        168,
        N_("The request came over {hours} h after the failure. Check the times and units."),
    ),
    (
        "reported",
        "arrived",
        720,
        N_("The crew came over {hours} h after the request. Check the times and units."),
    ),
    ("arrived", "restored", 168, N_("The repair took over {hours} h. Check the times and units.")),
    (None, "restored", 720, N_("The outage lasted over {hours} h. Check the times and units.")),
)
_IDS_SHOWN = 10
_SIGNATURE = re.compile(rf"(?:{vocabulary.SIGNATURES})\b", re.IGNORECASE)
_FRACTION = re.compile(r"\d+[.,](\d{1,20})")
_DAY_AND_MONTH = re.compile(r"(\d\d?)[./-](\d\d?)[./-]\d")


def warn_of_durations(drafts: Sequence[Draft], kind: Kind, findings: Findings) -> None:
    if kind is WORKS:
        message = _("The work took over {hours} h. Check the unit.").format(hours=_LONG_WORK_HOURS)
        for draft in drafts:
            if draft.values.get("hours", 0) > _LONG_WORK_HOURS:
                findings.warn(message, draft)
    for begin, end, hours, message in _LONG_STAGES if kind is FAILURES else ():
        longest, message = timedelta(hours=hours), _(message).format(hours=hours)
        for draft in drafts:
            values = draft.values
            began = values.get(begin) if begin else values.get("occurred") or values.get("detected")
            if began and end in values and values[end] - began > longest:
                findings.warn(message, draft)


def warn_of_odd_columns(layout: Layout, findings: Findings) -> None:
    """Columns that are read by the rules, but whose values together suggest that something else was meant."""
    for name, columns in layout.columns.items() if layout.kind in (FAILURES, WORKS) else ():
        cells, label = layout.table.sample(columns[0]), layout.label(name)
        if (
            layout.kind is FAILURES
            and len(columns) == 1
            and cells
            and all(_is_midnight(cell) for cell in cells)
        ):
            message = _("The dates in “{name}” have no time of day, and were taken as 00:00.")
        elif notation(label, is_unit_chosen=False):
            continue
        elif layout.units.get(name, 1) < 1 and any(
            isinstance(cell, str) and cell.count(":") == 1 for cell in cells
        ):
            message = _(
                "In “{name}” a value like 1:30 was read as hours and minutes, not minutes and seconds."
            )
        elif layout.units.get(name) != 1 or name in HOURS_FIELDS:
            continue
        elif _are_minutes_after_point(cells):
            message = _(
                "“{name}” was read as decimal hours, so 1.30 is 1 h 18 min. If it means 1:30, write it so."
            )
        elif _are_parts_of_a_day(cells) and not unit_of(label):
            message = _(
                "“{name}” was read as hours, but its numbers look like parts of a day. Check the unit."
            )
        else:
            continue
        findings.warn(message.format(name=label))


def _is_midnight(cell: Cell) -> bool:
    return cell.time() == time() if isinstance(cell, datetime) else isinstance(cell, date)


def _are_minutes_after_point(cells: Row) -> bool:
    parts = [found[1] for cell in cells if (found := _FRACTION.fullmatch(cell_text(cell)))]
    # A number cell drops the last zero of 1.30.
    minutes = {int(part.ljust(2, "0")) for part in parts}
    return (
        bool(minutes & {15, 45}) and len(minutes) > 1 and all(each < 60 and not each % 5 for each in minutes)
    )


def _are_parts_of_a_day(cells: Row) -> bool:
    """Returns whether the numbers are whole minutes when read as days but not as hours, as a difference of two times is."""

    def whole(factor: int) -> bool:
        return all(isclose(number * factor, round(number * factor, 0), abs_tol=1e-3) for number in numbers)

    numbers = [cell for cell in cells if isinstance(cell, float)]
    return whole(1440) and not whole(60)


def warn_of_bare_rows(drafts: Sequence[Draft], added: Sequence[Draft], findings: Findings) -> None:
    """The date under a signature reads as a failure that has nothing but its time."""

    def has_words(draft: Draft) -> bool:
        return any(isinstance(cell, str) and cell[:1].isalpha() for cell in draft.row)

    is_unusual = sum(map(has_words, drafts)) * 2 >= len(drafts)
    message = _("The row counts as a failure, but may be a heading or the date of a signature. Check it.")
    for draft in added:
        is_signature = "restored" not in draft.values and _SIGNATURE.match(draft.values.get("element", ""))
        if is_signature or (is_unusual and len(draft.row) - draft.row.count("") == 1):
            findings.warn(message, draft)


def warn_of_swapped_dates(layout: Layout, findings: Findings) -> None:
    """A spreadsheet set to the other order converts only the dates that it can, and those wrongly."""
    for name, columns in layout.columns.items():
        cells = layout.table.sample(columns[0]) if layout.kind.specs[name].type == "time" else ()
        days = [cell.day for cell in cells if isinstance(cell, date)]
        texts = [found for cell in cells if isinstance(cell, str) and (found := _DAY_AND_MONTH.match(cell))]
        if days and max(days) <= 12 and texts and all(max(map(int, found.groups())) > 12 for found in texts):
            message = _(
                "In “{name}” only days up to the 12th are date cells. Check that the spreadsheet has not swapped their day and month."
            )
            findings.warn(message.format(name=layout.label(name)))


def warn_of_twins(added: Sequence[Draft], others: Sequence[Entry[Record]], findings: Findings) -> None:
    """A new failure in the same minute as one that the file does not list may be the same one, renamed."""
    minutes = {entry.record.when.replace(second=0, microsecond=0) for entry in others if entry.record.when}
    for draft in added if minutes else ():
        times = (draft.values[name] for name in FAILURES.anchors if name in draft.values)
        if any(each.replace(second=0, microsecond=0) in minutes for each in times):
            findings.warn(
                _("The test has another failure in this minute. Both count; void one if they are the same."),
                draft,
            )


def warn_of_other_stock(stated: Mapping[Draft, int], log: Log, findings: Findings) -> None:
    """Compares a ledger's own "stock after" with what the test's movements add up to."""
    stock = {
        line.entry.id: line.stock
        for shelf in replay(log.of(Movement) if stated else ())
        for line in shelf.lines
    }
    for draft, given in stated.items():
        if stock.get(draft.record_id, given) != given:
            message = _(
                "“{name}” differs from the stock that the test's movements add up to. Check the kit and the earlier movements."
            )
            findings.warn(message.format(name=draft.layout.label("stock")), draft)


def warn_of_missing(file_name: str, others: Sequence[Entry[Record]], log: Log, findings: Findings) -> None:
    """A row whose time was corrected in the file comes in as new, and its old record would count too."""
    batches = {entry.revisions[0].batch for entry in log.of(Import) if entry.record.file_name == file_name}
    if missing := [short_id(entry.id) for entry in others if entry.revisions[0].batch in batches]:
        message = _(
            "Records that came from a file of this name are no longer in it, and still count: {ids}. "
            "Void them if their rows were deleted or their times changed."
        )
        findings.warn(message.format(ids=", ".join(missing[:_IDS_SHOWN]) + "…" * (len(missing) > _IDS_SHOWN)))
