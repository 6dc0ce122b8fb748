"""MTTF and the limit times of every part, from a few passes over the tree."""

import math
from collections.abc import Callable

import numpy as np

from engine.design import laws
from engine.design.laws import Array
from engine.design.survival import quietly, survival, survival_at_own_times
from engine.design.tree import Tree

TOLERANCE = 1e-9  # of the MTTF, for each panel
LEAST_DROP = 2.0**-53
WORN_P = 0.1
_END_GROWTH = 1.1

# Clenshaw–Curtis panels include their ends, so no fall of P, however sharp, can hide between two of them.
_ORDER = 32
_POINTS = (1 - np.cos(np.linspace(0, np.pi, _ORDER + 1))) / 2
_TO_SERIES = np.linalg.inv(np.cos(np.outer(np.arccos(2 * _POINTS - 1), np.arange(_ORDER + 1))))
_WEIGHTS = (1 / (1 - np.arange(0, _ORDER + 1, 2) ** 2.0)) @ _TO_SERIES[::2]
_LAST_TERMS = _TO_SERIES[-4:].T
_PANEL_WIDTH = 2.0
_SPLIT = 4
_CELLS = 2_000_000  # values of P held at once

_PROBES = np.linspace(0, 1, 25)
_NARROWINGS = 4


@quietly
def mttf(tree: Tree, *, root_only: bool = False) -> Array:
    """Returns ∫P(t)dt for each part. It is integrated over ln t, so short and long lives can share a tree."""
    first, last = _span(tree)
    end = math.log1p(last / first)
    starts, width = np.linspace(0, end, math.ceil(end / _PANEL_WIDTH), endpoint=False, retstep=True)
    rows = 1 if root_only else len(tree)
    total, at_least = np.zeros(rows), np.full(rows, 1e-290)
    batch = max(1, _CELLS // (len(tree) * len(_POINTS)))
    while len(starts):
        rough = []
        for at in range(0, len(starts), batch):
            panels = starts[at : at + batch]
            times = first * np.expm1(panels[:, None] + width * _POINTS)
            p = survival(tree, times.ravel())[:rows].reshape(rows, *times.shape)
            at_least = np.maximum(at_least, (p * times).max(axis=(1, 2)))
            areas = p * ((times + first) * width)
            unsettled = (np.abs(areas @ _LAST_TERMS) > TOLERANCE * at_least[:, None, None]).any(axis=(0, 2))
            total += (areas @ _WEIGHTS) @ ~unsettled
            rough.append(panels[unsettled])
        width /= _SPLIT
        starts = (np.concatenate(rough)[:, None] + width * np.arange(_SPLIT)).ravel()
    return total


@quietly
def limit_times(tree: Tree, step: float) -> tuple[Array, Array]:
    """Returns, for each part, when P reaches 0.1, and Tlim: after it P never falls by 2⁻⁵³ in one step.

    Tlim is NaN where the step is so small that P is not falling that fast even at 0.1.
    """

    def drop(times: Array) -> Array:
        now, later = np.hsplit(survival_at_own_times(tree, np.hstack((times, times + step))), 2)
        return np.asarray(now - later)

    first, last = _span(tree)
    worn = _last_time(
        lambda times: survival_at_own_times(tree, times), WORN_P, np.zeros(len(tree)), first, last
    )
    worn = np.nan_to_num(worn)
    return worn, _last_time(drop, LEAST_DROP, worn, first, last)


@quietly
def automatic_end(tree: Tree) -> float:
    """Returns Reliab's automatic end time: the first power of 1.1 at which the top's P is below 2⁻⁵³."""
    _first, last = _span(tree)
    count = max(0, math.ceil(math.log(last, _END_GROWTH))) + 1
    times = np.array([_END_GROWTH**power for power in range(count)], dtype=np.float64)
    ended = times[survival(tree, times)[0] < LEAST_DROP]
    return float(ended[0] if len(ended) else times[-1])


def _last_time(
    values: Callable[[Array], Array], level: float, since: Array, first: float, last: float
) -> Array:
    """Returns each row's last time from `since` with a value of `level`; NaN if it is always below."""
    rows = np.arange(len(since))
    low, high = np.log1p(since / first), np.full(len(since), math.log1p(last / first))
    found = np.zeros(len(since), dtype=bool)
    for _narrowing in range(_NARROWINGS):
        probes = low[:, None] + (high - low)[:, None] * _PROBES
        excess = np.log(np.maximum(values(first * np.expm1(probes)), 1e-300) / level)
        above = excess[:, :-1] >= 0
        found |= above.any(axis=1)
        index = (above * np.arange(above.shape[1])).max(axis=1)
        low, high = probes[rows, index], probes[rows, index + 1]
    share = np.nan_to_num(excess[rows, index] / (excess[rows, index] - excess[rows, index + 1])).clip(0, 1)
    return np.where(found, first * np.expm1(low + (high - low) * share), np.nan)


def _span(tree: Tree) -> tuple[float, float]:
    """Returns the scale of the earliest failures, and a time by which everything has failed."""
    first, last, elements = math.inf, 0.0, 0
    for part in tree:
        if law := part.node.law:
            elements += 1
            first = min(first, laws.earliest(law, part.copies))
            last = max(last, laws.latest(law))
            if part.failures_to_fail > 1:
                last = max(last, laws.latest_erlang(part.failures_to_fail, part.node.count / law.med))
    return first / elements, last
