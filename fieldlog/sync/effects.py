"""What a set of synced revisions did to the tests: changed verdicts, replaced tests and wrong clocks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from fieldlog.assessment import trust
from fieldlog.assessment.assess import assess
from fieldlog.assessment.edits import Edit, log_without
from fieldlog.assessment.replaced import replacement
from fieldlog.assessment.result import VERDICTS, Assessment
from fieldlog.i18n import _
from fieldlog.panel.waiting import ended_message
from fieldlog.records.log import Log
from fieldlog.records.revision import Revision, short_id
from fieldlog.text.names import one_line
from fieldlog.views.sentences import decision_word

# Status warnings that a sync repeats for the records that it brought.
_CLOCK_CODES = ("future-record", "clock-ahead")
# And those that it repeats if the test did not have them before.
_TEST_CODES = (*trust.CODES, "unknown-zone")


def by_test(revisions: Iterable[Revision]) -> defaultdict[str, list[Revision]]:
    grouped: defaultdict[str, list[Revision]] = defaultdict(list)
    for revision in revisions:
        grouped[revision.test_id].append(revision)
    return grouped


def edits_of(log: Log, revisions: Iterable[Revision]) -> list[Edit]:
    return [Edit(log.entries[revision.record_id], revision) for revision in revisions]


def alerts(result: Assessment, revisions: list[Revision]) -> Iterator[str]:
    """Yields what someone must know about these revisions of one test. `result` already includes them."""
    log = result.log
    earlier = log_without(log, edits_of(log, revisions))
    if log.settings_entry.voided:
        yield from _voided(log, earlier, revisions)
        return
    before = assess(earlier, result.at) if earlier else None
    if earlier and earlier.settings_entry.voided:
        yield _("The voided test “{name}” was put back.").format(name=log.name)
    if earlier and earlier.name != log.name:
        yield _("The test “{old}” is now called “{name}”.").format(old=earlier.name, name=log.name)
    if before:
        yield from outcome_change(before, result)
    if (ended := ended_message(log)) and not (earlier and ended_message(earlier) == ended):
        yield one_line(f"{log.name}: {ended}")
    brought = {revision.record_id for revision in revisions}
    for notice in result.warnings:
        if notice.code in _TEST_CODES:
            is_news = before is None or notice not in before.warnings
        else:
            is_news = notice.code in _CLOCK_CODES and not brought.isdisjoint(notice.record_ids)
        if is_news:
            yield one_line(f"{log.name}: {notice.message}")
    if before is None and any(notice.code == "replaced-test" for notice in result.warnings):
        yield _("The result of “{name}” is now {now}.").format(name=log.name, now=outcome(result))


def changes_there(result: Assessment, sent: list[Revision]) -> Iterator[str]:
    """Yields what these revisions of one test changed in the database that they were sent to."""
    log = result.log
    earlier = log_without(log, edits_of(log, sent))
    if earlier is None or earlier.settings_entry.voided:
        return
    was = outcome(assess(earlier, result.at))
    if log.settings_entry.voided:
        message = _("In the other database the test “{name}”, whose result was {was}, is now voided.")
        yield message.format(name=earlier.name, was=was)
    elif was != outcome(result):
        message = _("In the other database the result of “{name}” changed from {was} to {now}.")
        yield message.format(name=log.name, was=was, now=outcome(result))


def outcome(result: Assessment) -> str:
    return f"{decision_word(result)} ({_(VERDICTS[result.verdict])})"


def outcome_change(before: Assessment, after: Assessment) -> Iterator[str]:
    if (before.decision, before.verdict) != (after.decision, after.verdict):
        message = _("This changed the result of “{name}” from {was} to {now}.")
        yield message.format(name=after.log.name, was=outcome(before), now=outcome(after))


def _voided(log: Log, earlier: Log | None, revisions: list[Revision]) -> Iterator[str]:
    if earlier and not earlier.settings_entry.voided:
        yield one_line(trust.replacement_message(replacement(log)))
    elif earlier and any(revision.record_id != log.id for revision in revisions):
        yield unlisted_note(log)


def unlisted_note(log: Log) -> str:
    message = _(
        "Records moved for “{name}”, which is voided and not listed. "
        "To put it back: `fieldlog void {id} {id} --undo --reason …`."
    )
    return message.format(name=log.name, id=short_id(log.id))
