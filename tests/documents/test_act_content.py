import re
from dataclasses import replace
from datetime import timedelta

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.documents.act.conclusions import drafted_conclusions, with_outcome
from fieldlog.documents.chart import chart_svg
from fieldlog.documents.content import Figure, PenLines, Signatures
from fieldlog.documents.writing import write_document
from fieldlog.i18n import in_language
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.actions import record_changes
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure, Work
from fieldlog.records.paperwork_edits import append_recommendation, details_of, set_details
from fieldlog.records.settings import Installation
from tests.documents.reading import act_of, fields_of, table_with, text_of
from tests.support import at, example_hours, failure, hours_test, movement, pause, site_test, start_test, work

JULY = "2024-07-01"


def signatures_of(document):
    return next(block for block in document.blocks if isinstance(block, Signatures))


def before_signatures(document):
    return document.blocks[: document.blocks.index(signatures_of(document))]


def chart_of(document):
    return next(block.chart for block in document.blocks if isinstance(block, Figure))


def test_the_russian_act_has_the_forms_words_in_the_forms_order(journal, tmp_path):
    log = site_test(journal)
    log = journal.save(log.id, set_details(log, {"number": "7", "copies": 3, "date": at("2024-07-02")}))
    with in_language("ru"):
        write_document(act_of(log, JULY), tmp_path / "act.html")
    form = (
        "АКТ № 7 испытаний на надежность|«02» июля 2024 г.|Заключение:|Комиссия в составе:|председатель|члены:|"
        "выполнили проверку|объекта защиты|по адресу|Установка смонтирована|на основании проектной документации|"
        "разработанной|Испытания выполняются в соответствии с|Дата начала:|окончание:|Зафиксированы отказы:|"
        "График последовательного контроля:|Работы технического содержания и ремонта:|"
        "Дата/время прибытия рем. бригады Вид работ Время выполнения работ (ч) Изъятие из ЗИП (наименование, количество)|"
        "Расход и пополнение ЗИП:|Дата/время изъятия, пополнения ЗИП Наименование технического средства|"
        "Количество изъятия, пополнения Всего в ЗИП|"
        "Дополнительные параметры контроля надежности по статистическим данным (согласно программе испытаний):|"
        "Параметр Стат-ое значение|Норм-ое значение|Выводы:|Рекомендации:|Акт составлен в 3-х экземплярах на|"
        "Подписи:|Председатель|Члены комиссии:|Приложение 1.|Приложение 2.|Приложение 3."
    )
    text = text_of(tmp_path / "act.html")
    for words in form.split("|"):
        assert words in text
        text = text.partition(words)[2]


def test_statistics_that_the_form_lacks_come_after_the_signatures(journal):
    act = act_of(site_test(journal), JULY)
    signed = replace(act, blocks=before_signatures(act)).to_json()
    for words in ("Worst case", "chance of acceptance", "What failed most", "True risks", "Observed MTTF"):
        assert words in act.to_json() and words not in signed


def test_delays_follow_on_and_a_missing_time_is_never_zero(journal):
    rows = table_with(act_of(site_test(journal), JULY), "Request delay (h)")
    assert [list(row.values())[:5] for row in rows] == [
        ["1", "2024-02-10 08:00", "0.25", "26.00", "1.25"],
        ["2", "2024-03-30 22:00", "0.30", "10.00", "1.70"],  # the clocks went forward that night
        ["3", "2024-03-31 10:00", "0.10", "0.00", "3.90"],
        ["4", "2024-06-20 06:00", "0.50", "—", "open"],
    ]


def test_the_russian_act_has_the_methodologys_headers_dates_and_commas(journal):
    with in_language("ru"):
        first = table_with(act_of(site_test(journal), JULY), "Дата/время")[0]
    assert list(first.items())[1:5] == [
        ("Дата/время", "10.02.2024 08:00"),
        ("Задержка подачи заявки (ч)", "0,25"),
        ("Задержка прибытия рем. бригады (ч)", "26,00"),
        ("Время устр. отказа (ч)", "1,25"),
    ]


