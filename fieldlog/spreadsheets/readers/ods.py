"""OpenDocument spreadsheets, as LibreOffice saves them. Each cell holds its value and the text that it shows."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.readers.grids import LAST_COLUMN, SheetBuilder
from fieldlog.spreadsheets.readers.number_formats import EPOCH, formatted, month_text, shown_number
from fieldlog.spreadsheets.readers.xml_events import Attributes, XmlReader
from fieldlog.spreadsheets.sheets import NOT_CALCULATED, Cell, ErrorCell, Sheet

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_DAY = timedelta(days=1)


class _Content(NamedTuple):
    column: int
    repeats: int
    down: int
    shown: Cell
    is_struck: bool
    result: Cell | None  # None unless the cell is a formula that has one


def read_ods(parts: Iterable[Iterable[bytes]]) -> list[Sheet]:
    """`parts` are the styles, if there are any, and then the content."""
    book = _OdsBook()
    for part in parts:
        book.read(part)
    return book.grid.finish()


class _OdsBook(XmlReader):
    def __init__(self) -> None:
        self.grid, self._epoch = SheetBuilder(), EPOCH
        self._style = ""
        self._struck_styles, self._hidden_styles = set[str](), set[str]()
        self._sheet: Attributes = {}
        self._row: Attributes = {}
        self._cell: Attributes = {}
        self._column_styles: list[str] = []
        self._cells: list[_Content] = []
        self._column, self._paragraphs, self._has_struck_run = 0, list[str](), False
        self._skipped_depth = 0  # inside a comment or a drawing, whose text is not the cell's

    def begin(self, tag: str, attributes: Attributes) -> None:
        if self._skipped_depth or tag in (
            "annotation",
            "frame",
            "custom-shape",
            "shapes",
            "tracked-changes",
            "dde-links",
        ):
            self._skipped_depth += 1
        elif tag in ("table-cell", "covered-table-cell"):
            self._cell, self._paragraphs, self._has_struck_run = attributes, [], False
            if "office:value-type" in attributes:
                # A tiny file can repeat a filled cell over a vast rectangle.
                last_line = self.grid.line + _count(self._row, "rows-repeated") - 1
                self.grid.check_room(last_line, self._column + _count(attributes, "columns-repeated"))
        elif tag == "p":
            self.text = []
        elif tag in ("s", "tab", "line-break") and self.text is not None:
            spaces = " " * min(int(attributes.get("text:c", 1)), limits.MAX_CELL_LENGTH)
            self.text.append({"s": spaces, "tab": "\t", "line-break": "\n"}[tag])
        elif tag == "span":
            self._has_struck_run |= attributes.get("text:style-name") in self._struck_styles
        elif tag == "table-row":
            self._row, self._cells, self._column = attributes, [], 0
        else:
            self._begin_setting(tag, attributes)

    def _begin_setting(self, tag: str, attributes: Attributes) -> None:
        match tag:
            case "table":
                self._sheet, self._column_styles = attributes, []
            case "table-column":
                first = len(self._column_styles)
                count = min(_count(attributes, "columns-repeated"), LAST_COLUMN - first)
                self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
                if _is_hidden(attributes):
                    self.grid.hide_columns(first, first + count - 1)
            case "style" | "default-style":
                self._style = attributes.get("style:name", "")
                if attributes.get("style:parent-style-name") in self._struck_styles:
                    self._struck_styles.add(self._style)
            case "text-properties" if self._style:
                lines = {attributes.get(f"style:text-line-through-{name}") for name in ("style", "type")}
                if "none" in lines:
                    self._struck_styles.discard(self._style)
                elif any(lines):
                    self._struck_styles.add(self._style)
            case "table-properties" if attributes.get("table:display") == "false":
                self._hidden_styles.add(self._style)
            case "null-date":
                self._epoch = datetime.fromisoformat(attributes.get("table:date-value", EPOCH.isoformat()))

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif tag == "p":
            self._paragraphs.append(self.taken_text())
        elif tag in ("table-cell", "covered-table-cell"):
            self._end_cell()
        elif tag == "table-row":
            self._end_row()
        elif tag == "table":
            is_hidden = self._sheet.get("table:style-name") in self._hidden_styles
            self.grid.end_sheet(self._sheet.get("table:name") or "ods", hidden=is_hidden)
        elif tag == "style":
            self._style = ""

    def _end_cell(self) -> None:
        cell, repeats = self._cell, _count(self._cell, "columns-repeated")
        stored, shown = self._values("\n".join(self._paragraphs).strip())
        is_formula = "table:formula" in cell
        if is_formula and not self._paragraphs and "office:value-type" not in cell:
            shown, is_formula = NOT_CALCULATED, False
        if shown != "" or (is_formula and stored != ""):
            style = (
                cell.get("table:style-name")
                or self._row.get("table:default-cell-style-name")
                or "".join(self._column_styles[self._column : self._column + 1])
            )
            is_struck = self._has_struck_run or style in self._struck_styles
            down = _count(cell, "rows-spanned")
            self._cells.append(
                _Content(self._column, repeats, down, shown, is_struck, stored if is_formula else None)
            )
        self._column += repeats

    def _end_row(self) -> None:
        grid, repeats = self.grid, _count(self._row, "rows-repeated")
        if not self._cells:
            grid.line += repeats
            return
        grid.check_room(grid.line + repeats - 1, self._cells[-1].column + self._cells[-1].repeats)
        for _repeat in range(repeats):
            for cell in self._cells:
                grid.column = cell.column
                grid.merge(grid.line, cell.column, grid.line + cell.down - 1)
                for column in range(cell.column, cell.column + cell.repeats):
                    grid.put(cell.shown, is_struck=cell.is_struck)
                    if cell.result is not None:
                        grid.note_formula(column, stored=cell.result)
            grid.end_row(hidden=_is_hidden(self._row))

    def _values(self, text: str) -> tuple[Cell, Cell]:
        """Returns the cell as it is stored, with dates and times as numbers of days, and as it is read."""
        cell = self._cell
        kind = "error" if cell.get("calcext:value-type") == "error" else cell.get("office:value-type")
        if kind == "error" or ("table:formula" in cell and re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", text)):
            return text, ErrorCell(text or "#N/A")
        if kind in ("float", "percentage", "currency"):
            number = float(cell["office:value"])
            is_hidden_zero = number == 0 and self._paragraphs and not any(map(str.isdigit, text))
            shown = text if any(map(str.isdigit, text)) else ""
            return number, "" if is_hidden_zero else shown_number(
                number, shown, is_1904=self._epoch.year == 1904
            )
        if kind == "time" and (parts := _DURATION.fullmatch(cell["office:time-value"])):
            days = sum(
                float(part or 0) / size
                for part, size in zip(parts.groups()[1:], (1, 24, 1440, 86400), strict=True)
            )
            days *= -1 if parts[1] else 1
            return days, formatted(days, "h:mm", is_1904=self._epoch.year == 1904)
        if kind == "date":
            return self._dates(cell["office:date-value"], text)
        if kind == "boolean":
            return (is_true := cell.get("office:boolean-value") == "true"), is_true
        text = text or cell.get("office:string-value", "")
        return text, text

    def _dates(self, value: str, text: str) -> tuple[Cell, Cell]:
        try:
            moment = datetime.fromisoformat(value).replace(tzinfo=None)
        except ValueError:
            return value, ErrorCell("#####")
        days = (moment - self._epoch) / _DAY
        words = [word for word in re.findall(r"\w+", text) if word not in ("г", "р")]
        if (
            moment.day == 1
            and days.is_integer()
            and len(words) == 2
            and f"{moment:%y}" in (word[-2:] for word in words)
        ):
            return days, month_text(moment.date())
        return days, formatted(days, "yyyy-mm-dd h:mm") if days < 60 else formatted(
            (moment - EPOCH) / _DAY, "yyyy-mm-dd h:mm" if ":" in text else "yyyy-mm-dd"
        )


def _count(attributes: Attributes, what: str) -> int:
    return max(1, int(attributes.get(f"table:number-{what}", 1)))


def _is_hidden(attributes: Attributes) -> bool:
    return attributes.get("table:visibility", "visible") != "visible"
