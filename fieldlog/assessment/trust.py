"""Warnings that the other party must see: changes behind an act, replaced tests and clocks that are ahead."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from fieldlog.assessment.acts import CLOCK_TOLERANCE, agreed_acts, covered, issuer
from fieldlog.assessment.edits import written_since
from fieldlog.assessment.replaced import Replacement, replacements
from fieldlog.assessment.result import VERDICTS, Assessment, Notice
from fieldlog.i18n import _, ngettext
from fieldlog.records.kinds import LOGGED_KINDS
from fieldlog.records.log import Entry, Log
from fieldlog.records.paperwork import EarlierAct, IssuedAct
from fieldlog.records.revision import short_id
from fieldlog.text.names import one_line
from fieldlog.text.times import format_date, format_time

# The warnings that `fieldlog changes` says more about.
CODES = ("verdict-changed", "changed-after-act", "replaced-test")
_MOST_AUTHORS = 3


def trust_warnings(result: Assessment, now: datetime) -> Iterator[Notice]:
    yield from _verdict_changed(result)
    yield from _self_approved(result)
    yield from _changed_after_act(result)
    for old in replacements(result.log):
        if not (result.last_act and _is_harmless(old, result.log)):
            yield Notice("replaced-test", replacement_message(old, result.log), (old.log.id,))
    if result.at >= now:
        yield from _dated_ahead(result.log, result.at)
    yield from _written_ahead(result.log, now)


def act_name(act: Entry[IssuedAct], log: Log) -> str:
    """Returns the words that follow “act”: its number, or else its id, and its date."""
    number, date = one_line(act.record.number), format_date(act.record.at, log.zone)
    if number:
        return _("No. {number} of {date}").format(number=number, date=date)
    return _("{id} of {date}").format(id=short_id(act.id), date=date)


def replacement_message(old: Replacement, successor: Log | None = None) -> str:
    """Returns who voided or renamed a test, when and why, and how that test stood."""
    if not old.voided:
        message = _("Another test had this name until {author} renamed it “{name}” on {date} ({reason}).")
    elif successor:
        message = _("This test replaces “{name}” (id {id}), which {author} voided on {date} ({reason}).")
    else:
        message = _("{author} voided the test “{name}” (id {id}) on {date} ({reason}).")
    sentences = [
        message.format(
            name=old.name,
            id=short_id(old.log.id),
            author=old.revision.author,
            date=format_date(datetime.fromisoformat(old.revision.written), old.log.zone),
            reason=one_line(old.revision.reason),
        ),
        _("That test's verdict is “{verdict}”; failures counted: {count}.").format(
            verdict=_(VERDICTS[old.verdict]), count=old.failures
        ),
    ]
    if old.act:
        sentences.append(
            _("Its act {act} says “{verdict}”.").format(
                act=act_name(old.act, old.log), verdict=_(VERDICTS[old.act.record.verdict])
            )
        )
    return " ".join(sentences)


def _is_harmless(old: Replacement, successor: Log) -> bool:
    """Whether it needs no warning once an act has named it: a false start, or the test that this one repeats."""
    repeated = any(entry.record.test_id == old.log.id for entry in successor.of(EarlierAct))
    return (repeated and not old.voided) or not (old.act or old.failures)


def _verdict_changed(result: Assessment) -> Iterator[Notice]:
    act = result.bypassed_act
    if act is None or act.record.verdict == result.verdict:
        act = result.last_act if result.verdict_changed else _rival_act(result)
    if act is None:
        return
    only_interim = all(each.record.verdict == "pending" for each in result.log.of(IssuedAct))
    if only_interim and not (result.after_act or result.self_approved):
        message = _(
            "The test has reached the verdict “{verdict}” since the interim act {act}. Issue a new act."
        )
    else:
        message = _("The verdict is now “{verdict}”, but act {act} says “{earlier}”.")
    words = {"verdict": _(VERDICTS[result.verdict]), "earlier": _(VERDICTS[act.record.verdict])}
    yield Notice("verdict-changed", message.format(act=act_name(act, result.log), **words), (act.id,))


def _rival_act(result: Assessment) -> Entry[IssuedAct] | None:
    """Returns an act with another verdict, issued on another computer, whose records the last act lacked."""
    log, last = result.log, result.last_act
    if last is None or all(act.record.verdict == result.verdict for act in log.of(IssuedAct)):
        return None
    known = covered(log, last)
    rivals = (
        act
        for act in reversed(agreed_acts(log))
        if act.record.verdict != result.verdict and act.record.at <= result.at
    )
    return next((act for act in rivals if not known.issuperset(act.record.heads)), None)


def _self_approved(result: Assessment) -> Iterator[Notice]:
    if result.last_act and result.bypassed_act:
        ids = tuple(sorted({edit.entry.id for edit in result.self_approved}))
        message = ngettext(
            "{author} added or changed {count} record of the time that act {earlier} covers, and then issued act "
            "{act}. Someone else should check the change and issue an act.",
            "{author} added or changed {count} records of the time that act {earlier} covers, and then issued act "
            "{act}. Someone else should check the changes and issue an act.",
            len(ids),
        ).format(
            author=issuer(result.last_act),
            count=len(ids),
            earlier=act_name(result.bypassed_act, result.log),
            act=act_name(result.last_act, result.log),
        )
        yield Notice("changed-after-act", message, ids)


def _changed_after_act(result: Assessment) -> Iterator[Notice]:
    if result.last_act and result.after_act:
        ids = tuple(sorted({edit.entry.id for edit in result.after_act}))
        message = ngettext(
            "After act {act}, {count} record of the time that it covers was added or changed by {authors}.",
            "After act {act}, {count} records of the time that it covers were added or changed by {authors}.",
            len(ids),
        ).format(
            act=act_name(result.last_act, result.log),
            count=len(ids),
            authors=_some(edit.revision.author for edit in result.after_act),
        )
        yield Notice("changed-after-act", message, ids)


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
        yield Notice("future-record", message.format(count=len(ahead)), tuple(ahead))
    if (closed := log.settings.closed) and closed > now:
        message = _("The closing is dated {time}, in the future, so the test is still running.")
        yield Notice("future-record", message.format(time=format_time(closed, log.zone)), (log.id,))
    for act in log.of(IssuedAct):
        if act.record.at > now + CLOCK_TOLERANCE:
            message = _("Act {act} is dated in the future: it vouches for time that has not passed.")
            yield Notice("future-record", message.format(act=act_name(act, log)), (act.id,))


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
        yield Notice("clock-ahead", message, ids)


def _some(authors: Iterable[str]) -> str:
    names = sorted(set(authors))
    return ", ".join(names[:_MOST_AUTHORS]) + (", …" if len(names) > _MOST_AUTHORS else "")
