"""`sync`, `conflicts` and `resolve`."""

import shlex

import click
from typing_extensions import TypedDict

from fieldlog.assessment.assess import assess
from fieldlog.cli.options import json_option
from fieldlog.cli.output import print_json, print_table, to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.database import MissingDatabase
from fieldlog.journal.store import open_database
from fieldlog.records.log import Log
from fieldlog.records.revision import short_id
from fieldlog.sync import run
from fieldlog.sync.conflicts import Question, aftermath, questions
from fieldlog.text.names import name_key, one_line


class ChoiceJson(TypedDict):
    number: int
    text: str
    in_force: bool


class QuestionJson(TypedDict):
    id: str
    code: str
    test: str
    test_id: str
    records: list[str]
    message: str
    choices: list[ChoiceJson]


@click.command(
    help=_(
        "Merge both ways with another database: a stick's folder, a file, or a PostgreSQL URL. "
        "In a folder it is the file fieldlog.db. It is created if absent. Nothing is ever removed from either."
    )
)
@click.argument("other")
@click.option(
    "--test",
    "names",
    multiple=True,
    metavar="NAME",
    help=_("Only this test, now and in later syncs from any computer. May be repeated."),
)
@click.option("--all", "everything", is_flag=True, help=_("Every test, even if --test was given before."))
@click.option("--dry-run", is_flag=True, help=_("Show what would move, and change nothing."))
@pass_session
def sync(session: Session, other: str, names: tuple[str, ...], everything: bool, dry_run: bool) -> None:
    if names and everything:
        raise click.UsageError(_("Give either --test or --all, not both."))
    place = run.database_at(other)
    try:
        journal = session.journal()
    except MissingDatabase:
        if dry_run:
            raise
        # A new laptop starts from a database that exists.
        open_database(place, create=False, upgrade=False).close()
        journal = session.journal(create=True)
    lacked_folder = run.lacks_folder(place)
    report = run.sync(journal, place, names, everything=everything, dry_run=dry_run)
    if lacked_folder:
        to_stderr(
            _("Warning: {path} was made in a new folder. If you meant a stick, it is not plugged in.").format(
                path=other
            )
        )
    to_stdout(report.summary)
    if report.tests:
        lines = ((test.name, str(test.received), str(test.sent)) for test in report.tests)
        print_table((_("Test"), _("Received"), _("Sent")), lines, right=(1, 2))
    for line in report.changed_there:
        to_stdout(line)
    for note in report.notes:
        to_stderr(note)
    if report.open_questions:
        to_stderr(f"{report.questions_sentence} {_('See `fieldlog conflicts`.')}")


@click.command(help=_("List what a merge left to decide, in one test or in all."))
@click.argument("name", required=False)
@json_option
@pass_session
def conflicts(session: Session, name: str | None, as_json: bool) -> None:
    logs = session.journal().sound_logs() if name is None else [session.find(name)]
    found = [(log, question) for log in logs for question in questions(assess(log))]
    if as_json:
        print_json([_question_json(log, question) for log, question in found])
    elif not found:
        to_stdout(_("Nothing to decide."))
    else:
        to_stdout("\n\n".join("\n".join(_lines(log, question)) for log, question in found))


@click.command(help=_("Answer a QUESTION from `fieldlog conflicts` with the number of the right CHOICE."))
@click.argument("name")
@click.argument("key", metavar="QUESTION")
@click.argument("choice", type=int)
@click.option("--reason", default="", help=_("Why. It is kept in the history."))
@pass_session
def resolve(session: Session, name: str, key: str, choice: int, reason: str) -> None:
    log = session.find(name)
    question = next((each for each in questions(assess(log)) if each.id == name_key(key)), None)
    if question is None:
        message = _(
            "“{name}” has no open question “{id}”. It may have been settled or changed: see `fieldlog conflicts`."
        )
        raise UserError(message.format(name=log.name, id=key))
    if not question.choices:
        raise UserError(question.details[0])
    if not 1 <= choice <= len(question.choices):
        raise UserError(_("Choose a number from 1 to {count}.").format(count=len(question.choices)))
    saved = session.journal().save(log.id, question.answer(choice - 1, reason))
    to_stdout(_("Decided: {choice}").format(choice=one_line(question.choices[choice - 1].text)))
    for note in aftermath(log, saved, question):
        to_stderr(note)


def _lines(log: Log, question: Question) -> list[str]:
    lines = [*question.details, *question.numbered_choices]
    # An id needs no quoting in any shell.
    test = log.name if not log.namesakes and shlex.quote(log.name) == log.name else short_id(log.id)
    if question.choices:
        lines.append(f"fieldlog resolve {test} {question.id} N")
    elif question.code == "imported-twice":
        lines.append(f"fieldlog import {test} {short_id(question.record_ids[0])} --undo")
    elif question.code == "same-name":
        lines.append(f"fieldlog amend {test} --name … --reason …")
    return [one_line(f"{log.name}: {question.title}"), *(f"  {one_line(line)}" for line in lines)]


def _question_json(log: Log, question: Question) -> QuestionJson:
    return QuestionJson(
        id=question.id,
        code=question.code,
        test=log.name,
        test_id=log.id,
        records=list(question.record_ids),
        message="\n".join((question.title, *question.details)),
        choices=[
            ChoiceJson(number=number, text=choice.text, in_force=choice.in_force)
            for number, choice in enumerate(question.choices, 1)
        ],
    )
