"""What the editor shows of a model's results. It is worked out off the UI's thread after every change."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.design.figures import PartFigures, figures
from engine.design.laws import Array
from engine.design.model import Model
from engine.design.readiness import readiness
from engine.design.survival import survival
from engine.design.tree import Case, select
from engine.errors import DomainError
from fieldlog.design.plot import time_span
from fieldlog.design.refusals import refusal
from fieldlog.design.requirements import Check, Requirements
from fieldlog.design.results import hours, name_of, weakest
from fieldlog.design.totals import mttf_without_spares
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact
from fieldlog.views.chart import Chart, Curve

_PLOTTED_POINTS = 121
_LEGEND_WIDTH = 16


@dataclass(frozen=True, slots=True)
class LiveResults:
    """Its mappings are by node id."""

    headline: str = " "
    figures: dict[int, PartFigures] = field(default_factory=dict)
    losses: dict[int, float] = field(default_factory=dict)  # the greatest first
    times: list[float] = field(default_factory=list)
    survival: dict[int, Array] = field(default_factory=dict)

    def chart(self, node_id: int) -> Chart | None:
        """Returns a plot of the system's P(t), with this node's beside it."""
        curves = [
            Curve(
                list(zip(self.times, self.survival[id_].tolist(), strict=True)),
                _shortened(name_of(self.figures[id_].part)),
            )
            for id_ in dict.fromkeys((0, node_id))
            if id_ in self.survival
        ]
        return Chart(curves, _("t, h"), "P(t)", y_range=(0.0, 1.0)) if curves else None


def live_results(model: Model, case: Case, required: Sequence[Requirements]) -> LiveResults:
    try:
        tree = select(model, case)
    except DomainError as error:
        return LiveResults(refusal(error))
    found = figures(tree, model.columns)
    times = np.linspace(0, time_span(found[0]), _PLOTTED_POINTS)
    return LiveResults(
        _headline(model, case, found[0], required),
        {each.part.id: each for each in found},
        {part.id: loss for part, loss in weakest(found)[1]},
        times.tolist(),
        dict(zip((part.id for part in tree), survival(tree, times), strict=True)),
    )


def _shortened(name: str) -> str:
    return name if len(name) <= _LEGEND_WIDTH else name[: _LEGEND_WIDTH - 1] + "…"


def _headline(model: Model, case: Case, root: PartFigures, required: Sequence[Requirements]) -> str:
    lives = _("MTTF {mttf} h, without spares {bare} h.").format(
        mttf=hours(root.mttf), bare=hours(mttf_without_spares(model, case))
    )
    try:
        checks = [
            (each.name, Check("readiness", readiness(model, each.duty), each.readiness, is_maximum=False))
            for each in required
            if each.readiness is not None
        ]
    except DomainError as error:
        return f"{refusal(error)}\n{lives}"
    verdict = _one_verdict(checks[0][1]) if len(required) == 1 else _several_verdicts(checks)
    if case.no_spares or case.permanent_only or case.no_maintenance:
        # Every other figure on the screen then leaves something out.
        verdict = f"{_('The whole design')} · {verdict}"
    return f"{verdict}\n{lives}"


def _one_verdict(check: Check) -> str:
    if check.met:
        message = _("Readiness for an alarm {reached} meets the required {required}.")
    else:
        message = _("Readiness for an alarm {reached} is BELOW the required {required}.")
    return message.format(reached=check.value_text, required=format_exact(check.bound))


def _several_verdicts(checks: Sequence[tuple[str, Check]]) -> str:
    """Misses come first, so that a long list cannot hide one."""
    texts = [
        f"{_shortened(name)} {check.value_text} {'≥' if check.met else _('BELOW')} {format_exact(check.bound)}"
        for name, check in sorted(checks, key=lambda pair: pair[1].met)
    ]
    return f"{_('Readiness for an alarm')}: {' · '.join(texts)}"
