"""Tells a workbook's format from its content, and reads it.

The readers give what a sheet shows: they apply number formats, tell formulas from typed values, and note
what is hidden or struck out. Libraries that give only the stored values would lose all that.
"""

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets.readers.ods import read_ods
from fieldlog.spreadsheets.readers.packages import Package
from fieldlog.spreadsheets.readers.xlsx import read_xlsx
from fieldlog.spreadsheets.sheets import Source

_ZIP = b"PK\x03\x04"
# A compound file, and the bare records of Excel 2 to 95.
_XLS = (
    b"\xd0\xcf\x11\xe0",
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)
# An xlsx or xlsb with a password is a compound file with a stream of this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, *_XLS))


def read_workbook(content: bytes, name: str, encoding: str | None) -> Source:
    try:
        return (
            _read_package(Package(content), name)
            if content.startswith(_ZIP)
            else _read_xls(content, name, encoding)
        )
    except UserError:
        raise
    # A damaged file can fail in any way inside zipfile or xlrd.
    except Exception as error:
        if "encrypted" in str(error) or _ENCRYPTED in content:
            raise _has_password() from None
        message = _(
            "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it as xlsx or CSV."
        )
        raise UserError(message) from None


def _read_package(package: Package, name: str) -> Source:
    if "content.xml" in package:
        if b"encryption-data" in package.content("META-INF/manifest.xml"):
            raise _has_password()
        parts = (package.xml(part) for part in ("styles.xml", "content.xml") if part in package)
        return Source(name, "ods", read_ods(parts))
    if "encrypted-package" in package:
        raise _has_password()
    main = package.related("", "officeDocument", "xl/workbook.xml")
    if main.endswith(".bin"):
        from fieldlog.spreadsheets.readers.xlsb import read_xlsb

        return Source(name, "xlsb", read_xlsb(package, main))
    if not (sheets := read_xlsx(package, main)):
        raise ValueError("a document of another kind")
    return Source(name, "xlsx", sheets)


def _read_xls(content: bytes, name: str, encoding: str | None) -> Source:
    from fieldlog.spreadsheets.readers.xls import read_xls

    return Source(name, "xls", *read_xls(content, encoding))


def _has_password() -> UserError:
    return UserError(_("The workbook has a password. Save a copy without one."))
