"""From the rows of a panel's export to its signals, with every row accounted for."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from itertools import pairwise
from operator import itemgetter
from pathlib import Path
from statistics import median
from typing import NamedTuple

from engine.episodes import pair
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.panel.columns import ADDRESS
from fieldlog.panel.episodes import reads_of, seconds_of
from fieldlog.panel.signals import Said, Signal, engine_events
from fieldlog.panel.vocabulary import BUILT_IN, Vocabulary, Wording, built_in, detect, look_up, vocabulary_of
from fieldlog.panel_input import clocks
from fieldlog.panel_input.layout import ExportLayout, lay_out
from fieldlog.panel_input.own_vocabulary import OwnEntries, kept_entries, overriding, read_entries
from fieldlog.records.base import MAX_NAME
from fieldlog.records.log import Log
from fieldlog.records.panel import GapCause
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets.cells.dates import settle_order
from fieldlog.spreadsheets.importer.filters import row_filter
from fieldlog.spreadsheets.importer.zones import stated_zone
from fieldlog.spreadsheets.options import TICK_ROWS, Options, Progress, Unsettled, no_progress
from fieldlog.spreadsheets.readers.sources import file_name
from fieldlog.spreadsheets.sheets import DATED, TOO_MANY_CELLS, Row, Source, cell_at, cell_text
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.text.zones import parse_zone

_ACTIONS = {"fault": "raise", "restore": "clear", "panel-normal": "clear-panel", "fire": "fire"}
# If a log has at least 10 periodic tests, a silence of over 48 h that misses 3 of them is a gap.
_LEAST_TESTS, _MISSED_TESTS, _SHORTEST_SILENCE = 10, 3, 48 * 3600
_EXAMPLES = 5


class BadRow(NamedTuple):
    line: int
    value: str
    message: str


@dataclass(slots=True)
class Export:
    """What one file holds."""

    source: Source
    layouts: list[ExportLayout]
    other_sheets: list[str]
    vocabularies: list[str] = field(default_factory=list)
    own_entries: OwnEntries = field(default_factory=dict)  # of the files that were given with it
    stated_zone: str = ""  # if the file names another zone than the test's
    signals: list[Signal] = field(default_factory=list)  # in order of time
    times: list[int] = field(default_factory=list)  # of all its rows that have one, in order
    gaps: list[tuple[int, int, GapCause]] = field(default_factory=list)
    # The lines of the rows by what became of them. Each row under the header is in exactly one list.
    fates: dict[str, list[int]] = field(default_factory=dict)
    remarks: dict[str, list[int]] = field(default_factory=dict)  # lines, by `RowTime.remark`
    unknown: Counter[str] = field(default_factory=Counter)
    bad: list[BadRow] = field(default_factory=list)
    panels: Counter[str] = field(default_factory=Counter)  # rows by account, where the file is a station's

    @property
    def rows(self) -> int:
        return sum(map(len, self.fates.values()))

    @property
    def accounts(self) -> list[str]:
        """The accounts or panels that its rows name, the busiest first."""
        return [name for name, _count in self.panels.most_common() if name]

    def count(self, *fates: str) -> int:
        return sum(len(self.fates.get(fate, ())) for fate in fates)

    def note(self, fate: str, line: int) -> None:
        self.fates.setdefault(fate, []).append(line)


class _RowMeaning(NamedTuple):
    fate: str  # a vocabulary's meaning, or `unknown`
    sayings: tuple[Said, ...]
    text: str
    panel: str


class _Timed(NamedTuple):
    time: int
    line: int
    meant: _RowMeaning


def read_export(
    source: Source,
    options: Options,
    log: Log,
    vocabularies: Sequence[str] = (),
    progress: Progress = no_progress,
    installation: str | None = None,
) -> Export:
    """Returns what the file holds, bad rows included.

    `vocabularies` are built-in names or users' files. The files given with the installation's earlier reads apply too.
    """
    export = Export(source, *lay_out(source, options))
    kept = [_chosen_rows(layout, options, export) for layout in export.layouts]
    if not any(kept):
        if export.count("filtered"):
            raise Unsettled(_("The filter leaves no row."), "filters")
        raise UserError(_("{file} has a header and no events.").format(file=source.file_name))
    wordings = Counter[Wording]()
    for layout, rows in zip(export.layouts, kept, strict=True):
        cells = _cells_getter(layout, "qualifier", "code", "event")
        samples = {cells(row): row for _line, row in rows}
        for key, count in Counter(cells(row) for _line, row in rows).items():
            wordings[_wording(layout, samples[key])] += count
    earlier = kept_entries(reads_of(log), installation or FIRST_INSTALLATION)
    known = _vocabularies(vocabularies, earlier, wordings, export)
    timed: list[_Timed] = []
    for layout, rows in zip(export.layouts, kept, strict=True):
        timed += _in_order(
            _read_rows(layout, rows, known, options, log, export, progress), options, log, export
        )
    timed.sort(key=itemgetter(0))
    _assign_fates(timed, export)
    return export


def _chosen_rows(layout: ExportLayout, options: Options, export: Export) -> list[tuple[int, Row]]:
    """Returns the line and cells of each row that `--where` keeps."""
    is_kept = row_filter(layout.table, options.filters, layout.columns)
    lines, chosen = layout.table.sheet.lines, []
    for index, row in layout.table.rows():
        if is_kept(row):
            chosen.append((lines[index], row))
        else:
            export.note("filtered", lines[index])
    return chosen


def _zone(layout: ExportLayout, options: Options, log: Log, export: Export) -> tzinfo:
    """Returns the zone that the user gave, or else the one that the file states, or else the test's."""
    if options.zone:
        return parse_zone(options.zone)
    if stated := stated_zone(layout.table, [layout.label("time")], log.zone):
        export.stated_zone = str(stated)
    return stated or log.zone


