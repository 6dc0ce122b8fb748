"""The stages of a repair: each is one key and a confirmation on the open failure."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rich.text import Text

from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import N_, _
from fieldlog.records.actions import Part
from fieldlog.records.base import Record
from fieldlog.records.changes import Change
from fieldlog.records.declaration import FieldSpec, label_of, spec_of
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import REPAIR_HOURS, STAGES, Failure
from fieldlog.records.places import open_failures
from fieldlog.records.revision import short_id
from fieldlog.text.names import one_line
from fieldlog.text.times import format_time
from fieldlog.tui.kit.dialogs import Choice, when_given
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item
from fieldlog.tui.log.record_names import device, incident_line
from fieldlog.tui.log.saving_form import RecordForm, now_item
from fieldlog.tui.log.spare_fields import spare_items
from fieldlog.tui.log.visit_form import VisitForm

_MOST_OFFERED = 200
_SEVERAL = "several"
_ADDED_NOTE = FieldSpec("added_note", N_("Note"))


def log_stage(host: Host, log: Log, stage: str, in_hand: str | None) -> None:
    """Opens the stage for the failure with the id `in_hand`, the only open one, or one that the user picks."""
    unrepaired = list(reversed(open_failures(log)))
    waiting = {entry.id: entry for entry in unrepaired if getattr(entry.record, stage) is None}
    if not waiting:
        message = _("No open failure awaits “{stage}”. F2 logs a failure; the Failures tab corrects one.")
        host.messages.tell(message.format(stage=label_of(Failure, stage)), "bold yellow")
    elif in_hand and in_hand in waiting:
        _open_form(host, log, waiting[in_hand], stage)
    elif len(unrepaired) == 1:
        _open_form(host, log, unrepaired[0], stage)
    else:
        offered = list(waiting.values())[:_MOST_OFFERED]
        options = {entry.id: incident_line(entry.record, log.zone)[:72] for entry in offered}
        if stage == "restored":
            options[_SEVERAL] = _("Several, in one visit")

        def chosen(key: str) -> None:
            if key == _SEVERAL:
                VisitForm(host, log, "repair").open()
            else:
                _open_form(host, log, waiting[key], stage)

        host.push_screen(
            Choice(label_of(Failure, stage), options, note=_("Which failure?")), when_given(chosen)
        )


def _open_form(host: Host, log: Log, entry: Entry[Failure], stage: str) -> None:
    failure = entry.record
    skipped = [
        name
        for name in ("reported", "arrived")
        if STAGES.index(name) < STAGES.index(stage) and getattr(failure, name) is None
    ]
    items = [
        *(Item(spec_of(Failure, name), blank=_("if known"), extra=True) for name in skipped),
        now_item(replace(spec_of(Failure, stage), required=stage != "restored"), log),
    ]
    if stage == "restored":
        hint = _("In place of the time above: it is counted from the crew's arrival.")
        items += [Item(REPAIR_HOURS, hint=hint, extra=True), *spare_items(log, entry)]
        if not failure.cause:
            items.append(Item(spec_of(Failure, "cause"), extra=True))
        items.append(Item(_ADDED_NOTE, blank=_("what was done"), extra=True))
    heading = f"{label_of(Failure, stage)}: {device(failure)[:40] or short_id(entry.id)}"
    draft = f"{stage}:{entry.id}"
    _StageForm(
        host, log, Failure, entry, items, heading, draft=draft, focus=stage, note=_which(entry, log)
    ).open()


def _which(entry: Entry[Failure], log: Log) -> Text:
    """Returns the failure's name in large, and the stages that it has passed."""
    failure = entry.record
    name = " — ".join(filter(None, (device(failure), one_line(failure.cause))))[:150]
    passed = [
        f"{label_of(Failure, stage)} {format_time(time, log.zone)}"
        for stage in STAGES
        if (time := getattr(failure, stage))
    ]
    if len(log.installations) > 1 and (installation := log.installations.get(failure.installation)):
        passed.insert(0, one_line(installation.name))
    label = f" {name or _('Failure') + ' ' + short_id(entry.id)} "
    return Text.assemble((label, "bold reverse"), "\n", " · ".join(passed), "\n")


class _StageForm(RecordForm):
    def saved_name(self, record: Record) -> str:
        stage = [name for name in self.rows if name in STAGES][-1]
        return f"{super().saved_name(record)} — {label_of(Failure, stage).lower()}"

    def changes(self, log: Log, values: dict[str, Any], reason: str, parts: Sequence[Part]) -> list[Change]:
        if "restored" in self.rows and not {"restored", REPAIR_HOURS.name} & set(values):
            raise InvalidInput.at("restored", _("This is needed. Fill it in."))
        if added := values.pop(_ADDED_NOTE.name, ""):
            earlier = getattr(self.entry.record, "note", "") if self.entry else ""
            values["note"] = f"{earlier}\n{added}" if earlier else added
            reason = _("A note on the repair was added") if earlier else ""
        return super().changes(log, values, reason, parts)

    def refuse(self, error: UserError) -> None:
        """A time may be at odds with an earlier one, which this short form does not hold."""
        if isinstance(error, InvalidInput) and any(
            each.field in STAGES and each.record_id for each in error.problems
        ):
            way = Problem(
                "", _("To correct an earlier time, leave this form and open the failure on the Failures tab.")
            )
            error = InvalidInput((*error.problems, way))
        super().refuse(error)

    def edited(self, name: str) -> None:
        restored = self.rows.get("restored")
        if name == REPAIR_HOURS.name and restored and restored.text in (restored.initial, ""):
            self.set_text("restored", "" if self.rows[name].text.strip() else restored.initial)
