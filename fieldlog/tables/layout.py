"""Which kind a table is, and which of its columns hold which fields."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import timedelta

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.tables import vocabulary
from fieldlog.tables.dates import read_moment
from fieldlog.tables.headers import Table
from fieldlog.tables.kinds import ALL_FIELDS, DELAYS, FAILURES, HOURS_FIELDS, KINDS, Kind
from fieldlog.tables.options import Options, Unsettled
from fieldlog.tables.sheets import Cell, cell_at, cell_text
from fieldlog.tables.words import Meaning, kind_named_in, meaning, unit_of

Columns = dict[str, list[int]]


class NoTable(Unsettled):
    """Nothing here looks like a table of records. Among several sheets, such a one is passed over."""


@dataclass(frozen=True, slots=True)
class Layout:
    table: Table
    kind: Kind
    # Several columns are a date and a time of day, or texts to be joined.
    columns: Mapping[str, list[int]]
    units: Mapping[str, float]  # in hours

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
        """The columns that place a row."""
        return [
            column for name in (*self.kind.anchors, *HOURS_FIELDS) for column in self.columns.get(name, ())
        ]

    def label(self, field: str) -> str:
        return " + ".join(self.table.label(column) for column in self.columns.get(field, ()))


def lay_out(table: Table, options: Options) -> Layout:
    kind = choose_kind(table, options)
    columns = assign(table, kind, options)
    _check(table, kind, columns, options)
    units = {
        name: _unit(table, kind, name, columns[name][0], options)
        for name in columns
        if kind.specs[name].type == "hours"
    }
    return Layout(table, kind, dict(sorted(columns.items(), key=lambda item: item[1])), units)


def choose_kind(table: Table, options: Options) -> Kind:
    if options.kind:
        return KINDS[options.kind]
    mapped = {field for field, column in _mapped(table, options) if field and column is not None}
    mapped |= options.defaults.keys() & {"kind", "movement"}

    def merit(kind: Kind) -> tuple[int, int, int]:
        meanings = [found for name in table.names if (found := meaning(name, kind))]
        fields = {found.field for found in meanings} | mapped
        telling = {found.field for found in meanings if found.telling} | (mapped & kind.specs.keys())
        # A works table has an arrival too, but nothing else that a failure has.
        if kind is FAILURES and not fields & {"", *kind.anchors, *HOURS_FIELDS}:
            telling.discard("arrived")
        own = {name for name in telling if name not in ("note", "installation", "start", "end", "name")}
        pauses = kind.name in ("pauses", "installations") and bool(telling & {"start", "end"})
        return len(mapped & kind.specs.keys()), len(own) + pauses, len(meanings)

    ranked = sorted(KINDS.values(), key=merit, reverse=True)
    best = merit(ranked[0])
    if not any(best):
        raise NoTable(_no_columns(table), "mapping")
    level = [kind for kind in ranked if merit(kind)[:2] == best[:2]]
    if len(level) == 1:
        return level[0]
    for text in (table.sheet.name, *reversed(table.titles)):
        if (named := kind_named_in(text)) in level:
            return named
    if (
        FAILURES in level
        and ("element" in assign(table, FAILURES, options) or best[1])
        and merit(FAILURES) == best
    ):
        return FAILURES
    message = _("The columns do not tell what the table lists: {columns}.").format(columns=_listed(table))
    raise NoTable(message, "kind") if best[2] < 2 else Unsettled(message, "kind")


def assign(table: Table, kind: Kind, options: Options) -> Columns:
    """The user's mapping, and then whatever else the headers tell."""
    chosen: Columns = {}
    taken = set()
    for field, column in _mapped(table, options):
        if field and field not in kind.specs and column is not None:
            raise _unknown_field(field, kind)
        chosen.setdefault(field, []).extend([] if column is None or column in chosen[field] else [column])
        taken.add(column)
    meanings = {
        column: _by_content(table, kind, column, found)
        for column, name in enumerate(table.names)
        if column not in taken and (found := meaning(name, kind)) and found.field not in chosen.keys() - {""}
    }
    columns: Columns = {}
    for field in dict.fromkeys(found.field for found in meanings.values() if found.field):
        rivals = [column for column, found in meanings.items() if found.field == field]
        columns[field] = [column for column in rivals if meanings[column].telling] or rivals
    bare = {column: found.part for column, found in meanings.items() if not found.field}
    _place_bare_times(table, kind, columns, bare, chosen)
    columns |= chosen
    if kind is FAILURES:
        _drop_redundant(table, columns, chosen)
    return {field: found for field, found in columns.items() if field and found}


