"""The PLAN options that `new`, `amend` and `plan` share."""

from typing import Any

import click

from fieldlog.cli.options import Callback, field_options
from fieldlog.i18n import N_, _
from fieldlog.plans.agreed import RULES, PlanRequest
from fieldlog.records.fields import Scope, parse_fields
from fieldlog.records.labels import FieldSpec
from fieldlog.records.settings import AgreedPlan

PLAN_FIELDS = (
    FieldSpec("ratio", N_("Ratio d"), "number", required=True),
    FieldSpec("alpha", N_("Producer's risk α"), "number", required=True),
    FieldSpec("beta", N_("Consumer's risk β"), "number", required=True),
    FieldSpec("rule", N_("Rule"), "choice", required=True, choices=RULES),
)


def plan_options(callback: Callback) -> Callback:
    hold = click.option(
        "--hold-until-rmin/--no-hold-until-rmin", default=None, help=_("Do not accept before Rmin.")
    )
    return field_options(PLAN_FIELDS)(hold(callback))


def chosen_plan(options: dict[str, Any], mttf: float | None, current: AgreedPlan | None = None) -> AgreedPlan:
    """The plan that the options ask for. Options not given keep what `current` has, or their defaults."""
    from fieldlog.plans.agreed import agree

    values = parse_fields(PLAN_FIELDS, options, Scope())
    if options["hold_until_rmin"] is not None:
        values["hold_until_rmin"] = options["hold_until_rmin"]
    if current and not values:
        return current
    kept = (
        current.model_dump(include={"ratio", "alpha", "beta", "rule", "hold_until_rmin"}) if current else {}
    )
    return agree(PlanRequest(**kept | values))
