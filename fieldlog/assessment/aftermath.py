"""What to tell someone after a save or a sync: a changed result, and any new doubt about it."""

from collections.abc import Iterator, Sequence

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.effect import Effect, effect_of
from fieldlog.changes.replaced import withdrawal_message
from fieldlog.changes.selection import added_to
from fieldlog.i18n import _
from fieldlog.notices import Code
from fieldlog.panel.waiting import ended_message
from fieldlog.records.history import Edit
from fieldlog.records.log import Log
from fieldlog.records.revision import short_id
from fieldlog.text.names import one_line
from fieldlog.verdict.outcome import DECISIONS


def outcome_change(effect: Effect | None) -> list[str]:
    """Returns the sentence that tells of a changed outcome, or nothing."""
    if not (effect and effect.moves_verdict):
        return []
    was, now = effect
    if was.decision == now.decision:
        message = _("This changed the result of “{name}” from {was} to {now}.")
    else:
        message = _("This changed the decision, which was {decision}: it took “{name}” from {was} to {now}.")
    return [
        message.format(
            name=effect.after.log.name,
            decision=_(DECISIONS[was.decision]),
            was=was.outcome_text,
            now=now.outcome_text,
        )
    ]


def outcome_change_of_save(before: Log, after: Log) -> list[str]:
    edits = added_to(before, after)
    return outcome_change(effect_of(edits, assess(after))) if edits else []


def aftermath(edits: Sequence[Edit], result: Assessment) -> Iterator[str]:
    """Yields what someone must know about these edits of one test. `result` already includes them."""
    log, effect = result.log, effect_of(edits, result)
    earlier = effect.before.log if effect else None
    if log.settings_entry.voided:
        if earlier and not earlier.settings_entry.voided:
            yield one_line(withdrawal_message(log))
        elif earlier and any(edit.entry.id != log.id for edit in edits):
            yield unlisted_note(log)
        return
    if earlier and earlier.settings_entry.voided:
        yield _("The voided test “{name}” was put back.").format(name=log.name)
    if earlier and earlier.name != log.name:
        yield _("The test “{old}” is now called “{name}”.").format(old=earlier.name, name=log.name)
    yield from outcome_change(effect)
    if (ended := ended_message(log)) and not (earlier and ended_message(earlier) == ended):
        yield one_line(f"{log.name}: {ended}")
    doubts = result.warnings_on("verdict", "reservation", "clock")
    known = assess(earlier, result.at).warnings if earlier and doubts else ()
    yield from (one_line(f"{log.name}: {notice.message}") for notice in doubts if notice not in known)
    if not earlier and any(notice.code is Code.REPLACED_TEST for notice in doubts):
        yield _("The result of “{name}” is now {now}.").format(name=log.name, now=result.outcome_text)


def aftermath_there(sent: Sequence[Edit], result: Assessment) -> Iterator[str]:
    """Yields what these edits of one test changed in the database that they were sent to."""
    effect = effect_of(sent, result)
    if effect is None or effect.before.log.settings_entry.voided:
        return
    if result.log.settings_entry.voided:
        message = _("In the other database the test “{name}”, whose result was {was}, is now voided.")
        yield message.format(name=effect.before.log.name, was=effect.before.outcome_text)
    elif effect.moves_verdict:
        message = _("In the other database the result of “{name}” changed from {was} to {now}.")
        yield message.format(name=result.log.name, was=effect.before.outcome_text, now=result.outcome_text)


def unlisted_note(log: Log) -> str:
    message = _(
        "Records moved for “{name}”, which is voided and not listed. "
        "To put it back: `fieldlog void {id} {id} --undo --reason …`."
    )
    return message.format(name=log.name, id=short_id(log.id))
