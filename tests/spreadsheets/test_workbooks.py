"""What a sheet shows, in each format of workbook."""

import io
import random
import struct
import zipfile
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cache

import pytest
from python_calamine import CalamineWorkbook

from fieldlog.errors import UserError
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.number_formats import formatted
from fieldlog.spreadsheets.readers.sources import source_of
from fieldlog.spreadsheets.sheets import cell_text
from tests.spreadsheets.helpers import as_xlsx, bad, bring, held, lines_of, warned
from tests.spreadsheets.shown import FIXTURES, built
from tests.spreadsheets.xlsb import as_xlsb
from tests.support import at

FORMATS = ["xlsx", "xlsb", "xls", "ods"]


@cache
def workbook(name, suffix):
    if suffix in ("xlsx", "xlsb"):
        return built(name) if suffix == "xlsx" else as_xlsb(built(name))
    return (FIXTURES / f"{name}.{suffix}").read_bytes()


@pytest.fixture(
    params=[(name, suffix) for name in ("habits", "habits-1904") for suffix in FORMATS], ids=".".join
)
def sheet(request, site):
    return lambda name, **options: bring(site, workbook(*request.param), sheets=(name,), **options)


def test_numbers_are_read_as_their_formats_show_them(site, sheet):
    outcome = sheet("formats")
    assert [
        (each.occurred, each.element, (each.restored - each.occurred) / timedelta(hours=1))
        for each in held(site)
    ] == [
        (at("2024-01-10 08:00"), "2.10", 1.5),
        (at("2024-01-11 08:00"), "007", 1.5),
        (at("2024-01-12 08:00"), "212-189", 1.25),
        (at("2024-01-13 08:00"), "long", 36),
        (at("2024-01-14 08:00"), "wrapped", 30),
    ]
    assert lines_of(outcome, "heading") == [2]


def test_a_date_that_lost_its_format_counts_from_its_workbooks_epoch(site, sheet):
    sheet("serial")
    assert held(site)[0].occurred == at("2024-01-10 08:00")


def test_a_formulas_leftover_is_no_value(site, sheet):
    outcome = sheet("leftovers")
    assert [(each.restored, each.element) for each in held(site)] == [
        (at("2024-01-10 11:00"), "siren"),
        (None, "panel"),
        (None, ""),
    ]
    assert "line 4: The cell in “restored” is zero" in warned(outcome)


def test_an_error_is_neither_empty_nor_a_text(sheet):
    assert [cell[:2] for cell in bad(sheet("errors"))] == [(2, "restored"), (3, "element")]


def test_hidden_and_struck_rows_are_asked_about(site, sheet):
    assert [(cell.line, cell.option) for cell in sheet("looks").findings.bad] == [
        (3, "hidden_rows"),
        (4, "struck_rows"),
    ]
    outcome = sheet("looks", hidden_rows="read", struck_rows="skip")
    assert [each.element for each in held(site)] == ["plain", "hidden", "old new"]
    assert outcome.roles["looks", 4] == "filtered" and "“cause” is hidden" in warned(outcome)
    assert "line 5: The cell in “element” is struck out" in warned(outcome)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_stored_zero_that_was_never_calculated_is_a_bad_row(site, suffix):
    assert bad(bring(site, workbook("uncalculated", suffix))) == [(2, "Downtime (h)", "#FORMULA!")]


@pytest.mark.parametrize("row, option", [
    ("<tr style='display: none'><td>2024-01-10<td>a", "hidden_rows"),
    ("<tr class=gone><td>2024-01-10<td>a", "hidden_rows"),
    ("<tr><td><del>2024-01-10</del><td>a", "struck_rows"),
    ('<tr><td class="x out">2024-01-10<td>a', "struck_rows"),
])  # fmt: skip
def test_hidden_and_struck_rows_of_a_page(site, row, option):
    style = "<style>.gone {display:none} td.out {text-decoration: line-through}</style>"
    page = f"{style}<table><tr><td>occurred<td>element{row}<tr><td>2024-01-11<td>b</table>"
    assert [(cell.line, cell.option) for cell in bring(site, page).findings.bad] == [(2, option)]


@pytest.mark.parametrize("number, code, shown", [
    (1234.5, "#,##0.00", "1234.50"), (0.5, "#.0#", ".5"), (12, '"Loop "0', "Loop 12"), (0.25, "0%", "25%"),
    (-3, "0.0;[Red]-0.0", "-3.0"), (5, '[$-419]General" шт"', "5 шт"), (0, '0;-0;"-"', ""), (1e20, "0.0E+00", "1e+20"),
    (7, "_-* 0_-", "7"), (1e15, "dd.mm.yyyy", "#####"),
])  # fmt: skip
def test_number_formats(number, code, shown):
    assert cell_text(formatted(float(number), code)) == shown


