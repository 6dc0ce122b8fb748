"""Writes the two files that cover all tests: that of `export --all`, and the order list."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from fieldlog.assessment.assess import assess
from fieldlog.fleet.orders import Order, check_order_name, order_sheets
from fieldlog.journal.store import Journal
from fieldlog.spreadsheets.export.listing import Listing
from fieldlog.spreadsheets.export.writing import write_tables
from fieldlog.text import times


def export_all(journal: Journal, path: Path) -> dict[str, int]:
    """Writes every test to a workbook or a SQLite file. Returns the number of rows in each table."""
    from fieldlog.fleet.export_rows import check_export_name, check_sheet_size, rows_by_table
    from fieldlog.journal.export_schema import COLUMNS, write_sqlite_export

    check_export_name(path)
    now = times.utc_now()
    results = (assess(log, now) for log in journal.logs())
    if path.suffix.lower() == ".sqlite":
        return write_sqlite_export(map(rows_by_table, results), path)
    # A spreadsheet has no joins, so each row also names its test.
    sheets = {
        name: Listing(name, ["test"] * (name != "test") + columns, []) for name, columns in COLUMNS.items()
    }
    for result in results:
        log = result.log
        for name, rows in rows_by_table(result).items():
            for row in rows:
                cells = (
                    cell.astimezone(log.zone) if isinstance(cell, datetime) else cell for cell in row.values()
                )
                sheets[name].rows.append([*([log.name] * (name != "test")), *cells])
            check_sheet_size(name, len(sheets[name].rows))
    write_tables(list(sheets.values()), path)
    return {name: len(sheet.rows) for name, sheet in sheets.items()}


def save_orders(orders: Sequence[Order], path: Path) -> None:
    """Writes the order list. A workbook has it by part and by site; a CSV file, by part."""
    check_order_name(path)
    sheets = [
        Listing(name, headers, [list(row) for row in rows]) for name, headers, rows in order_sheets(orders)
    ]
    write_tables(sheets, path)
