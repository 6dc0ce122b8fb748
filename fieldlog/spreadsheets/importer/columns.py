"""Decides which field each column holds, from the user's mapping, its header and its cells."""

import re
from collections.abc import Callable, Collection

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
    chosen = mapped_columns(table, options)
    for field, found in chosen.items():
        if field and found and field not in kind.specs:
            raise unknown_field(field, kind)
    meanings = _unmapped_meanings(table, kind, chosen)
    rivals: Columns = {}
    for column, each in meanings.items():
        rivals.setdefault(each.field, []).append(column)
    columns = {field: _best_rivals(found, meanings) for field, found in rivals.items()}
    bare = {column: meanings[column].part for column in columns.pop("", [])}
    columns |= chosen
    _place_bare_times(table, kind, columns, bare, chosen)
    if kind is FAILURES:
        _drop_redundant(table, columns, {field for field, found in chosen.items() if found})
    return {field: found for field, found in columns.items() if field and found}


def _unmapped_meanings(table: SheetTable, kind: Kind, chosen: Columns) -> dict[int, Meaning]:
    """Returns the meaning of each known header, unless the user has mapped that column or its field."""
    taken = {column for found in chosen.values() for column in found}
    return {
        column: _by_content(table, column, found) if kind is FAILURES else found
        for column, name in enumerate(table.names)
        if column not in taken and (found := meaning(name, kind)) and found.field not in chosen.keys() - {""}
    }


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
    return "clocks" if not moment.day else "moments" if moment.clock else "dates"


def mapped_columns(table: SheetTable, options: Options) -> Columns:
    kind = KINDS[options.kind or FAILURES.name]
    return read_mapping(table, options, ALL_FIELDS, lambda field: unknown_field(field, kind))


def read_mapping(
    table: SheetTable, options: Options, fields: Collection[str], unknown: Callable[[str], UserError]
) -> Columns:
    """Returns the columns that `--map` gives to each field. A pair may be written either way round."""
    chosen: Columns = {}
    for pair in options.mapping:
        ways = [(field, text) for field, text in (pair, pair[::-1]) if field in fields or not field]
        if not ways:
            raise unknown(pair[0])
        for field, text in ways:
            if (found := table.find_all(text)) is not None:
                chosen[field] = list(dict.fromkeys([*chosen.get(field, ()), *found]))
                break
        else:
            raise missing_column(table, ways[0][1], "mapping")
    return chosen


def missing_column(table: SheetTable, name: str, option: str) -> NoTable:
    message = _("There is no column “{name}”. The columns are: {columns}.")
    return NoTable(message.format(name=name, columns=listed_columns(table)), option)


def _by_content(table: SheetTable, column: int, found: Meaning) -> Meaning:
    """Returns what a column of failures holds, where its header names a stage and its cells may say otherwise."""
    header, stage = table.names[column].lower(), DELAYS.get(found.field, found.field)
    texts = [cell_text(cell) for cell in table.sample(column)]
    if header in (*vocabulary.FAILURE, *vocabulary.REMEDY) and set(map(_shape, table.sample(column))) == {
        "other"
    }:
        if header in vocabulary.FAILURE:
            return Meaning("cause") if stage == "occurred" else found
        if not any(DATED.search(text[:12]) for text in texts):
            return Meaning("note", telling=False)
    if stage == "occurred" and found.unit and not any(":" in text for text in texts):
        return found._replace(field="operating_hours")  # "Failure time, h" over 1250
    if stage in vocabulary.DELAY_OF:
        return found._replace(field=_time_or_delay(table, column, found, stage))
    return found


def _time_or_delay(table: SheetTable, column: int, found: Meaning, stage: str) -> str:
    """Returns the field of a header such as “Время устранения”, which can be when a repair ended or its length.

    Over `05.03.2024 14:30`, or beside “Дата устранения”, it is a time. Over `2,5` it is a delay.
    Over `14:30` with no such date it could be either, and the user is asked.
    """
    header, shape = table.names[column], shape_of(table, column)
    has_date = _has_date_column(table, stage, besides=column)
    holds_times = (shape in ("dates", "moments") and not found.unit) or (
        has_date and shape in ("clocks", "empty")
    )
    if holds_times and (found.part == "time" or (found.field == "repair_hours" and not found.unit)):
        return stage
    # The time of restoration is, by the method's definition, the whole outage.
    delay = (
        "downtime_hours" if re.search(vocabulary.RESTORATION, header.lower()) else vocabulary.DELAY_OF[stage]
    )
    is_repair_time = found.part == "time" and stage == "restored"
    if found.part == "time" and shape == "clocks" and is_repair_time != bool(found.unit):
        message = _("The column “{name}” could hold a time of day ({time}) or a duration ({duration}).")
        question = message.format(name=header, time=FAILURES.named(stage), duration=FAILURES.named(delay))
        raise Unsettled(question, "mapping", ((delay if found.unit else stage, table.reference(column)),))
    is_delay = (found.part and found.unit) or (is_repair_time and shape == "other" and not has_date)
    return delay if is_delay else found.field


