"""Writing a test to CSV, xlsx or JSON."""

import re
from datetime import UTC, datetime, tzinfo
from io import BytesIO
from pathlib import Path
from typing import Any

from fieldlog.errors import UserError
from fieldlog.files import replacing
from fieldlog.i18n import _, language
from fieldlog.records.log import Log
from fieldlog.spreadsheets import settings_sheet
from fieldlog.spreadsheets.export.archive import write_archive
from fieldlog.spreadsheets.export.listing import Listing, Value, listing
from fieldlog.spreadsheets.kinds import FAILURES, KINDS
from fieldlog.spreadsheets.links import is_repeated, time_text
from fieldlog.spreadsheets.readers.delimited import guarded

FORMATS = (".csv", ".xlsx", ".json")
# Any region's list separator, but for the comma of a decimal number.
_NEEDS_QUOTES = re.compile(r'[";|\t\r\n]|,(?!\d+$)')
_WIDEST_COLUMN = 50
_FIRST_SAFE_YEAR = 1901  # spreadsheets disagree about the dates of 1900


def export(log: Log, path: Path, kind: str | None = None, separator: str | None = None) -> dict[str, int]:
    """The name's ending picks the format. Returns the rows written to each table."""
    suffix = path.suffix.lower()
    if suffix not in FORMATS:
        raise UserError(_("The file's name must end in .csv, .xlsx or .json."))
    if separator and suffix != ".csv":
        raise UserError(_("Only CSV has a separator. Leave it out, or write a .csv file."))
    if suffix == ".json":
        if kind:
            raise UserError(
                _("JSON always holds the whole test. Leave the kind out, or write .csv or .xlsx.")
            )
        write_archive(log, path)
        return {name: len(log.of(each.model)) for name, each in KINDS.items() if name != "installations"}
    names = [kind] if kind else [FAILURES.name] if suffix == ".csv" else list(KINDS)
    listings = [listing(log, KINDS[name]) for name in names]
    write_tables([*listings, settings_listing(log)], path, log.zone, separator)
    return {each.name: len(each.rows) for each in listings}


def write_tables(
    tables: list[Listing], path: Path, zone: tzinfo | None = None, separator: str | None = None
) -> None:
    """Writes the first table to a .csv file, or all of them to a workbook.

    Times are shown in `zone` or, without one, each in its own zone.
    """
    if path.suffix.lower() == ".csv":
        # Excel splits a CSV file by the list separator of the user's region.
        _write_csv(tables[0], zone, path, separator or ("," if language() == "en" else ";"))
    else:
        with replacing(path) as scratch:
            scratch.write_bytes(_workbook(tables, zone))


def settings_listing(log: Log) -> Listing:
    rows: list[list[Value]] = [list(row) for row in settings_sheet.settings_rows(log.settings)]
    return Listing(settings_sheet.SHEET, list(settings_sheet.HEADER), [*rows, ["digest", log.digest]])


def _write_csv(table: Listing, zone: tzinfo | None, path: Path, separator: str) -> None:
    def text(value: Value) -> str:
        if isinstance(value, datetime):
            return time_text(value, zone or value.tzinfo or UTC)
        if isinstance(value, float):
            number = repr(value).removesuffix(".0")
            return number.replace(".", ",") if separator == ";" else number
        return "" if value is None else guarded(str(value))

    def quoted(cell: str) -> str:
        is_plain = separator not in cell and not _NEEDS_QUOTES.search(cell)
        return cell if is_plain else '"{}"'.format(cell.replace('"', '""'))

    # Without the byte-order mark Excel takes UTF-8 for the system's code page.
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        for row in [list[Value](table.headers), *table.rows]:
            file.write(separator.join(quoted(text(value)) for value in row) + "\r\n")


def _workbook(tables: list[Listing], zone: tzinfo | None) -> bytes:
    import xlsxwriter

    content = BytesIO()
    book = xlsxwriter.Workbook(content, {"constant_memory": True})
    day = "yyyy-mm-dd" if language() == "en" else "dd.mm.yyyy"
    styles = {
        "header": book.add_format({"bold": True, "bottom": 1}),
        "text": book.add_format({"num_format": "@"}),
        "minutes": book.add_format({"num_format": f"{day} hh:mm", "align": "left"}),
        "seconds": book.add_format({"num_format": f"{day} hh:mm:ss", "align": "left"}),
    }
    for table in tables:
        sheet = book.add_worksheet(table.name)
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.write_row(0, 0, table.headers, styles["header"])
        widths = [len(header) + 2 for header in table.headers]
        for line, row in enumerate(table.rows, 1):
            for column, value in enumerate(row):
                if value not in (None, ""):
                    widths[column] = max(
                        widths[column], _write_cell(sheet, line, column, value, zone, styles)
                    )
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(_WIDEST_COLUMN, width + 2))
        if table.name != settings_sheet.SHEET:
            sheet.autofilter(0, 0, len(table.rows), len(table.headers) - 1)
    try:
        book.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None  # the OSError of its temporary files
    return content.getvalue()


def _write_cell(
    sheet: Any, line: int, column: int, value: Value, zone: tzinfo | None, styles: dict[str, Any]
) -> int:
    """Returns the width that the cell needs."""
    if isinstance(value, datetime):
        zone = zone or value.tzinfo or UTC
        local = value.astimezone(zone)
        # A date cell has no offset, and loses fractions of a second.
        if not (local.microsecond or is_repeated(local) or local.year < _FIRST_SAFE_YEAR):
            style = styles["seconds" if local.second else "minutes"]
            sheet.write_datetime(line, column, local.replace(tzinfo=None), style)
            return 19 if local.second else 16
        value = time_text(value, zone)
    if isinstance(value, bool):
        sheet.write_boolean(line, column, value)
    elif not isinstance(value, str):
        sheet.write_number(line, column, value)
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would take this text for its own markup.
        sheet.write_rich_string(line, column, value[:1], value[1:2], value[2:], styles["text"])
    else:
        sheet.write_string(line, column, value, styles["text"])
    return len(str(value))
