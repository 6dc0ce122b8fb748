"""From what the user asks for to the boundaries that a test stores, and back to the engine's plan."""

from dataclasses import asdict, dataclass
from functools import lru_cache

from engine.errors import DomainError
from engine.sequential.plan import Plan, Rule, Step, wald_plan
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.records.settings import AgreedPlan

RULES = {
    "at-failure": N_("accept at a failure"),
    "continuous": N_("accept on touching the line"),
}
_REFUSALS = {
    "above-one": N_("The ratio d must be more than 1; the usual values are 1.5, 2 and 3."),
    "probability": N_("A risk must be between 0 and 1; the usual value is 0.2."),
    "risks-sum": N_("The risks α and β must add up to less than 1. Lower one of them."),
}


@dataclass(frozen=True, slots=True)
class PlanRequest:
    ratio: float = 1.5
    alpha: float = 0.2
    beta: float = 0.2
    rule: Rule = "at-failure"
    hold_until_rmin: bool = False


def agree(request: PlanRequest) -> AgreedPlan:
    try:
        plan = wald_plan(
            request.ratio, request.alpha, request.beta, request.rule, hold_until_rmin=request.hold_until_rmin
        )
    except DomainError as error:
        raise InvalidInput.at(error.parameter, _(_REFUSALS[error.code])) from None
    return AgreedPlan.model_validate(asdict(plan))


@lru_cache(maxsize=256)
def engine_plan(agreed: AgreedPlan) -> Plan:
    steps = tuple(Step(step.reject_r, step.accept_r) for step in agreed.steps)
    return Plan(**agreed.model_dump(exclude={"steps", "source"}), steps=steps)
