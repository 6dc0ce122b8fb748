"""What every form for a record shares: its fields from the declaration, and saving what was changed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from rich.text import Text

from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.journal.saving import ChangedMeanwhile
from fieldlog.records.actions import TAKE_SPARES, Part, record_changes
from fieldlog.records.base import Record
from fieldlog.records.changes import Change
from fieldlog.records.declaration import FieldSpec, label_of, time_fields
from fieldlog.records.fields import Scope, field_text
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import REPAIR_HOURS, DeviceCount, Failure, FalseAlarm, Movement
from fieldlog.records.places import locations
from fieldlog.records.repairs import FITTED, unexplained_parts
from fieldlog.text import times
from fieldlog.text.layouts import in_any_layout
from fieldlog.text.names import name_key
from fieldlog.text.numbers import format_hours
from fieldlog.tui.commands import run_action
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item, among
from fieldlog.tui.log.record_names import short_name
from fieldlog.tui.log.spare_fields import spare_items, take_parts
from fieldlog.verdict.operating import HOUR
from fieldlog.views.records import shown_fields

REASON = FieldSpec("reason", N_("Reason"))

# A failure and a false alarm are typed alike, and Enter or Tab leads from the element to the cause.
_INCIDENT_FIRST = ("time", "detected", "element", "cause", "installation", "location")
# Enter stops at these although they may stay empty.
_ALSO_MAIN = ("cause", "threshold")
# The movements for which these fields are shown.
_ONLY_FOR = {"threshold": ("kit",), "planned": FITTED}
# Besides these first days after the previous stage, a question offers only the last two.
_MOST_DAYS = 5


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
        note: str | Text = "",
    ) -> None:
        title = f"{heading} · {log.name}"
        super().__init__(title, items, self._store, scope=Scope.of(log), draft=draft, focus=focus, note=note)
        self.journal, self.test_id, self.model, self.entry = host.journal, log.id, model, entry
        self._opener, self._opened = host, entry.record if entry else None
        self._saved: Change | None = None
        self._failed_part: Movement | None = None

    def open(self) -> None:
        self._opener.push_screen(self, self._report)

    def changes(self, log: Log, values: dict[str, Any], reason: str, parts: Sequence[Part]) -> list[Change]:
        """Returns what to save: the record, its parts, then anything else. It may `ask` first."""
        return record_changes(self.model, values, self.entry, reason=reason, spares=parts)

    def saved_message(self) -> str:
        if self.entry and REASON.name in self.rows:
            return _("Changed: {record}. Ctrl+Z takes it back.")
        return _("Saved: {record}. Ctrl+Z takes it back.")

    def saved_name(self, record: Record) -> str:
        """Returns what the message after saving calls it."""
        return short_name(record)

    def earlier_times(self, name: str, values: Mapping[str, Any]) -> Iterator[tuple[str, datetime | None]]:
        """Yields the label and time of each stage that comes before this field."""
        order = time_fields(self.model)
        for stage in order[: order.index(name)] if name in order else ():
            yield label_of(self.model, stage), values.get(stage, getattr(self._opened, stage, None))

    def _ask_for_days(self, values: dict[str, Any]) -> None:
        """A time typed without its day means today, unless it could also follow the previous stage on another day."""
        zone = self.scope.zone
        for name in [name for name, value in values.items() if isinstance(value, datetime)]:
            if not (known := [(time, label) for label, time in self.earlier_times(name, values) if time]):
                continue
            previous, label = max(known)
            possible = times.days_it_may_mean(self.rows[name].text, zone, previous)
            if possible and possible != [values[name]]:
                options = {
                    time.isoformat(): _("{time}, {hours} later").format(
                        time=times.format_weekday(time, zone), hours=format_hours((time - previous) / HOUR, 1)
                    )
                    for time in (*possible[:_MOST_DAYS], *possible[_MOST_DAYS:][-2:])
                }
                title = _("{field}: which day?").format(field=_(self.rows[name].spec.label))
                text = f"{label}: {times.format_weekday(previous, zone)}"
                values[name] = datetime.fromisoformat(self.ask(f"day:{name}", title, text, options))

    def _ask_about_layout(self, log: Log, values: dict[str, Any]) -> None:
        """Offers the known element that the typed one is in another keyboard layout."""
        if not values.get("element"):
            return
        typed, *others = in_any_layout(values["element"])
        known = {name.lower(): name for name in _elements(self._opener, log)}
        if typed not in known and (meant := next((known[key] for key in others if key in known), None)):
            text = _("“{typed}” is “{meant}” in another keyboard layout.").format(
                typed=values["element"], meant=meant
            )
            options = {name: name for name in (meant, values["element"])}
            values["element"] = self.ask("layout", label_of(self.model, "element"), text, options)

    def _store(self, values: dict[str, Any]) -> Log:
        log = self.journal.load(self.test_id)
        self._ask_for_days(values)
        self._ask_about_layout(log, values)
        reason, parts = values.pop("reason", ""), take_parts(self, log, values)
        values = {name: value for name, value in values.items() if value != getattr(self._opened, name, None)}
        try:
            asked = self.changes(log, values, reason, list(parts.values()))
            if any(change.model is Movement and not change.seen for change in asked):
                asked = self._with_parts_explained(
                    asked, self._save_changes(asked, list(parts), dry_run=True)
                )
            saved = self._save_changes(asked, list(parts))
        except ChangedMeanwhile:
            # The user is now told the other value, so saving again may replace it.
            if self.entry:
                self.entry = self.journal.load(self.test_id).entries[self.entry.id]
            raise
        self._saved = asked[0]
        return saved

    def _with_parts_explained(self, asked: list[Change], after: Log) -> list[Change]:
        """Asks why a part was fitted if no failure explains it. A failure is then logged in the next form."""
        new, self._failed_part = {change.record_id for change in asked}, None
        parts = {
            entry.id: entry.record
            for entry, _count in unexplained_parts(after, times.utc_now())
            if entry.id in new
        }
        if not parts:
            return asked
        text = _("No logged failure accounts for all of: {parts}.")
        text = text.format(parts="; ".join(f"{part.element} × {part.quantity}" for part in parts.values()))
        options = {
            "failure": _("A device failed: save, and log the failure"),
            "planned": _("A planned replacement: the old one worked"),
            "later": _("Not known yet: the commission may ask about it"),
        }
        answer = self.ask("part", _("Why was it replaced?"), text, options)
        if answer == "failure":
            self._failed_part = next(iter(parts.values()))
        marked = parts if answer == "planned" else ()
        return [
            replace(each, values={**each.values, "planned": "yes"}) if each.record_id in marked else each
            for each in asked
        ]

    def _save_changes(
        self, asked: Sequence[Change], part_fields: Sequence[str], *, dry_run: bool = False
    ) -> Log:
        try:
            return self.journal.save(self.test_id, asked, dry_run=dry_run)
        except ChangedMeanwhile:
            raise
        except InvalidInput as error:
            rows = dict(zip((change.record_id for change in asked[1:]), part_fields, strict=False))
            problems = (replace(each, field=rows.get(each.record_id, each.field)) for each in error.problems)
            raise InvalidInput(problems) from None

    def _report(self, saved: Log | None) -> None:
        if not (saved and self._saved):
            return
        self._opener.follow(self._saved.record_id)
        if (
            self.entry
            and saved.entries[self.entry.id].revisions == self.entry.revisions
            and not self._parts_named()
        ):
            self._opener.tell(_("Nothing was changed."))
        else:
            name = self.saved_name(saved.entries[self._saved.record_id].record)
            self._opener.tell(self.saved_message().format(record=name))
        if part := self._failed_part:
            time = times.format_time_exact(part.time, saved.zone)
            run_action(
                self._opener,
                saved,
                "log.record_forms:open_record",
                Failure,
                texts={"restored": time, "element": part.element, "detected": time},
                note=_("The part is already logged. Do not name it again here.") + "\n",
            )

    def _parts_named(self) -> bool:
        return any(name.startswith("spare") and row.text.strip() for name, row in self.rows.items())


def now_item(spec: FieldSpec, log: Log) -> Item:
    """Returns a field that holds the present minute."""
    now = times.utc_now().replace(second=0, microsecond=0)
    return Item(spec, times.format_time_exact(now, log.zone), is_now=True)


def record_items(
    host: Host, log: Log, model: type[Record], entry: Entry[Record] | None, texts: Mapping[str, str]
) -> list[Item]:
    """Returns the fields of this kind, filled from `entry`, or for a new record from `texts`."""
    scope, logged = Scope.of(log), model.LOGGED
    specs = shown_fields(model, scope)
    if model is Failure:
        specs.insert([spec.name for spec in specs].index("restored") + 1, REPAIR_HOURS)
    if model in (Failure, FalseAlarm):
        specs.sort(key=lambda spec: (*_INCIDENT_FIRST, spec.name).index(spec.name))
    if entry:
        texts = {spec.name: field_text(spec, getattr(entry.record, spec.name, None), scope) for spec in specs}
    items = [
        now_item(spec, log)
        if spec.name == logged.now and spec.name not in texts
        else _item(spec, host, log, model, texts.get(spec.name, ""))
        for spec in specs
    ]
    if model in TAKE_SPARES:
        items += spare_items(log, entry)
    if entry:
        items.append(
            Item(REASON, hint=_("Needed if you change something that was already recorded."), extra=True)
        )
    return items


def _item(spec: FieldSpec, host: Host, log: Log, model: type[Record], text: str) -> Item:
    blank = _(spec.blank)
    if spec.type == "installation":
        # A failure must say which one; a work or pause may be for all.
        needed = model.model_fields[spec.name].default is not None
        spec, blank = replace(spec, required=needed), _("choose") if needed else _("all")
    known = (
        _elements(host, log)
        if spec.type == "element"
        else locations(log)
        if spec.name == "location"
        else None
    )
    return Item(
        spec,
        text,
        hint=_(spec.hint),
        blank=blank,
        suggest=None if known is None else among(known),
        shown=(lambda texts: texts["movement"] in _ONLY_FOR[spec.name]) if spec.name in _ONLY_FOR else None,
        extra=not spec.required
        and spec.name not in (*_ALSO_MAIN, model.LOGGED.first_asked, model.LOGGED.now),
    )


def _elements(host: Host, log: Log) -> list[str]:
    """Returns this site's elements, and then those of every other site."""
    others = [each.record.element for each in log.of(DeviceCount)] + [
        each.record.element for each in log.of(FalseAlarm)
    ]
    spellings: dict[str, str] = {}
    for name in filter(None, (*log.elements, *others, *host.elements.names)):
        spellings.setdefault(name_key(name), name)
    return list(spellings.values())
