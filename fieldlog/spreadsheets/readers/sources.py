"""Opens a file as sheets. Its format is told from its content, not from its name."""

import re
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path

from fieldlog.errors import UserError
from fieldlog.files import read_bytes
from fieldlog.i18n import _
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.importer.headers import known_headers, named_headers
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.readers import xml_workbooks
from fieldlog.spreadsheets.readers.decoding import UnknownEncoding, decode
from fieldlog.spreadsheets.readers.delimited import read_text
from fieldlog.spreadsheets.readers.web_pages import read_web_page
from fieldlog.spreadsheets.readers.workbooks import is_workbook, read_workbook
from fieldlog.spreadsheets.sheets import Source, cell_text
from fieldlog.spreadsheets.words import is_known_word
from fieldlog.text.names import one_line

_OTHER_DOCUMENT = re.compile(rb"\s*(%PDF|\{\\rtf|MIME-Version:)")
_MARKUP = re.compile(r"\s*<[?!a-zA-Z]")
_DECLARED = re.compile(rb"""\s*<.*?(?:charset|encoding) ?= ?["']?([\w-]{3,20})""", re.IGNORECASE | re.DOTALL)
_HEAD = 4096


def file_name(path: Path) -> str:
    return one_line(path.name)


def read_source(path: Path, options: Options) -> Source:
    return source_of(read_bytes(path, limits.MAX_FILE_BYTES), file_name(path), options)


def loader(path: Path) -> Callable[[Options], Source]:
    """Returns `read_source` for this file. It reads again only if the file, its encoding or its separator changed."""

    @lru_cache(maxsize=1)
    def read(
        encoding: str | None, separator: str | None, named: tuple[tuple[str, str], ...], _version: object
    ) -> Source:
        return read_source(path, Options(encoding=encoding, separator=separator, mapping=named))

    def load(options: Options) -> Source:
        try:
            version = path.stat().st_mtime_ns, path.stat().st_size
        except (OSError, ValueError):
            version = 0, 0  # reading it says why
        # Mapped headers help to find a text file's separator.
        named = tuple(pair for pair in options.mapping if not pair[1].startswith("#"))
        return read(options.encoding, options.separator, named, version)

    return load


def source_of(content: bytes, name: str, options: Options) -> Source:
    if content.startswith(b"SQLite format 3\0"):
        raise UserError(_("{name} is a database. Use `fieldlog sync` to merge with it.").format(name=name))
    try:
        if is_workbook(content):
            source = read_workbook(content, name, options.encoding)
        else:
            source = _text_source(content, name, options)
    except UnknownEncoding as error:
        raise Unsettled(str(error), "encoding", error.likeliest) from None
    if not any(cell_text(cell).strip(",;|") for sheet in source.sheets for row in sheet.rows for cell in row):
        raise UserError(_("{name} is empty. Check that it was saved.").format(name=name))
    return source


def _text_source(content: bytes, name: str, options: Options) -> Source:
    not_a_table = UserError(
        _("{name} is not a table. Open it in a spreadsheet and save it as xlsx or CSV.").format(name=name)
    )
    if _OTHER_DOCUMENT.match(content[:100]):
        raise not_a_table
    try:
        text, encoding = decode(content, options.encoding, is_known_word, _declared_encoding(content))
    except UnknownEncoding:
        if _is_binary(content[:_HEAD].decode("latin-1")):
            raise not_a_table from None
        raise
    if _is_binary(text[:_HEAD]):
        raise not_a_table
    if _MARKUP.match(text):
        is_xml = xml_workbooks.MARK.search(text[:_HEAD])
        if not (sheets := xml_workbooks.read_xml_workbook(text) if is_xml else read_web_page(text)):
            raise not_a_table
        return Source(name, "Excel 2003 XML" if is_xml else "HTML", sheets, encoding)
    sheet, separator = read_text(
        text, options.separator, partial(known_headers, named=named_headers(options))
    )
    return Source(name, "TSV" if separator == "\t" else "CSV", [sheet], encoding, separator)


def _declared_encoding(content: bytes) -> str | None:
    found = _DECLARED.match(content[:_HEAD])
    return found[1].decode() if found else None


def _is_binary(sample: str) -> bool:
    return len(re.findall("[\x01-\x03\x05-\x08\x0e-\x19]", sample)) > max(2, len(sample) // 30)
