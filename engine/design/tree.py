"""Selects the parts of a design that one calculation takes: by mode, by subsystem, with or without spares."""

from dataclasses import dataclass, replace
from itertools import count, islice

from engine.design.model import Address, Model, Node, Scheme, node_at, walk
from engine.errors import DomainError


@dataclass(frozen=True, slots=True)
class Case:
    """Which elements a calculation takes, and what it leaves out."""

    mode: int | None = 0  # None takes the elements of every mode
    permanent_only: bool = False
    no_maintenance: bool = False
    no_spares: bool = False
    no_counts: bool = False
    textbook_spares: bool = False
    top: int = 0  # the id of the node to calculate; all that is outside it is left out
    without: frozenset[int] = frozenset()  # the ids of nodes to leave out


@dataclass(slots=True)
class TreePart:
    """A node as one calculation sees it."""

    id: int  # in the whole design, whatever the case leaves out
    node: Node
    parent: int | None  # a row of the tree, as are the children
    depth: int
    copies: int  # its count times its ancestors' counts
    scheme: Scheme | None  # its own, or its nearest ancestor's
    failures_to_fail: int  # 1 without spares
    children: tuple[int, ...] = ()


# Depth first: the root is row 0, and every part comes before its children.
Tree = list[TreePart]


def failures_to_fail(kit: int, textbook: bool) -> int:
    """Returns the failure at which a group with spares fails.

    In Reliab it is the one that takes the last spare, and in the textbook the next one.
    """
    return kit + 1 if textbook else max(kit, 1)


def select(model: Model, case: Case) -> Tree:
    """Returns the parts that work in the case. A node that is left without children is dropped too."""
    schemes = {scheme.id: scheme for scheme in model.schemes}
    tree: Tree = []
    ids = count(case.top)

    def visit(node: Node, parent: int | None, outer_copies: int, outer_scheme: Scheme | None) -> int | None:
        id_ = next(ids)
        if id_ in case.without or not _takes_part(node, case):
            for _skipped in islice(walk(node), 1, None):
                next(ids)
            return None
        node, row = _simplified(node, case), len(tree)
        part = TreePart(
            id_,
            node,
            parent,
            depth=0 if parent is None else tree[parent].depth + 1,
            copies=node.count * outer_copies,
            scheme=outer_scheme if node.scheme is None else schemes[node.scheme],
            failures_to_fail=failures_to_fail(node.kit, case.textbook_spares),
        )
        tree.append(part)
        if node.law is None:
            rows = [visit(child, row, part.copies, part.scheme) for child in node.children]
            part.children = tuple(child for child in rows if child is not None)
            if not part.children:
                tree.pop()
                return None
        return row

    *ancestors, top = lineage(model, case.top)
    copies, scheme = 1, None
    for ancestor in (_simplified(each, case) for each in ancestors):
        copies *= ancestor.count
        scheme = scheme if ancestor.scheme is None else schemes[ancestor.scheme]
        if ancestor.modes and case.mode is not None and case.mode not in ancestor.modes:
            raise DomainError("tree", "empty")
    if scheme and top.scheme is None and top.law is None:
        # A subsystem needs an availability, which only a node with a scheme of its own has.
        top = replace(top, scheme=scheme.id)
    if visit(top, None, copies, scheme) is None:
        raise DomainError("tree", "no-permanent" if case.permanent_only else "empty")
    return tree


def select_if_any(model: Model, case: Case) -> Tree:
    """Returns what `select` does, or an empty tree if no element works in the case."""
    try:
        return select(model, case)
    except DomainError:
        return []


def lineage(model: Model, node_id: int) -> list[Node]:
    """Returns the nodes from the root down to the one with this id."""
    address = address_of(model, node_id)
    return [node_at(model.root, address[:depth]) for depth in range(len(address) + 1)]


def address_of(model: Model, node_id: int) -> Address:
    for id_, (address, _node) in enumerate(walk(model.root)):
        if id_ == node_id:
            return address
    raise DomainError("node", "no-node", id=node_id)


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
