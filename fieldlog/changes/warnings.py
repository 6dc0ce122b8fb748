"""Warnings that the other party must see: changes after an act, replaced tests and clocks that are ahead."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from fieldlog.changes.acts import CLOCK_TOLERANCE, act_name, act_verdict, covered, successive_acts
from fieldlog.changes.replaced import repeats, withdrawal_message
from fieldlog.changes.review import Review
from fieldlog.changes.selection import written_since
from fieldlog.i18n import _, ngettext
from fieldlog.notices import Code, Notice
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import IssuedAct
from fieldlog.text.times import format_date, format_time
from fieldlog.verdict.measure import measure
from fieldlog.verdict.measurement import Measurement
from fieldlog.verdict.outcome import verdict_words

_MOST_AUTHORS = 3


def change_warnings(result: Measurement, review: Review | None, now: datetime) -> Iterator[Notice]:
    log = result.log
    if review:
        yield from _verdict_changed(review)
        yield from _changed_after_act(review)
    for old in log.replaced:
        # Once an act has named it, a false start needs no warning, and nor does the test that this one repeats.
        false_start = not (old.of(IssuedAct) or measure(old, now).failures)
        if not (review and (false_start or (repeats(log, old) and not old.settings_entry.voided))):
            yield Notice(Code.REPLACED_TEST, withdrawal_message(old, has_successor=True), (old.id,))
    if result.at >= now:
        yield from _dated_ahead(log, result.at)
    yield from _written_ahead(log, now)


def restated_sentence(review: Review) -> str:
    """Returns what to say if this version reads an act's records otherwise than the one that issued it."""
    if review.restated is None:
        return ""
    message = _(
        "Act {act} says “{earlier}”, but the corrected rules of this version of fieldlog read the same records as "
        "“{verdict}”. Nobody's entry caused that."
    )
    verdict = verdict_words(review.restated, review.restated == review.verdict and review.result.reserved)
    return message.format(
        act=act_name(review.act, review.result.log), earlier=act_verdict(review.act.record), verdict=verdict
    )


def _verdict_changed(review: Review) -> Iterator[Notice]:
    log = review.result.log
    if (act := review.act if review.verdict_changed else _rival_act(review)) is None:
        return
    if review.restated == review.verdict:
        message = ""
    elif all(each.record.verdict == "pending" for each in log.of(IssuedAct)) and not review.edits:
        message = _(
            "The test has reached the verdict “{verdict}” since the interim act {act}. Issue a new act."
        )
    else:
        message = _("The verdict is now “{verdict}”, but act {act} says “{earlier}”.")
    said = message.format(
        act=act_name(act, log), verdict=review.result.verdict_text, earlier=act_verdict(act.record)
    )
    yield Notice(Code.VERDICT_CHANGED, f"{said} {restated_sentence(review)}".strip(), (act.id,))


def _rival_act(review: Review) -> Entry[IssuedAct] | None:
    """Returns an act with another verdict, issued on another computer, whose records the act in force lacked."""
    log = review.result.log
    for act in reversed(successive_acts(log)):
        differs = act.record.verdict != review.verdict and act.record.at <= review.result.at
        if differs and not covered(log, review.act).issuperset(act.record.heads):
            return act
    return None


def _changed_after_act(review: Review) -> Iterator[Notice]:
    if ids := tuple(sorted({edit.entry.id for edit in review.edits})):
        message = ngettext(
            "After act {act}, {count} record of the time that it covers was added or changed by {authors}.",
            "After act {act}, {count} records of the time that it covers were added or changed by {authors}.",
            len(ids),
        ).format(
            act=act_name(review.act, review.result.log),
            count=len(ids),
            authors=_some(edit.revision.author for edit in review.edits),
        )
        yield Notice(Code.CHANGED_AFTER_ACT, message, ids)


def _dated_ahead(log: Log, now: datetime) -> Iterator[Notice]:
    ahead = [
        entry.id
        for model in LOGGED_KINDS
        for entry in log.of(model)[len(log.until(model, now)) :]
        if entry.record.when
    ]
    if ahead:
        message = ngettext(
            "{count} record is dated in the future and is not counted yet. Check its date and this computer's clock.",
            "{count} records are dated in the future and are not counted yet. Check their dates and this computer's clock.",
            len(ahead),
        )
        yield Notice(Code.FUTURE_RECORD, message.format(count=len(ahead)), tuple(ahead))
    if (closed := log.settings.closed) and closed > now:
        message = _("The closing is dated {time}, in the future, so the test is still running.")
        yield Notice(Code.FUTURE_RECORD, message.format(time=format_time(closed, log.zone)), (log.id,))
    for act in log.of(IssuedAct):
        if act.record.at > now + CLOCK_TOLERANCE:
            message = _("Act {act} is dated in the future: it vouches for time that has not passed.")
            yield Notice(Code.FUTURE_RECORD, message.format(act=act_name(act, log)), (act.id,))


def _written_ahead(log: Log, now: datetime) -> Iterator[Notice]:
    if edits := written_since(log, now + CLOCK_TOLERANCE):
        ids = tuple(sorted({edit.entry.id for edit in edits}))
        message = ngettext(
            "{count} record was entered by {authors} on a clock that read {date}, in the future. Either that clock or this computer's is wrong.",
            "{count} records were entered by {authors} on a clock that read {date}, in the future. Either that clock or this computer's is wrong.",
            len(ids),
        ).format(
            count=len(ids),
            authors=_some(edit.revision.author for edit in edits),
            date=format_date(max(edit.written for edit in edits), log.zone),
        )
        yield Notice(Code.CLOCK_AHEAD, message, ids)


def _some(authors: Iterable[str]) -> str:
    names = sorted(set(authors))
    return ", ".join(names[:_MOST_AUTHORS]) + (", …" if len(names) > _MOST_AUTHORS else "")
