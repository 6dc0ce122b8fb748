"""What is made of a table, and what is asked instead of guessed."""

import io
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldlog.assessment.assess import assess
from fieldlog.errors import UserError
from fieldlog.records.changes import add
from fieldlog.records.logged import Movement, Work
from fieldlog.records.settings import Installation
from fieldlog.spreadsheets import limits
from fieldlog.spreadsheets.options import Filter, Unsettled
from tests.spreadsheets.helpers import as_xlsx, bad, bring, held, lines_of, warned
from tests.support import LOGS, at, failure, movement, pause, start_test

ACT = "№;Дата/время;Задержка подачи заявки (ч);Задержка прибытия рем. бригады (ч);Время устр. отказа (ч)\n"
FEBRUARY = datetime.fromisoformat("2024-02-10 08:00")


def test_the_acts_delays_follow_on_from_each_other(site):
    bring(site, ACT + "1;30.03.2024 22:00;0,3;10:00;90 мин\n2;20.06.2024 06:00;0,5;—;не устранен\n")
    assert held(site) == [
        # The clocks went forward that night, and a delay is real time.
        failure(
            "2024-03-30 22:00",
            reported="2024-03-30 22:18",
            arrived="2024-03-31 09:18",
            restored="2024-03-31 10:48",
        ),
        failure("2024-06-20 06:00", reported="2024-06-20 06:30"),
    ]


@pytest.mark.parametrize("header", [
    "No.;Date/time;Request delay (h);Crew arrival delay (h);Repair time (h);Operating time (h);Element",
    "№;Дата/час;Затримка подання заявки (год);Затримка прибуття рем. бригади (год);Час усун. відмови (год);Напрацювання (год);Елемент",
    '№;"ДАТА /\nВРЕМЯ";"Задерж-\nка подачи заявки (ч)";Задержка прибытия рем.бригады, ч;Bремя устр. отказа（ч）;Наработка (ч);Элемент',
])  # fmt: skip
def test_the_acts_headers_in_each_language(site, header):
    bring(site, f"{header}\n1;10.02.2024 08:00;0,25;1,125;1;968;—\n")
    assert held(site) == [
        failure(
            "2024-02-10 08:00",
            reported="2024-02-10 08:15",
            arrived="2024-02-10 09:22:30",
            restored="2024-02-10 10:22:30",
        )
    ]


def test_a_missing_delay_is_not_zero(site):
    assert bad(bring(site, ACT + "1;10.02.2024 08:00;;26;1\n")) == [
        (2, "Задержка прибытия рем. бригады (ч)", "26")
    ]


def test_durations_as_spreadsheet_cells_and_in_the_headers_unit(site):
    header = ["Дата отказа", "Время отказа", "Задержка заявки, мин", "Задержка прибытия", "Время ремонта"]
    row = [(FEBRUARY.date(), "dd.mm.yyyy"), (time(8), "hh:mm"), 15, (26 / 24, "h:mm"), (1.5, "[h]:mm")]
    bring(site, as_xlsx({"1": [header, row]}))
    assert held(site) == [
        failure(
            "2024-02-10 08:00",
            reported="2024-02-10 08:15",
            arrived="2024-02-11 10:15",
            restored="2024-02-12 22:15",
        )
    ]


@pytest.mark.parametrize("header, cells, restored", [
    ("Время устранения", "10.02.2024 12:00", "12:00"),
    ("Время устранения", "1,5", "11:30"),
    ("Время устр. отказа (ч)", "1:30", "11:30"),
    ("Repair time", "1:30", "11:30"),
    ("Дата устранения;Время устранения, ч:мин", "10.02.2024;13:30", "13:30"),
    ("Время восстановления, ч", "3", "11:00"),
])  # fmt: skip
def test_a_time_of_repair_is_a_moment_or_a_duration(site, header, cells, restored):
    bring(site, f"Отказ;Прибытие;{header}\n10.02.2024 08:00;10.02.2024 10:00;{cells}\n")
    assert held(site)[0].restored == at(f"2024-02-10 {restored}")


def test_a_log_of_failures_that_also_names_works_and_spares(site):
    bring(site, "Дата отказа;Прибытие;Вид работ;ЗИП;Кол-во\n10.02.2024 08:00;10.02.2024 09:00;ремонт;ИП;1\n")
    assert held(site) == [failure("2024-02-10 08:00", arrived="2024-02-10 09:00")]


def test_works_with_their_spares_under_a_merged_header(site):
    bring(
        site,
        "Дата и время;Вид работ;Длительность (ч);Взято из ЗИП;\n;;;Наименование;Кол-во\n10.02.2024 9:00;ТО;2;ИП;1",
    )
    assert [(work.kind, work.hours) for work in held(site, Work)] == [("maintenance", 2)]


