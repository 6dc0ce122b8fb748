"""The `fieldlog model` commands that hold a design against requirements."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, cast

import click

from fieldlog.cli.model.options import credit_option, load, save, show, textbook_option
from fieldlog.cli.options import Callback, field_options, json_option
from fieldlog.cli.output import print_json, to_stderr, to_stdout
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.design import json_shapes as shapes
from fieldlog.design import requirements as design
from fieldlog.design.answers import best_kit, best_period
from fieldlog.design.results import limit_note
from fieldlog.i18n import _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, parse_fields

EXIT_NOT_MET = 3

_ALL_FIELDS = (*design.DUTY_FIELDS, *design.OTHER_FIELDS)


def _requirement_options(*specs: FieldSpec) -> Callable[[Callback], Callback]:
    def decorate(callback: Callback) -> Callback:
        callback = textbook_option(callback)
        for spec in reversed(specs):
            if spec.choices:
                callback = field_options([spec])(callback)
            else:
                callback = click.option(
                    "--" + spec.name.replace("_", "-"), metavar="NUMBER", help=_(spec.label)
                )(callback)
        return callback

    return decorate


def _required(options: dict[str, Any]) -> design.Requirements:
    return design.requirements(
        parse_fields(_ALL_FIELDS, options, Scope()), textbook_spares=options["textbook_spares"]
    )


def _output_option(callback: Callback) -> Callback:
    return click.option(
        "-o", "--output", type=Path, metavar="FILE", help=_("Save the model with this answer.")
    )(callback)


@click.command(help=_("Check the requirements one by one. Exits 3 if any is not met."))
@click.argument("file", type=Path)
@_requirement_options(*_ALL_FIELDS)
@json_option
def check(file: Path, as_json: bool, **options: Any) -> None:
    required = _required(options)
    totals = design.summary(load(file).model, required.duty)
    found = design.checks(totals, required)
    met = all(each.met for each in found)
    if as_json:
        each_one = [
            shapes.RequirementJson(
                figure=each.figure,
                value=each.value,
                limit=each.bound,
                is_maximum=each.is_maximum,
                ok=each.met,
            )
            for each in found
        ]
        print_json(shapes.CheckJson(ok=met, totals=cast(shapes.TotalsJson, totals), requirements=each_one))
    else:
        show(design.summary_grid(totals))
        show(design.checks_grid(found))
        to_stdout(limit_note(1))
    if not met:
        raise click.exceptions.Exit(EXIT_NOT_MET)


@click.command(help=_("Find the longest maintenance period that gives the required readiness."))
@click.argument("file", type=Path)
@_requirement_options(*design.DUTY_FIELDS)
@_output_option
@json_option
def period(file: Path, output: Path | None, as_json: bool, **options: Any) -> None:
    answer = best_period(load(file).model, _required(options))
    if output:
        save(output, answer.model)
    if as_json:
        print_json(shapes.LongestPeriodJson(period=answer.hours, readiness=answer.readiness))
    else:
        to_stdout(answer.sentence)


@click.command(help=_("Find the fewest spares that give the required readiness."))
@click.argument("file", type=Path)
@_requirement_options(*design.DUTY_FIELDS)
@click.option("--any-element", is_flag=True, help=_("Also stock restorable elements that have no kit now."))
@_output_option
@json_option
def kit(file: Path, any_element: bool, output: Path | None, as_json: bool, **options: Any) -> None:
    answer = best_kit(load(file).model, _required(options), any_element=any_element)
    if output:
        save(output, answer.model)
    if as_json:
        sizes = [
            shapes.StockJson(id=new.id, label=new.node.label, size=new.node.kit, threshold=new.node.threshold)
            for _old, new in answer.parts
        ]
        print_json(shapes.KitJson(kit=sizes, readiness=answer.readiness))
    else:
        show(answer.grid)
        to_stdout(answer.sentence)


@click.command(help=_("Show two variants side by side."))
@click.argument("first", type=Path)
@click.argument("second", type=Path)
@_requirement_options(design.ALARM_HOURS)
@json_option
def compare(first: Path, second: Path, as_json: bool, **options: Any) -> None:
    duty = _required(options).duty
    totals = [design.summary(load(path).model, duty) for path in (first, second)]
    if as_json:
        one, other = cast(list[shapes.TotalsJson], totals)
        print_json(shapes.CompareJson(first=one, second=other))
    else:
        show(
            design.variants_grid(
                (str(first), str(second)) if first.stem == second.stem else (first.stem, second.stem), *totals
            )
        )


@click.command(help=_("Print the design report, with the test programme."))
@click.argument("file", type=Path)
@click.option(
    "-o", "--output", type=Path, required=True, metavar="FILE", help=_("A .pdf, .docx or .html file.")
)
@_requirement_options(*_ALL_FIELDS)
@credit_option
@plan_options
def report(file: Path, output: Path, no_spares_credit: bool, **options: Any) -> None:
    from fieldlog.design.handover import handover
    from fieldlog.design.report import design_report
    from fieldlog.documents.writing import format_of, write_document

    format_of(output)
    required, loaded = _required(options), load(file)
    plan = chosen_plan(options, handover(loaded).values(not no_spares_credit)["mttf"])
    write_document(design_report(loaded, required, plan, credit_spares=not no_spares_credit), output)
    to_stderr(_("Wrote {path}.").format(path=output))


COMMANDS = (check, period, kit, compare, report)
