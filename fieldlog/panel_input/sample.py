"""A made-up panel log for the demo, built round a test's own failures."""

import csv
import io
from collections.abc import Iterator
from datetime import datetime, timedelta

from fieldlog.i18n import _, language
from fieldlog.journal.store import Journal
from fieldlog.panel_input.export_rows import read_export
from fieldlog.panel_input.storing import ReadRequest, store_export
from fieldlog.records.log import Log
from fieldlog.records.logged import Failure, Work
from fieldlog.records.settings import FIRST_INSTALLATION
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.sources import source_of
from fieldlog.text import times

# A fault and its end, a mains loss and its end, a fire signal and a test, as the vocabularies know them.
_WORDS = {
    "en": ("Fault", "Fault cleared", "Mains lost", "Mains restored", "Fire", "Test"),
    "ru": ("Неисправность", "Неисправность устранена", "Авария сети", "Восстановление сети", "Пожар", "Тест"),
    "uk": (
        "Несправність",
        "Несправність усунено",
        "Втрата живлення",
        "Відновлення живлення",
        "Пожежа",
        "Тест",
    ),
}

_Row = tuple[datetime, str, str]


def add_sample_log(journal: Journal, log: Log) -> Log:
    """Returns the test with a panel log to review: most of its failures match, and several episodes wait."""
    start, end = log.settings.start, log.settings.closed or times.utc_now()
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(("time", "device", "event"))
    rows = sorted(row for row in _rows(log, start, end) if start <= row[0] <= end)
    writer.writerows((time.isoformat(timespec="seconds"), device, event) for time, device, event in rows)
    options = Options(separator=",", encoding="utf-8")
    export = read_export(source_of(text.getvalue().encode(), "panel.csv", options), options, log)
    return store_export(journal, log, export, ReadRequest(installation=FIRST_INSTALLATION)).log


def _rows(log: Log, start: datetime, end: datetime) -> Iterator[_Row]:
    fault, cleared, mains_lost, mains_back, fire, test = _WORDS[language()]

    def lasting(time: datetime, device: str, minutes: float) -> tuple[_Row, _Row]:
        return (time, device, fault), (time + timedelta(minutes=minutes), device, cleared)

    def address(number: int) -> str:
        return _("Loop {loop}, address {address}").format(loop=1 + number // 100, address=number % 100)

    def at(share: float) -> datetime:
        return start + (end - start) * share

    yield from ((start, "", test), (end, "", test))
    failures = [entry.record for entry in log.of(Failure) if entry.record.installation == FIRST_INSTALLATION]
    # The second failure is one that a panel cannot sense.
    for failure in (*failures[:1], *failures[2:]):
        device = failure.location or failure.element
        yield failure.occurred or failure.when - timedelta(minutes=40), device, fault
        if failure.restored:
            yield failure.restored, device, cleared
    for hours in (0, 3, 9):
        yield from lasting(at(0.37) + timedelta(hours=hours), address(117), 25)
    yield from lasting(at(0.81), address(42), 31 * 60)
    for number in range(6):
        yield from lasting(at(0.58) + timedelta(seconds=7 * number), address(201 + number), 4)
    for entry in log.of(Work)[-1:]:
        yield from lasting(entry.record.arrived + timedelta(minutes=10), address(8), 6)
    yield from ((at(0.66), "", mains_lost), (at(0.66) + timedelta(minutes=95), "", mains_back))
    yield at(0.9), address(23), fire
