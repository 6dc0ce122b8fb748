"""Logging, completing, correcting and voiding a record, and reading its history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from rich.text import Text

from fieldlog.errors import InvalidInput, Problem
from fieldlog.i18n import N_, _
from fieldlog.journal.saving import ChangedMeanwhile
from fieldlog.records import changes
from fieldlog.records.actions import TAKE_SPARES, record_changes
from fieldlog.records.base import Record
from fieldlog.records.declaration import FieldSpec, spec_of
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import REPAIR_HOURS, Failure, Movement, Pause
from fieldlog.text import times
from fieldlog.text.names import one_line, printable
from fieldlog.tui.kit.dialogs import Reading
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among
from fieldlog.views.history import history
from fieldlog.views.records import describe, shown_fields, spares_taken, title

REASON = FieldSpec("reason", N_("Reason"))
MOST_SPARES = 6

_FAILURE_FIRST = ("detected", "element", "cause", "installation")
_MAIN: dict[type[Record], tuple[str, ...]] = {Failure: ("cause",), Movement: ("threshold",)}


class RecordForm(Form[Log]):
    """Saves only the fields that the user changed, so that another person's edit to the rest survives."""

    def __init__(
        self,
        host: Host,
        log: Log,
        model: type[Record],
        entry: Entry[Record] | None,
        items: Sequence[Item],
        heading: str,
        *,
        draft: str,
        focus: str = "",
        note: str = "",
    ) -> None:
        super().__init__(
            f"{heading} · {log.name}",
            items,
            self._store,
            scope=Scope.of(log),
            draft=draft,
            focus=focus,
            note=note,
        )
        self._journal, self._test_id, self._model, self._entry = host.journal, log.id, model, entry
        self._opened = entry.record if entry else None

    def _store(self, values: dict[str, Any]) -> Log:
        reason = values.pop("reason", "")
        typed = [
            (number, values.pop(f"spare{number}", ""), values.pop(f"quantity{number}", 1))
            for number in range(MOST_SPARES)
        ]
        spares = [spare for spare in typed if spare[1]]
        if self._opened:
            values = {
                name: value for name, value in values.items() if value != getattr(self._opened, name, None)
            }
        else:
            values = {name: value for name, value in values.items() if value is not None}
        if "threshold" in self.rows and "threshold" not in values and values.get("movement", "kit") != "kit":
            values["threshold"] = None
        asked = record_changes(
            self._model, values, self._entry, reason=reason, spares=[spare[1:] for spare in spares]
        )
        try:
            return self._journal.save(self._test_id, asked)
        except ChangedMeanwhile:
            # The user is now told the other value, so saving again may replace it.
            self._entry = self._journal.load(self._test_id).entries[asked[0].record_id]
            raise
        except InvalidInput as error:
            rows = {
                change.record_id: f"spare{spare[0]}" for change, spare in zip(asked[1:], spares, strict=True)
            }
            raise InvalidInput(_at_its_row(problem, rows) for problem in error.problems) from None


def _at_its_row(problem: Problem, rows: Mapping[str, str]) -> Problem:
    return replace(problem, field=rows.get(problem.record_id, problem.field))


def now_item(spec: FieldSpec, log: Log) -> Item:
    now = times.utc_now().replace(second=0, microsecond=0)
    return Item(spec, times.format_time_exact(now, log.zone), is_now=True)


def spare_items(log: Log, entry: Entry[Record] | None) -> list[Item]:
    """Each further line appears once the one before it is used."""
    stocked = among(list(dict.fromkeys(entry.record.element for entry in log.of(Movement))))
    taken = spares_taken(log).get(entry.id, "") if entry else ""
    label = N_("Further spare") if taken else N_("Spare taken")
    already = _("already taken: {spares}").format(spares=one_line(taken)) if taken else _("none")
    items = []
    for number in range(MOST_SPARES):
        own, previous = f"spare{number}", f"spare{number - 1}"

        def wanted(texts: Mapping[str, str], names: tuple[str, str] = (own, previous)) -> bool:
            return any(texts.get(name, "first").strip() for name in names)

        def used(texts: Mapping[str, str], name: str = own) -> bool:
            return bool(texts[name].strip())

        items += [
            Item(
                FieldSpec(own, label, "element"),
                blank=_("none") if number else already,
                suggest=stocked,
                shown=wanted,
                extra=True,
            ),
            Item(FieldSpec(f"quantity{number}", N_("How many"), "count", required=True), "1", shown=used),
        ]
    return items


