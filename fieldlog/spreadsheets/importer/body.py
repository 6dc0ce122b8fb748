"""Telling a table's records from the other rows in it, and settling what holds for whole columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.amounts import doubtful_mark, marks_shown, read_number
from fieldlog.spreadsheets.cells.dates import settle_order
from fieldlog.spreadsheets.importer.columns import missing_column
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.kinds import DEVICES, HOURS_FIELDS
from fieldlog.spreadsheets.options import DateOrder, Options, Unsettled
from fieldlog.spreadsheets.sheets import DATED, Cell, Row, cell_at, cell_text
from fieldlog.text.names import name_key

_TOTAL = re.compile(rf"(?:{vocabulary.TOTALS})\b", re.IGNORECASE)
_BARE_TOTAL = re.compile(rf"(?:{vocabulary.TOTALS})\W*", re.IGNORECASE)
_SIGNATURE = re.compile(rf"(?:{vocabulary.SIGNATURES})\b|```|_{{3}}", re.IGNORECASE)
# Read as decimals, a log whose hours stay below this share of the design MTTF more likely has thousands.
_FEW_HOURS = 0.05


@dataclass(slots=True)
class Body:
    records: list[int] = field(default_factory=list)  # indexes of the sheet's rows
    passed_over: list[int] = field(default_factory=list)  # lines of totals, signatures and repeated headers
    filtered: int = 0
    date_order: DateOrder | None = None
    marks: dict[str, dict[str, bool]] = field(default_factory=dict)  # by field: whether a mark is decimal


def read_body(layout: Layout, options: Options, separator: str, mttf: float) -> Body:
    body = Body()
    table, anchors = layout.table, layout.anchors
    used = [column for columns in layout.columns.values() for column in columns]
    header = {tuple(table.sheet.rows[index]) for index in table.header}
    after_total = False
    for index, row in table.rows():
        placed = [cell_at(row, column) for column in anchors]
        if (
            layout.kind is not DEVICES
            and not layout.hours_field
            and any(map(_is_dated, placed))
            and not _begins(_TOTAL, placed)
        ):
            is_record = not _is_labelled(row, used)
        else:
            is_total = _is_total(layout, row)
            after_total = after_total or is_total
            blank = not any(cell_at(row, column) != "" for column in used)
            is_footer = not _has_number(placed) and (
                _begins(_SIGNATURE, row) or (after_total and len(row) - row.count("") == 1)
            )
            only_numbered = blank and len(row) - row.count("") == 1
            is_rule = all(isinstance(cell, str) and not cell.strip("-—–=_: ") for cell in row)
            is_record = not (is_total or is_footer or is_rule or only_numbered or tuple(row) in header)
        if is_record:
            body.records.append(index)
        else:
            body.passed_over.append(table.sheet.lines[index])
    # Rows that are filtered out still tell how the table writes dates and numbers.
    body.date_order = settle_order(_texts(layout, body, ("time",)), options.date_order)
    body.marks = _settle_marks(layout, body, options, separator, mttf)
    _filter(layout, body, options)
    return body


def _is_dated(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(DATED.search(cell[:100]))
    return not isinstance(cell, float | int)


def _is_labelled(row: Row, used: list[int]) -> bool:
    """A total, a signature or a form's "Date:" that happens to have a date in the column of times."""
    column, label = next((index, cell) for index, cell in enumerate(row) if cell != "")
    if column in used or not isinstance(label, str):
        return False
    if label.endswith(":") and len(row) - row.count("") == 2:
        return True
    return bool(_BARE_TOTAL.fullmatch(label) or (_SIGNATURE.match(label) and label.endswith((":", "_"))))


def _has_number(cells: Row) -> bool:
    return any(not isinstance(cell, str) or cell[:1].isdigit() for cell in cells)


def _begins(pattern: re.Pattern[str], cells: Row) -> bool:
    first = next((cell for cell in cells if cell != ""), "")
    return isinstance(first, str) and bool(pattern.match(first))


def _is_total(layout: Layout, row: Row) -> bool:
    column, label = next(
        ((i, cell) for i, cell in enumerate(row) if isinstance(cell, str) and _TOTAL.match(cell)), (0, "")
    )
    if not label:
        return False
    # "Total flooding valve" is an element, and "Всего два извещателя" a note.
    is_text = any(column in layout.columns.get(name, ()) for name in ("element", "cause", "note"))
    return not is_text or bool(_BARE_TOTAL.fullmatch(label))


def _texts(layout: Layout, body: Body, types: tuple[str, ...], only: str = "") -> Iterator[tuple[int, str]]:
    names = (name for name in layout.columns if layout.kind.specs[name].type in types and only in ("", name))
    columns, lines = [layout.columns[name][0] for name in names], layout.table.sheet.lines
    for index, row in layout.table.rows(body.records if columns else ()):
        for column in columns:
            if column < len(row) and isinstance(cell := row[column], str) and cell:
                yield lines[index], cell


def _settle_marks(
    layout: Layout, body: Body, options: Options, separator: str, mttf: float
) -> dict[str, dict[str, bool]]:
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
                    raise Unsettled(message.format(text=text, line=line), "decimal")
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


def _filter(layout: Layout, body: Body, options: Options) -> None:
    """Values asked for in one column are alternatives; the columns must all agree."""
    wanted: dict[int, set[str]] = {}
    unwanted: dict[int, set[str]] = {}
    for each in options.filters:
        column = layout.table.find(each.column)
        if column is None and each.column not in layout.columns:
            raise missing_column(layout.table, each.column, "filters")
        column = layout.columns[each.column][0] if column is None else column
        (wanted if each.wanted else unwanted).setdefault(column, set()).add(name_key(each.value))
    before = len(body.records)
    for sets, keep in ((wanted, True), (unwanted, False)):
        for column, keys in sets.items():
            rows = layout.table.rows(body.records)
            body.records = [
                index for index, row in rows if (name_key(cell_text(cell_at(row, column))) in keys) == keep
            ]
    body.filtered = before - len(body.records)
