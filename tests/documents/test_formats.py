import shutil
import subprocess
from io import BytesIO
from xml.etree import ElementTree

import docx
import pytest
from pypdf import PdfReader

from fieldlog.documents import layout
from fieldlog.documents.chart import axis, chart_svg
from fieldlog.documents.content import (
    Bullets,
    Chart,
    Column,
    Document,
    Fields,
    Figure,
    FormLine,
    Heading,
    Paragraph,
    PenLines,
    Series,
    Signatures,
    Signer,
    Table,
)
from fieldlog.documents.writing import FORMATS, render, write_document
from fieldlog.errors import UserError
from tests.documents.reading import Page, squeezed, text_of

MARKUP = '<script>alert(1)</script> #let x = $a$ &amp; *b* @c [/] {{ 7*7 }} \\ "</style>" <w:t> // ]'
WIDE_WORD = "Щ" * 2000


def everywhere(text):
    chart = Chart(axis("x", 10), axis("y", 1), [Series(text, [(0, 0), (10, 1)], "dashed", "dot")])
    blocks = [
        Heading(text),
        *(Paragraph(text, style) for style in ("plain", "strong", "note", "boxed")),
        Bullets([text]),
        Fields([("Label", text), ("Empty", "")]),
        FormLine([("Words", text), ("more", "")], "Tail"),
        Table([Column("No.", "right"), Column("Cause")], [["1", text]]),
        Figure(chart, "Caption"),
        PenLines(2),
        Signatures([Signer("Chair", text)], sheets_label="Sheets"),
    ]
    return Document(text, "en", blocks, subtitle=text, mark=text[:20], footer=text[:20])


def long_table(language="en"):
    rows = [[str(number), f"row{number}."] for number in range(200)]
    blocks = [
        Table([Column("No.", "right"), Column("Element")], rows),
        Signatures([Signer("Chair")], [], "Sheets"),
    ]
    return Document("Title", language, blocks, mark="INTERIM", footer="Foot")


def written(document, folder, suffix):
    write_document(document, path := folder / f"document.{suffix}")
    return path


@pytest.mark.parametrize("suffix", FORMATS)
def test_markup_stays_text(tmp_path, suffix):
    text = squeezed(text_of(written(everywhere(MARKUP), tmp_path, suffix)))
    assert text.count(squeezed(MARKUP)) >= 12


@pytest.mark.parametrize("suffix", FORMATS)
def test_control_characters_become_visible_marks(tmp_path, suffix):
    text = text_of(written(everywhere("a\x00b\x1bc\u202ed\ud800e"), tmp_path, suffix))
    assert "a�b�c�d�e" in text


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler's pdftotext")
def test_a_word_of_2000_letters_stays_whole_and_inside_the_margins(tmp_path):
    path = written(everywhere(WIDE_WORD), tmp_path, "pdf")
    boxes = subprocess.run(["pdftotext", "-bbox", path, "-"], capture_output=True, check=True).stdout
    words = list(ElementTree.fromstring(boxes).iter("{http://www.w3.org/1999/xhtml}word"))
    assert max(float(word.get("xMax")) for word in words) <= (210 - 15) * layout.MM + 0.5
    assert sum(word.text.count("Щ") for word in words) >= 12 * 2000


def test_pdf_is_a4_with_numbered_pages_and_repeated_headers(tmp_path):
    pages = PdfReader(written(long_table(), tmp_path, "pdf")).pages
    assert len(pages) > 3
    for number, page in enumerate(pages, 1):
        text = page.extract_text()
        assert (round(page.mediabox.width / layout.MM), round(page.mediabox.height / layout.MM)) == (210, 297)
        assert f"Page {number} of {len(pages)}" in text and "INTERIM" in text and "Foot" in text
        assert "Element" in text or "row" not in text
    assert f"Sheets{len(pages)}" in squeezed(pages[-1].extract_text())


def test_pdf_draws_the_plot_as_vectors(tmp_path):
    path = written(everywhere("Curve"), tmp_path, "pdf")
    assert not any(page.images for page in PdfReader(path).pages)
    assert "0.9" in text_of(path)  # a tick


@pytest.mark.parametrize("filler", range(40, 48))
def test_signatures_never_stand_alone_on_a_sheet(tmp_path, filler):
    table = Table([Column("No.")], [["x"]] * filler)
    document = Document("Title", "en", [table, Paragraph("Last words"), Signatures([Signer("Chair")] * 3)])
    assert "Last words" in PdfReader(written(document, tmp_path, "pdf")).pages[-1].extract_text()


def test_docx_is_a4_with_real_tables_and_page_fields(tmp_path):
    word = docx.Document(written(long_table("ru"), tmp_path, "docx"))
    section, table = word.sections[0], word.tables[0]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert table.cell(200, 1).text == "row199."
    assert len(table._tbl.xpath("w:tr/w:trPr/w:tblHeader")) == 1
    assert section.footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]
    assert "Страница" in section.footer.paragraphs[0].text


