"""The editor's tree with its results, and the figures of the node under the cursor."""

from collections.abc import Callable
from typing import NamedTuple

from engine.design.figures import PartFigures
from engine.design.model import Address, Model, Node, walk
from fieldlog.design.catalogue import source_text
from fieldlog.design.results import chance, column_name, count_text, hours, law_text, name_of
from fieldlog.i18n import _, pgettext
from fieldlog.tui.design.live_results import LiveResults
from fieldlog.tui.kit.table import Column

_BAR = 6
_DEEPEST_INDENT = 8


class NodeRow(NamedTuple):
    id: int
    address: Address
    node: Node


def rows_of(model: Model) -> list[NodeRow]:
    return [NodeRow(id_, *place) for id_, place in enumerate(walk(model.root))]


def tree_columns(model: Model, results: Callable[[], LiveResults], width: int) -> list[Column[NodeRow]]:
    def style(row: NodeRow) -> str:
        return "dim" if results().figures and row.id not in results().figures else ""

    def figure(header: str, text: Callable[[PartFigures], str], *, optional: bool = False) -> Column[NodeRow]:
        def cell(row: NodeRow) -> str:
            found = results().figures.get(row.id)
            return text(found) if found else ""

        return Column(header, cell, right=True, optional=optional)

    def extra(index: int) -> Callable[[PartFigures], str]:
        return lambda found: chance(found.columns[index]) if index < len(found.columns) else ""

    def bar(row: NodeRow) -> str:
        losses = results().losses
        most = next(iter(losses.values()), 0)
        return "█" * round(_BAR * losses.get(row.id, 0) / most) if most else ""

    return [
        Column(_("Node"), lambda row: _node_text(row, max(32, width // 3)), style=style),
        Column(_("Spares"), lambda row: str(row.node.kit or ""), right=True, style=style),
        figure("P(Tm)", lambda found: chance(found.p_period)),
        figure(pgettext("column", "MTTF, h"), lambda found: hours(found.mttf)),
        figure(_("Readiness"), lambda found: chance(found.k_readiness)),
        Column(_("Loss"), bar, style=lambda row: "red"),
        *(
            figure(column_name(column), extra(index), optional=True)
            for index, column in enumerate(model.columns)
        ),
        Column(
            _("Lifetime, h"),
            lambda row: law_text(row.node) if row.node.law else "",
            optional=True,
            style=style,
        ),
    ]


def details(row: NodeRow, model: Model, results: LiveResults) -> str:
    """Returns the lines beside the plot: the node's other figures, and the elements that cost the most."""
    lines = [law_text(row.node), *filter(None, [source_text(row.node.source)])]
    if (found := results.figures.get(row.id)) is None:
        return "\n".join([*lines, _("Left out of this calculation.")] if results.figures else lines)
    if found.mttr is not None:
        lines.append(f"K {chance(found.k_availability)}  MTTR {hours(found.mttr)}")
    lines += [
        _("P falls to 0.1 in {hours} h").format(hours=hours(found.t_worn)),
        f"{_('Tlim, h')} {hours(found.t_limit)}",
    ]
    extras = [
        f"{column_name(column)} {chance(value)}"
        for column, value in zip(model.columns, found.columns, strict=False)
    ]
    lines += ["  ".join(extras[at : at + 2]) for at in range(0, min(len(extras), 4), 2)]
    if worst := [(id_, loss) for id_, loss in results.losses.items() if loss >= 5e-5][:3]:
        lines += [
            _("The greatest losses of P:"),
            *(f"{chance(loss)} {name_of(results.figures[id_].part)}" for id_, loss in worst),
        ]
    return "\n".join(lines)


def _node_text(row: NodeRow, room: int) -> str:
    """Returns the indented label and count. A long label is cut, so that the count always shows."""
    start = (
        "  " * min(len(row.address), _DEEPEST_INDENT)
        + {"or": "─ ", "and": "═ ", "element": "  "}[row.node.kind]
    )
    label, count = row.node.label, f" {count_text(row.node)}".rstrip()
    left = max(8, room - len(start) - len(count))
    return start + (label if len(label) <= left else label[: left - 1] + "…") + count
