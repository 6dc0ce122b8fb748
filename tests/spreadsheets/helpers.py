"""Tables written in a test, and what they must come out as."""

import csv
import io
import json
import re
from datetime import datetime

import xlsxwriter

from fieldlog.assessment.assess import assess
from fieldlog.records.logged import Failure
from fieldlog.spreadsheets.importer.run import import_source
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.sources import source_of
from fieldlog.views.status_json import status_json
from tests.support import LOGS, at


def bring(journal, content, name="log.csv", test="Site", dry_run=False, **options):
    """Imports text or bytes into a test."""
    chosen = Options(**options)
    source = source_of(content.encode() if isinstance(content, str) else content, name, chosen)
    return import_source(journal, journal.find(test), source, chosen, dry_run=dry_run)


def held(journal, model=Failure, test="Site"):
    return [entry.record for entry in journal.find(test).of(model)]


def bad(outcome):
    return [(cell.line, cell.column, cell.value) for cell in outcome.findings.bad]


def warned(outcome):
    return "\n".join(outcome.findings.warnings())


def lines_of(outcome, *roles):
    return sorted(line for (_sheet, line), role in outcome.roles.items() if role in roles)


def figures(log, when="2024-07-01"):
    """The whole status but for what names the test and its records, or says when they were entered."""
    status = dict(status_json(assess(log, at(when))))
    status["warnings"] = [warning["code"] for warning in status["warnings"]]
    text = json.dumps({key: value for key, value in status.items() if key not in ("test", "id", "digest")})
    return json.loads(re.sub(r'"[0-9a-f]{32}"|(?<="written": )"[^"]*"', "null", text))


def typed_rows(name):
    """A reference log with its times and numbers as such."""

    def typed(text):
        if text[:2] == "20" and ":" in text:
            return datetime.fromisoformat(text)
        return float(text) if text.replace(".", "").isdigit() else text

    with (LOGS / name).open(encoding="utf-8", newline="") as file:
        return [[typed(cell) for cell in row] for row in csv.reader(file)]


def as_text(rows, separator=",", time="{:%Y-%m-%d %H:%M}".format, number="{:g}".format, **dialect):
    def text(cell):
        return time(cell) if isinstance(cell, datetime) else number(cell) if isinstance(cell, float) else cell

    file = io.StringIO()
    csv.writer(file, delimiter=separator, **dialect).writerows([text(cell) for cell in row] for row in rows)
    return file.getvalue()


def as_xlsx(sheets, finish=lambda book: None):
    """A cell given as (value, number format) gets that format."""
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd.mm.yyyy hh:mm"})
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                value, style = (
                    (cell[0], book.add_format({"num_format": cell[1]}))
                    if isinstance(cell, tuple)
                    else (cell, None)
                )
                sheet.write(line, column, value, style)
    finish(book)
    book.close()
    return file.getvalue()