def open_record(
    host: Host,
    log: Log,
    model: type[Record],
    entry: Entry[Record] | None = None,
    *,
    texts: Mapping[str, str] | None = None,
) -> None:
    logged = model.LOGGED
    specs = shown_fields(model, Scope.of(log))
    if model is Failure:
        specs.insert([spec.name for spec in specs].index("restored") + 1, REPAIR_HOURS)
        specs.sort(
            key=lambda spec: (
                _FAILURE_FIRST.index(spec.name) if spec.name in _FAILURE_FIRST else len(_FAILURE_FIRST)
            )
        )
    given = {
        "kind": "maintenance",
        "movement": "withdrawal" if log.of(Movement) else "kit",
        "quantity": "1",
        **(texts or {}),
    }
    items = [
        now_item(spec, log)
        if spec.name == logged.now and not entry
        else _item(spec, log, model, entry, given)
        for spec in specs
    ]
    main = {*_MAIN.get(model, ()), logged.first_asked, logged.now}
    items = [replace(item, extra=item.spec.name not in main and not item.spec.required) for item in items]
    if model in TAKE_SPARES:
        items += spare_items(log, entry)
    if entry:
        hint = _("Needed if you change something that was already recorded.")
        items.append(Item(REASON, hint=hint, extra=True))
    form = RecordForm(
        host,
        log,
        model,
        entry,
        items,
        title(entry) if entry else _(logged.form_title),
        draft=entry.id if entry else f"{model.KIND}:{log.id}:{sorted((texts or {}).items())}",
        focus="" if entry else "quantity" if texts else logged.first_asked,
    )
    host.push_screen(form, lambda saved: confirm(host, saved))


def end_pause(host: Host, log: Log, entry: Entry[Pause]) -> None:
    items, note = [now_item(spec_of(Pause, "end"), log)], describe(entry, Scope.of(log))[:400] + "\n"
    form = RecordForm(host, log, Pause, entry, items, _("End the pause"), draft=f"end:{entry.id}", note=note)
    host.push_screen(form, lambda saved: confirm(host, saved))


def confirm(host: Host, saved: Log | None) -> None:
    if saved:
        host.tell(_("Saved."))


def _item(
    spec: FieldSpec, log: Log, model: type[Record], entry: Entry[Record] | None, given: Mapping[str, str]
) -> Item:
    text = (
        field_text(spec, getattr(entry.record, spec.name, None), Scope.of(log))
        if entry
        else given.get(spec.name, "")
    )
    blank = _(spec.blank)
    if spec.type == "installation":
        # A failure must say which one; a work or pause may be for all.
        spec, blank = replace(spec, required=model is Failure), _("choose") if model is Failure else _("all")
    return Item(
        spec,
        text,
        hint=_(spec.hint),
        blank=blank,
        suggest=among(log.elements) if spec.type == "element" else None,
        shown=(lambda texts: texts["movement"] == "kit") if spec.name == "threshold" else None,
    )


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
    host.push_screen(form, lambda saved: confirm(host, saved))


def show_history(host: Host, log: Log, entry: Entry[Record] | None = None) -> None:
    entry = entry or log.settings_entry
    text = Text()
    for step in history(entry, Scope.of(log)):
        reason = f": {step.revision.reason}" if step.revision.reason else ""
        text.append(
            printable(
                f"{times.format_time(step.written, log.zone)}  {step.revision.author}  {step.action}{reason}\n"
            ),
            "bold",
        )
        text.append(printable("".join(f"    {change}\n" for change in step.changes)))
    text.rstrip()
    host.push_screen(Reading(f"{_('History')} · {title(entry)}", text))
