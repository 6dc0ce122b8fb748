"""A plan is two boundaries: for each failure count, the R that accepts and the R that rejects."""

import math
from dataclasses import dataclass
from typing import Literal

from engine.errors import DomainError

Rule = Literal["at-failure", "continuous", "calibrated", "optimal", "table", "fixed"]


@dataclass(frozen=True, slots=True)
class PlanRow:
    """One row of a tabulated plan. None means that this count cannot decide that way."""

    reject_r: float | None
    accept_r: float | None


@dataclass(frozen=True, slots=True)
class Plan:
    """The agreed boundaries. `steps`, indexed by failure count, replace the lines when given."""

    rule: Rule
    ratio: float
    alpha: float
    beta: float
    a: float
    l0: float
    r0: float
    rmin: float
    hold_until_rmin: bool = False
    max_r: float | None = None
    max_failures: int | None = None
    steps: tuple[PlanRow, ...] = ()

    @property
    def accepts_between_failures(self) -> bool:
        return self.rule != "at-failure"

    def accept_r(self, failures: int) -> float:
        """Returns the least R in the accept zone with this many failures; infinite if there is none."""
        if self.max_failures is not None and failures >= self.max_failures:
            return math.inf
        if self.steps:
            tabulated = self.steps[failures].accept_r if failures < len(self.steps) else None
            r = math.inf if tabulated is None else tabulated
        else:
            r = self.r0 + failures / self.a
        if self.hold_until_rmin:
            r = max(r, self.rmin)
        return r if self.max_r is None else min(r, self.max_r)

    def reject_r(self, failures: int) -> float:
        """Returns the greatest R at which this many failures reject; negative if they never do."""
        if self.max_failures is not None and failures >= self.max_failures:
            return math.inf
        if not self.steps:
            return (failures - self.l0) / self.a
        tabulated = self.steps[failures].reject_r if failures < len(self.steps) else math.inf
        return -math.inf if tabulated is None else tabulated


def wald_plan(
    ratio: float = 1.5,
    alpha: float = 0.2,
    beta: float = 0.2,
    rule: Rule = "at-failure",
    *,
    hold_until_rmin: bool = False,
) -> Plan:
    """Returns Wald's lines for a ratio d of accept to reject level and the two risks."""
    if not (math.isfinite(ratio) and ratio > 1):
        raise DomainError("ratio", "above-one")
    for name, risk in (("alpha", alpha), ("beta", beta)):
        if not 0 < risk < 1:
            raise DomainError(name, "probability")
    if alpha + beta >= 1:
        raise DomainError("beta", "risks-sum")
    excess = ratio - 1
    log_ratio = math.log1p(excess)
    if excess <= log_ratio:
        raise DomainError("ratio", "above-one")
    to_reject = math.log1p(-beta) - math.log(alpha)
    to_accept = math.log1p(-alpha) - math.log(beta)
    l0 = to_reject / log_ratio
    # Where l0 is whole, that many failures at R = 0 are on the reject line, whatever binary rounding says.
    if math.isclose(l0, round(l0), rel_tol=1e-14):
        l0 = float(round(l0))
    return Plan(
        rule=rule,
        ratio=ratio,
        alpha=alpha,
        beta=beta,
        a=excess / log_ratio,
        l0=l0,
        r0=to_accept / excess,
        rmin=((1 - alpha) * to_accept - alpha * to_reject) / (excess - log_ratio),
        hold_until_rmin=hold_until_rmin,
    )
