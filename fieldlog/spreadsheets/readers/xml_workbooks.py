"""Excel 2003's XML spreadsheet, which accounting systems save under the name .xls."""

import re
from bisect import bisect_right
from datetime import datetime, timedelta
from xml.parsers import expat

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.readers.grids import Grid
from fieldlog.spreadsheets.sheets import Cell, Sheet

# An HTML page that Excel saved names other namespaces of this family.
MARK = re.compile(r"<(?:\w+:)?Workbook\b[^<>]*urn:schemas-microsoft-com:office:spreadsheet")

_CHUNK = 2**20
_FURTHEST = 2**20  # Excel's last row
_QUOTED = re.compile(r'"[^"]*"|\\.|\[[^hms\]][^\]]*\]', re.IGNORECASE)
# A time with no date is written as a time on one of these days, and a long one as the days after.
_DAY_ZERO = datetime(1899, 12, 31)  # noqa: DTZ001


def read_xml_workbook(text: str) -> list[Sheet]:
    book, parser = _Book(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = book.begin, book.end
    parser.CharacterDataHandler = book.take_text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    try:
        for start in range(text.index("<"), len(text), _CHUNK):
            parser.Parse(text[start : start + _CHUNK])
        parser.Parse("", True)
    except (expat.ExpatError, ValueError, OverflowError):
        message = _(
            "The file's XML is damaged at line {line}. Export it again, or open it in a spreadsheet and save it as xlsx."
        )
        raise UserError(message.format(line=parser.CurrentLineNumber)) from None
    return book.grid.sheets


def _refuse_doctype(*_parts: object) -> None:
    """No spreadsheet has one, and its entities could unpack to any size."""
    raise ValueError


class _Book:
    def __init__(self) -> None:
        self.grid = Grid()
        self._name, self._hidden = "", False
        self._style, self._clock_styles = "", set[str]()
        self._column_styles: list[tuple[range, str]] = []
        self._row: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._value: Cell | None = None
        self._type, self._in_comment = "", False
        self._pieces: list[str] | None = None

    def begin(self, tag: str, given: dict[str, str]) -> None:
        attributes = {name.rpartition(":")[2]: value for name, value in given.items()} if given else given
        match tag.rpartition(":")[2]:
            case "Cell":
                self._cell, self._value = attributes, None
                self.grid.column = _index(attributes, self.grid.column + 1) - 1
            case "Data" if not self._in_comment:
                self._type, self._pieces = attributes.get("Type", ""), []
            case "Row":
                self._row, self.grid.line = attributes, _index(attributes, self.grid.line)
            case "Comment":
                self._in_comment = True
            case "Visible":
                self._pieces = []
            case "Worksheet":
                self._name = attributes.get("Name") or str(len(self.grid.sheets) + 1)
                self._hidden, self._column_styles = False, []
            case "Column":
                first = _index(attributes, self._column_styles[-1][0].stop if self._column_styles else 1)
                columns = range(first, first + 1 + _count(attributes, "Span"))
                self._column_styles.append((columns, attributes.get("StyleID", "")))
            case "Style":
                self._style = attributes.get("ID", "")
                if attributes.get("Parent") in self._clock_styles:
                    self._clock_styles.add(self._style)
            case "NumberFormat" if "Format" in attributes:
                is_clock = _is_clock_format(attributes["Format"])
                (self._clock_styles.add if is_clock else self._clock_styles.discard)(self._style)

    def take_text(self, text: str) -> None:
        if self._pieces is not None:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        match tag.rpartition(":")[2]:
            case "Data" if not self._in_comment:
                self._value = self._typed(self._text())
            case "Cell":
                # As in the other workbooks, a formula that was never calculated must not pass for a blank.
                blank = "#FORMULA!" if "Formula" in self._cell else ""
                across, down = 1 + _count(self._cell, "MergeAcross"), 1 + _count(self._cell, "MergeDown")
                self.grid.put(blank if self._value is None else self._value, across, down)
            case "Row":
                self.grid.end_row()
                self.grid.line += _count(self._row, "Span")
            case "Comment":
                self._in_comment = False
            case "Visible":
                self._hidden = self._text().endswith("Hidden")
            case "Worksheet":
                self.grid.end_sheet(self._name, hidden=self._hidden)

    def _text(self) -> str:
        text, self._pieces = "".join(self._pieces or ()), None
        return text.strip()

    def _typed(self, text: str) -> Cell:
        """A value that is not of its stated type stays text, to be read or refused as such."""
        try:
            if self._type == "Number":
                return timedelta(days=float(text)) if self._is_clock() else float(text)
            if self._type == "DateTime":
                moment = datetime.fromisoformat(text)
                return (moment - _DAY_ZERO) % timedelta(days=1) if moment.year == 1899 else moment
        except (ValueError, OverflowError, TypeError):
            return text
        return text == "1" if self._type == "Boolean" else text

    def _is_clock(self) -> bool:
        style = self._cell.get("StyleID") or self._row.get("StyleID")
        if not style and self._clock_styles:
            styles = self._column_styles
            place = bisect_right(styles, self.grid.column + 1, key=lambda each: each[0].stop)
            style = next(
                (name for span, name in styles[place : place + 1] if self.grid.column + 1 in span), ""
            )
        return style in self._clock_styles


def _is_clock_format(code: str) -> bool:
    code = _QUOTED.sub("", code[:255]).lower()
    return code.endswith(" time") or (":" in code and not re.search("[dy]", code))


def _count(attributes: dict[str, str], name: str) -> int:
    if name not in attributes:
        return 0
    if not 0 <= (count := int(attributes[name])) <= _FURTHEST:
        raise ValueError
    return count


def _index(attributes: dict[str, str], following: int) -> int:
    """One that points back would overwrite a cell."""
    index = _count(attributes, "Index") or following
    if not following <= index <= _FURTHEST:
        raise ValueError
    return index
