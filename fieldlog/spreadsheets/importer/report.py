"""What an import understood and did, in words. The command and the wizard share them."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from fieldlog.i18n import N_, _
from fieldlog.spreadsheets.importer.body import Body
from fieldlog.spreadsheets.importer.findings import BadCell, listed_lines
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.importer.row_roles import Role
from fieldlog.spreadsheets.importer.run import ImportResult
from fieldlog.spreadsheets.importer.undo import Undone
from fieldlog.spreadsheets.kinds import KINDS
from fieldlog.spreadsheets.options import DATE_ORDERS, SEPARATORS
from fieldlog.spreadsheets.sheets import Source
from fieldlog.text.names import one_line

SEPARATOR_LABELS = {
    "semicolon": N_("semicolon"),
    "tab": N_("tab"),
    "comma": N_("comma"),
    "bar": N_("vertical bar"),
}
UNITS = {
    "h": N_("hours"),
    "min": N_("minutes"),
    "s": N_("seconds"),
    "d": N_("days"),
    "kh": N_("thousands of hours"),
}
_PASSED: dict[Role, str] = {
    "header": N_("Repeated headers"),
    "heading": N_("Titles, headings and signatures"),
    "total": N_("Totals"),
    "filtered": N_("Left out by the options"),
}
_SUMS: dict[Role, str] = {
    "record": N_("records {count}"),
    "header": N_("headers {count}"),
    "heading": N_("titles and headings {count}"),
    "total": N_("totals {count}"),
    "filtered": N_("left out {count}"),
    "bad": N_("bad {count}"),
}
_UNIT_KEYS = {1 / 3600: "s", 1 / 60: "min", 1.0: "h", 24.0: "d", 1000.0: "kh"}


def source_line(source: Source) -> str:
    parts = [source.format, source.encoding]
    if source.separator and any(len(row) > 1 for row in source.sheets[0].rows[:100]):
        names = (_(SEPARATOR_LABELS[name]) for name, sign in SEPARATORS.items() if sign == source.separator)
        parts.append(_("separator: {sign}").format(sign=next(names, f"“{source.separator}”")))
    return f"{source.file_name}: {', '.join(filter(None, parts))}"


def understood(outcome: ImportResult) -> Iterator[str]:
    """Yields the lines that say how the file was read, and what became of each of its rows."""
    yield source_line(outcome.source)
    filled = [(layout, body) for layout, body in outcome.tables if layout.table.body]
    for layout, body in filled or outcome.tables[:1]:
        yield from map(one_line, _table_lines(layout, body))
    yield from unread_lines(outcome)
    yield row_sums(outcome)


def row_sums(outcome: ImportResult) -> str:
    """Returns a line that adds up every row of the file: "Rows: 5 = records 3 + headers 1 + totals 1"."""
    counts = Counter(outcome.roles.values())
    parts = (
        _(text).format(count=counts[role]) for role, text in _SUMS.items() if counts[role] or role == "record"
    )
    return _("Rows: {count} = {parts}").format(count=counts.total(), parts=" + ".join(parts))


def unread_lines(outcome: ImportResult) -> list[str]:
    names = "; ".join(outcome.ignored_sheets)
    return [one_line(_("Not read: {names}").format(names=names))] if names else []


def totals(outcome: ImportResult) -> str:
    counts = outcome.counts
    parts = (
        (True, _("New: {count}"), counts["added"]),
        (False, _("completed: {count}"), counts["completed"]),
        (False, _("replaced: {count}"), counts["replaced"]),
        (False, _("already in the test: {count}"), counts["known"]),
        (
            False,
            _("bad rows skipped: {count}") if outcome.findings.skipping else _("bad rows: {count}"),
            outcome.findings.bad_rows,
        ),
    )
    return "; ".join(text.format(count=count) for always, text, count in parts if always or count) + "."


def bad_cell_line(cell: BadCell) -> str:
    column = _("column “{name}”").format(name=cell.column) if cell.column else ""
    value = _("“{text}”").format(text=cell.value) if cell.value else ""
    return one_line(f"{', '.join(filter(None, (cell.place, column, value)))}: {cell.message}")


def warning_line(warning: str) -> str:
    return _("Warning: {message}").format(message=warning)


def undone_line(undone: Undone) -> str:
    message = _("Undo of {file}. Records voided: {voided}; reverted: {reverted}.")
    return message.format(file=undone.file_name, voided=undone.voided, reverted=undone.reverted)


def _table_lines(layout: Layout, body: Body) -> Iterator[str]:
    table = layout.table
    parts = [_(layout.kind.label)]
    parts += [_("sheet “{name}”").format(name=table.sheet.name)] if table.sheet.name else []
    parts += [_("header on line {line}").format(line=table.header_line)] if table.header else []
    yield ", ".join((*parts, _("rows: {count}").format(count=len(body.records))))
    yield "  " + _("Columns: {names}").format(
        names=", ".join(_column(layout, name) for name in layout.columns)
    )
    if ignored := layout.ignored:
        yield "  " + _("Ignored columns: {names}").format(names=", ".join(map(table.label, ignored)))
    if any(layout.kind.specs[name].type == "time" for name in layout.columns):
        order = (
            f"{_(DATE_ORDERS[body.date_order])} ({body.date_order})"
            if body.date_order
            else _("not in doubt (ISO, month names or date cells)")
        )
        yield "  " + _("Date order: {order}").format(order=order)
    if body.is_zone_stated:
        yield "  " + _("Time zone, as the file states: {zone}").format(zone=body.zone)
    for role, label in _PASSED.items():
        # The header's own line is given above.
        passed = [
            index for index, other in body.others.items() if other == role and index not in table.header
        ]
        if passed:
            yield f"  {_(label)}: {listed_lines(table.sheet.lines[index] for index in passed)}"


def _column(layout: Layout, name: str) -> str:
    unit = _UNIT_KEYS[layout.units[name]] if name in layout.units else ""
    is_plain = not unit or (unit == "h" and layout.label(name) == name)
    field = layout.kind.named(name, "" if is_plain else _(UNITS[unit]))
    return field if layout.label(name) == name else f"{layout.label(name)} → {field}"


def exported_line(path: Path, counts: Mapping[str, int]) -> str:
    tables = ", ".join(
        f"{_(KINDS[name].label) if name in KINDS else name}: {count}" for name, count in counts.items()
    )
    return _("Wrote {path}. {tables}.").format(path=path, tables=tables)


def progress_line(stage: str, done: int, total: int) -> str:
    return f"{stage}… {done} / {total}" if total else f"{stage}…"
