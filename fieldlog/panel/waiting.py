"""The episodes that wait for a person. Every status asks, so this loads nothing for a test without a panel log."""

from datetime import datetime
from typing import TYPE_CHECKING

from fieldlog.i18n import _, ngettext
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead

if TYPE_CHECKING:
    from fieldlog.panel.episodes import Episode


def waiting_episodes(log: Log, at: datetime | None = None) -> "list[Episode]":
    """Returns those that began by `at`. Fire signals are not among them, since none is a failure by itself."""
    if not log.of(PanelRead):
        return []
    from fieldlog.panel.panel_log import PanelLog

    found = PanelLog.of(log).findings_until(at)
    return [each.episode for each in found if each.waits and not each.episode.fire]


def ended_message(log: Log) -> str:
    """Returns how to close the open failures that the panel's log shows to have ended; empty if there is none."""
    if not log.of(PanelRead):
        return ""
    from fieldlog.panel.failure_times import closings

    message = _(
        "Open failures that have ended by the panel's log: {count}. "
        "Take the panel's times in “Panel log”, or run `fieldlog events NAME --take-times`."
    )
    return message.format(count=count) if (count := len(closings(log))) else ""


def waiting_message(count: int) -> str:
    """Returns the text of the warning `unreviewed-events`."""
    return ngettext(
        "{count} fault in the panel's log waits for a decision, so the count of failures may be wrong.",
        "{count} faults in the panel's log wait for a decision, so the count of failures may be wrong.",
        count,
    ).format(count=count)
