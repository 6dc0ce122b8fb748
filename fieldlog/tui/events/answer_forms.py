"""Asking what one or many episodes are, and saving the answer."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fieldlog.assessment.aftermath import outcome_change_of_save
from fieldlog.assessment.assess import assess
from fieldlog.changes.effect import effect_of
from fieldlog.changes.selection import added_to
from fieldlog.i18n import N_, _
from fieldlog.panel.findings import Finding
from fieldlog.panel.matching import Incident, distance
from fieldlog.panel_input import answering, taking_times
from fieldlog.records.changes import Change
from fieldlog.records.declaration import FieldSpec
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import EXCLUSIONS, Failure, FalseAlarm
from fieldlog.records.revision import short_id
from fieldlog.text.times import format_time
from fieldlog.tui.kit.dialogs import Choice, Reading, ask_action, when_given
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among

_RECORDS_OFFERED = 40
_DOUBTS_OFFERED = 3

Changes = Callable[[dict[str, Any]], list[Change]]


def record_text(entry: Entry[Incident], log: Log) -> str:
    record = entry.record
    name = ", ".join(filter(None, (record.element, record.location))) or record.cause
    return f"{short_id(entry.id)} {format_time(record.when, log.zone)} {name}".rstrip()


def save_asking(
    host: Host, log: Log, title: str, items: Sequence[Item], changes: Changes, note: str = ""
) -> None:
    """Opens a form that saves these changes. It asks first if they would change the test's outcome."""

    def save(values: dict[str, Any]) -> bool:
        asked = changes(values)
        after = host.journal.save(log.id, asked, dry_run=True, based_on=log)
        if (effect := effect_of(added_to(log, after), assess(after))) and effect.moves_verdict:
            text = _("The decision would change from “{was}” to “{now}”.")
            text = text.format(was=effect.before.outcome_text, now=effect.after.outcome_text)
            form.ask("decides", _("This decides the test"), text, {"yes": _("Save it")})
        host.journal.save(log.id, asked, based_on=log)
        return True

    form = Form(title, items, save, note=note)
    host.push_screen(form, when_given(lambda _saved: host.saved()))


def save_at_once(host: Host, log: Log, changes: Callable[[], list[Change]]) -> None:
    def save() -> list[str]:
        return outcome_change_of_save(log, host.journal.save(log.id, changes(), based_on=log))

    def done(notes: list[str]) -> None:
        host.saved()
        if notes:
            host.push_screen(Reading(_("Panel log"), "\n".join(notes)))

    host.job(save, done)


def ask_what_they_are(host: Host, log: Log, chosen: Sequence[Finding]) -> None:
    """Offers the answers that suit all the chosen episodes."""
    asking = _Asking(host, log, chosen)
    if actions := asking.actions():
        ask_action(host, _("What is it?") if chosen[0].waits else _("Panel log"), actions, asking.note)
    elif len(chosen) == 1:
        host.tell(_("There is nothing to decide here."))
    else:
        host.tell(_("No one answer suits all of these. Tick only episodes that wait, or only answered ones."))


