"""What the forms offer, and what they ask before they save."""

import pytest

from fieldlog import i18n
from fieldlog.cli import ui as launcher
from fieldlog.preferences import load_preferences
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.tui.app import FieldlogApp
from tests.support import at, failure, movement, start_test, work
from tests.ui import command, option, records, running

ENTER = "enter"


@pytest.fixture(autouse=True)
def tuesday(set_clock):
    set_clock("2024-12-24 12:00")


async def test_a_new_site_gets_a_monthly_maintenance_period(journal):
    async with running(journal) as ui:
        await ui.burst(*"Site", ENTER, *"5000 ч", ENTER, *"1 ноября", ENTER)
        assert "1 month" in ui.text()
        await ui.burst(ENTER)
        assert "F6 Carry it out and log it" in ui.text()
    settings = journal.find("Site").settings
    assert (settings.mttf, settings.max_maintenance_period) == (5000, 744)
    assert f"{settings.start.astimezone(journal.find('Site').zone):%F %R}" == "2024-11-01 00:00"


@pytest.mark.parametrize("typed", ["1.09", "1092024"])
async def test_a_date_in_the_mttf_is_asked_about(journal, typed):
    async with running(journal) as ui:
        await ui.burst(*"Site", ENTER, *typed, *[ENTER] * 6)
        assert "is unlikely" in ui.flowing()
        assert journal.tests() == []
        await ui.choose("Save it as it is")
    assert journal.find("Site").settings.mttf == float(typed)


def test_a_command_warns_of_an_absurd_mttf(fieldlog):
    assert "is unlikely" in fieldlog("new", "A", "--mttf", "1.09", "--start", "-1d", "--tz", "UTC").err
    assert "is unlikely" not in fieldlog("new", "B", "--mttf", "5000 h", "--start", "-1d", "--tz", "UTC").err
    assert "is unlikely" in fieldlog("amend", "B", "--mttf", "1.09", "--reason", "slip").err


@pytest.mark.parametrize(
    ("earlier", "saved"),
    [(work("2024-12-24 00:10"), 1), (work("2024-12-23 23:50"), 2), (work("2024-12-24 09:00", "repair"), 2)],
)
async def test_only_a_second_maintenance_on_one_day_is_asked_about(journal, earlier, saved):
    start_test(journal, earlier, mttf=50_000)
    async with running(journal) as ui:
        await ui.burst("f6", ENTER)
    assert len(records(journal, Work)) == saved


@pytest.mark.parametrize(("answer", "day"), [("1 h later", "22"), ("25 h later", "23"), ("49 h later", "24")])
async def test_a_bare_time_after_an_earlier_day_s_request_asks_which_day(journal, answer, day):
    start_test(journal, failure("2024-12-22 08:00", reported="2024-12-22 09:00", element="horn"))
    async with running(journal) as ui:
        await ui.burst("f4", *"10.00", ENTER, ENTER)
        assert "Crew arrived: which day?" in ui.text()
        await ui.choose(f", {answer}")
    assert records(journal, Failure)[0].arrived == at(f"2024-12-{day} 10:00")


@pytest.mark.parametrize(
    ("reported", "typed"), [("2024-12-23 11:00", "10.00"), ("2024-12-22", "today 10.00")]
)
async def test_a_time_that_can_mean_only_today_is_not_asked_about(journal, reported, typed):
    start_test(journal, failure("2024-12-21", reported=reported, element="horn"))
    async with running(journal) as ui:
        await ui.burst("f4", *typed, ENTER)
    assert records(journal, Failure)[0].arrived == at("2024-12-24 10:00")


async def test_elements_are_suggested_from_every_site(journal):
    start_test(journal, failure("2024-05-01", element="ИП 212-189"), name="Mall")
    start_test(journal, failure("2024-12-01", element="horn"))
    async with running(journal) as ui:
        await ui.burst(*"site", ENTER, "f2", *"bg", "down", ENTER, "f12")
    assert records(journal, Failure)[-1].element == "ИП 212-189"


async def test_the_language_is_asked_first_and_kept(journal):
    async with running(journal, app=FieldlogApp(journal, ask_language=True)) as ui:
        await ui.burst(*option(2))
        assert "Новый объект" in ui.text()
    assert load_preferences().language == "ru"


@pytest.mark.parametrize(
    ("system", "flags", "is_asked"),
    [("C", (), True), ("de_DE.UTF-8", (), True), ("uk_UA.UTF-8", (), False), ("C", ("--lang", "en"), False)],
)
def test_the_language_is_asked_only_if_nothing_tells_it(fieldlog, monkeypatch, system, flags, is_asked):
    opened = []
    monkeypatch.delenv("FIELDLOG_LANG")
    monkeypatch.setenv("LANGUAGE", system)
    monkeypatch.setenv("LC_ALL", system)
    monkeypatch.setattr(launcher, "open_ui", lambda _session, ask_language: opened.append(ask_language))
    fieldlog(*flags)
    assert (opened, i18n.language()) == ([is_asked], "uk" if system.startswith("uk") else "en")


async def test_a_maintenance_period_in_days_is_asked_about(journal):
    async with running(journal) as ui:
        await ui.burst(*"Site", ENTER, *"5000", ENTER, ENTER, *"30", ENTER, ENTER)
        assert "30 h is under a week" in ui.flowing()
        await ui.burst("escape", "ctrl+u", *"14 d", ENTER)
    assert journal.find("Site").settings.max_maintenance_period == 336


@pytest.mark.parametrize(("answer", "element"), [(2, "ИП 212"), (3, "BG 212")])
async def test_a_known_element_in_the_wrong_layout_is_asked_about(journal, answer, element):
    start_test(journal, failure("2024-05-01", restored="2024-05-01", element="ИП 212"))
    async with running(journal) as ui:
        await ui.burst("f2", *"BG 212", ENTER, ENTER, *option(answer))
    assert [each.element for each in records(journal, Failure)] == ["ИП 212", element]


async def test_the_guide_s_recipes_for_spares_work_on_a_full_shelf(journal):
    start_test(journal, movement("2024-01-01", "kit", "lamp", 5, 1), failure("2024-12-24", element="lamp"))
    async with running(journal) as ui:
        await ui.burst(*["right"] * 3, "down", ENTER, ENTER)
        await ui.burst(*command("kit"), *"horn", ENTER, "3", ENTER, "1", ENTER)
    assert [(each.movement, each.element, each.quantity) for each in records(journal, Movement)[1:]] == [
        ("order", "lamp", 1),
        ("kit", "horn", 3),
    ]


async def test_the_message_after_a_save_says_what_kind_it_was(journal):
    start_test(journal, failure("2024-12-23", element="horn"))
    async with running(journal) as ui:
        await ui.burst("right", "down", ENTER)
        await ui.fill(cause="dust")
        await ui.save()
        assert "Changed: failure horn." in ui.text()
        await ui.burst("down", "delete", *"slip", ENTER)
        assert "Voided: failure horn." in ui.text()
        await ui.burst(*command("pause"), "-", "1", "h", ENTER, *command("pause"), ENTER)
        assert "Saved: pause (ended)." in ui.text()