def shape_of(table: Table, column: int) -> str:
    """What most of a column's values are: `dates`, `moments` with a time of day, `clocks`, `other` or `empty`."""
    shapes = [_shape(cell) for cell in table.sample(column)]
    if "moments" in shapes:
        shapes = ["moments" if shape == "dates" else shape for shape in shapes]
    return max(sorted(set(shapes)), key=shapes.count, default="empty")


def _shape(cell: Cell) -> str:
    try:
        try:
            moment = read_moment(cell, "dmy")
        except Unsettled:
            moment = read_moment(cell, "mdy")
    except UserError:
        return "other"
    return "clocks" if not moment.day else "moments" if (moment.clock or timedelta(0)) else "dates"


def _mapped(table: Table, options: Options) -> Iterator[tuple[str, int | None]]:
    """Each pair may be written either way round. `Date+Time` names two columns."""
    for pair in options.mapping:
        ways = [(field, text) for field, text in (pair, pair[::-1]) if field in ALL_FIELDS or not field]
        if not ways:
            raise _unknown_field(pair[0], KINDS[options.kind or FAILURES.name])
        for field, text in ways:
            whole = table.find(text) if text else None
            found = (
                [whole]
                if whole is not None or not text
                else [table.find(part.strip()) for part in text.split("+")]
            )
            if not text or None not in found:
                yield from ((field, column) for column in found)
                break
        else:
            raise missing_column(table, ways[0][1], "mapping")


def missing_column(table: Table, name: str, option: str) -> NoTable:
    message = _("There is no column “{name}”. The columns are: {columns}.")
    return NoTable(message.format(name=name, columns=_listed(table)), option)


def _by_content(table: Table, kind: Kind, column: int, found: Meaning) -> Meaning:
    """“Время устранения” is when a repair ended in one log, and how long it took in another."""
    stage = DELAYS.get(found.field, found.field)
    if kind is not FAILURES or stage not in (*vocabulary.DELAY_OF, "occurred"):
        return found
    header, shape = table.names[column], shape_of(table, column)
    if stage == "occurred":
        is_hours = found.unit and not any(":" in cell_text(cell) for cell in table.sample(column))
        return found._replace(field="operating_hours") if is_hours else found
    others = (meaning(name, kind) for index, name in enumerate(table.names) if index != column)
    has_date = any(other and other.field == stage and other.part == "date" for other in others)
    is_timed = found.part == "time" or (found.field == "repair_hours" and not found.unit)
    if is_timed and (
        (shape in ("dates", "moments") and not found.unit) or (has_date and shape in ("clocks", "empty"))
    ):
        return found._replace(field=stage)
    delay = vocabulary.DELAY_OF[stage]
    # The time of restoration is, by the method's definition, the whole outage.
    delay = "downtime_hours" if re.search(vocabulary.RESTORATION, header.lower()) else delay
    if found.part == "time" and shape == "clocks" and (stage == "restored") != bool(found.unit):
        message = _("The column “{name}” could hold a time of day ({time}) or a duration ({duration}).")
        raise Unsettled(message.format(name=header, time=stage, duration=delay), "mapping")
    is_delay = found.unit or (
        found.part == "time" and stage == "restored" and shape == "other" and not has_date
    )
    return found._replace(field=delay) if found.part and is_delay else found


def _place_bare_times(
    table: Table, kind: Kind, columns: Columns, bare: dict[int, str], chosen: Columns
) -> None:
    """Gives each column headed just "Date" or "Time" to the event that lacks it."""
    times = [name for name, spec in kind.specs.items() if spec.type == "time"]
    shapes = {column: shape_of(table, column) for column in bare}

    def lone(name: str, shape: str) -> int | None:
        found = chosen.get(name) or columns.get(name, [])
        return found[0] if len(found) == 1 and shape_of(table, found[0]) == shape else None

    main: list[int] = []
    for column in bare:
        is_clock = shapes[column] == "clocks" or (
            bare[column] == "time" and shapes[column] in ("other", "empty")
        )
        before = next((name for name in times if lone(name, "dates") == column - 1), None)
        if is_clock and before:
            (chosen if before in chosen else columns)[before].append(column)
        else:
            main.append(column)
    first = times[0]
    if len(main) == 1 and shapes[main[0]] == "dates":
        for name in times[: len(kind.anchors)]:
            if lone(name, "clocks") is not None:
                (chosen if name in chosen else columns)[name].insert(0, main[0])
                return
        # A bare day beside an exact time of detection would move the failure back to midnight.
        if any(name in columns or name in chosen for name in kind.anchors):
            return
    if main and first not in columns and not chosen.keys() & {first, *kind.anchors, *HOURS_FIELDS}:
        columns[first] = main


