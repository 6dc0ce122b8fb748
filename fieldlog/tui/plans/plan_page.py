"""The plan's part of the forms that start and amend a test. Previews run off the UI's thread."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from rich.text import Text

from engine.sequential.plan import Plan
from fieldlog.i18n import N_, _
from fieldlog.plans import wording
from fieldlog.plans.agreed import LINE_RULES, RULES, PlanRequest, engine_plan, request_of
from fieldlog.plans.comparison import CURVE_STEPS, compare, curve
from fieldlog.plans.request import PLAN_FIELDS, PLAN_FLAGS, changed_plan, plan_request
from fieldlog.plans.spans import Schedule
from fieldlog.records.settings import AgreedPlan
from fieldlog.text.numbers import format_exact, format_number
from fieldlog.text.zones import parse_zone
from fieldlog.tui.kit.items import Item, Page, Preview, files, flag, typed_path
from fieldlog.views.canvas import Draw
from fieldlog.views.chart import Chart, Curve, Mark
from fieldlog.views.outlook import plan_line
from fieldlog.views.plot import plan_plot
from fieldlog.views.text_table import table_text
from fieldlog.views.wald import draw_wald

Values = Mapping[str, Any]

_SPECS = {spec.name: spec for spec in PLAN_FIELDS}
_OPTIONAL = ("reject_mttf", "table")


def plan_pages(current: AgreedPlan | None, schedule: Schedule | None = None) -> list[Page]:
    """Returns the form's pages for the plan. `schedule` turns a deadline typed as a date into operating time."""
    kept = request_of(current) if current else PlanRequest()
    return [
        Page(_("Plan"), _risk_items(kept), partial(_risks_preview, current=current, schedule=schedule)),
        Page(_("Rule"), _rule_items(kept), partial(_rules_preview, current=current, schedule=schedule)),
    ]


def plan_from(values: Values, current: AgreedPlan | None, schedule: Schedule | None = None) -> AgreedPlan:
    """Returns the plan from the whole form's values, `mttf` among them.

    An unchanged plan keeps its stored lines.
    """
    return changed_plan(_given(values), values.get("mttf"), current, _as_typed(values, current, schedule))


def plan_preview(values: Values) -> Preview:
    """Returns the preview for the new-test form's first page, where `mttf` may still be missing."""
    if not _is_readable(values):
        return Preview()
    plan = engine_plan(plan_from(values, None))
    return Preview(plan_line(plan), partial(draw_wald, plan, plan_plot(plan)))


def _risk_items(kept: PlanRequest) -> list[Item]:
    def has_own_risks(texts: Mapping[str, str]) -> bool:
        return texts["rule"] != "table"

    return [
        _item(
            "ratio",
            format_exact(kept.ratio),
            _("The design MTTF over one that must be rejected. Usually 1.5, 2 or 3."),
            shown=lambda texts: not texts["reject_mttf"].strip(),
        ),
        _item(
            "reject_mttf",
            "",
            _("An MTTF that must be rejected. It replaces the ratio d."),
            blank=_("MTTF / d"),
        ),
        _item(
            "alpha",
            format_exact(kept.alpha),
            _("The chance of rejecting a sound installation. Usually 0.05 to 0.3."),
            shown=has_own_risks,
        ),
        _item(
            "beta",
            format_exact(kept.beta),
            _("The chance of accepting a poor installation. Usually 0.05 to 0.3."),
            shown=has_own_risks,
        ),
    ]


