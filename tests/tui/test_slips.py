"""A hurried person's slips must not change the test."""

import time

import pytest
from textual import events

from fieldlog.assessment.assess import assess
from fieldlog.journal.store import Journal
from fieldlog.preferences import load_preferences
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.opinions import Dissent
from fieldlog.tui.kit import typeahead
from fieldlog.tui.log.screen import LogScreen
from fieldlog.tui.reservations import menu as reservations_menu
from tests.support import failure, movement, start_test
from tests.ui import command, records, running


@pytest.fixture(autouse=True)
def july(set_clock):
    set_clock("2024-07-01 12:00")


async def test_enter_leads_from_the_element_to_the_cause(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.burst("f2", *"РИП-12")
        assert "Enter Next" in ui.lines()[-1]
        await ui.burst("enter", *"нет питания")
        assert ui.lines()[-1].count("Save") == 1
        await ui.burst("enter")
    assert [(each.element, each.cause) for each in records(journal, Failure)] == [("РИП-12", "нет питания")]


@pytest.mark.parametrize("text", ["нет питания", "авария", "кабель", "212 шт", "quit"])
async def test_text_typed_on_after_a_form_closes_does_nothing(journal, text):
    start_test(journal)
    async with running(journal) as ui:
        await ui.burst("f2", "z", "enter", "y", "enter", *text, "enter", "tab", *text, "enter", "enter")
        ui.app.post_message(events.Paste("а\nб\n"))
        await ui.settle()
        assert isinstance(ui.app.screen, LogScreen)
        assert "was ignored" in ui.text()
        assert "Rmin" in ui.text()
    assert [len(entry.revisions) for entry in journal.find("Site").of(Failure)] == [1]


@pytest.mark.parametrize("tab", ["Plot", "Failures"])
async def test_a_stage_goes_to_the_failure_just_logged(journal, tab):
    start_test(journal, failure("2024-05-01", element="oldest"), failure("2024-06-01", element="older"))
    async with running(journal) as ui:
        await ui.tab(tab)
        await ui.press("down", "down", "f2")
        await ui.fill(element="new", cause="dust", location="hall")
        await ui.press("enter", "f6", "enter", "f3")
        assert "Reported: new, hall" in ui.text()
        assert "new, hall — dust" in ui.text()
        await ui.press("enter", "f3")
        assert "Which failure?" in ui.text()
        await ui.press("escape", "f5", "enter")
    assert [(bool(each.reported), each.is_open) for each in records(journal, Failure)] == [
        (False, True),
        (False, True),
        (True, False),
    ]


async def test_an_empty_failure_is_saved_only_on_purpose(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2", *["enter"] * 4)
        assert "Neither the element nor the cause" in ui.flowing()
        assert records(journal, Failure) == []
        await ui.choose("Save it as it is")
    assert len(records(journal, Failure)) == 1


@pytest.mark.parametrize(("answer", "count"), [("The same fault again", 1), ("Another device", 2)])
async def test_a_device_under_repair_is_asked_about(journal, answer, count):
    start_test(journal, failure("2024-06-01", element="РИП-12"))
    async with running(journal) as ui:
        await ui.burst("f2", *"рип-12", "enter", *"опять", "enter")
        await ui.choose(answer)
    saved = records(journal, Failure)
    assert (len(saved), "опять" in saved[0].note) == (count, count == 1)


async def test_someone_who_types_on_blindly_does_not_answer_a_question(journal):
    start_test(journal, mttf=1000)
    async with running(journal) as ui:
        await ui.burst("f2", "z", "f12", "f2", *"вчера 2", "enter", *"РИП-12", "enter")
        assert "This failure decides the test" in ui.text()
    assert records(journal, Failure) == []


async def test_a_failure_that_would_accept_is_asked_about_too(journal):
    start_test(journal, mttf=1000)
    async with running(journal) as ui:
        assert "ASSURED" in ui.text()
        await ui.press("f2", "z", "f12")
        assert "the design MTTF is accepted" in ui.flowing()
    assert records(journal, Failure) == []


async def test_the_name_is_asked_once_stays_in_sight_and_changes_quickly(database, monkeypatch):
    monkeypatch.delenv("FIELDLOG_AUTHOR")
    with Journal(database) as journal:
        start_test(journal)
        async with running(journal) as ui:
            assert "Who is typing?" in ui.text()
            await ui.burst(*"Иванов", "enter")
            assert "Иванов" in ui.lines()[0]
    with Journal(database) as journal:
        async with running(journal) as ui:
            await ui.press("f2", "a", "f12", *command("who"))
            await ui.burst(*"Петров", "enter", "f2", "b", "f12")
            assert "Петров" in ui.lines()[0]
        assert [entry.revisions[0].author for entry in journal.find("Site").of(Failure)] == [
            "Иванов",
            "Петров",
        ]
    assert load_preferences().author == "Петров"


@pytest.mark.parametrize("text", ["2 шт", "121", "12в"])
async def test_a_number_typed_on_after_a_form_leaves_the_tab_and_the_log_alone(journal, text):
    start_test(journal)
    async with running(journal) as ui:
        await ui.burst("f2", "z", "f12", *text, "enter", "enter")
        assert isinstance(ui.app.screen, LogScreen)
        assert "Rmin" in ui.text()
    assert [len(entry.revisions) for entry in journal.find("Site").of(Failure)] == [1]


async def test_a_digit_typed_before_a_question_appears_does_not_answer_it(journal):
    start_test(journal, movement("2024-01-01", "kit", "A", 2, 0))
    async with running(journal) as ui:
        await ui.burst("f7", "B", "enter", "5", "enter", "2", "enter")
        assert "Not in the kit" in ui.text()
    assert len(records(journal, Movement)) == 1


async def test_keys_wait_for_a_slow_save(journal, monkeypatch):
    def slow_save(*arguments, **options):
        time.sleep(0.2)
        return save(*arguments, **options)

    start_test(journal)
    save = journal.save
    monkeypatch.setattr(journal, "save", slow_save)
    monkeypatch.setattr(typeahead, "_JOB_SECONDS", 0)
    async with running(journal) as ui:
        await ui.burst("f2", "z", "f12", "f3", "enter")
    assert records(journal, Failure)[0].reported is not None


async def test_two_pasted_lines_are_the_element_and_the_cause(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.press("f2")
        ui.app.post_message(events.Paste("РИП-12\r\nнет питания\r\nв щите\r\n"))
        await ui.settle()
        assert records(journal, Failure) == []
        await ui.press("enter")
    assert [(each.element, each.cause) for each in records(journal, Failure)] == [
        ("РИП-12", "нет питания в щите")
    ]


async def test_keys_pressed_through_the_pilot_without_pauses_log_one_failure(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.pilot.press("f2", *"РИП-12", "enter", *"нет питания", "enter", "f3", "enter", "right")
        await ui.settle()
        assert "awaits crew" in ui.text()
    assert [(each.element, each.cause) for each in records(journal, Failure)] == [("РИП-12", "нет питания")]


async def test_enter_starts_a_test_from_the_first_page_and_walks_the_others(journal):
    async with running(journal) as ui:
        await ui.burst(*"Site", "enter", *"4000", "enter", "enter")
        assert "Enter Start the test" in ui.lines()[-1]
        await ui.burst("pageup", *"24", "enter", *"48", "enter")
        assert journal.tests() == []
        await ui.burst("enter", "enter")
    settings = journal.find("Site").settings
    assert (settings.max_arrival, settings.max_maintenance_period) == (48, 744)


async def test_a_kit_is_entered_line_after_line_with_the_same_keys(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.burst("f7", *"AB", "enter", "3", "enter", "1", "enter")
        await ui.burst("f7", *"AC", "enter", "5", "enter", "2", "enter")
        await ui.burst("f7", *"AB", "enter", "enter")
        await ui.choose("A planned replacement")
    assert [(each.movement, each.element, each.quantity) for each in records(journal, Movement)] == [
        ("kit", "AB", 3),
        ("kit", "AC", 5),
        ("withdrawal", "AB", 1),
    ]


async def test_keys_wait_for_a_window_that_a_closing_form_opens(journal, monkeypatch):
    def slow_assess(log):
        time.sleep(0.3)
        return assess(log)

    start_test(journal)
    monkeypatch.setattr(reservations_menu, "assess", slow_assess)
    monkeypatch.setattr(typeahead, "_GLANCE_SECONDS", 0)  # so it looks between the two jobs
    dissent = ("down", "enter", *"no", "tab", *"Ivan", "enter")
    async with running(journal) as ui:
        await ui.burst(*command("dissent"), *dissent, *dissent)
    assert len(records(journal, Dissent)) == 2
