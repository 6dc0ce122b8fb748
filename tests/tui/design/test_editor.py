import re
import shutil
from contextlib import asynccontextmanager

import pytest

from engine.design.model import Law, walk
from fieldlog import i18n
from fieldlog.design.reading import read_model
from fieldlog.design.templates import template_files
from fieldlog.fleet.devices import measured_devices
from fieldlog.journal.store import Journal
from fieldlog.tui.design.app import EditorApp
from fieldlog.tui.design.editor import Editor
from fieldlog.tui.design.menu import open_comparison, open_editor
from fieldlog.tui.design.open_model import OpenModel
from tests.design.building import ADDRESSABLE, ALARM, SUPPRESSION, alarm_model, alarm_text
from tests.ui import command, option, running


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copyfile(ALARM, tmp_path / "m.xml")


@asynccontextmanager
async def editing(path):
    async with running(None, app=EditorApp(OpenModel.opened(path) if path else None)) as ui:
        yield ui


async def fill(ui, **texts):
    for name, text in texts.items():
        ui.app.screen.set_text(name, text)
    await ui.press("f12")


async def test_results_and_the_plot_follow_a_delete_an_undo_and_a_redo(path):
    async with editing(path) as ui:
        before = ui.text()
        assert "0.8014 meets" in before
        assert "0.0696 Кабель" in before
        await ui.press("end", "delete")
        assert "MTTF 3458" not in ui.text()
        assert (ui.text().count("Кабель"), "Deleted: Кабель." in ui.text()) == (1, True)
        assert ui.lines()[-3].split()[:3] != before.split("\n")[-2].split()[:3]  # the plot's time axis
        await ui.press("ctrl+z")
        assert "MTTF 3458" in ui.text()
        await ui.press("ctrl+y", "f12")
    assert read_model(path).model.root.children == alarm_model().root.children[:-1]


@pytest.mark.parametrize("keys", [("f12",), ("enter", "f12"), ("delete",)], ids=["save", "change", "delete"])
async def test_text_enter_and_del_that_run_on_change_nothing(path, keys):
    async with editing(path) as ui:
        await ui.press("down", *keys)
        editor = ui.app.screen
        meant = editor.model
        await ui.burst("enter", *"каб", *["enter"] * 9, "delete", *"xyz", *["enter"] * 9)
        assert (ui.app.screen, editor.model) == (editor, meant)


async def test_a_refused_value_keeps_the_form_and_text_stays_text(path):
    async with editing(path) as ui:
        await ui.press("down", "enter")
        await fill(ui, label="[/] [A]", kit="2", threshold="2")
        assert "not below the kit size" in ui.flowing()
        await fill(ui, threshold="", mode0="no")
        assert "[/] [A]" in ui.text()
        assert "Left out" in ui.text()
        await ui.press("ctrl+e", *option(2), "escape", *option(1))
    node = read_model(path).model.root.children[0]
    assert (node.label, node.kit, node.threshold, node.modes) == ("[/] [A]", 2, 1, (1,))


async def test_a_new_model_is_built_from_the_catalogue_under_a_cyrillic_layout(path):
    async with editing(path.with_name("new.xml")) as ui:
        await ui.press("ctrl+в", *option(4))
        await fill(ui, label="Pumps")
        await ui.press("ctrl+в", *option(2))
        await ui.type("pump")
        await ui.press("enter", "f12", "ctrl+в", *option(1))
        await ui.type("lead")
        await ui.press("down", "enter", "f12", "ctrl+up", "f12")
    (pumps,) = read_model(path.with_name("new.xml")).model.root.children
    assert (pumps.kind, [child.law for child in pumps.children]) == (
        "and",
        [Law("normal", 35136, 17568), Law("exp", 1000)],
    )


async def test_schemes_modes_and_columns_are_edited(path):
    async with editing(path) as ui:
        await ui.press(*command("schemes"), "down", "enter")
        await fill(ui, interval="45 d")
        await ui.press("down", "delete")
        assert "in use by" in ui.flowing()
        await ui.press("escape", "escape")
        assert "BELOW" in ui.text()
        await ui.press(*command("modes"), "ctrl+d")
        await fill(ui, label="Drill")
        await ui.press("escape", *command("columns"), "down", "delete", "escape", "f12")
    model = read_model(path).model
    assert (model.schemes[0].interval, model.modes[2].label, len(model.columns)) == (1080, "Drill", 3)


