"""Formats a design's figures as tables of text. Commands, the editor and the report all show these."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from engine.design.figures import PartFigures, kit_estimate, losses
from engine.design.model import Model, Node, TimedFigure
from engine.design.tree import Tree, TreePart
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _, pgettext
from fieldlog.text.numbers import format_exact, format_number

KINDS = {"element": N_("element"), "or": N_("in series"), "and": N_("in parallel")}
DISTRIBUTIONS = {
    "exp": N_("Exponential"),
    "weibull": N_("Weibull"),
    "normal": N_("Normal"),
    "gamma": N_("Gamma"),
    "rayleigh": N_("Rayleigh"),
}


class Grid(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    right: Collection[int]  # the columns of numbers


def chosen_mode(model: Model, asked: int | None) -> int:
    """Returns the mode that was asked for, or the first. Raises InvalidInput if the model has no such mode."""
    indexes = model.mode_indexes
    # Where no mode is ever named, every element works in any.
    if asked is not None and asked not in indexes and (model.modes or indexes != [0] or asked < 0):
        modes = ", ".join(f"{index} ({mode_name(model, index)})" for index in indexes)
        message = _("The model has no mode {index}. Use one of: {modes}.")
        raise InvalidInput.at("mode", message.format(index=asked, modes=modes))
    return indexes[0] if asked is None else asked


def mode_name(model: Model, index: int | None) -> str:
    if index is None:
        return _("All modes")
    labels = (mode.label for mode in model.modes if mode.index == index)
    return next(labels, "") or _("Mode {index}").format(index=index)


def column_name(column: TimedFigure) -> str:
    return column.label or f"{'P' if column.kind == 'pt' else 'Kiaf'}({format_exact(column.time)})"


def name_of(part: TreePart) -> str:
    return node_name(part.node.label, part.id)


def node_name(label: str, node_id: int) -> str:
    """Returns the label, or for a node without one, a name made from its number."""
    return label or _("Element {id}").format(id=node_id)


def count_text(node: Node) -> str:
    if node.count == 1:
        return ""
    return _("{count} in parallel").format(count=node.count) if node.parallel else f"×{node.count}"


def law_text(node: Node) -> str:
    """Returns an element's lifetime, or how a node joins its children."""
    if (law := node.law) is None:
        return _(KINDS[node.kind])
    if law.is_exponential:
        return f"{pgettext('short', 'Exponential')} {format_exact(law.med)}"
    name = pgettext("short", "Normal") if law.distr == "normal" else _(DISTRIBUTIONS[law.distr])
    return f"{name} {format_exact(law.med)}" + (
        "" if law.distr == "rayleigh" else f"; {format_exact(law.dev)}"
    )


def chance(value: float | None) -> str:
    return format_number(value, 4, trim=False)


def hours(value: float | None) -> str:
    """Formats hours: whole from 100, with decimals below that, and with an exponent if extreme."""
    if value is not None and (value >= 1e13 or 0 < value < 0.01):
        return scientific(value)
    return format_number(value, 0 if value is None or value >= 100 else 1 if value >= 10 else 2)


def scientific(value: float | None) -> str:
    if not value:
        return format_number(value)
    mantissa, exponent = f"{value:.3e}".split("e")
    return f"{format_number(float(mantissa), 3, trim=False)}e{int(exponent)}"


def indented(part: TreePart) -> str:
    return "\u00a0\u00a0" * min(part.depth, 12) + name_of(part)


def _grid(results: Sequence[PartFigures], cells: Sequence[tuple[str, Callable[[PartFigures], str]]]) -> Grid:
    rows = [
        [str(each.part.id), indented(each.part), *(cell(each) for _header, cell in cells)] for each in results
    ]
    headers = [_("No."), _("Node"), *(header for header, _cell in cells)]
    return Grid(headers, rows, {0, *range(2, len(headers))})


def reliability_grid(results: Sequence[PartFigures]) -> Grid:
    return _grid(
        results,
        (
            ("P(Tm)", lambda each: chance(each.p_period)),
            (pgettext("column", "MTTF, h"), lambda each: hours(each.mttf)),
            (_("To P = 0.1, h"), lambda each: hours(each.t_worn)),
            (_("Tlim, h"), lambda each: hours(each.t_limit)),
        ),
    )


def readiness_grid(results: Sequence[PartFigures]) -> Grid:
    return _grid(
        [each for each in results if each.k_spares is not None],
        (
            (pgettext("column", "MTTR, h"), lambda each: hours(each.mttr)),
            (_("MTBF, h"), lambda each: hours(each.mtbf)),
            ("K", lambda each: chance(each.k_availability)),
            (_("K spares"), lambda each: chance(each.k_spares)),
            (_("Readiness"), lambda each: chance(each.k_readiness)),
        ),
    )


def columns_grid(results: Sequence[PartFigures], columns: Sequence[TimedFigure], first: int = 0) -> Grid:
    """Returns the extra columns. `first` is the index of the first of them among all that were calculated."""

    def cell(index: int) -> Callable[[PartFigures], str]:
        return lambda each: chance(each.columns[index])

    return _grid(results, [(column_name(column), cell(index)) for index, column in enumerate(columns, first)])


def kit_grid(tree: Tree) -> Grid:
    rows = [
        [
            name_of(part),
            str(part.node.count),
            format_number(kit_estimate(part)),
            str(part.node.kit),
            str(part.node.threshold),
        ]
        for part in tree
        if part.node.kit
    ]
    headers = (_("Element"), _("Installed"), _("Failures per period"), _("Kit size"), _("Reorder at"))
    return Grid(headers, rows, range(1, 5))


def weakest(results: Sequence[PartFigures]) -> tuple[float, list[tuple[TreePart, float]]]:
    """Returns a time (Tm, or the MTTF if there is no maintenance), and how much P each element costs by then."""
    time = results[0].period or results[0].mttf
    return time, losses([each.part for each in results], time)


def weakest_grid(results: Sequence[PartFigures], most: int = 5) -> Grid:
    time, ranked = weakest(results)
    rows = [[str(part.id), name_of(part), f"+{chance(gain)}"] for part, gain in ranked[:most] if gain >= 5e-5]
    return Grid(
        (_("No."), _("Element"), _("Gain in P({time} h) if it never failed").format(time=hours(time))),
        rows,
        (0, 2),
    )


def legend() -> str:
    return _(
        "P(Tm) is the chance of no failure in one maintenance period. K is availability, and K spares the chance "
        "that the kit has what is needed. Readiness is the product of the three, and Kiaf(t) is readiness at the time t."
    )


def limit_note(step: float) -> str:
    message = _(
        "Tlim is the time from which P falls by less than 2^-53 in one step, here {step} h. It depends on the step, "
        "so it is a convention and not a physical life: read it beside the time to P = 0.1."
    )
    return message.format(step=format_number(step, 9))
