"""What a merge leaves for people to decide, and the changes that each answer makes."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from fieldlog.assessment import disputes
from fieldlog.assessment.aftermath import outcome_change_of_save
from fieldlog.assessment.duplicates import likely_duplicates
from fieldlog.assessment.result import Assessment
from fieldlog.i18n import N_, _
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, add, is_blank, revise, void
from fieldlog.records.checks import record_problems
from fieldlog.records.declaration import is_hidden, label_of
from fieldlog.records.duplicates import Pairing
from fieldlog.records.fields import Scope
from fieldlog.records.log import Conflict, Entry, Log
from fieldlog.records.logged import Failure, Movement, Work
from fieldlog.records.revision import SHORT_ID, VOIDED, Revision, short_id
from fieldlog.text import times
from fieldlog.text.names import one_line
from fieldlog.views.history import show_value
from fieldlog.views.records import describe, title

# The question and its two answers. Kinds with no wording of their own get this one.
_ANY_DUPLICATE = (
    N_("One event or two?"),
    N_("One event: keep {kept}, fill its blanks from {other}, and void {other}"),
    N_("Two events: keep both"),
)
_DUPLICATE_WORDS: dict[type[Record], tuple[str, str, str]] = {
    Failure: (
        N_("One failure or two?"),
        N_("One failure: keep {kept}, fill its blanks from {other}, and void {other}"),
        N_("Two failures: count both"),
    ),
    Work: (
        N_("One maintenance or two?"),
        N_("One maintenance: keep {kept}, fill its blanks from {other}, and void {other}"),
        N_("Two maintenances: count both"),
    ),
    Movement: (
        N_("One spares movement or two?"),
        N_("One movement: keep {kept}, fill its blanks from {other}, and void {other}"),
        N_("Two movements: count both"),
    ),
}


@dataclass(frozen=True, slots=True)
class Choice:
    text: str
    changes: Callable[[str], list[Change]]  # given the reason
    in_force: bool = False

    @property
    def label(self) -> str:
        return one_line(f"{self.text} [{_('in force')}]" if self.in_force else self.text)


@dataclass(frozen=True, slots=True)
class Question:
    """Something to decide. If it has no choices, its details say which records to correct."""

    # The same on every computer. It changes when the choices do, so nobody picks a choice that they have not seen.
    id: str
    code: str
    test_id: str
    record_ids: tuple[str, ...]
    title: str
    details: tuple[str, ...]
    choices: tuple[Choice, ...] = ()

    @property
    def numbered_choices(self) -> list[str]:
        return [f"{number}. {choice.label}" for number, choice in enumerate(self.choices, 1)]

    def answer(self, index: int, reason: str = "") -> list[Change]:
        return self.choices[index].changes(reason.strip() or _("Decided after a sync"))


def questions(result: Assessment) -> list[Question]:
    log = result.log
    found: list[Question] = []
    for notice in result.warnings:
        entries = [log.entries[key] for key in notice.record_ids] if notice.code.topic == "dispute" else []
        match notice.code:
            case "conflict":
                found += (_conflict(log, entry, each) for entry in entries for each in entry.conflicts)
                found += (_rival_rulings(log, *rulings) for rulings in disputes.ruled_both_ways(log).values())
            case "likely-duplicate":
                pairs = likely_duplicates(result, type(entries[0].record))
                found += (_duplicate(log, *pair) for pair in pairs)
            case "voided-twice":
                found.append(_voided_twice(log, entries, notice.message))
            case code if code.topic == "dispute":
                details = (notice.message, *_signed(log, entries))
                key = _key(code, *notice.record_ids)
                found.append(Question(key, code, log.id, notice.record_ids, _title(code), details))
    return found


def aftermath(before: Log, after: Log, question: Question) -> list[str]:
    """Returns what to tell whoever has answered: a changed result, or spares left over."""
    return [*outcome_change_of_save(before, after), *_leftover_spares(after, question)]


def _leftover_spares(log: Log, question: Question) -> Iterator[str]:
    """A reminder of withdrawals that belong to a record now voided."""
    voided = {key for key in question.record_ids if log.entries[key].voided}
    taken = [short_id(entry.id) for entry in log.of(Movement) if entry.record.used_for in voided]
    message = _("The spares that it took stay withdrawn. If they were not, void these too: {ids}.")
    if taken:
        yield message.format(ids=", ".join(taken))


def _title(code: str) -> str:
    return {
        "imported-twice": _("One table imported twice"),
        "voided-twice": _("Both copies of a record were voided"),
        "negative-stock": _("Stock below zero"),
        "same-name": _("Two tests of one name"),
    }.get(code, _("Records that do not fit"))


def _key(*parts: str) -> str:
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:SHORT_ID]


def _signature(revision: Revision, log: Log) -> str:
    written = times.format_time(datetime.fromisoformat(revision.written), log.zone)
    return f"{revision.author}, {written}" + (f": {revision.reason}" if revision.reason else "")


def _conflict(log: Log, entry: Entry[Record], conflict: Conflict) -> Question:
    model, name, scope = type(entry.record), conflict.field, Scope.of(log)
    values: list[Any] = []
    choices: list[Choice] = []
    for rival in conflict.rivals:
        value = rival.values.get(name, False)  # an edit that disputes a voiding does not name the field
        if value in values:
            continue
        values.append(value)
        if name == VOIDED:
            text = _("Void the record") if value else _("Keep the record")
            changes = partial(_set_voided, entry, value)
        else:
            text = _shown(log, model, conflict, value) or _("(empty)")
            changes = partial(_set_field, entry, name, value)
        choices.append(Choice(f"{text} — {_signature(rival, log)}", changes, in_force=not choices))
    if name == VOIDED:
        heading = _("{record}: voided on one computer, kept on another")
    elif is_hidden(model, name):
        heading = _("{record}: which record does it belong with?")
    else:
        heading = _("{record}: which “{field}” is right?")
    heading = heading.format(record=title(entry), field=label_of(model, name))
    key = _key(entry.id, name, *(rival.id for rival in conflict.rivals))
    return Question(key, "conflict", log.id, (entry.id,), heading, (describe(entry, scope),), tuple(choices))


def _shown(log: Log, model: type[Record], conflict: Conflict, value: Any) -> str:
    if linked := _linked(log, model, conflict.field, value):
        return describe(linked, Scope.of(log))
    return show_value(model, conflict.field, _differing_part(value, conflict), Scope.of(log))


def _linked(log: Log, model: type[Record], name: str, value: Any) -> Entry[Record] | None:
    """Returns the record that a field such as `used_for` or `repaired_by` points to."""
    return log.entries.get(value) if is_hidden(model, name) and isinstance(value, str) else None


def _differing_part(value: Any, conflict: Conflict) -> Any:
    """Returns the value, but of a plan only the terms that differ, and its steps only if nothing else does."""
    if conflict.field != "plan":
        return value
    plans = [rival.values["plan"] for rival in conflict.rivals]
    terms = {key: term for key, term in value.items() if any(plan.get(key) != term for plan in plans)}
    if len({str(plan | {"steps": None}) for plan in plans}) == len(set(map(str, plans))):
        terms.pop("steps", None)
    return terms or value


def _set_voided(entry: Entry[Record], voided: bool, reason: str) -> list[Change]:
    return [void(entry, reason, voided=voided)]


def _set_field(entry: Entry[Record], name: str, value: Any, reason: str) -> list[Change]:
    return [revise(entry, {name: value}, reason, settle=[name])]


def _duplicate(log: Log, first: Entry[Record], second: Entry[Record]) -> Question:
    heading, same, different = map(_, _DUPLICATE_WORDS.get(type(first.record), _ANY_DUPLICATE))

    def one(kept: Entry[Record], other: Entry[Record]) -> Choice:
        return Choice(
            same.format(kept=short_id(kept.id), other=short_id(other.id)), partial(_join, log, kept, other)
        )

    def two(_reason: str) -> list[Change]:
        return [add(Pairing(kept=first.id, other=second.id, same=False))]

    code, ids = "likely-duplicate", (first.id, second.id)
    choices = (one(first, second), one(second, first), Choice(different, two, in_force=True))
    return Question(_key(code, *ids), code, log.id, ids, heading, _signed(log, [first, second]), choices)


def _join(log: Log, kept: Entry[Record], other: Entry[Record], reason: str) -> list[Change]:
    return [
        revise(kept, dict(_fitting_blanks(log, kept.record, other.record)), reason),
        void(other, f"{reason} (= {short_id(kept.id)})"),
        add(Pairing(kept=kept.id, other=other.id, same=True)),
    ]


def _fitting_blanks(log: Log, record: Record, other: Record) -> Iterator[tuple[str, Any]]:
    """Yields the values of `other` that fill blanks in `record`, except times that would be out of order."""
    now = times.utc_now()
    for name, value in other:
        if _is_unknown(log, record, name) and not is_blank(value):
            filled = record.model_copy(update={name: value})
            if not any(record_problems(filled, log, now)):
                record = filled
                yield name, value


def _is_unknown(log: Log, record: Record, name: str) -> bool:
    value = getattr(record, name)
    if linked := _linked(log, type(record), name, value):
        return linked.voided
    return value in (None, "") and name != "installation"  # a work with none is for all of them


def _rival_rulings(log: Log, joining: Entry[Pairing], *parting: Entry[Pairing]) -> Question:
    kept, other = log.entries[joining.record.kept], log.entries[joining.record.other]

    def one(reason: str) -> list[Change]:
        return [void(ruling, reason) for ruling in parting]

    def two(reason: str) -> list[Change]:
        now, fields = kept.record.stored(), type(kept.record).model_fields
        borrowed = {
            name: fields[name].default
            for revision in kept.revisions
            if revision.batch == joining.revisions[0].batch
            for name, value in revision.values.items()
            if now[name] == value
        }
        return [revise(kept, borrowed, reason), void(other, reason, voided=False), void(joining, reason)]

    heading, _same, different = map(_, _DUPLICATE_WORDS.get(type(other.record), _ANY_DUPLICATE))
    choices = (
        Choice(
            f"{_('Void the record')} {short_id(other.id)} — {_signature(joining.revisions[0], log)}",
            one,
            True,
        ),
        Choice(f"{different} — {_signature(parting[0].revisions[0], log)}", two),
    )
    details = (_("Two computers answered this differently."), *_signed(log, [kept, other]))
    key = _key(joining.id, *(ruling.id for ruling in parting))
    return Question(key, "conflict", log.id, (kept.id, other.id), heading, details, choices)


def _voided_twice(log: Log, ring: list[Entry[Record]], message: str) -> Question:
    def put_back(entry: Entry[Record], reason: str) -> list[Change]:
        rulings = [each for each in log.of(Pairing) if each.record.same and each.record.other == entry.id]
        return [void(entry, reason, voided=False), *(void(ruling, reason) for ruling in rulings)]

    code, ids = "voided-twice", tuple(entry.id for entry in ring)
    choices = (
        Choice(_("Put {id} back").format(id=short_id(entry.id)), partial(put_back, entry)) for entry in ring
    )
    return Question(
        _key(code, *ids), code, log.id, ids, _title(code), (message, *_signed(log, ring)), tuple(choices)
    )


def _signed(log: Log, entries: list[Entry[Record]]) -> tuple[str, ...]:
    scope = Scope.of(log)
    return tuple(f"{describe(entry, scope)} — {_signature(entry.revisions[0], log)}" for entry in entries)
