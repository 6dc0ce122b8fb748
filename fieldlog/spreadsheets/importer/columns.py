"""Decides which field each column holds, from the user's mapping, its header and its cells."""

import re
from collections.abc import Iterator
from datetime import timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.cells.dates import is_zero_date, read_moment
from fieldlog.spreadsheets.importer.headers import SheetTable
from fieldlog.spreadsheets.kinds import ALL_FIELDS, DELAYS, FAILURES, HOURS_FIELDS, KINDS, Kind
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import DATED, Cell, cell_at, cell_text
from fieldlog.spreadsheets.words import Meaning, meaning

Columns = dict[str, list[int]]


class NoTable(Unsettled):
    """Nothing here looks like a table of records. Among several sheets, such a one is passed over."""


def assign(table: SheetTable, kind: Kind, options: Options) -> Columns:
    """Returns the columns of each field: those that the user mapped, and then those known by their headers."""
    chosen: Columns = {}
    taken = set()
    for field, column in mapped_columns(table, options):
        if field and field not in kind.specs and column is not None:
            raise unknown_field(field, kind)
        chosen.setdefault(field, []).extend([] if column is None or column in chosen[field] else [column])
        taken.add(column)
    meanings = {
        column: _by_content(table, kind, column, found)
        for column, name in enumerate(table.names)
        if column not in taken and (found := meaning(name, kind)) and found.field not in chosen.keys() - {""}
    }
    columns: Columns = {}
    for field in dict.fromkeys(found.field for found in meanings.values() if found.field):
        rivals = [column for column, found in meanings.items() if found.field == field]
        columns[field] = _best_rivals(rivals, meanings)
    unnamed = [column for column, found in meanings.items() if not found.field]
    bare = {column: meanings[column].part for column in _best_rivals(unnamed, meanings)}
    _place_bare_times(table, kind, columns, bare, chosen)
    columns |= chosen
    if kind is FAILURES:
        _drop_redundant(table, columns, chosen)
    return {field: found for field, found in columns.items() if field and found}


def _best_rivals(rivals: list[int], meanings: dict[int, Meaning]) -> list[int]:
    """Among columns for one field, "Actual date" wins over "Date", and "Failed device" over "Name"."""
    rivals = [column for column in rivals if meanings[column].telling] or rivals
    actual = {meanings[column].part for column in rivals if meanings[column].is_actual}
    return [
        column
        for column in rivals
        if meanings[column].is_actual
        or not actual
        or (meanings[column].part == "time" and "time" not in actual)
    ]


def shape_of(table: SheetTable, column: int) -> str:
    """Returns what most of a column's values are: `dates`, `moments` with a time of day, `clocks`, `other` or `empty`."""
    shapes = [_shape(cell) for cell in table.sample(column) if not is_zero_date(cell)]
    if "moments" in shapes:
        shapes = ["moments" if shape == "dates" else shape for shape in shapes]
    return max(sorted(set(shapes)), key=shapes.count, default="empty")


def _shape(cell: Cell) -> str:
    try:
        try:
            moment = read_moment(cell, "dmy")
        except Unsettled:
            moment = read_moment(cell, "mdy")
    except UserError:
        return "other"
    return "clocks" if not moment.day else "moments" if (moment.clock or timedelta(0)) else "dates"


def mapped_columns(table: SheetTable, options: Options) -> Iterator[tuple[str, int | None]]:
    """Returns each mapped field with its column. A pair may be written either way round. `Date+Time` names two columns."""
    for pair in options.mapping:
        ways = [(field, text) for field, text in (pair, pair[::-1]) if field in ALL_FIELDS or not field]
        if not ways:
            raise unknown_field(pair[0], KINDS[options.kind or FAILURES.name])
        for field, text in ways:
            whole = table.find(text) if text else None
            found = (
                [whole]
                if whole is not None or not text
                else [table.find(part.strip()) for part in text.split("+")]
            )
            if not text or None not in found:
                yield from ((field, column) for column in found)
                break
        else:
            raise missing_column(table, ways[0][1], "mapping")


def missing_column(table: SheetTable, name: str, option: str) -> NoTable:
    message = _("There is no column “{name}”. The columns are: {columns}.")
    return NoTable(message.format(name=name, columns=listed_columns(table)), option)


