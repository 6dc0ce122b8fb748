"""Wald's plot for paper."""

import math
from dataclasses import replace

from fieldlog.documents.chart import axis
from fieldlog.documents.content import Chart, Series, Zone
from fieldlog.i18n import _
from fieldlog.verdict.outcome import DECISIONS
from fieldlog.views.plot import Plot, Point

# More dots than this would hide the steps.
_MOST_DOTS = 60
# A zone lower than this share of the plot has no room for its name.
_LOWEST_NAMED = 0.12


def wald_chart(plot: Plot) -> Chart:
    if _has_deadline(plot):
        # Room for the zones' names beyond the lines that close the plan.
        plot = replace(plot, r_max=1.1 * plot.r_max, l_max=math.ceil(1.05 * plot.l_max))
    series = [
        Series(_("Reject line"), plot.reject, "dashed"),
        Series(_("Accept line"), plot.accept, "dash-dot"),
    ]
    if 0 < plot.rmin <= plot.r_max:
        series.append(Series("Rmin", [(plot.rmin, 0), (plot.rmin, plot.l_max)], "dotted"))
    if plot.now:
        series.append(Series(_("Course of the test"), plot.staircase(), "bold"))
        if len(plot.failure_rs) <= _MOST_DOTS:
            series.append(
                Series("", [(r, count) for count, r in enumerate(plot.failure_rs, 1)], "none", "dot")
            )
        series.append(Series(_("Point reached"), [plot.now], "none", "square"))
    if plot.decided:
        series.append(Series(_("Point of decision"), [plot.decided], "none", "ring"))
    return Chart(
        axis(_("R = operating time / MTTF under test"), plot.r_max),
        # A little below zero, so that the axis does not hide a test without failures.
        replace(axis(_("L, counted failures"), plot.l_max, whole=True), low=-0.025 * plot.l_max),
        series,
        _zones(plot),
    )


def _has_deadline(plot: Plot) -> bool:
    """Returns whether the two lines meet inside the frame."""
    return bool(plot.accept) and plot.accept[-1:] == plot.reject[-1:]


def _zones(plot: Plot) -> list[Zone]:
    zones = []
    corners: list[Point]
    if line := plot.reject:
        right = plot.r_max if _has_deadline(plot) else line[-1][0]
        corners = [(right, line[-1][1]), (right, plot.l_max), (0, plot.l_max)]
        zones.append(Zone(_(DECISIONS["reject"]), [*line, *corners], "top-left"))
    if line := plot.accept:
        corners = [(plot.r_max, line[-1][1]), (plot.r_max, 0), (line[0][0], 0)]
        name = _(DECISIONS["accept"]) if line[-1][1] >= _LOWEST_NAMED * plot.l_max else ""
        zones.append(Zone(name, [*line, *corners], "bottom-right"))
    return zones