async def test_files_and_templates_go_in_and_out_as_nodes(path):
    async with editing(path) as ui:
        await ui.press(
            "down",
            "down",
            *command("node as a file"),
            "f12",
            *command("node as a template"),
            "f12",
            "home",
            "ctrl+d",
            *option(5),
        )
        await fill(ui, file=str(ADDRESSABLE))
        await ui.press("home", "ctrl+d", *option(6), *option(5), "f12")
    power = alarm_model().root.children[1]
    assert (
        read_model(path.with_name("БИРП.xml")).model.root
        == read_model(template_files()[0]).model.root
        == power
    )
    *_own, inserted, template = read_model(path).model.root.children
    assert (len(inserted.children), template) == (2, power)


async def test_answers_are_shown_and_applied(path):
    async with editing(path) as ui:
        await ui.press("ctrl+r", *option(2))
        await fill(ui, min_readiness="0,82")
        assert "NOT MET" in ui.text()
        await ui.press("escape", "ctrl+r", *option(3), *option(2), "ctrl+r", *option(4), "enter")
        assert "meets the required 0.82" in ui.text()
        await ui.press("ctrl+r", *option(6))
        assert "Difference" in ui.text()
        await ui.press("escape", "ctrl+r", *option(8))
        await fill(ui, file="r.html")
    assert "meets every requirement" in path.with_name("r.html").read_text(encoding="utf-8")


async def test_unsaved_work_survives_a_closed_window_and_never_overwrites_unasked(path):
    async with editing(path) as ui:
        await ui.press("end", "delete")
    async with editing(path) as ui:
        assert "not saved last time" in ui.flowing()
        path.write_text(theirs := alarm_text(("Кабель", "Cable")), encoding="utf-8")
        await ui.press("escape", "f12")
        assert "has changed since" in ui.flowing()
        await ui.press(*option(1), "f12")
        assert "The file exists" in ui.flowing()
        await ui.press(*option(1), "escape", "escape", *option(3))
    assert path.read_text(encoding="utf-8") == theirs
    async with editing(path) as ui:
        assert "not saved last time" not in ui.flowing()


async def test_a_template_opens_in_russian_with_nothing_cut_off():
    i18n.set_language("ru")
    async with editing(None) as ui:
        await ui.press(*option(2), *option(1), "end")
        assert "Пожарный извещатель ×20" in ui.text()
        assert all(name in ui.lines()[-1] for name in ("F1 Справка", "F9 Меню", "Ctrl+D", "Ctrl+R Расчеты"))


async def test_a_running_test_shows_its_elements_and_its_model(fieldlog, journal):
    fieldlog("new", "Site", "--model", ALARM, "--start", "2024-01-01", "--tz", "UTC")
    async with running(journal) as ui:
        open_comparison(ui.app, journal.find("Site"))
        await ui.settle()
        assert "ИП 212-189" in ui.text()
        await ui.press("escape")
        open_editor(ui.app, journal.find("Site"))
        await ui.settle()
        await ui.press(*option(4))
        assert "MTTF 3458" in ui.text()


async def test_the_new_test_form_warns_of_the_trap_before_it_saves(journal):
    async with running(journal) as ui:
        ui.app.screen.set_text("name", "Site")
        ui.app.screen.set_text("model", str(ALARM))
        ui.app.screen.edited("model")
        await ui.settle()
        assert "Without credit for spares the MTTF is 667 h" in ui.flowing()
        ui.app.screen.set_text("credit", "no")
        ui.app.screen.edited("credit")
        await ui.settle()
        await ui.press("f12")
        await ui.choose("Keep 720")
    log = journal.find("Site")
    assert (round(log.settings.mttf), log.settings.max_arrival, len(log.elements)) == (667, 48, 12)


async def test_readiness_is_marked_as_the_whole_designs_while_spares_are_left_out(path):
    async with editing(path) as ui:
        assert "whole design" not in ui.text()
        await ui.press("ctrl+e")
        await ui.choose("no credit for spares")
        assert "The whole design · Readiness for an alarm 0.8014 meets" in ui.text()
        assert "MTTF 667 h" in ui.text()


async def test_a_narrow_miss_of_a_percentage_does_not_look_like_a_pass(path):
    async with editing(path) as ui:
        await ui.press("ctrl+r", *option(2))
        await fill(ui, min_readiness="80,144%")
        await ui.press("escape")
        assert re.search(r"alarm 0\.80143\d+ is BELOW the required 0\.80144\.", ui.text())


async def test_figures_and_fields_are_explained_on_the_screen(path):
    async with editing(path) as ui:
        assert "P falls to 0.1 in 7134 h" in ui.text()
        assert "0.0156 РИП 12 RS" in ui.text()  # the last line of the details
        await ui.press(*command("schemes"), "down", "enter", "tab", "tab")
        assert "from a failure to the request" in ui.flowing()


