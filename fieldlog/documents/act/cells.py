"""What the act's tables share."""

from collections.abc import Iterator, Sequence
from itertools import count

from fieldlog.documents.content import Block, Column, Paragraph, Table
from fieldlog.i18n import _
from fieldlog.text.numbers import format_number

_LONGEST_CELL, _MOST_LINES, _OPENING = 220, 8, 40


def number_column() -> Column:
    return Column(_("No."), "right")


def hours_text(hours: float | None) -> str:
    return format_number(hours, 2, trim=False)


def table(
    columns: Sequence[Column], rows: Sequence[Sequence[str]], strong: Sequence[int] = ()
) -> Iterator[Block]:
    """A text too long for a cell is printed in full under the table."""
    notes: list[Paragraph] = []
    numbers = count(1)

    def fitted(text: str) -> str:
        if len(text) <= _LONGEST_CELL and text.count("\n") < _MOST_LINES:
            return text
        number = next(numbers)
        notes.append(Paragraph(f"{number}) {text}", "note"))
        opening = " ".join(text[:_OPENING].split())
        return _("{opening}… (see note {number} under the table)").format(opening=opening, number=number)

    yield Table(columns, [[fitted(cell) for cell in row] for row in rows], strong)
    yield from notes
