"""Workbooks whose cells are not what they store. Each is built as xlsx, and kept as LibreOffice saves it.

`python -m tests.spreadsheets.shown` writes the xls and ods fixtures again.
"""

import io
import subprocess
import tempfile
from datetime import datetime
from pathlib import Path

import xlsxwriter

FIXTURES = Path(__file__).parent / "fixtures" / "shown"


def day(number, hour=8):
    return datetime.fromisoformat(f"2024-01-{number:02} {hour:02}:00")


def _habits(book):
    def style(code="General", **more):
        return book.add_format({"num_format": code, **more})

    def sheet(name, *rows):
        page = book.add_worksheet(name)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                page.write(line, column, *(cell if isinstance(cell, tuple) else (cell,)))
        return page

    moment, clock, struck = style("dd.mm.yyyy hh:mm"), style("h:mm"), style(font_strikeout=True)
    serial = 45301 + 1 / 3 - 1462 * book.date_1904
    sheet(
        "formats",
        ["occurred", "element", "downtime"],
        [(day(1, 0), style("mmmm yyyy"))],
        [day(10), (2.1, style("0.00")), (90, style('0" min"'))],
        [day(11), (7, style("000")), (130, style("0\\:00"))],
        [day(12), (212189, style("000-000")), (1.25, style("0.0"))],
        [day(13), "long", (1.5, style("[h]:mm"))],
        [day(14), "wrapped", (1.25, clock)],
    )
    sheet("serial", ["occurred", "element"], [serial, "siren"])
    sheet(
        "leftovers",
        ["occurred", "restored", "element", "downtime", "phone"],
        [day(10), day(10, 11), "siren", ("=B2-A2", clock, 0.125), (380e9, style("[h]:mm"))],
        [day(11), "", "panel", ("=B3-A3", clock, -serial - 1)],
        [day(12), ("=Z1", moment, 0), ("=Z1", None, 0)],
        [("=Z1", moment, 0), "", "", ("=B5-A5", clock, 0)],
    )
    sheet(
        "errors",
        ["occurred", "restored", "element"],
        [day(10), ("=NA()", moment, "#N/A"), "siren"],
        [day(11), "", ("=1/0", None, "#DIV/0!")],
    )
    page = sheet(
        "looks",
        ["occurred", "element", "cause"],
        [day(10), "plain"],
        [day(11), "hidden"],
        [(day(12), style("dd.mm.yyyy hh:mm", font_strikeout=True)), ("struck", struck)],
        [day(13), "", "dust"],
    )
    page.write_rich_string(4, 1, struck, "old", " new")
    page.set_row(2, None, None, {"hidden": True})
    page.set_column(2, 2, None, None, {"hidden": True})


def _uncalculated(book):
    page = book.add_worksheet("Log")
    page.write_row(0, 0, ["occurred", "minutes off", "Downtime (h)"])
    page.write_row(1, 0, [day(10), 180, "=B2/60"])


BOOKS = {"habits": (_habits, False), "habits-1904": (_habits, True), "uncalculated": (_uncalculated, False)}


def built(name):
    fill, is_1904 = BOOKS[name]
    file = io.BytesIO()
    settings = {"in_memory": True, "date_1904": is_1904, "default_date_format": "dd.mm.yyyy hh:mm"}
    with xlsxwriter.Workbook(file, settings) as book:
        book.calc_on_load = name == "uncalculated"
        fill(book)
    return file.getvalue()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{name}.xlsx") for name in BOOKS]
        for path in paths:
            path.write_bytes(built(path.stem))
        for suffix in ("xls", "ods"):
            profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
            subprocess.run(
                ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", FIXTURES, *paths],
                check=True,
            )
