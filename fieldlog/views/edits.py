"""Changes to a log, their effects, and where the test's time went, in words."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from fieldlog.assessment.result import Assessment
from fieldlog.assessment.time_spent import Gap, time_spent
from fieldlog.changes.acts import act_name, act_verdict, successive_acts
from fieldlog.changes.effect import Effect
from fieldlog.changes.listing import Listed
from fieldlog.changes.replaced import withdrawal_message
from fieldlog.changes.selection import Save
from fieldlog.i18n import _, ngettext
from fieldlog.records.base import Record
from fieldlog.records.declaration import label_of
from fieldlog.records.fields import Scope
from fieldlog.records.history import Edit
from fieldlog.records.imports import Import
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import WORK_KINDS, Failure, Pause, Work
from fieldlog.records.opinions import Agreement
from fieldlog.records.revision import short_id
from fieldlog.records.settings import INDICATOR_LABELS
from fieldlog.reservations.standing import LABELS
from fieldlog.text.names import in_a_sentence, one_line
from fieldlog.text.numbers import format_hours
from fieldlog.text.times import format_date, format_time
from fieldlog.verdict.measurement import Measurement
from fieldlog.views.history import action_word, field_changes

_MOST_IN_FULL = 200
_LONGEST_VALUE = 200


def record_name(entry: Entry[Record], log: Log) -> str:
    """Returns a record's kind and id, with its time, device and place where it has them."""
    return f"{_(entry.record.LABEL)} {short_id(entry.id)}{_about(entry.record, log)}"


def _about(record: Record, log: Log) -> str:
    what = [getattr(record, name, "") for name in ("element", "location", "name", "file_name")]
    if isinstance(record, Work):
        what.append(_(WORK_KINDS[record.kind]))
    elif isinstance(record, Agreement):
        what.append(in_a_sentence(_(LABELS.get(record.code, record.code))))
    about = ", ".join(filter(None, (format_time(record.when, log.zone) if record.when else "", *what)))
    return f" ({one_line(about)})" if about else ""


