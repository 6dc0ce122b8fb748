"""Which of a file's sheets and tables an import reads."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from fieldlog.i18n import _
from fieldlog.spreadsheets.cells.dates import names_month
from fieldlog.spreadsheets.importer.columns import NoTable
from fieldlog.spreadsheets.importer.headers import SheetTable, find_tables
from fieldlog.spreadsheets.importer.layout import Layout, choose_kind, lay_out
from fieldlog.spreadsheets.kinds import FAILURES
from fieldlog.spreadsheets.options import ALL_SHEETS, Options, Unsettled
from fieldlog.spreadsheets.settings_sheet import is_settings_sheet
from fieldlog.spreadsheets.sheets import Sheet, Source, cell_at, cell_text
from fieldlog.spreadsheets.words import meaning
from fieldlog.text.names import name_key


class Unread(NamedTuple):
    """A sheet or a table that is not read."""

    name: str
    sheet: Sheet
    rows: range
    is_doubtful: bool  # False where the user's options left it out


def chosen_sheets(source: Source, options: Options) -> list[Sheet]:
    """Returns the sheets that the options name, or else the visible ones that are not empty."""
    sheets = [sheet for sheet in source.sheets if sheet.rows and not is_settings_sheet(sheet)]
    if not options.sheets or ALL_SHEETS in options.sheets:
        return [sheet for sheet in sheets if not sheet.hidden] or sheets
    chosen = {}
    for name in options.sheets:
        by_name = [
            index for index, sheet in enumerate(source.sheets) if name_key(sheet.name) == name_key(name)
        ]
        by_number = [index for index in range(len(source.sheets)) if name == str(index + 1)]
        if not (found := by_name or by_number):
            message = _("There is no sheet “{name}”. The sheets are: {sheets}.")
            raise Unsettled(
                message.format(name=name, sheets=_listed([sheet.name for sheet in sheets])), "sheets"
            )
        chosen[found[0]] = source.sheets[found[0]]
    return [sheet for sheet in chosen.values() if not is_settings_sheet(sheet)]


def choose_tables(source: Source, options: Options) -> tuple[list[Layout], list[Unread]]:
    sheets = chosen_sheets(source, options)
    named = bool(options.sheets) and ALL_SHEETS not in options.sheets
    tables = [table for sheet in sheets for table in find_tables(sheet, options)]
    layouts, failures, unread = [], list[Unsettled](), []
    for table in tables:
        alone = len(tables) == 1 or (named and len(tables) == len(sheets))
        earlier = len(failures)
        try:
            if alone or not _is_other_kind(table, options):
                layouts.append(lay_out(table, options))
                continue
        except Unsettled as error:
            if len(tables) == 1:
                raise
            failures.append(Unsettled(f"{table_name(table)}: {error.question}", error.option, error.likely))
            if alone or not isinstance(error, NoTable):
                raise failures[-1] from None
        rows = range(table.above.start, table.body.stop)
        unread.append(Unread(table_name(table), table.sheet, rows, len(failures) > earlier))
    if not layouts or (failures and not any(layout.table.body for layout in layouts)):
        # The question about a cover sheet would not help.
        failures.sort(key=lambda failure: not failure.likely)
        raise failures[0] if failures else Unsettled(_("The file has no table of this kind."), "kind")
    if annex := _join_annex(layouts):
        unread.append(Unread(table_name(annex), annex.sheet, range(annex.above.start, annex.body.stop), True))
    _refuse_rivals(layouts, options)
    others = (sheet for sheet in source.sheets if sheet.rows and not any(sheet is each for each in sheets))
    unread += [
        Unread(sheet.name, sheet, range(len(sheet.rows)), is_doubtful=not named)
        for sheet in others
        if not is_settings_sheet(sheet)
    ]
    return layouts, unread


def table_name(table: SheetTable) -> str:
    is_whole_sheet = table.sheet.name and not table.is_lower
    line = _("line {line}").format(line=table.header_line)
    return table.sheet.name if is_whole_sheet else ", ".join(filter(None, (table.sheet.name, line)))


def _is_other_kind(table: SheetTable, options: Options) -> bool:
    """Among several tables `kind` picks those of that kind, and does not force the others into it."""
    if not options.kind:
        return False
    try:
        return choose_kind(table, replace(options, kind=None)).name != options.kind
    except Unsettled:
        return False


def _join_annex(layouts: list[Layout]) -> SheetTable | None:
    """The act lists its failures twice under the same numbers: by date, and in an annex by operating hours.

    Takes the annex out of `layouts` and returns it. Its outages go to the dated table.
    """
    numbered = [each for each in layouts if each.kind is FAILURES and each.table.number_column is not None]
    dated = next((each for each in numbered if not each.hours_field), None)
    annex = next((each for each in numbered if each.hours_field), None)
    if not dated or not annex or "element" in annex.columns:
        return None
    layouts[:] = [each for each in layouts if each is not annex]
    meanings = enumerate(meaning(name, FAILURES) for name in annex.table.names)
    outage_columns = (i for i, each in meanings if each and each.field == "downtime_hours" and each.unit == 1)
    if outage := next(outage_columns, None):
        number = annex.table.number_column or 0
        outages = {
            cell_text(cell_at(row, number)): cell_at(row, outage) for _index, row in annex.table.rows()
        }
        layouts[:] = [replace(each, outages=outages) if each is dated else each for each in layouts]
    return annex.table


def _refuse_rivals(layouts: list[Layout], options: Options) -> None:
    """Sheets of one kind may be years of one log, but as well other sites, or copies."""
    filled = [layout for layout in layouts if layout.table.body]
    for kind, count in Counter(layout.kind for layout in filled).items():
        rivals = [layout for layout in filled if layout.kind is kind]
        names = list(dict.fromkeys(layout.table.sheet.name for layout in rivals))
        if count > 1 and any(layout.hours_field for layout in rivals):
            message = _(
                "Operating hours can come from only one table at a time, and the file has several: {sheets}."
            )
            raise Unsettled(message.format(sheets=_listed(names)), "sheets", tuple(names[:1]))
        if len(names) > 1 and not options.sheets:
            message = _(
                "Several sheets hold the same kind of table: {sheets}. Choose those of this test, or * for all."
            )
            are_periods = all(names_month(name) or re.search(r"(?:19|20)\d\d", name) for name in names)
            likely = (ALL_SHEETS,) if are_periods else tuple(names[:1])
            raise Unsettled(message.format(sheets=_listed(names)), "sheets", likely)


def _listed(names: list[str]) -> str:
    return ", ".join(f"“{name}”" for name in names if name) or "—"
