"""The ways into the panel log's screens."""

from pathlib import Path

from fieldlog.panel.panel_log import PanelLog
from fieldlog.records.log import Log
from fieldlog.records.panel import PanelRead
from fieldlog.tui.events.episode_list import EpisodeList
from fieldlog.tui.events.read_form import ask_for_export
from fieldlog.tui.kit.host import Host


def open_events(host: Host, log: Log | None) -> None:
    """Shows the test's episodes. If it has no panel log yet, asks for an export first."""
    if log and log.of(PanelRead):
        _show(host, log)
    elif log:
        read_export(host, log)


def read_export(host: Host, log: Log, path: Path | None = None) -> None:
    ask_for_export(host, log, lambda after: _show(host, after), path)


def _show(host: Host, log: Log) -> None:
    host.job(lambda: PanelLog.of(log), lambda _panel: host.push_screen(EpisodeList(log)))
