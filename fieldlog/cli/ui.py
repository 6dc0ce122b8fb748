"""Opening the terminal UI."""

import gc
import sys
import tempfile
import threading
from pathlib import Path

import click

from fieldlog.cli.output import to_stderr
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _

_START_UP_SECONDS = 2


def has_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def open_ui(session: Session, *, scratch: bool = False, ask_language: bool = False) -> None:
    if not has_terminal():
        raise UserError(
            _("The terminal UI needs a terminal. For scripts, `fieldlog --help` lists the commands.")
        )
    _collect_garbage_later()
    from fieldlog.tui.app import FieldlogApp

    app = FieldlogApp(
        session.journal(create=True, quiet=True),
        no_braille=session.no_braille,
        scratch=scratch,
        ask_language=ask_language,
    )
    app.run()
    if app.return_code:
        raise click.exceptions.Exit(app.return_code)


def _collect_garbage_later() -> None:
    """Turns garbage collection off during start-up, and then excludes from it the objects that start-up made."""

    def resume() -> None:
        gc.freeze()
        # More objects than one assessment of a long log makes, so that a save seldom waits for a collection.
        gc.set_threshold(50_000, 20, 100)
        gc.enable()

    gc.disable()
    timer = threading.Timer(_START_UP_SECONDS, resume)
    timer.daemon = True
    timer.start()


@click.command(help=_("Open the terminal UI on examples, in a scratch database that is deleted afterwards."))
@pass_session
def demo(session: Session) -> None:
    from fieldlog.cli.overviews import print_all
    from fieldlog.demo import fill

    with tempfile.TemporaryDirectory(prefix="fieldlog-demo-", ignore_cleanup_errors=True) as folder:
        scratch = Session(str(Path(folder) / "demo.db"), session.author, session.no_braille)
        try:
            fill(scratch.journal(create=True))
            if has_terminal():
                open_ui(scratch, scratch=True)
            else:
                to_stderr(_("There is no terminal for the UI, so here are the examples as a table."))
                print_all(scratch)
        finally:
            scratch.close()