def test_a_column_of_text_headed_failure_is_the_cause(site):
    bring(site, "Отказ;Дата;Время\nобрыв шлейфа;10.02.2024;8:00")
    assert held(site) == [failure("2024-02-10 08:00", cause="обрыв шлейфа")]


def test_a_lone_column_with_commas_in_its_header_and_numbers(site):
    log = bring(site, "До отказа, ч\n100,5\n20,25", mapping=(("interval_hours", "До отказа, ч"),)).log
    assert [point.operating_hours for point in assess(log).counted] == [100.5, 120.75]


def test_a_dated_total_or_signature_is_not_a_failure(site):
    outcome = bring(site, "№;Дата отказа\n1;10.02.2024\nИтого:;01.07.2024\nПодпись ____;01.07.2024\n")
    assert (len(held(site)), lines_of(outcome, "total", "heading")) == (1, [3, 4])


def test_dates_that_a_spreadsheet_may_have_swapped_are_warned_of(site):
    assert "swapped" in warned(bring(site, as_xlsx({"1": [["occurred"], [FEBRUARY], ["25/02/2024 10:00"]]})))


def test_times_of_day_share_the_rows_date(site):
    outcome = bring(site, "Дата;Время обнаружения;Время заявки;Элемент\n10.02.2024;8:10;8:15;ИП\n")
    assert held(site) == [failure(detected="2024-02-10 08:10", reported="2024-02-10 08:15", element="ИП")]
    assert "took that of the time before it" in warned(outcome)


def test_tables_under_each_other_are_each_read_as_their_kind(site):
    works = "\nТаблица 2. Работы\nДата/время;Вид работ;Продолжительность (ч)\n28.02.2024 09:00;repair (failure 1);2\n"
    bring(site, ACT + "1;10.02.2024 08:00;1;1;1\n" + ACT + "2;11.02.2024 08:00;1;1;1\n" + works)
    assert (len(held(site)), [work.kind for work in held(site, Work)]) == (2, ["repair"])


@pytest.mark.parametrize("content, option, answer", [
    ("occurred\n05/03/2024 10:00\n", "date_order", "dmy"),
    ("occurred\n03.25.2024 10:00\n", "date_order", "mdy"),
    ('operating_hours\n"1,446"\n"2,956"\n', "decimal", "point"),
    ("operating_hours\n1.446\n2.956\n", "decimal", "comma"),
    ("occurred,element\n2024-03-05 10:00,Юг\n".encode("koi8-r"), "encoding", "koi8-r"),
    ("Начало;Окончание\n05.03.2024 10:00;06.03.2024 10:00\n", "kind", "pauses"),
    ("When it broke,What\n2024-03-05 10:00,pump\n", "mapping", (("occurred", "When it broke"),)),
    ("Отказ;Время устранения\n05.03.2024 01:00;1:30\n", "mapping", (("repair_hours", "Время устранения"),)),
    ("Отказ;Время заявки (ч)\n05.03.2024 01:00;1:30\n", "mapping", (("reported", "#2"),)),
    ("occurred,occurred\n2024-03-05 10:00,2024-03-06 10:00\n", "mapping", (("occurred", "#2"),)),
    ("Наработка (мес)\n3\n", "units", {"operating_hours": "d"}),
    ("occurred (UTC)\n2024-03-05 10:00\n", "zone", "UTC"),
    ("occurred\n2024-10-27 03:30\n", "repeated_time", "second"),
    ("Дата ТО;Продолжительность работ\n05.03.2024 10:00;2\n", "defaults", {"kind": "maintenance"}),
    (as_xlsx({"A": [["occurred"], [FEBRUARY]], "B": [["occurred"], [FEBRUARY]]}), "sheets", ("B",)),
], ids=lambda value: value if isinstance(value, str) and value.isidentifier() else "")  # fmt: skip
def test_a_doubt_names_the_option_that_settles_it(site, content, option, answer):
    try:
        asked = bring(site, content).findings.bad[0].option
    except Unsettled as doubt:
        asked = doubt.option
    assert asked == option and len(site.find("Site").entries) == 1
    assert bring(site, content, **{option: answer}).saved


def test_a_repeated_hour_is_settled_by_the_rows_own_order(site):
    bring(site, "occurred,restored\n2024-10-27 03:50,2024-10-27 03:10\n")
    assert held(site)[0].restored - held(site)[0].occurred == timedelta(minutes=20)


