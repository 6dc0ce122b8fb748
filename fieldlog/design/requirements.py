"""What is required of a design and of each subsystem, and whether it is met."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from engine.design.model import Model, Node, walk
from engine.design.readiness import Demand, Duty
from engine.design.tree import lineage, select_if_any
from fieldlog.design.refusals import worded
from fieldlog.design.results import Grid, node_name
from fieldlog.design.stated import SYSTEMS, USUAL_READINESS, given_numbers
from fieldlog.design.subsystems import has_elements, subsystems, system_of
from fieldlog.design.totals import FIGURES, Totals, figure_text, totals_of
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact, format_number

# Where a part's kind of system comes from: the model or an option, a node's name, or nowhere.
KindSource = Literal["stated", "name", "default"]


@dataclass(frozen=True, slots=True)
class Requirements:
    """The bounds on one part of a design: the whole, a subsystem, or what lies outside the subsystems."""

    label: str
    duty: Duty
    bounds: Mapping[str, float]  # by the names in stated.BOUNDS
    system: str = ""  # the kind that it is judged as, if any
    system_source: KindSource = "stated"
    is_usual: bool = False  # no readiness is stated, so it must have the usual one for its kind

    @property
    def name(self) -> str:
        name = node_name(self.label, self.duty.top)
        return _("{name}, the rest").format(name=name) if self.duty.without else name

    @property
    def readiness(self) -> float | None:
        return self.bounds.get("min_readiness")


class Check(NamedTuple):
    figure: str
    value: float | None
    bound: float
    is_maximum: bool

    @property
    def met(self) -> bool:
        """A bound on a figure that the design does not give is not met."""
        if self.value is None:
            return False
        return self.value <= self.bound if self.is_maximum else self.value >= self.bound

    @property
    def value_text(self) -> str:
        """The value, with more digits where rounding would make a miss look like a pass."""
        text = figure_text(self.figure, self.value)
        looks_equal = text == figure_text(self.figure, self.bound) and not self.met
        return format_number(self.value, 9) if looks_equal else text

    @property
    def bound_text(self) -> str:
        return f"{'≤' if self.is_maximum else '≥'} {format_exact(self.bound)}"

    @property
    def state_text(self) -> str:
        return _("met") if self.met else _("no data") if self.value is None else _("NOT MET")


class Judged(NamedTuple):
    required: Requirements
    totals: Totals

    @property
    def checks(self) -> list[Check]:
        return [
            Check(name[4:], self.totals[name[4:]], bound, name.startswith("max"))
            for name, bound in self.required.bounds.items()
        ]

    @property
    def met(self) -> bool:
        return all(check.met for check in self.checks)


def requirements(
    model: Model,
    given: Mapping[str, Any] | None = None,
    *,
    node_id: int | None = None,
    textbook_spares: bool = False,
) -> list[Requirements]:
    """Returns what is required of the whole design, and then of each of its subsystems.

    With `node_id`, returns what is required of that node alone. Values in `given` replace the model's
    own for the whole or for that node, except that a given readiness is required of every subsystem.
    """
    numbers, system = given_numbers(given or {}), (given or {}).get("system") or ""
    duty = Duty(numbers.pop("alarm_hours", model.alarm_hours), textbook_spares)
    found = subsystems(model) if node_id is None else []
    if not found:
        with worded():
            nodes = lineage(model, node_id or 0)
        return [_as_system(nodes[-1], replace(duty, top=node_id or 0), _kind(system, nodes), numbers)] + (
            list(_bounded_nodes(model, duty, set())) if node_id is None else []
        )
    readiness = {"min_readiness": numbers.pop("min_readiness")} if "min_readiness" in numbers else {}
    root, rest = model.root, replace(duty, without=frozenset(each.id for each in found))
    required = [Requirements(root.label, duty, {**dict(root.required), **numbers})]
    for each in found:
        required.append(_as_system(each.node, replace(duty, top=each.id), _kind("", [each.node]), readiness))
    if select_if_any(model, rest.case(None)):
        required.append(_as_system(replace(root, required=()), rest, _kind(system, [root]), readiness))
    return required + list(_bounded_nodes(model, duty, set(rest.without)))


def _kind(given: str, nodes: Sequence[Node]) -> tuple[str, KindSource]:
    """Returns the given kind, or else that of the last of the nodes that has one, or else a fire alarm."""
    if given:
        return given, "stated"
    for node in reversed(nodes):
        if system := system_of(node):
            return system, "stated" if node.system else "name"
    return "alarm", "default"


def _as_system(
    node: Node, duty: Duty, kind: tuple[str, KindSource], given: Mapping[str, float]
) -> Requirements:
    system, source = kind
    stated = {**dict(node.required), **given}
    bounds = {"min_readiness": USUAL_READINESS[system], **stated}
    return Requirements(node.label, duty, bounds, system, source, is_usual="min_readiness" not in stated)


def _bounded_nodes(model: Model, duty: Duty, subsystem_ids: set[int]) -> Iterator[Requirements]:
    """Yields the requirements of nodes that state some and are not subsystems."""
    for id_, (_address, node) in enumerate(walk(model.root)):
        if id_ and node.required and id_ not in subsystem_ids and has_elements(node):
            yield Requirements(node.label, replace(duty, top=id_), dict(node.required))


def demands(required: Sequence[Requirements]) -> list[Demand]:
    """Returns each required readiness with its duty, as the engine's searches take them."""
    return [(each.duty, each.readiness) for each in required if each.readiness is not None]


