"""The stages of a repair: each is one key and a confirmation on the open failure."""

from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.declaration import label_of, spec_of
from fieldlog.records.fields import Scope
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import REPAIR_HOURS, STAGES, Failure
from fieldlog.text.times import format_time
from fieldlog.tui.kit.dialogs import Choice
from fieldlog.tui.kit.host import Host
from fieldlog.tui.kit.items import Item
from fieldlog.tui.log.record_forms import RecordForm, confirm, now_item, spare_items
from fieldlog.views.records import describe

_MOST_OFFERED = 200


def log_stage(host: Host, log: Log, stage: str, selected: Entry[Record] | None) -> None:
    """For the failure under the cursor, the only one that awaits this stage, or one that the user picks."""
    waiting = {
        entry.id: entry
        for entry in reversed(log.of(Failure))
        if entry.record.is_open and getattr(entry.record, stage) is None
    }
    if not waiting:
        host.tell(
            _("No open failure awaits “{stage}”. F2 logs a failure; tab 2 corrects one.").format(
                stage=label_of(Failure, stage)
            )
        )
    elif selected and selected.id in waiting:
        _open_form(host, log, waiting[selected.id], stage)
    elif len(waiting) == 1:
        _open_form(host, log, next(iter(waiting.values())), stage)
    else:
        options = {
            key: f"{format_time(entry.record.when, log.zone)}  {entry.record.element}  {entry.record.cause}"[
                :68
            ]
            for key, entry in list(waiting.items())[:_MOST_OFFERED]
        }

        def chosen(key: str | None) -> None:
            if key:
                _open_form(host, log, waiting[key], stage)

        host.push_screen(Choice(label_of(Failure, stage), options, note=_("Which failure?")), chosen)


def _open_form(host: Host, log: Log, entry: Entry[Failure], stage: str) -> None:
    skipped = [
        name
        for name in ("reported", "arrived")
        if STAGES.index(name) < STAGES.index(stage) and getattr(entry.record, name) is None
    ]
    items = [
        *(Item(spec_of(Failure, name), blank=_("if known")) for name in skipped),
        now_item(spec_of(Failure, stage), log),
    ]
    if stage == "restored":
        items.append(
            Item(
                REPAIR_HOURS,
                hint=_("In place of the time above: it is counted from the crew's arrival."),
                extra=True,
            )
        )
        items += spare_items(log, entry)
        if not entry.record.cause:
            items.append(Item(spec_of(Failure, "cause"), extra=True))
    note = describe(entry, Scope.of(log))[:400] + "\n"
    form = _StageForm(
        host,
        log,
        Failure,
        entry,
        items,
        label_of(Failure, stage),
        draft=f"{stage}:{entry.id}",
        focus=stage,
        note=note,
    )
    host.push_screen(form, lambda saved: confirm(host, saved))


class _StageForm(RecordForm):
    def refuse(self, error: UserError) -> None:
        """A time may be at odds with an earlier one, which this short form does not hold."""
        if isinstance(error, InvalidInput) and any(problem.field in STAGES for problem in error.problems):
            way = Problem(
                "", _("To correct an earlier time, leave this form, press 2, then Enter on the failure.")
            )
            error = InvalidInput((*error.problems, way))
        super().refuse(error)

    def edited(self, name: str) -> None:
        restored = self.rows.get("restored")
        if name == REPAIR_HOURS.name and restored and restored.text in (restored.initial, ""):
            self.set_text("restored", "" if self.rows[name].text.strip() else restored.initial)