def test_excluded_failures_pauses_and_warnings_appear(journal):
    log = site_test(journal)
    act = act_of(journal.save(log.id, [add(pause("2024-01-10", "2024-01-11", note="rewiring"))]), JULY)
    (excluded,) = table_with(act, "Reason for exclusion")
    assert (excluded["Cause"], excluded["Reason for exclusion"]) == ("затопление", "outside influence")
    assert table_with(act, "Pause start")[0]["Note"] == "rewiring"
    assert "no outage is deducted: Failure 4, 2024-06-20 06:00" in act.to_json()


def test_the_plan_rule_and_clock_are_stated(journal):
    act = act_of(site_test(journal, clock="calendar", plan=agree(PlanRequest(rule="continuous"))), JULY)
    assert table_with(act, "Rmin") == [
        {"Rα/Rβ": "1.5", "α": "0.2", "β": "0.2", "a": "1.233", "l0": "3.419", "r0": "2.773", "Rmin": "8.799"}
    ]
    assert "Decision rule: accept on touching the line" in act.to_json()
    assert fields_of(act)["How operating time is counted"].startswith("Calendar")
    assert all(
        text in act.to_json() for text in ("17.3%", "20.7%", "chance of acceptance", "What failed most")
    )


@pytest.mark.parametrize(
    "asked",
    [
        {},
        {"truncate": True},
        {"rule": "calibrated", "truncate": True},
        {"rule": "fixed"},
        {"hold_until_rmin": True},
    ],
)
def test_the_plot_follows_the_plan_and_needs_no_colour(journal, asked):
    log = hours_test(journal, example_hours("undecided")[:3], plan=agree(PlanRequest(**asked)))
    result = assess(log, at("2012-01-01"))
    chart = chart_of(act_of(log, "2012-01-01"))
    series = {each.label: each for each in chart.series}
    assert series["Accept line"].points[0] == pytest.approx((result.plan.accept_r(0), 0))
    assert series["Course of the test"].points[-1] == pytest.approx((result.r, result.failures))
    if result.plan.max_r:
        assert series["Accept line"].points[-1] == pytest.approx(
            (result.plan.max_r, result.plan.max_failures)
        )
    assert len({(each.line, each.marker) for each in chart.series}) == len(chart.series)
    colours = set(re.findall(r'"#(\w+)"', chart_svg(chart)))
    assert colours and all(colour == colour[: len(colour) // 3] * 3 for colour in colours)


@pytest.mark.parametrize(
    ("example", "time", "interim", "words"),
    [
        ("rejected", "2011-01-01", False, "does not conform"),
        ("accepted", "2020-01-01", False, "The installation conforms"),
        ("accepted", "2011-01-01", True, "neither confirmed nor refuted"),
    ],
)
def test_conclusions_and_the_interim_mark_follow_the_verdict(journal, example, time, interim, words):
    act = act_of(hours_test(journal, example_hours(example)), time)
    assert act.title.startswith("INTERIM") == act.mark.startswith("INTERIM ACT") == interim
    assert words in act.to_json()
    assert ("Point of decision" in [each.label for each in chart_of(act).series]) != interim


@pytest.mark.parametrize(("rule", "has_lines"), [("fixed", False), ("optimal", False), ("calibrated", True)])
def test_lines_are_stated_only_where_they_decide(journal, rule, has_lines):
    act = act_of(start_test(journal, plan=agree(PlanRequest(rule=rule, deadline=18))), JULY)
    (figures,) = table_with(act, "Rmin")
    assert figures["Rmax"] == "18.000"
    assert ("l0" in figures) == ("l0" in act.to_json()) == has_lines
    assert ("Sequential test" in act.to_json()) == (rule != "fixed")


def test_a_log_that_ran_on_shows_its_figures_at_the_decision(journal):
    act = act_of(hours_test(journal, example_hours("rejected")), "2020-01-01")
    assert fields_of(act)["At the decision"] == "operating time: 3762 h (R = 0.909); counted failures: 5"
    assert "at failure 5, after 3762 h of operation. Later failures do not change" in act.to_json()


def test_the_signatures_say_what_is_signed(journal):
    signatures = signatures_of(act_of(hours_test(journal, example_hours("rejected"))))
    assert dict(signatures.fields)["Verdict"] == "“Site”: fails"


def test_the_verdict_gives_its_signers_no_instructions(journal):
    act = act_of(hours_test(journal, example_hours("accepted"), max_restoration=60))
    assert (
        "there is no data for: “Mean time to restoration (MTTR)”)." in act.to_json()
        and "log it" not in act.to_json()
    )


def test_a_decision_lost_in_a_long_log_is_drawn_again_larger(journal):
    act = act_of(hours_test(journal, range(100, 30001, 100)), "2014-01-01")
    whole, near = (block.chart for block in act.blocks if isinstance(block, Figure))
    assert whole.y.high > 300 and near.y.high < 20
    assert whole.series[-1].points == near.series[-1].points == [pytest.approx((400 / 4138, 4))]


def test_an_accepted_test_that_lacks_data_for_a_limit_is_interim(journal):
    act = act_of(hours_test(journal, example_hours("accepted"), max_restoration=60))
    assert (
        act.mark == "INTERIM ACT"
        and "There is no data for: “Mean time to restoration (MTTR)”" in act.to_json()
    )


def test_what_is_left_empty_is_a_line_to_fill_in(journal):
    log = start_test(journal)
    act = act_of(journal.save(log.id, set_details(log, {"address": "5 Garden St", "kit_full": "no"})), JULY)
    fields = fields_of(act)
    assert (fields["at the address"], fields["Spares kit full"]) == ("5 Garden St.", "no")
    assert fields["The installation was fitted by"] == fields["Staff trained"] == fields["the chair"] == ""
    assert isinstance(before_signatures(act)[-1], PenLines) and "____" in act.title


def test_a_mean_is_never_rounded_onto_its_limit(journal):
    log = start_test(journal, failure("2024-02-01 10:00", reported="2024-02-01 10:18:05"), max_detection=0.3)
    row = table_with(act_of(log, JULY), "Parameter")[4]
    assert (row["Observed value (h)"], row["Result"]) == ("0.301", "EXCEEDED")


def test_a_long_cause_is_printed_in_full_under_the_table(journal):
    cause = "word " * 400
    act = act_of(start_test(journal, failure("2024-02-01", cause=cause)), JULY)
    assert "see note 1" in table_with(act, "Cause")[0]["Cause"]
    assert f"1) {cause}" in act.to_json()


def test_works_list_repairs_with_their_spares_and_no_visit_twice(journal):
    log = start_test(journal, movement("2024-01-01", "kit", "Bell", 9, 2))

    def repaired(day, arrived, restored, spares=()):
        times = {"occurred": "00:00", "arrived": arrived, "restored": restored}
        return record_changes(
            Failure, {name: at(f"2024-02-{day} {time}") for name, time in times.items()}, spares=spares
        )

    changes = [
        *repaired("01", "10:00", "12:00", [("Bell", 1)]),
        *record_changes(Work, dict(work("2024-02-01 10:10", "repair", hours=2.5)), spares=[("Bell", 2)]),
        *repaired("05", "09:00", "10:00"),
        *repaired("05", "09:00", "13:00", [("Bell", 1)]),
        add(work("2024-02-09 08:00", hours=4)),
        *repaired("09", "11:00", "11:30"),
        add(work("2024-02-09 18:00", "repair", hours=1)),
    ]
    rows = table_with(act_of(journal.save(log.id, changes), JULY), "Kind of work")
    assert [list(row.values())[1:] for row in rows] == [
        ["2024-02-01 10:10", "repair (failure 1)", "2.50", "Bell ×\u00a03"],
        ["2024-02-05 09:00", "repair (failures 2, 3)", "4.00", "Bell ×\u00a01"],
        ["2024-02-09 08:00", "scheduled maintenance\nrepair (failure 4)", "4.00", "—"],
        ["2024-02-09 18:00", "repair", "1.00", "—"],
    ]


def test_spares_show_the_stock_after_each_movement(journal):
    rows = table_with(act_of(site_test(journal), JULY), "Total in the kit")
    assert [(row["+/−"], row["Total in the kit"]) for row in rows] == [
        ("kit\n(reorder at 5)", "9"), ("kit\n(reorder at 1)", "2"),
        ("−", "8"), ("−", "1"), ("order", "1"), ("+", "2"), ("−", "5")
    ]  # fmt: skip


def test_several_installations_are_listed(journal):
    log = start_test(journal, Installation(name="North", start=at("2024-06-30")), failure("2024-02-01"))
    act = act_of(log, JULY)
    assert table_with(act, "Cause")[0]["Installation"] == "1"
    *cells, entered = list(table_with(act, "Failures")[1].values())[1:]
    assert cells == ["North", "2024-06-30 00:00", "—", "24", "0"]
    assert entered.endswith("\ntester")


def test_corrections_are_listed_and_later_stages_are_not(journal):
    log = start_test(journal, *(failure(f"2024-02-0{day}") for day in range(1, 6)))
    first, second, third, fourth, fifth = log.of(Failure)
    changes = [
        revise(first, {"restored": at("2024-02-01 05:00")}),
        revise(second, {"occurred": at("2024-02-02 03:00")}, "panel log"),
        revise(third, {"excluded": "external"}, "flood"),
        void(fourth, "typed twice"),
        revise(fifth, {"occurred": at("2024-09-01")}, "wrong month"),
    ]
    rows = table_with(act_of(journal.save(log.id, changes), JULY), "What was changed")
    assert {row["Reason"]: row["What was changed"] for row in rows} == {
        "panel log": "Occurred: was 2024-02-02 00:00, now 2024-02-02 03:00",
        "flood": "Excluded: set to outside influence",
        "typed twice": "voided",
        "wrong month": "Occurred: was 2024-02-05 00:00, now 2024-09-01 00:00",
    }
    assert all(row["When and by whom"].endswith("tester") for row in rows)


def test_an_undone_import_takes_one_row(journal):
    log = start_test(journal, *(failure(at("2024-02-01") + timedelta(days=day)) for day in range(30)))
    log = journal.save(log.id, [void(entry, "wrong site") for entry in log.of(Failure)])
    (row,) = table_with(act_of(log, JULY), "What was changed")
    assert row["Record"] == "Failure: 30 records, from 2024-02-01 00:00 to 2024-03-01 00:00"


def test_changes_of_plan_and_limits_are_listed(journal):
    log = site_test(journal)
    assert "were not changed after the start" in act_of(log, JULY).to_json()
    log = journal.save(log.id, [revise(log.settings_entry, {"max_supply": None, "mttf": 3000}, "addendum")])
    log = journal.save(log.id, [revise(log.settings_entry, {"plan": agree(PlanRequest(ratio=2))}, "shorter")])
    log = journal.save(log.id, [revise(log.settings_entry, {"closed": at(JULY)})])
    first, second = table_with(act_of(log, JULY), "What was changed")
    assert (
        first["What was changed"]
        == "MTTF under test: was 3458 h, now 3000 h\nMean time to replenish spares, limit: was 360 h, now removed"
    )
    assert (
        re.search("Rβ = 1.5.*, now .*Rβ = 2;", second["What was changed"]) and second["Reason"] == "shorter"
    )


def test_edited_conclusions_give_way_when_the_verdict_changes(journal):
    log = hours_test(journal, example_hours("rejected")[:5])
    log = journal.save(log.id, set_details(log, with_outcome({"conclusions": "Unfit."}, assess(log))))
    assert "Unfit." in act_of(log).to_json()
    text = act_of(journal.save(log.id, [void(log.of(Failure)[0], "not a failure")])).to_json()
    assert "Unfit." not in text and "written for a different outcome" in text


def test_unedited_conclusions_keep_following_the_verdict(journal):
    result = assess(start_test(journal))
    assert set_details(result.log, with_outcome({"conclusions": drafted_conclusions(result)}, result)) == []


def test_a_recommendation_is_appended_once(journal):
    log = start_test(journal)
    for text in ("Clean detectors.", "Order bells.", "Clean detectors."):
        log = journal.save(log.id, [append_recommendation(log, text)])
    assert details_of(log).recommendations == "Clean detectors.\nOrder bells."
    assert [block.text for block in before_signatures(act_of(log))[-2:]] == [
        "Clean detectors.",
        "Order bells.",
    ]