class _Asking:
    def __init__(self, host: Host, log: Log, chosen: Sequence[Finding]) -> None:
        self.host, self.log, self.chosen = host, log, chosen
        first = chosen[0].episode
        self.note = (
            f"{first.start_text(log.zone)} {first.name}: {first.text}"
            if len(chosen) == 1
            else _("Episodes ticked: {count}.").format(count=len(chosen))
        )
        for entry in chosen[0].records[:_DOUBTS_OFFERED] if len(chosen) == 1 and chosen[0].record else ():
            self.note += "\n" + _("In the log: {record}").format(record=record_text(entry, log))
        if len(chosen) > 1 and (doubtful := sum(each.state == "doubtful" for each in chosen)):
            self.note += " " + _("Of those, perhaps already logged: {count}.").format(count=doubtful)

    def actions(self) -> dict[str, Callable[[], object]]:
        chosen, actions = self.chosen, dict[str, Callable[[], object]]()
        if all(each.state == "doubled" for each in chosen):
            merge = partial(answering.accept, self.log, chosen)
            actions[_("One failure: void the extra one")] = partial(save_at_once, self.host, self.log, merge)
            actions[_("Separate failures: count them all")] = self.dismiss
        elif all(each.waits for each in chosen):
            for entry in chosen[0].records[:_DOUBTS_OFFERED] if len(chosen) == 1 else ():
                label = _("The same as {record}").format(record=record_text(entry, self.log))
                actions[label] = partial(self.join_to, entry)
            if all(each.episode.fire for each in chosen):
                actions[_("A false alarm")] = self.false_alarm
            actions[_("A failure that counts")] = self.accept
            if self.joinable():
                actions[_("Part of a logged record…")] = self.join
            actions[_("A failure that is excluded")] = self.exclude
            actions[_("No failure: dismiss with a reason")] = self.dismiss
        elif not any(each.waits for each in chosen):
            if taking_times.take_times(self.log, chosen):
                actions[_("Take the panel's time")] = self.take_times
            if all(each.is_answered for each in chosen):
                actions[_("Take the answer back")] = self.reopen
        return actions

    def accept(self) -> None:
        self._form(
            _("A failure, timed by the panel"),
            [self._element(), _reason(N_("Note"), extra=True)],
            lambda values: answering.accept(self.log, self.chosen, **values),
        )

    def exclude(self) -> None:
        why = Item(
            FieldSpec("excluded", N_("Excluded"), "choice", required=True, choices=EXCLUSIONS), "external"
        )
        self._form(
            _("A failure that is excluded"),
            [why, _reason(N_("Note")), self._element(extra=True)],
            lambda values: answering.accept(self.log, self.chosen, **values),
        )

    def false_alarm(self) -> None:
        self._form(
            _("A false alarm"),
            [_reason(N_("Cause")), self._element(extra=True)],
            lambda values: answering.as_false_alarms(self.log, self.chosen, **values),
        )

    def dismiss(self) -> None:
        self._form(
            _("Give a reason"),
            [_reason(N_("Reason"), hint=_("The act prints it, with your name."))],
            lambda values: answering.dismiss(self.log, self.chosen, values["reason"]),
        )

    def reopen(self) -> None:
        self._form(
            _("Take the answer back"),
            [_reason(N_("Reason"), hint=_("A record that was made from the episode is voided."))],
            lambda values: answering.reopen(self.log, self.chosen, values["reason"]),
        )

    def take_times(self) -> None:
        save_at_once(self.host, self.log, lambda: taking_times.take_times(self.log, self.chosen))

    def joinable(self) -> list[Entry[Incident]]:
        """Returns the records of the episode's installation, the nearest in time first."""
        first = self.chosen[0].episode
        entries: list[Entry[Incident]] = [
            *self.log.of(Failure),
            *(self.log.of(FalseAlarm) if first.fire else ()),
        ]
        own = (entry for entry in entries if entry.record.installation == first.installation)
        return sorted(own, key=lambda entry: abs(distance(entry.record, first)))[:_RECORDS_OFFERED]

    def join(self) -> None:
        entries = self.joinable()

        def chosen(index: int) -> None:
            self.join_to(entries[index])

        options = {index: record_text(entry, self.log) for index, entry in enumerate(entries)}
        choice = Choice(_("Which record?"), options, note=self.note)
        self.host.push_screen(choice, when_given(chosen))

    def join_to(self, entry: Entry[Incident]) -> None:
        save_at_once(self.host, self.log, lambda: answering.join(self.log, self.chosen, entry))

    def _element(self, *, extra: bool = False) -> Item:
        spec = FieldSpec("element", N_("Element"), "element")
        return Item(
            spec, blank=_("the type of device, if known"), suggest=among(self.log.elements), extra=extra
        )

    def _form(self, title: str, items: Sequence[Item], changes: Changes) -> None:
        save_asking(self.host, self.log, title, items, changes, self.note + "\n")


def _reason(label: str, **more: Any) -> Item:
    return Item(FieldSpec("reason", label), **more)
