"""CSV and TSV text."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.options import SEPARATORS
from fieldlog.spreadsheets.sheets import DATED, Row, Sheet

_SAMPLE_ROWS = 100
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_DECLARATION = re.compile(r'"?sep=(.)"?[ \t]*[\r\n]', re.IGNORECASE)
# A spreadsheet runs a cell as a formula if it starts with one of these signs. Opened with another list
# separator, a file also starts cells inside ours, and quotation marks do not prevent that.
_CELL_START = r"((?:^|(?<=[;,|\t\r\n])) *+)"
_FORMULA = r"""(?=['" ]*+[=+\-@])"""
_UNGUARDED = re.compile(_CELL_START + _FORMULA)
_GUARDED = re.compile(f"{_CELL_START}'{_FORMULA}")


def guarded(text: str) -> str:
    """Returns the text with an apostrophe wherever a spreadsheet could start a formula. Import removes it."""
    return _UNGUARDED.sub(r"\1'", text)


def read_text(text: str, separator: str | None, known_headers: Callable[[Row], int]) -> tuple[Sheet, str]:
    """Returns the cells, and the separator that was used."""
    limits.check_extent(0, max(map(text.count, separator or SEPARATORS.values())))
    # A cell may hold line breaks, so this is only the bound that needs no parsing.
    limits.check_extent(max(text.count("\n"), text.count("\r")) // 8, 0)
    # Fixed-width exports pad with NUL, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\0", "").removesuffix("\x1a")
    if declared := _DECLARATION.match(text):
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    separator = separator or max(SEPARATORS.values(), key=lambda sign: _fit(text, sign, known_headers))
    rows, numbers = list[Row](), list[int]()
    for number, row in _rows(text, separator):
        rows.append(row)
        numbers.append(number)
        if len(numbers) > limits.MAX_ROWS:
            limits.check_extent(len(numbers), 0)
    return Sheet("", rows, numbers), separator


def _fit(text: str, separator: str, known_headers: Callable[[Row], int]) -> tuple[int, int, int]:
    """Returns a score for this separator: known headers count most, then the header's width, then rows of equal width."""
    rows: list[list[str]] = []
    try:
        for _number, row in islice(_rows(text, separator), _SAMPLE_ROWS):
            rows.append(row)
    except UserError:
        pass  # the rows before the fault still tell
    if not rows:
        return 0, 0, 0
    header = max(rows, key=known_headers)
    if known := known_headers(header):
        # A lone known word is a title if a row of words is wider. Commas among figures are decimal commas.
        worded = (row for row in rows if len(header) == 1 and not any(map(str.isdigit, "".join(row))))
        return known, max(map(len, (header, *worded))), -(separator == ",")
    alike = Counter(len(row) for row in rows if len(row) > 1)
    most = max(alike.values(), default=0)
    return 0, most if most > 1 or len(rows) == 1 else 0, 0


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    last = ""
    lines = (last := found[0] for found in _LINE.finditer(text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        number = reader.line_num + 1
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            if "field limit" in str(error):
                raise limits.long_cell(number) from None
            if reader.line_num > number or last.count('"') % 2:
                raise _unclosed(number) from None
            cells = _loosely_quoted(last, separator)
        if reader.line_num > number and _swallows_rows(cells, separator):
            raise _unclosed(number)
        row = [cell.strip() for cell in cells]
        if any(row):
            if max(map(len, row)) > limits.MAX_CELL_LENGTH:
                raise limits.long_cell(number)
            yield number, [_GUARDED.sub(r"\1", cell) if "'" in cell else cell for cell in row]


def _unclosed(line: int) -> UserError:
    message = _("Line {line} opens a quotation mark and does not close it. Close or delete it.")
    return UserError(message.format(line=line))


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Returns whether two stray quotation marks have joined several whole rows into one cell."""
    for column, cell in enumerate(cells):
        first, *rest = cell.splitlines() or [""]
        if (
            rest
            and separator in cell
            and first.count(separator) == len(cells) - 1 - column
            and rest[-1].count(separator) == column
            and any(DATED.search(text) for text in (*rest, *cells[column + 1 :]))
        ):
            return True
    return False


def _loosely_quoted(line: str, separator: str) -> list[str]:
    """A line typed by hand, such as `"Bolid" panel;"a; b" ;c`. Marks inside a cell belong to its text."""
    sign = re.escape(separator)
    cells = re.finditer(rf' *"((?:[^"]|"")*+)" *{sign}|([^{sign}]*){sign}', line.rstrip("\r\n") + separator)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in cells]
