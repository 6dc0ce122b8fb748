"""Tables laid out for the eye: merged cells, ditto marks, signatures and stray quotation marks."""

from datetime import datetime, time
from pathlib import Path

import pytest

from fieldlog.errors import UserError
from fieldlog.records.logged import Work
from fieldlog.spreadsheets.options import Filter, Unsettled
from tests.spreadsheets.helpers import as_xlsx, bad, bring, held, warned
from tests.support import at

DAY = datetime.fromisoformat("2024-02-01")


def merged(rows, **ranges):
    def finish(book):
        for cells, value in ranges.items():
            style = book.add_format({"num_format": "dd.mm.yyyy"} if value == DAY else {})
            book.worksheets()[0].merge_range(cells.replace("_", ":"), value, style)

    return as_xlsx({"Log": rows}, finish)


def test_a_merged_day_and_exclusion_hold_for_each_of_their_rows(site):
    rows = [
        ["Дата отказа", "Время отказа", "Элемент", "Исключен"],
        [None, (time(10), "hh:mm"), "a"],
        [None, (time(12), "hh:mm"), "b"],
        ["02.02.2024", "09:00", "c"],
    ]
    bring(site, merged(rows, A2_A3=DAY, D2_D3="внешнее воздействие"), "log.xlsx")
    assert [(each.occurred, each.excluded) for each in held(site)] == [
        (at("2024-02-01 10:00"), "external"),
        (at("2024-02-01 12:00"), "external"),
        (at("2024-02-02 09:00"), None),
    ]


def test_one_failure_over_two_rows_does_not_become_two(site):
    rows = [["occurred", "element"], [None, "a"], [None, "b"]]
    outcome = bring(site, merged(rows, A2_A3="01.02.2024 10:00"), "log.xlsx", dry_run=True)
    assert [line for line, _column, _value in bad(outcome)] == [3]


def test_merged_hours_count_once(site):
    rows = [["arrived", "kind", "hours"], ["01.02.2024 10:00"], ["01.02.2024 12:00"]]
    bring(site, merged(rows, B2_B3="ТО", C2_C3=4), "log.xlsx")
    assert [(each.kind, each.hours) for each in held(site, Work)] == [
        ("maintenance", 4),
        ("maintenance", None),
    ]


def test_a_stores_ledger_is_not_taken_for_failures(site):
    with pytest.raises(Unsettled, match="what the table lists"):
        bring(site, "Дата;Элемент;Приход;Расход\n01.02.2024;a;10;\n02.02.2024;a;;2\n")


def test_two_stray_quotation_marks_do_not_swallow_rows(site):
    with pytest.raises(UserError, match="Line 2 opens a quotation mark"):
        bring(site, 'occurred;element;cause\n2024-02-02;"Рубеж;y\n2024-02-03;Труба 2";z\n')
    bring(site, 'occurred;element;cause\n2024-02-02;a;"dust\n03.02.2024; cleaned"\n')
    assert [each.cause for each in held(site)] == ["dust\n03.02.2024; cleaned"]


def test_a_ditto_mark_is_the_element_above_even_in_a_filtered_row(site):
    text = "Дата;Элемент;Корпус\n01.02.2024;ИП;A\n02.02.2024;ППК;B\n03.02.2024;-//-;A\n04.02.2024;То же;A\n"
    outcome = bring(site, text, filters=[Filter("Корпус", "A", True)])
    assert [each.element for each in held(site)] == ["ИП", "ППК", "ППК"]
    assert "ditto" in warned(outcome)


def test_a_post_under_the_table_is_a_signature(site):
    bring(site, "Дата;Элемент\n01.02.2024;a\nГлавный инженер;Иванов И.И.\nНачальник ПЧ;Петров\n")
    assert len(held(site)) == 1


def test_an_unread_column_that_says_what_counts_is_warned_of(site):
    assert "every failure counts" in warned(bring(site, "Дата;Элемент;Учитывается\n01.02.2024;a;нет\n"))


@pytest.mark.parametrize("name", ["merged.xls", "merged.ods"])
def test_merged_cells_and_a_time_cell_over_a_day_as_libreoffice_saves_them(site, name):
    bring(site, (Path(__file__).parent / "fixtures" / name).read_bytes(), name)
    assert [(each.occurred, each.restored, each.excluded) for each in held(site)] == [
        (at("2024-02-01 10:00"), at("2024-02-02 16:00"), "external"),
        (at("2024-02-01 12:00"), at("2024-02-01 13:30"), "external"),
    ]


def test_times_of_day_run_past_midnight_but_a_small_step_back_is_a_slip(site):
    text = "Дата;Отказ;Прибытие;Устранен\n01.02.2024;23:00;00:40;01:30\n05.02.2024;10:00;09:40;11:00\n"
    outcome = bring(site, text, skip_bad_rows=True)
    assert [(each.arrived, each.restored) for each in held(site)] == [
        (at("2024-02-02 00:40"), at("2024-02-02 01:30"))
    ]
    assert bad(outcome) == [(3, "Прибытие", "09:40")]
    assert "past midnight" in warned(outcome)
