"""`import` and `export`."""

import csv
import io
from datetime import timedelta
from pathlib import Path

import click

from fieldlog.cli.output import say
from fieldlog.cli.session import Session, pass_session
from fieldlog.errors import InvalidInput, UserError
from fieldlog.files import read_bytes
from fieldlog.i18n import _
from fieldlog.records.changes import add
from fieldlog.records.events import Failure, Movement, Work
from fieldlog.records.fields import Scope, build, parse_fields
from fieldlog.records.imports import Import
from fieldlog.records.labels import FIELDS
from fieldlog.text.numbers import parse_number


@click.command("import")
@click.argument("name")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--dry-run", is_flag=True, help=_("Check and report, but save nothing."))
@pass_session
def import_table(session: Session, name: str, file: Path, dry_run: bool) -> None:
    log = session.find(name)
    reader = csv.DictReader(io.StringIO(read_bytes(file, 2**26).decode("utf-8-sig"), newline=""))
    headers = reader.fieldnames or ()
    model = Movement if "movement" in headers else Work if "kind" in headers else Failure
    changes, hours = [], 0.0
    for row in reader:
        try:
            parsed = parse_fields(FIELDS[model], row, Scope.of(log))
            values = {key: value for key, value in parsed.items() if value is not None}
            if text := row.get("operating_hours") or row.get("interval_hours"):
                hours = parse_number(text) + (0 if "operating_hours" in row else hours)
                values.update(occurred=log.settings.start + timedelta(hours=hours), no_downtime=True)
            changes.append(add(build(model, values)))
        except InvalidInput as error:
            raise UserError(f"{file}:{reader.line_num}: {error}") from None
    session.journal().save(log.id, [add(Import(file_name=file.name)), *changes], dry_run=dry_run)
    say(_("New records: {count}.").format(count=len(changes)))


@click.command()
def export() -> None:
    raise UserError("Not built yet.")
