"""A design as its author states it. All times are hours."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from engine.errors import DomainError

Distribution = Literal["exp", "weibull", "normal", "gamma", "rayleigh"]
Kind = Literal["or", "and", "element"]
# A node's place: the index of each child on the way down from the root.
Address = tuple[int, ...]

MIN_HOURS, MAX_HOURS = 1e-6, 1e12
MIN_STEP = 1e-9
MIN_SHAPE, MAX_SHAPE = 0.05, 1e4
MAX_COPIES = 10**9
MAX_KIT = 10**6
MAX_DEPTH = 100
MAX_NODES = 10_000


@dataclass(frozen=True, slots=True)
class Law:
    """`med` is the scale, or a normal law's mean; `dev` is the shape, or its deviation."""

    distr: Distribution
    med: float
    dev: float = 1.0

    @property
    def is_exponential(self) -> bool:
        return self.distr == "exp" or (self.distr in ("weibull", "gamma") and self.dev == 1)


@dataclass(frozen=True, slots=True)
class Scheme:
    id: int
    label: str
    interval: float
    detect: float = 0.0
    coming: float = 0.0
    supply: float = 0.0


@dataclass(frozen=True, slots=True)
class Mode:
    index: int
    label: str


@dataclass(frozen=True, slots=True)
class TimedFigure:
    """An extra result: P (`pt`) or readiness (`kogt`) at a time."""

    kind: Literal["pt", "kogt"]
    time: float
    label: str


@dataclass(frozen=True, slots=True)
class Node:
    """`or` fails with any child, `and` only with all of them."""

    kind: Kind
    label: str
    count: int = 1
    parallel: bool = False  # how the `count` copies are joined
    law: Law | None = None
    kit: int = 0
    threshold: int = 0
    scheme: int | None = None
    repair_time: float = 0.0
    modes: tuple[int, ...] = ()  # none means all
    children: tuple["Node", ...] = ()
    # The designer's notes, on which no figure depends.
    system: str = ""  # the kind of subsystem that this node is
    required: tuple[tuple[str, float], ...] = ()  # bounds on its figures, by name
    source: str = ""  # where its lifetime comes from

    @property
    def takes_spares(self) -> bool:
        return self.law is not None and self.law.is_exponential and not (self.parallel and self.count > 1)


@dataclass(frozen=True, slots=True)
class Model:
    root: Node
    schemes: tuple[Scheme, ...] = ()
    modes: tuple[Mode, ...] = ()
    columns: tuple[TimedFigure, ...] = ()
    alarm_hours: float = 1.0
    project: tuple[tuple[str, str], ...] = ()  # the facility, its address and so on, by name

    @property
    def mode_indexes(self) -> list[int]:
        """The modes' indexes in order: standby is the first, and alarm the second."""
        declared = {mode.index for mode in self.modes}
        used = {index for _address, node in walk(self.root) for index in node.modes}
        return sorted((declared or {0}) | used)


def walk(node: Node, address: Address = ()) -> Iterator[tuple[Address, Node]]:
    """Yields every node with its address, depth first, which is the order of their ids."""
    waiting = [(address, node)]
    while waiting:
        address, node = waiting.pop()
        yield address, node
        waiting += reversed([((*address, index), child) for index, child in enumerate(node.children)])


def node_at(root: Node, address: Address) -> Node:
    for index in address:
        root = root.children[index]
    return root


def with_node(root: Node, address: Address, node: Node) -> Node:
    """Returns the tree with the node at `address` replaced."""
    if not address:
        return node
    children = list(root.children)
    children[address[0]] = with_node(children[address[0]], address[1:], node)
    return replace(root, children=tuple(children))


def usual_threshold(kit: int) -> int:
    """Returns the usual reorder threshold: half the kit, rounded up but kept below the whole kit."""
    return max(0, min(kit - 1, (kit + 1) // 2))


def check_range(parameter: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise DomainError(parameter, "range", least=least, most=most)


def check_scheme(scheme: Scheme) -> None:
    check_range("interval", scheme.interval, MIN_HOURS, MAX_HOURS)
    for name in ("detect", "coming", "supply"):
        check_range(name, getattr(scheme, name), 0, MAX_HOURS)


def check_law(law: Law) -> None:
    check_range("med", law.med, MIN_HOURS, MAX_HOURS)
    if law.distr == "normal":
        check_range("dev", law.dev, MIN_HOURS, MAX_HOURS)
    elif law.distr in ("weibull", "gamma"):
        check_range("dev", law.dev, MIN_SHAPE, MAX_SHAPE)


def check_node(node: Node) -> None:
    """Raises DomainError if one of the node's own values is out of range. Its children are not checked."""
    check_range("count", node.count, 1, MAX_COPIES)
    check_range("kit", node.kit, 0, MAX_KIT)
    check_range("threshold", node.threshold, 0, MAX_KIT)
    check_range("repair_time", node.repair_time, 0, MAX_HOURS)
    if node.law:
        check_law(node.law)
    if node.kit and not (node.law and node.law.is_exponential):
        raise DomainError("kit", "spares-not-exponential")
    if node.kit and not node.takes_spares:
        raise DomainError("kit", "spares-in-parallel")
    if node.threshold and node.threshold >= node.kit:
        raise DomainError("threshold", "threshold", threshold=node.threshold, kit=node.kit)


def check_size(root: Node) -> None:
    copies: dict[Address, int] = {}
    for address, node in walk(root):
        copies[address] = node.count * copies.get(address[:-1], 1)
        if len(copies) > MAX_NODES:
            raise DomainError("tree", "nodes", most=MAX_NODES)
        if len(address) >= MAX_DEPTH:
            raise DomainError("tree", "depth", most=MAX_DEPTH)
        if copies[address] > MAX_COPIES:
            raise DomainError("count", "copies", most=MAX_COPIES)
