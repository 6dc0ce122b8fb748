"""A crew's visit. If it is a repair, it closes the open failures that the user ticks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from fieldlog.assessment.assess import assess
from fieldlog.i18n import N_, _
from fieldlog.records.actions import Part, repair_visit
from fieldlog.records.base import Record
from fieldlog.records.changes import Change
from fieldlog.records.declaration import FieldSpec, label_of
from fieldlog.records.log import Log
from fieldlog.records.logged import STAGES, VISIT_END, Failure, Work
from fieldlog.records.places import open_failures
from fieldlog.text.times import format_date, format_time
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item
from fieldlog.tui.log.record_names import device, incident_line
from fieldlog.tui.log.saving_form import RecordForm, now_item, record_items
from fieldlog.views.reservations import last_heard_sentence

_REPAIRED = FieldSpec("repaired", N_("Failures repaired"))


class VisitForm(RecordForm):
    def __init__(self, host: Host, log: Log, kind: str) -> None:
        self._waiting = {entry.id: entry for entry in open_failures(log)}
        items = record_items(host, log, Work, None, {"kind": kind})
        if self._waiting:
            after_hours = [item.spec.name for item in items].index("hours") + 1
            items[after_hours:after_hours] = self._closing_items(log)
        is_repair = kind == "repair"
        heading = _("Repair visit") if is_repair else _(Work.LOGGED.form_title)
        focus = "arrived" if is_repair else Work.LOGGED.first_asked
        # Drafts left by 0.1.0 are found by the name that ends in [].
        draft = f"work:{log.id}:{kind if is_repair else '[]'}"
        super().__init__(host, log, Work, None, items, heading, draft=draft, focus=focus)

    def _closing_items(self, log: Log) -> list[Item]:
        def is_repair(texts: Mapping[str, str]) -> bool:
            return texts["kind"] == "repair"

        def needs_end(texts: Mapping[str, str]) -> bool:
            return is_repair(texts) and bool(texts[_REPAIRED.name]) and not texts["hours"].strip()

        ticks = {
            key: incident_line(entry.record, log.zone, dated_only=True)
            for key, entry in self._waiting.items()
        }
        hint = _("Space ticks a failure that this visit repaired; ↑ and ↓ move between them.")
        end = now_item(replace(VISIT_END, required=True), log)
        return [Item(_REPAIRED, ticks=ticks, hint=hint, shown=is_repair), replace(end, shown=needs_end)]

    def earlier_times(self, name: str, values: Mapping[str, Any]) -> Iterator[tuple[str, datetime | None]]:
        if name == VISIT_END.name:
            yield label_of(Work, "arrived"), values["arrived"]
        for key in values.get(_REPAIRED.name, "").split() if name == "arrived" else ():
            for stage in STAGES[: STAGES.index("arrived")]:
                yield label_of(Failure, stage), getattr(self._waiting[key].record, stage)

    def changes(self, log: Log, values: dict[str, Any], reason: str, parts: Sequence[Part]) -> list[Change]:
        ticked = values.pop(_REPAIRED.name, None)
        if ticked == "":
            text = _("No failure is ticked, so all of them stay open. Space ticks one.")
            self.ask("none", _("Was nothing repaired?"), text, {"yes": _("Save the visit alone")})
        asked = repair_visit(values, [self._waiting[key] for key in (ticked or "").split()], spares=parts)
        if values.get(VISIT_END.name) == values["arrived"]:
            text = _("The crew's arrival and the end of the visit are the same minute.")
            self.confirm("instant", _("Are the times right?"), text)
        if earlier := _same_day_maintenance(log, values):
            text = _("Maintenance is already logged for {time}.").format(
                time=format_time(earlier.arrived, log.zone)
            )
            self.confirm("second", _("A second maintenance on one day?"), text)
        if (result := assess(log)).rests_on_silence:
            text = _(
                "This visit vouches that every failure before it is in the log, and the result rests on that."
            )
            checked = {"yes": _("I checked the installation, and every failure is logged")}
            self.ask("vouch", _("Was the site checked?"), f"{last_heard_sentence(result)} {text}", checked)
        return asked

    def saved_name(self, record: Record) -> str:
        ticked = self.rows[_REPAIRED.name].text.split() if self._waiting else []
        if not (ticked and isinstance(record, Work) and record.kind == "repair"):
            return super().saved_name(record)
        names = "; ".join(filter(None, (device(self._waiting[key].record) for key in ticked)))
        closed = _("repair; failures closed: {count}").format(count=len(ticked))
        return f"{closed} ({names[:120]})" if names else closed


def _same_day_maintenance(log: Log, values: Mapping[str, Any]) -> Work | None:
    """Returns a maintenance of the same installation on the day of this one, if this one is maintenance."""
    day, own = format_date(values["arrived"], log.zone), values.get("installation")
    for work in (entry.record for entry in log.of(Work)):
        same_installation = own is None or work.installation in (None, own)
        if (
            work.kind == values["kind"] == "maintenance"
            and same_installation
            and format_date(work.arrived, log.zone) == day
        ):
            return work
    return None
