"""Finding an event log's header among its titles, and what each column holds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fieldlog.i18n import _
from fieldlog.panel.columns import ADDRESS, HEADERS, named_columns
from fieldlog.panel.vocabulary import word_key
from fieldlog.spreadsheets.importer.headers import SheetTable
from fieldlog.spreadsheets.importer.sheet_selection import chosen_sheets
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import Sheet, Source, cell_text

_SEARCHED_ROWS = 60

Columns = dict[str, list[int]]


@dataclass(frozen=True, slots=True)
class ExportLayout:
    table: SheetTable
    # By field. `time` and `received` may each be a date and a time of day; other columns are joined.
    columns: Mapping[str, list[int]]

    def label(self, field: str) -> str:
        return " + ".join(self.table.label(column) for column in self.columns.get(field, ()))


def lay_out(source: Source, options: Options) -> tuple[list[ExportLayout], list[str]]:
    """Returns the layout of each sheet that holds an event log, and the names of the other sheets."""
    layouts, refusals = [], []
    for sheet in chosen_sheets(source, options):
        try:
            table = _table(sheet, options)
            layouts.append(ExportLayout(table, _columns(table, options)))
        except Unsettled as error:
            refusals.append(error)
    if not layouts:
        raise refusals[0] if refusals else Unsettled(_("The file has no event log."), "sheets")
    names = [layout.table.sheet.name for layout in layouts]
    if len(layouts) > 1 and not options.sheets:
        message = _("Several sheets hold events: {sheets}. Choose those of this test, or * for all.")
        raise Unsettled(message.format(sheets=", ".join(f"“{name}”" for name in names)), "sheets")
    return layouts, [sheet.name for sheet in source.sheets if sheet.rows and sheet.name not in names]


def _table(sheet: Sheet, options: Options) -> SheetTable:
    rows = sheet.rows
    if options.header_row == 0 or not rows:
        return SheetTable(sheet, ("",) * max(map(len, rows), default=0), range(0), range(len(rows)))
    mapped = {word_key(part) for pair in options.mapping for text in pair for part in text.split("+")}

    def names(index: int) -> tuple[str, ...]:
        return tuple(" ".join(cell_text(cell).split()) for cell in rows[index])

    def merit(index: int) -> tuple[int, int, int]:
        own = [name for name in names(index) if name]
        known = len(named_columns(own)) + sum(word_key(name) in mapped for name in own if not name.isdigit())
        return known if known > 1 else 0, len(own), -index

    if options.header_row is None:
        start = max(range(min(_SEARCHED_ROWS, len(rows))), key=merit)
    elif options.header_row in sheet.lines:
        start = sheet.lines.index(options.header_row)
    else:
        raise Unsettled(_("Line {line} is empty.").format(line=options.header_row), "header_row")
    titles = tuple(" ".join(filter(None, names(index))) for index in range(start))
    return SheetTable(sheet, names(start), range(start, start + 1), range(start + 1, len(rows)), titles)


def _columns(table: SheetTable, options: Options) -> Columns:
    chosen: Columns = {}
    for field, found in _mapped(table, options):
        chosen.setdefault(field, []).extend(found)
    taken = {column for found in chosen.values() for column in found}
    free = ["" if column in taken else name for column, name in enumerate(table.names)]
    named = {field: [column] for field, column in named_columns(free).items() if field not in chosen}
    if "device" in chosen:
        # Whoever names the device's columns has named them all.
        named = {field: found for field, found in named.items() if field not in ADDRESS}
    columns = {field: found for field, found in (named | chosen).items() if field and found}
    if "date" in columns and len(columns.get("time", ())) < 2:
        columns["time"] = columns["date"] + columns.get("time", [])
    if "time" not in columns and "received" in columns:
        columns["time"] = columns.pop("received")
    columns.pop("date", None)
    _place_description(columns, chosen)
    for field in ("time", "event"):
        if field not in columns and not (field == "event" and "code" in columns):
            raise _missing(table, field)
    # Read without its device, a log would be one long episode. `--map device=` says that it has none.
    has_unused = len({column for found in columns.values() for column in found}) < len(table.names)
    if has_unused and "device" not in chosen and not columns.keys() & set(ADDRESS):
        raise _missing(table, "device")
    return columns


def _place_description(columns: Columns, chosen: Columns) -> None:
    """Vendors use "Description" for the event, the device, its place or the kind of fault, whichever has no column."""
    has_address = bool(columns.keys() & set(ADDRESS))
    if "description" in chosen:
        field = "place"
    elif not columns.keys() & {"event", "code"}:
        field = "event"
    elif "zone" in columns or "event" not in columns:
        field = "place"
    elif columns.keys() & {"partition", "loop"} or not (has_address or "place" in columns):
        field = "device"
    else:
        field = "detail"
    if (found := columns.pop("description", None)) and field not in columns and field not in chosen:
        columns[field] = found
    if "place" in columns and not columns.keys() & set(ADDRESS):
        columns["device"] = columns.pop("place")


def _mapped(table: SheetTable, options: Options) -> Iterator[tuple[str, list[int]]]:
    """Each pair may be written either way round, and `Date+Time` names two columns."""
    for pair in options.mapping:
        ways = [(field, text) for field, text in (pair, pair[::-1]) if field in HEADERS or not field]
        if not ways:
            message = _("“{field}” is not a field of an event log. Its fields are: {fields}.")
            raise Unsettled(message.format(field=pair[0], fields=", ".join(HEADERS)), "mapping")
        for field, text in ways:
            whole = table.find(text) if text else None
            parts = (
                [whole]
                if whole is not None
                else [table.find(part.strip()) for part in text.split("+") if part]
            )
            if None not in parts:
                yield field, [column for column in parts if column is not None]
                break
        else:
            raise _no_column(table, ways[0][1])


def _no_column(table: SheetTable, name: str) -> Unsettled:
    message = _("There is no column “{name}”. The columns are: {columns}.")
    return Unsettled(message.format(name=name, columns=_listed(table)), "mapping")


def _missing(table: SheetTable, field: str) -> Unsettled:
    message = _("An event log needs a column for “{field}”, and none was found among: {columns}.")
    return Unsettled(message.format(field=field, columns=_listed(table)), "mapping")


def _listed(table: SheetTable) -> str:
    return ", ".join(f"“{table.label(column)[:40]}”" for column in range(min(len(table.names), 30)))
