"""The `fieldlog` command."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from fieldlog import __version__, i18n
from fieldlog.cli.runner import run, tune_start_up
from fieldlog.cli.session import Session
from fieldlog.errors import UserError
from fieldlog.i18n import N_, _
from fieldlog.preferences import load_preferences

# Each command's module and attribute, and its line in the help, which must not need the module.
COMMANDS = {
    "demo": ("ui:demo", N_("Open the terminal UI on scratch examples.")),
    "new": ("new:new", N_("Start a test.")),
    "log": ("log:log", N_("Record a failure, false alarm, work, spares, pause or device count.")),
    "status": ("status:status", N_("Show one test's decision, or all tests.")),
    "list": ("records:list_records", N_("List a test's records with their ids.")),
    "complete": ("edits:complete", N_("Add what has since become known to a record.")),
    "correct": ("edits:correct", N_("Change a record, giving a reason.")),
    "void": ("edits:void", N_("Take a record out of the count, or put it back.")),
    "history": ("records:history", N_("Show who changed a record, when and why.")),
    "changes": ("changes:changes", N_("List what was added, corrected or voided since the last act.")),
    "amend": ("edits:amend", N_("Change a test's limits, plan or name, giving a reason.")),
    "plan": ("plan:plan", N_("Show and compare plans.")),
    "import": ("spreadsheets.commands:import_table", N_("Read records from a table.")),
    "events": ("events:events", N_("Check the log against a panel's event log.")),
    "export": ("spreadsheets.commands:export", N_("Write a test to CSV, xlsx or JSON.")),
    "act": ("act.printing:act", N_("Print the test act.")),
    "details": ("act.details:details", N_("Show or set the facility and commission for the act.")),
    "close": ("act.closing:close", N_("Close a test, or reopen it.")),
    "reservations": ("agree:reservations", N_("Show what a verdict rests on, with the records behind it.")),
    "agree": ("agree:agree", N_("Agree to a test's reservations, giving a reason.")),
    "dissent": ("agree:dissent", N_("Put a dissenting opinion in the act.")),
    "repeat": ("act.closing:repeat", N_("Start a repeat test from a closed one.")),
    "board": ("board:board", N_("Write every test on one page.")),
    "fleet": ("fleet:fleet", N_("Answer a manager's questions across all tests.")),
    "sync": ("sync:sync", N_("Merge both ways with another database.")),
    "conflicts": ("sync:conflicts", N_("List what a merge left to decide.")),
    "resolve": ("sync:resolve", N_("Settle a conflict or a likely duplicate.")),
    "verify": ("safety:verify", N_("Check the database for damage and alteration.")),
    "backup": ("safety:backup", N_("Copy the database.")),
    "restore": ("safety:restore", N_("Bring back a backup.")),
    "model": ("model.commands:model", N_("Compute and edit the design model.")),
    "advise": ("advise:advise", N_("Get advice on maintenance, spares and fire risk.")),
}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        target, summary = COMMANDS[cmd_name]
        module, attribute = target.split(":")
        command: click.Command = getattr(import_module(f"fieldlog.cli.{module}"), attribute)
        command.help = command.help or _(summary)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section(_("Commands")):
            formatter.write_dl([(name, _(summary)) for name, (_target, summary) in COMMANDS.items()])


def build_group() -> click.Group:
    """Built once the language is known, because help texts are translated as they are declared."""

    @click.group(
        cls=Commands,
        invoke_without_command=True,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        help=_(
            "Shows whether a fire alarm or suppression installation is as reliable as designed. Without a command, opens the terminal UI."
        ),
    )
    @click.option(
        "--db",
        envvar="FIELDLOG_DB",
        metavar="PATH_OR_URL",
        help=_("The database; by default, one in your data folder."),
    )
    @click.option(
        "--lang",
        envvar="FIELDLOG_LANG",
        type=click.Choice(i18n.LANGUAGES, case_sensitive=False),
        help=_("The language; by default, the system's."),
    )
    @click.option(
        "--author",
        envvar="FIELDLOG_AUTHOR",
        metavar="NAME",
        help=_("Who signs what is saved; by default, your login."),
    )
    @click.option(
        "--no-braille",
        envvar="FIELDLOG_NO_BRAILLE",
        is_flag=True,
        help=_("Draw plots for fonts without braille dots."),
    )
    @click.version_option(__version__, prog_name="fieldlog", help=_("Show the version and exit."))
    @click.pass_context
    def fieldlog(
        ctx: click.Context, db: str | None, lang: str | None, author: str | None, no_braille: bool
    ) -> None:
        if db is not None and not db.strip():
            raise UserError(_("--db is empty. Give a path or URL, or leave it out to use your own database."))
        ctx.obj = session = Session(db, author, no_braille)
        ctx.call_on_close(session.close)
        if ctx.invoked_subcommand is None:
            from fieldlog.cli.ui import open_ui

            open_ui(session, ask_language=not (lang or chosen_language((), default="")))

    return fieldlog


def chosen_language(arguments: Sequence[str], default: str = "en") -> str:
    chosen = os.environ.get("FIELDLOG_LANG", "")
    words = iter(arguments)
    for word in words:
        if word in COMMANDS:
            break
        option, equals, value = word.partition("=")
        if option in ("--lang", "--db", "--author") and not equals:
            value = next(words, "")
        if option == "--lang":
            chosen = value
    chosen = chosen.lower() or load_preferences().language
    return chosen if chosen in i18n.LANGUAGES else i18n.system_language(default)


def main(arguments: Sequence[str] | None = None) -> None:
    tune_start_up()
    arguments = sys.argv[1:] if arguments is None else arguments
    i18n.set_language(chosen_language(arguments))
    run(build_group(), arguments, "fieldlog")
