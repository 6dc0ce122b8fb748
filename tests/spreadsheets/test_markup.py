"""HTML pages and Excel 2003 XML, as accounting systems save them under the name .xls."""

from contextlib import suppress
from html import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.errors import UserError
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.sources import source_of
from tests.spreadsheets.helpers import bad, bring, held
from tests.support import failure

PAGE = """<!DOCTYPE html><html><head><meta http-equiv=Content-Type content="text/html; charset={}">
<title>Дата</title><style>td > p {{ color: red }}</style></head><body><h1>Журнал отказов</h1>
<TABLE><tr><th colspan=2>Отказ<th rowspan="2">Элемент<th rowspan=2>Причина<th rowspan=2>Простой,&nbsp;мин
<tr><th>Дата<th>Время
<!-- <tr><td>01.02.2024<td>01:00 -->
<tr><td rowspan=2>05.03.2024 0:00:00</td><td>10:00</td><td><b>ИП</b>
  212</td><td title="a > b">U < 9 &amp; пыль<br>в камере</td><td>1&nbsp;200</td></tr>
<tr><td>12:00<td>ИПР<td>&nbsp;<td>30
</TABLE><p>Сформировано 30.06.2024 12:00</p></body></html>"""
FAILURES = [
    failure(
        "2024-03-05 10:00", restored="2024-03-06 06:00", element="ИП 212", cause="U < 9 & пыль\nв камере"
    ),
    failure("2024-03-05 12:00", restored="2024-03-05 12:30", element="ИПР"),
]


def workbook(rows, more=""):
    return f"""<?xml version="1.0" encoding="windows-1251"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="t"><NumberFormat ss:Format="[h]:mm"/></Style><Style ss:ID="n"><NumberFormat ss:Format="000"/></Style>
<Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style></Styles>
<Worksheet ss:Name="Журнал"><Table>{rows}</Table></Worksheet>{more}</Workbook>""".encode("cp1251")


