"""Finds the tables on a sheet: the titles above each, its header, and the rows under it."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product, takewhile
from typing import cast

from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.kinds import ALL_FIELDS
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import (
    Cell,
    Row,
    Sheet,
    cell_at,
    cell_text,
    column_letters,
    holds_date,
    row_text,
)
from fieldlog.spreadsheets.words import is_among, is_header, is_intended, is_no_value, is_unit, word_key
from fieldlog.text.names import name_key

_SEARCHED_ROWS = 60
_DEEPEST = 3
_SAMPLE = 200
_PLACE = re.compile(r"#?\d+|[A-Z]{1,2}")
_DIGIT = re.compile(r"\d")
_DATUM = re.compile(r"[\d\W]*\d[\d\W]*|.*\d[:./-]\d\d?[:./-]\d.*", re.DOTALL)


@dataclass(frozen=True, eq=False)
class SheetTable:
    sheet: Sheet
    names: tuple[str, ...]  # empty where a column has none
    header: range  # these two index the sheet's rows
    body: range
    titles: tuple[str, ...] = ()  # the text of each row in `above`
    is_lower: bool = False  # it stands under another table

    @property
    def header_line(self) -> int:
        return self.sheet.lines[self.header[0]] if self.header else 0

    @property
    def above(self) -> range:
        return range(self.header.start - len(self.titles), self.header.start)

    @cached_property
    def number_column(self) -> int | None:
        """The column that numbers the rows, if there is one."""
        return next(
            (index for index, name in enumerate(self.names) if is_among(name, vocabulary.ROW_NUMBER)), None
        )

    def is_header_again(self, row: Row) -> bool:
        """Returns whether the row repeats one of the header's, as on each printed page."""
        return not holds_date(row) and _spelling(row) in self._header_spellings

    @cached_property
    def _header_spellings(self) -> set[tuple[str, ...]]:
        return {_spelling(row) for _index, row in self.rows(self.header)}

    def rows(self, indexes: Iterable[int] | None = None) -> Iterator[tuple[int, Row]]:
        rows = self.sheet.rows
        return ((index, rows[index]) for index in (self.body if indexes is None else indexes))

    def sample(self, column: int) -> Row:
        """Returns the column's first values, without those of headings and repeated headers."""
        return self._samples[column]

    @cached_property
    def _samples(self) -> list[list[Cell]]:
        samples: list[list[Cell]] = [[] for _name in self.names]
        short = list(enumerate(samples))
        for index, row in self.rows():
            is_heading = (len(self.names) > 1 and _is_title(row)) or self.is_header_again(row)
            for column, sample in () if is_heading else short:
                if (cell := cell_at(row, column)) != "" and not is_no_value(cell_text(cell)):
                    sample.append(cell)
            if not index % _SAMPLE and not (short := [each for each in short if len(each[1]) < _SAMPLE]):
                break
        return samples

    def label(self, column: int) -> str:
        return self.names[column] or column_letters(column)

    def reference(self, column: int) -> str:
        """Returns how `--map` names the column: by its header where that is plain, or else by its number."""
        name = self.names[column]
        is_plain = name and name not in ALL_FIELDS and not re.search("[=+]", name) and len(name) < 40
        is_unique = sum(word_key(other) == word_key(name) for other in self.names) == 1
        return name if is_plain and is_unique else str(column + 1)

    def texts(
        self, columns: Sequence[int], indexes: Iterable[int] | None = None
    ) -> Iterator[tuple[int, str]]:
        """Returns each text in these columns, with its line."""
        for index, row in self.rows(indexes) if columns else ():
            for column in columns:
                if column < len(row) and isinstance(cell := row[column], str) and cell:
                    yield self.sheet.lines[index], cell

    def find_all(self, reference: str) -> list[int] | None:
        """Returns the columns that `Date` or `Date+Time` names, or None if one is missing."""
        if not reference:
            return []
        whole = self.find(reference)
        found = [self.find(part.strip()) for part in reference.split("+")] if whole is None else [whole]
        return None if None in found else cast(list[int], found)

    def find(self, reference: str) -> int | None:
        """Returns the column with this header, or else with this number (from 1) or these letters."""
        # A header of several rows can be named by the cell of any one of them.
        cells = [[cell_text(cell) for cell in row] for _index, row in self.rows(self.header[:_DEEPEST])]
        is_place = _PLACE.fullmatch(reference)
        ways: Iterable[tuple[Sequence[str], Callable[[str], str]]]
        ways = [(self.names, str)] if is_place else product([self.names, *cells], (name_key, word_key))
        for names, key in ways:
            found = [index for index, name in enumerate(names) if name and key(name) == key(reference)]
            if len(found) > 1:
                message = _("Several columns are headed “{name}”. Give the number of one: {numbers}.")
                numbers = ", ".join(f"#{index + 1}" for index in found)
                raise Unsettled(message.format(name=reference, numbers=numbers), "mapping")
            if found:
                return found[0]
        places = (
            index
            for index in range(len(self.names))
            if reference in (f"#{index + 1}", str(index + 1), column_letters(index))
        )
        same_word = (index for index, name in enumerate(self.names) if name.upper() == reference)
        return next(chain(places, same_word), None)


