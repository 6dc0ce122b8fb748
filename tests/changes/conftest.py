from dataclasses import dataclass
from datetime import UTC
from pathlib import Path

import pytest

from fieldlog.text.times import parse_time


@dataclass
class Site:
    """One test, driven through ordinary commands on a clock that the test sets."""

    fieldlog: object
    set_clock: object
    folder: Path
    name: str = "Site"

    def run(self, when, *arguments, author="contractor", db=None, code=0):
        self.set_clock(parse_time(when, UTC))
        place = ("--db", self.folder / db) if db else ()
        return self.fieldlog(*place, "--author", author, *arguments, code=code)

    def start(self, *options, when="2020-01-01", **how):
        """With this MTTF, a faultless test is assured after 3583.5 hours: on 29 May 2020."""
        self.run(
            when, "new", self.name, "--mttf", 1000, "--start", "2020-01-01", "--tz", "UTC", *options, **how
        )

    def log(self, when, kind, *options, **how):
        """Returns the new record's id."""
        before = self._ids(when, how.get("db"))
        self.run(when, "log", kind, self.name, *options, **how)
        (added,) = self._ids(when, how.get("db")) - before
        return added

    def act(self, when, *options, **how):
        path = self.folder / f"act-{len(list(self.folder.glob('act-*')))}.html"
        self.run(when, "act", self.name, "-o", path, *options, **{"author": "chair"} | how)

    def status(self, when, *options, **how):
        return self.run(when, "status", self.name, "--json", *options, **how).json

    def codes(self, when, *options, **how):
        return {warning["code"] for warning in self.status(when, *options, **how)["warnings"]}

    def text(self, when, command="status", *options, **how):
        return self.run(when, command, self.name, *options, **how).out

    def changes(self, when, *options, **how):
        return self.run(when, "changes", self.name, "--json", *options, **how).json

    def _ids(self, when, db):
        return {row["record"] for row in self.changes(when, "--since", "2000-01-01", db=db)}


@pytest.fixture
def site(fieldlog, set_clock, tmp_path):
    return Site(fieldlog, set_clock, tmp_path)


@pytest.fixture
def conforming(site):
    """Returns the id of the one failure of a closed test whose act says that it conforms."""
    site.start("--max-restoration", 24)
    failure = site.log(
        "2020-02-10 15:00",
        *("failure", "--detected", "2020-02-10 10:00", "--restored", "2020-02-10 14:00"),
        *("--element", "Detector", "--location", "Room 12"),
    )
    site.log("2020-12-31", "work", "--arrived", "now", "--kind", "other")
    site.run("2021-01-01", "close", "Site")
    site.run("2021-01-02", "details", "Site", "--number", "7")
    site.act("2021-01-02")
    status = site.status("2021-01-03")
    assert (status["verdict"], status["warnings"], site.changes("2021-01-03")) == ("conforms", [], [])
    return failure
