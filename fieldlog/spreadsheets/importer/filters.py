"""Which rows `--where` keeps."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from fieldlog.spreadsheets.importer.columns import missing_column
from fieldlog.spreadsheets.importer.headers import SheetTable
from fieldlog.spreadsheets.options import Filter
from fieldlog.spreadsheets.sheets import Row, cell_at, cell_text
from fieldlog.text.names import name_key


def row_filter(
    table: SheetTable, filters: Iterable[Filter], fields: Mapping[str, Sequence[int]]
) -> Callable[[Row], bool]:
    """Returns a test of whether a row is kept. A filter names a column, or one of these `fields`.

    Values asked for in one column are alternatives, and all the columns must agree.
    """
    tests: dict[tuple[int, bool], set[str]] = {}
    for each in filters:
        column = table.find(each.column)
        if column is None and each.column not in fields:
            raise missing_column(table, each.column, "filters")
        column = fields[each.column][0] if column is None else column
        tests.setdefault((column, each.wanted), set()).add(name_key(each.value))
    return lambda row: all(
        (name_key(cell_text(cell_at(row, column))) in keys) == wanted
        for (column, wanted), keys in tests.items()
    )