async def test_a_suggested_file_name_keeps_its_brackets(path):
    path.write_text(alarm_text(("Система", "Alarm (hall 1/2)")), encoding="utf-8")
    async with editing(path) as ui:
        await ui.menu("Save this node as a file")
        assert "Alarm (hall 1-2).xml" in ui.text()


async def test_subsystems_are_judged_and_their_requirements_saved(path):
    shutil.copyfile(SUPPRESSION, path)
    async with editing(path) as ui:
        assert "АУПT 0.9048 ≥ 0.9 · АУПС 0.8384 ≥ 0.8" in ui.text()
        await ui.press("down", "ctrl+r", *option(9))
        assert "by its name: fire suppression" in ui.text()
        await fill(ui, min_readiness="0,91")
        assert "NOT MET" in ui.text()
        await ui.press("escape")
        assert "АУПT 0.9048 BELOW 0.91" in ui.text()
        await ui.menu("Details for the report")
        await fill(ui, facility="Depot")
        await ui.press("f12")
    model = read_model(path).model
    assert (model.root.children[0].required, model.project) == (
        (("min_readiness", 0.91),),
        (("facility", "Depot"),),
    )


async def test_an_element_turns_into_a_node_and_a_scheme_is_replaced_by_analogy(path):
    async with editing(path) as ui:
        await ui.press("down")
        await ui.menu("Turn this element into a node")
        assert "0.8014 meets" in ui.text()
        await ui.press(*command("schemes"), "ctrl+o")
        await fill(ui, file=str(ADDRESSABLE))
        await ui.press("escape", "home", "enter")
        await fill(ui, scheme="1", analogy="yes")
        await ui.press("f12")
    model = read_model(path).model
    assert model.root.children[0].children == alarm_model().root.children[:1]
    assert {node.scheme for _address, node in walk(model.root)} == {None, 1}
    assert model.schemes[1].coming == 4


async def test_a_source_lasts_only_as_long_as_its_lifetime(path):
    async with editing(path) as ui:
        await ui.press("down")
        await ui.menu("lifetime from the catalogue")
        await ui.type("TRP wire in")
        await ui.press("enter", "f12", "f12")
        assert read_model(path).model.root.children[0].source.startswith("Handbook")
        await ui.press("down", "enter")
        await ui.fill(med="5000")
        await ui.press("f12", "f12")
    panel = read_model(path).model.root.children[0]
    assert (panel.label, panel.law.med, panel.source) == ("Сигнал 20", 5000, "")


async def test_a_measured_mttf_goes_into_the_model_and_its_report(fieldlog, journal, path):
    fieldlog("new", "Site", "--mttf", 5000, "--start", "2024-01-01", "--tz", "UTC")
    fieldlog("log", "devices", "Site", "--element", "Smoke X", "--count", 50)
    for day in ("2024-02-01", "2024-03-01"):
        fieldlog(
            "log", "failure", "Site", "--detected", day, "--restored", f"{day} 02:00", "--element", "Smoke X"
        )
    (measured,) = measured_devices(journal)
    async with running(journal) as ui:
        ui.app.push_screen(Editor(OpenModel.opened(path)))
        await ui.settle()
        await ui.press("ctrl+d", *option(2))
        assert "measured: " in ui.text()
        await ui.press("enter", "f12", "f12", "ctrl+r", *option(8))
        await fill(ui, file="r.html")
    added = read_model(path).model.root.children[-1]
    assert (added.label, added.law.med) == ("Smoke X", pytest.approx(measured.mttf, rel=1e-3))
    assert "failures: 2" in added.source
    assert added.source in path.with_name("r.html").read_text(encoding="utf-8").replace("\u00a0", " ")


async def test_a_written_report_is_offered_to_open(path, monkeypatch):
    opened = []
    monkeypatch.setattr("fieldlog.tui.kit.desktop.can_open", lambda _path: True)
    monkeypatch.setattr("fieldlog.tui.kit.desktop.open_document", opened.append)
    async with editing(path) as ui:
        await ui.press("ctrl+r", *option(8))
        await fill(ui, file="r.html", part="programme")
        await ui.choose("Open it")
    assert opened == [path.with_name("r.html")]


async def test_the_catalogue_opens_though_the_database_does_not(path):
    def missing():
        return Journal(str(path.with_name("none.db")), create=False)

    async with running(None, app=EditorApp(OpenModel.opened(path), open_journal=missing)) as ui:
        await ui.press("ctrl+d", *option(2))
        assert "No measured MTTFs" in ui.text()
        assert "GOST R 53325-2012" in ui.text()
    assert not path.with_name("none.db").exists()