def judge(model: Model, required: Sequence[Requirements]) -> list[Judged]:
    return [Judged(each, totals_of(model, each.duty)) for each in required]


def verdict(judged: Sequence[Judged]) -> str:
    """Returns one sentence on the design or, if one node was judged alone, on that node."""
    first, met = judged[0].required, all(each.met for each in judged)
    if first.duty.top:
        message = (
            _("“{name}” meets its requirements.") if met else _("“{name}” does not meet its requirements.")
        )
        return message.format(name=first.name)
    if met:
        return _("The design meets every requirement.")
    return _("The design does not meet the requirements.")


def subsystem_notes(required: Sequence[Requirements]) -> list[str]:
    """Returns sentences that say how a design was divided into subsystems; none if it was not."""
    if not (parts := [each for each in required[1:] if each.system]):
        return []
    kinds = "; ".join(f"{each.name} — {_(SYSTEMS[each.system])}" for each in parts)
    notes = [_("Each subsystem is judged against its own minimum of readiness: {kinds}.").format(kinds=kinds)]
    if any(each.duty.without for each in parts):
        notes.append(_("“The rest” is all that lies outside the subsystems, judged together."))
    return notes


def guess_notes(required: Sequence[Requirements]) -> list[str]:
    """Returns sentences that name each minimum of readiness that rests on a kind which nobody stated."""
    guessed = [each for each in required if each.is_usual]
    notes = []
    if named := [each for each in guessed if each.system_source == "name"]:
        kinds = "; ".join(
            f"{each.name} — {_(SYSTEMS[each.system])}, {format_exact(USUAL_READINESS[each.system])}"
            for each in named
        )
        message = _(
            "The kind of system, and so the least readiness, was read from the nodes' names: {kinds}."
        )
        notes.append(message.format(kinds=kinds))
    message = _(
        "“{name}” has no kind of system, so it is judged as a fire alarm, against 0.8. Suppression needs 0.9."
    )
    return notes + [message.format(name=each.name) for each in guessed if each.system_source == "default"]


def checks_grid(judged: Sequence[Judged]) -> Grid:
    """Returns a row for each bound. If several parts are judged, a first column names the part."""
    rows = [
        [each.required.name, _(FIGURES[check.figure]), check.value_text, check.bound_text, check.state_text]
        for each in (*judged[1:], judged[0])
        for check in each.checks
    ]
    headers = (_("Node"), _("Requirement"), _("Design"), _("Required"), _("State"))
    if len(judged) == 1:
        return Grid(headers[1:], [row[1:] for row in rows], (1, 2))
    return Grid(headers, rows, (2, 3))


def totals_grid(judged: Sequence[Judged]) -> Grid:
    """Returns the totals, with a column for each part that is judged."""
    names = [each.required.name for each in judged] if len(judged) > 1 else [_("Design")]
    rows = [
        [_(label), *(figure_text(key, each.totals[key]) for each in judged)] for key, label in FIGURES.items()
    ]
    return Grid((_("Figure"), *names), rows, range(1, len(judged) + 1))
