"""Chooses episodes by the command's options, and saves the answer on them."""

from functools import cache
from typing import Any

from fieldlog.cli.events import listing
from fieldlog.cli.options import parse_at
from fieldlog.cli.output import print_json, to_stderr, to_stdout
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.journal.store import Journal
from fieldlog.panel.findings import Finding
from fieldlog.panel.matching import place_key
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel_input import answering, report, taking_times
from fieldlog.panel_input.json_shapes import events_json
from fieldlog.panel_input.storing import window_change
from fieldlog.records.changes import Change
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead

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
            each
            for each in taking_times.take_times(log, _chosen(log, given))
            if each.record_id not in changed
        ]
        to_stderr(_("Failures given the panel's times: {count}.").format(count=len(timed)))
        changes += timed
    if changes:
        log = journal.save(log.id, changes, dry_run=given["dry_run"], based_on=log)
    found = PanelLog.of(log).findings if changes else _chosen(log, given)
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


def _to_answer(log: Log, given: dict[str, Any]) -> list[Finding]:
    """Returns the episodes named by id or, without ids, those of the chosen ones that the answer suits."""
    chosen = _chosen(log, given)
    if given["accept_all"]:
        return answering.taken_by_accept_all(chosen)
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
    found = answering.find_episodes(log, ids) if given["ids"] else PanelLog.of(log).findings
    if given["device"] is not None:
        wanted, key_of = place_key(given["device"]), cache(place_key)
        found = [each for each in found if wanted in map(key_of, (*each.episode.names, each.episode.name))]
    if mark := given["mark"]:
        marks = PanelLog.of(log).marks
        found = [each for each in found if (each.episode.fire if mark == "fire" else mark in marks.of(each))]
    if first := parse_at(given["first"], log.zone):
        found = [each for each in found if each.episode.start >= first.timestamp()]
    if last := parse_at(given["last"], log.zone):
        found = [each for each in found if each.episode.start <= last.timestamp()]
    return found


def _changes(log: Log, chosen: list[Finding], given: dict[str, Any]) -> list[Change]:
    reason, element = given["reason"], given["element"].strip()
    if given["dismiss"]:
        return answering.dismiss(log, chosen, reason)
    if given["reopen"]:
        return answering.reopen(log, chosen, reason)
    if given["join"]:
        return answering.join(log, chosen, log.find(given["join"]), reason)
    if given["false_alarm"]:
        return answering.as_false_alarms(log, chosen, reason=reason, element=element)
    return answering.accept(log, chosen, excluded=given["exclude"], reason=reason, element=element)