@pytest.mark.parametrize("suffix", ["xlsx", "xlsb", "xls", "ods"])
def test_plain_cells_agree_with_calamine(suffix):
    site = FIXTURES.parent / f"site.{suffix.replace('xlsb', 'xlsx')}"
    content = as_xlsb(site.read_bytes()) if suffix == "xlsb" else site.read_bytes()
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = source_of(content, site.name, Options()).sheets
    assert [sheet.name for sheet in sheets] == book.sheet_names
    for sheet in sheets:
        rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        assert dated(sheet.rows) == dated(row for row in rows if any(cell != "" for cell in row))


def dated(rows):
    """calamine gives midnight as a date, even where the sheet shows its time."""
    return [[datetime.combine(cell, time()) if type(cell) is date else cell for cell in row] for row in rows]


def repacked(content, change):
    source, file = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(*change(name, source.read(name)))
    return file.getvalue()


def test_a_workbook_with_careless_names_and_no_cell_addresses(site):
    def careless(name, part):
        for place in (b' r="A1"', b' r="B1"', b' r="A2"', b' r="B2"', b' r="1"', b' r="2"'):
            part = part.replace(place, b"")
        return name.replace("sharedS", "SharedS").replace("/", "\\"), part

    bring(site, repacked(as_xlsx({"1": [["occurred", "element"], ["2024-01-10", "siren"]]}), careless))
    assert held(site)[0].element == "siren"


@pytest.mark.parametrize("old, new", [
    (b"<?xml", b"\r\n<?xml"),
    (b"a siren", b"a\x0bsiren"),
    (b"a siren", b"a&#11;siren"),
    (b'<c r="B3"', b'</row><row r="3"><c r="B3"'),
    (b'<row r="3"', b"<row"),
    (b"</sheets>", b'<sheet name="Module1" sheetId="9" state="veryHidden" r:id=""/></sheets>'),
])  # fmt: skip
def test_what_careless_exporters_write_is_read(site, old, new):
    content = as_xlsx({"1": [["occurred", "element"], [], ["2024-01-10", "a siren"]]})
    changed = repacked(content, lambda name, part: (name, part.replace(old, new)))
    assert new in changed
    assert (lines_of(bring(site, changed), "record"), held(site)[0].element) == ([3], "a siren")


def test_two_cells_in_one_place_are_damage(site):
    content = as_xlsx({"1": [["occurred"], ["2024-01-10"], ["2024-01-11"]]})
    with pytest.raises(UserError, match="damaged"):
        bring(site, repacked(content, lambda name, part: (name, part.replace(b'r="A3"', b'r="A2"'))))


def test_an_xls_whose_sectors_form_a_ring_is_damaged(site):
    content = bytearray((FIXTURES.parent / "merged.xls").read_bytes())
    table = 512 * (1 + struct.unpack_from("<i", content, 60)[0])  # of short sectors
    struct.pack_into("<i", content, table + 4, 0)
    with pytest.raises(UserError, match="damaged"):
        bring(site, bytes(content))


def test_an_xlsb_cell_past_the_last_column_is_damage(site):
    content = as_xlsb(as_xlsx({"1": [["occurred", *[""] * 76, "element"]]}))
    old, new = struct.pack("<I", 77), struct.pack("<I", 2**17)
    with pytest.raises(UserError, match="damaged"):
        bring(site, repacked(content, lambda name, part: (name, part.replace(old, new))))


def test_an_ods_with_a_password_says_so(site):
    def locked(name, part):
        return name, b"<manifest:encryption-data/>" if "manifest.xml" in name else part[::-1]

    with pytest.raises(UserError, match="has a password"):
        bring(site, repacked(workbook("habits", "ods"), locked))


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_damaged_workbook_is_read_or_refused_in_words(site, suffix):
    dice, content = random.Random(1), workbook("habits", suffix)

    def damaged(part):
        spoilt = bytearray(part)
        for _place in range(3):
            spoilt[dice.randrange(len(spoilt))] = dice.choice(b"\0\xff19-e<A")
        return bytes(spoilt)

    def one_part_damaged(name, part):
        return name, damaged(part) if part and dice.random() < 0.2 else part

    for _try in range(25):
        with suppress(UserError):
            file = repacked(content, one_part_damaged) if content.startswith(b"PK") else damaged(content)
            bring(site, file, sheets=("*",), dry_run=True)
