"""Opening the form that logs, corrects or voids a record, and reading a record's history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from rich.text import Text

from fieldlog.i18n import N_, _
from fieldlog.records import changes
from fieldlog.records.actions import Part
from fieldlog.records.base import Record
from fieldlog.records.changes import Change
from fieldlog.records.declaration import spec_of
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm, Movement, Pause, Work
from fieldlog.text import times
from fieldlog.text.names import printable
from fieldlog.tui.kit.dialogs import Reading, when_given
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among
from fieldlog.tui.log.incident_forms import FailureForm, IncidentForm
from fieldlog.tui.log.record_names import short_name
from fieldlog.tui.log.saving_form import REASON, RecordForm, now_item, record_items
from fieldlog.tui.log.spare_fields import is_outside
from fieldlog.tui.log.visit_form import VisitForm
from fieldlog.views.history import history
from fieldlog.views.records import describe, title

__all__ = ["REASON"]


class MovementForm(RecordForm):
    kit_in_hand: Sequence[str] = ()  # the elements so far, while a kit is being entered

    def edited(self, name: str) -> None:
        """Straight after one line of a kit, a name that the kit lacks is its next line."""
        if name == "movement":
            self.kit_in_hand = ()
        elif name == "element" and self.kit_in_hand:
            typed = self.rows[name].text
            is_new = typed.strip() and not among(self.kit_in_hand)(typed)
            self.set_text("movement", "kit" if is_new else "withdrawal")

    def changes(self, log: Log, values: dict[str, Any], reason: str, parts: Sequence[Part]) -> list[Change]:
        if values.get("movement", "kit") != "kit":
            values["threshold"] = None
        if not self.entry and values["movement"] == "withdrawal" and is_outside(self, log, values["element"]):
            values["movement"] = "outside"
        return super().changes(log, values, reason, parts)


_FORMS: dict[type[Record], type[RecordForm]] = {
    Failure: FailureForm,
    FalseAlarm: IncidentForm,
    Movement: MovementForm,
}


def open_record(
    host: Host,
    log: Log,
    model: type[Record],
    entry: Entry[Record] | None = None,
    *,
    texts: Mapping[str, str] | None = None,
    note: str = "",
) -> None:
    """Opens the form for `entry`, or for a new record whose fields begin with `texts`."""
    texts = texts or {}
    if model is Work and not entry:
        VisitForm(host, log, texts.get("kind", "maintenance")).open()
        return
    usual = {"movement": "withdrawal" if log.of(Movement) else "kit", "quantity": "1"}
    form = _FORMS.get(model, RecordForm)(
        host,
        log,
        model,
        entry,
        record_items(host, log, model, entry, {**usual, **texts}),
        title(entry) if entry else _(model.LOGGED.form_title),
        draft=entry.id if entry else f"{model.KIND}:{log.id}:{sorted(texts.items())}",
        focus="" if entry else list(texts)[-1] if texts else model.LOGGED.first_asked,
        note=note,
    )
    if isinstance(form, MovementForm) and not (entry or texts):
        form.kit_in_hand = _kit_in_hand(log)
    form.open()


def _kit_in_hand(log: Log) -> list[str]:
    """Returns the known spares if the last movement is a line of the kit from the past hour, or else nothing."""
    moved = [entry.record for entry in log.of(Movement)]
    is_fresh = moved and moved[-1].movement == "kit" and times.utc_now() - moved[-1].when < timedelta(hours=1)
    return [each.element for each in moved] if is_fresh else []


def open_movement(host: Host, log: Log, movement: str, element: str, quantity: int) -> None:
    """Opens an order or a receipt that needs only to be confirmed."""
    texts = {"movement": movement, "element": element, "quantity": str(quantity)}
    open_record(host, log, Movement, texts=texts)


def end_pause(host: Host, log: Log, entry: Entry[Record]) -> None:
    items, note = [now_item(spec_of(Pause, "end"), log)], describe(entry, Scope.of(log))[:400] + "\n"
    RecordForm(host, log, Pause, entry, items, _("End the pause"), draft=f"end:{entry.id}", note=note).open()


def ask_to_void(host: Host, log: Log, entry: Entry[Record]) -> None:
    def store(values: dict[str, Any]) -> Log:
        return host.journal.save(log.id, [changes.void(entry, values["reason"], voided=not entry.voided)])

    note = describe(entry, Scope.of(log))[:600]
    if not entry.voided and any(each.record.used_for == entry.id for each in log.of(Movement)):
        note += "\n" + _(
            "The spares that it took stay withdrawn. If they were not, void them on the Spares tab."
        )
    verb = N_("Put back") if entry.voided else N_("Void")
    form = Form(
        _("Put the record back") if entry.voided else _("Void the record"),
        [Item(replace(REASON, required=True))],
        store,
        note=note + "\n",
        verb=verb,
    )
    done = _("Put back: {record}.") if entry.voided else _("Voided: {record}. Ctrl+Z takes it back.")
    host.push_screen(form, when_given(lambda _log: host.tell(done.format(record=short_name(entry.record)))))


def show_history(host: Host, log: Log, entry: Entry[Record] | None = None) -> None:
    entry = entry or log.settings_entry
    text = Text()
    for heading, fields in history(entry, Scope.of(log)):
        text.append(printable(f"{heading}\n"), "bold")
        text.append(printable("".join(f"    {field}\n" for field in fields)))
    text.rstrip()
    host.push_screen(Reading(f"{_('History')} · {title(entry)}", text))
