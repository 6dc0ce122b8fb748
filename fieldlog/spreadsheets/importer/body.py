"""Sorts a table's rows, and settles what holds for whole columns: the zone, the date order and decimal marks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import tzinfo

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.log import Log
from fieldlog.spreadsheets.cells.amounts import Marks, doubtful_mark, marks_shown, read_number
from fieldlog.spreadsheets.cells.dates import settle_order
from fieldlog.spreadsheets.importer.day_headings import day_headings
from fieldlog.spreadsheets.importer.filters import row_filter
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.importer.row_roles import Role, RowRoles
from fieldlog.spreadsheets.importer.zones import stated_zone
from fieldlog.spreadsheets.kinds import HOURS_FIELDS
from fieldlog.spreadsheets.options import DateOrder, Options, Unsettled
from fieldlog.spreadsheets.sheets import Cell, row_text
from fieldlog.text.zones import parse_zone

# Read as decimals, a log whose hours stay below this share of the design MTTF more likely has thousands.
_FEW_HOURS = 0.05
_DATE_MASKS: dict[DateOrder, str] = {
    "dmy": r"\b[dд]{1,2}[/-][mм]{1,2}[/-][yгр]{2}",
    "mdy": r"\b[mм]{1,2}[/-][dд]{1,2}[/-][yгр]{2}",
}


@dataclass(slots=True)
class Body:
    """Each row of the table, from its titles down, is in either `records` or `others`, by its index."""

    zone: tzinfo
    is_zone_stated: bool = False  # by the file
    records: list[int] = field(default_factory=list)
    others: dict[int, Role] = field(default_factory=dict)
    days: dict[int, Cell] = field(default_factory=dict)  # by record: the day that heads it
    date_order: DateOrder | None = None
    marks: dict[str, Marks] = field(default_factory=dict)  # by field


def read_body(layout: Layout, options: Options, separator: str, log: Log) -> Body:
    table, roles = layout.table, RowRoles(layout)
    timed = [layout.label(name) for name in layout.columns if layout.kind.specs[name].type == "time"]
    zone = parse_zone(options.zone) if options.zone else stated_zone(table, timed, log.zone)
    body = Body(zone or log.zone, is_zone_stated=bool(zone and not options.zone))
    for index, row in table.rows(table.above):
        # The user who names the header's line has said that nothing above it is wanted.
        is_stray = options.header_row is None and roles.looks_like_record(row)
        body.others[index] = "bad" if is_stray else "heading"
    body.others |= dict.fromkeys(table.header, "header")
    for index, row in table.rows():
        if (role := roles.role(row)) == "record":
            body.records.append(index)
        else:
            body.others[index] = role
    # Rows that are filtered out still tell how the table writes dates and numbers.
    body.date_order = _date_order(layout, body, options)
    headings, body.days = day_headings(layout, body.records, body.date_order)
    body.others |= dict.fromkeys(headings, "heading")
    body.records = [index for index in body.records if index not in body.others]
    body.marks = _settle_marks(layout, body, options, separator, log.settings.mttf)
    is_kept = row_filter(table, options.filters, layout.columns)
    for index, row in table.rows(body.records):
        if not is_kept(row) or any(getattr(options, name) == "skip" for name in layout.looks(index)):
            body.others[index] = "filtered"
    body.records = [index for index in body.records if index not in body.others]
    return body


def _date_order(layout: Layout, body: Body, options: Options) -> DateOrder | None:
    """Where the dates leave a doubt, a header such as `MM/DD/YYYY` settles it."""
    try:
        return settle_order(_texts(layout, body, ("time",)), options.date_order)
    except Unsettled:
        header = " ".join(row_text(row) for _index, row in layout.table.rows(layout.table.header))
        stated = [order for order, mask in _DATE_MASKS.items() if re.search(mask, header.lower())]
        if len(stated) != 1:
            raise
        return stated[0]


def _texts(layout: Layout, body: Body, types: tuple[str, ...], only: str = "") -> Iterator[tuple[int, str]]:
    names = (name for name in layout.columns if layout.kind.specs[name].type in types and only in ("", name))
    return layout.table.texts([layout.columns[name][0] for name in names], body.records)


def _settle_marks(
    layout: Layout, body: Body, options: Options, separator: str, mttf: float
) -> dict[str, Marks]:
    types = ("hours", "count")
    names = [name for name in layout.columns if layout.kind.specs[name].type in types]
    if options.decimal:
        return {name: {".": options.decimal == "point", ",": options.decimal == "comma"} for name in names}
    in_table = marks_shown(text for _line, text in _texts(layout, body, types))
    settled = {}
    for name in names:
        cells = list(_texts(layout, body, types, name))
        marks = settled[name] = in_table | marks_shown(text for _line, text in cells)
        for line, text in cells:
            if (mark := doubtful_mark(text)) and mark not in marks:
                # A point is decimal in all three languages, and so is the comma of a file that needs semicolons.
                usual = mark == "." or separator == ";"
                if (
                    not usual
                    or layout.kind.specs[name].type == "count"
                    or _too_few_hours(layout, name, cells, mttf)
                ):
                    message = _("In “{text}” on line {line} the mark could be decimal or separate thousands.")
                    raise Unsettled(
                        message.format(text=text, line=line), "decimal", "point" if mark == "," else "comma"
                    )
                marks[mark] = True
    return settled


def _too_few_hours(layout: Layout, name: str, cells: list[tuple[int, str]], mttf: float) -> bool:
    if name not in HOURS_FIELDS:
        return False
    try:
        marked = [read_number(text, {".": True, ",": True}) for _line, text in cells if doubtful_mark(text)]
    except UserError:
        return False
    return max(marked) * layout.units[name] < _FEW_HOURS * mttf
