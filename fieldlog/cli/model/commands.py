"""`fieldlog model`: a design's figures, its editor, and the model that a test keeps."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from engine.design.figures import DEFAULT_STEP, figures
from engine.design.model import MAX_HOURS, MIN_HOURS, Model, TimedFigure, check_range
from engine.design.tree import Case, select, select_if_any
from fieldlog.cli.model import requirements
from fieldlog.cli.model.options import load, number, show, textbook_option
from fieldlog.cli.options import Callback, at_option, json_option, parse_at
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.design import json_shapes as shapes
from fieldlog.design import results
from fieldlog.design.refusals import worded
from fieldlog.errors import UserError
from fieldlog.files import write_bytes
from fieldlog.i18n import _


@click.group(commands=requirements.COMMANDS)
def model() -> None:
    pass


def _case_options(callback: Callback) -> Callback:
    options = (
        click.argument("file", type=Path),
        click.option(
            "--mode",
            metavar="N|all",
            help=_("The mode's index, by default the first; or all, for the elements of every mode."),
        ),
        click.option("--permanent-only", is_flag=True, help=_("Leave out the restorable elements.")),
        click.option("--no-spares", is_flag=True, help=_("Give no credit for spares.")),
        textbook_option,
    )
    for option in reversed(options):
        callback = option(callback)
    return callback


def _mode(design: Model, asked: str | None) -> int | None:
    """Returns the index of the mode to calculate, or None for all of them."""
    if asked is not None and asked.strip().lower() == "all":
        return None
    try:
        return results.chosen_mode(design, None if asked is None else int(asked))
    except ValueError:
        raise click.UsageError(_("--mode takes a mode's index, such as 0, or the word all.")) from None


@model.command(help=_("Show every node's figures."))
@_case_options
@click.option("--step", type=number, default=DEFAULT_STEP, help=_("The step of Tlim, h; by default, 1."))
@click.option(
    "--time",
    "times",
    type=number,
    multiple=True,
    help=_("Also show P and readiness at this time, h. May be repeated."),
)
@json_option
def calc(
    file: Path, mode: str | None, step: float, times: tuple[float, ...], as_json: bool, **flags: Any
) -> None:
    design = load(file).model
    case = Case(_mode(design, mode), **flags)
    columns = [
        *design.columns,
        *(
            column
            for time in times
            for column in (TimedFigure("pt", time, ""), TimedFigure("kogt", time, ""))
        ),
    ]
    with worded(step="--step", time="--time"):
        for time in times:
            check_range("time", time, 0, MAX_HOURS)
        found = figures(select(design, case), columns, step)
    if case.permanent_only and len(select_if_any(design, replace(case, mode=None))) > len(found):
        to_stderr(_("Other modes have more non-restorable elements. For the service life, add --mode all."))
    if as_json:
        print_json(
            shapes.ModelJson(
                mode=case.mode,
                permanent_only=flags["permanent_only"],
                step=step,
                columns=shapes.columns_json(columns),
                nodes=shapes.nodes_json(found),
            )
        )
        return
    title = [file.name, results.mode_name(design, case.mode)]
    if found[0].period:
        title.append(_("Tm = {period} h").format(period=results.hours(found[0].period)))
    to_stdout(" · ".join(title) + "\n")
    show(results.reliability_grid(found))
    show(results.readiness_grid(found))
    if columns:
        show(results.columns_grid(found, columns))
    show(results.kit_grid([each.part for each in found]), _("Spares kit"))
    show(results.weakest_grid(found), _("What costs the most reliability"))
    to_stdout(results.legend())
    to_stdout(results.limit_note(step))


@model.command(help=_("Show one node's P, failure density f and failure rate λ over time."))
@_case_options
@click.option(
    "--node",
    "node_id",
    type=int,
    default=0,
    metavar="ID",
    help=_("The node's number; by default, the top one."),
)
@click.option("--until", type=number, help=_("The end time, h."))
@click.option(
    "--steps", type=click.IntRange(1, 1000), default=20, help=_("The number of steps; by default, 20.")
)
@json_option
def curve(
    file: Path, mode: str | None, node_id: int, until: float | None, steps: int, as_json: bool, **flags: Any
) -> None:
    import numpy as np

    from engine.design.survival import curves
    from fieldlog.design.plot import time_span

    design = load(file).model
    case = Case(_mode(design, mode), **flags)
    with worded(until="--until"):
        tree = select(design, case)
        if (row := next((row for row, part in enumerate(tree) if part.id == node_id), None)) is None:
            raise UserError(
                _("There is no node {id} in this mode. `fieldlog model calc` shows the numbers.").format(
                    id=node_id
                )
            )
        if until is not None:
            check_range("until", until, MIN_HOURS, MAX_HOURS)
        times = np.linspace(0, until or float(f"{time_span(figures(tree)[row]):.1g}"), steps + 1)
    found = curves(tree, times)
    points = [
        shapes.PointJson(t=t, p=p, density=_finite(density), hazard=_finite(hazard))
        for t, p, density, hazard in zip(times.tolist(), *(each[row].tolist() for each in found), strict=True)
    ]
    if as_json:
        print_json(shapes.CurveJson(mode=case.mode, id=node_id, label=tree[row].node.label, points=points))
        return
    rows = (
        (
            results.hours(each["t"]),
            results.chance(each["p"]),
            results.scientific(each["density"]),
            results.scientific(each["hazard"]),
        )
        for each in points
    )
    print_table((_("t, h"), "P", _("f, per h"), _("λ, per h")), rows, right=range(4))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


@model.command(help=_("Open the editor on a model, which need not exist yet."))
@click.argument("file", type=Path, required=False)
@pass_session
def edit(session: Session, file: Path | None) -> None:
    from fieldlog.cli.ui import has_terminal

    if not has_terminal():
        raise UserError(_("The editor needs a terminal. For scripts, see `fieldlog model --help`."))
    from fieldlog.tui.design.app import EditorApp
    from fieldlog.tui.design.open_model import OpenModel

    opened = OpenModel.opened(file) if file else None
    app = EditorApp(opened, no_braille=session.no_braille, open_journal=lambda: session.journal(quiet=True))
    app.run()
    if app.return_code:
        raise click.exceptions.Exit(app.return_code)


@model.command(help=_("Compare each element's failures in a test with its design."))
@click.argument("name")
@at_option
@json_option
@pass_session
def failures(session: Session, name: str, at: str | None, as_json: bool) -> None:
    from fieldlog.assessment.assess import assess
    from fieldlog.design.observed import compare_elements, comparison_grid, comparison_note

    log = session.find(name)
    result = assess(log, parse_at(at, log.zone))
    rows = compare_elements(result)
    if as_json:
        print_json(
            shapes.FailuresJson(
                test=log.name,
                at=result.at.astimezone(log.zone).isoformat(),
                operating_hours=result.operating_hours,
                elements=rows,
            )
        )
    else:
        show(comparison_grid(rows))
        to_stdout(comparison_note(result))


@model.command(help=_("Write out the model that a test was started from."))
@click.argument("name")
@click.option("-o", "--output", type=Path, required=True, metavar="FILE", help=_("The file to write."))
@pass_session
def extract(session: Session, name: str, output: Path) -> None:
    from fieldlog.design.markup import as_utf8
    from fieldlog.design.observed import design_of

    write_bytes(output, as_utf8(design_of(session.find(name)).xml))
    to_stderr(_("Wrote {path}.").format(path=output))
