"""Excel's binary workbook, xlsb: the parts of an xlsx, written as numbered records (Microsoft's MS-XLSB)."""

from collections.abc import Iterator
from struct import pack, unpack_from

from xlrd import error_text_from_code

from fieldlog.spreadsheets.readers.grids import LAST_COLUMN, SheetBuilder
from fieldlog.spreadsheets.readers.number_formats import BUILT_IN, Style, formatted
from fieldlog.spreadsheets.readers.packages import Package
from fieldlog.spreadsheets.sheets import Cell, ErrorCell, Sheet

_ROW, _BLANK, _PACKED_NUMBER, _ERROR, _BOOLEAN, _NUMBER, _TEXT, _SHARED_TEXT = range(8)
# The record of a formula, and that of a constant of the same type.
_FORMULAS = {8: _TEXT, 9: _NUMBER, 10: _BOOLEAN, 11: _ERROR}
# These are the records from _BLANK to _SHARED_TEXT without a column: each follows the cell before it.
_SHORT_CELLS = range(12, 19)
_SHARED_ITEM, _FONT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 43, 44, 47, 60, 62
_BOOK, _SHEET, _CALCULATION, _MERGE, _CELL_STYLES = 153, 156, 157, 176, 617


def read_xlsb(package: Package, main: str) -> list[Sheet]:
    styles, struck_fonts = _styles(package.content(package.related(main, "styles", "xl/styles.bin")))
    shared = package.content(package.related(main, "sharedStrings", "xl/sharedStrings.bin"))
    texts = [_rich_text(data, struck_fonts) for kind, data in _records(shared) if kind == _SHARED_ITEM]
    book = list(_records(package.content(main)))
    is_1904 = any(kind == _BOOK and data[0] & 1 for kind, data in book)
    grid, relations = SheetBuilder(), package.relations(main)
    for data in (data for kind, data in book if kind == _SHEET):
        key, end = _text(data, 8)
        if relations[key].kind == "worksheet":
            _read_sheet(
                b"".join(package.chunks(relations[key].part)), grid, styles, struck_fonts, texts, is_1904
            )
            grid.end_sheet(_text(data, end)[0], hidden=bool(data[0]))
    return grid.finish(awaits_calculation=any(kind == _CALCULATION and data[24] & 1 for kind, data in book))


def _read_sheet(
    content: bytes,
    grid: SheetBuilder,
    styles: dict[int, Style],
    struck_fonts: set[int],
    texts: list[tuple[str, bool]],
    is_1904: bool,
) -> None:
    is_hidden = False
    for kind, data in _records(content):
        if kind in _SHORT_CELLS:
            kind, data = kind - _SHORT_CELLS[0] + _BLANK, pack("<I", grid.column) + data
        if kind == _ROW:
            grid.end_row(hidden=is_hidden)
            grid.line, is_hidden = unpack_from("<I", data)[0] + 1, bool(data[11] & 0x10)
        elif kind == _COLUMNS and data[16] & 1:
            grid.hide_columns(*unpack_from("<II", data))
        elif kind == _MERGE:
            top, bottom, column = unpack_from("<III", data)
            grid.merge(top + 1, column, bottom + 1)
        elif kind <= max(_FORMULAS) or kind == _RICH_TEXT:
            grid.column, number = unpack_from("<II", data)
            if grid.column >= LAST_COLUMN:
                raise ValueError("a cell is past the last column")
            style = styles.get(number & 0xFFFFFF, Style())
            cell, has_struck_run = _value(_FORMULAS.get(kind, kind), data[8:], texts, struck_fonts)
            shown = formatted(cell, style.code, is_1904=is_1904) if isinstance(cell, float) else cell
            grid.put(shown, is_struck=style.is_struck or has_struck_run)
            if kind in _FORMULAS:
                grid.note_formula(grid.column - 1, stored=cell)
    grid.end_row(hidden=is_hidden)


def _value(
    kind: int, data: bytes, texts: list[tuple[str, bool]], struck_fonts: set[int]
) -> tuple[Cell, bool]:
    """Returns the value, and whether a run of its text is struck out."""
    if kind == _SHARED_TEXT:
        return texts[int.from_bytes(data[:4], "little")]
    if kind == _RICH_TEXT:
        return _rich_text(data, struck_fonts)
    if kind == _PACKED_NUMBER:
        # Thirty bits of a whole number or of a float, with a flag for each and one for hundredths.
        (bits,) = unpack_from("<i", data)
        number = float(bits >> 2) if bits & 2 else unpack_from("<d", pack("<4xi", bits & ~3))[0]
        return number / 100 if bits & 1 else number, False
    if kind == _NUMBER:
        return unpack_from("<d", data)[0], False
    if kind == _ERROR:
        return ErrorCell(error_text_from_code.get(data[0], "#N/A")), False
    return bool(data[0]) if kind == _BOOLEAN else _text(data, 0)[0] if kind == _TEXT else "", False


def _styles(content: bytes) -> tuple[dict[int, Style], set[int]]:
    """Returns the cells' styles, and the fonts that are struck out."""
    codes, struck_fonts, styles = dict(BUILT_IN), set[int](), dict[int, Style]()
    fonts, is_for_cells = 0, False
    for kind, data in _records(content):
        if kind == _FORMAT:
            codes[unpack_from("<H", data)[0]] = _text(data, 2)[0]
        elif kind == _FONT:
            struck_fonts |= {fonts} if data[2] & 8 else set()
            fonts += 1
        elif kind == _CELL_STYLES:
            is_for_cells = True
        elif kind == _STYLE and is_for_cells:
            code, font = unpack_from("<2xHH", data)
            styles[len(styles)] = Style(codes.get(code, ""), font in struck_fonts)
    return styles, struck_fonts


def _rich_text(data: bytes, struck_fonts: set[int]) -> tuple[str, bool]:
    text, end = _text(data, 1)
    runs = unpack_from("<I", data, end)[0] if data[0] & 1 else 0
    return text, any(unpack_from("<H", data, end + 6 + 4 * run)[0] in struck_fonts for run in range(runs))


def _text(data: bytes, start: int) -> tuple[str, int]:
    """Returns the text that starts here, and where it ends."""
    end = start + 4 + 2 * unpack_from("<I", data, start)[0]
    return data[start + 4 : end].decode("utf-16-le", "replace"), end


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    place = 0

    def number() -> int:
        """Seven bits to a byte, whose eighth says that another follows."""
        nonlocal place
        total = 0
        for shift in range(0, 28, 7):
            byte, place = content[place], place + 1
            total |= (byte & 0x7F) << shift
            if byte < 0x80:
                break
        return total

    while place < len(content):
        kind, size = number(), number()
        if (place := place + size) > len(content):
            raise ValueError("a record is cut short")
        yield kind, content[place - size : place]
