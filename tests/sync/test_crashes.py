"""The quick form of crashes.py, and proof that its checks can fail."""

import os

import pytest

from fieldlog.journal import saving
from fieldlog.journal.store import Journal
from tests.journal.engines import empty_database
from tests.sync import crashes

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="the writers are forked")


def faults(counts):
    return {fault: counts[fault] for fault in crashes.FAULTS if counts[fault]}


@pytest.mark.parametrize("name", crashes.SCENARIOS)
def test_a_kill_loses_nothing_and_leaves_nothing_partial(name):
    assert faults(crashes.kill(crashes.SCENARIOS[name](), 4)) == {}


def test_a_killed_client_leaves_the_server_whole():
    with empty_database("postgresql", None) as url:
        assert faults(crashes.kill(crashes.Saves(), 4, url)) == {}


def test_eight_writers_lose_nothing_and_take_the_last_spare_once(office):
    assert +crashes.race(office, 3) == {"acknowledged": 8 * 3 + 3, "taken_once": 3}


def test_the_checks_notice_a_lost_and_a_partial_save(tmp_path):
    scenario = crashes.Saves()
    scenario.prepare(tmp_path)
    with Journal(tmp_path / "a.db") as journal:
        journal.save(scenario.test, crashes.repair("half")[:1])
    assert list(scenario.check(tmp_path / "a.db", ["half", "gone"])) == ["lost", "partial"]


def test_the_race_notices_stock_that_is_not_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "new_problems", lambda *_arguments: [])
    assert crashes.race(tmp_path / "a.db", 1)["taken_twice"] == 1
