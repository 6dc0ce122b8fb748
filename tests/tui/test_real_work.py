"""Locations, shared visits, false alarms, outside parts, device counts, and the list of what to do."""

from importlib import import_module

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.documents.act import issuing
from fieldlog.records.changes import add
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Movement, Pause, Work
from fieldlog.tui.log.screen import TABS
from tests.support import at, failure, movement, pause, site_test, start_test
from tests.ui import command, option, records, running


@pytest.fixture(autouse=True)
def july(set_clock):
    set_clock("2024-07-01 12:00")


def test_every_logged_kind_is_listed_on_one_tab():
    places = [pane.split(":") for _label, pane in TABS]
    panes = [getattr(import_module(f"fieldlog.tui.{module}"), name) for module, name in places]
    listed = [kind.KIND for pane in panes for kind in getattr(pane, "KINDS", ())]
    assert sorted(listed) == sorted(kind.KIND for kind in LOGGED_KINDS)


async def test_a_location_is_completed_in_any_layout_and_shows_its_past(journal):
    start_test(
        journal, failure("2024-03-01", restored="2024-03-02", element="ИП", cause="пыль", location="Склад 2")
    )
    async with running(journal) as ui:
        await ui.burst("f2", "z", "tab", "tab", *"crk", "down", "enter")
        assert "Earlier at this place (1): 2024-03-01 failure ИП — пыль" in ui.flowing()
        await ui.press("enter")
    assert records(journal, Failure)[-1].location == "Склад 2"


async def test_one_visit_repairs_the_ticked_failures(journal):
    start_test(journal, *(failure(f"2024-06-0{day}", element=name) for day, name in enumerate("ABC", 1)))
    async with running(journal) as ui:
        await ui.burst(
            *command("several"),
            *"8.30",
            "enter",
            "enter",
            "space",
            "down",
            "down",
            "space",
            "enter",
            *"11-15",
            "enter",
        )
        await ui.choose("2024-07-01 08:30")
    (visit,) = journal.find("Site").of(Work)
    assert (visit.record.kind, visit.record.hours) == ("repair", 2.75)
    done = (at("2024-07-01 08:30"), at("2024-07-01 11:15"), visit.id)
    assert [(each.arrived, each.restored, each.repaired_by) for each in records(journal, Failure)] == [
        done,
        (None, None, None),
        done,
    ]


async def test_a_repair_logged_with_f6_offers_to_close_open_failures(journal):
    start_test(journal, failure("2024-06-01", element="A"))
    async with running(journal) as ui:
        await ui.press("f6", "right", "enter", "enter")
        assert "No failure is ticked" in ui.text()
        await ui.press(*option(1), "space", "enter", "enter")
        assert "the same minute" in ui.flowing()
        await ui.press(*option(1))
        await ui.fill(arrived="today 9:00", hours="2")
        await ui.save()
    assert records(journal, Failure)[0].restored == at("2024-07-01 11:00")


async def test_a_false_alarm_has_a_rate_and_turns_into_a_failure(journal):
    start_test(journal)
    async with running(journal) as ui:
        await ui.burst(*command("false"), *"ИП 212", "enter", *"пыль", "tab", *"цех", "enter")
        await ui.press("left", "ctrl+d")
        await ui.burst(*"ИП 212", "enter", *"50", "enter")
        await ui.press("left")
        # One alarm among 50 detectors in 182.5 days.
        assert "4 a year per 100 detectors" in ui.flowing()
        assert assess(journal.find("Site")).failures == 0
        await ui.press("down", *command("faulty"), "enter")
    (turned,) = records(journal, Failure)
    assert (turned.element, turned.cause, turned.location) == ("ИП 212", "пыль", "цех")
    assert records(journal, FalseAlarm) == []
    assert records(journal, DeviceCount) == [DeviceCount(element="ИП 212", count=50)]


async def test_a_part_from_outside_leaves_the_stock_alone_and_a_repair_takes_a_note(journal):
    start_test(journal, failure("2024-06-01", note="beeps"), movement("2024-01-01", "kit", "ИП", 2, 0))
    async with running(journal) as ui:
        await ui.press("f5")
        await ui.fill(spare0="АКБ", spare1="ИП", source1="outside", added_note="replaced")
        await ui.save()
        await ui.choose("from outside the kit")
        await ui.choose("Not known yet")
        await ui.burst("f7", *"Реле", "enter", "enter")
        await ui.choose("from outside the kit")
        await ui.choose("Not known yet")
    assert [each.movement for each in records(journal, Movement)] == ["kit", "outside", "outside", "outside"]
    assert [spare.stock for spare in assess(journal.find("Site")).spares] == [2]
    assert records(journal, Failure)[0].note == "beeps\nreplaced"


async def test_enter_does_each_thing_that_is_to_be_done(journal):
    site_test(journal)
    async with running(journal) as ui:
        assert "270 h, limit 48 h" in ui.text()
        for step in ("Log the crew's arrival", "Log the repair", "Order 4", "Log the receipt of 4"):
            await ui.click_on(step)
            await ui.press("enter", "enter")
    result = assess(journal.find("Site"))
    assert (result.todo, result.spares[0].stock) == ((), 9)


async def test_maintenance_and_the_end_of_a_pause_are_on_the_list(journal):
    start_test(journal, pause("2024-06-30"), max_maintenance_period=744)
    async with running(journal) as ui:
        assert "paused" in ui.lines()[0]
        await ui.press("down", "enter", "enter", "down", "enter", "enter")
    assert (records(journal, Work)[0].kind, records(journal, Pause)[0].end) == (
        "maintenance",
        at("2024-07-01 12:00"),
    )


async def test_a_change_behind_the_act_is_on_the_main_screen_and_leads_to_the_list(journal, tmp_path):
    log = start_test(journal)
    issuing.issue(journal, log, tmp_path / "act.html", "en", None)
    log = journal.save(log.id, [add(failure(f"2024-01-0{day}", element="late")) for day in range(2, 6)])
    notice = next(each for each in assess(log).warnings if each.code == "verdict-changed")
    async with running(journal) as ui:
        assert notice.message[:60] in ui.flowing()
        await ui.press("down", "enter")
        assert ui.app.screen.__module__.startswith("fieldlog.tui.changes")


async def test_a_search_takes_any_layout_and_never_shows_a_hidden_record(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.burst("right", "ctrl+f", *"bgh")
        assert [
            row.entry.record.element for row in ui.app.screen.query_one("FailuresPane").table.rows.items
        ] == ["ИПР 3СУ"]
        assert "ИП 212" not in ui.text()
        await ui.type("zzz")
        assert "Nothing matches" in ui.text()
        assert "ИП" not in ui.text()


async def test_columns_follow_a_resize(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("right")
        narrow = ui.lines()[2:8]
        await ui.pilot.resize_terminal(150, 24)
        await ui.settle()
        assert "Run, h" in ui.text()
        await ui.pilot.resize_terminal(80, 24)
        await ui.settle()
        assert ui.lines()[2:8] == narrow


async def test_a_message_covers_nothing(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("f6", "enter")
        assert "Saved: scheduled maintenance" in ui.lines()[-2]
        assert all(part in ui.text() for part in ("R = operating time", "Order 4", "Log the crew's arrival"))
