"""A document as a file, in the format that the file's name asks for."""

from pathlib import Path

from fieldlog.documents.content import Document
from fieldlog.errors import UserError
from fieldlog.files import write_bytes
from fieldlog.i18n import _, in_language

FORMATS = ("pdf", "docx", "html")


def format_of(path: Path) -> str:
    suffix = path.suffix.lower().removeprefix(".")
    if (name := "html" if suffix == "htm" else suffix) not in FORMATS:
        message = _("Cannot tell the format of {path}. End the name with .pdf, .docx or .html.")
        raise UserError(message.format(path=path))
    return name


def render(document: Document, file_format: str) -> bytes:
    # Each library takes a while to load, so only the one needed is imported.
    with in_language(document.language):
        if file_format == "pdf":
            from fieldlog.documents.pdf import render_pdf

            return render_pdf(document)
        if file_format == "docx":
            from fieldlog.documents.docx import render_docx

            return render_docx(document)
        from fieldlog.documents.html import render_html

        return render_html(document)


def write_document(document: Document, path: Path) -> None:
    """Writes the document in the format of the path's suffix. A failed write leaves an existing file whole."""
    write_bytes(path, render(document, format_of(path)))
