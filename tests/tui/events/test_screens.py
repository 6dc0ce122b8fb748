"""The panel log in the UI."""

from fieldlog.panel.waiting import waiting_episodes
from fieldlog.records.logged import Failure
from tests.panel.panels import failures, fault, write_log
from tests.support import failure, start_test
from tests.ui import running

FLOOD = [row for number in range(5) for row in fault(f"[/]F{number}", f"04-01 10:0{number}", "04-01 11:00")]
ROWS = [*fault("D1", "01-10 10:00", "01-10 12:00"), *fault("D2", "02-10 10:00", "02-10 12:00"), *FLOOD]


async def read(ui, path):
    await ui.menu("Panel log")
    await ui.fill(file=str(path))
    await ui.press("enter")


async def test_reading_answering_and_undoing(journal, tmp_path):
    log = start_test(journal, failure(detected="2024-01-10 11:00", location="Hall"), mttf=100_000)
    async with running(journal) as ui:
        await read(ui, write_log(tmp_path, *ROWS))
        assert "The panel shows 7 faults." in ui.flowing()
        await ui.press("enter", "down", "enter")
        await ui.choose("The same as")
        assert "take its time?" in ui.text()
        await ui.press("down", "enter")
        await ui.choose("Take the panel's time")
        await ui.press("down", "enter")
        await ui.choose("A failure that counts")
        await ui.fill(element="Sounder")
        await ui.save()
        assert failures(journal) == [("Hall", "01-10 10:00", None), ("D2", "02-10 10:00", "02-10 12:00")]
        assert journal.load(log.id).of(Failure)[1].record.element == "Sounder"

        await ui.press("ctrl+a", "space", "enter")
        assert "Episodes ticked: 4." in ui.text()
        await ui.choose("dismiss")
        await ui.save()
        assert "Give a reason." in ui.flowing()
        await ui.fill(reason="loop cut")
        await ui.save()
        assert [each.device for each in waiting_episodes(journal.load(log.id))] == ["[/]F0"]

        await ui.menu("Undo a read")
        await ui.choose("panel.csv")
        assert "is undone" in ui.flowing()
        assert failures(journal) == [("Hall", None, None)]


async def test_failures_that_would_reject_the_test_are_asked_about_and_can_be_taken_back(journal, tmp_path):
    log = start_test(journal, mttf=100_000)
    async with running(journal) as ui:
        await read(ui, write_log(tmp_path, *ROWS))
        await ui.press("enter", "ctrl+a", "enter")
        await ui.choose("A failure that counts")
        await ui.save()
        assert "The decision would change" in ui.flowing()
        assert failures(journal) == []
        await ui.choose("Save it")
        assert len(failures(journal)) == 7
        await ui.press("escape", "ctrl+z")
        assert (failures(journal), len(waiting_episodes(journal.load(log.id)))) == ([], 7)


async def test_a_stations_file_asks_which_site(journal, tmp_path):
    log = start_test(journal)
    rows = ("2024-03-05 10:00;42;1;E331", "2024-03-05 10:30;77;2;E331")
    async with running(journal) as ui:
        await read(ui, write_log(tmp_path, *rows, header="DateTime;AccountNumber;ZoneUser;EventCode"))
        await ui.choose("77")
        assert [each.device for each in waiting_episodes(journal.load(log.id))] == ["77/2"]
