"""Accounts for every row of a file. An import that cannot do so saves nothing."""

from collections import Counter
from collections.abc import Iterable, Sequence

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.importer.body import Body
from fieldlog.spreadsheets.importer.findings import Draft, Findings
from fieldlog.spreadsheets.importer.layout import Layout
from fieldlog.spreadsheets.importer.row_roles import Role
from fieldlog.spreadsheets.importer.sheet_selection import Unread
from fieldlog.spreadsheets.settings_sheet import is_settings_sheet
from fieldlog.spreadsheets.sheets import Source, holds_date, row_text

Place = tuple[str, int]  # a sheet's name and a line
Tables = Sequence[tuple[Layout, Body]]

_QUOTED = 60


def account_for(
    source: Source, tables: Tables, unread: Iterable[Unread], records: Iterable[Draft], findings: Findings
) -> dict[Place, Role]:
    """Returns the one role of each row that is not empty. Raises UserError if a row has none, or two."""
    bad = {(cell.sheet, cell.line) for cell in findings.bad}
    claims: set[tuple[Place, Role]] = {(place, "bad") for place in bad}
    claims |= {((draft.layout.table.sheet.name, draft.line), "record") for draft in records}
    for layout, body in tables:
        sheet = layout.table.sheet
        claims |= {((sheet.name, sheet.lines[index]), role) for index, role in body.others.items()}
    for each in unread:
        claims |= {((each.sheet.name, each.sheet.lines[index]), "filtered") for index in each.rows}
    for sheet in filter(is_settings_sheet, source.sheets):
        claims |= {((sheet.name, line), "heading") for line in sheet.lines}
    counts = Counter(place for place, _role in claims)
    for sheet in source.sheets:
        for line in (line for line in sheet.lines if counts[sheet.name, line] != 1):
            message = _(
                "Line {line} could not be accounted for, so nothing was imported. Save the table alone as CSV, and import that."
            )
            raise UserError(message.format(line=f"{line} {sheet.name}".strip()))
    return dict(claims)


def name_passed_rows(tables: Tables, unread: Iterable[Unread], findings: Findings) -> None:
    """Refuses records that stand above their header, and names every other row with a date that is not read."""
    for layout, body in tables:
        sheet = layout.table.sheet
        for index, role in body.others.items():
            if role == "bad":
                message = _(
                    "The row looks like a record, but stands above the header. Move it under the header."
                )
                findings.refuse(Draft(layout, index, {}), "", message)
            elif role != "filtered" and holds_date(row := sheet.rows[index]):
                text = row_text(row)
                message = _("“{text}” holds a date, but was not read as a record.")
                quoted = text[:_QUOTED] + "…" * (len(text) > _QUOTED)
                findings.name(message.format(text=quoted), sheet.name, [sheet.lines[index]])
    for each in unread:
        if each.is_doubtful and (
            dated := [each.sheet.lines[i] for i in each.rows if holds_date(each.sheet.rows[i])]
        ):
            message = _("These rows hold dates, but are in a table or sheet that was not read.")
            findings.name(message, each.sheet.name, dated)