def known_headers(row: Row, named: Collection[str] = ()) -> int:
    return sum(isinstance(cell, str) and (is_header(cell) or word_key(cell) in named) for cell in row)


def find_tables(sheet: Sheet, options: Options) -> list[SheetTable]:
    """Returns the sheet's tables from the top down. Each row is above, in the header or in the body of just one."""
    if not sheet.rows:
        return []
    first = _first_table(sheet, options)
    tables = [replace(first, titles=_titles(sheet, 0, first.header))]
    index, named = tables[0].body.start, named_headers(options)
    while index < len(sheet.rows) and options.header_row != 0:
        last, row = tables[-1], sheet.rows[index]
        if not (_is_header_row(row, named) or _heads_figures(last, index)) or last.is_header_again(row):
            index += 1
            continue
        following = _table_at(sheet, _best_header(sheet, _around(sheet, index, last.body.start), named))
        end = following.header.start
        while end > last.body.start and _is_title(sheet.rows[end - 1]):
            end -= 1
        following = replace(following, titles=_titles(sheet, end, following.header), is_lower=True)
        tables[-1:] = replace(last, body=range(last.body.start, end)), following
        index = max(index + 1, following.body.start)
    return tables


def _first_table(sheet: Sheet, options: Options) -> SheetTable:
    named, rows = named_headers(options), sheet.rows
    if options.header_row == 0:
        return headerless(sheet)
    if options.header_row is not None:
        start = header_index(sheet, options.header_row)
        return _table_at(sheet, _best_header(sheet, range(start, start + 1), named))
    starts = range(min(_SEARCHED_ROWS, len(rows)))
    for start in (start for start in starts if _is_header_row(rows[start], named)):
        table = _table_at(sheet, _best_header(sheet, _around(sheet, start, 0), named))
        if _has_records(table, named):
            return table
    header = _best_header(sheet, starts, named)
    # A row with a date is a record, and a lone title does not head a wider table.
    row = rows[header.start]
    is_title = _filled(row) == 1 and any(_filled(each) > 1 for each in rows[header.stop : header.stop + 1])
    if (holds_date(row) or is_title) and not known_headers(row, named):
        return headerless(sheet)
    return _table_at(sheet, header)


def header_index(sheet: Sheet, line: int) -> int:
    if line not in sheet.lines:
        raise Unsettled(_("Line {line} is empty.").format(line=line), "header_row")
    return sheet.lines.index(line)


def _has_records(table: SheetTable, named: Collection[str]) -> bool:
    """A line of a form above the real header, such as "Date; Installation", has none under it."""
    below = (row for _index, row in table.rows() if not _is_title(row) and not table.is_header_again(row))
    own = takewhile(lambda row: not _is_header_row(row, named), below)
    return any(holds_date(row) or (not place and _holds_data(row)) for place, row in enumerate(own))


def _around(sheet: Sheet, index: int, top: int) -> range:
    """Returns the rows of text around this one where a header of several rows may start."""
    first = last = index
    while first > max(top, index - _DEEPEST + 1) and _may_join_header(sheet.rows[first - 1]):
        first -= 1
    while last + 1 < min(len(sheet.rows), index + _DEEPEST) and _may_join_header(sheet.rows[last + 1]):
        last += 1
    # Under another table, a later row of text may be the header of yet another.
    return range(first, (index if top else last) + 1)


def _may_join_header(row: Row) -> bool:
    return _filled(row) > 1 and not _holds_data(row)


def _best_header(sheet: Sheet, starts: range, named: Collection[str]) -> range:
    def merit(header: range) -> tuple[int, ...]:
        first = sheet.rows[header[0]]
        names = _names([sheet.rows[index] for index in header])
        # Neither a record nor "Date: 05.03.2024" in a title block is a header, whatever words it has.
        is_text = not _holds_data(first)
        mapped = sum(word_key(name) in named for name in names if name) * (not holds_date(first))
        with_unit = sum(name.endswith(")") for name in names) if len(header) > 1 else 0
        known = sum(is_header(name) or is_intended(name) for name in names)
        is_joined = bool(known and with_unit) or (
            len(header) > 1 and all(known_headers(sheet.rows[i]) for i in header)
        )
        return mapped, known * is_text, is_text, _filled(first), is_joined, -len(header), -header[0]

    return max((rows for start in starts for rows in _depths(sheet, start)), key=merit)


