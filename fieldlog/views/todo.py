"""The things to do now, in words."""

from fieldlog.assessment.result import Assessment, Task
from fieldlog.i18n import N_, _
from fieldlog.text.names import one_line
from fieldlog.text.numbers import format_hours, format_months
from fieldlog.text.times import format_date

_STEPS = {
    "report": N_("Report it"),
    "arrival": N_("Log the crew's arrival"),
    "repair": N_("Log the repair"),
    "maintenance": N_("Carry it out and log it"),
    "visit": N_("Log a visit, or sync"),
    "order": N_("Order {count}"),
    "receipt": N_("Log the receipt of {count}"),
    "resume": N_("Log its end"),
    "review": N_("Review {count}"),
    "close": N_("Close it and issue the act"),
}
_SUBJECTS = {
    "maintenance": N_("Scheduled maintenance"),
    "visit": N_("No word from the site"),
    "resume": N_("Pause"),
    "review": N_("Panel events"),
    "close": N_("Test"),
}
# Beyond this, an age with no limit to compare it with reads better as a date.
_MOST_HOURS = 100


def task_subject(task: Task) -> str:
    """Returns what the task is about: a device and its place, a spare, or the like."""
    if task.step in _SUBJECTS:
        return _(_SUBJECTS[task.step])
    return one_line(", ".join(filter(None, (task.element, task.location)))) or _("Failure")


def task_step(task: Task) -> str:
    return _(_STEPS[task.step]).format(count=task.quantity)


def task_age(task: Task, result: Assessment) -> str:
    """Returns how long it has waited, against its limit if it has one; empty if that is unknown."""
    zone = result.log.zone
    if task.age_hours is None:
        return ""
    if task.step == "maintenance":
        message = _("was due on {date}") if task.overdue else _("due by {date}")
        return message.format(date=format_date(task.due, zone))
    age = format_hours(task.age_hours, 1 if task.age_hours < 10 else 0)
    if task.limit_hours is not None:
        limit = format_months(task.limit_hours) or format_hours(task.limit_hours)
        return _("{age}, limit {limit}").format(age=age, limit=limit)
    if task.step in ("close", "visit") or task.age_hours > _MOST_HOURS:
        return _("since {date}").format(date=format_date(task.since, zone))
    return age


def task_line(task: Task, result: Assessment) -> str:
    age = task_age(task, result)
    return f"{task_subject(task)}: {task_step(task)}" + (f" ({age})" if age else "")
