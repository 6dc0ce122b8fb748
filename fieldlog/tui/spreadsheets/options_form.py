"""The wizard's form for everything but the mapping of columns."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Log
from fieldlog.records.logged import MOVEMENTS, WORK_KINDS
from fieldlog.spreadsheets.importer.report import SEPARATOR_LABELS
from fieldlog.spreadsheets.kinds import HOURS_FIELDS, KINDS, SPARES, WORKS
from fieldlog.spreadsheets.options import ALL_SHEETS, DATE_ORDERS, SEPARATORS, Filter, Options
from fieldlog.spreadsheets.readers.decoding import CODE_PAGES
from fieldlog.spreadsheets.settings_sheet import is_settings_sheet
from fieldlog.spreadsheets.sheets import cell_text
from fieldlog.text.zones import parse_zone
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, among
from fieldlog.tui.spreadsheets.survey import FileSurvey

_AS_CHOSEN = (
    "kind",
    "encoding",
    "date_order",
    "decimal",
    "zone",
    "repeated_time",
    "on_conflict",
    "header_row",
    "hidden_rows",
    "struck_rows",
    "hours_of",
)
_DEFAULT = "default_"


def options_form(options: Options, survey: FileSurvey, log: Log) -> Form[Options]:
    items = list(_items(options, survey, log))
    names = [item.spec.name for item in items]
    focus = next((name for name in names if name.startswith(survey.asked.removesuffix("s"))), "")
    # Enter applies the answer to the question that was asked.
    items = (
        [replace(item, extra=item.spec.name != focus) for item in items] if survey.asked and focus else items
    )
    note = getattr(survey.error, "question", "")
    return Form(
        _("How to read the file"),
        items,
        lambda values: _chosen(options, values),
        focus=focus,
        note=note,
        verb=N_("Apply"),
    )


def _items(options: Options, survey: FileSurvey, log: Log) -> Iterator[Item]:
    automatic, ask = _("work it out"), _("ask")

    def choice(
        name: str, label: str, choices: Mapping[str, str], text: str | None, blank: str = automatic
    ) -> Item:
        return Item(FieldSpec(name, label, "choice", choices=choices), text or "", blank=blank)

    source = survey.source
    yield choice(
        "kind", N_("The table lists"), {name: kind.label for name, kind in KINDS.items()}, options.kind
    )
    if source is None or source.encoding:
        encodings = {name: name for name in ("utf-8", *CODE_PAGES, "utf-16")}
        yield choice("encoding", N_("Encoding"), encodings, options.encoding)
        separator = next((name for name, sign in SEPARATORS.items() if sign == options.separator), "")
        yield choice("separator", N_("Separator"), SEPARATOR_LABELS, separator)
    elif (
        len(sheets := [sheet.name for sheet in source.sheets if sheet.rows and not is_settings_sheet(sheet)])
        > 1
    ):
        choices = {**{name: name for name in sheets}, ALL_SHEETS: N_("all sheets")}
        yield choice("sheet", N_("Sheet"), choices, next(iter(options.sheets), ""))
    yield Item(
        FieldSpec("header_row", N_("Line of the header"), "count"),
        "" if options.header_row is None else str(options.header_row),
        hint=_("The line of the header; 0 if there is none."),
        blank=automatic,
    )
    yield choice("date_order", N_("Date order"), DATE_ORDERS, options.date_order)
    yield choice("decimal", N_("Decimal mark"), {"point": N_("point"), "comma": N_("comma")}, options.decimal)
    yield Item(FieldSpec("zone", N_("Time zone")), options.zone or "", blank=log.settings.zone)
    repeated = {"first": N_("before the clocks went back"), "second": N_("after the clocks went back")}
    yield choice("repeated_time", N_("A repeated hour is"), repeated, options.repeated_time, ask)
    conflicts = {
        "keep": N_("keep the record"),
        "replace": N_("replace its values"),
        "add": N_("add the row as another"),
    }
    yield choice("on_conflict", N_("If a record differs"), conflicts, options.on_conflict, ask)

    sheets_read = source.sheets if source else ()
    counted = {"read": N_("read them"), "skip": N_("leave them out")}
    if any(sheet.hidden_lines for sheet in sheets_read):
        yield choice("hidden_rows", N_("Hidden rows"), counted, options.hidden_rows, ask)
    if any(sheet.struck for sheet in sheets_read):
        yield choice("struck_rows", N_("Struck-out rows"), counted, options.struck_rows, ask)
    if len(log.installations) > 1 and any(view.field in HOURS_FIELDS for view in survey.columns):
        clocks = {"installation": N_("each installation's own"), "test": N_("the whole test's")}
        yield choice("hours_of", N_("The hours are"), clocks, options.hours_of)

    kinds = {view.kind for view in survey.columns}
    installations = {each.name: each.name for each in log.installations.values()}
    for name, label, values, wanted in (
        ("kind", N_("Kind, if not given"), WORK_KINDS, WORKS in kinds),
        ("movement", N_("Movement, if not given"), MOVEMENTS, SPARES in kinds),
        ("installation", N_("Installation, if not given"), installations, len(installations) > 1),
    ):
        if wanted:
            yield choice(_DEFAULT + name, label, values, options.defaults.get(name), "—")
    if SPARES in kinds:
        threshold = FieldSpec(_DEFAULT + "threshold", N_("Threshold, if not given"))
        yield Item(threshold, options.defaults.get("threshold", ""), blank="—")
    yield from _filter_items(options, survey)


def _filter_items(options: Options, survey: FileSurvey) -> Iterator[Item]:
    def filtering(texts: Mapping[str, str]) -> bool:
        return bool(texts["filter"])

    current = next(iter(options.filters), Filter("", ""))
    names = {name: name for view in survey.columns if (name := view.table.label(view.index))}
    values = dict.fromkeys(
        cell_text(cell) for view in survey.columns for cell in view.table.sample(view.index)
    )
    yield Item(
        FieldSpec("filter", N_("Only rows where"), "choice", choices=names),
        current.column,
        blank=_("all rows"),
    )
    tests = {"is": N_("is"), "not": N_("is not")}
    yield Item(
        FieldSpec("wanted", "", "choice", required=True, choices=tests),
        "is" if current.wanted else "not",
        shown=filtering,
    )
    yield Item(FieldSpec("value", N_("Value")), current.value, suggest=among(list(values)), shown=filtering)


def _chosen(options: Options, values: dict[str, Any]) -> Options:
    if (values["header_row"] or 0) < 0:
        raise InvalidInput.at("header_row", _("It must be at least {limit}.").format(limit=0))
    as_chosen: dict[str, Any] = {name: values.get(name) for name in _AS_CHOSEN}
    try:
        as_chosen["zone"] = parse_zone(values["zone"]).key if values["zone"] else None
    except UserError as error:
        raise InvalidInput.at("zone", str(error)) from None
    chosen = replace(
        options,
        **as_chosen,
        separator=SEPARATORS.get(values.get("separator") or ""),
        sheets=(values["sheet"],) if values.get("sheet") else options.sheets if "sheet" not in values else (),
        defaults={
            name.removeprefix(_DEFAULT): value
            for name, value in values.items()
            if name.startswith(_DEFAULT) and value
        },
        filters=(Filter(values["filter"], values["value"], values["wanted"] == "is"),)
        if values["filter"]
        else (),
    )
    # The mapping counts columns of one table of one kind.
    same_table = all(
        getattr(chosen, name) == getattr(options, name) for name in ("kind", "sheets", "separator")
    )
    return chosen if same_table else replace(chosen, mapping=(), units={})
