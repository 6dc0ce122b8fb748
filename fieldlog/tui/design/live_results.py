"""What the editor shows of a model's results. It is worked out off the UI's thread after every change."""

from dataclasses import dataclass, field

import numpy as np

from engine.design.figures import Figures, figures
from engine.design.laws import Array
from engine.design.model import Model
from engine.design.readiness import readiness
from engine.design.survival import survival
from engine.design.tree import Case, select
from engine.errors import DomainError
from fieldlog.design.plot import time_span
from fieldlog.design.refusals import refusal
from fieldlog.design.requirements import Check, Requirements, checked_value, mttf_without_spares
from fieldlog.design.results import hours, name_of, weakest
from fieldlog.i18n import _
from fieldlog.text.numbers import format_exact
from fieldlog.views.chart import Chart, Curve

_PLOTTED_POINTS = 121
_LEGEND_WIDTH = 16


@dataclass(frozen=True, slots=True)
class LiveResults:
    """Its mappings are by node id."""

    headline: str = " "
    figures: dict[int, Figures] = field(default_factory=dict)
    losses: dict[int, float] = field(default_factory=dict)  # the greatest first
    times: list[float] = field(default_factory=list)
    survival: dict[int, Array] = field(default_factory=dict)

    def chart(self, node_id: int) -> Chart | None:
        """The system's P(t), and this node's beside it."""
        curves = [
            Curve(
                list(zip(self.times, self.survival[id_].tolist(), strict=True)),
                _shortened(name_of(self.figures[id_].part)),
            )
            for id_ in dict.fromkeys((0, node_id))
            if id_ in self.survival
        ]
        return Chart(curves, _("t, h"), "P(t)", y_range=(0.0, 1.0)) if curves else None


def outcome(model: Model, case: Case, required: Requirements) -> LiveResults:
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


def _headline(model: Model, case: Case, root: Figures, required: Requirements) -> str:
    lives = _("MTTF {mttf} h, without spares {bare} h.").format(
        mttf=hours(root.mttf), bare=hours(mttf_without_spares(model, case))
    )
    try:
        reached = readiness(model, required.duty)
    except DomainError as error:
        return f"{refusal(error)}\n{lives}"
    check = Check("readiness", reached, required.readiness, is_maximum=False)
    if check.met:
        message = _("Readiness for an alarm {reached} meets the required {required}.")
    else:
        message = _("Readiness for an alarm {reached} is BELOW the required {required}.")
    verdict = message.format(reached=checked_value(check), required=format_exact(required.readiness))
    if case.no_spares or case.permanent_only:  # every other figure on the screen leaves something out
        verdict = f"{_('The whole design')} · {verdict}"
    return f"{verdict}\n{lives}"
