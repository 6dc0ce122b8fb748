"""What in a test needs attention, and whose: a crew's, a buyer's, the commission's, or nobody's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, NamedTuple

from fieldlog.assessment.result import Assessment, Task
from fieldlog.i18n import N_, _
from fieldlog.notices import Code
from fieldlog.records.logged import Failure
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.text.numbers import format_hours, format_number
from fieldlog.text.times import format_date
from fieldlog.views import sentences

Group = Literal["crew", "order", "commission", "known"]

GROUPS: dict[Group, str] = {
    "crew": N_("Send a crew"),
    "order": N_("Order spares"),
    "commission": N_("For the commission"),
    "known": N_("Known"),
}
# Each concern's group, in the order in which a manager should see to them.
CONCERNS: dict[str, Group] = {
    "open-repairs": "crew",
    "maintenance": "crew",
    "silent": "crew",
    "reorder": "order",
    "late-delivery": "order",
    **{code: "commission" for code in Code if code.brief},
    "records": "commission",
    "assured": "commission",
    "unmeasured": "commission",
    "decided": "commission",
    "near-reject": "known",
    "breached": "known",
    "pattern": "known",
}
_REPAIR_STEPS = {"report": N_("not reported"), "arrival": N_("awaits the crew"), "repair": N_("under repair")}
_DEVICES_NAMED = 3
# Limits of a day or two are agreed in hours, so waits of that size are shown in hours too.
_HOURS_BEFORE_DAYS = 100


class Job(NamedTuple):
    """One thing to do: a device to repair, a part to order, a test to close."""

    what: str
    since: datetime | None = None
    overdue: bool = False
    element: str = ""
    location: str = ""


@dataclass(frozen=True, slots=True)
class Concern:
    code: str
    brief: str
    detail: str
    jobs: tuple[Job, ...] = ()  # the longest wait first; none for what is merely known

    @property
    def group(self) -> Group:
        return CONCERNS[self.code]

    @property
    def since(self) -> datetime | None:
        return self.jobs[0].since if self.jobs else None


def concerns(result: Assessment) -> list[Concern]:
    """Returns them in the order of CONCERNS. A closed test has only those about its records and its act."""
    found = list(_about_the_records(result))
    if not result.closed:
        found += (*_for_a_crew(result), *_for_a_buyer(result), *_about_the_end(result), *_known(result))
    return sorted(found, key=lambda concern: list(CONCERNS).index(concern.code))


def waited(since: datetime | None, at: datetime) -> str:
    """Returns a wait in whole hours or, if it is long, in whole days."""
    if since is None:
        return ""
    hours = (at - since).total_seconds() / 3600
    if hours < 1:
        return "< " + format_hours(1)
    return (
        format_hours(int(hours)) if hours < _HOURS_BEFORE_DAYS else _("{days} d").format(days=int(hours / 24))
    )


def device_name(failure: Failure) -> str:
    """Returns the element and its location, as far as they are known."""
    return ", ".join(filter(None, (failure.element, failure.location))) or _("unnamed device")


def _tasks(result: Assessment, *steps: str) -> list[Task]:
    return sorted(
        (task for task in result.todo if task.step in steps), key=lambda task: task.since or result.at
    )


def _for_a_crew(result: Assessment) -> Iterator[Concern]:
    broken = [
        (task.entry.record, task)
        for task in _tasks(result, *_REPAIR_STEPS)
        if task.entry and isinstance(task.entry.record, Failure)
    ]
    if broken:
        yield _open_repairs(result, sorted(broken, key=lambda pair: pair[0].when))
    if result.maintenance_overdue and (due := result.maintenance_due):
        brief = _("maintenance overdue")
        detail = _("Maintenance overdue since {date}.").format(date=format_date(due, result.log.zone))
        yield Concern("maintenance", brief, detail, (Job(brief, due, overdue=True),))
    for task in _tasks(result, "visit"):
        brief = _("no word since {date}").format(date=format_date(task.since, result.log.zone))
        said = [each.sentence for each in result.open_reservations if each.code == "silence"]
        said += (notice.message for notice in result.warnings if notice.code is Code.SILENT)
        yield Concern("silent", brief, said[0], (Job(brief, task.since, overdue=result.silent),))


def _open_repairs(result: Assessment, broken: Sequence[tuple[Failure, Task]]) -> Concern:
    jobs = tuple(
        Job(
            f"{device_name(failure)}: {_(_REPAIR_STEPS[task.step])}",
            failure.when,
            task.overdue,
            failure.element,
            failure.location,
        )
        for failure, task in broken
    )
    oldest, more = broken[0][0], len(jobs) - 1
    brief = f"{waited(oldest.when, result.at)}: {oldest.element or device_name(oldest)}"
    heading = _("Open repairs: {count}, the oldest since {date}.").format(
        count=len(jobs), date=format_date(oldest.when, result.log.zone)
    )
    named = "; ".join(f"{job.what} ({waited(job.since, result.at)})" for job in jobs[:_DEVICES_NAMED])
    detail = f"{named}. {heading}"
    return Concern("open-repairs", brief + (f" (+{more})" if more else ""), detail, jobs)


def _for_a_buyer(result: Assessment) -> Iterator[Concern]:
    def listed(tasks: Sequence[Task]) -> str:
        return "; ".join(f"{task.element} × {task.quantity}" for task in tasks)

    def jobs(tasks: Sequence[Task], message: str) -> tuple[Job, ...]:
        return tuple(
            Job(message.format(part=listed([task])), task.since, task.overdue, task.element) for task in tasks
        )

    if low := _tasks(result, "order"):
        detail = _("Reorder: {list}.").format(list=listed(low))
        yield Concern("reorder", _("reorder spares"), detail, jobs(low, _("order {part}")))
    if late := [task for task in _tasks(result, "receipt") if task.overdue]:
        detail = _("Ordered, and past the limit for delivery: {list}.").format(list=listed(late))
        yield Concern("late-delivery", _("delivery overdue"), detail, jobs(late, _("not delivered: {part}")))


def _for_the_commission(code: str, brief: str, detail: str, since: datetime | None = None) -> Concern:
    return Concern(code, brief, detail, (Job(brief, since),))


def _about_the_records(result: Assessment) -> Iterator[Concern]:
    """A warning for the commission is a concern of its own if it has a brief. The others share one."""
    messages: dict[tuple[str, str], list[str]] = {}
    for code, message, _ids in result.warnings:
        # A crew ends a running test's silence, so that reservation alone is not the commission's.
        for_a_crew = (
            code is Code.RESERVATIONS and result.rests_on_silence and len(result.open_reservations) == 1
        )
        if code.who == "commission" and not for_a_crew:
            concern = (code.value, _(code.brief)) if code.brief else ("records", _("check records"))
            messages.setdefault(concern, []).append(message)
    for (name, brief), said in messages.items():
        yield _for_the_commission(name, brief.format(count=result.unreviewed_events), " ".join(said))


def _about_the_end(result: Assessment) -> Iterator[Concern]:
    if not result.may_be_closed:
        return
    at_risk = result.closing_verdict == "fails" != result.verdict
    if result.assured:
        brief = _("would fail on closing") if at_risk else _("assured: close it")
        yield _for_the_commission("assured", brief, sentences.decision_sentence(result), result.assured_since)
    elif result.decided and result.verdict == "pending":
        detail = _("No data for: {names}. Log it, or lift the limit.")
        detail = detail.format(names=sentences.indicator_names(result.unmeasured))
        brief = _("no data for a limit")
        if sentences.unmeasured_names(result, "undecided"):
            brief, detail = _("a limit is undecided"), sentences.verdict_sentence(result)
        yield _for_the_commission("unmeasured", brief, detail, result.decided.time)
    elif result.decided:
        detail = sentences.closing_advice(result) if at_risk else _("Close the test and issue the act.")
        brief = _("rejected: close it") if result.decision == "reject" else _("accepted: close it")
        brief = _("would fail on closing") if at_risk else brief
        yield _for_the_commission("decided", brief, detail, result.decided.time)


def _known(result: Assessment) -> Iterator[Concern]:
    if result.prospect and result.prospect.failures_to_reject == 1 and not result.assured:
        yield Concern("near-reject", _("near rejection"), _("One more failure now would reject."))
    if result.breached:
        exceeded = (
            _("{name} {mean} h, limit {limit} h").format(
                name=_(INDICATOR_LABELS[key]), mean=format_number(each.mean), limit=format_number(each.limit)
            )
            for key, each in result.indicators.items()
            if each.ok is False
        )
        yield Concern(
            "breached", _("limit exceeded"), _("Exceeded: {list}.").format(list="; ".join(exceeded))
        )
    if patterns := [notice.message for notice in result.warnings_on("pattern")]:
        yield Concern("pattern", _("unusual failure pattern"), " ".join(patterns))
