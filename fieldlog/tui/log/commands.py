"""The commands that log something in a test."""

from fieldlog.records.log import Log
from fieldlog.records.logged import DeviceCount, Failure, FalseAlarm, Movement, Pause, Work
from fieldlog.records.settings import Installation
from fieldlog.tui.kit.host import Host
from fieldlog.tui.log.record_forms import ask_to_void, end_pause, open_record
from fieldlog.tui.log.stage_forms import log_stage


def failure(host: Host, log: Log) -> None:
    open_record(host, log, Failure)


def reported(host: Host, log: Log) -> None:
    log_stage(host, log, "reported", host.failure_in_hand())


def arrived(host: Host, log: Log) -> None:
    log_stage(host, log, "arrived", host.failure_in_hand())


def restored(host: Host, log: Log) -> None:
    log_stage(host, log, "restored", host.failure_in_hand())


def work(host: Host, log: Log) -> None:
    open_record(host, log, Work)


def spares(host: Host, log: Log) -> None:
    open_record(host, log, Movement)


def kit(host: Host, log: Log) -> None:
    open_record(host, log, Movement, texts={"movement": "kit", "element": ""})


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
