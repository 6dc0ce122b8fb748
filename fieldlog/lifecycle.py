"""Closing a test, and starting its repeat."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.acts import acts_in_order
from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.plans.spans import Schedule
from fieldlog.records.changes import Change, add, revise
from fieldlog.records.declaration import fields_of
from fieldlog.records.design import Design
from fieldlog.records.fields import build
from fieldlog.records.log import Log
from fieldlog.records.logged import DeviceCount, Movement
from fieldlog.records.opinions import Dissent
from fieldlog.records.paperwork import Details, EarlierAct, IssuedAct, details_id
from fieldlog.records.paperwork_edits import COMMISSION, FACILITY, details_of
from fieldlog.records.revision import new_id
from fieldlog.records.settings import Installation, Settings
from fieldlog.text import times
from fieldlog.text.times import format_time
from fieldlog.views.sentences import decision_sentence

REPEAT_FIELDS = tuple(
    spec for spec in fields_of(Settings) if spec.name not in ("name", "zone", "closed", "first_installation")
)
_CARRIED_DETAILS = ("place", "copies", *(spec.name for spec in FACILITY + COMMISSION))


def close_test(journal: Journal, log: Log, at: datetime | None = None, *, dry_run: bool = False) -> Log:
    if log.settings.closed:
        message = _("“{name}” was already closed on {time}. Reopen it to change that.")
        raise UserError(message.format(name=log.name, time=format_time(log.settings.closed, log.zone)))
    return journal.save(
        log.id,
        [revise(log.settings_entry, {"closed": at or times.utc_now().replace(microsecond=0)})],
        dry_run=dry_run,
    )


def reopen_test(journal: Journal, log: Log, reason: str) -> Log:
    if not log.settings.closed:
        raise UserError(_("“{name}” is not closed.").format(name=log.name))
    return journal.save(log.id, [revise(log.settings_entry, {"closed": None}, reason)])


def closing_note(result: Assessment) -> str:
    """Returns what closing the test now would mean for its decision; empty if it has one already."""
    if result.assured:
        message = _(
            "Acceptance has been assured since {time}, so closing the test at that time or later accepts it."
        )
        return message.format(time=format_time(result.assured_since, result.log.zone))
    if result.decided:
        return ""
    return f"{_('A test that is closed without a decision has only an interim act.')} {decision_sentence(result)}"


def add_dissent(journal: Journal, log: Log, text: str, author: str = "") -> str:
    """Saves a member's dissenting opinion, and returns its id."""
    if not text.strip():
        raise InvalidInput.at("text", _("This is needed. Fill it in."))
    change = add(build(Dissent, {"text": text.strip()}))
    journal.save(log.id, [change], author=author)
    return change.record_id


def closing_message(log: Log) -> str:
    if log.settings.closed is None:
        return _("Reopened “{name}”. Its clock runs as if it had never been closed.").format(name=log.name)
    return _("Closed “{name}” on {time}.").format(
        name=log.name, time=format_time(log.settings.closed, log.zone)
    )


def repeat_message(log: Log) -> str:
    message = _("Started the repeat test “{name}” from {time}.")
    return message.format(name=log.name, time=format_time(log.settings.start, log.zone))


def final_act(result: Assessment) -> IssuedAct:
    """Returns the act that a repeat test refers to. If there is none yet, the error names the missing step."""
    log, closed = result.log, result.log.settings.closed
    if closed is None:
        raise UserError(
            _("“{name}” is still running. Close it before starting a repeat test.").format(name=log.name)
        )
    fitting = [
        entry.record
        for entry in acts_in_order(log)
        if entry.record.verdict == result.verdict
        and (result.verdict != "pending" or entry.record.at >= closed)
    ]
    if not fitting:
        message = _(
            "A repeat test refers to the earlier act. First issue the act of “{name}” with its present verdict."
        )
        raise UserError(message.format(name=log.name))
    return fitting[-1]


def start_repeat(
    journal: Journal,
    log: Log,
    values: Mapping[str, Any],
    *,
    keep_model: bool = False,
    designed_mttf: float | None = None,
) -> Log:
    """Starts the repeat test and returns it.

    `values` holds the new name and start, and any settings that differ from the earlier test's.
    `designed_mttf` is that of the earlier test's design model, if it has one.
    """
    result = assess(log)
    act = final_act(result)
    settings = build(Settings, log.settings.with_values({**values, "closed": None}))
    if log.settings.closed and settings.start < log.settings.closed.replace(second=0, microsecond=0):
        message = _("The earlier test ran until {time}. Start the repeat test at that time or later.")
        raise InvalidInput.at("start", message.format(time=format_time(log.settings.closed, log.zone)))
    if keep_model and not log.of(Design):
        raise UserError(_("“{name}” has no design model to carry over.").format(name=log.name))
    reference = EarlierAct(**act.model_dump(exclude={"heads"}), test_id=log.id, test_name=log.name)
    changes = [add(reference), *_equipment(result, settings.start)]
    changes += [add(entry.record) for entry in log.of(Design)[-1:] if keep_model]
    test_id = new_id()
    carried = details_of(log).model_dump(include=set(_CARRIED_DETAILS))
    # With the model left behind, the act must still tell the tested MTTF from the designed one.
    # A new MTTF means a new design, whose figure is not known here.
    designed = carried["design_mttf"] if keep_model else designed_mttf or carried["design_mttf"]
    same_design = settings.mttf == log.settings.mttf != designed
    details = Details.model_validate(carried | {"design_mttf": designed if same_design else None})
    if details != Details():
        changes.append(add(details, details_id(test_id)))
    return journal.create(settings, changes, test_id=test_id)


def repeat_schedule(log: Log, start: datetime) -> Schedule:
    return Schedule(log.zone, start, 1 + len(_not_withdrawn(log)))


def _not_withdrawn(log: Log) -> list[str]:
    return [entry.record.name for entry in log.of(Installation) if entry.record.end is None]


def _equipment(result: Assessment, start: datetime) -> list[Change]:
    """Returns the installations that were not withdrawn, the device counts, and a full kit."""
    kits = [
        Movement(
            time=start, movement="kit", element=spare.element, quantity=spare.size, threshold=spare.threshold
        )
        for spare in result.spares
        if spare.size is not None
    ]
    return [
        *(add(Installation(name=name, start=start)) for name in _not_withdrawn(result.log)),
        *(add(entry.record) for entry in result.log.of(DeviceCount)),
        *map(add, kits),
    ]
