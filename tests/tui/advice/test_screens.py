import subprocess
import sys
import tomllib

import pytest

from fieldlog import i18n
from fieldlog.advice.all_models import MODELS
from fieldlog.advice.input_file import example_file
from fieldlog.i18n import _
from fieldlog.records.paperwork_edits import details_of
from fieldlog.tui.advice.menu import open_advice
from tests.support import failure, site_test, start_test
from tests.ui import command, option, running


@pytest.fixture
def site(journal, set_clock):
    set_clock("2024-07-01 00:00")
    return site_test(journal)


async def open_model(ui, name, log):
    open_advice(ui.app, log)
    await ui.settle()
    await ui.press(*option(list(MODELS).index(name) + 1))


async def fill(ui, field, text):
    ui.app.screen.set_text(field, text)
    await ui.press("f12")


async def test_from_the_menu_to_the_answer_its_plots_and_its_sources(journal, site):
    async with running(journal) as ui:
        await ui.menu("Advice")
        await ui.press(*option(1))
        assert "Keep servicing every 707.8 h" in ui.flowing()
        assert "Too little data" in ui.flowing()
        for words in ("Utilisation K(T)", "C(T)", "1075.62 observed, 4 records", "our reconstruction"):
            await ui.press("right")
            assert words in ui.flowing()


async def test_a_refused_input_is_shown_at_its_field_and_a_good_one_is_remembered(journal, site):
    async with running(journal) as ui:
        await open_model(ui, "availability", site)
        await ui.press("enter")
        assert "14.5 (observed, 3 records)" in ui.text()
        await ui.type("0")
        await ui.press("f12")
        assert "0 is impossible" in ui.text()
        await ui.press("backspace")
        await ui.type("130,5")
        await ui.press("f12")
        assert "ready 90% of the time; the log shows 98.52%" in ui.flowing()
        await ui.press("escape")
        await open_model(ui, "availability", site)
        assert "ready 90% of the time" in ui.flowing()


async def test_the_advice_is_added_to_the_act_only_when_confirmed(journal, site):
    async with running(journal) as ui:
        await open_model(ui, "availability", site)
        await ui.press(*command("Add to the act"), "escape")
        assert details_of(journal.load(site.id)).recommendations == ""
        await ui.press(*command("Add to the act"), "f12")
        assert "the log shows 98.52%" in details_of(journal.load(site.id)).recommendations


async def test_without_a_test_a_file_is_read_and_is_not_overwritten_unasked(journal, site, tmp_path):
    file = tmp_path / "hall.toml"
    file.write_text(example := example_file(MODELS["risk"]), encoding="utf-8")
    async with running(journal) as ui:
        await open_model(ui, "risk", None)
        assert "Length of the hall, m: A value is needed" in ui.text()
        await ui.press("ctrl+o")
        await fill(ui, "file", str(file))
        assert "2.26e-5 a year (medium)" in ui.flowing()
        await ui.press("f9", *"Add to the act")
        assert "Nothing matches" in ui.text()
        await ui.press("escape")
        await ui.press("enter")
        await fill(ui, "sounders", "144")
        assert "1.51e-6 a year" in ui.flowing()
        await ui.press("ctrl+s")
        await fill(ui, "file", str(file))
        assert file.read_text(encoding="utf-8") == example
        await ui.choose("Replace it")
    assert tomllib.loads(file.read_text(encoding="utf-8"))["sounders"] == 144


async def test_users_text_is_not_markup(journal):
    log = start_test(journal, failure("2024-02-01", element="detector [/] [A]"), name="[/]Site")
    async with running(journal) as ui:
        await open_model(ui, "risk", log)
        await ui.press("enter")
        ui.app.screen.set_text("length", "10")
        await fill(ui, "width", "10")
        assert "[/]Site" in ui.text()
        assert "detector [/] [A]" in ui.flowing()


@pytest.mark.parametrize("language", ["ru", "uk"])
async def test_every_page_of_the_longest_form_is_named_within_80_columns(journal, site, language):
    i18n.set_language(language)
    async with running(journal) as ui:
        await open_model(ui, "risk", site)
        await ui.press("enter")
        assert all(_(section.title) in ui.text() for section in MODELS["risk"].sections)


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("fieldlog.cli.status", ("fieldlog.advice", "engine.advice")),
        ("fieldlog.tui.app", ("fieldlog.advice", "engine.advice")),
        ("fieldlog.cli.advise", ("scipy", "sqlalchemy", "textual")),
    ],
)
def test_advice_slows_no_start(module, unwanted):
    code = f"import sys, {module}; print([name for name in sys.modules if name.startswith({unwanted})])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
