"""Ordinary files that could be read wrongly without a word. Each is read rightly, refused or warned of."""

from datetime import datetime

import pytest

from fieldlog.i18n import set_language
from fieldlog.records.logged import Movement
from fieldlog.spreadsheets.importer import report
from fieldlog.spreadsheets.options import Filter, Unsettled
from tests.spreadsheets.helpers import as_xlsx, bad, bring, held, warned
from tests.support import at, failure

MARCH, APRIL = datetime.fromisoformat("2024-03-05 10:00"), datetime.fromisoformat("2024-04-05 10:00")
PAIRS = "Дата;Время;Неисправность;Дата;Время\n05.03.2024;10:00;обрыв;06.03.2024;09:00\n"
LEDGER = "Дата;Наименование;Операция;Кол-во{}\n01.01.2024;ИП;комплект;10{}\n05.03.2024;ИП;расход;2{}\n"


def two_rows(header, first, second):
    return f"Дата отказа;Элемент;{header}\n05.03.2024 10:00;ИП;{first}\n05.04.2024 10:00;ИП;{second}\n"


def test_bare_pairs_of_date_and_time_are_asked_about_with_a_mapping_that_works(site):
    with pytest.raises(Unsettled, match="which event") as asked:
        bring(site, PAIRS)
    assert asked.value.likely == (("occurred", "1+2"), ("restored", "4+5"))
    bring(site, PAIRS, mapping=(("occurred", "1+2"), ("restored", "4+5")))
    assert held(site) == [failure("2024-03-05 10:00", restored="2024-03-06 09:00", cause="обрыв")]


def test_pairs_under_the_names_of_their_events_need_no_mapping(site):
    bring(site, "Отказ;;Неисправность;Отметка об устранении;\n" + PAIRS.replace("Неисправность", ""))
    assert held(site) == [failure("2024-03-05 10:00", restored="2024-03-06 09:00", cause="обрыв")]


def test_a_kit_without_a_threshold_is_refused_with_the_fix(site):
    first = bring(site, LEDGER.format("", "", "")).findings.bad[0]
    assert (first.line, first.option) == (2, "defaults") and "threshold=N" in first.message
    bring(site, LEDGER.format("", "", ""), defaults={"threshold": "5"})
    assert [each.threshold for each in held(site, Movement)] == [5, None]


def test_a_threshold_on_every_row_is_the_kits(site):
    assert "Only a kit" in warned(bring(site, LEDGER.format(";Порог", ";5", ";5")))
    assert [each.threshold for each in held(site, Movement)] == [5, None]


@pytest.mark.parametrize("header, cell, restored", [
    ("Простой (ч.мин)", "1.30", "11:30"),
    ("Простой, чч:мм", "0,45", "10:45"),
    ("Простій (год.хв)", "2-05", "12:05"),
    ("Downtime (mm:ss)", "45:30", "10:45:30"),
    ("Downtime (mm:ss)", "45", "10:45"),
    ("Downtime (hh:mm:ss)", "1:30", "11:30"),
])  # fmt: skip
def test_the_header_tells_the_parts_of_a_duration(site, header, cell, restored):
    bring(site, two_rows(header, cell, ""))
    assert held(site)[0].restored == at(f"2024-03-05 {restored}")


@pytest.mark.parametrize("header, cell, words", [
    ("Простой (ч.мин)", "1,5", "could be a decimal"),
    ("Дата устранения", "07.03", "no year"),
    ("Дата устранения", "05.03.2024 22:00-01:30", "not a date"),
    ("Неисправность", "Замечаний нет.", "no failure"),
    ("Примітка", "зауважень немає", "no failure"),
])  # fmt: skip
def test_cells_that_are_refused(site, header, cell, words):
    outcome = bring(site, two_rows(header, cell, ""))
    assert bad(outcome) == [(2, header, cell)] and words in outcome.findings.bad[0].message


def test_an_exported_failure_may_say_that_no_fault_was_found(site):
    bring(site, "occurred,cause\n2024-03-05 10:00,no faults found\n")
    assert len(held(site)) == 1


@pytest.mark.parametrize("header, first, second, words", [
    ("Событие", "Неисправность", "Плановое ТО", "has “Плановое ТО”"),
    ("Status", "Closed", "Cancelled", "has “Cancelled”"),
    ("Кол-во отказов", "1", "3", "one failure, though the column “Кол-во отказов” has “3”"),
    ("Об’єкт", "Склад", "Школа", "other sites"),
    ("Вид отказа", "внезапный", "зависимый", "every failure counts"),
    ("AM/PM", "AM", "PM", "no time is PM"),
    ("Time zone", "UTC", "UTC", "its zone"),
    ("Закрыто", "07.03.2024", "", "holds times"),
    ("Простой, раб. дней", "2", "1", "holds durations"),
    ("Простой", "1.30", "0.45", "decimal hours"),
    ("Downtime, min", "5:30", "12", "not minutes and seconds"),
    ("Устранен", "2024-03-06 10:00-11:00", "", "end of a period"),
])  # fmt: skip
def test_columns_that_are_warned_of(site, header, first, second, words):
    assert words in warned(bring(site, two_rows(header, first, second)))