def edit_fields(edit: Edit, log: Log) -> list[str]:
    """Returns each field that the edit set, with its old and new value, on one line each."""
    texts = (one_line(str(each)) for each in field_changes(edit, Scope.of(log)) if each.old or each.new)
    return [text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…" for text in texts]


def edit_line(edit: Edit, log: Log) -> str:
    """Returns the record and what was done to it. For a new record, it adds an exclusion or a pause's end."""
    record, fields = edit.entry.record, []
    if edit.revision.parents:
        fields = edit_fields(edit, log)
    elif isinstance(record, Failure) and record.excluded:
        fields = [_("excluded")]
    elif isinstance(record, Pause) and record.end:
        fields = [f"{label_of(Pause, 'end')}: {format_time(record.end, log.zone)}"]
    return f"{record_name(edit.entry, log)}: " + "; ".join((action_word(edit), *fields))


def save_counts(save: Save) -> tuple[list[str], list[datetime]]:
    """Returns lines such as `Failure × 3: added`, and the times of the records that they count."""
    edits = [edit for edit in save.edits if edit.revision.kind != Import.KIND] or save.edits
    counts = Counter((_(edit.entry.record.LABEL), action_word(edit)) for edit in edits)
    lines = [f"{label} × {count}: {action}" for (label, action), count in counts.items()]
    return lines, [when for edit in edits if (when := edit.entry.record.when)]


def save_lines(save: Save, log: Log) -> list[str]:
    """Returns a line for each edit; for an import or another large save, one line of counts."""
    if not save.is_bulk:
        return [edit_line(edit, log) for edit in save.edits]
    counts, dated = save_counts(save)
    line = "; ".join(counts)
    if dated:
        line += f" ({_between(min(dated), max(dated), log)})"
    return [
        _("Import of “{file}”. {what}").format(file=one_line(save.imported), what=line)
        if save.imported
        else line
    ]


def moves(effect: Effect) -> Iterator[tuple[str, str, str]]:
    """Yields the label, old value and new value of each figure that moved."""

    def shown(figures: Measurement) -> dict[str, str]:
        return {
            # Only the present result knows its reservations, so they alone are no change.
            _("Verdict"): figures.verdict_text if effect.before.verdict != effect.after.verdict else "",
            _("Decision"): figures.outcome.word,
            _("Counted failures"): str(figures.failures),
            _("Operating time"): format_hours(figures.operating_hours),
            **{
                _(label): _("no data")
                if (mean := figures.indicators[key].mean) is None
                else format_hours(mean, 2)
                for key, label in INDICATOR_LABELS.items()
            },
        }

    before, after = map(shown, effect)
    return ((label, before[label], after[label]) for label in before if before[label] != after[label])


def effect_text(effect: Effect) -> str:
    return "; ".join(f"{label}: {old} → {new}" for label, old, new in moves(effect)) or _("no figure changes")


def joint_effect_sentence(effect: Effect) -> str:
    return _("Effect of them all — {effect}.").format(effect=effect_text(effect))


def signature(listed: Listed) -> str:
    """Returns when a save was entered and by whom, and how late."""
    save = listed.save
    return ", ".join(
        filter(None, (format_time(save.written, listed.log.zone), save.author, delay_text(save)))
    )


def save_summary(listed: Listed) -> str:
    """Returns a save in a few words, for a row of a table."""
    save, log = listed.save, listed.log
    if save.is_bulk:
        return save_lines(save, log)[0]
    edit = save.edits[0]
    more = f" (+{len(save.edits) - 1})" if save.edits[1:] else ""
    return f"{_(edit.entry.record.LABEL)}: {action_word(edit)}{more}" + _about(edit.entry.record, log)


def listed_lines(listed: Listed, *, in_full: bool = False) -> list[str]:
    """Returns what a save did, why, and with what effect. `in_full` adds the records of a large save."""
    lines = save_lines(listed.save, listed.log)
    if reason := one_line(listed.save.reason):
        lines.append(_("Reason: {reason}").format(reason=reason))
    if listed.effect:
        lines.append(_("Effect — {effect}").format(effect=effect_text(listed.effect)))
    if in_full and listed.save.is_bulk:
        edits = listed.save.edits
        lines.append("\n".join(edit_line(edit, listed.log) for edit in edits[:_MOST_IN_FULL]))
        if hidden := len(edits[_MOST_IN_FULL:]):
            lines.append(_("And {count} more.").format(count=hidden))
    return lines


def alerts(result: Assessment) -> list[str]:
    """Returns the warnings that put the verdict in doubt, and for a voided test who voided it."""
    log = result.log
    if log.settings_entry.voided:
        return [withdrawal_message(log)]
    return [notice.message for notice in result.warnings_on("verdict")]


def last_act_sentence(result: Assessment) -> str:
    """Returns what the last act says, and the one before it if that says otherwise."""
    log, act = result.log, result.last_act
    if act is None:
        return _("No act has been issued.")
    sentence = _("The last act, {act}, was issued by {author} and says “{verdict}”.").format(
        act=act_name(act, log), author=act.revisions[0].author, verdict=act_verdict(act.record)
    )
    differing = [
        each for each in successive_acts(log) if each.record.verdict not in (act.record.verdict, "pending")
    ]
    if not differing:
        return sentence
    return f"{sentence} " + _("An earlier act, {act}, says “{verdict}”.").format(
        act=act_name(differing[-1], log), verdict=act_verdict(differing[-1].record)
    )


def delay_text(save: Save) -> str:
    """Returns how long after the event it was entered; empty if that was soon enough."""
    if not (delays := [edit.days_late for edit in save.edits if edit.days_late]):
        return ""
    days = max(delays)
    if len(delays) > 1:
        message = ngettext("entered up to {count} day late", "entered up to {count} days late", days)
    else:
        message = ngettext("entered {count} day late", "entered {count} days late", days)
    return message.format(count=days)


def time_spent_sentences(result: Assessment) -> list[str]:
    """Returns the account of the time, then the largest gaps and any backdated closing. Empty if none was lost."""
    spent, log, sentences = time_spent(result), result.log, []
    if spent.pauses or spent.outages:
        message = _("Time: {elapsed} elapsed − {pauses} of pauses − {outages} of outages = {operating}.")
        parts = {name: getattr(spent, name) for name in ("elapsed", "pauses", "outages", "operating")}
        sentences.append(message.format(**{name: format_hours(hours) for name, hours in parts.items()}))
        sentences += (f"• {_gap_text(gap, log)}" for gap in spent.largest)
    if spent.closing:
        sentences.append(backdated_closing_sentence(spent.closing, log))
    return sentences


def backdated_closing_sentence(closing: Gap, log: Log) -> str:
    message = _(
        "The closing is dated {time}, but {author} entered it on {date}. The {hours} between are not counted."
    )
    return message.format(
        time=format_time(closing.start, log.zone),
        author=closing.entered.revision.author,
        date=format_date(closing.end, log.zone),
        hours=format_hours(closing.hours, 0),
    )


def _gap_text(gap: Gap, log: Log) -> str:
    record, remarks = gap.entry.record, []
    if isinstance(record, Failure) and record.excluded:
        remarks.append(_("excluded"))
    if gap.is_late:
        date = format_date(gap.entered.written, log.zone)
        remarks.append(
            _("entered by {author} on {date}").format(author=gap.entered.revision.author, date=date)
        )
    return "; ".join((f"{format_hours(gap.hours)}: {record_name(gap.entry, log)}", *remarks))


def _between(first: datetime, last: datetime, log: Log) -> str:
    return " – ".join(dict.fromkeys(format_date(time, log.zone) for time in (first, last)))
