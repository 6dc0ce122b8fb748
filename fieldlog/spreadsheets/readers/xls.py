"""The xls workbooks of Excel 2003 and earlier, read by xlrd."""

from collections.abc import Callable, Iterator
from io import StringIO
from struct import unpack_from
from typing import Any

import xlrd
from xlrd import compdoc

from fieldlog.spreadsheets.readers.decoding import decode
from fieldlog.spreadsheets.readers.grids import SheetBuilder
from fieldlog.spreadsheets.readers.number_formats import BUILT_IN, Style, formatted
from fieldlog.spreadsheets.sheets import Cell, ErrorCell, Sheet
from fieldlog.spreadsheets.words import is_known_word

_EXCEL_95, _EXCEL_97 = 50, 80
_FORMULA, _END, _SHEET = 0x06, 0x0A, 0x85


def read_xls(content: bytes, encoding: str | None) -> tuple[list[Sheet], str]:
    """Returns the sheets, and the code page of a workbook that is too old to hold Unicode."""
    _refuse_endless_stream(content)
    # Latin-1 keeps an old workbook's bytes as they are, until its code page has been worked out.
    book = xlrd.open_workbook(
        file_contents=content,
        logfile=StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        encoding_override="latin-1",
        ignore_workbook_corruption=True,  # 1C writes files that fail this check and are whole
    )
    formulas, sheets = _formulas(book), book.sheets()
    code_page = _code_page(book, sheets, encoding) if book.biff_version < _EXCEL_97 else ""

    def text(stored: str) -> str:
        return stored.encode("latin-1").decode(code_page, "replace") if code_page else stored

    styles = [
        Style(text(_code(book, style.format_key)), _is_struck(book, style.font_index))
        for style in book.xf_list
    ]
    grid = SheetBuilder()
    for number, sheet in enumerate(sheets):
        _read_sheet(sheet, grid, styles, formulas.get(number, set()), text)
        grid.end_sheet(text(sheet.name), hidden=bool(sheet.visibility))
    return grid.finish(), code_page


def _refuse_endless_stream(content: bytes) -> None:
    """A small workbook is a chain of short sectors. If damage has made it a ring, xlrd follows it for ever."""
    if not content.startswith(compdoc.SIGNATURE):
        return
    file = compdoc.CompDoc(content, logfile=StringIO(), ignore_workbook_corruption=True)
    for stream in file.dirlist:
        if stream.name.lower() in ("workbook", "book") and stream.tot_size < file.min_size_std_stream:
            sector, seen = stream.first_SID, set[int]()
            while 0 <= sector < len(file.SSAT):
                if sector in seen:
                    raise ValueError("the sectors form a ring")
                seen.add(sector)
                sector = file.SSAT[sector]


def _read_sheet(
    sheet: Any,
    grid: SheetBuilder,
    styles: list[Style],
    formulas: set[tuple[int, int]],
    text: Callable[[str], str],
) -> None:
    book = sheet.book
    for row in range(sheet.nrows):
        for column, stored in enumerate(sheet.row(row)):
            style = styles[stored.xf_index] if stored.xf_index < len(styles) else Style()
            runs = sheet.rich_text_runlist_map.get((row, column), ())
            cell = _value(stored, text)
            grid.put(
                formatted(cell, style.code, is_1904=bool(book.datemode)) if isinstance(cell, float) else cell,
                is_struck=style.is_struck or any(_is_struck(book, font) for _start, font in runs),
            )
            if (row, column) in formulas:
                # Programs that write xls store an empty text for a formula that they cannot calculate.
                grid.note_formula(column, stored=None if cell == "" else cell)
        grid.end_row(hidden=row in sheet.rowinfo_map and bool(sheet.rowinfo_map[row].hidden))
    grid.hidden_columns.update(column for column, about in sheet.colinfo_map.items() if about.hidden)
    for top, below, column, _right in sheet.merged_cells:
        grid.merge(top + 1, column, below)


def _value(stored: Any, text: Callable[[str], str]) -> Cell:
    match stored.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return float(stored.value)
        case xlrd.XL_CELL_BOOLEAN:
            return bool(stored.value)
        case xlrd.XL_CELL_ERROR:
            return ErrorCell(xlrd.error_text_from_code.get(stored.value, "#N/A"))
    return text(stored.value)


def _code(book: Any, key: int) -> str:
    stored = book.format_map[key].format_str if key in book.format_map else ""
    return str(stored or BUILT_IN.get(key, ""))


def _is_struck(book: Any, font: int) -> bool:
    return font < len(book.font_list) and bool(book.font_list[font].struck_out)


def _code_page(book: Any, sheets: list[Any], chosen: str | None) -> str:
    texts = (value for sheet in sheets for row in range(sheet.nrows) for value in sheet.row_values(row))
    content = "\n".join(text for text in texts if isinstance(text, str)).encode("latin-1")
    # Writers state Western Europe's code page, or Unicode, whatever they hold.
    stated = f"cp{book.codepage}" if book.codepage in (866, 1250, 1251, *range(1253, 1259)) else None
    return decode(content, chosen or stated, is_known_word).encoding


def _formulas(book: Any) -> dict[int, set[tuple[int, int]]]:
    """Returns the row and column of each formula, by sheet. xlrd gives their results as if they were typed."""
    if book.biff_version < _EXCEL_95:
        return {}

    def records(start: int) -> Iterator[tuple[int, int]]:
        place = book.base + start
        while (head := unpack_from("<HH", book.mem, place))[0] != _END:
            yield head[0], place + 4
            place += 4 + head[1]

    sheets = [unpack_from("<IxB", book.mem, place) for kind, place in records(0) if kind == _SHEET]
    starts = [start for start, sheet_type in sheets if sheet_type == 0]
    return {
        number: {unpack_from("<HH", book.mem, place) for kind, place in records(start) if kind == _FORMULA}
        for number, start in enumerate(starts)
    }
