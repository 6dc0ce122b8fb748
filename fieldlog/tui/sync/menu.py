"""What the menu opens."""

from fieldlog.records.log import Log
from fieldlog.tui.kit.host import Host
from fieldlog.tui.sync import questions, safety, syncing


def open_sync(host: Host, log: Log | None) -> None:
    syncing.ask(host, log)


def open_conflicts(host: Host, log: Log | None) -> None:
    questions.show(host, None if log is None else [log.id])


def open_safety(host: Host, log: Log | None) -> None:
    safety.ask(host)