def cell(value, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{value}</Data></Cell>'


HEADER = f"<Row>{cell('Дата отказа')}{cell('Элемент')}{cell('Простой')}</Row>"
MARCH = cell("2024-03-05T10:00:00.000", "DateTime")


def cells_of(content):
    return [list(row) for sheet in source_of(content, "x.xls", Options()).sheets for row in sheet.rows]


@pytest.mark.parametrize("declared, encoding", [
    ("windows-1251", "cp1251"), ("utf-8", "utf-8"), ("utf-8", "cp1251"), ("windows-1251", "utf-8"), ("unicode", "utf-16"),
])  # fmt: skip
def test_a_page_is_read_as_it_is_shown(site, declared, encoding):
    outcome = bring(site, PAGE.format(declared).encode(encoding), "report.xls")
    assert (outcome.source.format, bad(outcome), held(site)) == ("HTML", [], FAILURES)


def test_a_declared_code_page_is_used():
    page = "<meta charset=windows-1250><table><tr><td>czujka płomienia</table>"
    assert cells_of(page.encode("cp1250")) == [["czujka płomienia"]]


def test_an_empty_row_ends_a_merged_cell():
    assert cells_of(b"<table><tr><td rowspan=2>a<td>b<tr></tr><tr><td>c<td>d</table>") == [
        ["a", "b"],
        ["c", "d"],
    ]


def test_a_table_that_only_frames_another_is_seen_through():
    page = b"<table><tr><td>Log<table><tr><td>a<td>b</table></td></tr></table>"
    assert cells_of(page) == [["Log", ""], ["a", "b"]]


@pytest.mark.parametrize("downtime, restored", [
    (cell("1.5", "Number"), "2024-03-05 11:30"),
    (cell("0.0625", "Number", 'ss:StyleID="t"'), "2024-03-05 11:30"),
    (cell("1899-12-31T01:30:00.000", "DateTime"), "2024-03-05 11:30"),
    (cell("1900-01-01T06:00:00.000", "DateTime"), "2024-03-06 16:00"),
])  # fmt: skip
def test_an_xml_workbook_keeps_its_types_and_skipped_cells(site, downtime, restored):
    commented = '<Cell ss:Index="3"><Comment><ss:Data>9</ss:Data></Comment>' + downtime.partition(">")[2]
    commented = commented.replace("<Cell", '<Cell ss:StyleID="t"') if "StyleID" in downtime else commented
    hidden = f"<Worksheet ss:Name='Old'><Table>{HEADER}<Row>{MARCH}</Row></Table><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>"
    outcome = bring(site, workbook(f"{HEADER}<Row>{MARCH}{commented}</Row>", hidden), "report.xls")
    assert held(site) == [failure("2024-03-05 10:00", restored=restored)]
    assert outcome.ignored_sheets == ["Old"]


def test_an_error_or_an_uncalculated_formula_in_xml_is_a_bad_row(site):
    rows = f'<Row ss:Index="5">{MARCH}<Cell/>{cell("#REF!", "Error")}</Row><Row>{MARCH}<Cell/><Cell ss:Formula="=1"/></Row>'
    assert bad(bring(site, workbook(HEADER + rows))) == [(5, "Простой", "#REF!"), (6, "Простой", "#FORMULA!")]


def test_an_xml_workbook_is_read_as_it_is_shown(site):
    struck, zero = MARCH.replace("<Cell", '<Cell ss:StyleID="s"'), cell("0", "Number", 'ss:Formula="=1"')
    rows = f'<Row ss:Hidden="1">{MARCH}</Row><Row>{struck}</Row><Row>{MARCH}<Cell/>{zero}</Row>'
    rows += f"<Row>{MARCH}" + cell("7", "Number", 'ss:StyleID="n"') + "</Row>"
    outcome = bring(site, workbook(HEADER + rows), skip_bad_rows=True)
    assert [cell.option or cell.value for cell in outcome.findings.bad] == [
        "hidden_rows",
        "struck_rows",
        "#FORMULA!",
    ]
    assert [each.element for each in held(site)] == ["007"]


@pytest.mark.parametrize("content, words", [
    (b"<table><tr><td>occurred<tr><td>2024-03-05", "ends in the middle"),
    (b"<table><tr><td>a<td><table><tr><td>b</table><td>c</table>", "table inside a cell"),
    (b"<table>" + b"<tr><td>a" * 101 + b"</table>", "100 rows"),
    (b"<table><tr><td colspan=99999999>a<td>b</table>", "10000000 cells"),
    (b"<table><tr><td colspan=99999999 rowspan=9></table>", "10000000 cells"),
    (b"<table><tr><td>" + b"a" * 40_000 + b"</table>", "32767 characters"),
    (b"<project><node/></project>", "not a table"),
    (workbook(HEADER)[:-20], "XML is damaged"),
    (workbook(HEADER * 101), "100 rows"),
    (workbook(f"<Row>{MARCH}{cell('a', attributes='''ss:Index='1' ''')}</Row>"), "XML is damaged"),
    (workbook(HEADER).replace(b"<Workbook", b"<!DOCTYPE a [<!ENTITY b 'c'>]><Workbook"), "XML is damaged"),
], ids=lambda value: value if isinstance(value, str) else "")  # fmt: skip
def test_damaged_and_oversized_files_are_refused(monkeypatch, content, words):
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    with pytest.raises(UserError, match=words):
        cells_of(content)


WORDS = st.text("aя<>&\"';1", min_size=1, max_size=6).map("x{}".format)


@given(st.lists(st.lists(WORDS, min_size=3, max_size=3), min_size=1, max_size=70))
def test_any_text_comes_through_both_formats(rows):
    page = "".join("<tr>" + "".join(f"<td>{escape(text)}</td>" for text in row) for row in rows)
    sheet = "".join(f"<Row>{''.join(cell(escape(text)) for text in row)}</Row>" for row in rows)
    assert cells_of(f"<table>{page}</table>".encode()) == cells_of(workbook(sheet)) == rows


TAGS = ["<table>", "</table>", "<tr>", "</tr>", "<td>", "</td>", "<td rowspan=3>", "<td colspan=2>", "<br>", "<", "#"]  # fmt: skip


@given(st.lists(st.sampled_from(TAGS), max_size=25))
def test_a_tangled_page_loses_no_cell_or_is_refused(tags):
    page = "".join(f"{tag}[{place}]" if tag.startswith("<td") else tag for place, tag in enumerate(tags))
    with suppress(UserError):
        text = str(cells_of(f"<table>{page}</table>".encode()))
        assert all(f"[{place}]" in text for place, tag in enumerate(tags) if tag.startswith("<td"))
