"""The tabs that list records."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry
from fieldlog.records.logged import MOVEMENTS, WORK_KINDS, Failure, Movement, Pause, Work
from fieldlog.records.settings import Installation
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_number
from fieldlog.text.times import format_time
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.kit.page import Pane
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column, Rows
from fieldlog.tui.log import record_forms
from fieldlog.tui.log.record_names import device
from fieldlog.verdict.measurement import FailurePoint, Spare
from fieldlog.views.records import describe, spares_taken
from fieldlog.views.sentences import spare_state


class RecordRow(NamedTuple):
    entry: Entry[Any]
    derived: Any  # what the assessment worked out for it; None if it is voided or still in the future


class RecordsPane(Pane):
    """Newest first, voided records included."""

    DEFAULT_CSS = "RecordsPane #about { height: auto; max-height: 40%; padding: 0 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        key("delete", "void", N_("Void")),
        key("delete", "put_back", N_("Put back")),
    ]
    KINDS: ClassVar[tuple[type[Record], ...]]  # the kinds of record that it lists
    TITLE: ClassVar[str]  # marked with N_
    result: Assessment

    def __init__(self, columns: Sequence[Column[RecordRow]], empty: str) -> None:
        super().__init__()
        self.table = SearchTable(
            columns,
            identity=lambda row: row.entry.id,
            empty=empty,
            searched=lambda row: self._described(row.entry),
        )

    @property
    def selected(self) -> Entry[Record] | None:
        return row.entry if (row := self.table.current) else None

    def entries(self) -> list[Entry[Any]]:
        """Returns the records of this tab's kinds, oldest first."""
        log = self.result.log
        entries = [entry for kind in self.KINDS for entry in log.of(kind, voided=True)]
        return sorted(entries, key=lambda entry: entry.record.when or log.settings.start)

    def rows(self) -> list[RecordRow]:
        return [RecordRow(entry, None) for entry in self.entries()]

    def follow(self, record_id: str) -> None:
        self.table.select(record_id)

    def compose(self) -> ComposeResult:
        yield Frame(_(self.TITLE), self.table)
        yield Frame(_("Selected record"), Words(" ", id="record"), id="about")

    def menu_entries(self) -> list[MenuEntry]:
        return [MenuEntry(_("History of the selected record"), self._show_history)] if self.selected else []

    def show(self, result: Assessment) -> None:
        self.result, self._scope = result, Scope.of(result.log)
        self._taken = spares_taken(result.log)
        self.table.show(self.rows()[::-1])

    def time(self, row: RecordRow) -> str:
        return format_time(row.entry.record.when, self._scope.zone)

    def on_rows_moved(self) -> None:
        self.refresh_bindings()
        self.query_one("#record", Words).show(
            one_line(self._described(self.selected))
            if self.selected
            else Text(_("Nothing is selected."), "dim")
        )

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        if isinstance(event.item, RecordRow):
            entry = event.item.entry
            if entry.voided:
                self.action_void()
            else:
                record_forms.open_record(self.host, self.result.log, type(entry.record), entry)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        voided = self.selected is not None and self.selected.voided
        if action not in ("void", "put_back"):
            return True
        return (
            self.selected is not None
            and self.table.has_focus_within
            and action != ("void" if voided else "put_back")
        )

    def _show_history(self) -> None:
        if self.selected:
            record_forms.show_history(self.host, self.result.log, self.selected)

    def action_void(self) -> None:
        if self.selected:
            record_forms.ask_to_void(self.host, self.result.log, self.selected)

    action_put_back = action_void

    def _described(self, entry: Entry[Record]) -> str:
        taken = self._taken.get(entry.id)
        return describe(entry, self._scope) + (f" · {_('Spare taken')}: {taken}" if taken else "")


def _hours(name: str) -> Callable[[RecordRow], str]:
    return lambda row: format_number(getattr(row.derived, name, None), 1)


def struck(row: RecordRow) -> str:
    return "dim strike" if row.entry.voided else ""


def unless_voided(row: RecordRow, text: str) -> str:
    return _("voided") if row.entry.voided else text


class FailuresPane(RecordsPane):
    KINDS = (Failure,)
    TITLE = N_("Failures")
    HELP = N_(
        "Only numbered failures count. An excluded one is shown but not counted: it depended on another failure, "
        "came from an outside influence, or staff broke the instructions. A failure stays open until it is repaired."
    )

    def __init__(self) -> None:
        columns: list[Column[RecordRow]] = [
            Column("L", lambda row: str(getattr(row.derived, "number", None) or "—"), right=True),
            Column(_("Time"), self.time, style=struck),
            Column(_("Element"), lambda row: device(row.entry.record), flexible=True, style=struck),
            Column(_("Cause"), lambda row: row.entry.record.cause, flexible=True, style=struck),
            Column(
                _("State"),
                lambda row: unless_voided(row, _failure_state(row.entry.record, row.derived)),
                style=_open_style,
            ),
            Column(_("Down, h"), _hours("restoration_hours"), right=True, optional=True),
            Column(_("Request, h"), _hours("request_hours"), right=True, optional=True),
            Column(_("Crew, h"), _hours("arrival_hours"), right=True, optional=True),
            Column(_("Run, h"), _hours("operating_hours"), right=True, optional=True),
        ]
        super().__init__(columns, _("No failures. F2 logs one."))

    def rows(self) -> list[RecordRow]:
        points = {point.entry.id: point for point in self.result.points}
        return [RecordRow(entry, points.get(entry.id)) for entry in self.entries()]


