"""What the act's tables share."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import count

from fieldlog.documents.content import Block, Column, Paragraph, Table
from fieldlog.i18n import _, pgettext
from fieldlog.records.log import Log
from fieldlog.records.revision import Revision
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.text.times import format_time

_LONGEST_CELL, _MOST_LINES, _OPENING = 220, 8, 40


def hours_text(hours: float | None) -> str:
    return format_number(hours, 2, trim=False)


def mttf_text(hours: float) -> str:
    return format_hours(hours, 0 if hours >= 100 else 3)


def limit_decimals(hours: float) -> int:
    """Returns enough decimals to print a typed limit as it was agreed, and few for one that a model worked out."""
    return 3 if round(hours, 3) == hours or hours < 1 else 1


def entered(revision: Revision, log: Log) -> str:
    """Returns when and by whom a revision was written, on two lines."""
    return f"{format_time(datetime.fromisoformat(revision.written), log.zone)}\n{revision.author}"


def installation_column(log: Log) -> list[Column]:
    return [Column(_("Installation"))] if len(log.installations) > 1 else []


def installation_cell(key: str | None, log: Log) -> list[str]:
    if len(log.installations) < 2:
        return []
    if key is None:
        return [pgettext("installations", "all")]
    return [log.installations[key].name if key in log.installations else "—"]


def numbered_table(
    columns: Sequence[Column], rows: Iterable[Sequence[str]], strong: Sequence[int] = ()
) -> Iterator[Block]:
    """Yields a table with its rows numbered, then in full any text that was too long for its cell."""
    notes: list[Paragraph] = []
    numbers = count(1)

    def fitted(text: str) -> str:
        if len(text) <= _LONGEST_CELL and text.count("\n") < _MOST_LINES:
            return text
        number = next(numbers)
        notes.append(Paragraph(f"{number}) {text}", "note"))
        opening = " ".join(text[:_OPENING].split())
        return _("{opening}… (see note {number} under the table)").format(opening=opening, number=number)

    cells = [[str(number), *map(fitted, row)] for number, row in enumerate(rows, 1)]
    yield Table([Column(_("No."), "right"), *columns], cells, strong)
    yield from notes
