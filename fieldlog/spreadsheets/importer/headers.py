"""Finding the tables on a sheet: their headers, among titles and above rows of units and numbers."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from fieldlog.i18n import _
from fieldlog.spreadsheets.kinds import ALL_FIELDS
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import Cell, Row, Sheet, cell_at, cell_text, column_letters
from fieldlog.spreadsheets.words import is_header, is_no_value, is_unit, word_key
from fieldlog.text.names import name_key

_SEARCHED_ROWS = 60
_DEEPEST = 3
_SAMPLE = 200
_DIGIT = re.compile(r"\d")
_DATUM = re.compile(r"[\d\W]*\d[\d\W]*|.*\d[:./-]\d\d?[:./-]\d.*", re.DOTALL)


@dataclass(frozen=True, eq=False)
class SheetTable:
    sheet: Sheet
    names: tuple[str, ...]  # empty where a column has none
    header: range  # these two index the sheet's rows
    body: range
    titles: tuple[str, ...] = ()
    is_lower: bool = False  # it stands under another table

    @property
    def header_line(self) -> int:
        return self.sheet.lines[self.header[0]] if self.header else 0

    def rows(self, indexes: Iterable[int] | None = None) -> Iterator[tuple[int, Row]]:
        rows = self.sheet.rows
        return ((index, rows[index]) for index in (self.body if indexes is None else indexes))

    def sample(self, column: int) -> Row:
        """The column's first values."""
        return self._samples[column]

    @cached_property
    def _samples(self) -> list[list[Cell]]:
        samples: list[list[Cell]] = [[] for _name in self.names]
        short = list(enumerate(samples))
        for index, row in self.rows():
            for column, sample in short:
                if (cell := cell_at(row, column)) != "" and not is_no_value(cell_text(cell)):
                    sample.append(cell)
            if not index % _SAMPLE and not (short := [each for each in short if len(each[1]) < _SAMPLE]):
                break
        return samples

    def label(self, column: int) -> str:
        return self.names[column] or column_letters(column)

    def find(self, reference: str) -> int | None:
        """The column with this header; or else this number, counted from 1, or these letters."""
        for key in (name_key, word_key):
            found = [index for index, name in enumerate(self.names) if name and key(name) == key(reference)]
            if len(found) > 1:
                message = _("Several columns are headed “{name}”. Give the number of one: {numbers}.")
                numbers = ", ".join(f"#{index + 1}" for index in found)
                raise Unsettled(message.format(name=reference, numbers=numbers), "mapping")
            if found:
                return found[0]
            if reference.startswith("#"):
                break
        places = (
            index
            for index in range(len(self.names))
            if reference in (f"#{index + 1}", str(index + 1), column_letters(index))
        )
        return next(places, None)


def known_headers(row: Row, named: Collection[str] = ()) -> int:
    return sum(isinstance(cell, str) and (is_header(cell) or word_key(cell) in named) for cell in row)


def find_tables(sheet: Sheet, options: Options) -> list[SheetTable]:
    """The sheet's table, and any that stand under it. With no known header, its widest row of text is taken."""
    if not sheet.rows:
        return []
    if options.header_row == 0:
        return [SheetTable(sheet, ("",) * max(map(len, sheet.rows)), range(0), range(len(sheet.rows)))]
    if options.header_row is None:
        starts = range(min(_SEARCHED_ROWS, len(sheet.rows)))
    elif options.header_row in sheet.lines:
        starts = range(first := sheet.lines.index(options.header_row), first + 1)
    else:
        raise Unsettled(_("Line {line} is empty.").format(line=options.header_row), "header_row")
    tables = [_first_table(sheet, starts, options)]
    index = tables[0].body.start
    while index < len(sheet.rows):
        if not _is_header_row(sheet.rows[index]):
            index += 1
            continue
        last = tables[-1]
        end = index
        while end > last.body.start and _is_title(sheet.rows[end - 1]):
            end -= 1
        following = _best_table(sheet, range(index, index + 1), options, end)
        # A header that is repeated on every page is passed over with the other rows that hold no record.
        if following.names != last.names:
            tables[-1:] = replace(last, body=range(last.body.start, end)), replace(following, is_lower=True)
        index = following.body.start
    return tables


