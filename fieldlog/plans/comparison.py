"""The rules side by side, for one ratio and one pair of risks."""

from dataclasses import dataclass, replace
from functools import lru_cache

from engine.errors import DomainError
from engine.sequential.figures import PlanFigures, acceptance_curve
from engine.sequential.plan import Plan, Rule
from fieldlog.errors import InvalidInput
from fieldlog.plans.agreed import LINE_RULES, PlanRequest, agree, engine_plan, exact_figures

COMPARED: tuple[Rule, ...] = ("at-failure", "continuous", "calibrated", "optimal", "fixed")
# A curve's points lie evenly on a logarithmic scale, this many from the reject level to the accept level.
CURVE_STEPS = 8

Curve = tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class Option:
    """`plan` is None where the rule cannot meet the request, and `figures` where they cannot be computed."""

    rule: Rule
    plan: Plan | None
    figures: PlanFigures | None


def compare(request: PlanRequest, chosen: Plan) -> list[Option]:
    """Returns a plan of every rule at the chosen plan's risks and deadline, the chosen plan among them."""
    deadline = chosen.max_r if chosen.rule == "table" else request.deadline
    like = PlanRequest(
        chosen.ratio,
        chosen.alpha,
        chosen.beta,
        hold_until_rmin=request.hold_until_rmin,
        truncate=request.truncate and chosen.rule in LINE_RULES,
        deadline=deadline,
    )
    rules = COMPARED if chosen.rule in COMPARED else (*COMPARED, chosen.rule)
    plans = {
        rule: chosen if rule == chosen.rule else _plan_or_none(replace(like, rule=rule)) for rule in rules
    }
    return [Option(rule, plan, exact_figures(plan) if plan else None) for rule, plan in plans.items()]


@lru_cache(maxsize=64)
def curve(plan: Plan) -> Curve:
    """Returns the operating characteristic: true MTTFs, in design MTTFs, each with its chance of acceptance."""
    mttfs = [plan.ratio ** (step / CURVE_STEPS) for step in range(-2 * CURVE_STEPS, CURVE_STEPS + 1)]
    try:
        return tuple(zip(mttfs, acceptance_curve(plan, mttfs), strict=True))
    except DomainError:
        return ()


def _plan_or_none(request: PlanRequest) -> Plan | None:
    try:
        return engine_plan(agree(request))
    except InvalidInput:
        return None
