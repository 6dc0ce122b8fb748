"""What a designer states beside the tree: kinds of subsystem, requirements, and the project's details.

The file's reader, the commands, the editor's forms and the report all take these fields from here.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from engine.design.model import MAX_HOURS, Address, Model, node_at, with_node
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.text.names import one_line
from fieldlog.text.numbers import LEAST_LIKELY_MTTF, format_exact, not_a_chance

MAX_TEXT = 1000

# The usual minimum of readiness for an alarm, by kind of system.
USUAL_READINESS = {"alarm": 0.8, "warning": 0.8, "suppression": 0.9}
SYSTEMS = {
    "alarm": N_("fire alarm"),
    "warning": N_("evacuation warning"),
    "suppression": N_("fire suppression"),
}
# Stated for a node whose name would otherwise make it a subsystem.
NO_SYSTEM = "none"

SYSTEM = FieldSpec("system", N_("Kind of system"), "choice", choices=SYSTEMS)
NODE_SYSTEM = replace(SYSTEM, choices={**SYSTEMS, NO_SYSTEM: N_("not a subsystem")})
ALARM_HOURS = FieldSpec("alarm_hours", N_("Length of an alarm, h"), "hours")
MIN_READINESS = FieldSpec("min_readiness", N_("Least readiness for an alarm"), "fraction")
# Each is named min_ or max_, and then the key of the figure that it bounds.
BOUNDS = (
    MIN_READINESS,
    FieldSpec("min_p_period", N_("Least P(Tm)"), "fraction"),
    FieldSpec("min_k_availability", N_("Least availability K"), "fraction"),
    FieldSpec("min_k_spares", N_("Least spares availability"), "fraction"),
    FieldSpec("min_mttf", N_("Least MTTF, h"), "number", least_likely=LEAST_LIKELY_MTTF),
    FieldSpec("max_mttr", N_("Most MTTR, h"), "hours"),
    FieldSpec("min_service_life", N_("Least service life, h"), "number", least_likely=1000),
    FieldSpec("max_arrival", N_("Longest crew arrival, h"), "hours"),
    FieldSpec("max_detection", N_("Longest request delay, h"), "hours"),
)

MONITORING = {
    "central": N_("central monitoring"),
    "staff": N_("duty staff on site"),
    "maintenance": N_("only at maintenance"),
}
DETAILS = (
    FieldSpec("facility", N_("Protected facility")),
    FieldSpec("address", N_("Address")),
    FieldSpec("customer", N_("Customer")),
    FieldSpec("documents", N_("Design documents")),
    FieldSpec("designer", N_("Design organisation")),
    FieldSpec("monitoring", N_("Failures are found by"), "choice", choices=MONITORING),
    FieldSpec("kit_place", N_("Where the kit is kept")),
    FieldSpec("battery_limits", N_("Batteries' limits")),
    FieldSpec("conditions", N_("Other operating conditions")),
)

REPORT_PARTS = {
    "all": N_("everything"),
    "calculation": N_("the calculation"),
    "programme": N_("the test programme"),
    "specification": N_("the draft specification"),
}


def given_numbers(values: Mapping[str, object]) -> dict[str, float]:
    """Returns the bounds and the alarm's length among `values`. Raises InvalidInput if one is out of range."""
    numbers = {}
    for spec in (*BOUNDS, ALARM_HOURS):
        if isinstance(value := values.get(spec.name), int | float):
            if spec.type == "fraction" and not 0 < value < 1:
                raise InvalidInput.at(spec.name, f"{_(spec.label)}: {not_a_chance(format_exact(value))}")
            if not 0 <= value <= MAX_HOURS:
                message = _("{name} must be from {least} to {most}.")
                raise InvalidInput.at(spec.name, message.format(name=_(spec.label), least=0, most=10**12))
            numbers[spec.name] = float(value)
    return numbers


def with_requirements(model: Model, address: Address, values: Mapping[str, Any]) -> Model:
    """Returns the model with a node's kind and bounds, and the alarm's length, set from `values`.

    A name that is absent keeps its value, and one that is given as None loses it.
    """
    node = node_at(model.root, address)
    numbers = given_numbers({**dict(node.required), "alarm_hours": model.alarm_hours, **values})
    alarm_hours = numbers.pop("alarm_hours", 1.0)
    node = replace(node, system=values.get("system", node.system) or "", required=tuple(numbers.items()))
    return replace(model, root=with_node(model.root, address, node), alarm_hours=alarm_hours)


def with_details(model: Model, values: Mapping[str, Any]) -> Model:
    """Returns the model with those of the project's details that `values` has. An empty one is removed."""
    merged = {**dict(model.project), **values}
    texts = {spec.name: checked_text(spec.name, merged.get(spec.name) or "") for spec in DETAILS}
    return replace(model, project=tuple((name, text) for name, text in texts.items() if text))


def checked_text(name: str, text: str, limit: int = MAX_TEXT) -> str:
    """Returns the text as a model file holds it. Raises InvalidInput if it is too long."""
    if len(text) > limit:
        raise InvalidInput.at(
            name, _("It is too long. Shorten it to {limit} characters.").format(limit=limit)
        )
    return one_line(text).strip()
