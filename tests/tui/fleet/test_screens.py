"""The list of tests and its tabs."""

import pytest

from fieldlog import demo, i18n
from fieldlog.fleet.questions import QUESTIONS
from fieldlog.records.changes import add
from fieldlog.tui.kit import desktop
from tests.fleet.sites import site
from tests.support import failure, movement
from tests.ui import command, option, running


async def test_the_list_sorts_filters_searches_and_works_by_mouse(examples):
    async with running(examples) as ui:

        def names():
            return [row.name.split()[-1] for row in ui.app.screen.table.rows.items]

        assert names()[:3] == ["5", "alarm", "Kindergarten"]
        assert examples.location[-20:] in ui.lines()[0]
        await ui.press(*command("sort"), *option(2))
        assert names()[:5] == ["house", "Clinic", "rejected", "undecided", "accepted"]
        await ui.press("ctrl+e", *option(7))
        assert names() == ["centre", "hall", "alarm"]
        await ui.press("ctrl+e", *option(1))
        await ui.type("UNDEC")
        assert names() == ["undecided"]
        await ui.press("escape")
        await ui.type("мусещк")
        assert names() == ["Kindergarten"]
        await ui.press("escape", "end")
        await ui.click_on("Warehouse", times=2)
        await ui.click_on("Failures  ")
        await ui.click_on("flooded")
        assert "outside influence" in ui.flowing()
        await ui.click_on("F2 Failure")
        assert "New failure" in ui.text()


@pytest.mark.parametrize("language", ["en", "ru"])
async def test_each_tab_gives_the_command_s_answer(journal, fieldlog, language):
    i18n.set_language(language)
    demo.fill(journal)
    summaries = [fieldlog("--lang", language, "fleet", name).out.splitlines()[0] for name in QUESTIONS]
    async with running(journal) as ui:
        for summary in summaries:
            await ui.press("right")
            assert summary in ui.flowing()
            assert i18n._("Orders") in ui.lines()[1]


async def test_a_tab_follows_the_database_and_leads_to_the_test(journal, set_clock):
    set_clock("2026-06-10")
    quiet = site(journal, "[/] Quiet", start="2026-06-01", mttf=1e6)
    site(journal, "Other", start="2026-06-01", mttf=1e6)
    async with running(journal) as ui:
        await ui.tab("Today")
        assert "Nothing needs a crew" in ui.text()
        journal.save(quiet.id, [add(failure("2026-06-02", element="[b]Pump"))])
        await ui.app.watch_database()
        await ui.settle()
        assert "[b]Pump: not reported" in ui.text()
        await ui.press("enter")
        assert ui.app.screen.test_id == quiet.id
        await ui.press("escape", "left")
        assert "[b]Pump" in ui.text()


async def test_the_period_of_the_changes_can_be_chosen(examples):
    async with running(examples) as ui:
        await ui.tab("Changes")
        assert "Since 2026-06-08" in ui.text()
        await ui.press("ctrl+e")
        await ui.choose("31 days")
        assert "Since 2026-05-15" in ui.text()


async def test_the_board_the_orders_and_the_export_are_saved_from_the_list(journal, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    site(
        journal,
        "A",
        movement("2024-01-01", "kit", "Pump", 1, 0),
        movement("2024-01-02", "withdrawal", "Pump", 1),
    )
    site(journal, "B")
    async with running(journal) as ui:
        await ui.menu("order list")
        await ui.fill(format="csv")
        await ui.save()
        await ui.menu("Export all")
        await ui.fill(format="sqlite")
        await ui.save()
        monkeypatch.setattr(desktop, "can_open", lambda path: True)
        await ui.menu("board")
        await ui.save()
        assert "Open it" in ui.text()
    assert (tmp_path / "board.html").read_text(encoding="utf-8").count("<article") == 2
    assert "Pump" in (tmp_path / "orders.csv").read_text(encoding="utf-8")
    assert (tmp_path / "tests.sqlite").exists()


async def test_a_contractor_is_named_from_the_list(journal):
    site(journal, "A")
    site(journal, "B", contractor="Bastion")
    async with running(journal) as ui:
        await ui.menu("contractor")
        await ui.fill(contractor="bas")
        await ui.press("down", "enter", "enter")
        assert [row.contractor for row in ui.app.screen.table.rows.items] == ["Bastion", "Bastion"]
