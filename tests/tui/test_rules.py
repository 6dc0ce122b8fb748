"""The three rules of the keys, as the technician's page tells them."""

import pkgutil
import random
import re
from datetime import timedelta
from importlib import import_module

import pytest
from textual import events
from textual.dom import DOMNode

from fieldlog import i18n, tui
from fieldlog.records.logged import Failure, FalseAlarm, Work
from fieldlog.text import times
from fieldlog.tui.commands import COMMANDS
from fieldlog.tui.fleet.list_screen import ListScreen
from fieldlog.tui.kit.form import Form
from fieldlog.tui.log.screen import TABS
from tests.support import ROOT, at, failure, movement, start_test, work
from tests.ui import command, option, records, running

ENTER = "enter"
SIGNS = "abcdefghijklmnopqrstuvwxyzйцукенгшщзхъфывапролджэячсмитьбюіїєЦТF0123456789 /?.,-"


@pytest.fixture(autouse=True)
def july(set_clock):
    set_clock("2024-07-01 12:00")


def busy_site(journal, name="Site"):
    """Its list of things to do has a stage, an order and a visit, so a stray Enter would find work."""
    start_test(
        journal,
        failure("2024-06-28", element="old", cause="dust"),
        FalseAlarm(time=at("2024-06-01"), element="smoky"),
        movement("2024-01-01", "kit", "lamp", 2, 1),
        movement("2024-06-01", "withdrawal", "lamp", 1, planned="yes"),
        name=name,
        max_maintenance_period=744,
    )


def revisions(journal):
    return sum(len(entry.revisions) for log in journal.logs() for entry in log.entries.values())


def own_bindings():
    for module in pkgutil.walk_packages(tui.__path__, "fieldlog.tui."):
        for each in vars(import_module(module.name)).values():
            if isinstance(each, type) and issubclass(each, DOMNode) and each.__module__ == module.name:
                for binding in vars(each).get("BINDINGS", ()):
                    yield from ((each.__name__, name) for name in binding.key.split(","))


def test_no_key_is_a_letter_a_digit_or_a_sign():
    keys = {name for _owner, name in own_bindings()}
    assert {"f2", "ctrl+я"} <= keys
    moving = "enter escape tab shift+tab up down left right pageup pagedown home end insert delete space"
    assert {name for name in keys if not re.fullmatch(r"f\d+|ctrl\+.+", name)} <= set(moving.split())


def test_no_screen_takes_a_command_s_key_for_itself():
    keys = {each.keys for each in COMMANDS if each.keys}
    taken = {(owner, name) for owner, name in own_bindings() if name in keys and owner != "FieldlogApp"}
    assert taken == {("Editor", "ctrl+z"), ("Editor", "ctrl+y")}  # back and forth, in the model


SAVES = {
    "failure": ("f2", *"new", ENTER, *"wet", ENTER),
    "request": ("f3", ENTER),
    "arrival from the list of things to do": ("down", ENTER, ENTER),
    "repair": ("f5", ENTER),
    "maintenance": ("f6", ENTER),
    "order": ("end", "up", ENTER, ENTER),
    "order on the Spares tab": (*["right"] * 3, "down", ENTER, ENTER),
    "correction": ("right", "down", ENTER, "down", "down", "x", "f12", *"typo", ENTER),
    "voiding": ("right", "down", "delete", *"slip", ENTER),
    "false alarm": ("left", "left", "down", *command("false"), *"other", "f12"),
    "pause": ("right", "right", *command("pause"), ENTER),
    "taking back": ("right", "f2", "z", "f12", "down", "ctrl+z"),
    "failure from the list of sites": ("escape", "f2", "z", "f12"),
    "new site": ("ctrl+n", *"Mall", ENTER, *"5000", ENTER, *"-100d", ENTER, ENTER),
}


@pytest.mark.parametrize("save", SAVES)
async def test_after_a_save_text_and_enter_write_nothing_at_any_pace(journal, set_clock, save):
    busy_site(journal)
    chance, before = random.Random(save), revisions(journal)
    async with running(journal) as ui:
        await ui.burst(*SAVES[save])
        saved = revisions(journal)
        assert saved > before, ui.text()
        for _ in range(12):
            text = "".join(chance.choices(SIGNS, k=chance.choice((0, 1, 1, 2, 5))))
            if chance.random() < 0.1:
                ui.app.post_message(events.Paste(text + "\n"))
            await ui.burst(*text, *chance.choices((ENTER, "tab", "backspace"), (6, 1, 1), k=2))
            assert not isinstance(ui.app.screen, Form), ui.text()
            set_clock(times.utc_now() + timedelta(seconds=chance.choice((0.1, 1, 3, 90))))
            await ui.app.watch_database()
    assert revisions(journal) == saved


