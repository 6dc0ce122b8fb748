"""The form that reads a panel's export, and the report that follows it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.panel.episodes import merge_hours
from fieldlog.panel.vocabulary import BUILT_IN
from fieldlog.panel_input import report
from fieldlog.panel_input.export_rows import read_export
from fieldlog.panel_input.storing import ReadRequest, ReadResult, store_export
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.fields import Scope
from fieldlog.records.log import Log
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets.options import DATE_ORDERS, Filter, Options, Unsettled, parse_filter, parse_pair
from fieldlog.spreadsheets.readers.sources import read_source
from fieldlog.text.numbers import format_exact
from fieldlog.tui.kit.dialogs import Reading, when_given
from fieldlog.tui.kit.file_dialogs import ReadForm
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, files, flag, typed_path

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".xml", ".htm", ".html")
_ACCOUNTS_OFFERED = 7
_NOTE = N_(
    "Give the event log that the panel's or station's program exports. Nothing in it counts until you decide."
)


def window_item(log: Log, *, extra: bool = False) -> Item:
    spec = FieldSpec("merge_hours", N_("Merge window, h"), "hours", required=True)
    hint = _("One device's faults that are no further apart are one episode. The act states it.")
    return Item(spec, format_exact(merge_hours(log)), hint=hint, extra=extra)


def ask_for_export(host: Host, log: Log, then: Callable[[Log], object], path: Path | None = None) -> None:
    """Reads the file that the user names, shows the report, and calls `then` with the test as it now is."""

    def read(path: Path, values: dict[str, Any]) -> ReadResult:
        try:
            return store(path, values)
        except Unsettled as error:
            field = error.option if error.option in form.rows else "file"
            raise InvalidInput.at(field, error.question if field != "file" else str(error)) from None

    def store(path: Path, values: dict[str, Any]) -> ReadResult:
        now, options = host.journal.load(log.id), _options(values)
        own = values["vocabulary"]
        vocabularies = [own if own in BUILT_IN else str(typed_path(own))] if own else []
        source, installation = read_source(path, options), values.get("installation") or FIRST_INSTALLATION
        export = read_export(source, options, now, vocabularies, installation=installation)
        if len(accounts := export.accounts) > 1 and not options.filters:
            choices = {f"={name}": name for name in accounts[:_ACCOUNTS_OFFERED]} | {"all": _("All of them")}
            text = _(
                "The file holds {count} accounts. For one that is not listed, go back and fill in “Only rows with”."
            )
            chosen = form.ask("account", _("Which is this site?"), text.format(count=len(accounts)), choices)
            if chosen != "all":
                options = replace(options, filters=(Filter("panel", chosen.removeprefix("=")),))
                export = read_export(source, options, now, vocabularies, installation=installation)
        request = ReadRequest(
            hours=values["merge_hours"],
            installation=installation,
            first=values["first"],
            last=values["last"],
            skip_bad_rows=values["skip_bad_rows"] == "yes",
        )
        return store_export(host.journal, now, export, request)

    def done(result: ReadResult) -> None:
        host.saved()
        parts = (
            (*report.summary(result.log), *report.outcome(result)),
            report.warnings(result),
            report.understood(result),
        )
        text = "\n\n".join(filter(None, map("\n".join, parts)))
        host.push_screen(Reading(_("The export is read"), text), when_closed)

    def when_closed(_nothing: None) -> None:
        then(host.journal.load(log.id))

    form = ReadForm(
        _("Read a panel log"),
        read,
        suffixes=_SUFFIXES,
        suggested=str(path or ""),
        more=_items(log),
        note=_(_NOTE),
        scope=Scope.of(log),
        verb=N_("Read"),
    )
    host.push_screen(form, when_given(done))


def _items(log: Log) -> list[Item]:
    def extra(name: str, label: str, blank: str, hint: str = "", **spec: Any) -> Item:
        return Item(FieldSpec(name, label, **spec), blank=blank, hint=hint, extra=True)

    found = _("found from the file")
    installation = FieldSpec("installation", N_("Installation"), "installation", required=True)
    return [
        *([Item(installation, FIRST_INSTALLATION)] if len(log.installations) > 1 else []),
        extra(
            "filters",
            N_("Only rows with"),
            _("all rows"),
            _("COLUMN=VALUE, such as AccountNumber=1234. Separate several with ;"),
        ),
        window_item(log, extra=True),
        Item(
            FieldSpec("vocabulary", N_("Vocabulary")),
            blank=found,
            hint=_("A file of your own with the columns event, meaning and kind. The test keeps it."),
            suggest=files(*_SUFFIXES),
            extra=True,
        ),
        extra(
            "mapping", N_("Columns"), found, _("FIELD=COLUMN, such as time=1; device=Point; event=Message")
        ),
        extra("first", N_("Exported from"), _("its first row"), type="time"),
        extra("last", N_("Exported to"), _("its last row"), type="time"),
        extra("zone", N_("Time zone"), _("the test's")),
        extra("date_order", N_("Order of dates"), found, type="choice", choices=DATE_ORDERS),
        extra("encoding", N_("Encoding"), found, _("Such as cp1251, cp866, koi8-r or cp1252.")),
        extra("sheets", N_("Sheet"), found),
        Item(flag("skip_bad_rows", N_("Leave out bad rows")), "no", extra=True),
    ]


def _options(values: dict[str, Any]) -> Options:
    def parts(name: str) -> list[str]:
        return [part for part in values[name].split(";") if part.strip()]

    return Options(
        sheets=(values["sheets"],) if values["sheets"] else (),
        encoding=values["encoding"] or None,
        mapping=tuple(parse_pair(part, "mapping") for part in parts("mapping")),
        filters=tuple(map(parse_filter, parts("filters"))),
        date_order=values["date_order"],
        zone=values["zone"] or None,
    )
