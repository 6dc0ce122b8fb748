"""Reads acts back: their content as data, and the three formats as text."""

import re
from html.parser import HTMLParser

import docx
from pypdf import PdfReader

from fieldlog.assessment.assess import assess
from fieldlog.documents.act.compose import compose_act
from fieldlog.documents.content import Fields, FormLine, Table
from tests.support import at


def act_of(log, time=None):
    return compose_act(assess(log, at(time)))


def table_with(document, header):
    """The first table with this column, as a dict for each row; empty if there is none."""
    for block in document.blocks:
        if isinstance(block, Table) and header in (headers := [column.header for column in block.columns]):
            return [dict(zip(headers, row, strict=True)) for row in block.rows]
    return []


def fields_of(document):
    """The labelled values, whether in a list of fields or on the form's lines."""
    rows = (
        block.parts if isinstance(block, FormLine) else block.rows
        for block in document.blocks
        if isinstance(block, Fields | FormLine)
    )
    return {label: value for pairs in rows for label, value in pairs}


def squeezed(text):
    """Without the spaces and breaks that only layout decides."""
    return re.sub(r"[\s\u200b]", "", text)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.lasttag != "style":
            self.texts.append(data)


def text_of(path):
    if path.suffix == ".pdf":
        texts = [page.extract_text() for page in PdfReader(path).pages]
    elif path.suffix == ".docx":
        word = docx.Document(path)
        parts = (word.sections[0].header._element, word.element, word.sections[0].footer._element)
        texts = [text for part in parts for text in part.xpath(".//w:t/text()")]
    else:
        texts = Page(path).texts
    return " ".join(" ".join(texts).split())
