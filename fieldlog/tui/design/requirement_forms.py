"""The forms for what a model states beside its tree: requirements, subsystems and the project's details."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from engine.design.model import Address, Model, node_at
from fieldlog.design import stated
from fieldlog.design.subsystems import subsystems, system_of
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, field_text
from fieldlog.tui.design.model_screen import ModelScreen
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item

_SELDOM = ("alarm_hours", "min_p_period", "min_k_availability", "min_k_spares")


def ask_requirements(screen: ModelScreen, address: Address, then: Callable[[], object]) -> None:
    """Asks for the requirements of one node; at the top node, for those of the whole design."""
    model, node = screen.model, node_at(screen.model.root, address)
    found = subsystems(model)
    usual = _("0.8; suppression 0.9")
    if address:
        title, specs = (
            _("Requirements of {name}").format(name=node.label),
            [stated.NODE_SYSTEM, *stated.BOUNDS],
        )
        note = _("A node with a kind is a subsystem, judged against its own minimum.")
        named = next((each.system for each in found if each.address == address and not node.system), "")
        kind = (
            _("by its name: {kind}").format(kind=_(stated.SYSTEMS[named])) if named else _("not a subsystem")
        )
    else:
        title, specs = (
            _("Requirements"),
            [stated.SYSTEM, stated.MIN_READINESS, stated.ALARM_HOURS, *stated.BOUNDS[1:]],
        )
        note = _("These are for the whole design, and are saved in its file.")
        kind = _(stated.SYSTEMS[system_of(node) or "alarm"])
        if found:
            usual = _("judged by subsystem")
        if not any(each.system and not each.duty.top for each in screen.required):
            specs.remove(stated.SYSTEM)  # every element is in a subsystem, which has its own kind

    def use(changed: Model) -> None:
        screen.replace_model(changed)
        then()

    present = {
        **dict(node.required),
        "alarm_hours": model.alarm_hours,
        "system": node.system if address or node.system in stated.SYSTEMS else None,
    }
    items = _items(
        specs, present, {"system": kind, "min_readiness": usual, "alarm_hours": "1"}, _("no limit")
    )
    form = Form(title, items, partial(stated.with_requirements, model, address), note=note, verb=N_("Apply"))
    screen.host.push_screen(form, when_given(use))


def ask_details(screen: ModelScreen) -> None:
    blanks = {
        "kit_place": _("at the facility or the service company"),
        "battery_limits": _("such as 7 Ah: 30 mΩ"),
    }
    form = Form(
        _("Details for the report"),
        _items(stated.DETAILS, dict(screen.model.project), blanks),
        partial(stated.with_details, screen.model),
        note=_("They are saved in the model's file. The report leaves a line to fill in for a missing name."),
        verb=N_("Apply"),
    )
    screen.host.push_screen(form, when_given(screen.replace_model))


def _items(
    specs: Sequence[FieldSpec], present: Mapping[str, Any], blanks: Mapping[str, str], blank: str = ""
) -> list[Item]:
    return [
        Item(
            spec,
            field_text(spec, present.get(spec.name), Scope()),
            blank=blanks.get(spec.name, blank),
            extra=spec.name in _SELDOM,
        )
        for spec in specs
    ]
