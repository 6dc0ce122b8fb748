"""xlsx, xls and ods.

calamine gives an error cell, or a formula that was never calculated, as an empty cell: a repair
time would vanish without a word. Such cells are therefore turned into text before it reads them.
"""

import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from datetime import timedelta
from io import BytesIO

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.readers.merged_cells import Merges, Range
from fieldlog.spreadsheets.sheets import Cell, Row, Sheet

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"

_CHUNK = 2**22
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')
_ROW = re.compile(rb'<row r="(\d{1,9})"')
_PAST_Z = re.compile(rb'<c r="[A-Z]{2}')
_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?: s="\d+")?(?: t="n")?><f[^<>]*+(?:(?<=/)>|>[^<]*+</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'office:string-value="" calcext:value-type="error"')
_ODS_PART = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)( [^<>]*|/?)>")
_ODS_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')
_ODS_SPAN = re.compile(rb'number-rows-spanned="(\d{1,9})"')
# calamine leaves an ods time cell of 24 hours or more as this text.
_ODS_DURATION = re.compile(r"PT(\d{1,7})H(\d\d)M(\d\d(?:\.\d+)?)S")
# In xls, a formula's result and a constant. Both become TRUE, which no column of times or numbers takes.
_XLS_FORMULA_ERROR = re.compile(rb"(\x06\x00.{8})\x02\x00[\0\7\x0f\x17\x1d\x24\x2a]\0\0\0\xff\xff", re.DOTALL)
_XLS_ERROR = re.compile(rb"(\x05\x02\x08\x00.{6})[\0\7\x0f\x17\x1d\x24\x2a]\x01", re.DOTALL)


def read_workbook(content: bytes) -> tuple[list[Sheet], str]:
    """The sheets, and the name of the format."""
    try:
        is_zip = content.startswith(ZIP_MARK)
        ods_merges = _survey_ods(content) if is_zip else {}
        content, format_name = _checked_zip(content) if is_zip else _checked_xls(content)
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        return list(_sheets(book, format_name, ods_merges)), format_name
    except PasswordError:
        raise UserError(_("The workbook has a password. Save a copy without one.")) from None
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
    ) as error:
        if "limit exceeded" in str(error):
            limits.check_extent(0, limits.MAX_CELLS + 1)
        raise _unreadable() from None
    except BaseException as error:
        # A panic in calamine's Rust is not an Exception, and its class cannot be imported.
        if type(error).__name__ == "PanicException":
            raise _unreadable() from None
        raise


def _unreadable() -> UserError:
    return UserError(
        _("The file is damaged, or is not a workbook. Open it in a spreadsheet and save it as xlsx or CSV.")
    )


def _sheets(
    book: CalamineWorkbook, format_name: str, ods_merges: Mapping[int, list[Range]]
) -> Iterator[Sheet]:
    all_rows = all_cells = 0
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        rows, lines = list[Row](), []
        if sheet.start and sheet.end:
            all_cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
            limits.check_extent(0, all_cells)
            # The rows begin at the top of the sheet, but at its first filled column.
            margin: list[Cell] = [""] * sheet.start[1]
            merges = Merges(sheet.merged_cell_ranges or ods_merges.get(index, ()))
            for line, cells in enumerate(sheet.iter_rows(), 1):
                row = margin + [cell.strip() if isinstance(cell, str) else cell for cell in cells]
                if row.count("") == len(row):
                    continue
                if any(isinstance(cell, str) and len(cell) > limits.MAX_CELL_LENGTH for cell in row):
                    raise limits.long_cell(line)
                if format_name == "ods":
                    row = list(map(_ods_cell, row))
                merges.fill(line, row)
                rows.append(row)
                lines.append(line)
                limits.check_extent(all_rows + len(rows), 0)
        all_rows += len(rows)
        yield Sheet(about.name, rows, lines, about.visible != SheetVisibleEnum.Visible)


def _ods_cell(cell: Cell) -> Cell:
    if isinstance(cell, str) and (found := _ODS_DURATION.fullmatch(cell)):
        return timedelta(hours=int(found[1]), minutes=int(found[2]), seconds=float(found[3]))
    return cell


