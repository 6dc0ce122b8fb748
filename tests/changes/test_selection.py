"""Selecting edits, and grouping them into saves. Times are days from the start."""

import time
from copy import copy
from zoneinfo import ZoneInfo

import pytest

from fieldlog.changes.selection import Period, added_to, saves, with_ids, written_since
from fieldlog.records.changes import add, revise, void
from fieldlog.records.history import edits_of, first_edit
from fieldlog.records.imports import Import
from fieldlog.records.logged import Work
from tests.reservations.ledger import MINUTE, Ledger, day


def told(edits):
    return [(edit.entry.id, edit.action) for edit in edits]


def visits(count):
    return [add(Work(arrived=day(number + 1), kind="other")) for number in range(count)]


@pytest.mark.parametrize(
    ("written", "until", "held"),
    [(9, day(20), False), (10, day(20), True), (20, day(20), True), (21, day(20), False), (21, None, True)],
)
def test_a_period_holds_what_was_written_in_it_ends_included(written, until, held):
    site = Ledger()
    key = site.failure(1, on=written)
    assert Period(day(10), until, {}).holds(first_edit(site.log.entries[key])) is held


def test_a_period_holds_an_older_edit_that_a_sync_brought_in_it():
    site = Ledger()
    synced, own = site.failure(1), site.failure(2)
    period = Period(day(10), None, {site.id: set(site.log.entries[synced].heads)})
    assert [period.holds(first_edit(site.log.entries[key])) for key in (synced, own)] == [True, False]


def test_edits_are_found_by_id_and_by_comparing_two_logs():
    site = Ledger()
    old = site.failure(1)
    earlier = site.log
    site.void(2, old)
    new = site.failure(3)
    gained = added_to(earlier, site.log)
    assert told(gained) == [(old, "voided"), (new, "added")]
    assert with_ids(site.log, {edit.revision.id for edit in gained}) == gained
    assert with_ids(site.log, ()) == []


@pytest.mark.parametrize("zone", ["UTC", "Asia/Tokyo"])
def test_written_since_includes_that_very_second_in_any_zone(zone):
    site = Ledger()
    key = site.failure(1, on=10 - MINUTE)
    site.void(10, key)
    since = day(10).replace(microsecond=500).astimezone(ZoneInfo(zone))
    assert told(written_since(site.log, since)) == [(key, "voided")]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="a process cannot change its zone on Windows")
def test_written_since_does_not_depend_on_this_computers_zone(monkeypatch):
    site = Ledger()
    key = site.failure(10)
    with monkeypatch.context() as changed:
        changed.setenv("TZ", "JST-9")
        time.tzset()
        found = written_since(site.log, day(10))
    time.tzset()
    assert told(found) == [(key, "added")]


def test_a_save_has_its_author_its_time_and_its_first_reason():
    site = Ledger()
    key = site.failure(1)
    earlier = site.log
    site.save(5, *visits(1), void(site.log.entries[key], "twice"), by="owner")
    (save,) = saves(site.log, added_to(earlier, site.log))
    assert (save.author, save.written, save.reason, len(save.edits)) == ("owner", day(5), "twice", 2)
    (save,) = saves(earlier, edits_of(earlier.entries[key]))
    assert (save.author, save.written, save.reason, len(save.edits)) == ("contractor", day(1), "", 1)


def test_an_import_and_a_save_of_over_six_records_are_bulk():
    site = Ledger()
    earlier = site.log
    site.save(10, *visits(6))
    site.save(11, *visits(7))
    site.save(12, *visits(1), add(Import(file_name="visits.csv")))
    found = saves(site.log, added_to(earlier, site.log))
    assert [(save.imported, save.is_bulk) for save in found] == [
        ("", False),
        ("", True),
        ("visits.csv", True),
    ]


def test_an_import_keeps_its_name_after_it_is_undone():
    site = Ledger()
    earlier = site.log
    trace = site.save(12, add(Import(file_name="visits.csv")), *visits(1))
    site.void(13, trace)
    assert [save.imported for save in saves(site.log, added_to(earlier, site.log))] == ["visits.csv", ""]


def test_saves_go_by_their_time_but_a_correction_never_precedes_what_it_corrects():
    site = Ledger()
    late = site.failure(1, on=20)
    site.void(10, late)  # on a clock that is behind
    site.void(30, late, voided=False)
    between, early = site.failure(2, on=25), site.failure(3, on=15)
    edits = reversed(list(edits_of(*(site.log.entries[key] for key in (late, between, early)))))
    assert told(save.edits[0] for save in saves(site.log, edits)) == [
        (early, "added"),
        (late, "added"),
        (late, "voided"),
        (between, "added"),
        (late, "corrected"),
    ]


def test_a_sync_adds_only_the_other_computers_edits():
    site = Ledger()
    key = site.failure(1)
    laptop = copy(site)
    site.save(2, revise(site.log.entries[key], {"element": "cable"}))
    laptop.void(3, key)
    earlier = site.log
    site.receive(laptop)
    assert told(added_to(earlier, site.log)) == [(key, "voided")]
