"""What the wizard shows for a file and a set of options, even where the import itself would stop and ask."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from fieldlog.errors import UserError
from fieldlog.journal.store import Journal
from fieldlog.spreadsheets.importer.columns import assign, shape_of
from fieldlog.spreadsheets.importer.headers import SheetTable, find_tables
from fieldlog.spreadsheets.importer.layout import choose_kind
from fieldlog.spreadsheets.importer.run import ImportResult, import_source
from fieldlog.spreadsheets.importer.sheet_selection import chosen_sheets
from fieldlog.spreadsheets.kinds import FAILURES, Kind
from fieldlog.spreadsheets.options import Options, Progress, Unsettled
from fieldlog.spreadsheets.sheets import Source


@dataclass(frozen=True, slots=True)
class ColumnView:
    table: SheetTable
    kind: Kind
    index: int
    field: str  # empty if it is not read


@dataclass(frozen=True, slots=True)
class FileSurvey:
    source: Source | None = None
    columns: tuple[ColumnView, ...] = ()
    outcome: ImportResult | None = None
    error: UserError | None = None

    @property
    def asked(self) -> str:
        """The option that would settle what is in doubt."""
        if isinstance(self.error, Unsettled):
            return self.error.option
        return (
            next((cell.option for cell in self.outcome.findings.bad if cell.option), "")
            if self.outcome
            else ""
        )


def survey(
    journal: Journal, test_id: str, load: Callable[[Options], Source], options: Options, progress: Progress
) -> FileSurvey:
    source = None
    try:
        source = load(options)
        outcome = import_source(
            journal, journal.load(test_id), source, options, dry_run=True, progress=progress
        )
    except UserError as error:
        return FileSurvey(source, _guessed_columns(source, options) if source else (), error=error)
    layouts = [layout for layout, _body in outcome.tables if layout.table.body]
    columns = (view for each in layouts for view in _views(each.table, each.kind, dict(each.columns)))
    return FileSurvey(source, tuple(columns), outcome)


def remapped(options: Options, columns: tuple[ColumnView, ...], changed: ColumnView, field: str) -> Options:
    """Returns the options with one column read as `field`. They then name every column, and so fit only its table."""
    table, spec = changed.table, changed.kind.specs.get(field)

    def field_of(view: ColumnView) -> str:
        if view.index == changed.index:
            return field
        if view.field != field or spec is None or spec.type in ("text", "element"):
            return view.field
        # A date and a time of day share a field. Anything else gives way.
        clocks = [shape_of(table, index) == "clocks" for index in (view.index, changed.index)]
        return field if spec.type == "time" and clocks[0] != clocks[1] else ""

    fields = {f"#{view.index + 1}": field_of(view) for view in columns if view.table is table}
    # A column that is unread only because it was not understood yet is left to be worked out.
    decided = {column for _field, column in options.mapping} | {f"#{changed.index + 1}"}
    return replace(
        options,
        kind=changed.kind.name,
        sheets=(table.sheet.name,) if table.sheet.name else (),
        header_row=table.header_line,
        mapping=tuple((name, column) for column, name in fields.items() if name or column in decided),
    )


def _guessed_columns(source: Source, options: Options) -> tuple[ColumnView, ...]:
    views: list[ColumnView] = []
    with suppress(UserError):
        for table in (
            table for sheet in chosen_sheets(source, options) for table in find_tables(sheet, options)
        ):
            kind, columns = FAILURES, {}
            with suppress(UserError):
                kind = choose_kind(table, options)
            with suppress(UserError):
                columns = assign(table, kind, options)
            views += _views(table, kind, columns)
    return tuple(views)


def _views(table: SheetTable, kind: Kind, columns: dict[str, list[int]]) -> list[ColumnView]:
    fields = {index: field for field, indexes in columns.items() for index in indexes}
    filled = (index for index, name in enumerate(table.names) if name or table.sample(index))
    return [ColumnView(table, kind, index, fields.get(index, "")) for index in filled]
