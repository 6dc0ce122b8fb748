"""Whatever a sync does to a verdict is told to whoever syncs, and to whoever owns the other database."""

import asyncio
import json
from contextlib import contextmanager

import pytest

from fieldlog.journal.store import Journal
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure
from fieldlog.records.revision import Revision, encode_changes
from fieldlog.sync import arrivals
from fieldlog.sync.run import sync
from fieldlog.tui.sync import arrivals as news_window
from tests.journal.engines import tamper
from tests.support import at, failure, pause, settings, start_test, work
from tests.ui import running

EARLY_FAILURES = [failure(f"2024-01-0{day}", restored=f"2024-01-0{day} 01:00") for day in range(2, 8)]


@pytest.fixture
def database(office):
    """The customer's, on each engine."""
    return office


@pytest.fixture
def contractor(tmp_path, monkeypatch):
    """Works on a computer of their own."""

    @contextmanager
    def working():
        with monkeypatch.context() as patch, Journal(tmp_path / "contractor.db", author="Boris") as journal:
            patch.setenv("FIELDLOG_HOME", str(tmp_path / "their home"))
            yield journal

    return working


@pytest.fixture
def rejected(contractor, database):
    with contractor() as journal:
        log = start_test(journal, *EARLY_FAILURES)
        sync(journal, database)
    return log


def void_failures(journal, log):
    journal.save(log.id, [void(entry, "a drill") for entry in log.of(Failure)])


def replace_test(journal, log):
    journal.save(log.id, [void(log.settings_entry, "a fresh start")])
    start_test(journal)


def test_the_owner_is_told_once_who_synced_what_and_which_verdict_changed(
    fieldlog, contractor, database, rejected
):
    assert fieldlog("status", "Site").err == ""
    with contractor() as journal:
        void_failures(journal, rejected)
        report = sync(journal, database)
        fieldlog("status", "Site")  # their look does not count as the owner's
    assert "changed from REJECT (fails) to ASSURED (pending)" in report.changed_there[0]
    ran = fieldlog("status", "Site", "--json")
    assert ran.json["decision"] == "continue"
    for part in (
        "1 sync added to this database",
        "Boris (",
        "from REJECT (fails) to ASSURED (pending)",
        "voided",
    ):
        assert part in ran.err
    assert fieldlog("status", "Site").err == ""

    with contractor() as journal:
        journal.save(rejected.id, [add(work("2024-03-01", note="dusted"))])
        sync(journal, database)
    told = fieldlog("list", "Site").err
    assert ("1 sync added" in told, "2024-03-01" in told, "REJECT" in told) == (True, True, False)


@pytest.mark.parametrize("pulled", [False, True])
def test_a_replaced_test_is_told(fieldlog, contractor, database, rejected, pulled):
    with contractor() as journal:
        replace_test(journal, rejected)
        if not pulled:
            assert (
                "whose result was REJECT (fails), is now voided" in sync(journal, database).changed_there[0]
            )
    told = fieldlog("sync", journal.location).err if pulled else fieldlog("status").err
    for part in ("Boris voided", "a fresh start", "verdict is “fails”", "is now ASSURED (pending)"):
        assert part in told
    assert "sync added" not in fieldlog("status").err


def test_a_voided_test_is_not_just_missing(fieldlog, contractor, database, rejected):
    with contractor() as journal:
        journal.save(rejected.id, [void(rejected.settings_entry, "a trial")])
        sync(journal, database)
    fieldlog("status")
    assert "Boris voided it on" in fieldlog("status", "Site", code=1).err


def test_a_sync_run_from_the_owners_file_is_told_too(fieldlog, contractor, database, rejected):
    with contractor() as journal, Journal(database, author="Boris") as theirs:
        void_failures(journal, rejected)
        sync(theirs, journal.location)
    assert "from REJECT (fails) to ASSURED" in fieldlog("status").err


@pytest.mark.parametrize("pulled", [False, True])
def test_what_a_clock_years_ahead_wrote_is_pointed_out(
    fieldlog, contractor, database, rejected, set_clock, pulled
):
    with contractor() as journal:
        set_clock("2031-06-01")
        closing = revise(rejected.settings_entry, {"closed": at("2031-05-01")}, "done")
        journal.save(rejected.id, [add(pause("2031-02-01", "2031-03-01")), closing])
        if not pulled:
            sync(journal, database)
    set_clock(rejected.settings_entry.revisions[0].written)
    told = fieldlog("sync", journal.location).err if pulled else fieldlog("list", "Site").err
    for part in (
        "1 record is dated in the future",
        "closing is dated 2031-05-01",
        "on a clock that read 2031",
    ):
        assert part in told


def test_an_unknown_zone_is_synced_and_pointed_out_and_no_time_is_guessed(
    fieldlog, contractor, journal, tmp_path
):
    values = encode_changes(add(settings(name="Far")).values | {"zone": "Mars/Olympus"})
    with contractor() as theirs:
        theirs.receive(
            [
                Revision(
                    "", "far", "far", "test", "", values, "Boris", "2024-01-01T00:00:00+00:00", "", "b"
                ).sealed()
            ]
        )
        start_test(theirs)
    assert "Mars/Olympus" in fieldlog("sync", theirs.location).err
    assert "unknown-zone" in json.dumps(fieldlog("status", "Far", "--json").json["warnings"])
    assert "is sound. Tests: 2" in fieldlog("verify").out
    for name in ("far.csv", "far.xlsx"):
        fieldlog("export", "Far", "-o", tmp_path / name)
    fieldlog("import", "Far", tmp_path / "far.xlsx", "--dry-run")
    logging = ("log", "failure", "Far", "--detected", "2024-02-01 10:00")
    assert "does not know the test's time zone" in fieldlog(*logging, code=1).err
    fieldlog("amend", "Far", "--tz", "Europe/Kyiv", "--reason", "agreed")
    fieldlog(*logging)


def test_synced_rows_that_were_removed_with_their_seal_are_missed(fieldlog, contractor, database, rejected):
    with contractor() as journal:
        void_failures(journal, rejected)
        sync(journal, database)
    tamper(database, "DELETE FROM revision WHERE seq > 7", "DELETE FROM seal WHERE seq > 7")
    assert "Revisions saved: 13; found: 7." in fieldlog("verify", code=1).out


async def test_the_ui_tells_on_opening_and_later_but_never_over_a_form(
    monkeypatch, contractor, database, rejected, journal
):
    with contractor() as theirs:
        void_failures(theirs, rejected)
        sync(theirs, database)
    monkeypatch.setattr(news_window, "_WAIT_SECONDS", 0.1)
    async with running(journal) as ui:
        await ui.app.watch_database()
        await ui.settle()
        assert "from REJECT (fails) to ASSURED (pending)" in ui.flowing()
        await ui.press("enter", "f2")
        assert arrivals.unread(journal) == []
        with contractor() as theirs:
            theirs.save(rejected.id, [add(work("2024-03-01"))])
            sync(theirs, database)
        await ui.app.watch_database()
        await ui.settle()
        assert "New in this database" not in ui.text()
        await ui.press("escape")
        await asyncio.sleep(3 * news_window._WAIT_SECONDS)
        await ui.settle()
        assert "2024-03-01" in ui.flowing().partition("New in this database")[2]