def _vocabularies(
    given: Sequence[str], kept: OwnEntries, wordings: Counter[Wording], export: Export
) -> list[Vocabulary]:
    """Returns the user's files, given now or kept, and then the built-in vocabularies that were named or are detected."""
    paths = [Path(name) for name in given if name not in BUILT_IN]
    for path in paths:
        if not os.path.isfile(path):  # noqa: PTH113
            message = _("“{name}” is neither a file nor a built-in vocabulary. Those are: {names}.")
            raise UserError(message.format(name=path, names=", ".join(BUILT_IN)))
    export.own_entries = {file_name(path): read_entries(path) for path in paths}
    own = overriding(export.own_entries, kept)
    names = [name for name in given if name in BUILT_IN] or detect(wordings)
    export.vocabularies = [*own, *names]
    known = [*map(vocabulary_of, own.values()), *map(built_in, names)]
    if not any(look_up(wording, known) for wording in wordings):
        common = (f"“{_shown(wording)[:60]}” × {count}" for wording, count in wordings.most_common(_EXAMPLES))
        message = _(
            "No event in {file} is known. The commonest are: {events}. Name the right column with "
            "--map event=COLUMN, or say what they mean in a file for --vocabulary."
        )
        raise UserError(message.format(file=export.source.file_name, events=", ".join(common)))
    return known


def _read_rows(
    layout: ExportLayout,
    rows: list[tuple[int, Row]],
    known: list[Vocabulary],
    options: Options,
    log: Log,
    export: Export,
    progress: Progress,
) -> Iterator[tuple[clocks.RowTime, int, _RowMeaning]]:
    """Returns each row that is an event and has a time. The others are noted in `export`."""
    columns, width = layout.columns, len(layout.table.names)
    # Rows that are filtered out still tell how the file writes dates.
    dated = [columns[name][0] for name in ("time", "received") if name in columns]
    order = settle_order(layout.table.texts(dated), options.date_order)
    zone = _zone(layout, options, log, export)
    clock = clocks.Clocks(columns["time"], columns.get("received", ()), zone, order)
    cells = _cells_getter(layout, *(columns.keys() - {"time", "received"}))
    panels = (cell_at(row, column) for column in columns.get("panel", ()) for _line, row in rows)
    is_one_panel = len(set(panels) - {"", *layout.table.names}) <= 1
    meanings: dict[object, _RowMeaning] = {}
    for count, (line, row) in enumerate(rows):
        if not count % TICK_ROWS:
            progress(_("Reading rows"), count, len(rows))
        key = cells(row)
        meant = meanings.get(key) or meanings.setdefault(key, _meaning(layout, row, known, is_one_panel))
        try:
            if len(row) > width and not layout.table.sheet.name and any(row[width:]):
                raise UserError(_(TOO_MANY_CELLS))
            time = clock.time(row)
        except UserError as error:
            value = _text(row, columns["time"])
            is_event = meant.fate != "unknown" or (meant.text and DATED.search(value))
            if is_event:
                export.bad.append(BadRow(line, value[:80], getattr(error, "question", str(error))))
            export.note("bad" if is_event else "other", line)
        else:
            if meant.text:
                yield time, line, meant
            else:
                export.note("other", line)


def _in_order(
    read: Iterator[tuple[clocks.RowTime, int, _RowMeaning]], options: Options, log: Log, export: Export
) -> Iterator[_Timed]:
    """Returns the rows of one sheet as they happened, without those whose clock was wrong."""
    rows = list(read)
    if clocks.is_newest_first([row[0] for row in rows]):
        rows.reverse()
    instants = clocks.resolve_repeated([row[0] for row in rows], options.repeated_time)
    earliest = clocks.earliest_believable(instants, seconds_of(log.settings.start))
    now = seconds_of(times.utc_now())
    before, is_unset = None, False
    for instant, (time, line, meant) in zip(instants, rows, strict=True):
        if not earliest <= instant <= now:
            export.note("future" if instant > now else "unset-clock", line)
            is_unset = is_unset or instant < earliest
            continue
        if remark := time.remark or (
            "repeated" if time.first != time.second and not options.repeated_time else ""
        ):
            export.remarks.setdefault(remark, []).append(line)
        if is_unset and before is not None and before < instant:
            export.gaps.append((before, instant, "clock"))
        before, is_unset = instant, False
        yield _Timed(instant, line, meant)


