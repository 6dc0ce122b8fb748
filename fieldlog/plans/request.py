"""From what is typed in a command or a form to a request for a plan."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine.sequential.plan import PlanRow
from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.plans.agreed import LINE_RULES, RULES, PlanRequest, agree, request_of
from fieldlog.plans.spans import Schedule, parse_deadline
from fieldlog.plans.table_file import read_table
from fieldlog.records.base import MAX_HOURS
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, parse_fields
from fieldlog.records.settings import MIN_MTTF, AgreedPlan
from fieldlog.text.names import one_line
from fieldlog.text.numbers import LEAST_LIKELY_MTTF, format_exact

PLAN_FIELDS = (
    FieldSpec("ratio", N_("Ratio d"), "number", required=True),
    FieldSpec("reject_mttf", N_("Reject level, h"), "hours", required=True, least_likely=LEAST_LIKELY_MTTF),
    FieldSpec("alpha", N_("Producer's risk α"), "fraction", required=True),
    FieldSpec("beta", N_("Consumer's risk β"), "fraction", required=True),
    FieldSpec("rule", N_("Rule"), "choice", required=True, choices=RULES),
    FieldSpec("deadline", N_("Deadline")),
    FieldSpec("reject_at", N_("Rejecting failure"), "count"),
    FieldSpec("table", N_("Table file"), required=True),
)
PLAN_FLAGS = ("truncate", "hold_until_rmin")


def read_options(texts: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the values of the plan's options that a command was given."""
    flags = {name: texts[name] for name in PLAN_FLAGS if texts.get(name) is not None}
    return parse_fields(PLAN_FIELDS, texts, Scope()) | flags


def changed_plan(
    given: Mapping[str, Any], mttf: float | None, current: AgreedPlan | None, schedule: Schedule | None = None
) -> AgreedPlan:
    """Returns the plan that is asked for. If that is the current one, its stored boundaries are kept."""
    if current and not given:
        return current
    kept = request_of(current) if current else None
    request = plan_request(given, mttf, kept, schedule)
    return current if current and request == kept else agree(request, mttf)


def plan_request(
    given: Mapping[str, Any],
    mttf: float | None,
    kept: PlanRequest | None = None,
    schedule: Schedule | None = None,
) -> PlanRequest:
    """Returns `kept`, or the default request, changed by the values of PLAN_FIELDS and PLAN_FLAGS in `given`."""
    if mttf is not None and not MIN_MTTF <= mttf <= MAX_HOURS:
        message = _("The design MTTF must be from {least} to {most} hours.")
        raise InvalidInput.at(
            "mttf", message.format(least=format_exact(MIN_MTTF), most=format_exact(MAX_HOURS))
        )
    values = dict(given)
    if "reject_mttf" in values:
        values["ratio"] = _ratio(values, mttf)
        del values["reject_mttf"]
    kept = kept or PlanRequest()
    rule = values.setdefault("rule", "table" if "table" in values else kept.rule)
    _refuse_misfits(values, kept)
    if rule != kept.rule:
        kept = replace(kept, reject_at=None, table=(), source="")
    if values.get("truncate") is False or rule == "table":
        kept = replace(kept, deadline=None)
    if "deadline" in values:
        values["deadline"] = _deadline(values["deadline"], mttf, schedule)
    if "table" in values:
        path = Path(values["table"])
        values.update(table=_table(path, values.get("ratio", kept.ratio), mttf), source=one_line(path.name))
    request = replace(kept, **values)
    if "table" in values or (request.reject_at != kept.reject_at and request.reject_at and request.deadline):
        return replace(request, derived_risks=frozenset({"alpha", "beta"} - values.keys()))
    return request


def _ratio(values: Mapping[str, Any], mttf: float | None) -> float:
    level: float = values["reject_mttf"]
    if "ratio" in values:
        raise InvalidInput.at("reject_mttf", _("Give the ratio d or the reject level, not both."))
    if mttf is None:
        raise InvalidInput.at("reject_mttf", _("The reject level needs the design MTTF. Give it too."))
    if not 0 < level < mttf:
        raise InvalidInput.at("reject_mttf", _("The reject level must be above 0 and below the design MTTF."))
    return mttf / level


def _refuse_misfits(values: Mapping[str, Any], kept: PlanRequest) -> None:
    rule = values["rule"]
    if "table" in values and rule != "table":
        raise InvalidInput.at("table", _("A table is a rule of its own. Leave out the rule or the table."))
    if rule == "table" and not kept.table:
        if "table" not in values:
            raise InvalidInput.at("table", _("This rule needs a table file. Name one."))
        if "ratio" not in values:
            message = _("A table is made for one ratio d. Give that ratio, or the reject level.")
            raise InvalidInput.at("ratio", message)
    if rule == "table" and values.get("deadline"):
        raise InvalidInput.at("deadline", _("A table has its own deadline. Leave this one out."))
    if values.get("reject_at") is not None and rule != "fixed":
        raise InvalidInput.at("reject_at", _("Only the fixed-length rule takes a rejecting failure."))
    if values.get("hold_until_rmin") and rule == "fixed":
        raise InvalidInput.at(
            "hold_until_rmin", _("A fixed-length test never accepts early. Leave out the hold.")
        )
    if values.get("truncate") is False and (values.get("deadline") or rule not in LINE_RULES):
        raise InvalidInput.at("deadline", _("This plan has a deadline, so it is always truncated."))


def _deadline(text: str, mttf: float | None, schedule: Schedule | None) -> float | None:
    try:
        return parse_deadline(text, mttf, schedule) if text else None
    except UserError as error:
        raise InvalidInput.at("deadline", str(error)) from None


def _table(path: Path, ratio: float, mttf: float | None) -> tuple[PlanRow, ...]:
    try:
        # A ratio that is not above 1 is refused later, with the other plans' message.
        return read_table(path, max(ratio, 1.0), mttf)
    except UserError as error:
        raise InvalidInput.at("table", str(error)) from None
