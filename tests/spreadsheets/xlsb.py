"""Rewrites an xlsx workbook as xlsb, which no free program writes. calamine reads the result, as a check."""

import io
import warnings
import zipfile
from struct import pack

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.utils.datetime import MAC_EPOCH

_RELATIONS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>'
)
_RELATION = '<Relationship Id="{}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}" Target="{}"/>'
_ERRORS = {"#N/A": 0x2A, "#DIV/0!": 0x07}


def as_xlsb(content):
    with warnings.catch_warnings(action="ignore"):  # of a number too large for its format
        formulas = openpyxl.load_workbook(io.BytesIO(content))
    book = openpyxl.load_workbook(io.BytesIO(_without_formats(content)), data_only=True, rich_text=True)
    styles, texts, parts = {("General", False): 0}, [], {}
    for number, sheet in enumerate(book, 1):
        parts[f"xl/worksheets/sheet{number}.bin"] = _sheet(sheet, formulas[sheet.title], styles, texts)
    sheets = [
        _record(156, pack("<II", 0, number) + _text(f"rId{number}") + _text(sheet.title))
        for number, sheet in enumerate(book, 1)
    ]
    settings = _record(153, pack("<II", book.epoch == MAC_EPOCH, 0) + _text(""))
    calculation = _record(157, pack("<IIIdIH", 0, 1, 100, 0.001, 1, 0))
    parts["xl/workbook.bin"] = _block(131, settings + _block(143, b"".join(sheets)) + calculation)
    parts["xl/sharedStrings.bin"] = _block(159, b"".join(texts), pack("<II", len(texts), len(texts)))
    count = pack("<I", len(styles))
    codes = (_record(44, pack("<H", 164 + place) + _text(code)) for (code, _struck), place in styles.items())
    fonts = (_record(43, pack("<HHH15x", 220, flags, 400) + _text("Arial")) for flags in (0, 8))
    cells = (
        _record(47, pack("<HHH10x", 0, 164 + place, struck)) for (_code, struck), place in styles.items()
    )
    parts["xl/styles.bin"] = _block(
        278,
        _block(615, b"".join(codes), count)
        + _block(611, b"".join(fonts), pack("<I", 2))
        + _block(617, b"".join(cells), count),
    )
    parts["_rels/.rels"] = _RELATIONS.format(_RELATION.format("rId1", "officeDocument", "xl/workbook.bin"))
    parts["xl/_rels/workbook.bin.rels"] = _RELATIONS.format(
        "".join(
            _RELATION.format(f"rId{n}", "worksheet", f"worksheets/sheet{n}.bin")
            for n in range(1, len(sheets) + 1)
        )
    )
    return _zipped(parts)


def _sheet(sheet, with_formulas, styles, texts):
    rows = b""
    for row in sheet:
        is_hidden = sheet.row_dimensions[row[0].row].hidden
        rows += _record(0, pack("<IIHBBBI", row[0].row - 1, 0, 300, 0, 0x10 * is_hidden, 0, 0))
        for cell in (cell for cell in row if cell.value is not None):
            source, value = with_formulas[cell.coordinate], cell.value
            style = styles.setdefault((source.number_format, bool(source.font.strike)), len(styles))
            place, formula = pack("<II", cell.column - 1, style), bytes(10) * (source.data_type == "f")
            if cell.data_type == "e":
                rows += _record(11, place + bytes([_ERRORS[value]]) + formula)
            elif isinstance(value, CellRichText):
                texts.append(_record(19, b"\1" + _text(str(value)) + pack("<IHH", 1, 0, 1)))
                rows += _record(7, place + pack("<I", len(texts) - 1))
            elif isinstance(value, str):
                rows += _record(6, place + _text(value))
            elif isinstance(value, int) and abs(value) < 2**29 and not formula:
                rows += _record(2, place + pack("<i", value << 2 | 2))
            else:
                rows += _record(9 if formula else 5, place + pack("<d", value) + formula)
    hidden = (each for each in sheet.column_dimensions.values() if each.hidden)
    columns = b"".join(_record(60, pack("<IIIIH", each.min - 1, each.max - 1, 0, 0, 1)) for each in hidden)
    extent = _record(148, pack("<IIII", 0, sheet.max_row - 1, 0, sheet.max_column - 1))
    return _block(129, extent + _block(390, columns) + _block(145, rows))


def _without_formats(content):
    """So that openpyxl gives each date as the number that it is."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/styles.xml"] = parts["xl/styles.xml"].replace(
        b"<xf numFmtId=", b'<xf numFmtId="0" pivotButton='
    )
    return _zipped(parts)


def _zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return file.getvalue()


def _block(kind, inside, head=b""):
    return _record(kind, head) + inside + _record(kind + 1, b"")


def _record(kind, data):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    return number(kind) + number(len(data)) + data


def _text(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")