def test_mapping_filter_and_unit(site):
    table = "Site,Day,Hour,Lost,HW,SW\nA,2024-02-10,08:00,90,disk,os\nB,2024-02-11,08:00,5,,\nA,2024-02-12,08:00,5,test,\n"
    outcome = bring(
        site,
        table,
        mapping=(("occurred", "day+hour"), ("Lost", "downtime_hours"), ("cause", "E"), ("cause", "6")),
        units={"downtime_hours": "min"},
        filters=(Filter("site", "a"), Filter("HW", "test", wanted=False)),
    )
    assert held(site) == [failure("2024-02-10 08:00", restored="2024-02-10 09:30", cause="disk; os")]
    assert (outcome.tables[0][0].ignored, lines_of(outcome, "filtered")) == ([0], [3, 4])


def test_a_table_without_a_header(site):
    bring(
        site,
        "10.02.2024 08:00;ИП\n11.02.2024 08:00;ИП\n",
        header_row=0,
        mapping=(("detected", "1"), ("element", "2")),
    )
    assert [each.detected for each in held(site)] == [at("2024-02-10 08:00"), at("2024-02-11 08:00")]


def test_look_alike_names_are_one_element(site):
    site.save(site.find("Site").id, [add(movement("2024-01-01", "kit", "С2000-КДЛ", 3, 1))])
    bring(site, "occurred,element\n2024-02-01 10:00,C2000-кдл\n2024-02-02 10:00,с 2000 - КДЛ\n")
    assert {each.element for each in held(site)} == {"С2000-КДЛ"}


BAD_ROWS = """occurred,restored,excluded,cause
2024-02-01 10:00,,,"two
lines"
2024-02-30 10:00,soon,,
2024-02-03 10:00,2024-02-02 10:00,,
2023-02-04 10:00,,,

2024-03-31 03:30,,yes,
,,,no time
2999-01-01 00:00,,,
2024-02-05 10:00,,,wet, cold
2024-02-06 10:00,,,
"""


def test_every_bad_row_is_listed_and_nothing_is_saved(site):
    outcome = bring(site, BAD_ROWS)
    assert bad(outcome) == [
        (4, "occurred", "2024-02-30 10:00"),
        (4, "restored", "soon"),
        (5, "restored", "2024-02-02 10:00"),
        (6, "occurred", "2023-02-04 10:00"),
        (8, "excluded", "yes"),
        (8, "occurred", "2024-03-31 03:30"),
        (9, "occurred", ""),
        (10, "occurred", "2999-01-01 00:00"),
        (11, "", ""),
    ]
    assert len(site.find("Site").entries) == 1
    assert bad(bring(site, BAD_ROWS, skip_bad_rows=True)) == bad(outcome)
    assert [each.occurred.day for each in held(site)] == [1, 6]


def test_one_bad_withdrawal_does_not_condemn_the_next(site):
    table = "time,movement,element,quantity,threshold\n2024-01-01,kit,X,3,1\n2024-01-02,withdrawal,X,30,\n2024-01-03,withdrawal,X,1,\n"
    assert bad(bring(site, table, skip_bad_rows=True)) == [(3, "quantity", "30")]
    assert [each.quantity for each in held(site, Movement)] == [3, 1]


def test_an_unquoted_decimal_comma_is_not_read_as_two_cells(site):
    assert bad(bring(site, "arrived,kind,hours,note\n2024-01-30 00:00,repair,2,5,\n")) == [(2, "", "")]


def test_an_unclosed_quote_does_not_swallow_rows(site):
    with pytest.raises(UserError, match="Line 2 opens a quotation mark"):
        bring(site, 'occurred,cause\n2024-02-01 10:00,"wet\n2024-02-02 10:00,dry\n')
    bring(site, 'occurred;element;cause\n2024-02-01 10:00;"Молния" 12;"a; b" \n')
    assert (held(site)[0].element, held(site)[0].cause) == ('"Молния" 12', "a; b")


def test_an_element_named_total_is_not_a_totals_row(site):
    bring(site, "element,operating_hours\nTotal flooding valve,100\nTotal,100\n")
    assert [each.element for each in held(site)] == ["Total flooding valve"]


def test_implausible_durations_and_unread_times_are_warned_of(site):
    outcome = bring(
        site,
        "occurred,arrived,repair_hours,Closed out\n2024-02-01 10:00,2024-02-01 12:00,480,2024-03-01 12:00\n",
    )
    assert "line 2: The repair took over 168 h" in warned(outcome) and "“Closed out” holds times" in warned(
        outcome
    )


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_not_an_empty_one(site, suffix):
    outcome = bring(site, (Path(__file__).parent / "fixtures" / f"error-cell.{suffix}").read_bytes())
    assert [cell[:2] for cell in bad(outcome)] == [(2, "restored")]


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell(site):
    from openpyxl import Workbook

    book, file = Workbook(), io.BytesIO()
    book.active.append(["occurred", "restored"])
    book.active.append([FEBRUARY, "=A2+1"])
    book.save(file)
    assert bad(bring(site, file.getvalue())) == [(2, "restored", "#FORMULA!")]


