"""`fieldlog plan`."""

from collections.abc import Sequence
from datetime import UTC
from typing import Any

import click

from engine.sequential.plan import Plan
from fieldlog.cli.options import json_option
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout
from fieldlog.cli.plan_options import plan_options, tell_of_date
from fieldlog.i18n import _
from fieldlog.plans import wording
from fieldlog.plans.agreed import agree, engine_plan
from fieldlog.plans.comparison import Option, compare, curve
from fieldlog.plans.request import plan_request, read_options
from fieldlog.plans.spans import Schedule
from fieldlog.text import times
from fieldlog.text.numbers import LEAST_LIKELY_MTTF, format_number, parse_hours, refuse_thousands_mark
from fieldlog.views.outlook import plan_line
from fieldlog.views.outlook_json import plan_report_json

_BAR_WIDTH = 12


@click.command()
@plan_options
@click.option("--mttf", metavar="HOURS", help=_("The design MTTF, to show lengths in years."))
@json_option
def plan(as_json: bool, mttf: str | None, **options: Any) -> None:
    refuse_thousands_mark(mttf or "", LEAST_LIKELY_MTTF)
    design = None if mttf is None else parse_hours(mttf)
    given, from_now = read_options(options), Schedule(UTC, times.utc_now())
    request = plan_request(given, design, schedule=from_now)
    agreed = agree(request, design)
    tell_of_date(given, agreed, design, from_now)
    chosen = engine_plan(agreed)
    if as_json:
        print_json(plan_report_json(agreed, design))
        if remark := wording.risks_remark(chosen):
            to_stderr(remark)
    else:
        _print_plan(chosen, design)
        _print_comparison(compare(request, chosen), chosen, design)


def _print_plan(plan: Plan, mttf: float | None) -> None:
    to_stdout(plan_line(plan))
    to_stdout(wording.rule_sentence(plan, mttf))
    to_stdout(wording.risks_sentence(plan))
    if remark := wording.risks_remark(plan):
        to_stdout(remark)
    if plan.steps and plan.rule != "fixed":
        to_stdout()
        print_table(*wording.boundary_table(plan, mttf), right=range(3))


def _print_comparison(options: Sequence[Option], chosen: Plan, mttf: float | None) -> None:
    headers, rows = wording.comparison_table(options, mttf)
    for option, row in zip(options, rows, strict=True):
        row[0] = option.rule + (" *" if option.rule == chosen.rule else "")
    to_stdout()
    to_stdout(wording.comparison_caption(mttf))
    print_table(headers, rows, right=range(1, len(headers)))
    to_stdout(wording.comparison_legend())

    curves = {option.rule: points for option in options if option.plan and (points := curve(option.plan))}
    if chosen.rule not in curves:
        return
    rows = [
        [
            format_number(level * (mttf or 1), 0 if mttf and mttf >= 100 else 3, trim=False),
            *(format_number(100 * points[index][1], 1, trim=False) for points in curves.values()),
            "█" * round(_BAR_WIDTH * chance),
        ]
        for index, (level, chance) in enumerate(curves[chosen.rule])
        if index % 2 == 0
    ]
    to_stdout()
    to_stdout(_("Chance of acceptance, %, by the true MTTF"))
    print_table([_("hours") if mttf else _("× design"), *curves, "*"], rows, right=range(len(curves) + 1))
