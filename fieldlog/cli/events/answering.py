"""Choosing episodes by the command's options, and settling them."""

from typing import Any

from fieldlog.assessment.assess import assess
from fieldlog.cli.events import listing
from fieldlog.cli.options import parse_at
from fieldlog.cli.output import print_json, to_stderr, to_stdout, warn
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.panel.episodes import Episode
from fieldlog.panel.marks import Marks
from fieldlog.panel.matching import place_key
from fieldlog.panel.review import Finding, review
from fieldlog.panel_input import report, settling, timing
from fieldlog.panel_input.json_shapes import events_json
from fieldlog.panel_input.reading import window_change
from fieldlog.records.changes import Change
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead
from fieldlog.sync.effects import outcome_change

ANSWERS = ("accept", "exclude", "join", "dismiss", "false_alarm", "reopen")
CHOICES = ("ids", "device", "mark", "first", "last", "every")


def answer(journal: Journal, log: Log, hours: float | None, given: dict[str, Any]) -> Log:
    """Does what the options ask without a file, prints what then waits, and returns the log after it."""
    if hours is not None and (given["accept_all"] or given["take_times"]):
        raise UserError(_("Change the window first, and look at the episodes that it gives."))
    if not log.of(PanelRead) and hours is None and not given["as_json"]:
        raise UserError(
            _("No panel log has been read for “{name}”. Name the file to read.").format(name=log.name)
        )
    changes: list[Change] = []
    if hours is not None:
        changes = window_change(log, hours, given["reason"] or _("Another merge window was chosen"))
    elif any(given[name] for name in (*ANSWERS, "accept_all")):
        chosen = _to_answer(log, given)
        changes = _changes(log, chosen, given)
        to_stderr(_("Episodes answered: {count}.").format(count=len(chosen)))
    if given["take_times"]:
        changed = {change.record_id for change in changes}
        timed = [
            each for each in timing.take_times(log, _chosen(log, given)) if each.record_id not in changed
        ]
        to_stderr(_("Failures given the panel's times: {count}.").format(count=len(timed)))
        changes += timed
    if changes:
        log = journal.save(log.id, changes, dry_run=given["dry_run"], based_on=log)
    found = review(log) if changes else _chosen(log, given)
    if given["as_json"]:
        print_json(events_json(log, found))
    else:
        for line in report.summary(log):
            to_stdout(line)
        if not changes:
            listing.print_findings(
                log, [each for each in found if each.waits or given["settled"] or given["ids"]]
            )
            if not any(given[name] for name in CHOICES):
                listing.print_failures(log)
    return log


def tell_of_outcome(before: Log, after: Log) -> None:
    if after is not before:
        result = assess(after)
        warn(*outcome_change(assess(before, result.at), result))


def _to_answer(log: Log, given: dict[str, Any]) -> list[Finding]:
    """Episodes that are named by id are taken as they are. Of the others, those that the answer suits."""
    chosen = _chosen(log, given)
    if given["accept_all"]:
        return settling.plainly_waiting(chosen)
    if not given["ids"]:
        is_fire = given["false_alarm"] or given["mark"] == "fire"
        chosen = [each for each in chosen if each.episode.fire == is_fire]
        if given["reopen"]:
            chosen = [each for each in chosen if each.is_answered]
        else:
            # A doubt about a logged failure is settled by naming the episode, or by joining the two.
            chosen = [each for each in chosen if each.state == "waiting" or (each.waits and given["join"])]
    if not chosen:
        raise UserError(_("No episode fits that choice. `fieldlog events NAME --list` shows them all."))
    return chosen


def _chosen(log: Log, given: dict[str, Any]) -> list[Finding]:
    ids = [key for text in given["ids"] for key in text.split(",") if key.strip()]
    found = settling.find_episodes(log, ids) if given["ids"] else review(log)
    if given["device"] is not None:
        found = [each for each in found if _is_called(each.episode, given["device"])]
    if mark := given["mark"]:
        marks = Marks(log, review(log))
        found = [each for each in found if (each.episode.fire if mark == "fire" else mark in marks.of(each))]
    if first := parse_at(given["first"], log.zone):
        found = [each for each in found if each.episode.start >= first.timestamp()]
    if last := parse_at(given["last"], log.zone):
        found = [each for each in found if each.episode.start <= last.timestamp()]
    return found


def _is_called(episode: Episode, name: str) -> bool:
    return place_key(name) in map(
        place_key, filter(None, (episode.device, episode.label, episode.place, episode.name))
    )


def _changes(log: Log, chosen: list[Finding], given: dict[str, Any]) -> list[Change]:
    reason, element = given["reason"], given["element"].strip()
    if given["dismiss"]:
        return settling.dismiss(log, chosen, reason)
    if given["reopen"]:
        return settling.reopen(log, chosen, reason)
    if given["join"]:
        return settling.join(log, chosen, log.find(given["join"]), reason)
    if given["false_alarm"]:
        return settling.as_false_alarms(log, chosen, reason=reason, element=element)
    return settling.accept(log, chosen, excluded=given["exclude"], reason=reason, element=element)
