"""`fieldlog advise`. Each model's flags are made from its own list of inputs."""

import shutil
import sys
from pathlib import Path

import click

from fieldlog.advice.all_models import MODELS
from fieldlog.advice.input_file import describe, example_file, read_inputs
from fieldlog.advice.inputs import Input
from fieldlog.advice.json_shapes import advice_json
from fieldlog.advice.model import AdviceModel
from fieldlog.advice.result import Advice, FigureTable
from fieldlog.assessment.assess import assess
from fieldlog.cli.options import at_option, json_option, parse_at
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _

_METAVARS = {"hours": "HOURS", "chance": "0..1", "count": "N", "text": "TEXT", "number": "NUMBER"}
_PLOT_ROWS, _WIDEST_PLOT = 15, 100


@click.group()
def advise() -> None:
    pass


def _command(model: AdviceModel) -> click.Command:
    usage = _("With a test's NAME, its log supplies what it knows. Without one, no database is opened.")

    @click.command(model.name, help=f"{_(model.summary)}\n\n{usage}", short_help=_(model.summary))
    @click.argument("name", required=False)
    @click.option(
        "--file", "-f", metavar="FILE.toml", help=_("Read the inputs from a file. Flags override it.")
    )
    @click.option("--example", is_flag=True, help=_("Print a commented file of inputs, and exit."))
    @click.option("--add-to-act", is_flag=True, help=_("Add the answer to the act's recommendations."))
    @at_option
    @json_option
    @pass_session
    def command(
        session: Session,
        name: str | None,
        file: str | None,
        example: bool,
        add_to_act: bool,
        at: str | None,
        as_json: bool,
        **flags: str | None,
    ) -> None:
        if example:
            print(example_file(model, for_a_test=name is not None))
            return
        if name and file is None and name.lower().endswith(".toml"):
            name, file = None, name
        if name is None and (add_to_act or at is not None):
            flag = "--add-to-act" if add_to_act else "--at"
            raise UserError(_("{flag} needs a test. Give its name too.").format(flag=flag))
        texts = {} if file is None else read_inputs(model, Path(file))
        texts |= {key: text for key, text in flags.items() if text is not None}
        log = None if name is None else session.find(name)
        advice = model.advise(texts, assess(log, parse_at(at, log.zone)) if log else None)
        if log and add_to_act:
            from fieldlog.advice.recommending import recommend

            recommend(session.journal(), log.id, advice.recommendation)
            to_stderr(_("The act's recommendations now hold this advice."))
        if as_json:
            print_json(advice_json(advice))
        else:
            _print_advice(advice, session)

    command.params += map(_option, model.inputs.values())
    return command


def _option(each: Input) -> click.Option:
    default = each.default_from.flag if each.default_from else each.default
    if default is not None and not isinstance(default, str):
        default = each.show(default)
    help_text = describe(each) + (" " + _("By default, {value}.").format(value=default) if default else "")
    metavar = f"[{'|'.join(each.options)}]" if each.options else _METAVARS[each.kind]
    return click.Option([each.flag, each.name], metavar=metavar, help=help_text)


def _print_advice(advice: Advice, session: Session) -> None:
    finding = advice.finding
    to_stdout(finding.answer)
    if advice.warnings:
        to_stdout()
    for warning in advice.warnings:
        to_stdout(_("Warning: {message}").format(message=warning.message))
    for table in finding.tables:
        _print_table(table)
    braille = not session.no_braille and (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    width = min(_WIDEST_PLOT, shutil.get_terminal_size().columns - 1)
    for graph in finding.graphs:
        to_stdout()
        for line in graph.chart.draw(width, _PLOT_ROWS, braille).plain.split("\n"):
            print(line.rstrip())
        if graph.caption:
            to_stdout(graph.caption)
    _print_table(advice.input_table)
    to_stdout()
    to_stdout(_("Assumptions") + ":")
    for assumption in finding.assumptions:
        to_stdout(f"- {assumption}")


def _print_table(table: FigureTable) -> None:
    to_stdout()
    print_table(table.headers, table.rows, right=table.figures)
    if table.note:
        to_stdout(table.note)


for _model in MODELS.values():
    advise.add_command(_command(_model))
