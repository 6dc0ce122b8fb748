"""The part of a design that one calculation is about."""

from dataclasses import dataclass, replace
from itertools import count

from engine.design.model import Model, Node, Scheme, walk
from engine.errors import DomainError


@dataclass(frozen=True, slots=True)
class Case:
    mode: int | None = 0  # None takes the elements of every mode
    permanent_only: bool = False
    no_maintenance: bool = False
    no_spares: bool = False
    no_counts: bool = False
    textbook_spares: bool = False


@dataclass(slots=True)
class Part:
    id: int  # in the whole design, whatever the case leaves out
    node: Node
    parent: int | None  # a row of the tree, as are the children
    depth: int
    copies: int  # its count times its ancestors' counts
    scheme: Scheme | None  # its own, or its nearest ancestor's
    failures_to_fail: int  # 1 without spares
    children: tuple[int, ...] = ()


# Depth first: the root is row 0, and every part comes before its children.
Tree = list[Part]


def failures_to_fail(kit: int, textbook: bool) -> int:
    """Reliab's group is lost at the failure that takes the last spare; the textbook's at the next one."""
    return kit + 1 if textbook else max(kit, 1)


def select(model: Model, case: Case) -> Tree:
    """Drops what does not work in the case, and then every node left without children."""
    schemes = {scheme.id: scheme for scheme in model.schemes}
    tree: Tree = []
    ids = count()

    def visit(node: Node, parent: int | None) -> int | None:
        if not _takes_part(node, case):
            for _skipped in walk(node):
                next(ids)
            return None
        node, row = _simplified(node, case), len(tree)
        above = None if parent is None else tree[parent]
        part = Part(
            next(ids),
            node,
            parent,
            depth=above.depth + 1 if above else 0,
            copies=node.count * (above.copies if above else 1),
            scheme=(above.scheme if above else None) if node.scheme is None else schemes[node.scheme],
            failures_to_fail=failures_to_fail(node.kit, case.textbook_spares),
        )
        tree.append(part)
        if node.law is None:
            rows = [visit(child, row) for child in node.children]
            part.children = tuple(child for child in rows if child is not None)
            if not part.children:
                tree.pop()
                return None
        return row

    if visit(model.root, None) is None:
        raise DomainError("tree", "no-permanent" if case.permanent_only else "empty")
    return tree


def _takes_part(node: Node, case: Case) -> bool:
    restorable = node.law is not None and node.scheme is not None
    works = case.mode is None or not node.modes or case.mode in node.modes
    return works and not (case.permanent_only and restorable)


def _simplified(node: Node, case: Case) -> Node:
    if case.no_maintenance:
        node = replace(node, scheme=None, repair_time=0.0)
    if case.no_spares:
        node = replace(node, kit=0, threshold=0)
    return replace(node, count=1) if case.no_counts else node
