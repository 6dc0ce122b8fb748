"""Tables as lines of text, for a preview or a scrolling page."""

from collections.abc import Collection

from rich.cells import cell_len
from rich.text import Text

from fieldlog.plans.wording import Table
from fieldlog.text.names import one_line

_WIDEST_CELL = 28


def table_text(table: Table, *, right: Collection[int], chosen: int | None = None) -> Text:
    """`right` holds the columns of numbers, and `chosen` a row to stand out."""
    headers, rows = table
    lines = [[Text(one_line(cell)) for cell in row] for row in (headers, *rows)]
    for index, column in enumerate(zip(*lines, strict=True)):
        width = min(_WIDEST_CELL, max(cell_len(cell.plain) for cell in column))
        for cell in column:
            cell.truncate(width, overflow="ellipsis")
            cell.align("right" if index in right else "left", width)
    joined = [Text("  ").join(line) for line in lines]
    joined[0].stylize("bold")
    if chosen is not None:
        joined[chosen + 1].stylize("reverse")
    return Text("\n").join(joined)
