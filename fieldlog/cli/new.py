"""`fieldlog new`."""

from typing import Any

import click

from fieldlog.cli.options import field_options, time_help
from fieldlog.cli.output import tell
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.cli.session import Session, pass_session
from fieldlog.i18n import _
from fieldlog.records.changes import add
from fieldlog.records.fields import Scope, build, parse_fields
from fieldlog.records.labels import FIELDS
from fieldlog.records.settings import Installation, Settings
from fieldlog.text.times import format_time, local_zone_name, parse_zone

_FIELDS = [spec for spec in FIELDS[Settings] if spec.name not in ("name", "closed", "first_installation")]


@click.command(epilog=time_help())
@click.argument("name")
@field_options(_FIELDS, required=("mttf", "start"))
@click.option(
    "--installation",
    "installations",
    multiple=True,
    metavar="NAME",
    help=_("Names an installation. Repeat it if several identical ones share the test."),
)
@plan_options
@pass_session
def new(session: Session, name: str, installations: tuple[str, ...], **options: Any) -> None:
    zone = parse_zone(local_zone_name() if options["zone"] is None else options["zone"])
    values = parse_fields(_FIELDS, options, Scope(zone))
    values.update(name=name.strip(), zone=zone.key)
    if installations:
        values["first_installation"] = installations[0].strip()
    settings = build(Settings, values | {"plan": chosen_plan(options, values["mttf"])})
    changes = [
        add(build(Installation, {"name": other.strip(), "start": settings.start}))
        for other in installations[1:]
    ]
    journal = session.journal(create=True)
    log = journal.create(settings, changes)
    message = _("Started “{name}” from {time} ({zone}) in {location}.")
    tell(
        message.format(
            name=log.name, time=format_time(settings.start, zone), zone=zone.key, location=journal.location
        )
    )
