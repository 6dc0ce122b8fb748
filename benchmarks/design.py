"""The design engine against relibmss with scipy's quad, and how its time grows with the tree."""

import math
import random
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.measuring import Figure, median_seconds
from engine.design import lifetime
from engine.design.figures import figures, losses
from engine.design.model import Law, Model, Node, Scheme, TimedFigure
from engine.design.tree import Case, select
from fieldlog.design.reading import parse_model
from fieldlog.design.writing import model_xml

SERIES = [30_000.0 + 5_000 * index for index in range(5)]
PAIRS = [(3_000.0 + 700 * index, 35_000.0 - 900 * index) for index in range(10)]


def measure() -> Iterator[Figure]:
    yield from _against_relibmss()
    for name, fan_out in (("groups of 10", 10), ("nested pairs", 2)):
        small, large = (model_xml(_large_model(elements, fan_out)) for elements in (100, 1000))
        few, many = median_seconds(partial(_all_figures, small), partial(_all_figures, large), rounds=5)
        yield Figure(
            f"Read, and all figures, in {name}: time for 1,000 elements over time for 100",
            many / few,
            "×",
            at_most=15,  # 10 is linear; a larger tree is also a few levels deeper
            detail=f"{many * 1000:.0f} ms against {few * 1000:.0f} ms",
        )


def _against_relibmss() -> Iterator[Figure]:
    def element(life: float) -> Node:
        return Node("element", "", law=Law("exp", life))

    pairs = (Node("and", "", children=tuple(map(element, pair))) for pair in PAIRS)
    model = Model(Node("or", "", children=(*map(element, SERIES), *pairs)))

    def ours() -> float:
        return float(lifetime.mttf(select(model, Case()), root_only=True)[0])

    theirs = _relibmss_mttf()
    if not math.isclose(ours(), theirs(), rel_tol=1e-6):
        raise AssertionError(f"the MTTFs differ: {ours()} and {theirs()}")
    own, peer = median_seconds(ours, theirs, rounds=101)
    detail = f"{own * 1000:.2f} ms against {peer * 1000:.2f} ms; the peer's diagram is built beforehand"
    yield Figure(
        "MTTF of 5 elements and 10 pairs: time over relibmss with quad",
        own / peer,
        "×",
        at_most=1,
        detail=detail,
    )


def _relibmss_mttf() -> Callable[[], float]:
    import relibmss
    from scipy.integrate import quad

    lives = {
        f"x{index}": life for index, life in enumerate([*SERIES, *(life for pair in PAIRS for life in pair)])
    }
    system = relibmss.BSS()
    works = [system.defvar(name) for name in lives]
    single, paired = works[: len(SERIES)], works[len(SERIES) :]
    diagram = system.getbdd(
        system.And([*single, *(a | b for a, b in zip(paired[::2], paired[1::2], strict=True))])
    )

    def survival(time: float) -> float:
        return diagram.prob({name: math.exp(-time / life) for name, life in lives.items()}, [True])

    # A finite end spares quad the calls that an infinite one costs.
    return lambda: quad(survival, 0, 40 / sum(1 / life for life in SERIES))[0]


def _large_model(elements: int, fan_out: int) -> Model:
    """All five distributions, counts and spares, in levels that alternate between parallel and series."""
    rng, nodes = random.Random(1), []
    for index in range(elements):
        life = 10 ** rng.uniform(3, 7)
        laws = (
            Law("exp", life),
            Law("weibull", life, 2.5),
            Law("normal", life, life / 4),
            Law("gamma", life, 3.0),
            Law("rayleigh", life),
        )
        kit = 0 if index % 5 else rng.randint(2, 9)
        nodes.append(
            Node(
                "element",
                str(index),
                rng.randint(1, 20),
                law=laws[index % 5],
                kit=kit,
                scheme=0,
                repair_time=0.1,
            )
        )
    in_parallel = True
    while len(nodes) > 1:
        groups = (tuple(nodes[at : at + fan_out]) for at in range(0, len(nodes), fan_out))
        nodes = [Node("and" if in_parallel else "or", "node", scheme=0, children=group) for group in groups]
        in_parallel = not in_parallel
    return Model(
        nodes[0], (Scheme(0, "", 720.0, 0.3, 48.0, 360.0),), columns=(TimedFigure("pt", 2160.0, ""),)
    )


def _all_figures(xml: str) -> None:
    model = parse_model(xml.encode(), "large.xml").model
    tree = select(model, Case())
    figures(tree, model.columns)
    losses(tree, 720)
