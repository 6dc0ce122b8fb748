"""A plan whose boundaries are given row by row."""

import math
from collections.abc import Sequence
from dataclasses import replace

from engine.errors import DomainError
from engine.sequential.plan import Plan, PlanRow


def table_plan(wald: Plan, steps: Sequence[PlanRow]) -> Plan:
    """Returns a plan of these rows, indexed by failure count.

    The last has no accept time: that count always rejects.
    """
    *rows, last = steps
    if not rows or last.accept_r is not None:
        raise DomainError("table", "no-end", failures=len(rows))
    if rows[0].reject_r is not None:
        raise DomainError("table", "rejects-at-zero", failures=0)
    latest_reject, latest_accept = -math.inf, 0.0
    for count, row in enumerate(rows):
        reject = -math.inf if row.reject_r is None else row.reject_r
        if row.accept_r is None or not 0 < row.accept_r < math.inf:
            raise DomainError("table", "no-accept", failures=count)
        if reject < latest_reject or row.accept_r < latest_accept:
            raise DomainError("table", "falls", failures=count)
        if reject >= row.accept_r:
            raise DomainError("table", "overlap", failures=count)
        latest_reject, latest_accept = reject, row.accept_r
    if last.reject_r is not None and last.reject_r < latest_accept:
        raise DomainError("table", "no-end", failures=len(rows))
    return replace(wald, rule="table", max_r=latest_accept, max_failures=len(rows), steps=tuple(rows))
