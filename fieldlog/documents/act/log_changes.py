"""Everything that may have moved the verdict unseen: changes behind an act, late entries and replaced tests."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from fieldlog.assessment.result import Assessment
from fieldlog.changes.acts import last_act
from fieldlog.changes.effect import Effect
from fieldlog.changes.replaced import withdrawal
from fieldlog.changes.review import Review, late_entries, reviews
from fieldlog.changes.selection import Save
from fieldlog.changes.warnings import restated_sentence
from fieldlog.documents.act.cells import entered, numbered_table
from fieldlog.documents.act.corrections import record_corrections, term_changes
from fieldlog.documents.act.describing import Describer, was_and_now
from fieldlog.documents.act.opening import act_reference
from fieldlog.documents.content import Block, Column, Heading, Paragraph
from fieldlog.i18n import _
from fieldlog.records.history import LATE_AFTER
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, Pause
from fieldlog.records.settings import Settings
from fieldlog.text import times
from fieldlog.text.times import format_date
from fieldlog.verdict.measure import measure
from fieldlog.verdict.outcome import VERDICTS, verdict_words
from fieldlog.views.edits import moves, save_counts


@dataclass(frozen=True, slots=True)
class LogChanges:
    result: Assessment
    # Of every earlier act, so that issuing an act twice cannot hide what the first issue listed.
    reviews: list[Review]
    late: list[Save]
    corrections: list[Block]
    terms: list[Block]

    @classmethod
    def of(cls, result: Assessment) -> "LogChanges":
        telling = [each for each in reviews(result) if each.changes or each.verdict_changed]
        return cls(
            result,
            telling,
            _joined_by_day(late_entries(result), result.log),
            list(record_corrections(result)),
            list(term_changes(result)),
        )

    def headlines(self) -> Iterator[str]:
        """Yields the sentences for the first page."""
        log = self.result.log
        yield from (replacement_sentence(each, log) for each in log.replaced)
        changed = [each for each in self.reviews if each.verdict_changed]
        # A verdict that was once final is worth naming even after further acts.
        for review in changed:
            interim = review.act.record.verdict == "pending"
            if interim and review is not changed[-1]:
                continue
            if review.restated:
                yield restated_sentence(review)
                if review.restated == review.verdict:
                    continue
            if interim and not (review.effect and review.effect.moves_verdict):
                message = _("The test reached its verdict after an interim act ({act}).")
            else:
                message = _("The verdict has changed since an earlier act ({act}).")
            yield message.format(act=act_reference(review.act.record, log))
        touched = {
            edit.entry.id for each in self.reviews for save, _effect in each.changes for edit in save.edits
        }
        if touched:
            message = _("Records added or changed after an act had covered their time: {count}. See annex 2.")
            yield message.format(count=len(touched))

    def annex(self, *, closing_backdated: bool) -> Iterator[Block]:
        words = Describer(self.result)
        records = [
            *self._replaced(),
            *self._reviews(words),
            *self._late(words),
            *self.corrections,
        ]
        if not (records or self.terms or closing_backdated):
            yield Paragraph(_("No record was corrected or voided."))
        yield from records
        yield from self.terms or [Paragraph(_("The plan and the limits were not changed after the start."))]

    def _replaced(self) -> Iterator[Block]:
        if self.result.log.replaced:
            yield Heading(_("Earlier tests that this one replaces"), 2)
        for each in self.result.log.replaced:
            sentences = [replacement_sentence(each, self.result.log)]
            sentences.append(
                _("Counted failures in it: {count}.").format(count=measure(each, times.utc_now()).failures)
            )
            if act := last_act(each):
                sentences.append(_("Its digest was {digest}.").format(digest=act.record.digest))
            yield Paragraph(" ".join(sentences))

    def _reviews(self, words: Describer) -> Iterator[Block]:
        for review in self.reviews:
            act = review.act
            yield Heading(
                _("Changes after an earlier act ({act})").format(act=act_reference(act.record, words.log)), 2
            )
            issue = act.revisions[0]
            date = format_date(datetime.fromisoformat(issue.written), words.log.zone)
            sentences = [
                _("That act was issued on {date} (by {author}).").format(date=date, author=issue.author)
            ]
            if review.verdict_changed:
                sentences.append(
                    _("The verdict then became: {verdict}.").format(
                        verdict=verdict_words(review.verdict, review.result.reserved)
                    )
                )
            if review.changes:
                sentences.append(_("These entries arrived after it, and concern the time that it covers."))
            else:
                sentences.append(_("No record of the time that it covers was added or changed."))
            yield Paragraph(" ".join(sentences))
            if review.changes:
                headers = (_("Record"), _("What was entered"), _("When and by whom"), _("Effect"))
                rows = (
                    [*cells, _effect_text(effect) if not index else _("with the row above")]
                    for save, effect in review.changes
                    for index, cells in enumerate(_save_rows(save, words))
                )
                yield from numbered_table(list(map(Column, headers)), rows)
            if review.effect and len(review.changes) > 1:
                effect = _effect_text(review.effect).replace("\n", "; ")
                yield Paragraph(_("Their effect together — {effect}.").format(effect=effect))

    def _late(self, words: Describer) -> Iterator[Block]:
        if not self.late:
            return
        yield Heading(
            _("Entries made more than {days} days after their event").format(days=LATE_AFTER.days), 2
        )
        columns = [
            *map(Column, (_("Record"), _("What was entered"), _("When and by whom"))),
            Column(_("Days late"), "right"),
        ]
        rows = []
        for save in self.late:
            days = [edit.days_late for edit in save.edits]
            shown = [_("up to {days}").format(days=max(days))] if save.is_bulk else map(str, days)
            rows += [[*cells, late] for cells, late in zip(_save_rows(save, words), shown, strict=True)]
        yield from numbered_table(columns, rows)


def replacement_sentence(replaced: Log, log: Log) -> str:
    """Returns who voided or renamed the earlier test, when and why, with its verdict and last act."""
    revision = withdrawal(replaced).revision
    if replaced.settings_entry.voided:
        message = _("An earlier test, “{name}” (verdict: {verdict}), was voided by {author} on {date}.")
    else:
        message = _(
            "An earlier test of this name (verdict: {verdict}) was renamed “{name}” by {author} on {date}."
        )
    date = format_date(datetime.fromisoformat(revision.written), log.zone)
    sentences = [
        message.format(
            name=replaced.name,
            verdict=_(VERDICTS[measure(replaced, times.utc_now()).verdict]),
            author=revision.author,
            date=date,
        )
    ]
    if revision.reason:
        sentences.append(_("Reason given: “{reason}”.").format(reason=revision.reason))
    if act := last_act(replaced):
        sentences.append(_("Its last act: {act}.").format(act=act_reference(act.record, log)))
    return " ".join(sentences)


def _joined_by_day(late: list[Save], log: Log) -> list[Save]:
    """Returns the saves, with many that one person typed on one day made into one, like an import.

    Those that take time or a failure out of the test keep their own rows.
    """

    def day(save: Save) -> tuple[str, str] | None:
        records = (edit.entry.record for edit in save.edits)
        removes = any(
            isinstance(record, Settings | Pause) or (isinstance(record, Failure) and record.excluded)
            for record in records
        )
        return None if removes or save.imported else (save.author, format_date(save.written, log.zone))

    groups: dict[object, list[Save]] = {}
    for save in late:
        groups.setdefault(day(save) or save.batch, []).append(save)
    joined = []
    for group in groups.values():
        whole = Save(tuple(edit for save in group for edit in save.edits))
        joined += [whole] if group[1:] and whole.is_bulk else group
    return sorted(joined, key=lambda save: save.written)


def _save_rows(save: Save, words: Describer) -> list[list[str]]:
    """Returns the record, the change and its author for each edit; for an import or a large save, one row."""
    reason = [_("Reason given: “{reason}”.").format(reason=save.reason)] if save.reason else []
    author = entered(save.edits[0].revision, words.log)
    if not save.is_bulk:
        return [
            [words.subject(edit.entry), "\n".join((words.edit(edit), *reason)), author] for edit in save.edits
        ]
    counts, dated = save_counts(save)
    subject = [
        _("Import of “{file}”").format(file=save.imported)
        if save.imported
        else _("Records entered on one day")
    ]
    if dated:
        first, last = (format_date(time, words.log.zone) for time in (min(dated), max(dated)))
        subject.append(_("from {first} to {last}").format(first=first, last=last))
    lines = (line.replace("× ", "×\u00a0") for line in counts)
    return [["\n".join(subject), "\n".join((*lines, *reason)), author]]


def _effect_text(effect: Effect | None) -> str:
    if effect is None:
        return _("included in the total below")
    return "\n".join(was_and_now(*move) for move in moves(effect)) or _("no figure changes")
