"""`fieldlog new`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldlog.cli.model.options import credit_option
from fieldlog.cli.options import field_options, time_help
from fieldlog.cli.output import to_stderr, warn
from fieldlog.cli.plan_options import chosen_plan, plan_options
from fieldlog.cli.session import Session, pass_session
from fieldlog.cli.terms import slip_warnings, terms_lines
from fieldlog.i18n import _
from fieldlog.plans.spans import Schedule
from fieldlog.records.changes import add
from fieldlog.records.declaration import fields_of
from fieldlog.records.fields import Scope, build, parse_fields
from fieldlog.records.settings import Installation, Settings
from fieldlog.text.numbers import format_hours
from fieldlog.text.times import format_time
from fieldlog.text.zones import local_zone_name, parse_zone

if TYPE_CHECKING:
    from fieldlog.design.handover import Handover

_FIELDS = [spec for spec in fields_of(Settings) if spec.name not in ("name", "closed", "first_installation")]


@click.command(epilog=time_help())
@click.argument("name")
@field_options(_FIELDS, required=("start",))
@click.option(
    "--model",
    type=Path,
    metavar="FILE",
    help=_("A design model, which supplies the MTTF, limits, elements and kit."),
)
@credit_option
@click.option(
    "--installation",
    "installations",
    multiple=True,
    metavar="NAME",
    help=_("Names an installation. Repeat it if several identical ones share the test."),
)
@plan_options
@pass_session
def new(
    session: Session,
    name: str,
    installations: tuple[str, ...],
    model: Path | None,
    no_spares_credit: bool,
    **options: Any,
) -> None:
    zone = parse_zone(local_zone_name() if options["zone"] is None else options["zone"])
    values = parse_fields(_FIELDS, options, Scope(zone))
    design = _read_design(model) if model else None
    if design:
        values = design.values(credit_spares=not no_spares_credit) | values
    elif no_spares_credit:
        raise click.UsageError(_("--no-spares-credit needs --model."))
    elif "mttf" not in values:
        raise click.UsageError(_("Give the design MTTF with --mttf, or a design model with --model."))
    values.update(name=name.strip(), zone=zone.key)
    if installations:
        values["first_installation"] = installations[0].strip()
    schedule = Schedule(zone, values["start"], len(installations) or 1)
    settings = build(Settings, values | {"plan": chosen_plan(options, values["mttf"], schedule=schedule)})
    changes = [
        add(build(Installation, {"name": other.strip(), "start": settings.start}))
        for other in installations[1:]
    ]
    if design:
        changes += design.changes(settings.start)
    journal = session.journal(create=True)
    log = journal.create(settings, changes)
    message = _("Started “{name}” from {time} ({zone}) in {location}.")
    to_stderr(
        message.format(
            name=log.name, time=format_time(settings.start, zone), zone=zone.key, location=journal.location
        )
    )
    for line in terms_lines(settings):
        to_stderr(line)
    if design:
        _tell_what_was_taken(design, settings, schedule.together)
    warn(*slip_warnings(settings.name, settings.mttf, settings.max_maintenance_period))


def _read_design(path: Path) -> "Handover":
    from fieldlog.design.handover import read_handover

    design = read_handover(path)
    warn(*design.warnings)
    return design


def _tell_what_was_taken(design: "Handover", settings: Settings, installations: int) -> None:
    from fieldlog.design.mttf_choices import choices_text

    message = _("The test keeps a copy of {file}. MTTF: {mttf}; elements: {elements}; with spares: {kits}.")
    to_stderr(
        message.format(
            file=design.design.file_name,
            mttf=format_hours(settings.mttf),
            elements=len(design.design.elements),
            kits=len(design.kit),
        )
    )
    warn(design.spares_credit_warning(settings.mttf, settings.plan))
    if choices := choices_text(design, settings.plan, installations):
        to_stderr(choices)
    if design.overstates(settings.mttf):
        message = _(
            "To test the MTTF without credit for spares, start with --no-spares-credit, or now run: {command}"
        )
        to_stderr(
            message.format(
                command=f'fieldlog amend "{settings.name}" --mttf {design.mttf_without_spares} --reason "…"'
            )
        )
