"""An editable DOCX: real styles, tables and page-number fields."""

from collections.abc import Sequence
from html import escape
from io import BytesIO

import docx
from docx.document import Document as WordDocument
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from fieldlog.documents import content, layout
from fieldlog.documents.chart import chart_svg
from fieldlog.documents.pdf import count_pages, svg_to_png
from fieldlog.documents.wording import BLANK, counter_parts, page_number_parts, signature_captions
from fieldlog.text import times

_FONT = "Times New Roman"
_LOCALES = {"en": "en-GB", "ru": "ru-RU", "uk": "uk-UA"}
_FIELD_CODES = {"{page}": "PAGE", "{pages}": "NUMPAGES"}
# Size, bold, and the space before and after, in points.
_STYLES = {
    "Normal": (layout.BODY_SIZE, False, 4, 4),
    "Title": (15, True, 0, 4),
    "Subtitle": (12, False, 0, 8),
    "Heading 1": (12, True, 12, 5),
    "Heading 2": (11, True, 10, 4),
    "Caption": (9.5, False, 2, 8),
    "Header": (8, False, 0, 0),
    "Footer": (7.5, False, 0, 0),
    "Note": (9, False, 4, 3),
    "Cell": (layout.BODY_SIZE, False, 1.5, 1.5),
}
_SIDES = ("top", "left", "bottom", "right")
_UNDERLINED = '<w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders><w:vAlign w:val="bottom"/>'
_AT_FOOT = '<w:vAlign w:val="bottom"/>'


def render_docx(document: content.Document) -> bytes:
    word = docx.Document()
    sheets = _sheets(word, document)
    _set_styles(word, document.language)
    _set_page(word, document, sheets)
    properties = word.core_properties
    properties.title = (document.name or document.title)[:255]
    properties.author = properties.comments = ""
    properties.created = properties.modified = times.utc_now()
    word.add_paragraph(document.title, "Title")
    if document.subtitle:
        word.add_paragraph(document.subtitle, "Subtitle")
    leading = layout.leads_signatures(document.blocks)
    for index, block in enumerate(document.blocks):
        _add(word, block, sheets, keep=index in leading)
    file = BytesIO()
    word.save(file)
    return file.getvalue()


def _sheets(word: WordDocument, document: content.Document) -> str:
    """Returns the number of sheets to show until the word processor has counted its own.

    Word recounts a field in the body only when told to, so the file also asks for that on opening.
    """
    signed = (block for block in document.blocks if isinstance(block, content.Signatures))
    if not any(block.formula or block.sheets_label for block in signed):
        return " "
    recount = parse_xml(f'<w:updateFields {nsdecls("w")} w:val="true"/>')
    word.settings.element.xpath("w:compat")[0].addprevious(recount)
    return str(count_pages(document) or BLANK)


def _set_styles(word: WordDocument, language: str) -> None:
    for name, (size, bold, before, after) in _STYLES.items():
        style = (
            word.styles[name] if name in word.styles else word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        )
        # The default template brings theme fonts, colours and borders.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
            inherited.getparent().remove(inherited)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold, font.color.rgb = _FONT, Pt(size), bold, RGBColor(0, 0, 0)
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        if name in ("Title", "Subtitle", "Caption"):
            spacing.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for element in word.styles.element.xpath("w:docDefaults//w:lang"):
        element.set(qn("w:val"), _LOCALES[language])