def test_hidden_sheets_are_named_but_not_read(site):
    sheets = {"A": [["occurred"], [FEBRUARY]], "Old": [["occurred"], [FEBRUARY]]}
    outcome = bring(site, as_xlsx(sheets, lambda book: book.worksheets()[1].hide()))
    assert (len(held(site)), outcome.ignored_sheets) == (1, ["Old"])


def test_hours_come_out_exactly_despite_pauses_outages_and_installations(journal):
    start_test(
        journal,
        pause("2024-01-03", "2024-01-05"),
        failure("2024-01-07", restored="2024-01-08"),
        Installation(name="2", start=at("2024-01-10")),
    )
    hours = [0, 47.5, 48.25, 100.1, 3000.123456]
    bring(journal, "operating_hours\n" + "\n".join(map(str, hours)), defaults={"installation": "1"})
    placed = [
        point.operating_hours
        for point in assess(journal.find("Site")).counted
        if point.entry.record.no_downtime
    ]
    assert placed == pytest.approx(hours, abs=1e-8)


@pytest.mark.parametrize(
    "table, lines",
    [
        ("operating_hours\n10\n5\n20", [3]),
        ("operating_hours\n1e8", [2]),
        ("interval_hours\n10\nx\n20", [3, 4]),
    ],
)
def test_hours_that_cannot_be_placed(site, table, lines):
    assert [line for line, *_rest in bad(bring(site, table, skip_bad_rows=True))] == lines


def test_a_new_row_is_stored_as_a_typed_record_would_be(site):
    outcome = bring(site, (LOGS / "site-failures.csv").read_bytes())
    assert [step.change.values for step in outcome.steps] == [add(record).values for record in held(site)]


ODS_BLOCK = '<table:table-row table:number-rows-repeated="90000"><table:table-cell table:number-columns-repeated="1000" office:value-type="float"/>'


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("make, words", [
    (lambda: "occurred\n" + "2024-02-01\n" * 101, "100 rows"),
    (lambda: as_xlsx({"1": [["occurred"], *[[FEBRUARY]] * 101]}), "100 rows"),
    (lambda: "occurred,note\n2024-02-01," + "x" * 40_000, "32767 characters"),
    (lambda: 'occurred,note\n2024-02-01,"' + "x\n" * 100 + "x" * 200_000, "32767 characters"),
    (lambda: as_xlsx({"1": [["occurred"]]}, lambda book: book.worksheets()[0].write(90_000, 1000, "x")), "10000000 cells"),
    (lambda: zipped("xl/sharedStrings.xml", " " * 2**21), "1 MB"),
    (lambda: zipped("content.xml", ODS_BLOCK), "10000000 cells"),
    (lambda: zipped("word/document.xml", "text"), "not a workbook"),
    (lambda: as_xlsx({"1": [["occurred"]]})[:-200], "damaged"),
    (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
    (lambda: "<html><table>", "not a table"),
    (lambda: bytes(range(256)) * 9, "not a table"),
    (lambda: "\n ,, \n", "is empty"),
])  # fmt: skip
def test_files_past_the_limits_or_not_tables_are_refused(site, monkeypatch, make, words):
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(UserError, match=words):
        bring(site, make())


HEADERS = ["occurred", "Дата", "Время", "restored", "Время устранения", "repair_hours", "operating_hours", "interval", "kind", "arrived", "movement", "element", "quantity", "excluded", "pause_start", "installation_start", "name", "first", "used_for", "", "?"]  # fmt: skip
CELLS = ["", "2024-02-01 10:00", "01.02.2024", "1/2/24", "10:30", "1,234", "3", "0", "-", "repair", "kit", "yes", "Итого", "8999-12-31 24:00", "999999999", "x" * 300, "ч", '"']  # fmt: skip


@given(
    st.lists(st.sampled_from(HEADERS), min_size=1, max_size=5),
    st.lists(st.lists(st.sampled_from(CELLS), max_size=6), max_size=4),
    st.booleans(),
)
@settings(max_examples=300)
def test_any_table_is_imported_or_refused_in_words(site, header, rows, skip):
    table = [header, *rows]
    try:
        outcome = bring(site, "\n".join(";".join(row) for row in table), dry_run=True, skip_bad_rows=skip)
    except UserError as error:
        assert "accounted" not in str(error)
        return
    # No row vanishes: each is a record or is listed.
    read = sum(len(body.records) for _layout, body in outcome.tables)
    strays = sum(role == "bad" for _layout, body in outcome.tables for role in body.others.values())
    assert len(outcome.steps) + outcome.findings.bad_rows == read + strays
    assert len(outcome.roles) == len(outcome.source.sheets[0].rows)
