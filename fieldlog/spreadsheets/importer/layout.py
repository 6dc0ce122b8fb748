"""Decides which kind of record a table lists, and checks that its columns are enough to read it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.importer.columns import (
    Columns,
    NoTable,
    assign,
    listed_columns,
    mapped_columns,
    shape_of,
    unknown_field,
)
from fieldlog.spreadsheets.importer.headers import SheetTable
from fieldlog.spreadsheets.importer.likely_columns import likely_mapping, usual_stages
from fieldlog.spreadsheets.kinds import (
    ALL_FIELDS,
    DEVICES,
    FAILURES,
    FALSE_ALARMS,
    HOURS_FIELDS,
    KINDS,
    SPARES,
    WORKS,
    Kind,
)
from fieldlog.spreadsheets.options import Options, Unsettled
from fieldlog.spreadsheets.sheets import Cell, cell_at
from fieldlog.spreadsheets.words import kind_named_in, meaning, unit_among_words, unit_of

_LIKELY_CHOICES = {"kind": "maintenance", "movement": "withdrawal"}


@dataclass(frozen=True, slots=True)
class Layout:
    table: SheetTable
    kind: Kind
    # Several columns are a date and a time of day, or texts to be joined.
    columns: Mapping[str, list[int]]
    units: Mapping[str, float]  # in hours
    # By row number: the outages that another table gives for these failures, as the act's annex does.
    outages: Mapping[str, Cell] | None = None

    @property
    def ignored(self) -> list[int]:
        used = {column for columns in self.columns.values() for column in columns}
        table = self.table
        return [i for i, name in enumerate(table.names) if i not in used and (name or table.sample(i))]

    @property
    def hours_field(self) -> str | None:
        return next((name for name in HOURS_FIELDS if name in self.columns), None)

    @property
    def anchors(self) -> list[int]:
        """The columns that give a row its time or its operating hours."""
        return [
            column for name in (*self.kind.anchors, *HOURS_FIELDS) for column in self.columns.get(name, ())
        ]

    def looks(self, index: int) -> list[str]:
        """Returns `hidden_rows` if this row is hidden, and `struck_rows` if its time or hours are struck out."""
        sheet = self.table.sheet
        line = sheet.lines[index]
        struck = sheet.struck.get(line, ())
        timed = (
            [column for column in self.anchors if cell_at(sheet.rows[index], column) != ""] if struck else []
        )
        is_struck = bool(struck) and all(column in struck for column in timed)
        return ["hidden_rows"] * (line in sheet.hidden_lines) + ["struck_rows"] * is_struck

    def label(self, field: str) -> str:
        return " + ".join(self.table.label(column) for column in self.columns.get(field, ()))


def lay_out(table: SheetTable, options: Options) -> Layout:
    kind = choose_kind(table, options)
    columns = assign(table, kind, options)
    _check(table, kind, columns, options)
    units = {
        name: _unit(table, kind, name, columns[name][0], options)
        for name in columns
        if kind.specs[name].type == "hours"
    }
    return Layout(table, kind, dict(sorted(columns.items(), key=lambda item: item[1])), units)


def choose_kind(table: SheetTable, options: Options) -> Kind:
    if options.kind:
        return KINDS[options.kind]
    mapped = {field for field, found in mapped_columns(table, options).items() if field and found}
    mapped |= options.defaults.keys() & {"kind", "movement"}

    def merit(kind: Kind) -> tuple[int, int, int]:
        meanings = [found for name in table.names if (found := meaning(name, kind))]
        fields = {found.field for found in meanings} | mapped
        telling = {found.field for found in meanings if found.telling} | (mapped & kind.specs.keys())
        # A works table has an arrival too, but nothing else that a failure has.
        if kind is FAILURES and not fields & {"", *kind.anchors, *HOURS_FIELDS}:
            telling.discard("arrived")
        own = telling - {"note", "installation", "name"}
        if kind is SPARES and "movement" not in fields and _names_works(table):
            own = set()  # the spares that each work took
        # A time of failure outweighs columns for the work and the spares that it took.
        decisive = len(kind.specs) * bool(kind is FAILURES and own & set(kind.anchors))
        return len(mapped & kind.specs.keys()), len(own) + decisive, len(meanings)

    titled = next(filter(None, map(kind_named_in, (*reversed(table.titles[-3:]), table.sheet.name))), None)
    if _lists_false_alarms(table, titled, mapped):
        return FALSE_ALARMS
    if _lists_devices(table, titled, mapped):
        return DEVICES
    ranked = sorted(
        (kind for kind in KINDS.values() if kind not in (FALSE_ALARMS, DEVICES)), key=merit, reverse=True
    )
    best = merit(ranked[0])
    if not any(best):
        raise NoTable(_no_columns(table), "mapping", likely_mapping(table, FAILURES, {}))
    level = [kind for kind in ranked if merit(kind)[:2] == best[:2]]
    if len(level) == 1:
        return level[0]
    for text in (*reversed(table.titles[-1:] * table.is_lower), table.sheet.name, *reversed(table.titles)):
        if (named := kind_named_in(text)) in level:
            return named
    is_ledger = any(re.match(vocabulary.STOCK, name.lower()) for name in table.names)
    if (
        FAILURES in level
        and (("element" in assign(table, FAILURES, options) and not is_ledger) or best[1])
        and merit(FAILURES) == best
    ):
        return FAILURES
    message = _("The columns do not tell what the table lists: {columns}.").format(
        columns=listed_columns(table)
    )
    likely = None if is_ledger else level[0].name
    raise (NoTable if best[2] < 2 else Unsettled)(message, "kind", likely)


def _lists_false_alarms(table: SheetTable, titled: Kind | None, mapped: set[str]) -> bool:
    """False alarms have the columns of failures, so only a header or a title can say that a table lists them."""
    if not mapped <= FALSE_ALARMS.specs.keys():
        return False
    for name in table.names:
        if (found := meaning(name, FAILURES)) and found.telling and found.field in FAILURES.anchors:
            return False
    # A table of failures may have a yes-or-no column "False alarm".
    return titled is FALSE_ALARMS or any(
        found.field == "time"
        and found.telling
        and (not table.body or shape_of(table, column) in ("dates", "moments"))
        for column, name in enumerate(table.names)
        if (found := meaning(name, FALSE_ALARMS))
    )


def _lists_devices(table: SheetTable, titled: Kind | None, mapped: set[str]) -> bool:
    """Device counts are the only table with no time."""
    for name in table.names:
        if (found := meaning(name, FAILURES)) and (found.part or found.field in HOURS_FIELDS):
            return False
    counts = [found for name in table.names if (found := meaning(name, DEVICES)) and found.field == "count"]
    is_counted = "count" in mapped or any(found.telling or titled is DEVICES for found in counts)
    return is_counted and mapped <= DEVICES.specs.keys()


def _names_works(table: SheetTable) -> bool:
    return any(
        found.field == "kind" and found.telling for name in table.names if (found := meaning(name, WORKS))
    )


def _check(table: SheetTable, kind: Kind, columns: Columns, options: Options) -> None:
    for field in (*options.defaults, *options.units):
        if field not in ALL_FIELDS:
            raise unknown_field(field, kind)
    given = columns.keys() | options.defaults.keys()
    if not columns.keys() & {*kind.anchors, *HOURS_FIELDS}:
        needed = " / ".join(map(kind.named, (*kind.anchors, *(HOURS_FIELDS if kind is FAILURES else ()))))
        error = NoTable if len(columns) < 3 else Unsettled
        raise error(_missing(table, kind, needed), "mapping", likely_mapping(table, kind, columns))
    for name, spec in kind.specs.items():
        if spec.required and name not in given:
            message = _missing(table, kind, kind.named(name))
            if spec.type == "choice":
                raise Unsettled(message, "defaults", {name: _LIKELY_CHOICES.get(name, "")})
            raise Unsettled(message, "mapping", likely_mapping(table, kind, columns))
    for name, found in columns.items():
        spec = kind.specs[name]
        is_pair = len(found) == 2 and spec.type == "time"
        if is_pair:
            # The date goes first, whichever way round the columns stand.
            found.sort(key=lambda column: shape_of(table, column) not in ("dates", "moments"))
            is_pair = shape_of(table, found[1]) not in ("dates", "moments")
        if len(found) > 1 and not is_pair and spec.type not in ("text", "element"):
            raise _rival_columns(table, kind, name, found)


def _rival_columns(table: SheetTable, kind: Kind, field: str, found: list[int]) -> Unsettled:
    labels = ", ".join(f"“{table.label(column)}” (#{column + 1})" for column in found)
    pairs = [
        f"{left + 1}+{right + 1}"
        for left, right in zip(found[::2], found[1::2], strict=False)
        if {shape_of(table, left), shape_of(table, right)} in ({"dates", "clocks"}, {"empty"})
    ]
    if kind.specs[field].type != "time" or len(pairs) * 2 != len(found):
        message = _("Several columns could be {field}: {columns}.")
        fullest = max(found, key=lambda column: len(table.sample(column)))
        likely = ((field, table.reference(fullest)),)
        return Unsettled(message.format(field=kind.named(field), columns=labels), "mapping", likely)
    # A paper journal's date and time for each event. Their order suggests the events, but does not prove them.
    message = _("The headers do not say which event each date and time is for: {columns}.")
    return Unsettled(
        message.format(columns=labels),
        "mapping",
        tuple(zip(usual_stages(kind, len(pairs)), pairs, strict=False)),
    )


def _unit(table: SheetTable, kind: Kind, field: str, column: int, options: Options) -> float:
    header = table.names[column]
    if field in options.units:
        if unit := unit_of(options.units[field]):
            return unit
        message = _("“{text}” is not a unit. Use s, min, h, d or kh.")
        raise Unsettled(message.format(text=options.units[field]), "units")
    found = meaning(header, kind)
    if (
        found
        and found.remark
        and ":" not in found.remark
        and not re.fullmatch(r"mt+[a-z]|\W*\d*", found.remark)
    ):
        message = _("The unit of the column “{name}” ({field}) is not known.")
        raise Unsettled(message.format(name=header, field=kind.named(field)), "units")
    named = unit_of(header) or unit_among_words(header)
    if not named and (title := next(filter(_other_unit, table.titles), None)):
        message = _("The column “{name}” ({field}) names no unit, and the title says “{title}”.")
        raise Unsettled(
            message.format(name=header, field=kind.named(field), title=title[:200]),
            "units",
            {field: _other_unit(title)},
        )
    return named or 1.0


def _other_unit(title: str) -> str:
    """Returns the unit of a title such as "Downtime in minutes", unless it is hours."""
    words = re.findall(r"\b(?:in|в|у) (\w{3,})", title.lower())
    return next((word for word in words if unit_of(word) not in (None, 1.0)), "")


def _missing(table: SheetTable, kind: Kind, field: str) -> str:
    message = _("No column gives {field}. The columns are: {columns}.")
    return f"{_(kind.label)}: {message.format(field=field, columns=listed_columns(table))}"


def _no_columns(table: SheetTable) -> str:
    message = _("No header is known. Line {line} has: {columns}. Failures need one of: {fields}.")
    fields = ", ".join(map(FAILURES.named, (*FAILURES.anchors, *HOURS_FIELDS)))
    return message.format(line=table.header_line or 1, columns=listed_columns(table), fields=fields)
