"""From what the user asks for to the boundaries that a test stores, and back to the engine's plan."""

import math
from dataclasses import asdict, dataclass, replace
from functools import lru_cache

from engine.errors import DomainError
from engine.sequential import calibration, truncation
from engine.sequential.figures import PlanFigures, figures, true_risks
from engine.sequential.plan import Plan, PlanRow, Rule, wald_plan
from engine.sequential.table import table_plan
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.plans.refusals import refusal
from fieldlog.records.settings import AgreedPlan

RULES: dict[str, str] = {
    "at-failure": N_("accept at a failure"),
    "continuous": N_("accept on touching the line"),
    "calibrated": N_("lines with exact risks"),
    "optimal": N_("shortest with a deadline"),
    "fixed": N_("fixed length"),
    "table": N_("from a table"),
}
# These run without a deadline unless they are truncated. The others always have one.
LINE_RULES = ("at-failure", "continuous", "calibrated")


@dataclass(frozen=True, slots=True)
class PlanRequest:
    ratio: float = 1.5
    alpha: float = 0.2
    beta: float = 0.2
    rule: Rule = "at-failure"
    hold_until_rmin: bool = False
    truncate: bool = False
    deadline: float | None = None  # in R; it implies truncation
    reject_at: int | None = None
    table: tuple[PlanRow, ...] = ()  # with the last row, which always rejects
    source: str = ""
    # Where the user gives the boundaries themselves, a risk that is named here is taken from them.
    derived_risks: frozenset[str] = frozenset()


def agree(request: PlanRequest, mttf: float | None = None) -> AgreedPlan:
    """Returns the boundaries to store for this request.

    `mttf` is used only to word a refusal in hours and years.
    """
    try:
        plan = _solved(request)
    except DomainError as error:
        raise refusal(error, mttf) from None
    # A fixed-length plan's rows are all alike, and are not worth storing.
    stored = replace(plan, steps=()) if plan.rule == "fixed" else plan
    return AgreedPlan.model_validate(asdict(stored) | {"source": request.source})


@lru_cache(maxsize=256)
def engine_plan(agreed: AgreedPlan) -> Plan:
    """Returns a stored plan in the form that the engine takes."""
    steps = tuple(PlanRow(step.reject_r, step.accept_r) for step in agreed.steps)
    if agreed.rule == "fixed":
        steps = (PlanRow(None, agreed.max_r),) * min(agreed.max_failures or 1, truncation.MOST_FAILURES)
    return Plan(**agreed.model_dump(exclude={"steps", "source"}), steps=steps)


@lru_cache(maxsize=256)
def exact_figures(plan: Plan) -> PlanFigures | None:
    """Returns the true risks and lengths; None for a plan so long that computing them would keep the user waiting."""
    try:
        return figures(plan)
    except DomainError:
        return None


def request_of(agreed: AgreedPlan) -> PlanRequest:
    """Returns the request that gives this plan.

    A default deadline or count is left out, so that it follows new risks.
    """
    plan = engine_plan(agreed)
    request = PlanRequest(plan.ratio, plan.alpha, plan.beta, plan.rule, plan.hold_until_rmin)
    if plan.rule == "table":
        return replace(request, table=(*plan.steps, PlanRow(None, None)), source=agreed.source)
    if plan.max_r is None:
        return request
    try:
        deadline = None if math.isclose(plan.max_r, truncation.default_deadline(plan)) else plan.max_r
        usual = (
            plan.rule != "fixed" or truncation.fixed_plan(plan, deadline).max_failures == plan.max_failures
        )
    except DomainError:
        deadline, usual = plan.max_r, False
    reject_at = None if usual else plan.max_failures
    return replace(request, truncate=plan.rule in LINE_RULES, deadline=deadline, reject_at=reject_at)


@lru_cache(maxsize=64)
def _solved(request: PlanRequest) -> Plan:
    plan = _bounded(request)
    if not request.derived_risks:
        return plan
    true = true_risks(plan)._asdict()
    risks = {name: float(f"{true[name]:.4g}") for name in request.derived_risks}
    if not all(1e-9 < risk < 0.5 for risk in true.values()):
        message = _(
            "These boundaries give risks of α = {alpha} and β = {beta}. Check the ratio d and the unit of time, or state both risks to confirm."
        )
        raise InvalidInput.at("ratio", message.format(**{name: f"{risk:.3g}" for name, risk in true.items()}))
    return _bounded(
        replace(request, alpha=risks.get("alpha", request.alpha), beta=risks.get("beta", request.beta))
    )


def _bounded(request: PlanRequest) -> Plan:
    wald = wald_plan(
        request.ratio, request.alpha, request.beta, request.rule, hold_until_rmin=request.hold_until_rmin
    )
    deadline = request.deadline
    is_cut = request.truncate or deadline is not None
    match request.rule:
        case "table":
            return table_plan(wald, request.table)
        case "fixed":
            return truncation.fixed_plan(wald, deadline, request.reject_at)
        case "optimal":
            from engine.sequential.optimal import optimal_plan  # it loads numpy

            return optimal_plan(wald, deadline)
        case "calibrated":
            return (
                calibration.calibrated_truncated(wald, deadline) if is_cut else calibration.calibrated(wald)
            )
    return truncation.truncated(wald, deadline) if is_cut else wald
