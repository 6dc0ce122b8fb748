"""Which of a file's sheets and tables an import reads."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from fieldlog.i18n import _
from fieldlog.spreadsheets.importer.columns import NoTable
from fieldlog.spreadsheets.importer.headers import SheetTable, find_tables
from fieldlog.spreadsheets.importer.layout import Layout, choose_kind, lay_out
from fieldlog.spreadsheets.options import ALL_SHEETS, Options, Unsettled
from fieldlog.spreadsheets.settings_sheet import is_settings_sheet
from fieldlog.spreadsheets.sheets import Sheet, Source
from fieldlog.text.names import name_key


class Chosen(NamedTuple):
    layouts: list[Layout]
    ignored_sheets: list[str]


def chosen_sheets(source: Source, options: Options) -> list[Sheet]:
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
    return list(chosen.values())


def choose_tables(source: Source, options: Options) -> Chosen:
    sheets = chosen_sheets(source, options)
    named = bool(options.sheets) and ALL_SHEETS not in options.sheets
    tables = [table for sheet in sheets for table in find_tables(sheet, options)]
    layouts, failures, ignored = [], [], []
    for table in tables:
        alone = len(tables) == 1 or (named and len(tables) == len(sheets))
        try:
            if alone or not _is_other_kind(table, options):
                layouts.append(lay_out(table, options))
                continue
        except Unsettled as error:
            if len(tables) == 1:
                raise
            failures.append(Unsettled(f"{table_name(table)}: {error.question}", error.option))
            if alone or not isinstance(error, NoTable):
                raise failures[-1] from None
        ignored.append(table_name(table))
    if not layouts:
        raise failures[0] if failures else Unsettled(_("The file has no table of this kind."), "kind")
    _refuse_rivals(layouts, options)
    others = (sheet for sheet in source.sheets if sheet.rows and not any(sheet is each for each in sheets))
    return Chosen(layouts, ignored + [sheet.name for sheet in others if not is_settings_sheet(sheet)])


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
            raise Unsettled(message.format(sheets=_listed(names)), "sheets")
        if len(names) > 1 and not options.sheets:
            message = _(
                "Several sheets hold the same kind of table: {sheets}. Choose those of this test, or * for all."
            )
            raise Unsettled(message.format(sheets=_listed(names)), "sheets")


def _listed(names: list[str]) -> str:
    return ", ".join(f"“{name}”" for name in names if name) or "—"
