"""The import wizard, undo and export, by keyboard."""

import asyncio
import threading

import pytest

from fieldlog.i18n import set_language
from fieldlog.journal.store import Journal
from fieldlog.spreadsheets.export.writing import export
from fieldlog.spreadsheets.importer.run import import_source
from fieldlog.tui.commands import run_action
from fieldlog.tui.kit import typeahead
from fieldlog.tui.spreadsheets import wizard
from tests.spreadsheets.helpers import bring, held
from tests.support import LOGS, failure, site_test, start_test
from tests.ui import command, option, running

ODD = (
    "Журнал\n№;Когда сломалось;Стояли;Причина\n1;05/03/2024 10:00;90;обрыв [/]\n2;06/03/2024 11:00;abc;пыль\n"
)


async def choose(ui, action, log):
    run_action(ui.app, log, f"spreadsheets.menu:{action}")
    await ui.settle()


async def open_file(ui, log, path):
    await choose(ui, "open_import", log)
    await ui.type(str(path))
    await ui.press("enter")


@pytest.mark.parametrize("language, words", [("en", "New: 5."), ("ru", "Новых: 5."), ("uk", "Нових: 5.")])
async def test_a_plain_file_is_previewed_and_then_saved(site, language, words):
    set_language(language)
    async with running(site) as ui:
        await open_file(ui, site.find("Site"), LOGS / "site-failures.csv")
        assert words in ui.text() and "ИП 212-189" in ui.text() and held(site) == []
        await ui.press("f12")
    assert len(held(site)) == 5


async def test_mapping_columns_answering_a_question_and_skipping_a_bad_row(site, tmp_path):
    (tmp_path / "odd.csv").write_bytes(ODD.encode("cp1251"))
    async with running(site) as ui:
        await open_file(ui, site.find("Site"), tmp_path / "odd.csv")
        assert "press Enter on a column" in ui.flowing()
        await ui.press("down", "enter", *option(1))
        assert "order of day and month" in ui.flowing()
        await ui.press("ctrl+e", "right")
        await ui.save()
        await ui.press("down", "enter")
        await ui.click_on("Whole outage, h")
        await ui.press(*option(2))
        await ui.tab("Bad rows")
        assert "line 4, column “Стояли”, “abc”" in ui.flowing()
        await ui.tab("Preview")
        assert "обрыв [/]" in ui.text()
        await ui.press("f12", *option(1))
        assert held(site) == []
        await ui.press("f12", *option(2))
    assert held(site) == [failure("2024-03-05 10:00", restored="2024-03-05 11:30", cause="обрыв [/]")]


async def test_guessed_options_are_saved_and_used_for_the_next_file(site, tmp_path):
    for month in ("03", "04"):
        (tmp_path / f"{month}.csv").write_text(f"Went off,Unit\n05/{month}/2024 10:00,siren\n", "utf-8")
    async with running(site) as ui:
        await open_file(ui, site.find("Site"), tmp_path / "03.csv")
        await ui.menu("guess")
        assert "2024-03-05 10:00" in ui.text()
        await ui.press(*command("saved"), *option(1))
        await ui.fill(name="monthly")
        await ui.save()
        await ui.press("f12")
        await open_file(ui, site.find("Site"), tmp_path / "04.csv")
        await ui.menu("saved")
        await ui.choose("Use “monthly”")
        await ui.press("f12")
    assert held(site) == [failure(f"2024-{month}-05 10:00", element="siren") for month in ("03", "04")]


async def test_an_event_log_opens_the_form_for_events(site, tmp_path):
    (tmp_path / "panel.csv").write_text("time,device,event\n2024-03-05 10:00,D1,fault_start\n", "utf-8")
    async with running(site) as ui:
        await open_file(ui, site.find("Site"), tmp_path / "panel.csv")
        assert not any(isinstance(screen, wizard.Wizard) for screen in ui.app.screen_stack)
        assert "panel" in ui.flowing() and held(site) == []


async def test_a_file_that_cannot_be_read_is_explained(site, tmp_path):
    (tmp_path / "page.xls").write_text("<html>")
    async with running(site) as ui:
        await open_file(ui, site.find("Site"), tmp_path / "page.xlsx")
        assert "no such file" in ui.flowing()
        await ui.press("backspace", "enter", "f12")
        assert "is not a table" in ui.flowing()


async def test_undo_asks_first(site):
    bring(site, (LOGS / "site-failures.csv").read_bytes())
    async with running(site) as ui:
        await choose(ui, "undo_import", site.find("Site"))
        await ui.press(*option(1))
        assert "voided: 5" in ui.flowing() and len(held(site)) == 5
        await ui.press(*option(2))
    assert held(site) == []


async def test_export_does_not_replace_a_file_unasked(journal, tmp_path, monkeypatch):
    log = site_test(journal)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Site.csv").write_text("mine")
    async with running(journal) as ui:
        await choose(ui, "open_export", log)
        await ui.press("right")
        await ui.save()
        assert "The file exists" in ui.flowing() and (tmp_path / "Site.csv").read_text() == "mine"
        await ui.choose("Replace it")
    assert "затопление" in (tmp_path / "Site.csv").read_text("utf-8")


async def test_a_whole_test_is_restored_from_the_list(journal, tmp_path):
    with Journal(tmp_path / "other.db") as other:
        log = site_test(other)
    export(log, tmp_path / "site.json")
    start_test(journal, name="A")
    start_test(journal, name="B")
    async with running(journal) as ui:
        await open_file(ui, None, tmp_path / "site.json")
        await ui.press("enter")
        assert "Restored “Site”" in ui.flowing()
    assert journal.find("Site").digest == log.digest


@pytest.mark.parametrize("key", ["ctrl+c", "ctrl+q", "escape"])
@pytest.mark.parametrize("stage", ["Reading rows", "Saving"])
async def test_leaving_during_an_import_saves_nothing(site, monkeypatch, key, stage):
    reached, finished, left = threading.Event(), threading.Event(), threading.Event()

    def slowly(*arguments, progress):
        def held_up(name, done, total):
            if name == stage and not reached.is_set():
                reached.set()
                left.wait(60)
            progress(name, done, total)

        try:
            return import_source(*arguments, progress=held_up)
        finally:
            finished.set()

    monkeypatch.setattr(wizard, "import_source", slowly)
    monkeypatch.setattr(typeahead, "_JOB_SECONDS", 0)
    async with running(site) as ui:
        await open_file(ui, site.find("Site"), LOGS / "site-failures.csv")
        await ui.pilot.press("f12")
        assert await asyncio.to_thread(reached.wait, 60)
        await ui.pilot.press(key)
        if key == "escape":
            await ui.pilot.pause()
            left.set()
            await ui.settle()
            assert "Nothing was imported" in ui.flowing() and "Preview" not in ui.text()
    left.set()
    assert await asyncio.to_thread(finished.wait, 60) and held(site) == []