def _checked_xls(content: bytes) -> tuple[bytes, str]:
    content = _XLS_FORMULA_ERROR.sub(lambda found: found[1] + b"\1\0\1\0\0\0\xff\xff", content)
    return _XLS_ERROR.sub(lambda found: found[1] + b"\1\0", content), "xls"


def _opened_zip(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        message = _("The workbook unpacks to more than the limit of {megabytes} MB. Save the table as CSV.")
        raise limits.TooLarge(message.format(megabytes=limits.MAX_UNPACKED_BYTES // 2**20))
    return archive


def _checked_zip(content: bytes) -> tuple[bytes, str]:
    archive = _opened_zip(content)
    names = archive.namelist()
    # Every part is read through, because a part that is larger than it claims then fails its checksum.
    faulty = {name for name in names if _inspect(archive, name)}
    if faulty:
        copy = BytesIO()
        with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as mended:
            for name in dict.fromkeys(names):
                with mended.open(name, "w") as part:
                    for chunk in _chunks(archive, name):
                        part.write(_errors_as_text(chunk) if name in faulty else chunk)
        content = copy.getvalue()
    return content, "ods" if "content.xml" in names else "xlsx"


def _inspect(archive: zipfile.ZipFile, name: str) -> bool:
    """Whether the part has error cells. Refuses a sheet whose rectangle would not fit in memory."""
    has_cells = name == "content.xml" or ("worksheets/" in name and name.endswith(".xml"))
    faulty, width, height, filled_rows = False, 0, 0, 0
    for chunk in _chunks(archive, name):
        if not has_cells:
            continue
        faulty = faulty or _errors_as_text(chunk) != chunk
        last_line = max(map(int, _ROW.findall(chunk)), default=limits.MAX_ROWS)
        # Columns A to Z of the allowed rows fit, so most sheets need no look at each cell.
        if last_line < limits.MAX_ROWS and width <= 26 and not _PAST_Z.search(chunk):
            filled_rows += chunk.count(b"</c></row>")
        elif places := _FILLED_CELL.findall(chunk):
            letters, lines = map(set, zip(*places, strict=True))
            width = max(width, *map(_column_number, letters))
            height = max(height, *map(int, lines))
            filled_rows += len(lines)
            limits.check_extent(filled_rows - 1, width * height)
    return faulty


def _survey_ods(content: bytes) -> dict[int, list[Range]]:
    """Each sheet's merged cells, which calamine does not give for ods.

    Also refuses a vast rectangle, which a tiny file can hold because ods counts repeated rows and cells.
    """
    archive = _opened_zip(content)
    merges: dict[int, list[Range]] = {}
    if "content.xml" not in archive.namelist():
        return merges
    sheet, row, column, width = -1, 0, 0, 0
    for chunk in _chunks(archive, "content.xml"):
        for part, attributes in _ODS_PART.findall(chunk):
            repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
            if part == b"-cell":
                if span := _ODS_SPAN.search(attributes):
                    merges.setdefault(sheet, []).append(((row - 1, column), (row - 2 + int(span[1]), column)))
                column += repeats
                if b"value-type" in attributes:
                    width = max(width, column)
                    if row * width > limits.MAX_CELLS:
                        limits.check_extent(0, row * width)
            elif part:
                row, column = row + repeats, 0
            else:
                sheet, row, width = sheet + 1, 0, 0
    return merges


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Cut after a row where there is one, so that no cell is split."""
    rest = b""
    with archive.open(name) as part:
        while block := part.read(_CHUNK):
            block = rest + block
            end = block.rfind(b"row>") + 4 if b"row>" in block else len(block)
            rest = block[end:]
            yield block[:end]
    yield rest


def _errors_as_text(xml: bytes) -> bytes:
    if b"<f" in xml:
        xml = _UNCALCULATED.sub(rb'<c \1 t="str"><v>#FORMULA!</v></c>', xml)
    if b' t="e"' in xml:
        xml = re.sub(rb'(<(?:\w+:)?c [^<>]*)t="e"', rb'\1t="str"', xml)
    return _ODS_ERROR.sub(b"", xml)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
