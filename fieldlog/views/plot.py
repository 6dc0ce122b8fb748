"""The geometry of Wald's plot, in R and L. Terminal and paper draw the same shapes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.sequential.plan import Plan
from fieldlog.assessment.result import Assessment

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Plot:
    r_max: float
    l_max: int
    accept: tuple[Point, ...]  # the accept zone lies below and to the right of this line
    reject: tuple[Point, ...]  # the reject zone lies above and to the left of this one
    rmin: float
    failure_rs: tuple[float, ...] = ()
    now: Point | None = None
    decided: Point | None = None

    def staircase(self, most_steps: int | None = None) -> list[Point]:
        """Returns the corners of the test's path.

        `most_steps` joins failures that a small drawing could not tell apart.
        """
        count = len(self.failure_rs)
        rise = max(1, count // (most_steps or count or 1))
        corners = [
            (self.failure_rs[min(below + rise // 2, count - 1)], float(height))
            for below in range(0, count, rise)
            for height in (below, min(below + rise, count))
        ]
        return [(0.0, 0.0), *corners, self.now] if self.now else []


def plan_plot(plan: Plan, r_least: float = 0.0, l_least: int = 0) -> Plot:
    """Returns the empty plot, large enough for the plan and for the point (`r_least`, `l_least`)."""
    r_max = 1.08 * max(r_least, plan.max_r or max(plan.rmin * 1.1, plan.r0 * 1.5))
    # High enough to show the reject line over the first half of the width, and always above the present point.
    height = plan.max_failures or plan.a * max(r_max / 2, min(r_least, 2 * plan.rmin)) + plan.l0
    l_max = math.ceil(max(l_least * 1.05, height) + 1)
    return heightened(Plot(r_max, l_max, (), (), plan.rmin), plan, l_max)


def result_plot(result: Assessment) -> Plot:
    """Returns the plot with the test's path on it."""
    return replace(
        plan_plot(result.plan, result.r, result.failures),
        failure_rs=tuple(point.r for point in result.counted),
        now=(result.r, result.failures),
        decided=(result.decided.r, result.decided.failures) if result.decided else None,
    )


def heightened(plot: Plot, plan: Plan, top: float) -> Plot:
    """Returns the plot with its lines drawn up to L = `top`."""
    accept, reject = _tabulated(plan, plot.r_max) if plan.steps else _lines(plan, plot.r_max)
    return replace(plot, accept=_clipped(accept, plot.r_max, top), reject=_clipped(reject, plot.r_max, top))


def ticks(top: float, most: int, *, whole: bool = False) -> list[float]:
    """Returns at most `most` round values from 0 to `top`."""
    rough = max(top / max(1, most - 1), 1.0 if whole else 0.0)
    scale = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * scale for factor in (1, 2, 5, 10) if factor * scale >= rough)
    return [round(index * step, 12) for index in range(int(top / step + 1e-9) + 1)]


def _lines(plan: Plan, r_max: float) -> tuple[list[Point], list[Point]]:
    r_end, l_end = plan.max_r or r_max, plan.max_failures or math.inf
    first = plan.accept_r(0)
    accept = [(first, 0.0), (first, max(0.0, plan.a * (first - plan.r0)))]
    r_top = max(first, min(r_end, plan.r0 + l_end / plan.a))
    accept.append((r_top, max(0.0, plan.a * (r_top - plan.r0))))
    r_flat = max(0.0, min(r_end, (l_end - plan.l0) / plan.a))
    reject = [(0.0, min(plan.l0, l_end)), (r_flat, min(plan.a * r_flat + plan.l0, l_end))]
    if plan.max_r and plan.max_failures:
        accept.append((r_top, l_end))
        reject += [(r_flat, l_end), (r_top, l_end)]
    return accept, reject


def _tabulated(plan: Plan, r_max: float) -> tuple[list[Point], list[Point]]:
    counts = range(len(plan.steps) + 1)
    accept: list[Point] = [(r, count) for count in counts if math.isfinite(r := plan.accept_r(count))]
    end = plan.max_r or r_max
    reject: list[Point] = []
    for count in counts[1:]:
        if (r := plan.reject_r(count)) >= 0:
            reject += [(reject[-1][0] if reject else 0.0, count), (min(r, end), count)]
            if r >= end:
                accept.append((end, count))
                break
    return accept, reject


def _clipped(line: Sequence[Point], r_max: float, l_max: float) -> tuple[Point, ...]:
    """The part of a rising line inside the frame."""
    inside: list[Point] = []
    for r, count in line:
        if r > r_max or count > l_max:
            if inside:
                r_from, l_from = inside[-1]
                share = min(
                    (r_max - r_from) / (r - r_from) if r > r_max else 1.0,
                    (l_max - l_from) / (count - l_from) if count > l_max else 1.0,
                )
                inside.append((r_from + share * (r - r_from), l_from + share * (count - l_from)))
            break
        inside.append((r, count))
    return tuple(inside)
