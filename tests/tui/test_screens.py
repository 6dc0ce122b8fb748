import re
from importlib import import_module

import pytest

from fieldlog import i18n
from fieldlog.preferences import load_preferences
from fieldlog.tui.app import FieldlogApp
from fieldlog.tui.commands import COMMANDS
from fieldlog.tui.log.screen import TABS
from tests.support import site_test
from tests.ui import command, running

BRAILLE = re.compile("[\u2800-\u28ff]")


@pytest.mark.parametrize("plain", [False, True])
async def test_the_main_screen_shows_the_whole_plot(journal, set_clock, monkeypatch, plain):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("WT_SESSION", "1")
    set_clock("2024-07-01")
    site_test(journal)
    async with running(journal, app=FieldlogApp(journal, no_braille=plain)) as ui:
        text = ui.text()
        for part in (
            "CONTINUE",
            "REJECT",
            "ACCEPT",
            "Rmin",
            "┌",
            "1.233",
            "3.419",
            "2.773",
            "8.799",
            "L, failures",
            "R = operating time",
            "Log the crew's arrival",
        ):
            assert part in text
        assert bool(BRAILLE.search(text)) != plain
        await ui.press("f1")
        assert "The staircase is your installation" in ui.flowing()
        await ui.press("escape")
        await ui.pilot.resize_terminal(160, 50)
        await ui.settle()
        assert "REORDER 4" in ui.text()


async def test_a_resize_keeps_an_open_form(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("f2", "z")
        for size in ((40, 10), (200, 60), (80, 24)):
            await ui.pilot.resize_terminal(*size)
            await ui.settle()
            assert re.search(r"Element +z", ui.text())


async def test_settings_switch_the_language_at_once_and_are_kept(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press(*command("settings"), "right", "right", "f12")
        assert "Отказы" in ui.text()
    assert load_preferences().language == "ru"


@pytest.mark.parametrize("language", ["ru", "uk"])
async def test_long_labels_fit(journal, language):
    site_test(journal)
    i18n.set_language(language)
    async with running(journal) as ui:
        for label, _pane in TABS:
            await ui.tab(i18n._(label))
            assert i18n._(label) in ui.lines()[1]
            assert ui.app.screen.query_one("KeyBar").size.height == 1
            assert ui.lines()[-1].rstrip().endswith(f"Esc {i18n._('Other sites')}")
        await ui.tab(i18n._("Indicators"))
        assert "…" not in ui.text()
        for key in ("f2", "f5", "f6", "f7"):
            await ui.press(key)
            assert all(
                i18n._(row.spec.label) in ui.text() for row in ui.app.screen.rows.values() if row.display
            )
            await ui.press("escape")


@pytest.mark.parametrize("action", [each.action for each in COMMANDS])
def test_every_menu_entry_leads_somewhere(action):
    module, function = action.split(":")
    assert callable(getattr(import_module(f"fieldlog.tui.{module}"), function))


async def test_one_form_s_verb_does_not_rename_another_s_key(journal):
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("right", "down", "delete")
        assert "Enter Void" in ui.text()
        await ui.press("escape", "f2")
        assert "F12 Save" in ui.text()


async def test_leaving_a_test_while_it_reloads_is_harmless(journal, set_clock):
    site_test(journal)
    async with running(journal) as ui:
        screen = ui.app.screen
        await ui.menu("List of all")
        set_clock("2024-07-01")
        await screen.reload()
        assert "Tests: 1" in ui.text()


async def test_text_that_grows_just_after_a_layout_gets_its_rows(journal):
    site_test(journal)
    async with running(journal) as ui:
        words = ui.app.screen.query_one("#doubts")
        words.show("one")
        words.parent._clear_arrangement_cache()
        ui.app.screen._refresh_layout()
        words.show("one\ntwo")
        await ui.settle()
        assert words.size.height == 2
