"""Counts how the panel's log and the technicians' log compare, and puts that into words."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from fieldlog.i18n import N_, _, ngettext, pgettext
from fieldlog.panel.episodes import Episode
from fieldlog.panel.findings import Finding
from fieldlog.panel.panel_log import PanelLog
from fieldlog.records.log import Entry, Log
from fieldlog.records.logged import Failure
from fieldlog.records.revision import short_id
from fieldlog.text.numbers import format_number

_STATES = {
    "waiting": N_("waits"),
    "doubtful": N_("is it {ids}?"),
    "doubled": N_("counted twice"),
    "logged": N_("logged: {ids}"),
    "dismissed": N_("dismissed"),
    "voided": N_("voided: {ids}"),
    "outside": N_("outside the test"),
}


class Tally(NamedTuple):
    faults: Counter[str]  # episodes by state
    fires: Counter[str]
    unknown: list[Entry[Failure]]  # logged in the period checked, and not surely in any episode
    unchecked: int  # failures logged outside that period

    @property
    def shown(self) -> int:
        return self.faults.total() - self.faults["outside"]

    @property
    def logged(self) -> int:
        return self.faults["logged"] + self.faults["doubled"]

    @property
    def waiting(self) -> int:
        return self.faults["waiting"] + self.faults["doubtful"] + self.faults["doubled"]


def tally(log: Log, at: datetime | None = None) -> Tally:
    """Returns the counts for all the exports that the test has read."""
    panel = PanelLog.of(log)
    found = panel.findings_until(at)
    known = {entry.id for finding in panel.findings if finding.record for entry in finding.records}
    others = [each for each in (log.until(Failure, at) if at else log.of(Failure)) if each.id not in known]
    unknown = [
        entry
        for entry in others
        if (coverage := panel.coverage.get(entry.record.installation)) and coverage.covers(entry.record.when)
    ]
    faults, fires = (
        Counter[str](each.state for each in found if each.episode.fire == fire) for fire in (False, True)
    )
    return Tally(faults, fires, unknown, len(others) - len(unknown))


def headline(counts: Tally) -> str:
    """Returns the sentences with which every report begins."""
    shown, missing, unknown = counts.shown, counts.shown - counts.logged, len(counts.unknown)
    opening = ngettext("The panel shows {count} fault.", "The panel shows {count} faults.", shown).format(
        count=shown
    )
    rest = _("The log has {logged} of them; {missing}, and {unknown}.").format(
        logged=counts.logged,
        missing=ngettext("{count} is not logged", "{count} are not logged", missing).format(count=missing),
        unknown=ngettext(
            "{count} logged failure is unknown to the panel",
            "{count} logged failures are unknown to the panel",
            unknown,
        ).format(count=unknown),
    )
    return f"{opening} {rest}"


def further_counts(counts: Tally) -> Iterator[str]:
    """Returns a sentence for each further count that is not zero."""
    faults, fires = counts.faults, counts.fires
    lines = (
        (counts.waiting, _("Waiting for a decision: {count}.")),
        (faults["doubtful"], _("Of those, perhaps already logged: {count}.")),
        (faults["doubled"], _("Of those, counted as more than one failure: {count}.")),
        (faults["dismissed"] + faults["voided"], _("Dismissed with a reason: {count}.")),
        (fires["waiting"] + fires["doubtful"], _("Fire signals that may be false alarms: {count}.")),
        (faults["outside"], _("Faults before or after the test, left out: {count}.")),
        (counts.unchecked, _("Logged failures outside the period checked: {count}.")),
    )
    return (text.format(count=count) for count, text in lines if count)


def length_text(episode: Episode) -> str:
    """Returns its length in hours, as a table shows it."""
    if episode.end is None:
        return pgettext("episode", "open")
    return "" if episode.fire else format_number((episode.end - episode.start) / 3600, 1, trim=False)


def state_text(finding: Finding) -> str:
    if finding.state == "waiting" and finding.episode.fire:
        return _("false alarm?")
    return _(_STATES[finding.state]).format(
        ids=", ".join(short_id(entry.id) for entry in finding.records[:2])
    )
