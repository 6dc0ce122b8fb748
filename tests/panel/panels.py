"""Small event logs, written as a test reads."""

from fieldlog.records.logged import Failure

HEADER = "time,device,event,detail"


def write_log(folder, *rows, name="panel.csv", header=HEADER, encoding="utf-8"):
    path = folder / name
    path.write_bytes("\n".join((header, *rows, "")).encode(encoding))
    return path


def fault(device, start, end=None, detail=""):
    """The rows of one fault. Times are of 2024, as `03-05 10:00`."""
    rows = [f"2024-{start},{device},fault_start,{detail}"]
    return [*rows, f"2024-{end},{device},fault_end,{detail}"] if end else rows


def spans(report):
    return [(each["device"], _short(each["start"]), _short(each["end"])) for each in report["episodes"]]


def states(report):
    return [each["state"] for each in report["episodes"]]


def failures(journal, name="Site"):
    log = journal.find(name)
    return [
        (
            record.location,
            *(
                time and f"{time.astimezone(log.zone):%m-%d %H:%M}"
                for time in (record.occurred, record.restored)
            ),
        )
        for record in (entry.record for entry in log.of(Failure))
    ]


def _short(time):
    return time and time[5:16].replace("T", " ")
