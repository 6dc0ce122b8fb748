import subprocess
import sys
from dataclasses import replace
from datetime import timedelta

import pytest
from pytest import approx

from engine.inference.limits import chi_square_limits
from fieldlog.assessment.assess import assess
from fieldlog.assessment.outlook import outlook, pareto
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree, exact_figures
from fieldlog.records.changes import add
from fieldlog.records.settings import Installation
from fieldlog.views.outlook import outlook_sentences, pareto_table
from tests.engine.tabulated import rows
from tests.support import at, example_hours, failure, hours_test, pause, site_test, start_test

START = at("2010-01-01")


def after(log, hours):
    return assess(log, START + timedelta(hours=hours))


def codes(result):
    return {notice.code for notice in result.warnings}


def test_a_new_test_is_forecast_by_its_plans_own_figures(journal):
    result = after(hours_test(journal, [], mttf=1000), 0)
    ahead = outlook(result)
    assert ahead.forecast.mttf == 1000 and ahead.observed_forecast is None
    assert ahead.forecast.chance == approx(1 - 0.18890, abs=1e-3)
    # A forecast ends when the test is assured. That is when a line one failure further on is touched.
    touching = replace(result.plan, rule="continuous", r0=result.plan.r0 + 1 / result.plan.a)
    assert ahead.forecast.median.operating_hours == approx(
        1000 * exact_figures(touching).at_accept_level.median
    )
    assert (ahead.mttf.estimate, ahead.mttf.lower, ahead.mttf.upper) == (None, None, None)


@pytest.mark.parametrize(("rule", "hours"), [("continuous", 21539.9), ("at-failure", 24895.5)])
def test_the_earliest_acceptance_of_the_worked_example(journal, rule, hours):
    log = hours_test(journal, example_hours("accepted")[:3], plan=agree(PlanRequest(rule=rule)))
    earliest = outlook(after(log, 21000)).earliest_accept
    assert earliest.operating_hours == approx(hours, abs=0.1)
    assert (earliest.time - START) / timedelta(hours=1) == approx(hours, abs=0.1)


def test_each_forecast_states_its_mttf(journal):
    result = assess(site_test(journal), at("2024-07-01"))
    text = " ".join(outlook_sentences(result, outlook(result)))
    assert "Observed MTTF: 1076 h, from 470 h to 3149 h with 90% confidence." in text
    assert "If the MTTF is 3458 h, as promised, the chance of acceptance is 42%" in text
    assert "If the MTTF is 1076 h, as observed, the chance of acceptance is <1%" in text


def test_a_paused_test_is_forecast_in_hours_and_not_in_dates(journal):
    result = assess(start_test(journal, pause("2024-02-01")), at("2024-03-01"))
    ahead = outlook(result)
    assert ahead.forecast.median.time is None and ahead.earliest_accept.time is None
    assert "h of operation" in outlook_sentences(result, ahead)[-1]


def test_without_a_failure_the_one_limit_has_its_own_confidence(journal):
    result = after(hours_test(journal, []), 2996)
    ahead = outlook(result)
    assert (ahead.mttf.estimate, ahead.mttf.upper, ahead.mttf.confidence) == (None, None, 0.95)
    assert outlook_sentences(result, ahead)[0] == "Observed MTTF: at least 1000 h with 95% confidence."


@pytest.mark.parametrize(("name", "hours"), [("rejected", 3762), ("accepted", 30015)])
def test_limits_stop_with_the_test(journal, name, hours):
    log = hours_test(journal, example_hours(name))
    ahead, later = outlook(after(log, hours)), outlook(after(log, 100_000))
    assert ahead.mttf == later.mttf and ahead.forecast is None
    assert (ahead.mttf.method, ahead.mttf.estimate) == ("stopping-rule", hours / 5)
    assert ahead.mttf.lower < ahead.mttf.estimate < ahead.mttf.upper
    assert ahead.mttf.lower != approx(chi_square_limits(5, hours, 0.9).lower, rel=0.01)
    assert (later.whole_log_mttf.failures, later.whole_log_mttf.method) == (
        len(example_hours(name)),
        "chi-square",
    )


def test_failures_at_the_very_start_give_no_limits(journal):
    ahead = outlook(after(hours_test(journal, [0] * 12), 0))
    assert (ahead.mttf.failures, ahead.mttf.estimate, ahead.mttf.lower) == (4, 0, None)


@pytest.mark.parametrize(
    ("name", "column", "u"), [("halfbeak", "Hours", 7.596), ("grampus", "Kilohours", 0.397)]
)
def test_halfbeak_has_a_trend_and_grampus_has_none(journal, name, column, u):
    *events, end = [
        1000 * float(row[column]) for row in rows("field", f"{name}.csv") if row["Event"] != "Start"
    ]
    result = after(hours_test(journal, events, mttf=300), end)
    assert outlook(result).fit.trend.z == approx(u, abs=5e-4)
    assert ("trend" in codes(result)) == (name == "halfbeak")
    assert name == "halfbeak" or not codes(result)


