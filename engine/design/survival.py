"""P(t), f(t) and λ(t) of every part of a tree."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.design import laws
from engine.design.laws import Array
from engine.design.model import Node
from engine.design.tree import Tree, TreePart

# A decorator that silences numpy: overflow, underflow and log(0) all give the right limits here.
quietly = np.errstate(all="ignore")


class Curves(NamedTuple):
    """A row for each part. λ is NaN where P has underflowed; f is not finite at 0 for a shape below 1."""

    p: Array
    density: Array
    hazard: Array


def element_survival(part: TreePart, times: Array, *, spares: bool = True) -> Array:
    node = part.node
    assert node.law
    if spares and part.failures_to_fail > 1:
        return laws.erlang_survival(part.failures_to_fail, node.count / node.law.med, times)
    if node.parallel:
        return _of_copies(node, laws.survival(node.law, times))
    return laws.survival(node.law, times, node.count)


@quietly
def survival(tree: Tree, times: Array) -> Array:
    """Returns P with a row for each part and a column for each time."""
    p = np.empty((len(tree), len(times)))
    for row in reversed(range(len(tree))):
        part = tree[row]
        if part.children:
            p[row] = _of_copies(part.node, _joined(part.node, [p[child] for child in part.children]))
        else:
            p[row] = element_survival(part, times)
    return p


@quietly
def survival_at_own_times(tree: Tree, times: Array) -> Array:
    """Returns each part's P at its own row of `times`. One pass serves all, by passing parents' times down."""
    own = np.empty_like(times)

    def visit(row: int, inherited: Array) -> Array:
        part, wanted = tree[row], np.concatenate((inherited, times[row]))
        if part.children:
            p = _of_copies(part.node, _joined(part.node, [visit(child, wanted) for child in part.children]))
        else:
            p = element_survival(part, wanted)
        own[row] = p[len(inherited) :]
        return p[: len(inherited)]

    visit(0, np.empty(0))
    return own


@quietly
def curves(tree: Tree, times: Array) -> Curves:
    """Returns P, f and λ of every part at these times."""
    p, f = np.empty((2, len(tree), len(times)))
    for row in reversed(range(len(tree))):
        part = tree[row]
        node = part.node
        if node.law and part.failures_to_fail > 1:
            p[row] = element_survival(part, times)
            f[row] = laws.erlang_density(part.failures_to_fail, node.count / node.law.med, times)
            continue
        if node.law:
            one, one_f = laws.survival(node.law, times), laws.density(node.law, times)
        else:
            one, one_f = p[part.children[0]], f[part.children[0]]
            for child in part.children[1:]:
                if node.kind == "or":
                    one_f = one_f * p[child] + one * f[child]
                else:
                    one_f = one_f * (1 - p[child]) + (1 - one) * f[child]
                one = _joined(node, (one, p[child]))
        p[row] = _of_copies(node, one)
        f[row] = node.count * one_f * (1 - one if node.parallel else one) ** (node.count - 1)
    return Curves(p, f, np.where(p > 1e-290, f / p, np.nan))


def what_if(tree: Tree, times: Array) -> Callable[[int, Array], Array]:
    """Returns a function that gives the root's P(t) if one row had another P(t).

    The function is quick, because it visits only that row's ancestors.
    """
    p = survival(tree, times)
    siblings = np.empty_like(p)
    for part in tree:
        neutral = np.full(len(times), float(part.node.kind == "or"))
        before = after = neutral
        for child in part.children:
            siblings[child] = before
            before = _joined(part.node, (before, p[child]))
        for child in reversed(part.children):
            siblings[child] = _joined(part.node, (siblings[child], after))
            after = _joined(part.node, (after, p[child]))

    @quietly
    def root_with(row: int, other: Array) -> Array:
        while (parent := tree[row].parent) is not None:
            node = tree[parent].node
            other, row = _of_copies(node, _joined(node, (other, siblings[row]))), parent
        return other

    return root_with


def _joined(node: Node, children: Sequence[Array]) -> Array:
    joined = children[0]
    for child in children[1:]:
        # Not 1 − Π(1 − P), which rounds the tail to zero.
        joined = joined * child if node.kind == "or" else joined + (1 - joined) * child
    return joined


def _of_copies(node: Node, one: Array) -> Array:
    if node.count == 1:
        return one
    return -np.expm1(node.count * np.log1p(-one)) if node.parallel else one**node.count
