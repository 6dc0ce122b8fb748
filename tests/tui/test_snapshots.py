"""The main screens at 80×24, as text. `--snapshot-update` accepts a change of looks."""

import re

import pytest

from fieldlog import demo, i18n
from fieldlog.tui.app import FieldlogApp
from tests.ui import running

SITE = (*"склад", "enter")
SCREENS = {
    "sites": (),
    "today": ("right",),
    "which site": ("f2",),
    "new site": ("ctrl+n",),
    "plot": SITE,
    "menu": (*SITE, "f9"),
    "failure form": (*SITE, "f2", *"bg"),
    "which day": (*SITE, "f4", *"8.30", "enter"),
    "failures": (*SITE, "right"),
    "spares": (*SITE, "right", "right", "right"),
    "indicators": (*SITE, *["right"] * 4),
}


@pytest.mark.parametrize("name", SCREENS)
async def test_screen(journal, set_clock, monkeypatch, snapshot, name):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Europe/Kyiv")
    i18n.set_language("ru")
    set_clock("2026-06-15 09:00")
    demo.fill(journal)
    set_clock("2026-06-16 09:00")
    app = FieldlogApp(journal, scratch=True)
    app.braille = True
    async with running(journal, app=app) as ui:
        await ui.burst(*SCREENS[name])
        title, *rest = ui.lines()
    # The title names the zone unless this computer is in it.
    title = re.sub(r"  +(tester.*\d)( Kyiv)?", r"  \1", title)
    assert "\n".join(line.rstrip() for line in (title, *rest)) == snapshot


async def test_the_focused_pane_stands_out(examples):
    def borders():
        return [frame.styles.border_top[1] for frame in ui.app.screen.query("SparesPane Frame")][:2]

    async with running(examples) as ui:
        await ui.burst(*"wareh", "enter", "right", "right", "right")
        bright, dim = borders()
        await ui.press("tab")
        assert borders() == [dim, bright] != [bright, dim]
