from dataclasses import replace

import pytest
from pytest import approx

from engine.design.figures import figures
from engine.design.model import Mode, Model, node_at
from engine.design.readiness import Duty
from engine.design.tree import Case, select
from fieldlog.design import editing
from fieldlog.design.reading import parse_model, read_model
from fieldlog.design.totals import totals_of
from fieldlog.design.writing import model_xml
from fieldlog.errors import UserError
from tests.design.building import ADDRESSABLE, alarm_model, element, model_of, series


def test_an_inserted_file_keeps_its_figures_though_its_scheme_has_our_id():
    other = read_model(ADDRESSABLE).model
    model, _cursor = editing.inserted(alarm_model(), (), other)
    inside = next(each for each in figures(select(model, Case())) if each.part.id == 19)
    assert inside.k_readiness == approx(figures(select(other, Case()))[0].k_readiness)
    assert [scheme.coming for scheme in model.schemes] == [48, 4]


def test_a_node_saved_and_put_back_changes_nothing():
    model = alarm_model()
    saved = parse_model(model_xml(editing.extracted(model, (1,))), "").model
    assert editing.inserted(editing.removed(model, (1,)).model, (0,), saved) == (model, (1,))


def test_inserted_modes_are_matched_by_name():
    other = Model(element(1, modes=(0, 5)), modes=(Mode(0, "ТРЕВОГА"), Mode(5, "Drill")))
    model, cursor = editing.inserted(alarm_model(), (), other)
    assert node_at(model.root, cursor).modes == (1, 5)
    assert [mode.index for mode in model.modes] == [0, 1, 5]


def test_an_element_turned_into_a_node_changes_no_figure():
    model = alarm_model()
    for index in (0, 2):  # a non-restorable element, and one with a kit
        changed, cursor = editing.turned_into_node(model, (index,))
        assert node_at(changed.root, cursor) == model.root.children[index]
        assert totals_of(changed, Duty()) == approx(totals_of(model, Duty()))


def test_another_models_lists_add_only_what_is_missing():
    model, other = alarm_model(), Model(element(1), modes=(Mode(0, "Drill"), Mode(1, "тревога")))
    assert editing.with_list_of(model, other, "modes").modes == (*model.modes, Mode(2, "Drill"))
    for attribute in ("schemes", "columns"):
        assert editing.with_list_of(model, model, attribute) == model


def test_a_lone_element_gains_a_top_node():
    assert len(editing.added(model_of(element(1)), (), element(2)).model.root.children) == 2


def test_what_would_not_open_again_or_would_change_a_meaning_is_refused():
    model = alarm_model()
    for attempt in (
        lambda: editing.removed(model, ()),
        lambda: editing.without_scheme(model, model.schemes[0]),
        lambda: editing.without_mode(model, model.modes[1]),
        lambda: editing.changed(model, (), replace(series(element(1, count=10**6)), count=10**6)),
    ):
        with pytest.raises(UserError):
            attempt()
