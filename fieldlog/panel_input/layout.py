"""Finding an event log's header among its titles, and what each column holds."""

from collections.abc import Mapping
from dataclasses import dataclass

from fieldlog.i18n import _
from fieldlog.panel.columns import ADDRESS, HEADERS, named_columns
from fieldlog.panel.vocabulary import word_key
from fieldlog.spreadsheets.importer.columns import Columns, listed_columns, read_mapping
from fieldlog.spreadsheets.importer.headers import SheetTable, header_index, headerless
from fieldlog.spreadsheets.importer.sheet_selection import chosen_sheets
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import Sheet, Source, cell_text

_SEARCHED_ROWS = 60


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
        return headerless(sheet)
    mapped = {word_key(part) for pair in options.mapping for text in pair for part in text.split("+")}

    def names(index: int) -> tuple[str, ...]:
        return tuple(" ".join(cell_text(cell).split()) for cell in rows[index])

    def merit(index: int) -> tuple[int, int, int]:
        own = [name for name in names(index) if name]
        known = len(named_columns(own)) + sum(word_key(name) in mapped for name in own if not name.isdigit())
        return known if known > 1 else 0, len(own), -index

    if options.header_row is None:
        start = max(range(min(_SEARCHED_ROWS, len(rows))), key=merit)
    else:
        start = header_index(sheet, options.header_row)
    titles = tuple(" ".join(filter(None, names(index))) for index in range(start))
    return SheetTable(sheet, names(start), range(start, start + 1), range(start + 1, len(rows)), titles)


def _columns(table: SheetTable, options: Options) -> Columns:
    chosen = read_mapping(table, options, HEADERS, _unknown_field)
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
    _refuse_missing(table, columns, chosen)
    return columns


def _refuse_missing(table: SheetTable, columns: Columns, chosen: Columns) -> None:
    # Read without its device, a log would be one long episode. `--map device=` says that it has none.
    has_unused = len({column for found in columns.values() for column in found}) < len(table.names)
    lacking = {
        "time": "time" not in columns,
        "event": not columns.keys() & {"event", "code"},
        "device": has_unused and "device" not in chosen and not columns.keys() & set(ADDRESS),
    }
    if field := next(filter(lacking.get, lacking), None):
        message = _("An event log needs a column for “{field}”, and none was found among: {columns}.")
        raise Unsettled(message.format(field=field, columns=listed_columns(table)), "mapping")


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


def _unknown_field(field: str) -> Unsettled:
    message = _("“{field}” is not a field of an event log. Its fields are: {fields}.")
    return Unsettled(message.format(field=field, fields=", ".join(HEADERS)), "mapping")
