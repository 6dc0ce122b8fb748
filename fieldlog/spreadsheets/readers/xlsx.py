"""Excel's xlsx and xlsm workbooks."""

import re
from datetime import datetime, time
from functools import lru_cache

from fieldlog.spreadsheets.readers.grids import SheetBuilder
from fieldlog.spreadsheets.readers.number_formats import BUILT_IN, Style, formatted
from fieldlog.spreadsheets.readers.packages import Package
from fieldlog.spreadsheets.readers.xml_events import Attributes, XmlReader, is_on
from fieldlog.spreadsheets.sheets import NOT_CALCULATED, Cell, ErrorCell, Sheet

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_MERGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})")


def read_xlsx(package: Package, main: str) -> list[Sheet]:
    book, styles, strings = _XlsxBook(), _Styles(), _Texts()
    book.read(package.xml(main))
    for reader, kind in ((styles, "styles"), (strings, "sharedStrings")):
        if (part := package.related(main, kind, f"xl/{kind}.xml")) in package:
            reader.read(package.xml(part))
    grid, relations = SheetBuilder(), package.relations(main)
    for name, key, is_hidden in book.sheets:
        # A module of macros is listed as a sheet with no part.
        if key and relations[key].kind == "worksheet":
            _Cells(grid, styles.styles, strings.texts, book.is_1904).read(package.xml(relations[key].part))
            grid.end_sheet(name, hidden=is_hidden)
    return grid.finish(awaits_calculation=book.awaits_calculation)


class _XlsxBook(XmlReader):
    def __init__(self) -> None:
        self.sheets: list[tuple[str, str, bool]] = []  # a name, the id of its part, and whether it is hidden
        self.is_1904 = self.awaits_calculation = False

    def begin(self, tag: str, attributes: Attributes) -> None:
        if tag == "sheet":
            key = next((value for name, value in attributes.items() if name.endswith(":id")), "")
            self.sheets.append((attributes["name"], key, attributes.get("state", "visible") != "visible"))
        elif tag == "workbookPr":
            self.is_1904 = self.is_1904 or is_on(attributes.get("date1904"))
        elif tag == "calcPr":
            self.awaits_calculation = is_on(attributes.get("fullCalcOnLoad"))


class _Styles(XmlReader):
    def __init__(self) -> None:
        self.styles: dict[int, Style] = {}
        self._codes, self._struck_fonts = dict(BUILT_IN), list[bool]()
        self._section = ""

    def begin(self, tag: str, attributes: Attributes) -> None:
        match self._section, tag:
            case _, "numFmts" | "fonts" | "cellXfs":
                self._section = tag
            case "numFmts", "numFmt":
                self._codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
            case "fonts", "font":
                self._struck_fonts.append(False)
            case "fonts", "strike":
                self._struck_fonts[-1] = is_on(attributes.get("val", "1"))
            case "cellXfs", "xf":
                font = int(attributes.get("fontId", 0))
                code = self._codes.get(int(attributes.get("numFmtId", 0)), "")
                self.styles[len(self.styles)] = Style(code, any(self._struck_fonts[font : font + 1]))

    def end(self, tag: str) -> None:
        if tag == self._section:
            self._section = ""


class _Texts(XmlReader):
    """Texts, each of which may be written as runs in several fonts, and whether any run is struck out."""

    def __init__(self) -> None:
        self.texts: list[tuple[str, bool]] = []
        self._runs: list[str] = []
        self._is_struck = self._is_phonetic = False

    def begin(self, tag: str, attributes: Attributes) -> None:
        if tag == "t" and not self._is_phonetic:
            self.text = []
        elif tag == "strike":
            self._is_struck = self._is_struck or is_on(attributes.get("val", "1"))
        elif tag == "rPh":
            self._is_phonetic = True
        elif tag in ("si", "is"):
            self._runs, self._is_struck = [], False

    def end(self, tag: str) -> None:
        if tag == "t":
            self._runs.append(self.taken_text())
        elif tag == "rPh":
            self._is_phonetic = False
        elif tag in ("si", "is"):
            self.texts.append((_unescaped("".join(self._runs)), self._is_struck))


class _Cells(_Texts):
    """One sheet. A text that is written in its cell, and not shared, arrives in `texts`."""

    def __init__(
        self, grid: SheetBuilder, styles: dict[int, Style], shared: list[tuple[str, bool]], is_1904: bool
    ) -> None:
        super().__init__()
        self._grid, self._styles, self._shared, self._is_1904 = grid, styles, shared, is_1904
        self._cell: Attributes = {}
        self._value, self._is_formula, self._is_row_hidden = "", False, False

    def begin(self, tag: str, attributes: Attributes) -> None:
        grid = self._grid
        if tag == "c":
            self._cell, self._value, self._is_formula = attributes, "", False
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                grid.column = _column(letters)
                if not grid.has_filled_row:  # the row itself may have no number
                    grid.line = int(place[len(letters) :] or grid.line)
        elif tag == "v":
            self.text = []
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            grid.line = int(attributes.get("r", grid.line))
            self._is_row_hidden = is_on(attributes.get("hidden")) or float(attributes.get("ht") or 1) == 0
        elif tag == "col" and is_on(attributes.get("hidden")):
            grid.hide_columns(int(attributes["min"]) - 1, int(attributes["max"]) - 1)
        elif tag == "mergeCell" and (cells := _MERGE.fullmatch(attributes.get("ref", ""))):
            grid.merge(int(cells[2]), _column(cells[1]), int(cells[3]))
        else:
            super().begin(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = self.taken_text()
        elif tag == "c":
            self._put_cell()
        elif tag == "row":
            self._grid.end_row(hidden=self._is_row_hidden)
        else:
            super().end(tag)

    def _put_cell(self) -> None:
        kind, value = self._cell.get("t", "n"), self._value
        code, is_struck = self._styles.get(int(self._cell.get("s") or 0), Style())
        cell: Cell
        if self.texts or (kind == "s" and value):
            cell, has_struck_run = self.texts.pop() if self.texts else self._shared[int(value)]
            is_struck = is_struck or has_struck_run
        elif not value:
            cell = NOT_CALCULATED if self._is_formula and kind != "str" else ""
        else:
            cell = _typed(value, kind)
        shown = formatted(cell, code, is_1904=self._is_1904) if isinstance(cell, float) else cell
        self._grid.put(shown, is_struck=is_struck)
        if self._is_formula and cell is not NOT_CALCULATED:
            self._grid.note_formula(self._grid.column - 1, stored=cell)


def _typed(value: str, kind: str) -> Cell:
    """A value that is not of its stated type stays text, to be read or refused as such."""
    try:
        match kind:
            case "n":
                return float(value)
            case "b":
                return is_on(value)
            case "e":
                return ErrorCell(value)
            case "d":
                plain = value.removesuffix("Z")
                return datetime.fromisoformat(plain) if "-" in plain else time.fromisoformat(plain)
    except ValueError:
        pass
    return _unescaped(value)


def _unescaped(text: str) -> str:
    """XML cannot hold control characters, so a carriage return is written as `_x000D_`."""
    if "_x" not in text:
        return text
    halves = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1
