"""The list of a panel log's episodes, in which they are ticked and answered."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from functools import partial
from typing import ClassVar

from textual.binding import BindingType
from textual.widget import Widget

from fieldlog.i18n import N_, _
from fieldlog.panel.episodes import instant
from fieldlog.panel.failure_times import time_offers
from fieldlog.panel.findings import Finding
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel.tally import headline, length_text, state_text, tally
from fieldlog.panel_input import report, taking_times
from fieldlog.panel_input.storing import window_change
from fieldlog.panel_input.undoing import UndoneRead, undo_read
from fieldlog.records.log import Entry, Log
from fieldlog.records.panel import ANSWERS, PanelRead
from fieldlog.text.names import one_line
from fieldlog.text.times import format_time
from fieldlog.tui.events import answer_forms
from fieldlog.tui.events.read_form import ask_for_export, window_item
from fieldlog.tui.kit.dialogs import Choice, Dialog, Reading, when_given
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.search_table import SearchTable
from fieldlog.tui.kit.table import Column, Rows

_HELP = N_(
    "The panel writes a row when a fault begins and another when it ends. One device's faults that lie close "
    "together are one episode. An episode that the log lacks waits here, and counts for nothing until you decide.\n\n"
    "Enter asks what it is: a failure, a part of a logged one, an excluded failure, or no failure at all. "
    "To answer many at once, tick them with Space. Ctrl+A ticks all that are listed, so search first with Ctrl+F "
    "for a device, or for a mark such as “flood”.\n\n"
    "A mark is only a hint. Crews cause faults during a visit, a mains loss may be an outside influence, and a "
    "flood is many devices at once, which often have one cause.\n\n"
    "Ctrl+E shows the answered episodes too, and there an answer can be taken back. Ctrl+O reads another export, "
    "and the menu (F9) has the rest."
)


class EpisodeList(Dialog[None]):
    DEFAULT_CSS = "EpisodeList #details { height: 5; border-top: solid $primary; padding: 0 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        key("ctrl+o", "read", N_("Read an export"), shown=False),
        key("ctrl+e", "switch", N_("Show the answered too"), shown=False),
        key("space,insert", "tick", N_("Tick")),
        key("ctrl+a", "tick_all", N_("Tick all"), shown=False),
    ]

    def __init__(self, log: Log) -> None:
        super().__init__(_("Panel log"), help=_(_HELP), classes="tall")
        self._log = log
        self._ticked: set[tuple[object, int]] = set()
        self._shows_all = False
        self._headline, self._details = Words(classes="note"), Words(id="details")
        self._table: SearchTable[Finding] = SearchTable(
            [
                Column("", lambda each: "*" if _identity(each) in self._ticked else " "),
                Column(_("Began"), lambda each: each.episode.start_text(log.zone)),
                Column(_("Hours"), lambda each: length_text(each.episode), right=True),
                Column(_("Device"), lambda each: each.episode.name, flexible=True, keeps_end=True),
                Column(_("Event"), lambda each: each.episode.text, flexible=True, optional=True),
                Column(_("State"), self._state, flexible=True),
            ],
            identity=_identity,
            empty=_("Nothing waits. Ctrl+E shows all the episodes."),
        )

    def body(self) -> Iterable[Widget]:
        return self._headline, self._table, self._details

    def on_mount(self) -> None:
        self._show()
        self._table.rows.focus()
        self.host.data_changed.subscribe(self, lambda _nothing: self._reload())

    def on_rows_moved(self) -> None:
        finding = self._table.current
        self._details.show("\n".join(map(one_line, self._described(finding))) if finding else "")

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        # Ticks that a search has hidden are not answered unseen.
        ticked = [each for each in self._table.rows.items if _identity(each) in self._ticked]
        answer_forms.ask_what_they_are(self.host, self._log, ticked or [event.item])

    def action_tick(self) -> None:
        if finding := self._table.current:
            self._ticked ^= {_identity(finding)}
            self._table.rows.action_move(1)

    def action_tick_all(self) -> None:
        listed = set(map(_identity, self._table.rows.items))
        self._ticked = set() if listed <= self._ticked else listed
        self._table.rows.set_selected(True)
        self._table.rows.refresh()

    def action_switch(self) -> None:
        self._shows_all = not self._shows_all
        self._ticked = set()
        self._show()

    def action_read(self) -> None:
        ask_for_export(self.host, self._log, lambda _log: None)

    def menu_entries(self) -> list[MenuEntry]:
        log = self._log
        actions: dict[str, Callable[[], object]] = {
            _("Period, gaps and what the panel does not show"): self._summary
        }
        if changes := taking_times.take_times(log, PanelLog.of(log).findings):
            label = _("Take the panel's times for logged failures: {count}").format(count=len(changes))
            actions[label] = partial(answer_forms.save_at_once, self.host, log, lambda: changes)
        actions[_("Change the merge window")] = self._change_window
        if log.of(PanelRead):
            actions[_("Undo a read")] = self._choose_read
        return [MenuEntry(label, run) for label, run in actions.items()]

    def _summary(self) -> None:
        log, lines = self._log, list(report.summary(self._log))
        if unknown := tally(log).unknown:
            lines += ["", _("Logged failures that the panel does not show:")]
            lines += (answer_forms.record_text(entry, log) for entry in unknown)
        self.app.push_screen(Reading(_("Panel log"), "\n".join(lines)))

    def _change_window(self) -> None:
        log, reason = self._log, _("Another merge window was chosen")
        answer_forms.save_asking(
            self.host,
            log,
            _("Change the merge window"),
            [window_item(log)],
            lambda values: window_change(log, values["merge_hours"], reason),
        )

    def _choose_read(self) -> None:
        reads = self._log.of(PanelRead)[::-1]
        options = {-1: _("Go back")} | {index: self._read_text(entry) for index, entry in enumerate(reads)}
        note = _(
            "Failures that were made from that export alone are voided with it. The act names undone reads."
        )

        def chosen(index: int) -> None:
            if index >= 0:
                self.host.job(partial(undo_read, self.host.journal, self._log, reads[index]), done)

        def done(undone: UndoneRead) -> None:
            self.host.saved()
            self.app.push_screen(Reading(_("Undo a read"), "\n".join(report.undone_lines(undone))))

        self.app.push_screen(Choice(_("Undo a read"), options, note=note), when_given(chosen))

    def _read_text(self, entry: Entry[PanelRead]) -> str:
        first = entry.revisions[0]
        written = format_time(datetime.fromisoformat(first.written), self._log.zone)
        return f"{entry.record.file_name} ({first.author}, {written})"

    def _reload(self) -> None:
        def load() -> Log:
            log = self.host.journal.load(self._log.id)
            PanelLog.of(log)  # this is slow, so it is done in the background
            return log

        def loaded(log: Log) -> None:
            if self.is_attached and log is not self._log:
                self._log = log
                self._ticked = set()
                self._show()

        # The screen below reports a database that cannot be read.
        self.host.job(load, loaded, lambda _error: None)

    def _show(self) -> None:
        found = PanelLog.of(self._log).findings
        # A failure that can take the panel's time is listed until it has.
        self._offered = {_identity(offer.finding): offer for offer in time_offers(self._log)}
        self._headline.show(headline(tally(self._log)))
        self._table.show(
            [each for each in found if self._shows_all or each.waits or _identity(each) in self._offered]
        )
        self.on_rows_moved()

    def _state(self, finding: Finding) -> str:
        if _identity(finding) in self._offered:
            return _("take its time?")
        marks = PanelLog.of(self._log).marks.text(finding)
        is_plain = finding.state == "waiting" and not finding.episode.fire
        return marks if marks and is_plain else ", ".join(filter(None, (state_text(finding), marks)))

    def _described(self, finding: Finding) -> Iterator[str]:
        episode, log = finding.episode, self._log
        installation = log.installations.get(episode.installation) if len(log.installations) > 1 else None
        yield " · ".join(
            filter(None, (installation.name if installation else "", episode.name, episode.text))
        )
        ended = length_text(episode) if episode.end is None else format_time(instant(episode.end), log.zone)
        span = f"{episode.start_text(log.zone)} – {ended}"
        count = _("faults: {count}").format(count=len(episode.starts)) if not episode.fire else ""
        yield " · ".join(filter(None, (span, count, PanelLog.of(self._log).marks.text(finding))))
        for entry in finding.records[:2]:
            label = _("Perhaps: {record}") if finding.state == "doubtful" else _("In the log: {record}")
            yield label.format(record=answer_forms.record_text(entry, log))
        for given in (answer.entry for answer in finding.answers[:1]):
            said = f"{given.revisions[0].author}: {_(ANSWERS[given.record.answer])}"
            yield " · ".join(filter(None, (said, given.record.reason)))


def _identity(finding: Finding) -> tuple[object, int]:
    return finding.episode.source, finding.episode.start