def _drop_redundant(table: Table, columns: Columns, chosen: Columns) -> None:
    """A failure is placed by its time or by hours, and a stage by its time or by a delay, not by both."""
    filled = {name for name, found in columns.items() if any(map(table.sample, found))}
    ways = [FAILURES.anchors, *((name,) for name in HOURS_FIELDS)]
    asked = {name for name, found in chosen.items() if found}
    way = next((way for names in (asked, filled, columns) for way in ways if set(way) & set(names)), ways[0])
    dropped = {name for other in ways if other != way for name in other}
    if way != ways[0]:
        dropped |= {*DELAYS, "no_downtime"} | {
            name for name, spec in FAILURES.specs.items() if spec.type == "time"
        }
    # Where a stage has a time, a delay that leads to it is a derived column, in who knows what unit.
    dropped |= {
        name
        for name, stage in DELAYS.items()
        if stage in filled and name not in asked and _is_full(table, columns, stage, name)
    }
    for name in dropped:
        columns.pop(name, None)


def _is_full(table: Table, columns: Columns, stage: str, delay: str) -> bool:
    """Whether every row that has the delay has the stage's time too."""
    if delay not in columns:
        return True
    pairs = (
        (cell_at(row, columns[stage][0]), cell_at(row, columns[delay][0])) for _index, row in table.rows()
    )
    return all(time != "" or cell_text(hours) in ("", "0") for time, hours in pairs)


def _check(table: Table, kind: Kind, columns: Columns, options: Options) -> None:
    for field in (*options.defaults, *options.units):
        if field not in ALL_FIELDS:
            raise _unknown_field(field, kind)
    given = columns.keys() | options.defaults.keys()
    if not columns.keys() & {*kind.anchors, *HOURS_FIELDS}:
        needed = " / ".join((*kind.anchors, *(HOURS_FIELDS if kind is FAILURES else ())))
        error = NoTable if len(columns) < 3 else Unsettled
        raise error(_missing(table, needed), "mapping")
    for name, spec in kind.specs.items():
        if spec.required and name not in given:
            raise Unsettled(_missing(table, name), "defaults" if spec.type == "choice" else "mapping")
    for name, found in columns.items():
        spec = kind.specs[name]
        is_pair = len(found) == 2 and spec.type == "time"
        if is_pair:
            # The date goes first, whichever way round the columns stand.
            found.sort(key=lambda column: shape_of(table, column) not in ("dates", "moments"))
            is_pair = shape_of(table, found[1]) not in ("dates", "moments")
        if len(found) > 1 and not is_pair and spec.type not in ("text", "element"):
            message = _("Several columns could be {field}: {columns}.")
            labels = ", ".join(f"“{table.label(column)}” (#{column + 1})" for column in found)
            raise Unsettled(message.format(field=name, columns=labels), "mapping")
        header = table.label(found[-1])
        if spec.type == "time" and not options.zone and re.search(r"\b(utc|gmt|мск)\b", header.lower()):
            raise Unsettled(
                _("The column “{name}” names a time zone of its own.").format(name=header), "zone"
            )


def _unit(table: Table, kind: Kind, field: str, column: int, options: Options) -> float:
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
        raise Unsettled(message.format(name=header, field=field), "units")
    return unit_of(header) or 1.0


def _unknown_field(field: str, kind: Kind) -> UserError:
    message = _("“{field}” is not a field of this table. Its fields are: {fields}.")
    return UserError(message.format(field=field, fields=", ".join(kind.specs)))


def _missing(table: Table, field: str) -> str:
    return _("No column gives {field}. The columns are: {columns}.").format(
        field=field, columns=_listed(table)
    )


def _no_columns(table: Table) -> str:
    return _("No header is known. Line {line} has: {columns}.").format(
        line=table.header_line or 1, columns=_listed(table)
    )


def _listed(table: Table) -> str:
    return ", ".join(f"“{table.label(column)[:60]}”" for column in range(min(len(table.names), 60)))