def _first_table(sheet: Sheet, starts: range, options: Options) -> SheetTable:
    named = named_headers(options)
    for start in starts:
        row = sheet.rows[start]
        if _is_header_row(row) or sum(word_key(cell_text(cell)) in named for cell in row) >= 2:
            near = range(max(starts.start, start - _DEEPEST + 1), min(starts.stop, start + _DEEPEST))
            table = _best_table(sheet, near, options, 0)
            # A line of a form above the table, such as "Date; Installation", has no times or numbers under it.
            if table.body and _holds_data(sheet.rows[table.body[0]]):
                return table
    return _best_table(sheet, starts, options, 0)


def _best_table(sheet: Sheet, starts: range, options: Options, top: int) -> SheetTable:
    named = named_headers(options)

    def merit(header: range) -> tuple[int, ...]:
        names = _names([sheet.rows[index] for index in header])
        mapped = sum(word_key(name) in named for name in names if name)
        is_text = not _holds_data(sheet.rows[header[0]])
        filled = _filled(sheet.rows[header[0]])
        with_unit = sum(name.endswith(")") for name in names) if len(header) > 1 else 0
        known = known_headers(names)
        # "Date: 05.03.2024" in a title block is not a header, and a lone title is not one either.
        return mapped, known * is_text, is_text, filled, known and with_unit, -len(header), -header[0]

    header = max((rows for start in starts for rows in _depths(sheet, start)), key=merit)
    end = header.stop
    while end < len(sheet.rows) and (_is_numbering(sheet, end) or _is_units(sheet.rows[end])):
        end += 1
    names = _names(
        [
            sheet.rows[index]
            for index in range(header.start, end)
            if index in header or _is_units(sheet.rows[index])
        ]
    )
    width = max(map(len, sheet.rows[header.start : end + _SAMPLE])) if sheet.name else len(names)
    titles = (cell_text(cell) for row in sheet.rows[top : header.start] for cell in row if cell != "")
    return SheetTable(
        sheet,
        (*names, *[""] * (width - len(names))),
        range(header.start, end),
        range(end, len(sheet.rows)),
        tuple(titles),
    )


def named_headers(options: Options) -> set[str]:
    """The headers that the user's mapping mentions."""
    texts = (text for pair in options.mapping for text in pair if text and text not in ALL_FIELDS)
    return {word_key(text) for text in texts if not text.lstrip("#").isdigit()}


def _depths(sheet: Sheet, start: int) -> Iterator[range]:
    yield range(start, start + 1)
    for end in range(start + 1, min(start + _DEEPEST, len(sheet.rows))):
        if _holds_data(sheet.rows[end]) or _filled(sheet.rows[start]) < 2:
            return
        yield range(start, end + 1)


def _names(rows: Sequence[Row]) -> tuple[str, ...]:
    """One name for each column of a header that may take several rows, with merged cells over groups."""
    names, group = [], ""
    for column in range(max(map(len, rows))):
        top, *lower = (" ".join(cell_text(cell_at(row, column)).split()) for row in rows)
        unit = ""
        if lower and is_unit(lower[-1]) and lower[-1].lower() != "час":
            unit = f" ({lower.pop().strip('()[]')})"
        below = " ".join(filter(None, lower))
        group = top or (group if below else "")
        choices = (f"{group} {below}", f"{below} {group}", below) if below else (top,)
        name = next((choice for choice in choices if is_header(choice.strip() + unit)), choices[0])
        names.append((name.strip() + unit).strip())
    return tuple(names)


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _holds_data(row: Row) -> bool:
    return any(not isinstance(cell, str) or _DATUM.fullmatch(cell[:100]) for cell in row)


def _is_header_row(row: Row) -> bool:
    return not _holds_data(row) and known_headers(row) >= 2


def _is_title(row: Row) -> bool:
    return _filled(row) == 1 and not _holds_data(row)


def _is_units(row: Row) -> bool:
    texts = [cell_text(cell) for cell in row if cell != ""]
    return (
        not any(map(_DIGIT.search, texts))
        and any(map(is_unit, texts))
        and all(len(text) < 20 for text in texts)
    )


def _is_numbering(sheet: Sheet, index: int) -> bool:
    """1, 2, 3 under the header. With two columns it could be a record, unless the next row is number 1 too."""
    numbers = [cell_text(cell).strip("().") for cell in sheet.rows[index] if cell != ""]
    if len(numbers) < 2 or numbers != [str(number) for number in range(1, len(numbers) + 1)]:
        return False
    following = [cell_text(cell) for row in sheet.rows[index + 1 : index + 2] for cell in row if cell != ""]
    return len(numbers) > 2 or following[:1] != ["2"]