def _has_date_column(table: SheetTable, stage: str, besides: int) -> bool:
    others = (meaning(name, FAILURES) for column, name in enumerate(table.names) if column != besides)
    return any(other and other.field == stage and other.part == "date" for other in others)


def _place_bare_times(
    table: SheetTable, kind: Kind, columns: Columns, bare: dict[int, str], chosen: Columns
) -> None:
    """Gives each column headed just "Date" or "Time" to the event that lacks it. `bare` says which word it has."""
    if not (events := [name for name, spec in kind.specs.items() if spec.type == "time"]):
        return

    def lone(name: str, shape: str) -> int | None:
        found = columns.get(name, [])
        return found[0] if len(found) == 1 and shape_of(table, found[0]) == shape else None

    left = []
    for column, word in bare.items():
        # In "Repair date, Time", the time is the repair's.
        dated = next((name for name in events if lone(name, "dates") == column - 1), None)
        if dated and shape_of(table, column) in (
            ("clocks", "other", "empty") if word == "time" else ("clocks",)
        ):
            columns[dated].append(column)
        else:
            left.append(column)
    is_one_day = len(left) == 1 and shape_of(table, left[0]) == "dates"
    undated = [name for name in events[: len(kind.anchors)] if lone(name, "clocks") is not None]
    if is_one_day and undated:  # "Date, Time of failure"
        columns[undated[0]].insert(0, left[0])
    elif is_one_day and columns.keys() & set(kind.anchors):
        return  # a bare day beside an exact time of detection would move the failure back to midnight
    elif left and not chosen.keys() & {*kind.anchors, *HOURS_FIELDS}:
        columns.setdefault(events[0], left)


def _drop_redundant(table: SheetTable, columns: Columns, mapped: set[str]) -> None:
    """A failure is placed by its time or by hours, and a stage by its time or by a delay, not by both."""
    filled = {name for name, found in columns.items() if any(map(table.sample, found))}
    by_time = set(FAILURES.anchors)
    ways = [by_time, *({name} for name in HOURS_FIELDS)]
    way = next((way for names in (mapped, filled, set(columns)) for way in ways if way & names), by_time)
    dropped = set[str]().union(*ways) - way
    if way != by_time:
        dropped |= {
            *DELAYS,
            "no_downtime",
            *(name for name, spec in FAILURES.specs.items() if spec.type == "time"),
        }
    for delay, stage in DELAYS.items():
        # Where a stage has a time, a delay that leads to it is a derived column, in who knows what unit.
        if (
            stage in filled
            and delay in columns.keys() - mapped
            and _is_derived(table, columns[delay], columns[stage])
        ):
            dropped.add(delay)
    for name in dropped:
        columns.pop(name, None)


def _is_derived(table: SheetTable, delay: list[int], stage: list[int]) -> bool:
    """Returns whether every row that has the delay has the stage's time too."""
    return all(
        cell_at(row, stage[0]) != "" or _is_leftover(cell_at(row, delay[0])) for _index, row in table.rows()
    )


def _is_leftover(cell: Cell) -> bool:
    """A formula that subtracts from an empty time leaves zero, a negative number or an error."""
    text = cell_text(cell)
    return cell == 0 or not text.strip("0:.,") or text.startswith(("-", "−", "#"))


def unknown_field(field: str, kind: Kind) -> UserError:
    message = _("“{field}” is not a field of this table. Its fields are: {fields}.")
    return UserError(message.format(field=field, fields=", ".join(map(kind.named, kind.specs))))


def listed_columns(table: SheetTable) -> str:
    return ", ".join(f"“{table.label(column)[:60]}”" for column in range(min(len(table.names), 60)))