def _set_page(word: WordDocument, document: content.Document, sheets: str) -> None:
    section = word.sections[0]
    section.page_width, section.page_height = map(Mm, layout.PAGE_MM)
    for side, length in layout.MARGINS_MM.items():
        setattr(section, f"{side}_margin", Mm(length))
    section.header_distance = section.footer_distance = Mm(10)
    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    header.add_run(f"{document.name}\t")
    header.add_run(document.mark).bold = True
    footer.text = f"{document.footer}\t"
    for paragraph in (header, footer):
        paragraph.paragraph_format.tab_stops.add_tab_stop(Pt(layout.TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    _add_counters(footer, page_number_parts(), sheets)


def _add(word: WordDocument, block: content.Block, sheets: str, *, keep: bool) -> None:
    match block:
        case content.Heading():
            word.add_heading(block.text, block.level).paragraph_format.page_break_before = (
                block.new_page or None
            )
        case content.Paragraph(style="boxed"):
            _append(
                word, _table([layout.TEXT_WIDTH], [_row([_cell(_run(block.text, bold=True))])], ruled=True)
            )
        case content.Paragraph():
            paragraph = word.add_paragraph(style="Note" if block.style == "note" else None)
            paragraph.add_run(block.text).bold = block.style == "strong" or None
            paragraph.paragraph_format.keep_with_next = keep or None
        case content.Bullets():
            for item in block.items:
                word.add_paragraph(item, "List Bullet")
        case content.Fields():
            _append(word, _fields([(label, value and _run(value)) for label, value in block.rows]))
        case content.FormLine():
            _add_form_line(word, block)
        case content.Table():
            _append(word, _data_table(block))
        case content.Figure():
            picture = word.add_picture(BytesIO(svg_to_png(chart_svg(block.chart))), Pt(layout.TEXT_WIDTH))
            picture._inline.attrib.update({"distL": "0", "distR": "0"})
            picture._inline.docPr.set("descr", block.caption)
            word.paragraphs[-1].paragraph_format.keep_with_next = True
            word.add_paragraph(block.caption, "Caption")
        case content.PenLines():
            line = _row([_cell("", _UNDERLINED, keep=keep)], height=20)
            _append(word, _table([layout.TEXT_WIDTH], [line] * block.count), keep=keep)
        case content.Signatures():
            _add_signatures(word, block, sheets)


def _add_form_line(word: WordDocument, block: content.FormLine) -> None:
    """The rules are tab leaders, so that the line stays one paragraph that is easy to edit."""
    paragraph = word.add_paragraph()
    stops = paragraph.paragraph_format.tab_stops
    ruled = layout.TEXT_WIDTH * (0.45 if block.tail else 1)
    for index, (label, value) in enumerate(block.parts, 1):
        align = WD_TAB_ALIGNMENT.LEFT if index < len(block.parts) else WD_TAB_ALIGNMENT.RIGHT
        stops.add_tab_stop(Pt(ruled * index / len(block.parts)), align, WD_TAB_LEADER.LINES)
        paragraph.add_run(" " * (index > 1) + (label and f"{label} "))
        paragraph.add_run(value).underline = True
        paragraph.add_run("\t")
    if block.tail:
        stops.add_tab_stop(Pt(layout.TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        paragraph.add_run(f"\t{block.tail}")


def _add_counters(paragraph: WordParagraph, parts: Sequence[str], sheets: str) -> None:
    shown = {"{page}": " ", "{pages}": sheets}
    runs = "".join(_field(_FIELD_CODES[part], shown[part]) if part in shown else _run(part) for part in parts)
    paragraph._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{runs}</w:p>"))


def _add_signatures(word: WordDocument, block: content.Signatures, sheets: str) -> None:
    rows = [(label, value and _run(value)) for label, value in block.fields]
    if block.sheets_label:
        rows.append((block.sheets_label, _field("NUMPAGES", sheets)))
    if rows:
        _append(word, _fields(rows, keep=True), keep=True)
    for text, style in ((block.formula, None), (block.heading, "Heading 2")):
        if text:
            paragraph = word.add_paragraph(style=style)
            paragraph.paragraph_format.keep_with_next = True
            _add_counters(paragraph, counter_parts(text), sheets)
    gap, lines = _cell("", keep=True), []
    for index, signer in enumerate(block.signers, 1):
        role = _cell(_run(signer.role), _AT_FOOT, keep=True)
        name = _cell(_run(signer.name), _UNDERLINED, "center", keep=True)
        lines.append(
            _row(
                [role, _cell("", _UNDERLINED, keep=True), gap, name],
                height=26,
                tall=layout.is_tall(signer.name, 12),
            )
        )
        more = index < len(block.signers) or bool(block.note)
        left, right = (
            _cell(_run(text, size=7.5), align="center", keep=more) for text in signature_captions()
        )
        lines.append(_row([_cell("", keep=more), left, _cell("", keep=more), right]))
    shares = (layout.LABEL_SHARE, 0.24, 0.03, 0.73 - layout.LABEL_SHARE)
    _append(word, _table([share * layout.TEXT_WIDTH for share in shares], lines), keep=bool(block.note))
    if block.note:
        word.add_paragraph(block.note, "Note")


def _fields(rows: Sequence[tuple[str, str]], *, keep: bool = False) -> str:
    lines = [
        _row([_cell(_run(label), keep=keep), _cell(runs, keep=keep)], tall=len(runs) > 600)
        if runs
        else _row([_cell(_run(label), _AT_FOOT, keep=keep), _cell("", _UNDERLINED, keep=keep)], height=19)
        for label, runs in rows
    ]
    return _table(
        [share * layout.TEXT_WIDTH for share in (layout.LABEL_SHARE, 1 - layout.LABEL_SHARE)], lines
    )


def _data_table(table: content.Table) -> str:
    fit, strong = layout.table_layout(table), set(table.strong_rows)
    shaded = '<w:shd w:val="clear" w:color="auto" w:fill="EEEEEE"/><w:vAlign w:val="center"/>'
    headers = [
        _cell(_run(column.header, fit.size, bold=True), shaded, "center", keep=True)
        for column in table.columns
    ]
    rows = [_row(headers, header=True)]
    for index, row in enumerate(table.rows):
        keep = fit.short and index + 1 < len(table.rows)
        cells = [
            _cell(_run(text, fit.size, bold=index in strong), align=column.align, size=fit.size, keep=keep)
            for text, column in zip(row, table.columns, strict=True)
        ]
        rows.append(_row(cells, tall=fit.is_tall(row)))
    return _table(fit.widths, rows, ruled=True)


# Tables are written as XML: python-docx has no header rows or borders, and is slow cell by cell.
def _table(widths: Sequence[float], rows: Sequence[str], *, ruled: bool = False) -> str:
    borders = "".join(
        f'<w:{side} w:val="single" w:sz="4"/>' for side in (*_SIDES, "insideH", "insideV") if ruled
    )
    padding = _twips(layout.CELL_PADDING - 0.5)
    return (
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{_twips(sum(widths))}" w:type="dxa"/>'
        f'<w:tblInd w:w="{padding if ruled else 0}" w:type="dxa"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>'
        f'<w:left w:w="{padding if ruled else 0}" w:type="dxa"/><w:right w:w="{padding}" w:type="dxa"/>'
        "</w:tblCellMar></w:tblPr><w:tblGrid>"
        + "".join(f'<w:gridCol w:w="{_twips(width)}"/>' for width in widths)
        + f"</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _row(cells: Sequence[str], *, header: bool = False, tall: bool = False, height: float = 0) -> str:
    properties = "" if tall else "<w:cantSplit/>"
    properties += f'<w:trHeight w:val="{_twips(height)}"/>' if height else ""
    properties += "<w:tblHeader/>" if header else ""
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _cell(
    runs: str, properties: str = "", align: str = "left", *, keep: bool = False, size: float = 0
) -> str:
    paragraph = f'<w:pStyle w:val="Cell"/>{"<w:keepNext/>" * keep}<w:jc w:val="{align}"/>{_font(size)}'
    return f"<w:tc><w:tcPr>{properties}</w:tcPr><w:p><w:pPr>{paragraph}</w:pPr>{runs}</w:p></w:tc>"


def _font(size: float, bold: bool = False) -> str:
    return "<w:rPr>" + "<w:b/>" * bold + (f'<w:sz w:val="{round(size * 2)}"/>' if size else "") + "</w:rPr>"


def _run(text: str, size: float = 0, *, bold: bool = False) -> str:
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in text.split("\n"))
    return f"<w:r>{_font(size, bold)}{lines}</w:r>"


def _field(code: str, shown: str) -> str:
    return f'<w:fldSimple w:instr="{code}">{_run(shown)}</w:fldSimple>'


def _append(word: WordDocument, table: str, *, keep: bool = False) -> None:
    """Adds a table and then a thin paragraph, because Word would join two tables that touch."""
    spacer = word.add_paragraph()
    spacing = spacer.paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(0), Pt(0), Pt(7)
    spacing.keep_with_next = keep
    element = parse_xml(table)
    if element.tr_lst:
        # Word takes a column's width from its cells, and LibreOffice from the grid.
        for cell, column in zip(element.tr_lst[0].tc_lst, element.tblGrid.gridCol_lst, strict=True):
            cell.width = column.w
        spacer._p.addprevious(element)


def _twips(points: float) -> int:
    return round(points * 20)
