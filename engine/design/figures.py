"""Every figure of every part, by Reliab's rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.design import lifetime
from engine.design.model import MAX_HOURS, MIN_STEP, TimedFigure, check_range
from engine.design.survival import element_survival, quietly, survival, what_if
from engine.design.tree import Tree, TreePart

DEFAULT_STEP = 1.0


@dataclass(frozen=True, slots=True)
class PartFigures:
    """A part with no maintenance of its own has no MTTR, MTBF, availability or readiness."""

    part: TreePart
    period: float | None
    p_period: float | None
    mttf: float
    mttr: float | None
    mtbf: float | None
    k_availability: float | None
    k_spares: float | None
    k_readiness: float | None
    t_limit: float | None
    t_worn: float  # the time at which P falls to 0.1
    columns: tuple[float | None, ...]


def figures(tree: Tree, columns: Sequence[TimedFigure] = (), step: float = DEFAULT_STEP) -> list[PartFigures]:
    """Returns each part's figures, in the tree's order. `step` is that of Tlim."""
    check_range("step", step, MIN_STEP, MAX_HOURS)
    times = sorted({part.scheme.interval for part in tree if part.scheme} | {each.time for each in columns})
    p = survival(tree, np.array(times, dtype=float)).tolist()
    mttf = lifetime.mttf(tree).tolist()
    worn, limit = (each.tolist() for each in lifetime.limit_times(tree, step))
    mttr, spares = restoration_times(tree), spares_availabilities(tree)
    results = []
    for row, part in enumerate(tree):
        p_at = dict(zip(times, p[row], strict=True))
        period = part.scheme.interval if part.scheme else None
        maintained = part.node.scheme is not None
        k = availability(part, mttf[row], mttr[row]) if maintained else None
        ready = {} if k is None else {time: k * spares[row] * value for time, value in p_at.items()}
        results.append(
            PartFigures(
                part,
                period,
                p_period=p_at[period] if period else None,
                mttf=mttf[row],
                mttr=mttr[row] if maintained else None,
                mtbf=mttf[row] + mttr[row] if maintained else None,
                k_availability=k,
                k_spares=spares[row] if maintained or (period and part.node.kit) else None,
                k_readiness=ready.get(period) if period else None,
                t_limit=None if math.isnan(limit[row]) else limit[row],
                t_worn=worn[row],
                columns=tuple((p_at if each.kind == "pt" else ready).get(each.time) for each in columns),
            )
        )
    return results


def availability(part: TreePart, mttf: float, mttr: float) -> float:
    """Returns K = MTTF / (MTTF + MTTR + detect + coming)."""
    return mttf / (mttf + downtime(part, mttr)) if mttf else 0.0


def downtime(part: TreePart, mttr: float) -> float:
    assert part.scheme
    return mttr + part.scheme.detect + part.scheme.coming


@quietly
def restoration_times(tree: Tree) -> list[float]:
    """Returns each part's MTTR."""
    hours = [0.0] * len(tree)
    for row in reversed(range(len(tree))):
        part = tree[row]
        node, scheme = part.node, part.scheme
        if part.children:
            hours[row] = node.repair_time + sum(hours[child] for child in part.children)
        elif scheme and node.scheme is not None:
            failed = 1 - float(element_survival(part, np.array([scheme.interval]), spares=False)[0])
            hours[row] = (node.repair_time * part.copies + scheme.detect + scheme.coming) * failed
    return hours


def spares_availabilities(tree: Tree) -> list[float]:
    """Returns each part's spares availability: for a node, the product over its children."""
    shares = [1.0] * len(tree)
    for row in reversed(range(len(tree))):
        part = tree[row]
        own = spares_availability(part, part.node.kit, part.node.threshold)
        shares[row] = own * math.prod(shares[child] for child in part.children)
    return shares


def spares_availability(part: TreePart, kit: int, threshold: int) -> float:
    """Returns 1 − A^(k+2) / (A^(k+2) + (s − k)(1 + A)^(k+1)), arranged so that no power overflows."""
    if not (kit and part.scheme and part.node.law):
        return 1.0
    demand = part.node.count * part.scheme.supply / part.node.law.med
    shortage = demand * math.pow(demand / (1 + demand), threshold + 1)
    return (kit - threshold) / (kit - threshold + shortage)


def kit_estimate(part: TreePart) -> float | None:
    """Returns Tm·n/med, the failures expected between two maintenances."""
    if part.scheme and part.node.law and part.node.takes_spares:
        return part.scheme.interval * part.node.count / part.node.law.med
    return None


def losses(tree: Tree, time: float) -> list[tuple[TreePart, float]]:
    """Returns what the root's P at this time would gain if each element never failed, greatest first."""
    times, sound = np.array([time]), np.ones(1)
    root_with, now = what_if(tree, times), survival(tree, times)[0, 0]
    gains = [
        (part, max(0.0, float(root_with(row, sound)[0] - now)))
        for row, part in enumerate(tree)
        if part.node.law
    ]
    return sorted(gains, key=lambda gain: -round(gain[1], 12))
