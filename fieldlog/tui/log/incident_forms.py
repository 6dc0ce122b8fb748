"""The forms for a failure and a false alarm: what happened at the place before, and the questions before saving."""

from collections.abc import Sequence
from typing import Any

from rich.text import Text

from fieldlog.changes.effect import effect_of
from fieldlog.changes.selection import added_to
from fieldlog.errors import InvalidInput
from fieldlog.i18n import _
from fieldlog.records.actions import Part, false_alarm_to_failure, same_fault_again
from fieldlog.records.changes import Change
from fieldlog.records.fields import Scope, build, field_text
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm
from fieldlog.records.places import happened_at, under_repair
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.tui.kit.host import Host
from fieldlog.tui.log.record_names import device, incident_line, kind_name
from fieldlog.tui.log.saving_form import RecordForm, record_items
from fieldlog.verdict.measure import measure
from fieldlog.views.records import shown_fields

_MOST_EARLIER, _MOST_OPEN = 3, 5
_LINE = 74


class IncidentForm(RecordForm):
    alarm: Entry[FalseAlarm] | None = None  # the false alarm that this record replaces

    def __init__(self, host: Host, log: Log, *arguments: Any, **options: Any) -> None:
        super().__init__(host, log, *arguments, **options)
        self._log = log

    def on_mount(self) -> None:
        self.call_later(self.edited, "location")

    def take_paste(self, lines: list[str]) -> list[str]:
        """A line break leads from the element to the cause, as Enter does. A paste never saves."""
        element, cause = self.rows["element"], self.rows["cause"]
        if len(lines) < 2 or self.focused is not element.editor or element.text or cause.text:
            return lines
        self.set_text("element", one_line(lines[0]))
        self.set_focus(cause.editor)
        return lines[1:]

    def edited(self, name: str) -> None:
        if name != "location":
            return
        own = entry.id if (entry := self.entry or self.alarm) else None
        earlier = [each.record for each in happened_at(self._log, self.rows[name].text) if each.id != own]
        lines = [Text.assemble((_("Earlier at this place ({count}):").format(count=len(earlier)), "bold"))]
        for record in earlier[:_MOST_EARLIER]:
            what = " — ".join(filter(None, (record.element, record.cause)))
            line = Text(
                one_line(f"{times.format_date(record.when, self._log.zone)}  {kind_name(record)}  {what}")
            )
            line.truncate(_LINE, overflow="ellipsis")
            lines.append(line)
        self.remark(Text("\n").join(lines) if earlier else "")


class FailureForm(IncidentForm):
    """A counted failure may settle a contract, so it asks about anything that looks like a slip."""

    def changes(self, log: Log, values: dict[str, Any], reason: str, parts: Sequence[Part]) -> list[Change]:
        if self.alarm:
            # An emptied field must not take the alarm's value back.
            asked = false_alarm_to_failure(self.alarm, {"detected": None, **values}, spares=parts)
        else:
            asked = super().changes(log, values, reason, parts)
        try:
            after = self.journal.save(log.id, asked, dry_run=True)
        except InvalidInput:
            return asked  # nothing is asked about what the save will refuse
        if not self.entry:
            failure = build(Failure, asked[0].values)
            if failure.is_open and not parts and (repeated := self._ask_if_repeated(log, failure)):
                return [same_fault_again(repeated, failure, log.zone)]
            self._ask_if_blank(failure)
        self._ask_if_deciding(log, after)
        return asked

    def _ask_if_repeated(self, log: Log, failure: Failure) -> Entry[Failure] | None:
        """Returns the open failure that the user says this one repeats."""
        same = {entry.id: entry for entry in under_repair(log, failure)[::-1][:_MOST_OPEN]}
        if not same:
            return None
        lines = [incident_line(entry.record, log.zone)[:_LINE] for entry in same.values()]
        options = {
            key: _("The same fault again: add it to that failure's note")
            if len(same) == 1
            else _("The same fault again: {failure}").format(failure=line)[: _LINE - 2]
            for key, line in zip(same, lines, strict=True)
        }
        options["new"] = _("Another device: count a new failure")
        text = "\n".join((_("“{device}” is already under repair:").format(device=device(failure)), *lines))
        return same.get(self.ask("repeated", _("Is this a new failure?"), text, options))

    def _ask_if_blank(self, failure: Failure) -> None:
        if not (failure.element or failure.cause):
            text = _("Neither the element nor the cause is filled in.")
            self.confirm("blank", _("Is this a failure?"), text)

    def _ask_if_deciding(self, before: Log, after: Log) -> None:
        effect = effect_of(added_to(before, after), result := measure(after, times.utc_now()))
        if not effect or result.decision in ("continue", effect.before.decision):
            return
        if result.decision == "reject":
            text = _("With this failure the design MTTF is rejected, and the installation fails the test.")
        else:
            text = _("With this failure the test ends: the design MTTF is accepted.")
        text += " " + _(
            "Check that it is a real failure, that its time is right, and that it is not logged yet."
        )
        self.ask("deciding", _("This failure decides the test"), text, {"yes": _("It is right: save it")})


def turn_into_failure(host: Host, log: Log, alarm: Entry[FalseAlarm]) -> None:
    """Opens a failure filled in from the false alarm. Saving it voids the alarm."""
    scope = Scope.of(log)
    texts = {
        "detected" if spec.name == "time" else spec.name: field_text(
            spec, getattr(alarm.record, spec.name), scope
        )
        for spec in shown_fields(FalseAlarm, scope)
    }
    note = _("The device proved faulty. This failure will count, and the false alarm will be voided.") + "\n"
    items = record_items(host, log, Failure, None, texts)
    form = FailureForm(
        host,
        log,
        Failure,
        None,
        items,
        _("From false alarm to failure"),
        draft=f"turn:{alarm.id}",
        focus="cause",
        note=note,
    )
    form.alarm = alarm
    form.open()
