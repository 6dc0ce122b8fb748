"""A kind or field that is declared reaches everything, and none can be left undeclared."""

import pkgutil
from importlib import import_module

import pytest

import fieldlog.records
from fieldlog.cli.options import flag
from fieldlog.records.base import Record
from fieldlog.records.declaration import declared, fields_of
from fieldlog.records.kinds import KINDS, LOGGED_KINDS
from fieldlog.records.paperwork import Details
from fieldlog.records.settings import Installation, Settings
from fieldlog.tui.log.record_forms import open_record
from tests.support import at, start_test
from tests.ui import running

each_logged_kind = pytest.mark.parametrize("model", LOGGED_KINDS, ids=lambda model: model.KIND)


def subclasses(model):
    return {each for child in model.__subclasses__() for each in (child, *subclasses(child))}


def two_installations(journal):
    return start_test(journal, Installation(name="East", start=at("2024-01-01")))


def sample(spec, number):
    """A value that no other field has. Counts fall and times rise, as the rules among fields require."""
    return {
        "time": f"2024-03-{number + 1:02} 10:00",
        "count": str(90 - number),
        "hours": f"{number}.25",
        "choice": next(iter(spec.choices), ""),
        "installation": "East",
    }.get(spec.type, f"some {spec.name}")


def test_every_kind_is_listed_and_labelled():
    for module in pkgutil.iter_modules(fieldlog.records.__path__):
        import_module(f"fieldlog.records.{module.name}")
    assert {model for model in subclasses(Record) if hasattr(model, "KIND")} == set(KINDS.values())
    assert len({model.LABEL for model in KINDS.values()}) == len(KINDS)


@pytest.mark.parametrize("model", [*LOGGED_KINDS, Settings, Details], ids=lambda model: model.KIND)
def test_every_field_is_declared_as_shown_or_hidden(model):
    assert list(declared(model)) == list(model.model_fields)


@each_logged_kind
def test_a_kinds_names_point_at_its_own_fields(model):
    logged = model.LOGGED
    named = {logged.first_asked, logged.now, *logged.anchors, *logged.identity} - {""}
    assert named <= {spec.name for spec in fields_of(model)}


@each_logged_kind
def test_every_field_goes_from_its_flag_to_the_list_and_the_history(model, fieldlog, journal):
    two_installations(journal)
    typed = {spec: sample(spec, number) for number, spec in enumerate(fields_of(model))}
    key = fieldlog(
        "log", model.LOGGED.command, "Site", *(word for spec in typed for word in (flag(spec), typed[spec]))
    ).out.strip()
    listed, history = fieldlog("list", "Site", model.LOGGED.table).out, fieldlog("history", "Site", key).out
    for spec, text in typed.items():
        shown = f"{spec.label}: {spec.choices.get(text, text)}"
        assert shown in listed
        assert shown in history


@each_logged_kind
async def test_every_field_is_on_its_form(model, journal):
    log = two_installations(journal)
    async with running(journal) as ui:
        open_record(ui.app, log, model)
        await ui.settle()
        assert {spec.name for spec in fields_of(model)} <= ui.app.screen.rows.keys()