def libreoffice_pages(document, folder):
    if not shutil.which("soffice"):
        pytest.skip("needs LibreOffice")
    path = written(document, folder, "docx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, path]
    subprocess.run(command, capture_output=True, check=True, timeout=180)
    return [page.extract_text() for page in PdfReader(path.with_suffix(".pdf")).pages]


def test_a_wider_substitute_font_breaks_no_word_or_number_in_the_docx(tmp_path, monkeypatch):
    monkeypatch.setattr("fieldlog.documents.docx._FONT", "DejaVu Serif")
    headers = ["№", "Задержка", "прибытия", "Наработка", "Полученное"]
    columns = [*(Column(header, "right") for header in headers), Column("Причина")]
    row = ["103", "0,25", "19,75", "17773,0", "2,00", "запыление дымовой камеры " * 4]
    (page,) = libreoffice_pages(Document("Акт", "ru", [Table(columns, [row])]), tmp_path)
    assert [word for word in (*headers, *row[:5]) if word not in page] == []


def test_libreoffice_numbers_the_docx_pages_and_repeats_its_headers(tmp_path):
    texts = [squeezed(page) for page in libreoffice_pages(long_table(), tmp_path)]
    assert len(texts) > 3
    for number, text in enumerate(texts, 1):
        assert f"Page{number}of{len(texts)}" in text
        assert "Element" in text or "row" not in text
    assert f"Sheets{len(texts)}" in texts[-1]


def test_html_is_one_file_with_the_same_drawing_and_no_script(tmp_path):
    document = everywhere(MARKUP)
    path = written(document, tmp_path, "html")
    tags = Page(path).tags
    assert not {"script", "img", "iframe"} & {tag for tag, _attributes in tags}
    assert {found[name] for _tag, found in tags for name in ("src", "href") if name in found} == {"data:,"}
    chart = next(block.chart for block in document.blocks if isinstance(block, Figure))
    assert chart_svg(chart) in path.read_text(encoding="utf-8")


def test_a_document_survives_json():
    document = everywhere(MARKUP)
    assert render(Document.from_json(document.to_json()), "html") == render(document, "html")


def test_a_table_of_many_columns_still_fits_the_page():
    table = Table([Column("Readiness", "right")] * 14, [["0.99999"] * 14])
    fit = layout.table_layout(table)
    assert sum(fit.widths) == pytest.approx(layout.TEXT_WIDTH, abs=0.2)
    assert fit.size < layout.table_layout(Table(table.columns[:3], [["0.99999"] * 3])).size


def test_a_pdf_too_large_for_memory_is_refused_at_once(tmp_path):
    table = Table([Column("x")] * 10, [["1"] * 10] * 25_001)
    with pytest.raises(UserError, match=r"Write \.html or \.docx"):
        written(Document("Title", "en", [table]), tmp_path, "pdf")


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(UserError, match=r"\.pdf, \.docx or \.html"):
        written(long_table(), tmp_path, "odt")
    assert not (tmp_path / "document.odt").exists()


def test_the_docx_holds_its_number_of_sheets_before_any_field_is_updated(tmp_path):
    table, _signatures = long_table().blocks
    document = Document("Title", "en", [table, Signatures([Signer("Chair")], formula="On {pages} sheets.")])
    pages = len(PdfReader(written(document, tmp_path, "pdf")).pages)
    path = written(document, tmp_path, "docx")
    assert pages > 3 and f"On {pages} sheets." in text_of(path)
    assert docx.Document(path).settings.element.xpath("w:updateFields/@w:val") == ["true"]


def test_a_heading_can_start_a_page(tmp_path):
    document = Document(
        "Title", "en", [Paragraph("Form"), Heading("Annex", new_page=True), Paragraph("More")]
    )
    assert [
        "Annex" in page.extract_text() for page in PdfReader(written(document, tmp_path, "pdf")).pages
    ] == [False, True]


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_printed_html_keeps_the_signatures_on_one_page(tmp_path):
    from playwright.sync_api import sync_playwright

    signatures = Signatures([Signer(f"Signer{number}") for number in range(5)], formula="On {pages} sheets.")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        counts = set()
        for filler in range(20, 44, 3):
            blocks = [Table([Column("No.")], [["x"]] * filler), Heading("Advice"), PenLines(4), signatures]
            page.goto(written(Document("Title", "en", blocks), tmp_path, "html").as_uri())
            pages = PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages
            counts.add(len(pages))
            assert all(
                word in pages[-1].extract_text() for word in ("Advice", "sheets", "Signer0", "Signer4")
            )
    assert counts == {1, 2}
