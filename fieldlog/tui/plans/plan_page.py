"""The plan's part of the forms that start and amend a test."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from fieldlog.i18n import N_, _
from fieldlog.plans.agreed import RULES, PlanRequest, agree, engine_plan
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.labels import FieldSpec
from fieldlog.records.settings import AgreedPlan
from fieldlog.tui.kit.items import Item, Page, Preview, flag
from fieldlog.views.plot import plan_plot
from fieldlog.views.sentences import plan_figures
from fieldlog.views.wald import draw_wald

_FIELDS = (
    FieldSpec("ratio", N_("Ratio d"), "number", required=True),
    FieldSpec("alpha", N_("Producer's risk α"), "number", required=True),
    FieldSpec("beta", N_("Consumer's risk β"), "number", required=True),
    FieldSpec("rule", N_("Rule"), "choice", required=True, choices=RULES),
)


def plan_pages(current: AgreedPlan | None) -> list[Page]:
    values = current.model_dump() if current else asdict(PlanRequest())
    items = [Item(spec, field_text(spec, values[spec.name], Scope())) for spec in _FIELDS]
    items.append(Item(flag("hold", N_("Hold until Rmin")), "yes" if values["hold_until_rmin"] else "no"))
    return [Page(_("Plan"), items, plan_preview)]


def plan_from(values: Mapping[str, Any], current: AgreedPlan | None) -> AgreedPlan:
    """`values` are the whole form's, so they hold `mttf`. An unchanged plan keeps its stored lines."""
    chosen = {spec.name: values[spec.name] for spec in _FIELDS if spec.name in values}
    chosen["hold_until_rmin"] = values["hold"] == "yes"
    if current and all(getattr(current, name) == value for name, value in chosen.items()):
        return current
    return agree(PlanRequest(**chosen))


def plan_preview(values: Mapping[str, Any]) -> Preview:
    """Also shown on the new-test form's first page, where `mttf` may still be missing."""
    plan = engine_plan(plan_from(values, None))
    text = "  ".join(f"{name} = {value}" for name, value in plan_figures(plan))
    return Preview(text, partial(draw_wald, plan, plan_plot(plan)))
