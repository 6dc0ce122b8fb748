"""The tabs of false alarms, and of how many devices are installed."""

from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType

from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.devices import Devices, detector_count, device_counts
from fieldlog.records.logged import DeviceCount, FalseAlarm
from fieldlog.text.names import alphabetical, name_key
from fieldlog.text.numbers import format_number
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.menu import MenuEntry
from fieldlog.tui.kit.parts import Words
from fieldlog.tui.kit.table import Column
from fieldlog.tui.log.incident_forms import turn_into_failure
from fieldlog.tui.log.record_forms import open_record
from fieldlog.tui.log.record_panes import RecordRow, RecordsPane, struck, unless_voided
from fieldlog.views.sentences import false_alarms_sentence


class FalseAlarmsPane(RecordsPane):
    KINDS = (FalseAlarm,)
    TITLE = N_("False alarms")
    HELP = N_(
        "A false alarm is a fire signal with no fire and no faulty device: dust, steam, smoking. It is shown, and "
        "never counted as a failure. The menu (F9) logs one, and turns the selected alarm into a failure if the "
        "device later proves faulty."
    )

    def __init__(self) -> None:
        columns: list[Column[RecordRow]] = [
            Column(_("Time"), self.time, style=struck),
            Column(_("Element"), lambda row: row.entry.record.element, flexible=True, style=struck),
            Column(_("Location"), lambda row: row.entry.record.location, flexible=True, style=struck),
            Column(_("Cause"), lambda row: unless_voided(row, row.entry.record.cause), flexible=True),
        ]
        super().__init__(columns, _("No false alarms. To log one, press F9 and type “false”."))
        self._rate = Words(classes="note")

    def compose(self) -> ComposeResult:
        yield self._rate
        yield from super().compose()

    def show(self, result: Assessment) -> None:
        super().show(result)
        lacking = (
            _("For their yearly rate, count the detectors on the Devices tab.")
            if result.false_alarm_rate is None
            else ""
        )
        self._rate.show(f"{false_alarms_sentence(result)} {lacking}")

    def menu_entries(self) -> list[MenuEntry]:
        entries, row = super().menu_entries(), self.table.current
        if row and not row.entry.voided:
            turn = partial(turn_into_failure, self.host, self.result.log, row.entry)
            entries.insert(0, MenuEntry(_("The device proved faulty: turn the alarm into a failure"), turn))
        return entries


class DevicesPane(RecordsPane):
    KINDS = (DeviceCount,)
    TITLE = N_("Devices")
    HELP = N_(
        "How many devices of each type one installation has. A design model supplies these counts; without one, Ctrl+D "
        "adds them. A count logged here replaces the model's, and an earlier one. They give the rate of false alarms "
        "per 100 detectors, and let the office compare device types across sites."
    )
    BINDINGS: ClassVar[list[BindingType]] = [key("ctrl+d,insert", "add", N_("Add"))]

    def __init__(self) -> None:
        columns: list[Column[RecordRow]] = [
            Column(_("Element"), lambda row: row.entry.record.element, flexible=True, style=struck),
            Column(_("Number installed"), lambda row: str(row.entry.record.count), right=True, style=struck),
            Column("", lambda row: unless_voided(row, _state(row.derived))),
        ]
        super().__init__(columns, _("No counts are logged. Ctrl+D adds one."))
        self._total = Words(classes="note")
        self._total.styles.max_height = 7

    def compose(self) -> ComposeResult:
        yield self._total
        yield from super().compose()

    def rows(self) -> list[RecordRow]:
        log = self.result.log
        counts = device_counts(log)
        last = {name_key(entry.record.element): entry.id for entry in log.of(DeviceCount)}
        modelled = [f"{each.element} × {each.installed}" for name, each in counts.items() if name not in last]
        lines = [
            _("Fire detectors in one installation: {count}.").format(count=format_number(detector_count(log)))
        ]
        if modelled:
            lines.append(
                _("From the design model: {devices}.").format(
                    devices="; ".join(sorted(modelled, key=alphabetical))
                )
            )
        self._total.show("\n".join(lines) if counts else "")
        in_force = {record_id: counts[name] for name, record_id in last.items()}
        return [RecordRow(entry, in_force.get(entry.id)) for entry in self.entries()]

    def action_add(self) -> None:
        open_record(self.host, self.result.log, DeviceCount)


def _state(devices: Devices | None) -> str:
    if devices is None:
        return _("replaced by a later count")
    return _("fire detector") if devices.is_detector else ""
