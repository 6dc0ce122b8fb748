"""Turns a person's answer on episodes (accept, join, dismiss, reopen…) into the changes to save."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fieldlog.errors import InvalidInput, UserError
from fieldlog.i18n import _
from fieldlog.panel.answers import AnsweredEpisode
from fieldlog.panel.episodes import SHORT_EPISODE_ID, Episode, instant, merge_hours
from fieldlog.panel.findings import Finding
from fieldlog.panel.matching import Incident
from fieldlog.panel.packing import fingerprint, pack
from fieldlog.panel.panel_log import PanelLog
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, add, void
from fieldlog.records.fields import build
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure, FalseAlarm
from fieldlog.records.panel import PanelAnswer
from fieldlog.records.revision import VOIDED, short_id


def find_episodes(log: Log, references: Sequence[str]) -> list[Finding]:
    """Returns the findings with these ids, or ends of ids."""
    by_ending: dict[str, list[Finding]] = {}
    for finding in PanelLog.of(log).findings if references else ():
        by_ending.setdefault(finding.episode.short_id, []).append(finding)
    chosen = {}
    for reference in (each.strip().lower() for each in references):
        found = [
            each
            for each in by_ending.get(reference[-SHORT_EPISODE_ID:], ())
            if each.episode.id.endswith(reference)
        ]
        if len(found) > 1:
            message = _("Several episodes end in “{id}”. Give one in full: {ids}.")
            raise UserError(message.format(id=reference, ids=", ".join(each.episode.id for each in found)))
        if not found:
            message = _("“{test}” has no episode “{id}”. `fieldlog events NAME --list` shows the ids.")
            raise UserError(message.format(test=log.name, id=reference))
        chosen[found[0].episode.id] = found[0]
    return list(chosen.values())


def taken_by_accept_all(found: Sequence[Finding]) -> list[Finding]:
    """Returns those that wait, apart from fire signals and any that may already be logged."""
    return [each for each in found if each.state in ("waiting", "doubled") and not each.episode.fire]


def accept(
    log: Log,
    chosen: Sequence[Finding],
    *,
    excluded: str | None = None,
    reason: str = "",
    element: str = "",
    hours: float | None = None,
) -> list[Change]:
    """Returns the changes that make each episode a failure, timed by the panel.

    Where several failures already count for one episode, they become one. `hours` is the merge window,
    if the same save changes it.
    """
    _refuse_answered(chosen)
    if excluded and any(each.state == "doubled" for each in chosen):
        raise UserError(_("An episode that is counted twice cannot be excluded. Make it one failure first."))
    periods = PanelLog.of(log).periods
    changes: list[Change] = []
    made: list[tuple[Finding, str]] = []
    joined: list[tuple[Finding, str]] = []
    for finding in chosen:
        episode = finding.episode
        if finding.state == "doubled":
            kept = next((each for each in finding.records if not finding.made(each)), finding.records[0])
            changes += _voiding_others(finding, kept)
            (made if finding.made(kept) else joined).append((finding, kept.id))
            continue
        values = {
            "occurred": periods.began(episode),
            "restored": None if episode.end is None or episode.fire else instant(episode.end),
            "excluded": excluded,
            "note": reason,
        }
        changes.append(_new_record(log, Failure, episode, values | {"element": element}))
        made.append((finding, changes[-1].record_id))
    return [
        *changes,
        *_answer(log, "excluded" if excluded else "failure", made, reason, hours),
        *_answer(log, "joined", joined, reason, hours),
    ]


def as_false_alarms(
    log: Log, chosen: Sequence[Finding], *, reason: str = "", element: str = ""
) -> list[Change]:
    """Returns the changes that log each fire signal as a false alarm. `reason` becomes its cause."""
    _refuse_answered(chosen)
    periods, changes = PanelLog.of(log).periods, []
    for episode in (finding.episode for finding in chosen):
        _refuse_fault(episode)
        values = {"time": periods.began(episode), "element": element, "cause": reason or episode.text}
        changes.append(_new_record(log, FalseAlarm, episode, values))
    made = [(finding, change.record_id) for finding, change in zip(chosen, changes, strict=True)]
    return [*changes, *_answer(log, "false-alarm", made, reason)]


def join(log: Log, chosen: Sequence[Finding], target: Entry[Record], reason: str = "") -> list[Change]:
    """Returns the changes that say that these episodes are this logged failure or false alarm."""
    _refuse_answered(chosen)
    record = target.record
    if target.voided or not isinstance(record, Incident):
        message = _("Record {id} is not a failure or a false alarm that stands. Choose another.")
        raise UserError(message.format(id=short_id(target.id)))
    for episode in (finding.episode for finding in chosen):
        if episode.installation != record.installation:
            message = _("Episode {id} is of another installation than that record. Choose another.")
            raise UserError(message.format(id=episode.short_id))
        if isinstance(record, FalseAlarm):
            _refuse_fault(episode)
    voidings = {change.record_id: change for finding in chosen for change in _voiding_others(finding, target)}
    return [*voidings.values(), *_answer(log, "joined", [(each, target.id) for each in chosen], reason)]


def dismiss(log: Log, chosen: Sequence[Finding], reason: str) -> list[Change]:
    """Returns the change that sets these episodes aside. One that is counted twice then keeps both failures."""
    _refuse_answered(chosen)
    if not reason.strip():
        raise InvalidInput.at(
            "reason", _("Give a reason. The act prints what was dismissed, why and by whom.")
        )
    return list(_answer(log, "dismissed", [(each, "") for each in chosen], reason))


def reopen(log: Log, chosen: Sequence[Finding], reason: str = "") -> list[Change]:
    """Returns the changes that take back the answers on these episodes, and void the records made from them."""
    for finding in chosen:
        if not finding.is_answered:
            raise UserError(_("Episode {id} has no answer to take back.").format(id=finding.episode.short_id))
    made = {
        entry.id: entry for each in chosen for entry in each.records if each.made(entry) and not entry.voided
    }
    if made and not reason.strip():
        raise InvalidInput.at("reason", _("This voids what was made from the episode. Give a reason."))
    voidings = [void(entry, reason) for entry in made.values()]
    return [*voidings, *_answer(log, "reopened", [(each, "") for each in chosen], reason)]


def _refuse_answered(chosen: Sequence[Finding]) -> None:
    for finding in chosen:
        if finding.state == "outside":
            message = _("Episode {id} lies outside the test, so it needs no answer.")
            raise UserError(message.format(id=finding.episode.short_id))
        if not finding.waits:
            message = _("Episode {id} does not wait: it is logged or answered. An answer can be taken back.")
            raise UserError(message.format(id=finding.episode.short_id))


def _refuse_fault(episode: Episode) -> None:
    if not episode.fire:
        message = _("Episode {id} is a fault. Only a fire signal can be a false alarm.")
        raise UserError(message.format(id=episode.short_id))


def _voiding_others(finding: Finding, kept: Entry[Record]) -> Iterator[Change]:
    reason = _("The panel shows that this is the same fault as failure {id}").format(id=short_id(kept.id))
    if finding.state == "doubled":
        yield from (
            void(each, reason) for each in finding.records if each.id != kept.id and finding.made(each)
        )


def _new_record(log: Log, model: type[Incident], episode: Episode, values: Mapping[str, Any]) -> Change:
    """Its id and values come from the episode alone, so two computers that make it make one record."""
    common = {"location": episode.location, "cause": episode.text, "installation": episode.installation}
    record = build(model, {**common, **values})
    key = fingerprint(log.id, model.KIND, episode.id)
    if (earlier := log.entries.get(key)) is None:
        # The blank is stored, so that a sync raises a conflict if another computer excluded this failure.
        stated = {"excluded": None} if model is Failure else {}
        return Change(key, model, {**stated, **add(record).values})
    # It was made before and taken back. What people added to it since stays.
    renewed = {
        name: value
        for name, value in record.stored().items()
        if name in values and (value or name == "excluded")
    }
    return Change(key, model, {**renewed, VOIDED: False}, earlier, _("Made again from the panel's log"))


def _answer(
    log: Log, answer: str, answered: Sequence[tuple[Finding, str]], reason: str, hours: float | None = None
) -> Iterator[Change]:
    if not answered:
        return
    earlier = PanelLog.of(log).answers
    # A dismissal adds to the earlier answers: they may hold other faults of the episode, or its failures.
    replaced = {
        each.entry.id
        for finding, _record in answered
        for each in earlier.about(finding.episode)
        if answer != "dismissed"
    }
    values = {
        "answer": answer,
        "count": len(answered),
        "reason": reason.strip(),
        "merge_hours": merge_hours(log) if hours is None else hours,
        "subjects": pack([AnsweredEpisode.of(finding.episode, record) for finding, record in answered]),
        "replaces": sorted(replaced),
    }
    yield add(build(PanelAnswer, values))