def _by_content(table: SheetTable, kind: Kind, column: int, found: Meaning) -> Meaning:
    """“Время устранения” is when a repair ended in one log, and how long it took in another."""
    stage = DELAYS.get(found.field, found.field)
    if kind is not FAILURES or stage not in (*vocabulary.DELAY_OF, "occurred"):
        return found
    header, shape = table.names[column], shape_of(table, column)
    if header.lower() in vocabulary.REMEDY and set(map(_shape, table.sample(column))) == {"other"}:
        texts = map(cell_text, table.sample(column))
        if not any(DATED.search(text[:12]) for text in texts):
            return Meaning("note", telling=False)
    if stage == "occurred":
        if header.lower() in vocabulary.FAILURE and set(map(_shape, table.sample(column))) == {"other"}:
            return Meaning("cause")
        is_hours = found.unit and not any(":" in cell_text(cell) for cell in table.sample(column))
        return found._replace(field="operating_hours") if is_hours else found
    others = (meaning(name, kind) for index, name in enumerate(table.names) if index != column)
    has_date = any(other and other.field == stage and other.part == "date" for other in others)
    is_timed = found.part == "time" or (found.field == "repair_hours" and not found.unit)
    if is_timed and (
        (shape in ("dates", "moments") and not found.unit) or (has_date and shape in ("clocks", "empty"))
    ):
        return found._replace(field=stage)
    delay = vocabulary.DELAY_OF[stage]
    # The time of restoration is, by the method's definition, the whole outage.
    delay = "downtime_hours" if re.search(vocabulary.RESTORATION, header.lower()) else delay
    if found.part == "time" and shape == "clocks" and (stage == "restored") != bool(found.unit):
        message = _("The column “{name}” could hold a time of day ({time}) or a duration ({duration}).")
        raise Unsettled(
            message.format(name=header, time=kind.named(stage), duration=kind.named(delay)),
            "mapping",
            ((delay if found.unit else stage, table.reference(column)),),
        )
    is_delay = found.unit or (
        found.part == "time" and stage == "restored" and shape == "other" and not has_date
    )
    return found._replace(field=delay) if found.part and is_delay else found


def _place_bare_times(
    table: SheetTable, kind: Kind, columns: Columns, bare: dict[int, str], chosen: Columns
) -> None:
    """Gives each column headed just "Date" or "Time" to the event that lacks it."""
    times = [name for name, spec in kind.specs.items() if spec.type == "time"]
    if not times:
        return
    shapes = {column: shape_of(table, column) for column in bare}

    def lone(name: str, shape: str) -> int | None:
        found = chosen.get(name) or columns.get(name, [])
        return found[0] if len(found) == 1 and shape_of(table, found[0]) == shape else None

    main: list[int] = []
    for column in bare:
        is_clock = shapes[column] == "clocks" or (
            bare[column] == "time" and shapes[column] in ("other", "empty")
        )
        before = next((name for name in times if lone(name, "dates") == column - 1), None)
        if is_clock and before:
            (chosen if before in chosen else columns)[before].append(column)
        else:
            main.append(column)
    first = times[0]
    if len(main) == 1 and shapes[main[0]] == "dates":
        for name in times[: len(kind.anchors)]:
            if lone(name, "clocks") is not None:
                (chosen if name in chosen else columns)[name].insert(0, main[0])
                return
        # A bare day beside an exact time of detection would move the failure back to midnight.
        if any(name in columns or name in chosen for name in kind.anchors):
            return
    if main and first not in columns and not chosen.keys() & {first, *kind.anchors, *HOURS_FIELDS}:
        columns[first] = main


def _drop_redundant(table: SheetTable, columns: Columns, chosen: Columns) -> None:
    """A failure is placed by its time or by hours, and a stage by its time or by a delay, not by both."""
    filled = {name for name, found in columns.items() if any(map(table.sample, found))}
    ways = [FAILURES.anchors, *((name,) for name in HOURS_FIELDS)]
    asked = {name for name, found in chosen.items() if found}
    way = next((way for names in (asked, filled, columns) for way in ways if set(way) & set(names)), ways[0])
    dropped = {name for other in ways if other != way for name in other}
    if way != ways[0]:
        dropped |= {*DELAYS, "no_downtime"} | {
            name for name, spec in FAILURES.specs.items() if spec.type == "time"
        }
    # Where a stage has a time, a delay that leads to it is a derived column, in who knows what unit.
    dropped |= {
        name
        for name, stage in DELAYS.items()
        if stage in filled and name not in asked and _is_full(table, columns, stage, name)
    }
    for name in dropped:
        columns.pop(name, None)


def _is_full(table: SheetTable, columns: Columns, stage: str, delay: str) -> bool:
    """Returns whether every row that has the delay has the stage's time too.

    A formula that subtracts from an empty time leaves zero, a negative number or an error, and that is no delay.
    """
    if delay not in columns:
        return True
    pairs = (
        (cell_at(row, columns[stage][0]), cell_at(row, columns[delay][0])) for _index, row in table.rows()
    )
    return all(time != "" or _is_leftover(hours) for time, hours in pairs)


def _is_leftover(cell: Cell) -> bool:
    text = cell_text(cell)
    return cell == 0 or not text.strip("0:.,") or text.startswith(("-", "−", "#"))


def unknown_field(field: str, kind: Kind) -> UserError:
    message = _("“{field}” is not a field of this table. Its fields are: {fields}.")
    return UserError(message.format(field=field, fields=", ".join(map(kind.named, kind.specs))))


def listed_columns(table: SheetTable) -> str:
    return ", ".join(f"“{table.label(column)[:60]}”" for column in range(min(len(table.names), 60)))