async def test_a_question_is_not_answered_by_text_or_enter(journal):
    start_test(journal, work("2024-07-01 09:00"))
    async with running(journal) as ui:
        await ui.burst("f6", ENTER, ENTER, *"1 2 yes да", ENTER, ENTER)
        assert "A second maintenance on one day?" in ui.text()
    assert len(records(journal, Work)) == 1


async def test_the_stages_still_offer_the_failure_just_logged(journal):
    busy_site(journal)
    async with running(journal) as ui:
        await ui.burst("f2", *"new", ENTER, ENTER, *"цех", ENTER, "f3", ENTER, "f4", ENTER, "f5", ENTER)
    assert [(each.element, each.is_open) for each in records(journal, Failure)] == [
        ("old", True),
        ("new", False),
    ]


@pytest.mark.parametrize(
    ("typed", "site"), [("тц", "ТЦ Радуга"), ("nw", "ТЦ Радуга"), ("школа 5", "Школа 5")]
)
async def test_typing_on_the_list_finds_a_site(journal, typed, site):
    for name in ("Школа 15", "Школа 5", "Цех", "ТЦ Радуга"):
        start_test(journal, name=name)
    async with running(journal) as ui:
        await ui.burst(*"цех", ENTER, "escape", *typed, ENTER)
        assert f"· {site} " in ui.lines()[0]
    assert len(journal.tests()) == 4


async def test_f2_asks_for_the_site_even_just_after_leaving_one(journal):
    for name in ("Depot", "Mall"):
        start_test(journal, name=name)
    async with running(journal) as ui:
        await ui.burst(*"dep", ENTER, "escape", "f2", *"ТЦ Радуга", ENTER, ENTER)
        assert "Failure: which site?" in ui.text()
        await ui.burst("escape", "f2", *"mal", ENTER, *"lamp", ENTER, *"dark", ENTER)
        assert "Mall" in ui.lines()[0]
    assert [len(records(journal, Failure, name)) for name in ("Depot", "Mall")] == [0, 1]


@pytest.mark.parametrize("first", [(), (ENTER,)], ids=["on the list", "on a site"])
async def test_the_recipe_for_a_stick_works_anywhere_without_function_keys(journal, tmp_path, first):
    for name in ("Depot", "Mall"):
        start_test(journal, name=name)
    (stick := tmp_path / "stick").mkdir()
    async with running(journal) as ui:
        assert isinstance(ui.app.screen, ListScreen)
        await ui.burst(*first, "ctrl+p", *"ынтс", ENTER, *str(stick), "ctrl+s")
    assert len(list(stick.glob("*.db"))) == 1


async def test_the_menu_has_every_command_and_tab_and_runs_nothing_unasked(journal):
    busy_site(journal)
    async with running(journal) as ui:
        await ui.burst("ctrl+p", ENTER, ENTER)
        labels = {entry.label for entry in ui.app.screen.rows.items}
    assert {each.label for each in COMMANDS} | {f"Tab: {tab}" for tab, _pane in TABS} | {"Help"} <= labels


GUIDE_MEANS = [
    "One visit, several repairs",
    "False alarm",
    "The device proved faulty: turn the alarm into a failure",
    "Kit of spares: add or change a line",
    "Count the devices",
    "Pause or resume the clock",
    "Sync with a stick or the office",
    "Change who is typing",
    "History of the selected record",
    "Settings: language, plot, your name",
]


@pytest.mark.parametrize(("language", "page"), [("en", ""), ("ru", ".ru"), ("uk", ".uk")])
async def test_the_guide_s_words_find_their_entries(journal, language, page):
    guide = (ROOT / "docs" / "guides" / f"technician{page}.md").read_text(encoding="utf-8")
    busy_site(journal)
    i18n.set_language(language)
    found = []
    async with running(journal) as ui:
        await ui.burst("left", "left", "down")
        for word in re.findall(r"\*\*F9\*\* `(.+?)`", guide):
            await ui.burst("f9", *word.replace("’", "'"))
            found.append(ui.app.screen.rows.current.label)
            await ui.burst("escape")
    assert found == list(map(i18n._, GUIDE_MEANS))


async def test_an_arrow_and_enter_answer_a_question(journal):
    start_test(journal, work("2024-07-01 09:00"))
    async with running(journal) as ui:
        await ui.burst("f6", ENTER, *option(2))
    assert len(records(journal, Work)) == 2