def _assign_fates(timed: list[_Timed], export: Export) -> None:
    """Fills in the export's signals and gaps, and notes what became of each row that has a time."""
    faulty: list[Signal] = []
    owners: list[int] = []  # for each of those, the index of its row
    for index, (time, line, meant) in enumerate(timed):
        export.panels[meant.panel] += 1
        export.signals += ((time, said) for said in meant.sayings)
        if meant.fate in ("fault", "restore", "panel-normal"):
            for said in meant.sayings:
                if said.action != "fire":
                    faulty.append((time, said))
                    owners.append(index)
            continue
        export.note(meant.fate, line)
        if meant.fate == "unknown":
            export.unknown[meant.text] += 1
        elif meant.fate == "log-lost":
            export.gaps.append((timed[max(0, index - 1)].time, time, "lost"))
        elif meant.fate == "clock-set":
            export.gaps.append((time, time, "clock"))
    paired = pair(engine_events(faulty))
    # A row can hold several signals. Later fates here win: one that ends a fault and is also a stray is a clear.
    fates = {
        owners[number]: "ignore" if fate == "stray" and faulty[number][1].action == "clear-panel" else fate
        for fate, numbers in (
            ("stray", paired.strays),
            ("repeat", paired.repeats),
            ("clear", paired.clears),
            ("raise", [fault.raised_by for fault in paired.faults]),
        )
        for number in numbers
    }
    for index, fate in fates.items():
        export.note(fate, timed[index].line)
    export.times = [row.time for row in timed]
    export.gaps += _silences(export.times, sorted({row.time for row in timed if row.meant.fate == "test"}))


def _silences(instants: list[int], tests: list[int]) -> Iterator[tuple[int, int, GapCause]]:
    if len(tests) >= _LEAST_TESTS:
        usual = median(later - earlier for earlier, later in pairwise(tests))
        longest = max((_MISSED_TESTS + 0.5) * usual, _SHORTEST_SILENCE)
        # Tests that come in one burst are a walk test, and say nothing of the rest of the period.
        if usual * len(tests) > (instants[-1] - instants[0]) / 4:
            steps = pairwise(instants)
            yield from ((earlier, later, "silence") for earlier, later in steps if later - earlier > longest)


def _meaning(layout: ExportLayout, row: Row, known: list[Vocabulary], is_one_panel: bool) -> _RowMeaning:
    def text(name: str) -> str:
        return _text(row, layout.columns.get(name, ()))[:MAX_NAME]

    wording, detail, panel = _wording(layout, row), text("detail"), text("panel")
    shown, terms = _shown(wording)[:MAX_NAME], look_up(wording, known)
    address = [text(name) for name in ADDRESS if name in layout.columns]
    device = "/".join(address).rstrip("/")
    # Where it is the only part of the address, as Rubezh's "Объект" is, it names the device.
    panel = panel if len(address) > 1 else ""
    label = "/".join(address[1:]).rstrip("/") if panel and is_one_panel and "device" in layout.columns else ""
    sayings = tuple(
        Said(
            device,
            _ACTIONS[term.meaning],  # type: ignore[arg-type]
            term.kind_for(detail),
            panel,
            ": ".join(filter(None, (shown, detail))),
            text("place"),
            label,
        )
        for term in terms
        if term.meaning in _ACTIONS
    )
    fate = next(
        (term.meaning for term in terms if term.meaning in _ACTIONS), terms[0].meaning if terms else "unknown"
    )
    return _RowMeaning(fate, sayings, shown, panel)


def _wording(layout: ExportLayout, row: Row) -> Wording:
    qualifier, code, event = (
        _text(row, layout.columns.get(name, ())) for name in ("qualifier", "code", "event")
    )
    return Wording(qualifier + code, event)


def _shown(wording: Wording) -> str:
    return " ".join(filter(None, wording))


def _text(row: Row, columns: Sequence[int]) -> str:
    return one_line(" ".join(filter(None, (cell_text(cell_at(row, column)) for column in columns))))


def _cells_getter(layout: ExportLayout, *fields: str) -> Callable[[Row], object]:
    """Returns a quick function whose result is equal for rows that agree in these fields."""
    columns = [column for name in fields for column in layout.columns.get(name, ())]
    get, last = itemgetter(*columns), max(columns)
    return lambda row: get(row if len(row) > last else [*row, *[""] * last])
