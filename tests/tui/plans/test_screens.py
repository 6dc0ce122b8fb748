import threading

import pytest
from pytest import approx

from engine.sequential import calibration
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.fields import Scope, parse_field
from fieldlog.tui.plans.plan_page import plan_from, plan_pages
from fieldlog.views.plot import plan_plot
from tests.engine.simulation import PLANS, STEPS
from tests.support import site_test
from tests.ui import running


async def to_the_rule(ui, form_texts):
    for name, text in form_texts.items():
        ui.app.screen.set_text(name, text)
    ui.app.screen.action_page(2)
    await ui.settle()


async def test_the_new_test_form_compares_the_rules_and_saves_the_chosen_one(journal):
    async with running(journal) as ui:
        await to_the_rule(ui, {"name": "Depot", "mttf": "8766", "zone": "UTC"})
        assert "at-failure 18.9% 13.5% 13.15" in ui.flowing() and "accepted, %" in ui.text()
        await ui.press("right", "right", "down", "right", "down")
        await ui.type("9y")
        await ui.press("f12")
        assert "the shortest is 124667 h" in ui.flowing() and not list(journal.logs())
        ui.app.screen.set_text("deadline", "20y")
        await ui.press("f12")
    (log,) = journal.logs()
    assert (log.settings.plan.rule, log.settings.plan.max_r) == ("calibrated", 20)


async def test_the_new_test_form_takes_a_date_as_the_deadline(journal):
    async with running(journal) as ui:
        texts = {"name": "Depot", "mttf": "876", "start": "2021-01-01", "zone": "Europe/Kyiv"}
        await to_the_rule(ui, texts | {"truncate": "yes", "deadline": "01.01.2023"})
        await ui.press("f12")
    (log,) = journal.logs()
    assert log.settings.plan.max_r == approx(20)


async def test_calibration_never_runs_on_the_uis_thread(journal, monkeypatch):
    threads, calibrated = set(), calibration.calibrated

    def watched(plan):
        threads.add(threading.current_thread())
        return calibrated(plan)

    monkeypatch.setattr(calibration, "calibrated", watched)
    async with running(journal) as ui:
        await to_the_rule(ui, {"ratio": "2.345"})
    assert threads and threading.current_thread() not in threads


async def test_the_forecast_tab(journal, set_clock):
    set_clock("2024-07-01")
    site_test(journal)
    async with running(journal, size=(80, 50)) as ui:
        await ui.tab("Forecast")
        for words in (
            "3458 h, as designed 42%",
            "Observed MTTF: 1076 h",
            "не светится [шлейф 2] 1",
            "True risks: 18.9%",
        ):
            assert words in ui.flowing()


@pytest.mark.parametrize(
    "asked",
    [
        PlanRequest(),
        PlanRequest(rule="calibrated", truncate=True, hold_until_rmin=True),
        PlanRequest(rule="continuous", deadline=100 / 3),
        PlanRequest(rule="optimal", deadline=16.0),
        PlanRequest(rule="fixed", deadline=16.0, reject_at=19),
        PlanRequest(2, rule="table", table=tuple(STEPS), source="contract.csv"),
    ],
)
def test_an_untouched_form_keeps_the_stored_plan(asked):
    current = agree(asked)
    items = [item for page in plan_pages(current) for item in page.items]
    texts = {item.spec.name: item.text for item in items}
    shown = (item for item in items if item.shown is None or item.shown(texts))
    values = {item.spec.name: parse_field(item.spec, item.text, Scope()) for item in shown}
    assert plan_from(values | {"mttf": 1000.0}, current) is current


@pytest.mark.parametrize("name", [name for name, plan in PLANS.items() if plan.max_r])
def test_the_plot_closes_at_the_deadline_and_the_rejecting_count(name):
    plan = PLANS[name]
    plot = plan_plot(plan)
    corner = approx((plan.max_r, plan.max_failures))
    assert plot.accept[-1] == corner and plot.reject[-1] == corner
    assert plot.accept[0] == approx((plan.accept_r(0), 0))
