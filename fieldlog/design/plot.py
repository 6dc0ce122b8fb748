"""Points of P(t), for a screen or a page."""

import numpy as np

from engine.design.figures import PartFigures
from engine.design.survival import survival
from engine.design.tree import Tree

Points = list[tuple[float, float]]


def time_span(figures: PartFigures) -> float:
    """Returns a length for the time axis that shows most of the fall of P."""
    return max(1.2 * figures.t_worn, figures.mttf) or 1.0


def survival_points(tree: Tree, row: int, until: float) -> Points:
    times = np.linspace(0, until, 161)
    return list(zip(times.tolist(), survival(tree, times)[row].tolist(), strict=True))
