import pytest

from fieldlog.errors import InvalidInput
from fieldlog.records.actions import record_changes
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure, Movement
from fieldlog.records.settings import Installation
from tests.support import at, failure, movement, pause, start_test, work


@pytest.fixture
def log(journal):
    kit, taken = movement("2024-01-01", "kit", "X", 3, 1), movement("2024-03-01", "withdrawal", "X", 2)
    return start_test(journal, kit, taken, movement("2024-03-02", "order", "X", 2), failure("2024-02-01"))


def refused(journal, log, changes):
    version = journal.version()
    with pytest.raises(InvalidInput) as raised:
        journal.save(log.id, changes)
    assert journal.version() == version
    return raised.value.problems[0]


@pytest.mark.parametrize(
    ("record", "field", "words"),
    [
        (failure("2024-02-02", restored="2024-02-01"), "restored", "is before “Occurred”"),
        (
            failure(detected="2024-02-02", reported="2024-02-04", arrived="2024-02-03"),
            "arrived",
            "is before “Reported”",
        ),
        (failure("2023-12-31"), "occurred", "before the start"),
        (failure("2024-02-02", restored="2999-01-01"), "restored", "in the future"),
        (failure("2024-02-02", installation="other"), "installation", "not in the test"),
        (work("2999-01-01"), "arrived", "in the future"),
        (work("2024-02-02", hours=1e12), "hours", "at most"),
        (pause("2024-02-02", "2024-02-01"), "end", "is before “Start”"),
        (movement("2024-02-01", "withdrawal", "x", 2), "quantity", "would be -1 on 2024-03-01"),
        (movement("2024-02-01", "withdrawal", "Y", 1), "quantity", "first log its kit"),
        (movement("2024-02-01", "kit", "X", 1, 0), "quantity", "would be -1"),
        (movement("2024-04-01", "order", "X", 1), "movement", "two open orders"),
        (movement("2024-04-01", "receipt", "X", 0), "quantity", "at least 1"),
        (movement("2024-04-01", "kit", "Y", 2, 2), "threshold", "less than the kit"),
        (movement("2024-04-01", "kit", "Y", 2), "threshold", "needs the stock"),
        (Installation(name="1", start=at("2024-02-01")), "name", "Another installation"),
    ],
)
def test_refused_at_the_field(journal, log, record, field, words):
    change = add(record)
    problem = refused(journal, log, [change])
    assert (problem.field, problem.record_id) == (field, change.record_id)
    assert words in problem.message


def test_a_kit_that_was_drawn_on_cannot_be_voided_or_renamed(journal, log):
    kit = log.of(Movement)[0]
    assert "would be -2" in refused(journal, log, [void(kit, "slip")]).message
    assert "would be -2" in refused(journal, log, [revise(kit, {"element": "Y"}, "slip")]).message


@pytest.mark.parametrize("values", [{"start": at("2024-02-15")}, {"closed": at("2024-01-15")}])
def test_the_period_cannot_be_moved_to_drop_records(journal, log, values):
    assert (
        "does not fit the record"
        in refused(journal, log, [revise(log.settings_entry, values, "why")]).message
    )


def test_a_repair_and_its_spares_go_in_together_or_not_at_all(journal, log):
    entry = log.of(Failure)[0]
    values = {"arrived": at("2024-04-01 10:00"), "repair_hours": 1.5}
    refused(journal, log, record_changes(Failure, values, entry, spares=[("X", 2)]))
    saved = journal.save(log.id, record_changes(Failure, values, entry, spares=[("X", 1)]))
    taken = saved.of(Movement)[-1].record
    assert saved.of(Failure)[0].record.restored == taken.time == at("2024-04-01 11:30")
    assert taken.used_for == entry.id


@pytest.mark.parametrize("values", [{"occurred": at("2024-02-02")}, {"excluded": "external"}])
def test_going_against_the_record_needs_a_reason(journal, log, values):
    assert refused(journal, log, [revise(log.of(Failure)[0], values)]).field == "reason"


def test_a_spare_can_be_taken_in_the_minute_it_arrives(journal, log):
    same_minute = movement("2024-04-01", "withdrawal", "X", 3), movement("2024-04-01", "receipt", "X", 2)
    assert len(journal.save(log.id, list(map(add, same_minute))).of(Movement)) == 5


def test_only_one_pause_is_open_at_a_time(journal):
    log = start_test(journal, pause("2024-02-01"))
    assert "Another pause" in refused(journal, log, [add(pause("2024-02-02"))]).message
