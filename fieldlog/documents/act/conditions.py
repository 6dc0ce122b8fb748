"""The act's first annex: the conditions of the test, and where its time went."""

from collections.abc import Iterator

from fieldlog.assessment.result import Assessment
from fieldlog.assessment.time_spent import TimeSpent
from fieldlog.documents.act.cells import entered, installation_cell, installation_column, numbered_table
from fieldlog.documents.act.describing import Describer
from fieldlog.documents.content import Block, Column, Fields, Heading, Paragraph
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import spec_of
from fieldlog.records.devices import device_counts
from fieldlog.records.fields import Scope, show_field
from fieldlog.records.log import Log
from fieldlog.records.logged import Pause
from fieldlog.records.paperwork import Details
from fieldlog.records.paperwork_edits import CHECKLIST, details_of
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.text.times import format_time

_CLOCKS = {
    "uptime": N_(
        "Uptime: the time since the start, less pauses and all outages, those of excluded failures too."
    ),
    "calendar": N_("Calendar: the time since the start, less pauses. Outages are not deducted."),
}


def at_the_start(log: Log) -> Iterator[Block]:
    details, scope = details_of(log), Scope.of(log)
    specs = (spec_of(Details, "contractor"), *CHECKLIST)
    yield Heading(_("Conditions at the start"), 2)
    yield Fields([(_(spec.label), show_field(spec, getattr(details, spec.name), scope)) for spec in specs])


def devices(log: Log) -> Iterator[Block]:
    if counts := device_counts(log).values():
        yield Heading(_("Devices in one installation"), 2)
        columns = [
            Column(_("Device type")),
            Column(_("Number installed"), "right"),
            Column(_("Automatic detector"), "center"),
        ]
        rows = (
            [each.element, str(each.installed), _("yes") if each.is_detector else _("no")] for each in counts
        )
        yield from numbered_table(columns, rows)


def installations(result: Assessment) -> Iterator[Block]:
    if len(result.installations) < 2:
        return
    yield Heading(_("Installations that share the test"), 2)
    log = result.log
    columns = [
        Column(_("Installation")),
        Column(_("Start")),
        Column(_("End")),
        Column(_("Operating time (h)"), "right"),
        Column(_("Failures"), "right"),
        Column(_("Entered")),
    ]
    rows = [
        [
            run.name,
            format_time(installation.start, log.zone),
            format_time(None if run.in_test else installation.end, log.zone),
            format_number(run.operating_hours, 1),
            str(run.failures),
            entered(log.entries.get(run.id, log.settings_entry).revisions[0], log),
        ]
        for run in result.installations
        for installation in [log.installations[run.id]]
    ]
    yield from numbered_table(columns, rows)


def time_account(result: Assessment, spent: TimeSpent) -> Iterator[Block]:
    log = result.log
    yield Heading(_("Where the time went"), 2)
    yield Fields(
        [
            (_("How operating time is counted"), _(_CLOCKS[log.settings.clock])),
            (_("Time elapsed"), format_hours(spent.elapsed)),
            (_("Less pauses"), format_hours(spent.pauses)),
            (_("Less outages"), format_hours(spent.outages)),
            (_("Operating time"), format_hours(spent.operating)),
        ]
    )
    if spent.largest:
        words = Describer(result)
        columns = [Column(_("Largest deductions")), Column(_("Hours"), "right"), Column(_("Entered"))]
        rows = (
            [words.subject(gap.entry, ", "), format_number(gap.hours, 1), entered(gap.entered.revision, log)]
            for gap in spent.largest
        )
        yield from numbered_table(columns, rows)
    if len(result.installations) > 1:
        yield Paragraph(_("The hours of all installations are added together."), "note")


def pauses(result: Assessment) -> Iterator[Block]:
    log = result.log
    if not (begun := log.until(Pause, result.at)):
        return
    yield Heading(_("Pauses (not counted as operating time)"), 2)
    columns = [
        Column(_("Pause start")),
        Column(_("Pause end")),
        *installation_column(log),
        Column(_("Note")),
        Column(_("Entered")),
    ]
    rows = [
        [
            format_time(pause.start, log.zone),
            format_time(pause.end, log.zone) if pause.end and pause.end <= result.at else _("not ended"),
            *installation_cell(pause.installation, log),
            pause.note,
            entered(entry.revisions[0], log),
        ]
        for entry in begun
        for pause in [entry.record]
    ]
    yield from numbered_table(columns, rows)
