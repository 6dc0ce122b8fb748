"""A mapping to suggest for a table whose headers are not known. It goes by the cells, and is never applied unasked."""

from contextlib import suppress

from fieldlog.errors import UserError
from fieldlog.spreadsheets.cells.amounts import read_number
from fieldlog.spreadsheets.importer.columns import Columns, shape_of
from fieldlog.spreadsheets.importer.headers import SheetTable
from fieldlog.spreadsheets.kinds import FAILURES, Kind
from fieldlog.spreadsheets.sheets import cell_text
from fieldlog.spreadsheets.words import is_intended, unit_among_words, unit_of

Mapping = tuple[tuple[str, str], ...]

_USUAL_STAGES = {
    2: ("occurred", "restored"),
    3: ("occurred", "arrived", "restored"),
    4: ("occurred", "reported", "arrived", "restored"),
    5: ("occurred", "detected", "reported", "arrived", "restored"),
}


def usual_stages(kind: Kind, count: int) -> list[str]:
    """Returns the fields that a table with this many times most often has, from left to right."""
    times = [name for name, spec in kind.specs.items() if spec.type == "time"]
    return list(_USUAL_STAGES.get(count, times)) if kind is FAILURES else times


def likely_mapping(table: SheetTable, kind: Kind, known: Columns) -> Mapping:
    """Returns fields for the columns that are not `known`: times or hours, and the element."""
    taken = {column for columns in known.values() for column in columns}
    free = [
        i
        for i, name in enumerate(table.names)
        if i not in taken and table.sample(i) and not is_intended(name)
    ]
    numbers = {column: found for column in free if (found := _numbers(table, column))}
    shapes = {column: shape_of(table, column) for column in free if column not in numbers}
    times = [
        f"{column + 1}+{column + 2}" if shapes.get(column + 1) == "clocks" else table.reference(column)
        for column, shape in shapes.items()
        if shape in ("dates", "moments")
    ]
    first_and_last = zip(usual_stages(kind, min(len(times), 2)), [*times[:1], *times[1:][-1:]], strict=False)
    pairs = {name: time for name, time in first_and_last if name not in known}
    if kind is FAILURES:
        pairs |= _likely_hours(table, numbers, {*pairs, *known}, has_times=bool(times))
    texts = [column for column, shape in shapes.items() if shape == "other"]
    if texts and "element" in kind.specs and "element" not in known:
        # A column of sites or statuses has fewer different values.
        pairs["element"] = table.reference(
            max(texts, key=lambda column: len(set(map(cell_text, table.sample(column)))))
        )
    return tuple(pairs.items())


def _likely_hours(
    table: SheetTable, numbers: dict[int, list[float]], found: set[str], *, has_times: bool
) -> dict[str, str]:
    """Numbers other than 1, 2, 3… are operating hours if there are no times, or a downtime if they have a unit."""
    amounts = [column for column, cells in numbers.items() if cells != list(range(1, len(cells) + 1))]
    with_unit = [i for i in amounts if unit_of(table.names[i]) or unit_among_words(table.names[i])]
    if amounts and not has_times:
        column = (with_unit or amounts)[0]
        rises = numbers[column] == sorted(numbers[column])
        return {"operating_hours" if rises else "interval_hours": table.reference(column)}
    if with_unit and not {"restored", "downtime_hours"} & found:
        return {"downtime_hours": table.reference(with_unit[0])}
    return {}


def _numbers(table: SheetTable, column: int) -> list[float]:
    with suppress(UserError):
        return [read_number(cell, {".": True, ",": True}) for cell in table.sample(column)]
    return []