def _failure_state(failure: Failure, point: FailurePoint | None) -> str:
    if not failure.is_open:
        if point and point.number is None and not failure.excluded:
            return _("not counted")
        return _("excluded") if failure.excluded else _("repaired") if failure.restored else ""
    return (
        _("in repair")
        if failure.arrived or failure.repair_started
        else _("awaits crew")
        if failure.reported
        else _("not reported")
    )


def _open_style(row: RecordRow) -> str:
    return "bold yellow" if row.entry.record.is_open and not row.entry.voided else ""


class WorksPane(RecordsPane):
    KINDS = (Work, Pause, Installation)
    TITLE = N_("Visits and pauses")
    HELP = N_(
        "Crew visits, pauses and added installations. Scheduled maintenance sets the maintenance period. A repair "
        "logged on its failure needs no work of its own. A pause stops the clock. The menu (F9) starts a pause, "
        "and logs one visit that repaired several failures."
    )

    def __init__(self) -> None:
        columns: list[Column[RecordRow]] = [
            Column(_("Time"), self.time, style=struck),
            Column(_("Kind"), lambda row: unless_voided(row, _work_kind(row.entry.record)), flexible=True),
            Column(
                _("Hours"), lambda row: format_number(getattr(row.entry.record, "hours", None)), right=True
            ),
            Column(_("Spares"), lambda row: row.derived or "", flexible=True, style=struck),
            Column(_("Note"), self._note, flexible=True, style=struck),
        ]
        super().__init__(columns, _("No maintenance yet. F6 logs it. Repairs are on the Failures tab."))

    def rows(self) -> list[RecordRow]:
        return [RecordRow(entry, self._taken.get(entry.id)) for entry in self.entries()]

    def _note(self, row: RecordRow) -> str:
        record = row.entry.record
        if isinstance(record, Pause):
            return f"→ {format_time(record.end, self._scope.zone) if record.end else _('not ended')} {record.note}"
        return record.name if isinstance(record, Installation) else str(record.note)


def _work_kind(record: Record) -> str:
    return _(WORK_KINDS[record.kind]) if isinstance(record, Work) else _(record.LABEL).lower()


class SparesPane(RecordsPane):
    KINDS = (Movement,)
    TITLE = N_("Movements")
    DEFAULT_CSS = "SparesPane #stock { max-height: 45%; } SparesPane #about { max-height: 4; }"
    HELP = N_(
        "Above is the stock, which is always worked out from the movements below; Tab goes between them. Begin with "
        "each element's kit: its size and the stock at which to reorder. Enter on an element logs its order, or "
        "the receipt of what was ordered."
    )

    def __init__(self) -> None:
        columns: list[Column[RecordRow]] = [
            Column(_("Time"), self.time, style=struck),
            Column(_("Movement"), lambda row: unless_voided(row, _(MOVEMENTS[row.entry.record.movement]))),
            Column(_("Element"), lambda row: row.entry.record.element, flexible=True, style=struck),
            Column(_("Quantity"), lambda row: _signed(row.entry.record), right=True),
            Column(_("Stock"), lambda row: format_number(row.derived), right=True),
            Column(_("Note"), lambda row: row.entry.record.note, flexible=True, optional=True),
        ]
        super().__init__(columns, "")
        stock: list[Column[Spare]] = [
            Column(_("Element"), lambda spare: spare.element, flexible=True),
            Column(_("Stock"), lambda spare: str(spare.stock), right=True),
            Column(_("Kit"), lambda spare: format_number(spare.size), right=True),
            Column(_("Reorder at"), lambda spare: format_number(spare.threshold), right=True),
            Column(
                "",
                lambda spare: spare_state(spare, self.result),
                style=lambda spare: "bold yellow" if spare.reorder else "",
            ),
        ]
        self.stock = SearchTable(
            stock, identity=lambda spare: spare.element, empty=_("No spares. F7 enters a kit.")
        )

    def compose(self) -> ComposeResult:
        yield Frame(_("Stock"), self.stock, id="stock")
        yield from super().compose()

    def rows(self) -> list[RecordRow]:
        spares = self.result.spares
        self.query_one("#stock").styles.height = max(len(spares), 2) + 3
        self.stock.show(
            sorted(spares, key=lambda spare: (not spare.reorder, not spare.ordered, spare.element))
        )
        stock = {line.entry.id: line.stock for line in self.result.ledger}
        return [RecordRow(entry, stock.get(entry.id)) for entry in self.entries()]

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        if isinstance(spare := event.item, Spare):
            step, quantity = ("receipt", spare.on_order) if spare.ordered else ("order", spare.to_order or 1)
            record_forms.open_movement(self.host, self.result.log, step, spare.element, quantity)


def _signed(movement: Movement) -> str:
    return {"withdrawal": "-", "receipt": "+"}.get(movement.movement, "") + str(movement.quantity)
