"""What to do now, under the plot. Enter on a line does that step."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from fieldlog.assessment.result import Assessment, Task
from fieldlog.fleet.concerns import concerns
from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.log import Entry
from fieldlog.records.logged import Work
from fieldlog.tui.commands import run_action
from fieldlog.tui.kit.bars import Frame
from fieldlog.tui.kit.host import Host, host_of
from fieldlog.tui.kit.keys import key
from fieldlog.tui.kit.table import Column, Rows
from fieldlog.views.todo import task_age, task_step, task_subject

# The concerns that no task stands for. The Indicators tab explains them.
_EXPLAINED_ON_TAB = ("records", "breached", "unmeasured", "pattern")
_STEP_KEYS = {"report": "F3", "arrival": "F4", "repair": "F5", "maintenance": "F6", "visit": "F6"}
_MENU_STEPS = {"review": "events.menu:open_events", "close": "paperwork.menu:close_test"}


class TodoLine(NamedTuple):
    key: str
    subject: str
    step: str
    age: str
    urgent: bool
    do: Callable[[], object]
    entry: Entry[Record] | None = None


class _Lines(Rows[TodoLine]):
    BINDINGS = [key("enter", "choose", N_("Do it"))]  # noqa: RUF012


class TodoList(Frame):
    def __init__(self) -> None:
        columns: list[Column[TodoLine]] = [
            Column("", lambda line: f"{'!' if line.urgent else ' '} {line.subject}", flexible=True),
            Column("", lambda line: line.step),
            Column("", lambda line: line.age, style=_style),
        ]
        self._rows = _Lines(columns, lambda line: line.key, _("Nothing for now."), header=False)
        self._most = 4
        super().__init__(_("What to do now"), self._rows, classes="rule")
        self.styles.height = "auto"

    @property
    def selected(self) -> Entry[Record] | None:
        return line.entry if (line := self._rows.current) else None

    def show(self, result: Assessment) -> None:
        lines = list(_lines(host_of(self), result))
        self._rows.show(lines)
        self.limit_height(self._most)
        self.retitle(_("What to do now") + (f" ({len(lines)})" if len(lines) > 1 else ""))

    def limit_height(self, most: int) -> None:
        self._most = most
        self._rows.styles.height = max(1, min(len(self._rows.items), most))

    def follow(self, record_id: str) -> None:
        self._rows.select(record_id)

    def on_rows_chosen(self, event: Rows.Chosen) -> None:
        event.item.do()


def _style(line: TodoLine) -> str:
    return "bold red" if line.urgent else ""


def _lines(host: Host, result: Assessment) -> Iterator[TodoLine]:
    def menu(action: str) -> Callable[[], object]:
        return partial(run_action, host, result.log, action)

    if result.warnings_on("verdict"):
        yield TodoLine(
            "changes", _("Changes"), _("See what changed"), "", True, menu("changes.menu:open_changes")
        )
    for task in result.todo:
        yield TodoLine(
            task.entry.id if task.entry else f"{task.step}:{task.element}",
            task_subject(task),
            f"{_STEP_KEYS.get(task.step, ''):2} {task_step(task)}".strip(),
            task_age(task, result),
            task.overdue,
            menu(_MENU_STEPS[task.step]) if task.step in _MENU_STEPS else partial(_do, host, result, task),
            task.entry,
        )
    # The task to log a visit already stands for a running test's silence.
    if len(result.reservations) > result.rests_on_silence:
        first, *more = result.open_reservations or result.reservations
        subject = f"{_('Reservations')}: {1 + len(more)}" if more else _(first.rule.label)
        step = _("See the reservations") if result.reserved else _("See what was agreed to")
        yield TodoLine("reservations", subject, step, "", False, menu("reservations.menu:open_reservations"))
    if result.warnings_on("dispute"):
        yield TodoLine(
            "conflicts", _("Conflicts"), _("Settle them"), "", False, menu("sync.menu:open_conflicts")
        )
    if briefs := [each.brief for each in concerns(result) if each.code in _EXPLAINED_ON_TAB]:
        subject = ", ".join(briefs)
        explain = partial(host.call_later, host.run_action, "screen.tab(4)")
        yield TodoLine("indicators", subject[:1].upper() + subject[1:], _("See why"), "", False, explain)


def _do(host: Host, result: Assessment, task: Task) -> None:
    from fieldlog.tui.log.record_forms import end_pause, open_movement, open_record
    from fieldlog.tui.log.stage_forms import log_stage

    if task.step in ("maintenance", "visit"):
        open_record(host, result.log, Work)
    elif task.step in ("order", "receipt"):
        open_movement(host, result.log, task.step, task.element, task.quantity or 1)
    elif task.step == "resume" and task.entry:
        end_pause(host, result.log, task.entry)
    else:
        log_stage(host, result.log, task.field, task.entry.id if task.entry else None)
