"""Ctrl+Z goes back one more of your saves each time, and says what it took back."""

import re

import pytest

from fieldlog import i18n
from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise
from fieldlog.records.logged import Failure, Movement, Work
from tests.support import failure, movement, start_test
from tests.ui import option, records, running

ENTER = "enter"


@pytest.fixture(autouse=True)
def sites(journal, set_clock):
    set_clock("2024-06-01 12:00")
    for name in ("Site", "Mall"):
        start_test(journal, movement("2024-01-01", "kit", "lamp", 5, 1), name=name)
    set_clock("2024-07-01 12:00")


def failures(journal, name="Site"):
    return [(each.element, bool(each.reported)) for each in records(journal, Failure, name)]


async def test_each_press_goes_back_one_more_save_across_sites(journal):
    async with running(journal) as ui:
        await ui.burst(*"site", ENTER, "f2", *"horn", "f12", "f3", ENTER)
        await ui.burst("escape", *"mall", ENTER, "f6", ENTER)
        await ui.burst("ctrl+z")
        assert "Taken back at “Mall”" in ui.flowing()
        assert (records(journal, Work, "Mall"), failures(journal)) == ([], [("horn", True)])
        await ui.burst("ctrl+я")
        assert "Taken back at “Site”: failure horn (reported)" in ui.flowing()
        assert failures(journal) == [("horn", False)]
        await ui.burst("ctrl+z", "ctrl+z")
        assert "nothing from the last 24 hours" in ui.flowing()
        assert failures(journal) == []
        await ui.burst("ctrl+y", "ctrl+y")
        assert "Put back at “Site”" in ui.flowing()
        assert (records(journal, Work, "Mall"), failures(journal)) == ([], [("horn", True)])
        await ui.burst("ctrl+z")
    assert failures(journal) == [("horn", False)]


async def test_it_goes_on_after_a_restart_in_another_language(journal):
    async with running(journal) as ui:
        await ui.burst(*"site", ENTER, "f2", "a", "f12", "f2", "b", "f12", "ctrl+z")
    i18n.set_language("ru")
    async with running(journal) as ui:
        await ui.burst("ctrl+z")
    assert failures(journal) == []


async def test_a_save_goes_back_whole(journal):
    async with running(journal) as ui:
        await ui.burst(*"site", ENTER, "f2", *"lamp", "f12", "f5")
        await ui.fill(spare0="lamp")
        await ui.save()
        assert len(records(journal, Movement)) == 2
        await ui.burst("ctrl+z")
    assert (len(records(journal, Movement)), records(journal, Failure)[0].is_open) == (1, True)


async def test_another_person_s_work_stays(journal, database):
    site = journal.find("Site").id
    journal.save(site, [add(failure("2024-06-20", element="mine"))])
    mine = journal.save(site, [revise(journal.find("Site").of(Failure)[0], {"cause": "dust"})]).of(Failure)[0]
    with Journal(database, author="colleague") as theirs:
        theirs.save(
            site, [revise(mine, {"cause": "damp"}, "seen"), add(failure("2024-06-21", element="theirs"))]
        )
    async with running(journal) as ui:
        await ui.burst("ctrl+z", "ctrl+z")
        assert "Someone has changed that record since" in ui.flowing()
    assert [(each.element, each.cause) for each in records(journal, Failure)] == [
        ("mine", "damp"),
        ("theirs", ""),
    ]


async def test_it_does_not_reach_yesterday_s_work_or_remove_a_site(journal, set_clock):
    journal.save(journal.find("Site").id, [add(failure("2024-06-20", element="old"))])
    set_clock("2024-07-02 12:01")
    async with running(journal) as ui:
        await ui.burst("ctrl+z")
        assert "To void an older record, press Del on it." in ui.flowing()
        start_test(journal, name="New")
        await ui.burst("ctrl+z")
        assert "your last save started “New”" in ui.flowing()
    assert (failures(journal), len(journal.tests())) == ([("old", False)], 3)


async def test_only_the_latest_change_of_the_result_is_told(journal):
    start_test(journal, name="Tight", mttf=1000, start="2024-01-01")
    async with running(journal) as ui:
        await ui.burst(*"tight", ENTER, "f2", "z", "f12", *option(2), "ctrl+z", "ctrl+y")
        assert re.findall(r"The result is now (\w+)", ui.flowing()) == ["ACCEPT"]
