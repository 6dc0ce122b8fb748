"""Wald's plot in character cells."""

from rich.text import Text

from engine.sequential.plan import Plan
from fieldlog.i18n import _
from fieldlog.verdict.outcome import DECISIONS
from fieldlog.views.canvas import Canvas, plot_rows
from fieldlog.views.plot import Plot, heightened


def draw_wald(plan: Plan, plot: Plot, width: int, height: int, braille: bool) -> Text:
    # Each failure gets the same whole number of rows, or each row of failures, so that steps are even.
    steps = plot_rows(height) - 1
    top = steps / (steps // plot.l_max) if steps >= plot.l_max else steps * -(-plot.l_max // steps)
    if top > 1.5 * plot.l_max:
        top = plot.l_max
    plot = heightened(plot, plan, top)
    canvas = Canvas(width, height, (0, plot.r_max), (0, top), whole_y=True)
    canvas.line(plot.reject, "red", braille=braille)
    canvas.line(plot.accept, "green", braille=braille)
    canvas.steps(plot.staircase(8 * canvas.rows), "bold")
    legend = []
    now_sign = "●" if braille else "@"
    if plot.now:
        canvas.mark(plot.now, now_sign, "bold cyan")
        legend.append(Text.assemble((now_sign, "bold cyan"), " ", _("now")))
    if plot.decided:
        canvas.mark(plot.decided, "X", "bold reverse")
        legend.append(Text.assemble(("X", "bold reverse"), " ", _("decided here")))
    rows = range(canvas.rows)
    reject, accept = _(DECISIONS["reject"]), _(DECISIONS["accept"])
    canvas.label(
        reject, [(column, row) for row in rows[: canvas.rows // 3 + 1] for column in (1, 0)], "bold red"
    )
    right = canvas.columns - len(accept)
    canvas.label(
        accept,
        [(column, row) for row in rows[: -canvas.rows // 3 - 2 : -1] for column in (right - 1, right)],
        "bold green",
    )
    if plot.rmin <= plot.r_max:
        column = canvas.upright(plot.rmin, "dim")
        canvas.label("Rmin", [(place, row) for row in rows for place in (column + 1, column - 4)], "")
    x_title = _("R = operating time / MTTF") if width > 48 else _("R, time")
    return canvas.text(x_title, _("L, failures"), Text("  ").join(legend))
