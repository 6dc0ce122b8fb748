"""What is worked out once for a log, and what a save may reuse."""

import pytest

from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel_input.answering import dismiss
from fieldlog.panel_input.storing import window_change
from fieldlog.records.changes import add
from tests.panel.panels import fault, write_log
from tests.support import failure, start_test


@pytest.fixture
def log(fieldlog, journal, tmp_path):
    """Two faults of one device, five hours apart: one episode."""
    start_test(journal)
    rows = [*fault("D1", "01-10 10:00", "01-10 11:00"), *fault("D1", "01-10 16:00", "01-10 17:00")]
    fieldlog("events", "Site", write_log(tmp_path, *rows))
    return journal.find("Site")


def states(log):
    return [finding.state for finding in PanelLog.of(log).findings]


def test_logging_a_failure_reuses_the_episodes_and_compares_them_again(journal, log):
    before = PanelLog.of(log)
    assert states(log) == ["waiting"]
    after = journal.save(log.id, [add(failure("2024-01-10 10:05", location="D1"))])
    assert states(after) == ["logged"]
    assert PanelLog.of(after).episodes is before.episodes
    assert PanelLog.of(log) is before


def test_a_dry_run_of_an_answer_or_a_window_leaves_later_logs_alone(journal, log):
    answer = dismiss(log, PanelLog.of(log).findings, "crew")
    assert states(journal.save(log.id, answer, dry_run=True)) == ["dismissed"]
    assert states(journal.save(log.id, window_change(log, 1, "agreed"), dry_run=True)) == ["waiting"] * 2
    assert states(journal.save(log.id, [add(failure("2024-03-01 10:00", location="D9"))])) == ["waiting"]
