"""PDF, through Typst. The content reaches the template as JSON, so no text is ever read as markup."""

import json
import re
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import typst

from fieldlog.documents import content, layout
from fieldlog.documents.chart import chart_svg
from fieldlog.documents.wording import counter_parts, page_number_parts, signature_captions
from fieldlog.errors import UserError
from fieldlog.i18n import _

# Typst holds about 10 kB for each cell, and ends the process if memory runs out.
MOST_CELLS = 250_000
_BODY_ROOM = layout.TEXT_WIDTH / layout.BODY_SIZE
_NAME_ROOM = _BODY_ROOM * 0.28
# Typst's own fonts cover Latin, Greek, Cyrillic and common signs. Searching the system's takes time.
_RARE_LETTER = re.compile("[^\x00-\u024f\u0370-\u04ff\u2000-\u22ff\ufffd]")
_PICTURE = b"""#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(sys.inputs.svg), format: "svg", width: 170mm)"""


def render_pdf(document: content.Document) -> bytes:
    if _too_long(document):
        message = _(
            "The tables are too long for a PDF: its limit is {limit} cells. Write .html or .docx instead."
        )
        raise UserError(message.format(limit=MOST_CELLS))
    return _compile(_template(), _inputs(document), format="pdf")


def count_pages(document: content.Document) -> int | None:
    """Returns how many pages the document takes as a PDF, or None if it is too long to be one."""
    if _too_long(document):
        return None
    inputs = _inputs(document)
    return int(typst.query(_template(), "<pages>", field="value", one=True, **_options(inputs)))


def _too_long(document: content.Document) -> bool:
    tables = (block for block in document.blocks if isinstance(block, content.Table))
    return sum(len(table.rows) * len(table.columns) for table in tables) > MOST_CELLS


def _template() -> bytes:
    return files("fieldlog.documents").joinpath("templates", "document.typ").read_bytes()


def _inputs(document: content.Document) -> dict[str, str]:
    data = {
        "title": _breakable(document.title, _BODY_ROOM / 2),
        "subtitle": _breakable(document.subtitle, _BODY_ROOM / 2),
        "name": document.name,
        "language": document.language,
        "mark": document.mark,
        "footer": document.footer,
        "page-number": page_number_parts(),
        "margins": layout.MARGINS_MM,
        "size": layout.BODY_SIZE,
        "padding": layout.CELL_PADDING,
        "label-share": layout.LABEL_SHARE,
        "leading": sorted(layout.leads_signatures(document.blocks)),
        "blocks": [_block(block) for block in document.blocks],
    }
    return {"document": json.dumps(data, ensure_ascii=False)}


def svg_to_png(svg: str) -> bytes:
    return _compile(_PICTURE, {"svg": svg}, format="png", ppi=300)


def _compile(source: bytes, inputs: dict[str, str], **options: Any) -> bytes:
    made: bytes = typst.compile(source, **_options(inputs), **options)
    return made


def _options(inputs: dict[str, str]) -> dict[str, Any]:
    rare = any(_RARE_LETTER.search(text) for text in inputs.values())
    return {"sys_inputs": inputs, "ignore_system_fonts": not rare}


def _block(block: content.Block) -> dict[str, Any]:
    data: dict[str, Any] = {"kind": block.kind}
    match block:
        case content.Heading():
            data.update(text=_breakable(block.text, _BODY_ROOM * 0.8), level=block.level, page=block.new_page)
        case content.Paragraph():
            data.update(text=_breakable(block.text, _BODY_ROOM * 0.9), style=block.style)
        case content.Bullets():
            data.update(items=[_breakable(item, _BODY_ROOM * 0.9) for item in block.items])
        case content.Fields():
            data.update(rows=_field_rows(block.rows))
        case content.FormLine():
            room = _BODY_ROOM / 2 / max(1, len(block.parts))
            data.update(
                parts=[(label, _breakable(value, room)) for label, value in block.parts], tail=block.tail
            )
        case content.Table():
            data.update(_table(block))
        case content.Figure():
            data.update(svg=chart_svg(block.chart), caption=_breakable(block.caption, _BODY_ROOM))
        case content.PenLines():
            data.update(count=block.count)
        case content.Signatures():
            signers = [(signer.role, signer.name) for signer in block.signers]
            data.update(
                signers=[[_breakable(text, _NAME_ROOM) for text in signer] for signer in signers],
                rows=_field_rows(block.fields),
                tall=any(layout.is_tall(name, _NAME_ROOM / 2) for _role, name in signers),
                whole=layout.fits_one_page(block),
                formula=counter_parts(block.formula),
                heading=block.heading,
                sheets=block.sheets_label,
                note=block.note,
                captions=signature_captions(),
            )
    return data


def _field_rows(rows: Sequence[tuple[str, str]]) -> list[dict[str, Any]]:
    left, right = _BODY_ROOM * (layout.LABEL_SHARE - 0.03), _BODY_ROOM * (1 - layout.LABEL_SHARE)
    return [
        {
            "label": _breakable(label, left),
            "value": _breakable(value, right),
            "tall": layout.is_tall(value, right),
        }
        for label, value in rows
    ]


def _table(table: content.Table) -> dict[str, Any]:
    fit, strong = layout.table_layout(table, font_embedded=True), set(table.strong_rows)

    def cells(texts: Sequence[str]) -> list[str]:
        return [_breakable(text, fit.room(column)) for column, text in enumerate(texts)]

    return {
        "size": fit.size,
        "short": fit.short,
        "widths": fit.widths,
        "aligns": [column.align for column in table.columns],
        "headers": cells([column.header for column in table.columns]),
        "rows": [[cells(row), index in strong, fit.is_tall(row)] for index, row in enumerate(table.rows)],
    }


def _breakable(text: str, room: float) -> str:
    """Returns the text with break points inside any word wider than `room` ems, which Typst would let overflow."""
    if len(text) <= room:
        return text
    return layout.WORD.sub(
        lambda word: "\u200b".join(word[0]) if layout.ems(word[0][:200]) > room + 0.01 else word[0], text
    )