def _table_at(sheet: Sheet, header: range) -> SheetTable:
    """Returns the table with this header and any rows of units and column numbers under it."""
    end = header.stop
    while end < len(sheet.rows) and (_is_numbering(sheet, end) or _is_units(sheet.rows[end])):
        end += 1
    rows = (
        sheet.rows[index]
        for index in range(header.start, end)
        if index in header or _is_units(sheet.rows[index])
    )
    names = _names(list(rows))
    return SheetTable(sheet, names, range(header.start, end), range(end, len(sheet.rows)))


def _titles(sheet: Sheet, top: int, header: range) -> tuple[str, ...]:
    return tuple(map(row_text, sheet.rows[top : header.start]))


def headerless(sheet: Sheet) -> SheetTable:
    return SheetTable(sheet, ("",) * max(map(len, sheet.rows), default=0), range(0), range(len(sheet.rows)))


def named_headers(options: Options) -> set[str]:
    """Returns the `word_key` of each header that the mapping names. Column numbers and letters are not headers."""
    texts = (text for pair in options.mapping for text in pair if text and text not in ALL_FIELDS)
    parts = (part.strip() for text in texts for part in (text, *text.split("+")))
    return {word_key(part) for part in parts if not _PLACE.fullmatch(part)}


def _depths(sheet: Sheet, start: int) -> Iterator[range]:
    yield range(start, start + 1)
    for end in range(start + 1, min(start + _DEEPEST, len(sheet.rows))):
        if _holds_data(sheet.rows[end]) or _filled(sheet.rows[start]) < 2:
            return
        yield range(start, end + 1)


def _names(rows: Sequence[Row]) -> tuple[str, ...]:
    """Returns a name for each column of a header that may take several rows, with merged cells over groups."""
    names, group = [], ""
    for column in range(max(map(len, rows))):
        top, *lower = (" ".join(cell_text(cell_at(row, column)).split()) for row in rows)
        unit = ""
        if lower and is_unit(lower[-1]) and lower[-1].lower() != "час":
            unit = f" ({lower.pop().strip('()[]')})"
        below = " ".join(text for text in lower if not _is_format_hint(text))
        group = top or (group if below else "")
        choices = [f"{group} {below}", f"{below} {group}"] if below else [top]
        # Under "Planned", a column "Repair date" does not hold the date of the repair.
        choices += [below] if below and not is_intended(group) else []
        name = next((choice for choice in choices if is_header(choice.strip() + unit)), choices[0])
        names.append((name.strip() + unit).strip())
    return tuple(names)


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _holds_data(row: Row) -> bool:
    return any(not isinstance(cell, str) or _DATUM.fullmatch(cell[:100]) for cell in row) or holds_date(row)


def _is_header_row(row: Row, named: Collection[str]) -> bool:
    """Two known headers make one, and so does "No." before any others."""
    if _holds_data(row):
        return False
    first = cell_text(next(cell for cell in row if cell != ""))
    return known_headers(row, named) >= 2 or (_filled(row) > 2 and is_among(first, vocabulary.ROW_NUMBER))


def _heads_figures(last: SheetTable, index: int) -> bool:
    """Returns whether words stand over a row of plain figures, as the act's plan does under its dated failures."""
    row, *below = last.sheet.rows[index : index + 2]
    if not below or _filled(row) < 3 or _holds_data(row) or _filled(below[0]) < 3:
        return False
    are_figures = all(re.fullmatch(r"(?:\d{1,4}(?:[.,]\d+)?)?", cell_text(cell)) for cell in below[0])
    is_dated = any(holds_date(each) for _index, each in last.rows(range(last.body.start, index)[:_DEEPEST]))
    return are_figures and is_dated and not last.is_header_again(below[0])


def _spelling(row: Row) -> tuple[str, ...]:
    keys = [name_key(cell_text(cell)) for cell in row]
    while keys and not keys[-1]:
        keys.pop()
    return tuple(keys)


def _is_format_hint(text: str) -> bool:
    """`hh:mm` is taken as a unit and not as a hint, since it says how to read a duration."""
    return bool(re.fullmatch(vocabulary.FORMAT_HINT, text[:40].lower().strip("()"))) and not is_unit(text)


def _is_title(row: Row) -> bool:
    return _filled(row) == 1 and not _holds_data(row)


def _is_units(row: Row) -> bool:
    texts = [cell_text(cell) for cell in row if cell != ""]
    return (
        not any(map(_DIGIT.search, texts))
        and any(is_unit(text) or _is_format_hint(text) for text in texts)
        and all(len(text) < 20 for text in texts)
    )


def _is_numbering(sheet: Sheet, index: int) -> bool:
    """Returns whether the row numbers the columns: 1, 2, 3. A row "1, 2" is a record if the next starts with 2."""
    numbers = [cell_text(cell).strip("().") for cell in sheet.rows[index] if cell != ""]
    if len(numbers) < 2 or numbers != [str(number) for number in range(1, len(numbers) + 1)]:
        return False
    following = [cell_text(cell) for row in sheet.rows[index + 1 : index + 2] for cell in row if cell != ""]
    return len(numbers) > 2 or following[:1] != ["2"]
