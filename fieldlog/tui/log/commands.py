"""The menu entries that log something in a test."""

from fieldlog.records.log import Log
from fieldlog.records.logged import DeviceCount, FalseAlarm, Pause, Work
from fieldlog.records.settings import Installation
from fieldlog.tui.kit.host import Host
from fieldlog.tui.log.record_forms import ask_to_void, end_pause, open_record


def pause(host: Host, log: Log) -> None:
    if endless := next((entry for entry in log.of(Pause) if entry.record.end is None), None):
        end_pause(host, log, endless)
    else:
        open_record(host, log, Pause)


def false_alarm(host: Host, log: Log) -> None:
    open_record(host, log, FalseAlarm)


def repair_visit(host: Host, log: Log) -> None:
    open_record(host, log, Work, texts={"kind": "repair"})


def device_count(host: Host, log: Log) -> None:
    open_record(host, log, DeviceCount)


def add_installation(host: Host, log: Log) -> None:
    open_record(host, log, Installation)


def void_test(host: Host, log: Log) -> None:
    ask_to_void(host, log, log.settings_entry)
