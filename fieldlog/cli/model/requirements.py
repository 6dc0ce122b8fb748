"""The `fieldlog model` commands that state requirements, or hold a design against them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import click

from engine.design.model import Model
from engine.design.tree import address_of
from fieldlog.cli.model.options import credit_option, load, save, say_guessed_kinds, show, textbook_option
from fieldlog.cli.options import Callback, field_options, json_option
from fieldlog.cli.output import print_json, to_stderr, to_stdout, warn
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.design import json_shapes as shapes
from fieldlog.design import requirements as design
from fieldlog.design import stated
from fieldlog.design.answers import Solution, best_kit, best_period, harmed
from fieldlog.design.refusals import worded
from fieldlog.design.results import limit_note
from fieldlog.design.subsystems import subsystems
from fieldlog.design.totals import totals_of, variants_grid
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope, parse_fields

EXIT_NOT_MET = 3

_READINESS_FIELDS = (stated.SYSTEM, stated.MIN_READINESS, stated.ALARM_HOURS)
_ALL_FIELDS = (stated.SYSTEM, stated.ALARM_HOURS, *stated.BOUNDS)
_STORED_FIELDS = (stated.NODE_SYSTEM, stated.ALARM_HOURS, *stated.BOUNDS, *stated.DETAILS)


def _value_options(*specs: FieldSpec) -> Callable[[Callback], Callback]:
    def decorate(callback: Callback) -> Callback:
        for spec in reversed(specs):
            if spec.type in ("choice", "text"):
                callback = field_options([spec])(callback)
            else:
                callback = click.option(
                    "--" + spec.name.replace("_", "-"), metavar="NUMBER", help=_(spec.label)
                )(callback)
        return callback

    return decorate


def _node_option(callback: Callback) -> Callback:
    help_text = _("Only this subsystem, by its number in `model calc`. 0 is the whole design as one system.")
    return click.option("--node", type=int, metavar="ID", help=help_text)(callback)


def _required(model: Model, options: dict[str, Any]) -> list[design.Requirements]:
    given = parse_fields(_ALL_FIELDS, options, Scope())
    required = design.requirements(
        model, given, node_id=options.get("node"), textbook_spares=options["textbook_spares"]
    )
    if given.get("system") and not required[0].system and not any(each.duty.without for each in required):
        warn(_("--system is not used: each subsystem has a kind of its own. To change one, add --node."))
    # `compare` judges nothing, so it has no --system and the kinds do not matter to it.
    if "system" in options:
        say_guessed_kinds(required)
    return required


def _deliver(model: Model, answer: Solution, output: Path | None, options: dict[str, Any]) -> None:
    """Warns of what an answer for one subsystem does to the others, and saves it if asked."""
    if (node := options["node"]) is not None:
        others = design.requirements(model, textbook_spares=options["textbook_spares"])
        warn(*harmed(model, answer.model, [each for each in others if each.duty.top != node]))
    if output:
        save(output, answer.model)


def _output_option(callback: Callback) -> Callback:
    return click.option(
        "-o", "--output", type=Path, metavar="FILE", help=_("Save the model with this answer.")
    )(callback)


@click.command(help=_("Check the requirements, each subsystem against its own. Exits 3 if any is not met."))
@click.argument("file", type=Path)
@_node_option
@_value_options(*_ALL_FIELDS)
@textbook_option
@json_option
def check(file: Path, as_json: bool, **options: Any) -> None:
    model = load(file).model
    required = _required(model, options)
    judged = design.judge(model, required)
    if as_json:
        print_json(shapes.check_json(judged))
    else:
        show(design.totals_grid(judged), "" if options["node"] is None else required[0].name)
        to_stdout(limit_note(1) + "\n")
        show(design.checks_grid(judged))
        for note in design.subsystem_notes(required):
            to_stdout(note)
        to_stdout(design.verdict(judged))
    if not all(each.met for each in judged):
        raise click.exceptions.Exit(EXIT_NOT_MET)


@click.command(help=_("Find the longest maintenance period that gives the required readiness."))
@click.argument("file", type=Path)
@_node_option
@_value_options(*_READINESS_FIELDS)
@textbook_option
@_output_option
@json_option
def period(file: Path, output: Path | None, as_json: bool, **options: Any) -> None:
    model = load(file).model
    answer = best_period(model, _required(model, options))
    _deliver(model, answer, output, options)
    if as_json:
        parts = shapes.subsystems_json(answer.reached)
        print_json(
            shapes.LongestPeriodJson(period=answer.hours, readiness=answer.tightest[1], subsystems=parts)
        )
    else:
        to_stdout("\n".join(answer.sentences))


@click.command(help=_("Find the fewest spares that give the required readiness."))
@click.argument("file", type=Path)
@_node_option
@_value_options(*_READINESS_FIELDS)
@textbook_option
@click.option("--any-element", is_flag=True, help=_("Also stock restorable elements that have no kit now."))
@_output_option
@json_option
def kit(file: Path, any_element: bool, output: Path | None, as_json: bool, **options: Any) -> None:
    model = load(file).model
    answer = best_kit(model, _required(model, options), any_element=any_element)
    _deliver(model, answer, output, options)
    if as_json:
        sizes = [
            shapes.StockJson(id=new.id, label=new.node.label, size=new.node.kit, threshold=new.node.threshold)
            for _old, new in answer.parts
        ]
        parts = shapes.subsystems_json(answer.reached)
        print_json(shapes.KitJson(kit=sizes, readiness=answer.tightest[1], subsystems=parts))
    else:
        show(answer.grid)
        to_stdout("\n".join(answer.sentences))


@click.command(help=_("Show two variants side by side."))
@click.argument("first", type=Path)
@click.argument("second", type=Path)
@_node_option
@_value_options(stated.ALARM_HOURS)
@textbook_option
@json_option
def compare(first: Path, second: Path, as_json: bool, **options: Any) -> None:
    models = [load(path).model for path in (first, second)]
    totals = [totals_of(model, _required(model, options)[0].duty) for model in models]
    if as_json:
        one, other = cast(list[shapes.TotalsJson], totals)
        print_json(shapes.CompareJson(first=one, second=other))
    else:
        names = (str(first), str(second)) if first.stem == second.stem else (first.stem, second.stem)
        show(variants_grid(names, *totals))


@click.command(
    "set",
    help=_(
        "Store requirements, a subsystem's kind or the project's details in the model. An empty value removes one."
    ),
)
@click.argument("file", type=Path)
@_node_option
@_value_options(*_STORED_FIELDS)
@click.option(
    "-o", "--output", type=Path, metavar="FILE", help=_("Write this file, and leave the model as it is.")
)
def set_values(file: Path, node: int | None, output: Path | None, **options: Any) -> None:
    if not (values := parse_fields(_STORED_FIELDS, options, Scope())):
        raise UserError(_("Nothing to store. Give a value, such as --min-mttf 2160."))
    model = load(file).model
    if node is None and values.get("min_readiness") and (found := subsystems(model)):
        message = _("Each subsystem has its own readiness. Say which with --node: {nodes}.")
        raise UserError(message.format(nodes=", ".join(f"{each.id} ({each.node.label})" for each in found)))
    with worded():
        address = address_of(model, node or 0)
    save(output or file, stated.with_details(stated.with_requirements(model, address, values), values))


@click.command(help=_("Print the design report, with the test programme and a draft of the specification."))
@click.argument("file", type=Path)
@click.option(
    "-o", "--output", type=Path, required=True, metavar="FILE", help=_("A .pdf, .docx or .html file.")
)
@click.option(
    "--part", type=click.Choice(list(stated.REPORT_PARTS)), default="all", help=_("Print only this part.")
)
@_value_options(*_ALL_FIELDS, *stated.DETAILS)
@textbook_option
@credit_option
@plan_options
def report(file: Path, output: Path, part: str, no_spares_credit: bool, **options: Any) -> None:
    from fieldlog.design.handover import handover
    from fieldlog.design.report.compose import design_report
    from fieldlog.documents.writing import format_of, write_document

    format_of(output)
    loaded = load(file)
    loaded = replace(
        loaded, model=stated.with_details(loaded.model, parse_fields(stated.DETAILS, options, Scope()))
    )
    required = _required(loaded.model, options)
    plan = chosen_plan(options, handover(loaded).values(not no_spares_credit)["mttf"])
    write_document(
        design_report(loaded, required, plan, credit_spares=not no_spares_credit, part=part), output
    )
    to_stderr(_("Wrote {path}.").format(path=output))


COMMANDS = (check, period, kit, compare, set_values, report)