@pytest.mark.parametrize(
    ("hours", "code", "words"),
    [
        ([900, 950, 970, 980, 990], "trend", "more and more often"),
        ([10, 20, 50, 60, 100], "trend", "less and less often"),
        (range(40, 1000, 80), "not-exponential", "too regular"),
        ([200] * 5 + [500] * 5 + [800] * 5, "not-exponential", "bunches"),
    ],
)
def test_a_misfit_is_named_in_plain_words(journal, hours, code, words):
    (notice,) = after(hours_test(journal, hours), 1000).warnings
    assert notice.code == code and words in notice.message


def test_a_few_failures_raise_no_warning(journal):
    assert not after(hours_test(journal, [996, 997, 998, 999]), 1000).warnings


def test_installations_share_the_test_and_are_compared(journal):
    days = [
        f"2024-{day}"
        for day in [
            "01-09",
            "01-12",
            "02-20",
            "03-01",
            "03-30",
            "05-17",
            "05-19",
            "06-10",
            "07-28",
            "08-03",
            "09-25",
            "11-20",
            "12-02",
        ]
    ]
    log = start_test(journal, *(failure(day, no_downtime=True) for day in days), first_installation="Depot")
    log = journal.save(log.id, [add(Installation(name="Annex", start=at("2024-02-01")))])
    (annex,) = (key for key, each in log.installations.items() if each.name == "Annex")
    log = journal.save(log.id, [add(pause("2024-06-01", "2024-06-11", installation=annex))])

    result = assess(log, at("2025-01-01"))
    assert outlook(result).whole_log_mttf.operating_hours == (366 + 366 - 31 - 10) * 24
    (notice,) = (each for each in result.warnings if each.code == "installations-differ")
    assert "“Depot” had 13 in 8784 h, “Annex” had 0 in 7800 h" in notice.message

    early = assess(log, at("2024-02-02"))
    earliest = outlook(early).earliest_accept
    assert "installations-differ" not in codes(early)
    assert (earliest.time - early.at) / timedelta(hours=1) == approx(
        (earliest.operating_hours - early.operating_hours) / 2
    )


def test_a_pareto_joins_spellings_and_puts_the_unnamed_last():
    shares = pareto(["", "", "", "Pump", "ИП 212", "ип  212", "ИП 212"])
    assert [(bar.name, bar.failures) for bar in shares] == [("ИП 212", 3), ("Pump", 1), ("", 3)]
    assert [bar.cumulative for bar in shares] == approx([3 / 7, 4 / 7, 1])
    assert pareto_table("Element", shares, most=2)[1][-1] == ["all others", "4", "57.1%", "100%"]


def test_status_has_it_all_and_leaves_out_excluded_failures(fieldlog, journal):
    site_test(journal)
    status = fieldlog("status", "Site", "--at", "2024-07-01", "--json").json
    assert status["plan"]["true_alpha"] == approx(0.18890, abs=5e-6)
    assert status["mttf"]["estimate"] == 4302.5 / 4
    assert status["forecast"]["failures_to_reject"] == 1
    assert status["forecast"]["as_designed"]["assumed_mttf"] == 3458
    assert [bar["failures"] for bar in status["pareto"]["elements"]] == [2, 1, 1]
    text = fieldlog("status", "Site", "--at", "2024-07-01").out
    assert "Earliest acceptance: 2026-09-13." in text and "True risks: 18.9%" in text and "Cumulative" in text


@pytest.mark.parametrize("asked", [PlanRequest(), PlanRequest(1.5, 0.05, 0.05, "optimal")])
def test_status_loads_neither_numpy_nor_scipy(journal, database, asked):
    site_test(journal, plan=agree(asked))
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "fieldlog",
        "--db",
        database,
        "status",
        "Site",
        "--json",
    ]
    imports = subprocess.run(command, capture_output=True, text=True, check=True, encoding="utf-8").stderr
    assert "engine.sequential.walk" in imports and "numpy" not in imports and "scipy" not in imports


def test_a_pause_puts_back_the_date_of_the_deadline(journal):
    plan = agree(PlanRequest(rule="fixed", deadline=24))
    log = start_test(journal, pause("2024-01-02", "2024-01-12"), mttf=30, plan=plan)
    result = assess(log, at("2024-01-15"))
    text = " ".join(outlook_sentences(result, outlook(result)))
    assert "Latest decision, if there is no more downtime: 2024-02-10." in text
    assert "the likely time of the decision is 2024-02-10." in text


def test_a_plan_too_long_for_a_board_has_no_forecast(journal):
    result = after(hours_test(journal, [], plan=agree(PlanRequest(ratio=1.05))), 10)
    assert result.prospect and outlook(result).forecast is None


def test_status_points_to_the_list_of_conflicts_only_for_a_dispute(fieldlog, journal, tmp_path):
    log = start_test(journal, failure("2024-02-01"))
    assert "fieldlog conflicts" not in fieldlog("status", "Site").out
    with Journal(tmp_path / "other.db") as other:
        fieldlog("sync", other.location)
        other.save(log.id, [add(failure("2024-02-01"))])
    fieldlog("sync", other.location)
    assert "fieldlog conflicts" in fieldlog("status", "Site").out
