"""A made-up test whose records were each entered when they happened, so that its history looks real."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from fieldlog.i18n import _
from fieldlog.records.base import Record
from fieldlog.records.changes import Change, add
from fieldlog.records.duplicates import new_batch
from fieldlog.records.log import Log
from fieldlog.records.merge import extended
from fieldlog.records.revision import Revision, encode_changes
from fieldlog.records.settings import AgreedPlan, Settings

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
# Those of a real project in the Arkhangelsk PPA methodology (2020).
SITE_TERMS = {
    "mttf": 3458,
    "max_detection": 0.3,
    "max_arrival": 48,
    "max_restoration": 62.7,
    "max_supply": 360,
}
DETECTOR, SIGN, CALL_POINT = "ИП 212-189", "Молния 12 ВЫХОД", "ИПР 3СУ"


class Setting(NamedTuple):
    """What all the demo's tests share."""

    now: datetime
    zone: str
    plan: AgreedPlan


class Story:
    def __init__(self, setting: Setting, name: str, start: datetime, *first: Record, **terms: Any) -> None:
        """Starts a test with these terms and first records."""
        created = add(Settings(name=name, start=start, zone=setting.zone, plan=setting.plan, **terms))
        self.id, self.start = created.record_id, start
        self.revisions: list[Revision] = []
        self.enter(start, [created, *map(add, first)])

    @property
    def log(self) -> Log:
        return Log(self.id, extended({}, self.revisions))

    def add(self, record: Record) -> None:
        """Enters a record at its own time."""
        self.enter(record.when or self.start, [add(record)])

    def enter(self, written: datetime, changes: Iterable[Change], author: str = "") -> None:
        """Saves the changes as of this time, which `Journal.save` rightly cannot do."""
        signed = author or _("technician"), written.isoformat(timespec="seconds")
        batch = new_batch("demo")
        for change in changes:
            parents = " ".join(change.seen.heads) if change.seen else ""
            what = change.record_id, change.model.KIND, parents, encode_changes(change.values)
            self.revisions.append(Revision("", self.id, *what, *signed, change.reason, batch).sealed())
