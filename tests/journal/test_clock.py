"""A computer is warned if its clock is implausible against the database's own entries."""

import pytest

from fieldlog.journal.clock import doubt
from fieldlog.records.changes import add
from tests.support import start_test, work


@pytest.fixture
def write_at(journal, set_clock):
    def write(*days):
        for day in days:
            set_clock(f"{day} 12:00")
            journal.save(log.id, [add(work("2024-02-01"))])

    set_clock("2026-01-10 12:00")
    log = start_test(journal)
    return write


@pytest.mark.parametrize(
    ("today", "warning"),
    [
        ("2026-01-10 01:00", ""),
        ("2027-01-20", ""),
        ("2025-01-10 12:00", "date is 2025-01-10, but the database has entries written on 2026-01-10"),
        (
            "2031-01-10 12:00",
            "date is 2031-01-10, over a year after the database's previous entry (2026-01-10)",
        ),
    ],
)
def test_a_command_warns_of_a_clock_that_is_behind_or_years_ahead(
    fieldlog, write_at, set_clock, today, warning
):
    set_clock(today)
    shown = fieldlog("list", "Site").err
    assert warning in shown
    assert ("clock" in shown) == bool(warning)


def test_a_wrong_clock_does_not_confirm_itself(journal, write_at):
    write_at("2031-01-10", "2031-01-11")
    assert "over a year after" in doubt(journal.database)


def test_an_old_entry_from_a_wrong_clock_does_not_keep_a_right_one_in_doubt(journal, write_at):
    write_at("2031-01-10", "2026-01-11")
    assert doubt(journal.database) is None