@pytest.mark.parametrize("header, first, second", [
    ("Объект", "Склад", "склад"), ("Количество", "1", "1"), ("Инв. №", "45012", "45013"), ("Простой", "1,25", "0,5"),
])  # fmt: skip
def test_columns_that_are_not(site, header, first, second):
    assert warned(bring(site, two_rows(header, first, second))) == ""


def test_a_filter_ends_the_warning(site):
    text = two_rows("Объект", "Склад", "Школа")
    assert warned(bring(site, text, filters=[Filter("Объект", "Склад")])) == ""


@pytest.mark.parametrize(
    "header, cell", [("Дата устранения (план)", "06.03.2024 10:00"), ("Время ремонта (норматив), ч", "4")]
)
def test_what_was_planned_is_not_what_happened(site, header, cell):
    assert "was not read" in warned(bring(site, two_rows(header, cell, "")))
    assert held(site)[0].restored is None


@pytest.mark.parametrize("header, cell, planned", [
    ("Planned replacement", "TRUE", "yes"), ("Плановая замена", "да", "yes"), ("Планова заміна", "ні", "no"),
    ("Planned", "4", None),
])  # fmt: skip
def test_a_planned_replacement_is_read_and_a_planned_quantity_is_not(site, header, cell, planned):
    text = f"Date;Part;Movement;Quantity;{header}\n2024-03-05 11:00;ИП 212;outside;2;{cell}\n"
    (part,) = bring(site, text).log.of(Movement)
    assert (part.record.quantity, part.record.planned) == (2, planned)


@pytest.mark.parametrize("text, option", [
    ("Журнал (время в минутах)\n" + two_rows("Простой", "90", "30"), "units"),
    (two_rows("Repaired (EST)", "2024-03-06 10:00", ""), "zone"),
])  # fmt: skip
def test_a_unit_in_the_title_or_a_zone_in_the_header_is_asked_about(site, text, option):
    with pytest.raises(Unsettled) as asked:
        bring(site, text)
    assert asked.value.option == option


@pytest.mark.parametrize("rows, words", [
    ([[(MARCH.replace(day=1, hour=0), "dd.mm.yyyy")], [MARCH, "ИП"], [APRIL, "ИП"]], "line 2: The row counts as a failure, but"),
    ([[MARCH, "ИП"], [APRIL, "Page 1 of 1"]], "line 3: “2024-04-05 10:00 Page 1 of 1” holds a date, but was not read"),
    ([[MARCH, "ИП", 1 / 24], [APRIL, "ИП", 0.0625]], "parts of a day"),
    ([[MARCH.date(), "ИП"]], "no time of day"),
])  # fmt: skip
def test_a_spreadsheets_habits_are_warned_of(site, rows, words):
    assert words in warned(bring(site, as_xlsx({"Log": [["Дата", "Элемент", "Простой"], *rows]})))


def test_a_formulas_zero_date_does_not_repair_a_failure_at_midnight(site):
    rows = [["Дата отказа", "Дата устранения"], [MARCH.replace(hour=15), (0, "dd.mm.yyyy hh:mm")]]
    assert "line 2: The cell in “Дата устранения” is zero" in warned(bring(site, as_xlsx({"Log": rows})))
    assert held(site)[0].restored is None


def test_a_fault_that_was_cleared_is_repaired(site):
    bring(site, two_rows("Date cleared", "2024-03-06 09:00", ""))
    assert held(site)[0].restored == at("2024-03-06 09:00")


def test_the_date_on_a_form_under_the_table_is_not_a_failure(site):
    bring(site, "№;Дата отказа;Элемент\n1;05.03.2024 10:00;ИП\nДата:;01.07.2024;\n")
    assert len(held(site)) == 1


def test_fields_are_named_in_the_users_language_and_by_their_keys(site):
    set_language("ru")
    outcome = bring(site, two_rows("Простой, мин;Исключен", "5;да", ""))
    assert "Элемент → Элемент (element)" in (text := "\n".join(report.understood(outcome)))
    assert "(downtime_hours, минуты)" in text
    assert "external" not in outcome.findings.bad[0].message
    assert bad(bring(site, LEDGER.format("", "", "")))[0][1].endswith(" (threshold)")
    with pytest.raises(Unsettled, match=r"[а-я] \(occurred\)"):
        bring(site, "Элемент;Причина\na;b\n")


@pytest.mark.parametrize(
    "table",
    [
        "Element,Date\nPanel,2024-01-10 08:00\nTotal,1\nSiren,\n",
        "No.,Date,Element\n1,2024-01-10 08:00,Panel\n2,2024-01-11 08:00,Panel\nINC-3,,Siren\n",
    ],
    ids=["under a total", "with letters in its number"],
)
def test_a_failure_that_lacks_its_time_is_refused_and_not_taken_for_a_heading(site, table):
    assert bad(bring(site, table)) == [(4, "Date", "")]
    assert held(site) == []
