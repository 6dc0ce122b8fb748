"""`verify`, `backup` and `restore`."""

import click

from fieldlog.cli.output import to_stderr, to_stdout
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.safety import backup as copies
from fieldlog.safety import verify as verifying


@click.command(help=_("Check the database for damage, edited rows and missing revisions."))
@click.option("--digest", metavar="HEX", help=_("Also check the digest printed on an act."))
@pass_session
def verify(session: Session, digest: str | None) -> None:
    wanted = "" if digest is None else verifying.parse_digest(digest)
    result = verifying.verify_with_backups(session.journal(), wanted)
    to_stdout(result.summary)
    for finding in result.shown_findings:
        to_stdout(f"  {finding}")
    if result.findings:
        raise UserError(verifying.damage_advice())
    for match in result.matches:
        to_stdout(match)
    for note in session.unsaid(*result.notes):
        to_stderr(note)
    if wanted and not result.matches:
        raise UserError(verifying.unknown_digest())


@click.command(
    help=_(
        "Copy the database to a new file or into a folder, and check the copy. By default, beside the automatic backups."
    )
)
@click.argument("target", metavar="[FILE]", required=False)
@pass_session
def backup(session: Session, target: str | None) -> None:
    to_stdout(_("Backed up to {path}.").format(path=copies.back_up(session.journal(), target)))


@click.command(
    help=_(
        "Bring back everything in a backup, keeping what was logged since. Without a FILE, list the backups."
    )
)
@click.argument("source", metavar="[FILE]", required=False)
@click.option("--salvage", is_flag=True, help=_("FILE is damaged: take what is sound in it."))
@pass_session
def restore(session: Session, source: str | None, salvage: bool) -> None:
    if source:
        for sentence in copies.restore(session.location, source, salvaging=salvage).sentences:
            to_stdout(sentence)
    elif known := copies.known_backups(session.location):
        for path in known:
            to_stdout(str(path))
        to_stderr(
            _(
                "These are the backups, newest first. Nothing was restored: name one, as in `fieldlog restore FILE`."
            )
        )
    else:
        raise UserError(_("There are no backups of this database here. Name a backup's file."))
