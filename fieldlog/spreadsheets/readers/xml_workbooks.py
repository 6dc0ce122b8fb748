"""Excel 2003's XML spreadsheet, which accounting systems save under the name .xls."""

import re
from bisect import bisect_right
from datetime import datetime, timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.readers.grids import SheetBuilder
from fieldlog.spreadsheets.readers.number_formats import EPOCH, Style, formatted
from fieldlog.spreadsheets.readers.xml_events import Attributes, XmlReader, is_on
from fieldlog.spreadsheets.sheets import NOT_CALCULATED, Cell, ErrorCell, Sheet

# An HTML page that Excel saved names other namespaces of this family.
MARK = re.compile(r"<(?:\w+:)?Workbook\b[^<>]*urn:schemas-microsoft-com:office:spreadsheet")

_CHUNK = 2**20
_FURTHEST = 2**20  # Excel's last row
_NAMED_FORMATS = {
    **{f"{length} Date": "yyyy-mm-dd" for length in ("General", "Long", "Medium", "Short")},
    **{f"{length} Time": "h:mm" for length in ("Long", "Medium", "Short")},
    **dict.fromkeys(("Fixed", "Standard", "Currency", "Euro Currency"), "0.00"),
    **dict.fromkeys(("General Number", "Scientific", "Yes/No", "True/False", "On/Off"), ""),
    "Percent": "0.00%",
}


def read_xml_workbook(text: str) -> list[Sheet]:
    book = _XmlBook()
    try:
        book.read(text[start : start + _CHUNK] for start in range(text.index("<"), len(text), _CHUNK))
    except (ValueError, OverflowError):
        message = _(
            "The file's XML is damaged at line {line}. Export it again, or open it in a spreadsheet and save it as xlsx."
        )
        raise UserError(message.format(line=book.line)) from None
    return book.grid.finish()


class _XmlBook(XmlReader):
    def __init__(self) -> None:
        self.grid = SheetBuilder()
        self._name, self._hidden, self._is_1904 = "", False, False
        self._style, self._styles = "", dict[str, Style]()
        self._column_styles: list[tuple[range, str]] = []
        self._row: Attributes = {}
        self._cell: Attributes = {}
        self._value: str | None = None
        self._type, self._in_comment, self._has_struck_run = "", False, False

    def begin(self, tag: str, attributes: Attributes) -> None:
        attributes = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        match tag:
            case "Cell":
                self._cell, self._value, self._has_struck_run = attributes, None, False
                self.grid.column = _index(attributes, self.grid.column + 1) - 1
            case "Data" if not self._in_comment:
                self._type, self.text = attributes.get("Type", ""), []
            case "S" if not self._in_comment:
                self._has_struck_run = True
            case "Row":
                self._row, self.grid.line = attributes, _index(attributes, self.grid.line)
            case "Comment":
                self._in_comment = True
            case "Visible":
                self.text = []
            case "Date1904":
                self._is_1904 = True
            case "Worksheet":
                self._name = attributes.get("Name") or "XML"
                self._hidden, self._column_styles = False, []
            case "Column":
                first = _index(attributes, self._column_styles[-1][0].stop if self._column_styles else 1)
                columns = range(first, first + 1 + _count(attributes, "Span"))
                self._column_styles.append((columns, attributes.get("StyleID", "")))
                if is_on(attributes.get("Hidden")):
                    self.grid.hide_columns(first - 1, columns[-1] - 1)
            case "Style":
                self._style = attributes.get("ID", "")
                self._styles[self._style] = self._styles.get(attributes.get("Parent", ""), Style())
            case "NumberFormat" if self._style and "Format" in attributes:
                code = _NAMED_FORMATS.get(attributes["Format"], attributes["Format"])
                self._styles[self._style] = self._styles[self._style]._replace(code=code)
            case "Font" if self._style and "StrikeThrough" in attributes:
                is_struck = is_on(attributes["StrikeThrough"])
                self._styles[self._style] = self._styles[self._style]._replace(is_struck=is_struck)

    def end(self, tag: str) -> None:
        match tag:
            case "Data" if not self._in_comment:
                self._value = self.taken_text().strip()
            case "Cell":
                self._put_cell()
            case "Row":
                self.grid.end_row(hidden=is_on(self._row.get("Hidden")))
                self.grid.line += _count(self._row, "Span")
            case "Comment":
                self._in_comment = False
            case "Style":
                self._style = ""
            case "Visible":
                self._hidden = self.taken_text().strip().endswith("Hidden")
            case "Worksheet":
                self.grid.end_sheet(self._name, hidden=self._hidden)

    def _put_cell(self) -> None:
        style, column, is_formula = self._cell_style(), self.grid.column, "Formula" in self._cell
        stored, shown = self._values(self._value or "", style.code)
        if self._value is None:
            shown, is_formula = NOT_CALCULATED if is_formula else "", False
        across, down = 1 + _count(self._cell, "MergeAcross"), 1 + _count(self._cell, "MergeDown")
        self.grid.put(shown, across, down, is_struck=style.is_struck or self._has_struck_run)
        if is_formula:
            self.grid.note_formula(column, stored=stored)

    def _values(self, text: str, code: str) -> tuple[Cell, Cell]:
        """Returns the cell as it is stored and as it is read. A value that is not of its stated type stays text."""
        try:
            if self._type == "Number":
                return float(text), formatted(float(text), code, is_1904=self._is_1904)
            if self._type == "DateTime":
                days = (datetime.fromisoformat(text) - EPOCH) / timedelta(days=1)
                # A time with no date is written on 30 or 31 December 1899, and a long one on the days after.
                days = days % 1 if days < 2 else days - 1 if days < 61 else days
                shown = formatted(days, code)
                return days, formatted(days, "h:mm") if isinstance(shown, float) else shown
        except (ValueError, OverflowError, TypeError):
            return text, text
        return text, text == "1" if self._type == "Boolean" else ErrorCell(
            text
        ) if self._type == "Error" else text

    def _cell_style(self) -> Style:
        name = self._cell.get("StyleID") or self._row.get("StyleID")
        if not name:
            styles, column = self._column_styles, self.grid.column + 1
            place = bisect_right(styles, column, key=lambda each: each[0].stop)
            name = next((name for span, name in styles[place : place + 1] if column in span), "")
        return self._styles.get(name, Style())


def _count(attributes: Attributes, name: str) -> int:
    if not 0 <= (count := int(attributes.get(name, 0))) <= _FURTHEST:
        raise ValueError(name)
    return count


def _index(attributes: Attributes, following: int) -> int:
    """Refuses an index that points back, since it would overwrite a cell."""
    index = _count(attributes, "Index") or following
    if not following <= index <= _FURTHEST:
        raise ValueError("Index")
    return index