def _rule_items(kept: PlanRequest) -> list[Item]:
    def under(*rules: str) -> Callable[[Mapping[str, str]], bool]:
        return lambda texts: texts["rule"] in rules

    def has_deadline(texts: Mapping[str, str]) -> bool:
        return texts["truncate"] == "yes" if texts["rule"] in LINE_RULES else texts["rule"] != "table"

    rules = {rule: f"{wording.rule_name(rule)}: {_(label)}" for rule, label in RULES.items()}
    return [
        Item(
            replace(_SPECS["rule"], choices=rules),
            kept.rule,
            hint=_("← and → change it. The first is the methodology's rule."),
        ),
        Item(
            flag("truncate", N_("End by a deadline")),
            "yes" if kept.truncate else "no",
            hint=_("Without a deadline, a few tests run very long."),
            shown=under(*LINE_RULES),
        ),
        _item(
            "deadline",
            f"{format_exact(kept.deadline)} R" if kept.deadline else "",
            _("A date, or operating time: hours, 7 y or 18 R. Downtime puts a date back."),
            blank=_("the usual one"),
            shown=has_deadline,
        ),
        _item(
            "reject_at",
            str(kept.reject_at or ""),
            _("The number of the failure that rejects, if the contract names it."),
            blank=_("from the risks"),
            shown=under("fixed"),
        ),
        _item(
            "table",
            "",
            _("CSV: failures, reject_r, accept_r. Set its ratio d on the page before."),
            blank=kept.source,
            suggest=files(".csv"),
            shown=under("table"),
        ),
        Item(
            flag("hold_until_rmin", N_("Hold until Rmin")),
            "yes" if kept.hold_until_rmin else "no",
            hint=_("Do not accept before Rmin."),
            shown=lambda texts: texts["rule"] != "fixed",
        ),
    ]


def _item(name: str, text: str, hint: str, **more: Any) -> Item:
    spec = replace(_SPECS[name], required=False) if name in _OPTIONAL else _SPECS[name]
    return Item(spec, text, hint=hint, **more)


def _given(values: Values) -> dict[str, Any]:
    given = {
        name: values[name]
        for name in _SPECS
        if values.get(name) or (name in values and name not in _OPTIONAL)
    }
    if values.get("reject_mttf") is not None:
        given["reject_mttf"] = values["reject_mttf"]
    if "table" in given:
        given["table"] = str(typed_path(given["table"]))
    return given | {name: values[name] == "yes" for name in PLAN_FLAGS if name in values}


def _as_typed(values: Values, current: AgreedPlan | None, schedule: Schedule | None) -> Schedule | None:
    """Returns the schedule with the start and zone that are now typed in the form."""
    start, zone = values.get("start"), values.get("zone")
    if start and schedule:
        return replace(schedule, start=start, zone=parse_zone(zone) if zone else schedule.zone)
    return Schedule(parse_zone(zone), start) if start and zone and current is None else None


def _is_readable(values: Values) -> bool:
    """Whether the text can be read. A half-typed number must not be previewed as if it were the default."""
    has_risks = values.get("rule") == "table" or {"alpha", "beta"} <= values.keys()
    return has_risks and ("ratio" in values or values.get("reject_mttf") is not None)


def _risks_preview(values: Values, current: AgreedPlan | None, schedule: Schedule | None) -> Preview:
    if not _is_readable(values):
        return Preview()
    plan = engine_plan(plan_from(values, current, schedule))
    return Preview(wording.risks_sentence(plan), _curve_drawing(plan, values.get("mttf")))


def _rules_preview(values: Values, current: AgreedPlan | None, schedule: Schedule | None) -> Preview:
    if not _is_readable(values):
        return Preview()
    mttf = values.get("mttf")
    plan = engine_plan(plan_from(values, current, schedule))
    kept = request_of(current) if current else None
    options = compare(plan_request(_given(values), mttf, kept, _as_typed(values, current, schedule)), plan)
    table = wording.comparison_table(options, mttf)
    chosen = [option.rule for option in options].index(plan.rule)
    lines = [
        Text(f"{wording.comparison_caption(mttf)}; d = {format_number(plan.ratio, 4)}"),
        table_text(*table, right=range(1, 8), chosen=chosen),
    ]
    # Under the other rules the table already shows the excess, and the curve needs the room.
    if plan.rule in wording.EXACT_RULES and (remark := wording.risks_remark(plan)):
        lines.append(Text.assemble((remark, "yellow")))
    return Preview(Text("\n").join(lines), _curve_drawing(plan, mttf))


def _curve_drawing(plan: Plan, mttf: float | None) -> Draw | None:
    points = [(level * (mttf or 1), 100 * chance) for level, chance in curve(plan)]
    if not points:
        return None
    marks = [
        Mark(points[CURVE_STEPS], "β", _("reject level")),
        Mark(points[2 * CURVE_STEPS], "α", _("design")),
    ]
    x_title = _("true MTTF, h") if mttf else _("true MTTF / design")
    return Chart([Curve(points)], x_title, _("accepted, %"), marks, y_range=(0, 100)).draw
