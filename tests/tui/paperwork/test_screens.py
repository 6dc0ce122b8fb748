from pathlib import Path

import pytest

from fieldlog import i18n, lifecycle
from fieldlog.assessment.assess import assess
from fieldlog.documents.act import issuing
from fieldlog.documents.act.conclusions import with_outcome
from fieldlog.records.changes import void
from fieldlog.records.logged import Failure
from fieldlog.records.paperwork import EarlierAct, IssuedAct
from fieldlog.records.paperwork_edits import details_of, set_details
from fieldlog.tui.kit import desktop
from fieldlog.tui.paperwork import menu
from tests.documents.reading import text_of
from tests.support import PROJECT_MODEL, example_hours, hours_test, site_test
from tests.ui import option, running


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def test_the_forms_fill_the_act_and_it_is_printed_and_reprinted(journal):
    log = site_test(journal)
    async with running(journal) as ui:
        await ui.press("f8", *option(2))
        await ui.type("[/]a")
        await ui.press("f12")
        assert "1 of 8 filled in" in ui.text()
        await ui.press(
            *option(3), "Q", "f12", *option(4), "right", "f12", *option(5), "Z", "f12", *option(6), "W", "f12"
        )
        await ui.press(*option(1), "right", "right", "f12")
        assert "Issued act" in ui.flowing()
        (path,) = Path().glob("act-Site-*.html")
        first = path.read_bytes()
        assert "[/]a" in text_of(path) and "ZThe test" in text_of(path)
        path.write_text("another file")
        await ui.press("escape", "f8", *option(7), *option(1), "left", "f12")
        assert "The file exists" in ui.flowing() and path.read_text() == "another file"
        await ui.choose("Replace it")
    log = journal.load(log.id)
    details = details_of(log)
    assert (details.chair, details.maintenance_done, details.recommendations) == ("Q", "yes", "W")
    assert path.read_bytes() == first and len(log.of(IssuedAct)) == 1


async def test_outdated_conclusions_are_flagged_and_redrafted(journal):
    log = hours_test(journal, example_hours("rejected")[:5])
    log = journal.save(log.id, set_details(log, with_outcome({"conclusions": "Unfit."}, assess(log))))
    journal.save(log.id, [void(log.of(Failure)[0], "not a failure")])
    async with running(journal) as ui:
        await ui.press("f8")
        assert "OUT OF DATE" in ui.text()
        await ui.press(*option(5))
        assert "You had written: Unfit." in ui.flowing()
        await ui.press("f12")
        assert "drafted from the verdict" in ui.text()


async def test_a_test_is_closed_and_reopened(journal):
    log = site_test(journal)
    async with running(journal) as ui:
        menu.close_test(ui.app, log)
        await ui.settle()
        await ui.press("enter")
        assert journal.load(log.id).settings.closed and "Print the act" in ui.text()
        await ui.press("escape")
        menu.close_test(ui.app, journal.load(log.id))
        await ui.settle()
        await ui.press("x", "enter")
    assert journal.load(log.id).settings.closed is None


async def test_a_repeat_test_is_started_in_russian(journal):
    log = lifecycle.close_test(journal, site_test(journal))
    i18n.set_language("ru")
    async with running(journal) as ui:
        menu.repeat_test(ui.app, log)
        await ui.settle()
        assert "Сначала выпустите акт" in ui.flowing()
        await ui.press("escape")
        issuing.issue(journal, log, Path("act.html"), "ru")
        menu.repeat_test(ui.app, journal.load(log.id))
        await ui.settle()
        await ui.press("f12")
    repeat = journal.find("Site, повтор")
    assert repeat.of(EarlierAct)[0].record.digest == log.digest
    assert repeat.settings.plan == log.settings.plan


async def test_the_repeat_form_warns_of_credit_for_spares_until_the_mttf_is_changed(fieldlog, journal):
    fieldlog("new", "Site", "--model", PROJECT_MODEL, "--start", "2024-01-01", "--tz", "UTC")
    fieldlog("close", "Site")
    fieldlog("act", "Site", "-o", "act.html")
    async with running(journal) as ui:
        menu.repeat_test(ui.app, journal.find("Site"))
        await ui.settle()
        assert "Without credit for spares" in ui.flowing()
        await ui.press("tab", "tab")
        await ui.type("600")
        assert "Without credit for spares" not in ui.flowing()


async def test_a_reused_number_is_pointed_out_before_the_act_is_issued(fieldlog, journal):
    site_test(journal)
    fieldlog("details", "Site", "--number", "7")
    fieldlog("act", "Site", "-o", "act.html")
    fieldlog("details", "Site", "--place", "Kyiv")
    async with running(journal) as ui:
        await ui.press("f8", *option(1))
        assert "already issued as No. 7" in ui.flowing()
    assert len(journal.find("Site").of(IssuedAct)) == 1


async def test_a_written_act_is_offered_for_opening(journal, monkeypatch):
    opened = []
    monkeypatch.setattr(desktop, "can_open", lambda _path: True)
    monkeypatch.setattr(desktop, "open_document", opened.append)
    site_test(journal)
    async with running(journal) as ui:
        await ui.press("f8", *option(1), "left", "f12")
        assert "Issued act" in ui.flowing()
        await ui.choose("Open it")
    assert opened == list(Path.cwd().glob("act-Site-*.html")) != []


async def test_the_closing_form_says_that_it_accepts_an_assured_test(journal):
    log = hours_test(journal, [])
    async with running(journal) as ui:
        menu.close_test(ui.app, log)
        await ui.settle()
        assert "closing the test at that time or later accepts it" in ui.flowing()
        await ui.save()
        assert "Verdict: conforms" in ui.flowing()
