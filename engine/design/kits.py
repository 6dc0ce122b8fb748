"""The fewest spares that give a required readiness.

Readiness is nearly a product of one factor for each element, so the best kit of every total is a
knapsack problem. The factors are measured around the best kit so far, until it stops improving,
and each answer is confirmed by the full calculation.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.design import laws, lifetime
from engine.design.figures import downtime, restoration_times, spares_availability
from engine.design.laws import Array
from engine.design.model import Model, usual_threshold, walk, with_node
from engine.design.readiness import Demand, Duty, check_required, readiness, stages
from engine.design.survival import quietly, what_if
from engine.design.tree import Case, TreePart, failures_to_fail, select
from engine.errors import DomainError

MAX_SEARCHED = 20_000  # spares, over all elements
# Steps of ln t around the present MTTF, for the quick integrals that rank the sizes.
_GRID = np.linspace(-12, 8, 161)

Kit = dict[int, int]  # sizes by node id


def stocked(model: Model, *, any_element: bool = False) -> list[TreePart]:
    """Returns the elements to size: those that have a kit or, if none has, all restorable ones that can have one."""
    able = [part for part in select(model, Case(None)) if part.node.takes_spares]
    having = [part for part in able if part.node.kit]
    if having and not any_element:
        return having
    return [part for part in able if part.node.kit or part.node.scheme is not None]


def with_kit(model: Model, kit: Mapping[int, int]) -> Model:
    """Returns the design with these sizes, each reordered at half."""
    root = model.root
    for id_, (address, node) in enumerate(walk(root)):
        if id_ in kit:
            root = with_node(root, address, replace(node, kit=kit[id_], threshold=usual_threshold(kit[id_])))
    return replace(model, root=root)


def smallest_kit_for_all(model: Model, demands: Sequence[Demand], *, any_element: bool = False) -> Kit:
    """Returns a kit that meets every demand. An element under several of them gets its largest size."""
    kit: Kit = {}
    for duty, required in demands:
        for id_, size in smallest_kit(model, duty, required, any_element=any_element).items():
            kit[id_] = max(size, kit.get(id_, 0))
    return dict(sorted(kit.items()))


def smallest_kit(model: Model, duty: Duty, required: float, *, any_element: bool = False) -> Kit:
    """Returns the sizes with the least total that give the readiness, for the elements under the duty."""
    check_required(required)
    own = {part.id for part in select(model, duty.case(None))}
    ample = {part.id: _ample(part) for part in stocked(model, any_element=any_element) if part.id in own}
    if sum(ample.values()) > MAX_SEARCHED:
        raise DomainError("kit", "kit-search", most=MAX_SEARCHED)
    best, reached = ample, readiness(with_kit(model, ample), duty)
    if reached < required:
        raise DomainError("readiness", "kit-unreachable", best=reached, node=duty.top)
    while True:
        ranking = _Ranking(_factors(with_kit(model, best), duty, ample))
        before = low, high = -1, sum(best.values())
        while high - low > 1:
            middle = (low + high) // 2
            if readiness(with_kit(model, kit := ranking.best_within(middle)), duty) >= required:
                best, high = kit, sum(kit.values())
            else:
                low = middle
        if high == before[1]:
            return best


def _ample(part: TreePart) -> int:
    """A size past which more spares change neither P(Tm) nor the kit's availability."""
    assert part.node.law
    expected = part.node.count * (part.scheme.interval if part.scheme else 0) / part.node.law.med
    size = math.ceil(expected + 7 * math.sqrt(expected)) + 12
    while size <= MAX_SEARCHED and spares_availability(part, size, usual_threshold(size)) < 1 - 1e-7:
        size += 1 + size // 8
    return size


@quietly
def _factors(model: Model, duty: Duty, ample: Kit) -> dict[int, Array]:
    """For each element and size, ln readiness up to a constant, with the other elements as they are."""
    factors = {id_: np.zeros(most + 1) for id_, most in ample.items()}
    for tree, length in stages(model, duty):
        grid = float(lifetime.mttf(tree, root_only=True)[0]) * np.exp(_GRID)
        times = np.append(grid, length)
        root_with, down = what_if(tree, times), downtime(tree[0], restoration_times(tree)[0])
        for row, part in enumerate(tree):
            if part.id in ample and part.node.law:
                sizes = range(ample[part.id] + 1)
                orders = np.array(
                    [[failures_to_fail(size, duty.textbook_spares)] for size in sizes], dtype=float
                )
                p = root_with(row, laws.erlang_survival(orders, part.node.count / part.node.law.med, times))
                mttf = p[:, :-1] @ grid * (_GRID[1] - _GRID[0])
                supplied = [spares_availability(part, size, usual_threshold(size)) for size in sizes]
                factors[part.id] += np.log(np.fmax(mttf / (mttf + down) * supplied * p[:, -1], 1e-300))
    return factors


class _Ranking:
    """The kit with the greatest sum of factors, for every limit on the total."""

    def __init__(self, factors: Mapping[int, Array]) -> None:
        best = np.zeros(1 + sum(len(factor) - 1 for factor in factors.values()))
        self._sizes = {}
        for id_, factor in factors.items():
            before, best, sizes = best, best + factor[0], np.zeros(len(best), dtype=np.int16)
            for size in range(1, len(factor)):
                offered = before[:-size] + factor[size]
                better = offered > best[size:]
                best[size:][better], sizes[size:][better] = offered[better], size
            self._sizes[id_] = sizes

    def best_within(self, total: int) -> Kit:
        kit = {}
        for id_, sizes in reversed(self._sizes.items()):
            kit[id_] = int(sizes[total])
            total -= kit[id_]
        return dict(sorted(kit.items()))
