"""The one table of text, for commands and for pages of the UI. Cells are never read as markup."""

from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING

from rich.cells import cell_len

from fieldlog.text.names import one_line

if TYPE_CHECKING:
    from rich.text import Text

_GAP = "  "
_NARROWEST = 6


def table_lines(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    right: Collection[int] = (),
    width: int | None = None,
) -> list[str]:
    """Returns the header, a rule and the rows. `right` holds the indexes of the columns of numbers.

    If the table would be wider than `width`, the widest cells wrap.
    """
    widths, (head, *body) = _laid_out(headers, rows, right, width)
    return [*head, _GAP.join("─" * size for size in widths), *(line for row in body for line in row)]


def table_text(
    headers: Sequence[str],
    rows: Iterable[Sequence[str]],
    *,
    right: Collection[int] = (),
    width: int | None = None,
    chosen: int | None = None,
) -> "Text":
    """Returns the same table for the UI: a bold header in place of the rule, and row `chosen` highlighted."""
    from rich.text import Text

    styles = {0: "bold"} | ({} if chosen is None else {chosen + 1: "reverse"})
    _widths, laid_out = _laid_out(headers, rows, right, width)
    return Text("\n").join(Text("\n".join(row), styles.get(index, "")) for index, row in enumerate(laid_out))


def _laid_out(
    headers: Sequence[str], rows: Iterable[Sequence[str]], right: Collection[int], width: int | None
) -> tuple[list[int], list[list[str]]]:
    """Returns the columns' widths, and the lines of the header and of each row."""
    cells = [[one_line(cell) for cell in row] for row in (headers, *rows)]
    columns = list(zip(*cells, strict=True))
    widths = [max(map(cell_len, column)) for column in columns]
    if width is not None:
        _narrow(widths, columns, width - len(_GAP) * (len(widths) - 1))

    def padded(text: str, index: int) -> str:
        gap = " " * (widths[index] - cell_len(text))
        return gap + text if index in right else text + gap

    def lines(row: list[str]) -> list[str]:
        parts = [_wrapped(cell, size) for cell, size in zip(row, widths, strict=True)]
        return [
            _GAP.join(
                padded("".join(part[line : line + 1]), index) for index, part in enumerate(parts)
            ).rstrip()
            for line in range(max(map(len, parts)))
        ]

    return widths, [lines(row) for row in cells]


def _narrow(widths: list[int], columns: list[tuple[str, ...]], room: int) -> None:
    """Takes from the widest column first. Words are broken only if wrapping between them is not enough."""
    if sum(widths) <= room:
        return
    words = [
        max((cell_len(word) for cell in column for word in cell.split()), default=0) for column in columns
    ]
    for floors in (words, [_NARROWEST] * len(widths)):
        while sum(widths) > room and (spare := [i for i, size in enumerate(widths) if size > floors[i]]):
            widths[max(spare, key=widths.__getitem__)] -= 1


def _wrapped(text: str, size: int) -> list[str]:
    if cell_len(text) <= size:
        return [text]
    from rich.cells import chop_cells

    lines: list[str] = []
    for word in (piece for whole in text.split() for piece in chop_cells(whole, size)):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= size:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines
